"""SLURM itself: its commands, its job ids and its directives. Nothing here loads Dask."""
