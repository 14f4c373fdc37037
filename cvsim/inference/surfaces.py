"""Response surfaces from a store."""

from collections import defaultdict
from dataclasses import dataclass

from cvsim.errors import StoreError, logger
from cvsim.fields import Keys
from cvsim.methods.abilities import at_length, rounding_of
from cvsim.methods.contract import Procedure, shortest
from cvsim.methods.lags import with_numeric_kmax
from cvsim.methods.registry import find_procedure
from cvsim.simulation.distribution import Distribution
from cvsim.simulation.spec.grid import Cell
from cvsim.simulation.spec.outline import Outline
from cvsim.simulation.store.location import Location
from cvsim.simulation.store.query import selected
from cvsim.simulation.store.reading import read_cells
from cvsim.simulation.surfaces import fitting
from cvsim.simulation.surfaces.fitting import FEWEST_DRAWS, FEWEST_SIZES, POOR_FIT, Points, Surface
from cvsim.usercode import names_code


@dataclass(frozen=True)
class Fitted:
    outline: Outline
    surfaces: list[tuple[Keys, Surface]]  # each with its labels on the other axes


def _points(outline: Outline, cell: Cell, counts: Distribution) -> Points | None:
    return Points.at(int(str(cell[0])), counts) if counts.finite >= FEWEST_DRAWS else None


def read_points(path: Location, selection: Keys) -> tuple[Outline, dict[Cell, list[Points]]]:
    """By the cell's values but T. Cells with too few draws to reach the tails are left out."""
    manifest, found = read_cells(path, _points, selected(path, selection))
    groups: dict[Cell, list[Points]] = defaultdict(list)
    for cell in manifest.outline.grid.cells():
        if (points := found.get(cell)) is not None:
            groups[cell[1:]].append(points)
    return manifest.outline, groups


def procedure_of(outline: Outline, cell: Cell) -> Procedure | None:
    """None for a user's own test, as reading a store imports nothing."""
    if names_code(outline.test):
        return None
    return find_procedure(outline.test).parse(outline.grid.options(cell))


def surface_of(procedure: Procedure | None, parts: list[Points]) -> Surface | None:
    """None if an option jumps with T."""
    if procedure is None:
        return fitting.fit_surface(Points.join(parts))
    if len({at_length(procedure, int(part.sizes[0])) for part in parts}) > 1:
        return None
    # Where auto has one value at every T, the offset is that value's.
    procedure = with_numeric_kmax(procedure, int(parts[0].sizes[0]))
    return fitting.fit_surface(Points.join(parts), shortest(procedure) or 1, rounding_of(procedure))


def fit_store(path: Location, selection: Keys) -> Fitted:
    outline, groups = read_points(path, selection)
    needs = f"{FEWEST_SIZES} or more values of T, each with {FEWEST_DRAWS:,} replications"
    surfaces, too_few, jumping = [], 0, ""
    for values, parts in groups.items():
        keys = outline.grid.named((0, *values))
        labels = {axis: keys[axis] for axis in outline.grid.axes[1:]}
        which = ", ".join(f"{axis} = {value}" for axis, value in labels.items()) or path
        if len(parts) < FEWEST_SIZES:
            too_few += 1
            continue
        if (surface := surface_of(procedure_of(outline, (0, *values)), parts)) is None:
            jumping = "kmax" if keys.get("kmax") == "auto" else "k"
            logger.warning("%s is left out: its %s jumps with T.", which, jumping)
            continue
        if surface.misfit > POOR_FIT:
            logger.warning("%s: the surface fits poorly. Try it without the smallest T.", which)
        surfaces.append((labels, surface))
    if jumping and not surfaces:
        raise StoreError(
            f"{path}: no smooth surface fits a {jumping} that jumps with T. Use a fixed {jumping}."
        )
    if not surfaces:
        raise StoreError(f"{path}: a surface needs {needs}. Add them with 'cvsim run --T'.")
    if too_few:
        logger.warning("%d combinations are left out, as they lack %s.", too_few, needs)
    return Fitted(outline, surfaces)
