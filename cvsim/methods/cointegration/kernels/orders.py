"""The lag orders that minimise an information criterion, among all their combinations.

The search is depth first. A group's next order sweeps out only its own new columns, and the last
group works on a corner of the matrix, so a combination costs a few operations and no refit.
"""

import math

from cvsim.methods.cointegration.kernels.design import Design
from cvsim.methods.cointegration.kernels.moments import (
    Moments,
    copy_corner,
    extend_sample,
    form_products,
    gather,
    holds_up,
    load_variables,
    partial_out,
)
from cvsim.numerics.arrays import Floats
from cvsim.numerics.autoregression import sweep_out
from cvsim.numerics.jit import routine, step
from cvsim.numerics.lanes import LaneArray, Lanes, any_lane, splat, where


@routine
def fit_short_run(
    series: Floats, first_row: int, design: Design, work: Moments
) -> tuple[Lanes, Lanes]:
    """Leave in `work.stack[0]` the long run and the dependents, net of the chosen short run.

    Returns the number of rows, and of short-run columns.
    """
    load_variables(series, first_row, design, work)
    form_products(design, work)
    if len(design.ranges):
        _choose_orders(design, work)
    rows = extend_sample(design, work)
    gather(work.products, design.final, work.stack[0])
    return rows, partial_out(design, work, 0, design.restricted_from)


@routine
def _choose_orders(design: Design, work: Moments) -> None:
    starts, ranges, last = design.starts, design.ranges, len(design.ranges) - 1
    order, position, added = work.cursors[0], work.cursors[1], work.cursors[2]
    gather(work.products, design.search, work.stack[0])
    for j in range(starts[0]):
        _sweep(design, work, work.stack[0], j)
    for group in range(last + 1):
        work.chosen[group] = splat(ranges[group, 0])

    best, group = splat(math.inf), 0
    order[0], position[0], added[0] = ranges[0, 0], starts[0], 0
    while group >= 0:
        while group < last:
            group += 1
            copy_corner(work.stack[group - 1], starts[group], len(design.search), work.stack[group])
            order[group], position[group] = ranges[group, 0], starts[group]
            added[group] = added[group - 1]
        score = _determinant(design, work, work.stack[last]) * design.penalties[added[last]]
        better = score < best
        if any_lane(better):
            best = where(better, score, best)
            for each in range(last + 1):
                work.chosen[each] = where(better, order[each], work.chosen[each])
        while group >= 0 and order[group] == ranges[group, 1]:
            group -= 1
        if group >= 0:
            order[group] += 1
            j = position[group]
            while j < starts[group + 1] and design.orders[design.search[j]] == order[group]:
                _sweep(design, work, work.stack[group], j)
                j += 1
            added[group] += j - position[group]
            position[group] = j


@step
def _sweep(design: Design, work: Moments, M: LaneArray, j: int) -> None:
    inverse = where(holds_up(M[j, j], work, design.search[j]), 1.0 / M[j, j], 0.0)
    sweep_out(M, j, len(design.search), inverse)


@step
def _determinant(design: Design, work: Moments, M: LaneArray) -> Lanes:
    """Of the dependents' residual products, on a scale that is the same for every order."""
    n, spare = len(design.search), work.stack[len(design.ranges)]
    if design.dependents == 1:
        return M[n - 1, n - 1]
    copy_corner(M, n - design.dependents, n, spare)
    product = splat(1.0)
    for j in range(n - design.dependents, n):
        product *= spare[j, j] / work.products[design.search[j], design.search[j]]
        sweep_out(spare, j, n, 1.0 / spare[j, j])
    return product
