"""Fits at given dates, one series at a time, as each has dates of its own.

`data` is (R, columns, T), with the `q` that break first and the dependent last. A regime runs
from one of its `edges`, counted from 0, up to the next.
"""

import math

import numpy as np

from cvsim.methods.stability.kernels.partitions import RIDGE
from cvsim.numerics.arrays import Floats, Ints
from cvsim.numerics.jit import allocating, kernel, routine
from cvsim.numerics.updating import add_row, clear_factor

_NO_PIVOT = 1e-14  # of columns of size one


@routine
def _add_date(data: Floats, t: int, F: Floats, row: Floats) -> None:
    for j in range(len(row)):
        row[j] = data[j, t]
    add_row(F, row, 0, len(row), 1.0)


@routine
def _solve(F: Floats, first: int, coefficients: Floats) -> None:
    last = len(F) - 1
    for i in range(last - 1, first - 1, -1):
        coefficients[i] = F[i, last]
        for j in range(i + 1, last):
            coefficients[i] -= F[i, j] * coefficients[j]


@kernel
def remove_fixed(data: Floats, breaking: int, edges: Ints, left: Floats, ssr: Floats) -> None:
    """Fit with the columns from `breaking` the same in every regime. `left` (R, T) lacks them."""
    R, size, T = data.shape
    F, row, coefficients = np.empty((size, size)), np.empty(size), np.empty(size)
    for r in range(R):
        clear_factor(F, size, size, RIDGE)
        for regime in range(edges.shape[1] - 1):
            clear_factor(F, breaking, size, RIDGE)
            for t in range(edges[r, regime], edges[r, regime + 1]):
                _add_date(data[r], t, F, row)
        _solve(F, breaking, coefficients)
        ssr[r] = F[size - 1, size - 1]
        for t in range(T):
            left[r, t] = data[r, size - 1, t]
            for j in range(breaking, size - 1):
                left[r, t] -= coefficients[j] * data[r, j, t]


@routine
def _net_products(F: Floats, q: int, products: Floats) -> None:
    """The lower triangle for the fixed columns and the dependent, net of those that break."""
    for i in range(q, len(F)):
        for j in range(q, i + 1):
            total = F[j, j] * (F[j, i] if j < i else 1.0)
            for h in range(q, j):
                total += F[h, h] * F[h, i] * F[h, j]
            products[i - q, j - q] = total


@routine
def _add_to(total: Floats, part: Floats) -> None:
    for i in range(len(total)):
        for j in range(i + 1):
            total[i, j] += part[i, j]


@routine
def _ssr(products: Floats) -> float:
    """It overwrites them. A fixed column that adds nothing here is passed over."""
    for j in range(len(products) - 1):
        if products[j, j] > _NO_PIVOT:
            for i in range(j + 1, len(products)):
                for h in range(j + 1, i + 1):
                    products[i, h] -= products[i, j] * products[h, j] / products[j, j]
    return float(products[-1, -1])


@allocating
def _best_date(
    data: Floats, q: int, start: int, stop: int, h: int, others: Floats
) -> tuple[int, float, float]:
    """The best break in a span, its SSR, and that of none. `others` are from outside it."""
    size, n = len(data), len(others)
    F, row, both = np.empty((size, size)), np.empty(size), np.empty((n, n))
    forward, date, best = np.empty((stop - start + 1, n, n)), 0, math.inf
    clear_factor(F, size, size, RIDGE)
    for t in range(start, stop):
        _add_date(data, t, F, row)
        _net_products(F, q, forward[t + 1 - start])
        _add_to(forward[t + 1 - start], others)
    clear_factor(F, size, size, RIDGE)
    for t in range(stop - 1, start + h - 1, -1):
        _add_date(data, t, F, row)
        if t <= stop - h:
            _net_products(F, q, both)
            _add_to(both, forward[t - start])
            ssr = _ssr(both)
            if ssr <= best:
                date, best = t, ssr
    return date, best, _ssr(forward[stop - start])


@kernel
def split_regimes(
    data: Floats, q: int, edges: Ints, least: Ints, splits: Ints, gains: Floats
) -> None:
    """Each regime's best date, and the fall in its SSR over what is left; or 0 and NaN."""
    nothing = np.zeros((data.shape[1] - q, data.shape[1] - q))
    for r in range(len(data)):
        for regime in range(edges.shape[1] - 1):
            start, stop, h = edges[r, regime], edges[r, regime + 1], least[r, regime]
            splits[r, regime], gains[r, regime] = 0, math.nan
            if stop - start >= 2 * h:
                splits[r, regime], split, whole = _best_date(data[r], q, start, stop, h, nothing)
                if split > _NO_PIVOT:
                    gains[r, regime] = whole / split - 1


@kernel
def move_dates(data: Floats, q: int, h: int, edges: Ints) -> None:
    """Each break in turn goes to its best date, with the fixed coefficients fitted anew."""
    size, regimes = data.shape[1], edges.shape[1] - 1
    F, row, part = np.empty((size, size)), np.empty(size), np.empty((size - q, size - q))
    for r in range(len(data)):
        own = edges[r]
        for moved in range(1, regimes):
            others = np.zeros(part.shape)
            for regime in range(regimes):
                if regime != moved and regime != moved - 1:
                    clear_factor(F, size, size, RIDGE)
                    for t in range(own[regime], own[regime + 1]):
                        _add_date(data[r], t, F, row)
                    _net_products(F, q, part)
                    _add_to(others, part)
            date = _best_date(data[r], q, own[moved - 1], own[moved + 1], h, others)[0]
            own[moved] = date if date else own[moved]
