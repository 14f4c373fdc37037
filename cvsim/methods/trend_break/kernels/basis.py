"""The regressors that do not depend on the date, factored once, and their products with dummies.

At a pivot observation p there are three dummies:

    D  the impulse at t = p
    S  a step: one on every observation to one side of p
    R  a ramp: |t - p| on that same side

A scan moves p from each end of the sample to the middle, with S and R on the side that it has
passed. Their products with the factored columns are then running sums, and they are never close to
the constant and trend, where the sums would cancel.
"""

import math
from typing import NamedTuple

import numpy as np

from cvsim.numerics.arrays import Floats
from cvsim.numerics.autoregression import cross_products, factor, remove_lines
from cvsim.numerics.jit import routine, step
from cvsim.numerics.lanes import LaneArray, Lanes, splat
from cvsim.numerics.rules import IMPULSE_TERM, STEP_TERM, UNUSED, CodedRules
from cvsim.numerics.series import lag_products, trend_sum_of_squares
from cvsim.numerics.workspace import Workspace

# Rows of an order's `columns`. Its entries are the orthonormal regressors 0..k, then the residual
# of the fit without a break, then the vector whose product with the dependent is alpha - 1.
MEAN, SLOPE = 0, 1  # of the raw column's line on t
SCALE = 2  # 1 / length of the orthogonal column
IMPULSE, STEP, RAMP = 3, 4, 5  # the entry's products with D, S and R
BASE = 6  # the fit without a break: SSR, alpha - 1 and its variance

# Entries of an order's `gram`: the dummies' products, net of the constant, trend and regressors.
DD, DS, SS, DR, SR, RR = range(6)

LEFT, RIGHT = -1, 1


class Bases(NamedTuple):
    """For each order, its factored regressors and running sums."""

    loadings: LaneArray  # (K+1, K+3, K+1): each entry's coefficients on the orthonormal columns
    columns: LaneArray  # (K+1, 7, K+3)
    grams: LaneArray  # (K+1, 6)
    reciprocals: Floats  # (K+1, 2): of n, and of the trend's sum of squares, or zero


def bases_for(rules: CodedRules) -> Bases:
    orders = len(rules.orders)
    loadings = LaneArray(orders, orders + 2, orders)
    columns = LaneArray(orders, BASE + 1, orders + 2)
    return Bases(loadings, columns, LaneArray(orders, RR + 1), np.empty((orders, 2)))


@routine
def factor_orders(
    rules: CodedRules, work: Workspace, bases: Bases, squares: Lanes, T: int, powers: int
) -> None:
    lag_products(work.du, T, len(rules.orders) - 1, work.products)
    for k in range(len(rules.orders)):
        if rules.orders[k] == UNUSED:
            continue
        M, loadings, columns = work.moments, bases.loadings[k], bases.columns[k]
        scale, n = columns[SCALE], T - k - 1
        bases.reciprocals[k, 0] = 1.0 / n
        bases.reciprocals[k, 1] = 1.0 / trend_sum_of_squares(n) if powers == 2 else 0.0
        cross_products(work.u, work.du, squares, work.products, T, k, M)
        remove_lines(work.u, T, k, powers, M, columns[MEAN], columns[SLOPE])
        columns[BASE, 1], columns[BASE, 2] = factor(M, k, squares, work.products, loadings, scale)
        columns[BASE, 0] = M[k + 1, k + 1]
        for j in range(k + 1):  # from orthogonal to orthonormal columns
            scale[j] = math.sqrt(scale[j])
            for i in range(j + 1, k + 2):
                loadings[i, j] = M[i, j] * scale[j]
            loadings[k + 2, j] = loadings[k + 2, j] * scale[j]


@step
def pivot_offset(terms: int, side: int) -> int:
    """p - TB, for which the dummies span the break's terms beside the constant and trend."""
    return 1 if terms & IMPULSE_TERM or (terms & STEP_TERM and side == LEFT) else 0


