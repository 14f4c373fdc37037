"""The cross-products of an error-correction regression, in lanes. `design` numbers the columns.

They are formed once, over the dates that the longest lag leaves. A lane that chooses shorter lags
then adds the dates that it gains, and skips the columns that it drops. Matrices hold their lower
triangle.
"""

import math
from typing import NamedTuple

import numpy as np

from cvsim.methods.cointegration.kernels.design import ALWAYS, Design
from cvsim.numerics.arrays import Floats, Ints
from cvsim.numerics.autoregression import VANISHING, sweep_out
from cvsim.numerics.jit import routine, step
from cvsim.numerics.lanes import LaneArray, Lanes, splat, where
from cvsim.numerics.series import load_rows, remove_trend, rescale, unless_noise

_TILE = 24  # dates whose products are taken together, so that they stay in the nearest cache


class Moments(NamedTuple):
    source: LaneArray  # (terms + 2 m, T+1): the terms, the levels and the differences
    products: LaneArray  # (columns, columns), by number
    stack: LaneArray  # (groups + 1, n, n), for the n columns in use. The first holds the result
    inverses: LaneArray  # (n,): one over each pivot, or zero for a column that is left out
    chosen: LaneArray  # (groups,): the orders
    row: LaneArray  # (columns,)
    places: Ints  # (columns, 2): each one's row of `source`, and its lag
    cursors: Ints  # (3, groups), for the search


def moments_for(design: Design) -> Moments:
    (d, T), m, groups = design.terms.shape, design.variables, len(design.ranges)
    places = [(row, 0) for row in range(d)] + [(d + i, 1) for i in range(m)]
    places += [(d + m + i, lag) for lag in range(design.longest + 1) for i in range(m)]
    n, columns = len(design.final), len(places)
    return Moments(
        source=LaneArray(d + 2 * m, T + 1),
        products=LaneArray(columns, columns),
        stack=LaneArray(groups + 1, n, n),
        inverses=LaneArray(n),
        chosen=LaneArray(groups),
        row=LaneArray(columns),
        places=np.array(places, np.int64),
        cursors=np.zeros((3, groups), np.int64),
    )


@routine
def load_terms(design: Design, work: Moments) -> None:
    for row in range(design.terms.shape[0]):
        for t in range(design.terms.shape[1]):
            work.source[row, t + 1] = splat(design.terms[row, t])


@routine
def load_variables(series: Floats, first_row: int, design: Design, work: Moments) -> None:
    """Trends that the regression would remove anyway go first, or they would swamp the rest."""
    (d, T), m = design.terms.shape, design.variables
    for i in range(m):
        u, du = work.source[d + i], work.source[d + m + i]
        load_rows(series, first_row, m, i, u)
        rescale(u, T, design.level_powers > 0)
        for t in range(2, T + 1):
            du[t] = u[t] - u[t - 1]
        du[1] = du[2]  # in no regression
        spoil = 0.0 * unless_noise(remove_trend(du, T, design.change_powers), T)
        remove_trend(u, T, design.level_powers)
        du[T] = du[T] + spoil
        if design.dependents == m:
            _separate_level(work.source, d, d + i, T)


@routine
def _separate_level(source: LaneArray, first: int, row: int, T: int) -> None:
    """Only the levels' span matters, and products of nearly equal trends would lose digits."""
    u = source[row]
    for earlier in range(first, row):
        v, product, squares = source[earlier], splat(0.0), splat(0.0)
        for t in range(1, T + 1):
            product += u[t] * v[t]
            squares += v[t] * v[t]
        share = product / squares
        for t in range(1, T + 1):
            u[t] = u[t] - share * v[t]


@step
def _value(work: Moments, column: int, t: int) -> Lanes:
    """A lag from before the sample is only ever asked for by lanes that leave it out."""
    return work.source[work.places[column, 0], max(t - work.places[column, 1], 1)]


