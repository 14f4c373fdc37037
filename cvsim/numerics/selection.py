"""Choosing the lag order at each date, and the date, for every rule that shares a scan.

At each date a scan fills two tables. fits[k] describes order k on its own sample. common[K, k]
describes order k on the sample of order K, for the information criteria. Ratios are kept as
signed squares, t |t|, which order as t does; one root is taken at the end. NaN marks an
inadmissible fit: it loses every comparison, so it is never significant and never the smallest.
"""

import math

from cvsim.numerics import rules as codes
from cvsim.numerics.arrays import Floats, Ints
from cvsim.numerics.jit import routine, step
from cvsim.numerics.lanes import LaneArray, Lanes, splat, where
from cvsim.numerics.rules import (
    ALPHA_T,
    BREAK_F,
    BREAK_T,
    COMMON_ALPHA,
    COMMON_SSR,
    LAST_LAG_T,
    LEVEL_SQUARES,
    SSR,
    VARIANCE,
)
from cvsim.numerics.series import store_lanes

# What `best` holds for each rule. The first three are the scan's results.
STATISTIC, DATE, LAGS, SCORE = range(4)


@step
def signed_square(value: Lanes) -> Lanes:
    return value * abs(value)


@step
def signed_root(square: Lanes) -> Lanes:
    root = where(square == -math.inf, math.nan, math.sqrt(abs(square)))
    return where(square < 0.0, -root, root)


@step
def record_fit(
    fit: LaneArray, ssr: Lanes, df: Lanes, alpha: tuple[Lanes, Lanes], last_lag: tuple[Lanes, Lanes]
) -> Lanes:
    """Store one order's ratios and return 1 / s^2.

    `alpha` and `last_lag` are a coefficient and its variance over sigma^2. An exact fit has no
    t-ratio. It is marked by minus infinity, which wins the search and ends as NaN.
    """
    variance = ssr * (1.0 / df)
    shared = 1.0 / (variance * alpha[1] * last_lag[1])  # one division serves all three ratios
    fit[SSR] = ssr
    fit[VARIANCE] = variance
    fit[ALPHA_T] = where(ssr == 0.0, -math.inf, signed_square(alpha[0]) * last_lag[1] * shared)
    fit[LAST_LAG_T] = last_lag[0] * last_lag[0] * alpha[1] * shared
    return shared * alpha[1] * last_lag[1]


@step
def record_break(fit: LaneArray, t_ratio: Lanes, f_ratio: Lanes) -> None:
    fit[BREAK_T] = t_ratio
    fit[BREAK_F] = f_ratio


@step
def _smallest(fits: LaneArray, field: int, kmin: int, kmax: int) -> Lanes:
    lag, smallest = splat(kmin), splat(math.inf)
    for k in range(kmin, kmax + 1):
        value = where(fits[k, SSR] == 0.0, -math.inf, fits[k, field])
        better = value < smallest
        lag, smallest = where(better, k, lag), where(better, value, smallest)
    return lag


@step
def _last_significant_lag(fits: LaneArray, critical: float, kmin: int, kmax: int) -> Lanes:
    lag = splat(kmin)
    for k in range(kmin + 1, kmax + 1):
        lag = where(fits[k, LAST_LAG_T] > critical, k, lag)
    return lag


@step
def _last_significant_group(fits: LaneArray, critical: Floats, kmin: int, kmax: int) -> Lanes:
    lag = splat(kmin)
    for j in range(kmin + 1, kmax + 1):
        # The largest SSR of order j-1 that no longer order improves on significantly.
        tolerated = splat(math.inf)
        for h in range(j, kmax + 1):
            bound = fits[h, SSR] + critical[h - j + 1] * fits[h, VARIANCE]
            tolerated = where(bound < tolerated, bound, tolerated)
        lag = where(fits[j - 1, SSR] > tolerated, j, lag)
    return lag


@step
def _best_criterion(
    common: LaneArray, penalty: Floats, weight: float, modified: bool, kmin: int, kmax: int
) -> Lanes:
    """Compares exp(criterion), SSR x penalty[k], which needs no logarithm."""
    lag, smallest = splat(kmin), splat(math.inf)
    for k in range(kmin, kmax + 1):
        ssr = common[k, COMMON_SSR]
        value = ssr * penalty[k]
        if modified:
            alpha = common[k, COMMON_ALPHA]
            value *= math.exp(weight * alpha * alpha * common[0, LEVEL_SQUARES] / ssr)
            value = where(ssr == 0.0, 0.0, value)
        better = value < smallest
        lag, smallest = where(better, k, lag), where(better, value, smallest)
    return lag


@step
def choose_lag(
    rule: Ints, thresholds: Floats, weight: float, fits: LaneArray, common: LaneArray
) -> Lanes:
    kind, kmin, kmax = rule[codes.LAG_RULE], rule[codes.KMIN], rule[codes.KMAX]
    if kind == codes.T_SIG:
        return _last_significant_lag(fits, thresholds[1], kmin, kmax)
    if kind == codes.F_SIG:
        return _last_significant_group(fits, thresholds, kmin, kmax)
    if kind == codes.SMALLEST:
        return _smallest(fits, rule[codes.LAG_FIELD], kmin, kmax)
    modified = kind == codes.MODIFIED_CRITERION
    return _best_criterion(common[kmax], thresholds, weight, modified, kmin, kmax)


@routine
def consider_date(
    date: int,
    later: int,
    rules: Ints,
    thresholds: Floats,
    weights: Floats,
    fits: LaneArray,
    common: LaneArray,
    best: LaneArray,
) -> None:
    """Let `date` replace the best so far, for each rule whose window holds it.

    `later` is the second break's date, or `date` again if there is one break.
    """
    for r in range(rules.shape[0]):
        rule = rules[r]
        if date < rule[codes.FIRST_DATE] or later > rule[codes.LAST_DATE]:
            continue
        kmin, kmax, field = rule[codes.KMIN], rule[codes.KMAX], rule[codes.DATE_FIELD]
        lag, statistic, value = splat(kmin), fits[kmin, ALPHA_T], fits[kmin, field]
        if kmax > kmin:
            lag = choose_lag(rule, thresholds[r], weights[r], fits, common)
            for k in range(kmin + 1, kmax + 1):
                chosen = lag == k
                statistic = where(chosen, fits[k, ALPHA_T], statistic)
                value = where(chosen, fits[k, field], value)
        sign = rule[codes.DATE_SIGN]
        score = sign * value if sign else -abs(value)
        # Adding 0 x statistic passes on the NaN of an inadmissible fit.
        score = where(statistic == -math.inf, -math.inf, score + 0.0 * statistic)
        better = score < best[r, SCORE]
        best[r, SCORE] = where(better, score, best[r, SCORE])
        best[r, STATISTIC] = where(better, statistic, best[r, STATISTIC])
        best[r, DATE] = where(better, date + codes.DATE_BASE * (later - date), best[r, DATE])
        best[r, LAGS] = where(better, lag, best[r, LAGS])


@routine
def reset_best(best: LaneArray, rule_count: int) -> None:
    for r in range(rule_count):
        best[r, SCORE] = splat(math.inf)
        for field in range(SCORE):
            best[r, field] = splat(math.nan)


@routine
def store_best(best: LaneArray, first_row: int, results: Floats) -> None:
    """Write the lanes to `results` (3, rules, R): statistic, date and lags."""
    for r in range(results.shape[1]):
        best[r, STATISTIC] = signed_root(best[r, STATISTIC])
        for field in range(SCORE):
            store_lanes(best[r, field], first_row, results[field, r])
