"""Joining the parts of a sharded run into the store that one run would have made."""

import contextlib
from collections.abc import Sequence
from pathlib import Path

import xarray as xr

from cvsim.errors import StoreError
from cvsim.simulation.distribution import Distribution
from cvsim.simulation.plan.shards import Shard
from cvsim.simulation.spec.grid import Cell
from cvsim.simulation.spec.outline import Outline
from cvsim.simulation.store.arrays import read_draws
from cvsim.simulation.store.location import Location
from cvsim.simulation.store.manifest import Manifest
from cvsim.simulation.store.parts import in_order, read_part
from cvsim.simulation.store.reading import distributions
from cvsim.simulation.store.results import Update
from cvsim.simulation.store.writer import StoreWriter, manifest_for

# These bound the memory. Each write leaves every cell a prefix of its stream, as a run's does.
CELLS_AT_ONCE = 2_048
DRAWS_AT_ONCE = 2**23


def merge_parts(parts: Sequence[Location], whole: Path) -> xr.Dataset:
    """Everything is checked before anything is written. The parts are only read."""
    parts = in_order(parts)
    first = read_part(parts[0])
    outline, shard = first.outline, first.shard
    assert shard is not None
    _joining_points(whole, manifest_for(whole, outline), outline, shard)
    with contextlib.closing(StoreWriter(whole, outline)) as writer:
        points = _joining_points(whole, writer.manifest, outline, shard)  # now under the lock
        cells = list(points)
        for i in range(0, len(cells), CELLS_AT_ONCE):
            _add(parts, {cell: points[cell] for cell in cells[i : i + CELLS_AT_ONCE]}, writer)
        return writer.dataset()


def _joining_points(
    whole: Path, manifest: Manifest, outline: Outline, shard: Shard
) -> dict[Cell, int]:
    """For each cell that lacks replications, the one from which the parts supply them.

    That is where the store's own end, if a part starts there. Else the parts replace them all.
    """
    points = {}
    starts = {
        held: {
            Shard(index, shard.count).span(held, outline.replications).start
            for index in range(1, shard.count + 1)
        }
        for held in set(shard.held or [0])
    }
    for cell, span in Shard(1, shard.count, shard.held).spans(outline).items():
        stored = manifest.replications(cell)
        if stored >= outline.replications:
            continue
        if span.start and stored not in starts[span.start]:
            raise StoreError(
                f"{whole}: the parts top up a store that has {span.start:,} replications for "
                f"{outline.grid.describe(cell)}, but this one has {stored:,}."
            )
        points[cell] = stored if stored in starts[span.start] else 0
    return points


def _add(parts: Sequence[Location], points: dict[Cell, int], writer: StoreWriter) -> None:
    stored = {cell: writer.manifest.replications(cell) for cell in points}
    totals = dict.fromkeys(points, Distribution.of([]))
    totals.update(writer.load(cell for cell, point in points.items() if point))
    updates, unsaved_draws = dict[Cell, Update](), 0
    for part in parts:
        manifest = read_part(part)
        assert manifest.shard is not None
        writer.credit(manifest.versions)
        spans = manifest.shard.spans(manifest.outline)
        rows = {cell: row for row, cell in enumerate(manifest.entries)}
        wanted = {c: manifest.entries[c] for c, point in points.items() if spans[c].start >= point}
        for cell, counts in distributions(part, wanted):
            totals[cell] = Distribution.merge([totals[cell], counts])
            if totals[cell].replications <= stored[cell]:
                continue
            update = updates.setdefault(cell, Update(totals[cell]))
            update.distribution = totals[cell]
            if manifest.outline.keep_draws:
                draws = read_draws(part, rows[cell], counts.replications, counts.checksum)
                update.new_draws.append(draws[max(stored[cell] - spans[cell].start, 0) :])
                unsaved_draws += len(draws)
            if unsaved_draws > DRAWS_AT_ONCE:
                writer.save(updates, interim=True)
                updates, unsaved_draws = {}, 0
    writer.save(updates)
