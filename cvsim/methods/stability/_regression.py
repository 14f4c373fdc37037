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
            found = Partition(ssr[breaks], self._edges(dates[breaks, :, :breaks]))
            found = self._with_fixed(found.edges) if self.model.fixed else found
            is_inexact = found.ssr > _EXACT * self._data.shape[2]
            self._partitions[breaks] = found._replace(ssr=np.where(is_inexact, found.ssr, np.nan))
        return self._partitions[breaks]

    def _with_fixed(self, edges: Ints) -> Partition:
        """With several breaks the search is local, so it takes the better of two starts.

        They are the dates at which all terms break, and those that suit one fewer's coefficients.
        """
        breaks, every = edges.shape[1] - 2, np.arange(len(edges))
        first = self._settled(edges)
        if breaks < 2:
            return first
        net, _ = self._net(every, self.partition(breaks - 1).edges)
        second = self._settled(self._edges(self._search(net, breaks)[1][breaks]))
        better = second.ssr < first.ssr
        return Partition(
            np.where(better, second.ssr, first.ssr),
            np.where(better[:, None], second.edges, first.edges),
        )

    def _net(self, rows: Ints, edges: Ints) -> tuple[Floats, Floats]:
        """The terms that break, with the dependent less the fixed ones; and the SSR."""
        from cvsim.methods.stability.kernels.regimes import remove_fixed

        data, q = self._data[rows], len(self.model.breaking)
        left, ssr = np.empty((len(rows), data.shape[2])), np.empty(len(rows))
        remove_fixed(data, q, edges, left, ssr)
        return np.concatenate([data[:, :q], left[:, None]], axis=1), ssr

    def _settled(self, edges: Ints) -> Partition:
        """Move each date exactly, and then all at once for those coefficients, until none moves."""
        from cvsim.methods.stability.kernels.regimes import move_dates

        breaks, moving = edges.shape[1] - 2, np.arange(len(edges))
        for _ in range(_MOST_ROUNDS if breaks > 1 else breaks):
            moved = edges[moving]
            move_dates(self._data[moving], len(self.model.breaking), self.model.least, moved)
            if breaks > 1:
                moved = self._edges(self._search(self._net(moving, moved)[0], breaks)[1][breaks])
            changed = (moved != edges[moving]).any(axis=1)
            edges[moving], moving = moved, moving[changed]
            if not len(moving):
                break
        return Partition(self._net(np.arange(len(edges)), edges)[1], edges)

    def sup_f(self, breaks: int, prewhiten: bool | None) -> Floats:
        """Classical if `prewhiten` is None, and otherwise HAC, at the least-squares dates."""
        T, (ssr, edges) = self._data.shape[2], self.partition(breaks)
        freedom = T - (breaks + 1) * len(self.model.breaking) - len(self.model.fixed)
        if prewhiten is None:
            return np.asarray(freedom * (self.partition(0).ssr - ssr) / (breaks * ssr))
        if (breaks, prewhiten) not in self._walds:
            self._walds[breaks, prewhiten] = np.where(
                np.isnan(ssr), np.nan, self._wald(edges, prewhiten)
            )
        return np.asarray(freedom * self._walds[breaks, prewhiten] / (breaks * T))

    def one_more(
        self, breaks: int, prewhiten: bool | None, trim: float | None, fewest: int
    ) -> Floats:
        """The largest sup-F of a regime as a sample of its own. A `trim` is of its length."""
        from cvsim.methods.stability.kernels.regimes import split_regimes

        ssr, edges = self.partition(breaks)
        lengths = np.diff(edges, axis=1)
        least = np.full(lengths.shape, self.model.least)
        if trim is not None:
            least = np.maximum((trim * lengths + 1e-9).astype(np.int64), fewest)
        splits, gains = np.empty(lengths.shape, np.int64), np.empty(lengths.shape)
        split_regimes(self._data, len(self.model.breaking), edges, least, splits, gains)
        for regime in range(breaks + 1) if prewhiten is not None else ():
            halves = np.column_stack([edges[:, regime], splits[:, regime], edges[:, regime + 1]])
            gains[:, regime] = self._wald(halves, bool(prewhiten)) / lengths[:, regime]
        each = (lengths - 2 * len(self.model.breaking) - len(self.model.fixed)) * gains
        return np.where(np.isnan(ssr), np.nan, np.fmax.reduce(each, axis=1))

    def _wald(self, edges: Ints, prewhiten: bool) -> Floats:
        from cvsim.methods.stability.kernels.wald import wald_statistics

        results = np.empty(len(edges))
        wald_statistics(self._data, len(self.model.breaking), edges, prewhiten, results)
        return results
