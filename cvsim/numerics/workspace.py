"""The scratch memory of a lag and break search, and the call that runs one."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from cvsim.numerics.arrays import Floats
from cvsim.numerics.jit import step
from cvsim.numerics.lanes import LaneArray
from cvsim.numerics.rules import COMMON_FIELDS, FIT_FIELDS, CodedRules
from cvsim.numerics.selection import SCORE, consider_date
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
    consider_date(date, later, rules.table, rules.thresholds, work.fits, work.common, work.best)
