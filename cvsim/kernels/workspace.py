"""The scratch memory of a break search, and the call that runs one."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cvsim.kernels.lanes import LaneArray
from cvsim.kernels.rules import COMMON_FIELDS, FIT_FIELDS, CodedRules
from cvsim.kernels.selection import SCORE


class Workspace(NamedTuple):
    """What every break search needs. K is the largest order."""

    u: LaneArray  # (T+1,)
    du: LaneArray  # (T+1,)
    products: LaneArray  # (K+1,)
    moments: LaneArray  # (K+2, K+2)
    fits: LaneArray  # (K+1, FIT_FIELDS)
    common: LaneArray  # (K+1, K+1, COMMON_FIELDS)
    best: LaneArray  # (rules, 4)


def run_search(
    search: Callable[..., None], series: NDArray[np.float64], rules: CodedRules, *extra: object
) -> NDArray[np.float64]:
    """Run the kernel `search` on `series` (R, T). Returns statistic, date, lags: (3, rules, R)."""
    R, T = series.shape
    rule_count, orders = rules.thresholds.shape
    workspace = Workspace(
        u=LaneArray(T + 1),
        du=LaneArray(T + 1),
        products=LaneArray(orders),
        moments=LaneArray(orders + 1, orders + 1),
        fits=LaneArray(orders, FIT_FIELDS),
        common=LaneArray(orders, orders, COMMON_FIELDS),
        best=LaneArray(rule_count, SCORE + 1),
    )
    results = np.empty((SCORE, rule_count, R))
    # One array type, so one compilation, whatever the caller's layout and flags.
    series = np.require(series, np.float64, ["C", "ALIGNED", "WRITEABLE", "ENSUREARRAY"])
    search(series, rules, workspace, *extra, results)
    return results
