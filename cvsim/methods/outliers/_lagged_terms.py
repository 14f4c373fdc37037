"""Lagged outlier terms: the room that they take, and the choice of k among them."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from cvsim.numerics.arrays import Floats
from cvsim.numerics.rules import Rule, encode

if TYPE_CHECKING:
    from cvsim.methods.outliers.kernels.intervention import Interventions


def terms_needed(dates: Sequence[int], k: int, T: int) -> int:
    """At most this many are independent: a column for each outlier, and the rows with a pulse."""
    pulses = {t for date in dates for t in range(date, date + k + 1) if k + 2 <= t <= T}
    return len(dates) + len(pulses)


def search_with_lagged_terms(
    series: Floats, rules: Sequence[Rule], terms: "Interventions"
) -> Floats:
    """Returns statistic, date (zero) and lags: (3, rules, R)."""
    from cvsim.methods.outliers.kernels.intervention import search_lagged

    R, T = series.shape
    found = search_lagged(series, encode(rules, T), terms)
    for r, rule in enumerate(rules):
        if rule.lag_rule != "f-sig":
            continue
        # F would credit the lags with what their terms explain, so all orders get those of kmax.
        chosen, _, lags = search_lagged(series, encode([rule], T), terms, rule.kmax)[:, 0]
        orders = [Rule("fixed", k, k, 0.0) for k in range(rule.kmax + 1)]
        statistics = search_lagged(series, encode(orders, T), terms)[0]
        at_lags = statistics[np.nan_to_num(lags).astype(int), np.arange(R)]
        found[0, r], found[2, r] = np.where(np.isfinite(chosen), at_lags, np.nan), lags
    return found
