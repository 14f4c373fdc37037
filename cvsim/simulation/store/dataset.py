"""Results as an xarray Dataset."""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import xarray as xr
from numpy.typing import NDArray
from xarray.backends import BackendArray
from xarray.core import indexing

from cvsim.numerics.arrays import Floats
from cvsim.simulation.distribution import Distribution
from cvsim.simulation.plan.shards import Shard
from cvsim.simulation.spec.grid import Cell, Value, label
from cvsim.simulation.spec.outline import Outline
from cvsim.simulation.store.manifest import VERSION_KEY, format_of


@dataclass(frozen=True)
class Summary:
    """The little that a Dataset needs of a cell's counts."""

    replications: int
    non_finite: int
    checksum: int
    critical_value: Floats
    std_error: Floats

    @classmethod
    def of(cls, distribution: Distribution, probabilities: Sequence[float]) -> Self:
        totals = distribution.replications, distribution.non_finite, distribution.checksum
        figures = distribution.quantile(probabilities), distribution.std_error(probabilities)
        return cls(*totals, *figures)


_DESCRIPTIONS = {
    "critical_value": "percentile of the statistic",
    "std_error": "Monte Carlo standard error of the percentile",
    "replications": "draws made",
    "non_finite": "draws that gave no finite statistic, left out of the percentiles",
    "checksum": "digest of the counts, equal for equal counts",
}


def build_dataset(
    outline: Outline,
    summaries: Mapping[Cell, Summary],
    versions: list[dict[str, str]],
    shard: Shard | None = None,
) -> xr.Dataset:
    grid = outline.grid
    empty = Summary.of(Distribution.of([]), outline.probabilities)
    cells = [summaries.get(cell, empty) for cell in grid.cells()]
    variables = {}
    for name, description in _DESCRIPTIONS.items():
        values = np.array([getattr(summary, name) for summary in cells])
        dims = grid.axes + ("probability",) * (values.ndim - 1)
        data = values.reshape(grid.shape + values.shape[1:])
        variables[name] = (dims, data, {"long_name": description})
    coordinates = {
        key: _labels(values) if key in grid.axes else _labels(values).reshape(())
        for key, values in grid.values.items()
        if key in grid.axes or values[0] is not None
    }
    coordinates["probability"] = np.array(outline.probabilities)
    described = ("name", "title", "test", "citation", "tail", "dgp", "seed")
    attributes = {key: getattr(outline, key) for key in described} | {
        VERSION_KEY: format_of(outline, shard),
        "spec": json.dumps(outline.spec_keys()),
        "versions": json.dumps(versions),
    }
    if outline.stream:
        attributes["stream"] = outline.stream
    if shard:
        attributes["shard"] = str(shard)
    return xr.Dataset(variables, coordinates, attributes)


def _labels(values: tuple[Value, ...]) -> NDArray[Any]:
    if all(isinstance(value, int | float) for value in values):
        return np.array(values)
    return np.array([label(value) for value in values], dtype=object)


def with_draws(dataset: xr.Dataset, outline: Outline, read: Callable[[Cell], Floats]) -> xr.Dataset:
    """Add `draws`, which calls `read` for a cell only when its values are asked for."""
    longest = int(dataset["replications"].max())
    lazy = indexing.LazilyIndexedArray(_Draws(outline, longest, read))
    description = {"long_name": "the statistic in each replication"}
    return dataset.assign(draws=xr.Variable((*outline.grid.axes, "replication"), lazy, description))


class _Draws(BackendArray):
    def __init__(self, outline: Outline, longest: int, read: Callable[[Cell], Floats]) -> None:
        self.shape, self.dtype = (*outline.grid.shape, longest), np.dtype(np.float64)
        self._cells, self._read = list(outline.grid.cells()), read

    def __getitem__(self, key: Any) -> Any:
        support = indexing.IndexingSupport.BASIC
        return indexing.explicit_indexing_adapter(key, self.shape, support, self._select)

    def _select(self, key: tuple[Any, ...]) -> Floats:
        numbers = np.arange(len(self._cells)).reshape(self.shape[:-1])[key[:-1]]
        row = np.empty(self.shape[-1])
        selected = np.empty(numbers.shape + row[key[-1]].shape)
        for position, number in np.ndenumerate(numbers):
            draws = self._read(self._cells[number])
            row[: len(draws)], row[len(draws) :] = draws, np.nan
            selected[position] = row[key[-1]]
        return selected
