"""One typed function a test."""

from typing import Any, Unpack

from cvsim.api.judging import Judging, judge_data
from cvsim.api.result import Result
from cvsim.procedures.lags import LagRule
from cvsim.procedures.perron import BreakRule


def _judge(test: str, arguments: dict[str, Any]) -> Result:
    """`arguments` are the calling function's own. Typed for one series, the usual case."""
    options = {key: value for key, value in arguments.items() if key not in ("series", "judging")}
    result: Result = judge_data(test, arguments["series"], options | arguments["judging"])
    return result


def perron(
    series: Any,
    model: int = 1,
    k: int | LagRule = "t-sig",
    kmax: int = 5,
    kmin: int = 0,
    *,
    break_rule: BreakRule = "min-t",
    break_date: Any = None,
    trim: float = 0.0,
    first_date: Any = None,
    last_date: Any = None,
    lag_level: float = 0.10,
    **judging: Unpack[Judging],
) -> Result:
    """Perron's (1990) test of a unit root against stationarity around a trend with one break.

    Parameters
    ----------
    series
        A list, an array, a pandas Series or an xarray DataArray. A DataFrame or Dataset gives
        `Results`, with each column tested on its own span.
    model
        What breaks: 1 the level, 2 the level and the slope, 3 the slope.
    k, kmax, kmin, lag_level
        The number of lagged differences, or the rule that chooses it from kmin..kmax.
    break_rule, break_date
        How the date is chosen. Under "fixed" it is `break_date`, or that fraction of T.
    trim, first_date, last_date
        Narrow the search. A date is the last before the break: an index label, or counted from 1
        for a list or an array.
    log
        Test the logarithm: True, or the names of the columns to log.
    level
        The level of the verdict, by default 0.05.
    null
        "simulated" from the test's Gaussian null, the default, or "bootstrap".
    bootstrap, bootstrap_order
        "iid", the default, or "wild"; and the order of its autoregression, by default from AIC.
    replications, seed
        By default 100,000, fewer beyond T = 1,000; and 0.
    store
        Read the null distribution from this store, which must hold this T and these options.

    Examples
    --------
    >>> import numpy as np
    >>> y = np.random.default_rng(1).standard_normal(80) + 5 * (np.arange(80) >= 30)
    >>> result = perron(y, k=0)
    >>> result.break_date, result.post_break_date, result.reject
    (30, 31, True)
    """
    return _judge("perron", locals())
