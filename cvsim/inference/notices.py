"""Signs that a test's options do not suit the series, each with the option that mends it."""

import functools
import math

import numpy as np

from cvsim.fields import observation
from cvsim.inputs.observations import Observations
from cvsim.methods.contract import Procedure
from cvsim.methods.dates import DatedProcedure
from cvsim.methods.finding import Finding
from cvsim.methods.lags import LaggedProcedure
from cvsim.numerics.arrays import Floats
from cvsim.usercode import names_code

# Low, since a notice that is often wrong is soon ignored.
LEVEL = 0.01

_USUAL_SEASON = 12  # where the dates do not say

# A line explains this share of the first 12 cosines in about one random walk of 200.
_LEVEL_COSINES, _STRAIGHT = 12, 0.968


def notices_on(series: Observations, procedure: Procedure, finding: Finding) -> tuple[str, ...]:
    found = (
        series.cut_notice,
        _too_few_lags(series, procedure, finding),
        _missing_trend(series, procedure, finding),
        _date_at_an_edge(series, procedure, finding),
    )
    return tuple(filter(None, found))


def _too_few_lags(series: Observations, procedure: Procedure, finding: Finding) -> str | None:
    if not isinstance(procedure, LaggedProcedure) or isinstance(procedure.k, int):
        return None
    kmax = procedure.orders[1]
    if finding.lags != kmax or (residuals := procedure.residuals(series.values, finding)) is None:
        return None
    reach = min(max(2 * kmax, (series.season or _USUAL_SEASON) + 4), len(residuals) // 2)
    if reach <= kmax or not is_autocorrelated(residuals, kmax, reach):
        return None
    automatic = procedure.automatic_kmax(len(series.values), series.season)
    mend = "raise kmax, or set it to auto" if automatic > kmax else "raise kmax"
    return f"The lag order is at kmax, and the residuals are still autocorrelated: {mend}."


def _missing_trend(series: Observations, procedure: Procedure, finding: Finding) -> str | None:
    trend = None if names_code(procedure.name) else getattr(procedure, "trend", None)
    has_a_slope = any(row.term == "slope change" for row in finding.coefficients)
    if trend not in ("n", "c") or has_a_slope or series.values.ndim > 1:
        return None
    if not plainly_trends(series.values):
        return None
    return f"The series plainly trends, which trend = {trend} leaves out: set trend to ct."


def _date_at_an_edge(series: Observations, procedure: Procedure, finding: Finding) -> str | None:
    if not isinstance(procedure, DatedProcedure) or not finding.breaks:
        return None
    T = len(series.values)
    first, last = procedure.dates(T)
    if first == last or not {first, last} & set(finding.breaks):
        return None
    trimmed, (before, after) = observation(procedure.trim, T), procedure.margins()
    if first in finding.breaks:
        edge, widen = "first", "lower trim" if first == trimmed + 1 else "set an earlier first_date"
        can_widen = first > before
    else:
        edge, widen = "last", "lower trim" if last == T - trimmed else "set a later last_date"
        can_widen = last < T - after
    start = f"{'The' if len(finding.breaks) == 1 else 'A'} break date is the {edge} one searched"
    if can_widen:
        return f"{start}, so the break may lie beyond it: {widen}."
    return f"{start}, too near the sample's end to tell a break from an outlier: raise trim."


def is_autocorrelated(residuals: Floats, fitted: int, reach: int) -> bool:
    """The portmanteau test of the lags beyond the `fitted` order, up to `reach`.

    Each autocovariance is scaled by its own standard error, so that outliers and a changing
    variance do not pass for autocorrelation. The fitted lags are left out, since they show how
    the fit weights the sample, and more lags would not mend that.
    """
    from scipy.special import chdtri

    e = residuals / np.abs(residuals).max()
    e -= e.mean()
    products = (e[lag:] * e[:-lag] for lag in range(fitted + 1, reach + 1))
    statistic = sum(each.sum() ** 2 / (each @ each) for each in products if each.any())
    return bool(statistic > chdtri(reach - fitted, LEVEL))


def plainly_trends(y: Floats) -> bool:
    """Whether it trends more than a random walk would by chance.

    Both signs use only the slowest cosines, which short-run autocorrelation hardly moves.
    """
    scaled = y / np.abs(y).max()
    return _follows_a_line(scaled) or _drifts(np.diff(scaled))


def _follows_a_line(y: Floats) -> bool:
    """The stronger sign in a series that is stationary around its trend."""
    if len(y) <= _LEVEL_COSINES:
        return False
    cosines = _cosines(_LEVEL_COSINES, len(y))
    path, line = cosines @ (y - y.mean()), cosines @ np.arange(len(y))
    return bool((path @ line) ** 2 > _STRAIGHT * (path @ path) * (line @ line))


def _drifts(changes: Floats) -> bool:
    """Student's t of the mean change. Its cosine transforms give the long-run variance."""
    n = len(changes)
    count = min(max(int(0.4 * n ** (2 / 3)), 5), n - 1, 30)
    spread = math.sqrt(2 * np.mean((_cosines(count, n) @ changes) ** 2))
    rise = abs(float(changes.sum()))
    if rise < 2.5 * spread:  # below any critical value, which spares most summaries SciPy's import
        return False
    from scipy.special import stdtrit

    return bool(rise > stdtrit(count, 1 - LEVEL / 2) * spread)


@functools.lru_cache(2)  # a table's series mostly have one length
def _cosines(count: int, n: int) -> Floats:
    return np.asarray(np.cos(np.outer(np.arange(1, count + 1), np.pi * (np.arange(n) + 0.5) / n)))
