"""Any percentile or p-value, from a store's counts."""

import re
from collections.abc import Callable

import pandas as pd

from cvsim.errors import InputError, StoreError, brief, suggest
from cvsim.fields import Keys, as_number, canonical_keys, is_list, real_number, word
from cvsim.simulation.distribution import Distribution, warn_of_thin_tail
from cvsim.simulation.spec.grid import Cell, Grid, label
from cvsim.simulation.spec.model import parse_probabilities
from cvsim.simulation.spec.outline import Outline
from cvsim.simulation.store.location import Location, StorePath, locate
from cvsim.simulation.store.reading import read_cells


def query(
    store: StorePath, *, probability: object = None, stat: object = None, **selection: object
) -> pd.DataFrame:
    """Percentiles, or p-values, from a store's counts. They need not have been in its spec.

    Parameters
    ----------
    store
        The store's folder or URL.
    probability
        One or more cumulative probabilities. By default those of the store.
    stat
        One or more values of the statistic, to get p-values in place of percentiles.
    **selection
        One or more values for any key of the grid, such as ``T=100, k="t-sig"``.

    Returns
    -------
    pandas.DataFrame
        A row for each cell and probability, with `critical_value`; or for each cell and `stat`,
        with `pvalue`. Both come with `std_error`, `replications` and `non_finite`.
    """
    frame = query_cells(locate(store), probability, stat, selection)
    return frame.drop(columns="pvalue_is_bound", errors="ignore")


def query_cells(path: Location, probability: object, stat: object, selection: Keys) -> pd.DataFrame:
    if stat is not None and probability is not None:
        raise InputError("give a statistic or a probability, not both.")
    statistics = None if stat is None else _statistics(stat)
    probabilities = None if probability is None else parse_probabilities(probability)

    def rows(outline: Outline, cell: Cell, counts: Distribution) -> list[Keys]:
        totals = {"replications": counts.replications, "non_finite": counts.non_finite}
        if statistics is not None:
            return [_pvalue(counts, value, outline.tail_of(cell), totals) for value in statistics]
        asked = probabilities or outline.probabilities
        figures = zip(asked, counts.quantile(asked), counts.std_error(asked), strict=True)
        return [
            {"probability": p, "critical_value": v, "std_error": e} | totals for p, v, e in figures
        ]

    manifest, by_cell = read_cells(path, rows, selected(path, selection))
    if not by_cell:
        raise StoreError(f"{path}: those cells have no replications yet. Run a spec that has them.")
    grid = manifest.outline.grid
    frame = pd.DataFrame(
        {axis: grid.named(cell)[axis] for axis in grid.axes} | row
        for cell in grid.cells()
        for row in by_cell.get(cell, [])
    )
    if statistics is None:
        any(map(warn_of_thin_tail, frame["probability"], frame["replications"]))
    return frame


def selected(path: Location, selection: Keys) -> Callable[[Outline], set[Cell]]:
    return lambda outline: set(select(path, outline.grid, selection).cells())


def select(path: Location, grid: Grid, selection: Keys) -> Grid:
    """The part of `grid` that has the selected values, however they are spelt."""
    values = dict(grid.values)
    for key, wanted in canonical_keys(selection, grid.values).items():
        labels = [label(value) for value in grid.values[key]]
        exact = dict(zip(labels, grid.values[key], strict=True))
        # A single letter keeps its case: the statistic r is not R.
        stored = {
            _comparable(v): v for v in grid.values[key] if not re.fullmatch("[a-zA-Z]", label(v))
        }
        items = list(wanted) if is_list(wanted) else [wanted]
        for item in items:
            if label(item) not in exact and _comparable(item) not in stored:
                hint = f"It has {key} = {', '.join(labels)}. Run a spec with that value to add it."
                if as_number(item) is None and "?" in (nearest := suggest(item, labels, "")):
                    hint = nearest
                raise StoreError(f"{path}: the store has no {key} = {brief(item)}. {hint}")
        values[key] = tuple(exact.get(label(i), stored.get(_comparable(i))) for i in items)
    return Grid(values, grid.axes)


def _comparable(value: object) -> object:
    number = as_number(value)
    return word(value).replace("-", "") if number is None else number


def _statistics(stat: object) -> list[float]:
    try:
        return [real_number(value) for value in (stat if is_list(stat) else [stat])]
    except ValueError as error:
        raise InputError(f"stat: {error}.") from None


def _pvalue(counts: Distribution, stat: float, tail: str, totals: Keys) -> Keys:
    (pvalue, error), bound = counts.pvalue(stat, tail), counts.is_beyond(stat, tail)
    return {"stat": stat, "pvalue": pvalue, "std_error": error, **totals, "pvalue_is_bound": bound}
