"""From a plan to Dask graphs, on local, remote and batch clusters."""
