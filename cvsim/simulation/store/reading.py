"""Reading a store, also while a run is writing to it."""

import functools
from collections import defaultdict
from collections.abc import Callable, Container, Iterator, Mapping
from typing import Any, TypeVar

import numpy as np
import xarray as xr

from cvsim.errors import StoreError, logger
from cvsim.numerics.arrays import Floats
from cvsim.simulation.distribution import Distribution
from cvsim.simulation.plan.stopping import StoppingRule
from cvsim.simulation.spec.grid import Cell
from cvsim.simulation.spec.outline import Outline
from cvsim.simulation.store.arrays import read_draws, read_part
from cvsim.simulation.store.dataset import Summary, build_dataset, with_draws
from cvsim.simulation.store.location import Location, StorePath, Url, locate
from cvsim.simulation.store.manifest import Entry, Manifest, read_manifest

Digest = TypeVar("Digest")


def open_store(
    path: StorePath | Url, *, storage_options: Mapping[str, Any] | None = None
) -> xr.Dataset:
    """Open a store. Every cell's counts are checked, and its percentiles computed from them.

    Parameters
    ----------
    path
        The store's folder, or its URL, such as ``s3://bucket/table.zarr``.
    storage_options
        For a URL, the options of its fsspec file system, such as ``{"anon": True}``.

    Returns
    -------
    xarray.Dataset
        `critical_value` and `std_error` over the axes and `probability`; `replications`,
        `non_finite` and `checksum` over the axes; and `draws` if they were kept.

    Raises
    ------
    StoreError
        If the store is missing, damaged or of a newer format.
    """
    store = locate(path, storage_options)
    manifest, summaries = read_cells(
        store, lambda outline, _, counts: Summary.of(counts, outline.probabilities)
    )
    return stored_dataset(store, manifest, manifest.outline, summaries)


def stored_dataset(
    path: Location, manifest: Manifest, outline: Outline, summaries: Mapping[Cell, Summary]
) -> xr.Dataset:
    dataset = build_dataset(outline, summaries, manifest.versions, manifest.shard)
    if not outline.keep_draws:
        return dataset
    rows = {cell: row for row, cell in enumerate(manifest.entries) if cell in summaries}
    return with_draws(dataset, outline, functools.partial(_draws, path.absolute(), rows, summaries))


def _draws(
    path: Location, rows: dict[Cell, int], summaries: Mapping[Cell, Summary], cell: Cell
) -> Floats:
    if cell not in rows:
        return np.empty(0)
    return read_draws(path, rows[cell], summaries[cell].replications, summaries[cell].checksum)


def read_cells(
    path: Location,
    digest: Callable[[Outline, Cell, Distribution], Digest],
    select: Callable[[Outline], Container[Cell]] | None = None,
) -> tuple[Manifest, dict[Cell, Digest]]:
    """`digest` of each selected cell that has counts, all as of one checkpoint."""
    manifest = read_manifest(path)
    if manifest.shard:
        logger.warning(f"{path} holds only shard {manifest.shard}. 'cvsim merge' joins the shards.")
    digests: dict[Cell, Digest] = {}
    while True:
        wanted = select(manifest.outline) if select else manifest.entries
        unread = {c: e for c, e in manifest.entries.items() if c in wanted and c not in digests}
        try:
            for cell, distribution in distributions(path, unread):
                digests[cell] = digest(manifest.outline, cell, distribution)
            return manifest, digests
        except StoreError:
            # A writer deletes a part once a checkpoint replaces it. Only damage stands still.
            older, manifest = manifest, read_manifest(path)
            if manifest == older:
                raise
            same = manifest.outline == older.outline
            digests = {
                c: d for c, d in digests.items() if same and manifest.entries[c] == older.entries[c]
            }


def read_counts(
    path: Location, select: Callable[[Outline], Container[Cell]] | None = None
) -> tuple[Manifest, dict[Cell, Distribution]]:
    return read_cells(path, lambda outline, cell, counts: counts, select)


def done_and_goal(path: Location) -> tuple[int, int]:
    """The replications that the last spec's cells have, and those that it wants, in all."""
    manifest = read_manifest(path)
    if manifest.shard:
        return manifest.share_done()
    wanted = manifest.requested
    rule = StoppingRule(wanted.replications, wanted.precision, wanted.probabilities)
    cells = set(wanted.grid.cells())
    _, found = read_cells(
        path, lambda _, __, counts: (counts.replications, rule.goal(counts)), lambda _: cells
    )
    fresh = (0, rule.goal(Distribution.of([])))
    pairs = [found.get(cell, fresh) for cell in cells]
    return sum(done for done, _ in pairs), sum(goal for _, goal in pairs)


def check_whole(path: Location) -> None:
    """Read all the counts and draws, which raises StoreError if any are damaged."""
    manifest = read_manifest(path)
    rows = {cell: row for row, cell in enumerate(manifest.entries)}
    for cell, counts in distributions(path, manifest.entries):
        if manifest.outline.keep_draws:
            read_draws(path, rows[cell], counts.replications, counts.checksum)


def distributions(
    path: Location, entries: Mapping[Cell, Entry | None]
) -> Iterator[tuple[Cell, Distribution]]:
    """A part at a time, so that a large store is never in memory whole."""
    by_part: dict[str, dict[Cell, Entry]] = defaultdict(dict)
    for cell, entry in entries.items():
        if entry is not None:
            by_part[entry.part][cell] = entry
    for part in sorted(by_part, reverse=True):  # the newest is the next to be replaced
        yield from read_part(path, by_part[part]).items()
