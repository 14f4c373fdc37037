"""Response surfaces from a store."""

import logging
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from cvsim.errors import StoreError
from cvsim.methods.abilities import at_length, rounding_of
from cvsim.methods.contract import shortest
from cvsim.methods.registry import find_procedure
from cvsim.simulation.spec.grid import Cell
from cvsim.simulation.spec.outline import Outline
from cvsim.simulation.store.query import select
from cvsim.simulation.store.reading import read_cells
from cvsim.simulation.surfaces.fitting import (
    FEWEST_DRAWS,
    FEWEST_SIZES,
    Points,
    Surface,
    fit_surface,
)
from cvsim.usercode import names_code

POOR_FIT = 2.5

logger = logging.getLogger("cvsim")


@dataclass(frozen=True)
class Fitted:
    outline: Outline
    surfaces: list[tuple[dict[str, Any], Surface]]  # each with its labels on the other axes


def read_points(
    path: Path, selection: Mapping[str, Any]
) -> tuple[Outline, dict[Cell, list[Points]]]:
    """By the cell's values but T. Cells with too few draws to reach the tails are left out."""
    manifest, found = read_cells(
        path,
        lambda _, cell, counts: (
            Points.at(int(str(cell[0])), counts) if counts.finite >= FEWEST_DRAWS else None
        ),
        lambda outline: set(select(path, outline.grid, selection).cells()),
    )
    groups: dict[Cell, list[Points]] = defaultdict(list)
    for cell in manifest.outline.grid.cells():
        if (points := found.get(cell)) is not None:
            groups[cell[1:]].append(points)
    return manifest.outline, groups


def fit_store(path: Path, selection: Mapping[str, Any]) -> Fitted:
    outline, groups = read_points(path, selection)
    needs = f"{FEWEST_SIZES} or more values of T, each with {FEWEST_DRAWS:,} replications"
    surfaces, too_few, jumping = [], 0, False
    for values, parts in groups.items():
        keys = outline.grid.named((0, *values))
        labels = {axis: keys[axis] for axis in outline.grid.axes[1:]}
        which = ", ".join(f"{axis} = {value}" for axis, value in labels.items()) or path
        if len(parts) < FEWEST_SIZES:
            too_few += 1
            continue
        if names_code(outline.test):  # reading a store imports nothing
            surface = fit_surface(Points.join(parts))
        else:
            procedure = find_procedure(outline.test).parse(outline.grid.options((0, *values)))
            if len({at_length(procedure, int(part.sizes[0])) for part in parts}) > 1:
                logger.warning("%s is left out: its k jumps with T.", which)
                jumping = True
                continue
            points = Points.join(parts)
            surface = fit_surface(points, shortest(procedure) or 1, rounding_of(procedure))
        if surface.misfit > POOR_FIT:
            logger.warning("%s: the surface fits poorly. Try it without the smallest T.", which)
        surfaces.append((labels, surface))
    if jumping and not surfaces:
        raise StoreError(f"{path}: no smooth surface fits a k that jumps with T. Use a fixed k.")
    if not surfaces:
        raise StoreError(f"{path}: a surface needs {needs}. Add them with 'cvsim run --T'.")
    if too_few:
        logger.warning("%d combinations are left out, as they lack %s.", too_few, needs)
    return Fitted(outline, surfaces)
