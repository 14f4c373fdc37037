"""A regression with breaks, on a block of series: its best partitions and their statistics."""

import functools
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cvsim.numerics.arrays import Floats, Ints

CONSTANT, TREND = "constant", "trend"
Term = str | int  # or a regressor's column

_MOST_ROUNDS = 20
_EXACT = 1e-18  # an SSR for each observation, of a series of size one


class Model(NamedTuple):
    breaking: tuple[Term, ...]
    fixed: tuple[Term, ...]
    least: int  # observations in a regime

    def columns(self, series: Floats) -> Floats:
        """From (R, T), or (R, T, variables), to (R, terms and then the dependent, T)."""
        (R, T), terms = series.shape[:2], (*self.breaking, *self.fixed, 0)
        variables, data = series.reshape(R, T, -1), np.empty((R, len(terms), T))
        for j, term in enumerate(terms):
            if isinstance(term, int):
                data[:, j] = variables[:, :, term]
            else:
                data[:, j] = 1.0 if term == CONSTANT else np.arange(1.0, T + 1)
        return data

    def standardised(self, series: Floats) -> Floats:
        """Each column is of size one, and centred wherever a constant makes that harmless."""
        data, terms = self.columns(series), (*self.breaking, *self.fixed, 0)
        for j, term in enumerate(terms):
            if term == CONSTANT:
                continue
            column = data[:, j]
            with np.errstate(all="ignore"):
                column /= np.abs(column).max(axis=1, keepdims=True)
                if CONSTANT in self.breaking or (
                    CONSTANT in self.fixed and j >= len(self.breaking)
                ):
                    column -= column.mean(axis=1, keepdims=True)
                    column /= np.abs(column).max(axis=1, keepdims=True)
        return data


class Partition(NamedTuple):
    ssr: Floats  # (R,)
    edges: Ints  # (R, breaks + 2): 0, the dates, and T
    data: Floats  # (R, breaking + 1, T): the dependent is net of the fixed terms


@dataclass
class Regression:
    model: Model
    series: Floats
    most: int  # breaks

    def __post_init__(self) -> None:
        self._data = self.model.standardised(self.series)
        self._partitions: dict[int, Partition] = {}
        self._walds: dict[tuple[int, bool], Floats] = {}

    def _search(self, data: Floats, most: int) -> tuple[Floats, Ints]:
        from cvsim.methods.stability.kernels import partitions

        has_constant = self.model.breaking[0] == CONSTANT
        return partitions.search(data, partitions.Search(self.model.least, most, has_constant))

    @functools.cached_property
    def _all_breaking(self) -> tuple[Floats, Ints]:
        return self._search(self._data, self.most)

    def _edges(self, dates: Ints) -> Ints:
        return np.pad(dates, [(0, 0), (1, 1)], constant_values=(0, self._data.shape[2]))

    def partition(self, breaks: int) -> Partition:
        if breaks not in self._partitions:
            ssr, dates = self._all_breaking
            found = Partition(ssr[breaks], self._edges(dates[breaks, :, :breaks]), self._data)
            found = self._with_fixed(found.edges) if self.model.fixed else found
            is_inexact = found.ssr > _EXACT * self._data.shape[2]
            self._partitions[breaks] = found._replace(ssr=np.where(is_inexact, found.ssr, np.nan))
        return self._partitions[breaks]

    def _with_fixed(self, edges: Ints) -> Partition:
        """The fixed coefficients and the dates in turn, from the dates at which all terms break."""
        from cvsim.methods.stability.kernels.regimes import remove_fixed

        (R, _, T), q, breaks = self._data.shape, len(self.model.breaking), edges.shape[1] - 2
        net, ssr, moving = self._data[:, : q + 1].copy(), np.empty(R), np.arange(R)
        for rounds_left in range(_MOST_ROUNDS if breaks else 0, -1, -1):
            left, sums = np.empty((len(moving), T)), np.empty(len(moving))
            remove_fixed(self._data[moving], q, edges[moving], left, sums)
            net[moving, q], ssr[moving] = left, sums
            if not rounds_left:
                break
            better = self._edges(self._search(net[moving], breaks)[1][breaks])
            moved = (better != edges[moving]).any(axis=1)
            edges[moving], moving = better, moving[moved]
            if not len(moving):
                break
        return Partition(ssr, edges, net)

    def sup_f(self, breaks: int, prewhiten: bool | None) -> Floats:
        """Classical if `prewhiten` is None, and otherwise HAC, at the least-squares dates."""
        T, (ssr, edges, data) = self._data.shape[2], self.partition(breaks)
        freedom = T - (breaks + 1) * len(self.model.breaking) - len(self.model.fixed)
        if prewhiten is None:
            return np.asarray(freedom * (self.partition(0).ssr - ssr) / (breaks * ssr))
        if (breaks, prewhiten) not in self._walds:
            self._walds[breaks, prewhiten] = np.where(
                np.isnan(ssr), np.nan, _wald(data, edges, prewhiten)
            )
        return np.asarray(freedom * self._walds[breaks, prewhiten] / (breaks * T))

    def one_more(
        self, breaks: int, prewhiten: bool | None, trim: float | None, fewest: int
    ) -> Floats:
        """The largest sup-F within a regime. With a `trim` it is of that regime's own length."""
        from cvsim.methods.stability.kernels.regimes import split_regimes

        ssr, edges, data = self.partition(breaks)
        lengths = np.diff(edges, axis=1)
        least = np.full(lengths.shape, self.model.least)
        if trim is not None:
            least = np.maximum((trim * lengths + 1e-9).astype(np.int64), fewest)
        splits, gains = np.empty(lengths.shape, np.int64), np.empty(lengths.shape)
        split_regimes(data, edges, least, splits, gains)
        for regime in range(breaks + 1) if prewhiten is not None else ():
            halves = np.column_stack([edges[:, regime], splits[:, regime], edges[:, regime + 1]])
            gains[:, regime] = _wald(data, halves, bool(prewhiten)) / lengths[:, regime]
        each = (lengths - 2 * len(self.model.breaking)) * gains
        return np.where(np.isnan(ssr), np.nan, np.fmax.reduce(each, axis=1))


def _wald(data: Floats, edges: Ints, prewhiten: bool) -> Floats:
    from cvsim.methods.stability.kernels.regimes import wald_statistics

    results = np.empty(len(data))
    wald_statistics(data, edges, prewhiten, results)
    return results