@step
def dates_towards_middle(rules: CodedRules, T: int, side: int, offset: int) -> range:
    """From the date whose pivot is at that end of the series, to the last that is searched."""
    if side == LEFT:
        return range(2 - offset, min(T // 2, rules.last_date) + 1, 1)
    return range(T - offset, max(T // 2 + 1, rules.first_date) - 1, -1)


@step
def side_sums(T: int, k: int, pivot: int, side: int) -> tuple[float, float, float, float, float]:
    """S'S, S'R and R'R, then the products of S and of R with the centred trend."""
    m = float(T - pivot if side == RIGHT else pivot - k - 2)
    ramp_sum = 0.5 * m * (m + 1)
    ramp_squares = ramp_sum * (2 * m + 1) * (1 / 3)
    d = pivot - 0.5 * (k + 2 + T)
    return m, ramp_sum, ramp_squares, m * d + side * ramp_sum, ramp_sum * d + side * ramp_squares


@step
def clear_sums(bases: Bases, k: int) -> None:
    for row in range(IMPULSE, RAMP + 1):
        for j in range(k + 3):
            bases.columns[k, row, j] = splat(0.0)
    for entry in range(RR + 1):
        bases.grams[k, entry] = splat(0.0)


@step
def advance(work: Workspace, bases: Bases, T: int, k: int, t: int, side: int, sloped: bool) -> None:
    """Move the impulse to observation t. The one that it leaves joins the step and the ramp."""
    loadings, columns, gram = bases.loadings[k], bases.columns[k], bases.grams[k]
    row, time = columns[IMPULSE], t - 0.5 * (k + 2 + T)
    step_squares = gram[SS] + 2.0 * gram[DS] + gram[DD]
    gram[SS] = step_squares
    if sloped:
        with_old_ramp = gram[SR] + gram[DR]
        gram[SR] = with_old_ramp + step_squares
        gram[RR] = gram[RR] + 2.0 * with_old_ramp + step_squares

    m, ramp_sum, _, s, r = side_sums(T, k, t, side)
    a, b = bases.reciprocals[k, 0], bases.reciprocals[k, 1] * time
    dd, ds, dr = splat(1.0 - a - b * time), splat(-a * m - b * s), splat(-a * ramp_sum - b * r)
    residual = work.du[t] - columns[MEAN, k + 1] - columns[SLOPE, k + 1] * time
    direction, entry = splat(0.0), splat(0.0)
    for j in range(k + 1):  # one loop, so that each entry is used while it is in a register
        value = work.du[t - j] if j else work.u[t - 1]
        value = value - columns[MEAN, j] - columns[SLOPE, j] * time
        for i in range(j - 1):
            value -= loadings[j, i] * row[i]
        if j:
            value -= loadings[j, j - 1] * entry
        entry = value * columns[SCALE, j]
        with_step, with_ramp = _replace_entry(columns, j, entry, sloped)
        residual -= loadings[k + 1, j] * entry
        direction += loadings[k + 2, j] * entry
        dd, ds = dd - entry * entry, ds - entry * with_step
        if sloped:
            dr -= entry * with_ramp
    _replace_entry(columns, k + 1, residual, sloped)
    _replace_entry(columns, k + 2, direction, sloped)
    gram[DD], gram[DS] = dd, ds
    if sloped:
        gram[DR] = dr


@step
def _replace_entry(columns: LaneArray, j: int, entry: Lanes, sloped: bool) -> tuple[Lanes, Lanes]:
    """Returns its column's products with S and R, which the old entry has now joined."""
    with_step = with_ramp = columns[STEP, j] + columns[IMPULSE, j]
    columns[STEP, j], columns[IMPULSE, j] = with_step, entry
    if sloped:
        columns[RAMP, j] = with_ramp = columns[RAMP, j] + with_step
    return with_step, with_ramp
