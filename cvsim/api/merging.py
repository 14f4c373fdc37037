"""Merging the parts of a sharded run."""

import glob
import os
from collections.abc import Iterable
from pathlib import Path

import xarray as xr

from cvsim.simulation.store.location import Location, StorePath, locate, writable
from cvsim.simulation.store.merging import merge_parts


def merge(parts: StorePath | Iterable[StorePath], store: StorePath) -> xr.Dataset:
    """Join the parts that ``run(spec, part, shard=...)`` made into the store of a single run.

    Parameters
    ----------
    parts
        Every shard's store, in any order. A name may be a pattern, such as ``"part-*.zarr"``.
    store
        The whole store. It may exist, and have fewer replications or other cells.

    Returns
    -------
    xarray.Dataset
        As from `run`.

    Raises
    ------
    StoreError
        If a part is missing, repeated, unfinished, damaged or of another run. Then nothing has
        been written. The parts are never changed.
    """
    given = [parts] if isinstance(parts, str | os.PathLike) else parts
    return merge_parts([found for part in given for found in _matches(part)], writable(store))


def _matches(part: StorePath) -> list[Location]:
    """Windows' shells leave a pattern to the program."""
    found = locate(part)
    if isinstance(found, Path) and not found.exists():
        return [*map(Path, sorted(glob.glob(str(found))))] or [found]  # noqa: PTH207
    return [found]
