"""The partitions with the least sum of squares, by Bai and Perron's (2003) dynamic programme.

Each regime's first date starts one recursive fit, whose sums of squares are used as they come. So
no table of all segments is kept, and memory is linear in T. One break takes linear time too.
"""

import math
from typing import NamedTuple

import numpy as np

from cvsim.numerics.arrays import Floats, Ints
from cvsim.numerics.jit import kernel, routine, step
from cvsim.numerics.lanes import WIDTH, LaneArray, Lanes, lane, splat, where
from cvsim.numerics.series import as_rows, load_rows, rows_in_lanes, store_lanes
from cvsim.numerics.updating import add_row, centre_row, clear_factor

# Beside columns of size one, it is far below any real pivot, and far above one made of rounding.
RIDGE = 1e-22


class Search(NamedTuple):
    least: int  # observations in a regime
    most: int  # breaks
    has_constant: bool  # as column 0


class Scratch(NamedTuple):
    columns: LaneArray  # (size, T+1), with the dependent last
    factor: LaneArray  # (size, size)
    row: LaneArray  # (size,)
    sums: LaneArray  # (T+1,): those of one recursive fit, by the date that it has reached
    best: LaneArray  # (most + 1, T+1): the least sum of m breaks, up to each date
    previous: LaneArray  # likewise, the last of those breaks
    shares: Floats  # (T+1,): one over each number of rows


def search(data: Floats, plan: Search) -> tuple[Floats, Ints]:
    """Of `data` (R, size, T): the sums (most + 1, R), and the dates (most + 1, R, most)."""
    (R, size, T), counts = data.shape, plan.most + 1
    ssr, dates = np.empty((counts, R)), np.zeros((counts, R, plan.most), np.int64)
    small = LaneArray(size, size), LaneArray(size)
    by_date = LaneArray(T + 1), LaneArray(counts, T + 1), LaneArray(counts, T + 1)
    scratch = Scratch(
        LaneArray(size, T + 1), *small, *by_date, 1 / np.maximum(np.arange(T + 1.0), 1)
    )
    scan_partitions(as_rows(data).reshape(-1, T), size, plan, scratch, ssr, dates)
    return ssr, dates


@kernel
def scan_partitions(
    rows: Floats, size: int, plan: Search, scratch: Scratch, ssr: Floats, dates: Ints
) -> None:
    R, T, h = ssr.shape[1], rows.shape[1], plan.least
    best, sums = scratch.best, scratch.sums
    for first_row in range(0, R, WIDTH):
        for column in range(int(plan.has_constant), size):
            load_rows(rows, first_row, size, column, scratch.columns[column])
        _fit_recursively(plan, scratch, size, 1, 1, T)
        for t in range(h, T + 1):
            best[0, t] = sums[t]
            for m in range(1, plan.most + 1):
                best[m, t], scratch.previous[m, t] = splat(math.inf), splat(m * h)
        for date in range(h, T - 2 * h + 1 if plan.most > 1 else h):
            _fit_recursively(plan, scratch, size, date + 1, 1, T - h - date)
            for m in range(1, min(plan.most - 1, date // h) + 1):
                before = best[m - 1, date]
                for t in range(date + h, T - h + 1):
                    _consider(scratch, m, t, date, before + sums[t])
        _fit_recursively(plan, scratch, size, T, -1, T - h)
        for m in range(1, plan.most + 1):
            for date in range(m * h, T - h + 1):
                _consider(scratch, m, T, date, best[m - 1, date] + sums[date + 1])
        for m in range(plan.most + 1):
            store_lanes(best[m, T], first_row, ssr[m])
            for which in range(rows_in_lanes(R, first_row)):
                date = T
                for number in range(m, 0, -1):
                    date = int(lane(scratch.previous[number, date], which))
                    dates[m, first_row + which, number - 1] = date


@step
def _consider(scratch: Scratch, m: int, t: int, date: int, total: Lanes) -> None:
    better = total < scratch.best[m, t]
    scratch.best[m, t] = where(better, total, scratch.best[m, t])
    scratch.previous[m, t] = where(better, date, scratch.previous[m, t])


@routine
def _fit_recursively(
    plan: Search, scratch: Scratch, size: int, origin: int, way: int, count: int
) -> None:
    F, row, first = scratch.factor, scratch.row, int(plan.has_constant)
    if size == 2 and plan.has_constant:  # a mean, which stays in registers
        mean = total = splat(0.0)
        for rows in range(1, count + 1):
            t, share = origin + way * (rows - 1), scratch.shares[rows]
            deviation = scratch.columns[1, t] - mean
            mean += share * deviation
            scratch.sums[t] = total = total + (1.0 - share) * deviation * deviation
        return
    clear_factor(F, size, size, splat(RIDGE))
    for rows in range(1, count + 1):
        t = origin + way * (rows - 1)
        for j in range(first, size):
            row[j] = scratch.columns[j, t]
        weight = centre_row(F, row, size, scratch.shares[rows]) if plan.has_constant else 1.0
        add_row(F, row, first, size, splat(weight))
        scratch.sums[t] = F[size - 1, size - 1]
