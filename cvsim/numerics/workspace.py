"""The scratch memory of a lag and break search, and the call that runs one."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from cvsim.numerics.arrays import Floats, Ints
from cvsim.numerics.jit import routine, step
from cvsim.numerics.lanes import LaneArray, Lanes, where
from cvsim.numerics.rules import COMMON_FIELDS, FIT_FIELDS, KMAX, KMIN, CodedRules
from cvsim.numerics.selection import SCORE, choose_lag, consider_date
from cvsim.numerics.series import as_rows


class Workspace(NamedTuple):
    """What every search needs. K is the largest order."""

    u: LaneArray  # (T+1,)
    du: LaneArray  # (T+1,)
    products: LaneArray  # (K+1,)
    moments: LaneArray  # (K+2, K+2)
    loadings: LaneArray  # (K+3, K+1), for `factor`
    inverse: LaneArray  # (K+1,), likewise
    fits: LaneArray  # (K+1, FIT_FIELDS)
    common: LaneArray  # (K+1, K+1, COMMON_FIELDS)
    best: LaneArray  # (rules, 4)


def workspace_for(T: int, rules: CodedRules) -> Workspace:
    rule_count, orders = rules.thresholds.shape
    return Workspace(
        u=LaneArray(T + 1),
        du=LaneArray(T + 1),
        products=LaneArray(orders),
        moments=LaneArray(orders + 1, orders + 1),
        loadings=LaneArray(orders + 2, orders),
        inverse=LaneArray(orders),
        fits=LaneArray(orders, FIT_FIELDS),
        common=LaneArray(orders, orders, COMMON_FIELDS),
        best=LaneArray(rule_count, SCORE + 1),
    )


def run_search(
    search: Callable[..., None], series: Floats, rules: CodedRules, *extra: object
) -> Floats:
    """Run the kernel `search` on `series` (R, T). Returns statistic, date, lags: (3, rules, R)."""
    R, T = series.shape
    results = np.empty((SCORE, len(rules.table), R))
    search(as_rows(series), rules, workspace_for(T, rules), *extra, results)
    return results


@step
def consider(date: int, later: int, rules: CodedRules, work: Workspace) -> None:
    coded = rules.table, rules.thresholds, rules.weights
    consider_date(date, later, *coded, work.fits, work.common, work.best)


@routine
def chosen_lags(rules: CodedRules, r: int, work: Workspace) -> Lanes:
    """The order that rule r chooses among the fits, for a test with no date."""
    return choose_lag(rules.table[r], rules.thresholds[r], rules.weights[r], work.fits, work.common)


@routine
def at_order(by_order: LaneArray, lags: Lanes, rule: Ints) -> Lanes:
    value = by_order[rule[KMIN]]
    for k in range(rule[KMIN] + 1, rule[KMAX] + 1):
        value = where(lags == k, by_order[k], value)
    return value
