"""Running a spec."""

import functools
import os
from typing import TYPE_CHECKING

import xarray as xr

from cvsim.api.specs import load_spec
from cvsim.engine.session import Venue, run_specs
from cvsim.report.progress import watch
from cvsim.simulation.plan.shards import Shard
from cvsim.simulation.spec.loading import SpecSource
from cvsim.simulation.store.location import writable

if TYPE_CHECKING:
    from distributed import Client


def run(
    spec: SpecSource,
    store: str | os.PathLike[str] | None = None,
    client: "Client | None" = None,
    *,
    workers: int | None = None,
    cluster: str | os.PathLike[str] | None = None,
    progress: bool | None = None,
    shard: str | tuple[int, int] | None = None,
) -> xr.Dataset:
    """Simulate a spec, or whatever its store still lacks of it.

    Parameters
    ----------
    spec
        A YAML file, the name of a shipped spec, a dict of spec keys, or a `Spec`.
    store
        The Zarr store to create, resume or extend. None keeps the result in memory.
    client
        A Dask client to run on. It is left open.
    workers
        The size of the local cluster that runs the spec by default: one for each core.
    cluster
        A scheduler's address, or a cluster profile.
    progress
        Whether to show progress on stderr. By default only in a terminal or a notebook.
    shard
        ``"3/50"`` or ``(3, 50)`` runs the third of fifty shares of the replications into `store`.
        `merge` joins the fifty stores.

    Returns
    -------
    xarray.Dataset
        The spec's cells, laid out as by `open_store`.

    Examples
    --------
    >>> ds = run({"test": "perron", "T": 100, "k": [0, "t-sig"], "replications": 20_000})
    >>> round(float(ds.critical_value.sel(T=100, k="t-sig", probability=0.05)), 1)
    -5.1
    """
    work = [(load_spec(spec), None if store is None else writable(store))]
    share = None if shard is None else Shard.parse(shard)
    watcher = functools.partial(watch, show=progress)
    return run_specs(work, Venue(client, cluster, workers), watcher, share)[0]
