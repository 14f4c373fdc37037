"""Finding a procedure's null distribution in a store."""

from cvsim.dgp import find_generator
from cvsim.dgp.base import OwnNull
from cvsim.errors import InputError, StoreError, logger
from cvsim.methods.abilities import needs_pilot
from cvsim.methods.contract import Procedure
from cvsim.methods.lags import OrderedProcedure
from cvsim.simulation.distribution import Distribution
from cvsim.simulation.spec.grid import Cell, Grid, label, split_generator
from cvsim.simulation.spec.outline import Outline
from cvsim.simulation.store.location import StorePath, locate
from cvsim.simulation.store.manifest import read_manifest
from cvsim.simulation.store.reading import read_counts
from cvsim.usercode import names_code


def stored_null(store: StorePath, procedure: Procedure, T: int) -> tuple[Distribution, str, int]:
    """The counts, what they are in words, and their seed. Only an exact match will do."""
    path = locate(store)
    manifest = read_manifest(path)
    outline, grid = manifest.outline, manifest.outline.grid
    if outline.test != procedure.name:
        raise StoreError(f"{path}: the store is of '{outline.test}', not '{procedure.name}'.")
    if needs_pilot(procedure):
        raise StoreError(
            f"{path}: this statistic is calibrated anew for each null. Drop the store."
        )
    code = getattr(procedure, "code", None)
    if code and outline.attached["sources"][code.reference] != code.digest:
        raise StoreError(f"{path}: {code.reference} has been edited since it made this store.")
    matches = {
        cell: _generator(outline, cell, procedure)
        for cell, entry in manifest.entries.items()
        if entry and _is_the_same(grid, cell, procedure, T)
    }
    if not matches:
        difference = _difference(grid, procedure, T)
        raise StoreError(
            f"{path}: no cell is for this series and these options{difference}. "
            "Add the cell with 'cvsim run', or leave the store out to simulate it now."
        )
    own = procedure.null_generator().describe()
    usual = [cell for cell, generator in matches.items() if generator == own]
    if not usual and len(set(matches.values())) > 1:
        raise StoreError(f"{path}: several data generators fit, and none is the test's own null.")
    cell = max(usual or matches, key=lambda cell: manifest.entries[cell] or ())
    if not usual:
        logger.warning("%s: the null is the store's %s.", path, matches[cell])
    _, counts = read_counts(path, lambda _: {cell})
    return counts[cell], f"{matches[cell]}, from {path}", outline.seed


def _generator(outline: Outline, cell: Cell, procedure: Procedure) -> str:
    """In words. A user's own is only named, as reading a store imports nothing."""
    options, parameters = outline.grid.options(cell), split_generator(outline.grid.named(cell))[1]
    if outline.dgp == OwnNull.name:
        return type(procedure).parse(options).null_generator().describe()
    if names_code(outline.dgp):
        return ", ".join([outline.dgp, *(f"{key} = {value}" for key, value in parameters.items())])
    data = outline.attached.get("data", {})
    return find_generator(outline.dgp).parse(parameters | data).describe()


def _is_the_same(grid: Grid, cell: Cell, procedure: Procedure, T: int) -> bool:
    options = grid.options(cell)
    if grid.named(cell)["T"] != T:
        return False
    try:
        return type(procedure).parse(options).statistic_key(T) == procedure.statistic_key(T)
    except InputError:  # an option from a later release
        return False


def _difference(grid: Grid, procedure: Procedure, T: int) -> str:
    wanted = {"T": T, **procedure.model_dump()}
    if isinstance(procedure, OrderedProcedure) and "auto" in grid.values.get("kmax", ()):
        wanted["kmax"] = "auto" if procedure.kmax == procedure.automatic_kmax(T) else procedure.kmax
    lacking = [
        f"{key} = {label(value)} (it has {', '.join(map(label, grid.values[key]))})"
        for key, value in wanted.items()
        if key in grid.values and label(value) not in map(label, grid.values[key])
    ]
    return f": it lacks {'; '.join(lacking)}" if lacking else ""
