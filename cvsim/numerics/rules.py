"""Lag rules and date rules, coded as the arrays that the search kernels read."""

import functools
import math
from collections.abc import Sequence
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from cvsim.numerics.arrays import Floats, Ints

# Fields of one order's fit at one date, on its own sample and on a common sample.
ALPHA_T, BREAK_T, BREAK_F, LAST_LAG_T, SSR, VARIANCE, FIT_FIELDS = range(7)
COMMON_SSR, COMMON_ALPHA, LEVEL_SQUARES, COMMON_FIELDS = range(4)

# Columns of the rule table.
LAG_RULE, KMIN, KMAX, LAG_FIELD, DATE_FIELD, DATE_SIGN, FIRST_DATE, LAST_DATE = range(8)

SMALLEST, T_SIG, F_SIG, CRITERION, MODIFIED_CRITERION = range(5)

# The paths over dates of a test for a trend break.
F_PATH, T_PATH, LR_PATH, SIGNIFICANCE_PATH = range(4)

# A Bartlett truncation that the data choose.
AUTOMATIC = -1

# The dummies that a break adds, as bits.
IMPULSE_TERM, STEP_TERM, RAMP_TERM = 1, 2, 4
BREAK_RATIOS = 8  # with them: whether a scan must test the dummies too
NO_TREND = 16  # and whether t is left out
MODEL_TERMS = {1: STEP_TERM, 2: STEP_TERM | RAMP_TERM, 3: RAMP_TERM}

# A pair of dates travels as one number: the first, plus this times the distance to the second.
DATE_BASE = 2**20

# What a scan must compute for an order K: nothing, its fit, or also orders 0..K on its sample.
UNUSED, OWN_SAMPLE, COMMON_SAMPLE = range(3)

_LAG_RULES = {
    "fixed": SMALLEST,  # of one order
    "min": SMALLEST,
    "t-sig": T_SIG,
    "f-sig": F_SIG,
    "aic": CRITERION,
    "bic": CRITERION,
    "hqic": CRITERION,
    "maic": MODIFIED_CRITERION,
    "mbic": MODIFIED_CRITERION,
    "mhqic": MODIFIED_CRITERION,
}

# The date minimises sign x field; sign 0 stands for minus the absolute value.
_DATE_RULES = {
    "min-t": (ALPHA_T, 1),
    "fixed": (ALPHA_T, 1),  # over one date
    "min-break-t": (BREAK_T, 1),
    "max-break-t": (BREAK_T, -1),
    "abs-break-t": (BREAK_T, 0),
    "max-f": (BREAK_F, -1),
}


class Rule(NamedTuple):
    """One way to choose the lag order and the date."""

    lag_rule: str
    kmin: int
    kmax: int
    lag_level: float
    min_follows_break: bool = False  # `min` looks at the break's t-ratio, and not at alpha's
    break_rule: str = "fixed"  # a test with no break has the one date 0
    first_date: int = 0
    last_date: int = 0


class CodedRules(NamedTuple):
    table: Ints  # (rules, 8)
    thresholds: Floats  # (rules, largest order + 1)
    weights: Floats  # (rules,): what a modified criterion charges for a parameter
    orders: Ints  # (largest order + 1,): UNUSED, OWN_SAMPLE or COMMON_SAMPLE
    first_date: int
    last_date: int


def needs_break_ratios(rules: CodedRules) -> bool:
    return bool((rules.table[:, [LAG_FIELD, DATE_FIELD]] != ALPHA_T).any())


def split_dates(code: float) -> tuple[int, ...]:
    distance, first = divmod(int(code), DATE_BASE)
    return (first, first + distance) if distance else (first,)


def encode(rules: Sequence[Rule], T: int) -> CodedRules:
    """The arrays are shared, so must not be changed."""
    return _encoded(tuple(rules), T)


@functools.lru_cache(maxsize=16)  # a long series' block is searched faster than its rules are coded
def _encoded(rules: tuple[Rule, ...], T: int) -> CodedRules:
    largest = max(rule.kmax for rule in rules)
    table = np.zeros((len(rules), 8), dtype=np.int64)
    thresholds = np.zeros((len(rules), largest + 1))
    orders, weights = np.full(largest + 1, UNUSED, dtype=np.int64), np.zeros(len(rules))
    for r, rule in enumerate(rules):
        kind = _LAG_RULES[rule.lag_rule]
        lag_field = BREAK_T if rule.min_follows_break else ALPHA_T
        dates = (*_DATE_RULES[rule.break_rule], rule.first_date, rule.last_date)
        table[r] = (kind, rule.kmin, rule.kmax, lag_field, *dates)
        thresholds[r, : rule.kmax + 1] = [_threshold(rule, k, T) for k in range(rule.kmax + 1)]
        used = orders[rule.kmin : rule.kmax + 1]
        np.maximum(used, OWN_SAMPLE, out=used)
        if kind in (CRITERION, MODIFIED_CRITERION):
            orders[rule.kmax] = COMMON_SAMPLE
            weights[r] = penalty_weight(rule.lag_rule, T - rule.kmax - 1)
    first, last = int(table[:, FIRST_DATE].min()), int(table[:, LAST_DATE].max())
    return CodedRules(table, thresholds, weights, orders, first, last)


def _threshold(rule: Rule, k: int, T: int) -> float:
    """The critical value for k lags, or exp of the criterion's penalty on them."""
    if rule.lag_rule in ("fixed", "min") or (k == 0 and rule.lag_rule == "f-sig"):
        return math.nan
    if rule.lag_rule == "t-sig":
        return NormalDist().inv_cdf(rule.lag_level / 2) ** 2
    if rule.lag_rule == "f-sig":
        from scipy.special import chdtri

        return float(chdtri(k, rule.lag_level))
    n = T - rule.kmax - 1
    return math.exp(penalty_weight(rule.lag_rule, n) * k / n)


def penalty_weight(criterion: str, rows: int) -> float:
    """What a criterion, modified or not, charges for a parameter."""
    weights = {"bic": math.log(rows), "hqic": 2 * math.log(math.log(rows))}
    return weights.get(criterion.removeprefix("m"), 2.0)
