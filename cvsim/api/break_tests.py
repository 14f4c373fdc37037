"""One typed function for each test with breaks. `perron` explains the arguments that they share."""

from collections.abc import Sequence
from typing import Any, Literal, Unpack

from cvsim.api.judging import Judging, judge_arguments
from cvsim.api.result import Result
from cvsim.procedures.break_search import BreakRule
from cvsim.procedures.christiano import NullModel, Statistic
from cvsim.procedures.finding import Trend
from cvsim.procedures.lags import LagRule
from cvsim.procedures.robinson import Alternative, BreakTerms, Theta
from cvsim.procedures.zivot_andrews import LagChoice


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
        `Results`, with each column tested on its own span. So does a list for any option.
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
    method
        "auto" answers from the atlas where it covers these options and none of the next arguments
        is given, and simulates otherwise. "simulate" always does, and "atlas" never.
    null
        "simulated" from the test's Gaussian null, the default, or "bootstrap".
    dgp
        Simulate this generator in place of that null: a name, or a dict as in a spec.
    bootstrap, bootstrap_order
        "iid", the default, or "wild"; and the order of its autoregression, by default from AIC.
    replications, seed
        By default 100,000, or fewer for long series and costly tests; and 0.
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
    return judge_arguments("perron", locals())


def zivot_andrews(
    series: Any,
    model: int = 1,
    k: int | LagRule = "t-sig",
    kmax: int = 5,
    kmin: int = 0,
    *,
    lag_choice: LagChoice = "each-date",
    break_rule: BreakRule = "min-t",
    break_date: Any = None,
    trim: float = 0.15,
    first_date: Any = None,
    last_date: Any = None,
    lag_level: float = 0.10,
    **judging: Unpack[Judging],
) -> Result:
    """The test of Zivot and Andrews (1992). The arguments are those of `perron`.

    `lag_choice="once"` takes the order from a regression with no break, as statsmodels and arch do.
    """
    return judge_arguments("zivot-andrews", locals())


def lee_strazicich(
    series: Any,
    model: int = 1,
    breaks: int = 2,
    k: int | LagRule = "t-sig",
    kmax: int = 5,
    kmin: int = 0,
    *,
    trim: float = 0.10,
    first_date: Any = None,
    last_date: Any = None,
    lag_level: float = 0.10,
    **judging: Unpack[Judging],
) -> Result:
    """The minimum LM test of Lee and Strazicich (2003, 2013), with one or two `breaks`.

    `model` is 1 for the level, or 2 for the level and the slope. The rest is as for `perron`.
    """
    return judge_arguments("lee-strazicich", locals())


def lumsdaine_papell(
    series: Any,
    model: int = 1,
    k: int | LagRule = "t-sig",
    kmax: int = 5,
    kmin: int = 0,
    *,
    trim: float = 0.10,
    first_date: Any = None,
    last_date: Any = None,
    lag_level: float = 0.10,
    **judging: Unpack[Judging],
) -> Result:
    """The test of Lumsdaine and Papell (1997), with two breaks. The arguments are `perron`'s."""
    return judge_arguments("lumsdaine-papell", locals())


def christiano(
    series: Any,
    statistic: Statistic = "max-f",
    null_model: NullModel = "ds",
    *,
    null_ar: float | Sequence[float] | None = None,
    ar_order: int = 2,
    k: int = 2,
    break_date: Any = None,
    trim: float = 0.0,
    first_date: Any = None,
    last_date: Any = None,
    pilot_replications: int = 100_000,
    **judging: Unpack[Judging],
) -> Result:
    """Christiano's (1988) test for a break in a trend. Its `plot` is his Figure 2.

    Parameters
    ----------
    statistic
        "max-f", "min-sig", "min-t", "t-at-max-f" and so on search for the date. "f", "t" and "lr"
        take `break_date`.
    null_model, null_ar
        Difference-stationary or trend-stationary. It is fitted to the series and bootstrapped,
        unless its coefficients are given.
    ar_order, k
        The lags of the series for F, and the lagged differences for t and the likelihood ratio.
    pilot_replications
        The draws that give each date's significance level.

    The other arguments are those of `perron`.
    """
    return judge_arguments("christiano", locals())


def robinson(
    series: Any,
    d: float | str | Sequence[Any] = 1.0,
    ar_order: int = 0,
    break_terms: BreakTerms = "none",
    break_date: Any = None,
    *,
    trend: Trend = "ct",
    alternative: Alternative = "two-sided",
    statistic: Literal["r", "R"] = "r",
    frequencies: float | str | Sequence[float] | None = None,
    theta: Theta = "common",
    trim: float = 0.15,
    first_date: Any = None,
    last_date: Any = None,
    **judging: Unpack[Judging],
) -> Any:
    """Robinson's (1994) test that the order of integration is `d`, as in Gil-Alana (2000).

    Parameters
    ----------
    d
        One order gives a `Result`. A list, or a range such as "0..2 by 0.25", gives `Results`,
        whose `confidence_set()` holds the orders that are not rejected.
    ar_order
        The order of the errors' autoregression.
    break_terms, break_date
        What breaks, and the last date before it. With no date, the best-fitting one is sought.
    alternative, statistic
        r against orders that are "less", "greater" or either; or its square R.
    frequencies, theta
        The roots, in cycles an observation: [0, 1/4, 1/2] for 1 - L^4. With `theta="separate"`
        each may depart from its order on its own.

    The other arguments are those of `perron`. `details` holds r, R and the asymptotic p-value.
    """
    return judge_arguments("robinson", locals())