@routine
def form_products(design: Design, work: Moments) -> None:
    (d, T), m, M = design.terms.shape, design.variables, work.products
    first, columns, unlagged = design.longest + 2, len(work.places), d + 2 * m
    for i in range(columns):
        for j in range(min(i + 1, unlagged)):
            M[i, j] = splat(0.0)
    for start in range(first, T + 1, _TILE):
        for i in range(columns):
            last = min(i, unlagged - 1)
            for j in range(0, last + 1, 4):
                _add_four(work, i, j, last, start, min(start + _TILE, T + 1))
    # Lagging both factors once more moves the sum's window back by one date.
    for i in range(unlagged, columns):
        for j in range(unlagged, i + 1):
            gained = _value(work, i, first) * _value(work, j, first)
            M[i, j] = M[i - m, j - m] + gained - _value(work, i - m, T) * _value(work, j - m, T)


@step
def _add_four(work: Moments, i: int, j: int, last: int, start: int, stop: int) -> None:
    """Column i with columns j..j+3, of which any past `last` repeat it."""
    M, source, places = work.products, work.source, work.places
    j1, j2, j3 = min(j + 1, last), min(j + 2, last), min(j + 3, last)
    x, lag = source[places[i, 0]], places[i, 1]
    a, b, c, d = source[j], source[j1], source[j2], source[j3]
    a_lag, b_lag, c_lag, d_lag = places[j, 1], places[j1, 1], places[j2, 1], places[j3, 1]
    with_a, with_b, with_c, with_d = M[i, j], M[i, j1], M[i, j2], M[i, j3]
    for t in range(start, stop):
        value = x[t - lag]
        with_a += value * a[t - a_lag]
        with_b += value * b[t - b_lag]
        with_c += value * c[t - c_lag]
        with_d += value * d[t - d_lag]
    M[i, j], M[i, j1], M[i, j2], M[i, j3] = with_a, with_b, with_c, with_d


@routine
def extend_sample(design: Design, work: Moments) -> Lanes:
    """Add the dates that each lane's chosen lags allow, and return its number of rows."""
    longest = splat(design.longest_fixed)
    for group in range(len(design.ranges)):
        longest = where(work.chosen[group] > longest, work.chosen[group], longest)
    for t in range(design.longest_fixed + 2, design.longest + 2):
        for i in range(len(work.places)):
            work.row[i] = where(longest > t - 2, 0.0, _value(work, i, t))
            for j in range(i + 1):
                work.products[i, j] = work.products[i, j] + work.row[i] * work.row[j]
    return design.terms.shape[1] - 1 - longest


@routine
def gather(products: LaneArray, columns: Ints, M: LaneArray) -> None:
    for i in range(len(columns)):
        for j in range(i + 1):
            M[i, j] = products[max(columns[i], columns[j]), min(columns[i], columns[j])]


@step
def copy_corner(source: LaneArray, first: int, size: int, target: LaneArray) -> None:
    for i in range(first, size):
        for j in range(first, i + 1):
            target[i, j] = source[i, j]


@step
def holds_up(pivot: Lanes, work: Moments, column: int) -> Lanes:
    """The mask of the lanes in which the column is not collinear with those before it."""
    return pivot > VANISHING * work.products[column, column]


@routine
def partial_out(design: Design, work: Moments, first: int, stop: int) -> Lanes:
    """Sweep out `final[first:stop]`, and return how many columns each lane used.

    A deterministic term that is redundant in the sample is dropped. Any other gives NaN.
    """
    M, used = work.stack[0], splat(0.0)
    for j in range(first, stop):
        column = design.final[j]
        redundant = 0.0 if column < len(design.terms) else math.nan
        inverse = where(holds_up(M[j, j], work, column), 1.0 / M[j, j], redundant)
        if design.groups[column] != ALWAYS:
            order = work.chosen[design.groups[column]]
            inverse = where(order < design.orders[column], 0.0, inverse)
        work.inverses[j] = inverse
        used += where(inverse == 0.0, 0.0, 1.0)
        sweep_out(M, j, len(design.final), inverse)
    return used
