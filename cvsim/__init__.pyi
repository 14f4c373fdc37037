"""Critical values of time-series tests, simulated for your sample size and procedure.

The names in `__all__` are the public interface. Every submodule is private and may change.
"""

# Written by `make refresh` from the tests' own descriptions, for editors and type checkers.
# fmt: off
# ruff: noqa: E501, I001
# mypy: disable-error-code="overload-overlap, overload-cannot-match"

from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Literal, Protocol, SupportsFloat, TypeAlias, TypeVar, Unpack, overload

from cvsim.api.testing import Judging as _Judging
from cvsim.api.battery import battery
from cvsim.api.lookups import PValue, critical_path, critical_values, pvalue
from cvsim.api.merging import merge
from cvsim.api.outliers import Outliers, detect_outliers
from cvsim.api.power_study import power
from cvsim.api.reading import read
from cvsim.api.simulation import run
from cvsim.api.specs import load_spec
from cvsim.api.testing import judge
from cvsim.errors import InputError, RunError, SeriesError, SpecError, StoreError
from cvsim.inference.statistic import statistic
from cvsim.report.battery import Battery
from cvsim.report.breaks import BreaksResult
from cvsim.report.episodes import BubbleResult
from cvsim.report.joint import JointResult, JointResults
from cvsim.report.percentiles import table
from cvsim.report.result import Result
from cvsim.report.results import Results
from cvsim.report.systems import BoundsResult, RankResult
from cvsim.simulation.spec.model import Spec
from cvsim.simulation.store.copying import copy_store
from cvsim.simulation.store.query import query
from cvsim.simulation.store.reading import open_store
from cvsim.version import __version__

__all__ = [
    "Battery", "BoundsResult", "BreaksResult", "BubbleResult", "InputError", "JointResult",
    "JointResults", "Outliers", "PValue", "RankResult", "Result", "Results", "RunError",
    "SeriesError", "Spec", "SpecError", "StoreError", "__version__", "adf", "adf_kpss",
    "ardl_bounds", "bai_perron", "battery", "christiano", "clemente", "copy_store", "critical_path",
    "critical_values", "detect_outliers", "dfgls", "engle_granger", "fourier_adf", "fourier_kpss",
    "gregory_hansen", "gsadf", "hegy", "johansen", "judge", "kpss", "lee_strazicich", "load_spec",
    "lumsdaine_papell", "max_outlier", "mdf", "merge", "ng_perron", "open_store", "outlier_adf",
    "perron", "phillips_ouliaris", "phillips_perron", "power", "pvalue", "query", "read",
    "robinson", "robust_adf", "run", "statistic", "table", "zivot_andrews",
]

# By what they do, since a type checker may not know pandas.
class _Array(Protocol):  # an ndarray, a Series or a DataArray
    def item(self) -> object: ...
    def __iter__(self) -> Iterator[SupportsFloat | None]: ...

class _Frame(Protocol):  # a DataFrame or a Dataset
    def assign(self) -> object: ...

class _Columnar(Protocol):  # a frame of polars or pyarrow
    @property
    def schema(self) -> object: ...

_Value = TypeVar("_Value")
_Each: TypeAlias = _Value | Sequence[_Value]
_Table: TypeAlias = _Frame | _Columnar
_Series: TypeAlias = _Array | Sequence[float | None]
_Variables: TypeAlias = _Series | _Table | Sequence[_Series] | Mapping[str, _Series]

@overload
def gsadf(series: _Series, k: int | Literal["aic", "bic", "hqic"] = 0,
        min_window: int | float | None = None, *, kmin: int = 0,
        kmax: int | Literal["auto"] = "auto",
        statistic: Literal["gsadf", "sadf", "bsadf", "badf"] = "gsadf", knot: int = 32,
        threshold: Literal["each-date", "whole-span"] = "each-date",
        min_duration: int | None = None, diff: int = 0,
        **judging: Unpack[_Judging]) -> BubbleResult: ...
@overload
def gsadf(series: _Series, k: _Each[int | Literal["aic", "bic", "hqic"]] = 0,
        min_window: _Each[int | float | None] = None, *, kmin: _Each[int] = 0,
        kmax: _Each[int | Literal["auto"]] = "auto",
        statistic: _Each[Literal["gsadf", "sadf", "bsadf", "badf"]] = "gsadf",
        knot: _Each[int] = 32, threshold: _Each[Literal["each-date", "whole-span"]] = "each-date",
        min_duration: _Each[int | None] = None, diff: _Each[int] = 0,
        **judging: Unpack[_Judging]) -> Results: ...
@overload
def gsadf(series: _Table, k: _Each[int | Literal["aic", "bic", "hqic"]] = 0,
        min_window: _Each[int | float | None] = None, *, kmin: _Each[int] = 0,
        kmax: _Each[int | Literal["auto"]] = "auto",
        statistic: _Each[Literal["gsadf", "sadf", "bsadf", "badf"]] = "gsadf",
        knot: _Each[int] = 32, threshold: _Each[Literal["each-date", "whole-span"]] = "each-date",
        min_duration: _Each[int | None] = None, diff: _Each[int] = 0,
        **judging: Unpack[_Judging]) -> Results:
    """The largest right-tailed Dickey-Fuller t over all windows: a test for explosive episodes.

    The result has the `path` of the statistic with its critical values, and the `episodes` in
    which it lies above them.

    Parameters
    ----------
    series
        One series gives a `Result`. A table, or a list for any option, gives `Results`.
    k
        The number of lagged differences, or the criterion that chooses it in each window. Names:
        aic, bic, hqic. Default: 0.
    min_window
        The fewest regression rows in a window, or a fraction of T. By default 0.01 + 1.8/sqrt(T).
    kmin
        The smallest order that a rule may choose. Default: 0.
    kmax
        The largest order that a rule may choose. auto is 4 (T/100)^(1/4), rounded down, but no more
        than a quarter of the shortest window. Names: auto. Default: auto.
    statistic
        The largest t over all windows, or over those that start first. bsadf and badf are the same
        over the windows that end at one date. One of: gsadf, sadf, bsadf, badf. Default: gsadf.
    knot
        That date, from 0 for the first that ends a window to 32 for the last. Default: 32.
    threshold
        Whether the level is the chance of a false alarm at each date, or anywhere in the span. One
        of: each-date, whole-span. Default: each-date.
    min_duration
        The fewest dates that make an episode. By default log T, rounded.
    diff
        Test the series after this many differences. Default: 0.
    **judging
        log, level, method, null, dgp, bootstrap, bootstrap_order, replications, seed, store,
        robust, robust_ma, robust_root, robust_season, stream: see `cvsim.judge`, which also
        explains dates.

    Examples
    --------
    >>> y = 100 + np.random.default_rng(1).standard_normal(100).cumsum()
    >>> y[50:65] *= 1.03 ** np.arange(1, 16)
    >>> result = gsadf(y)
    >>> result.reject, result.episodes["end"].tolist()
    (True, [65])

    References
    ----------
    Phillips, Shi and Yu (2015), International Economic Review 56, 1043-1078.
    Harvey, Leybourne, Sollis and Taylor (2016), Journal of Empirical Finance 38, 548-574.
    """

@overload
def ardl_bounds(series: _Variables, x: _Variables | None = None, case: int = 3,
        k: int | Literal["aic", "bic", "hqic"] = "aic",
        q: _Each[int | str | Sequence[object]] = "as-k", *, kmin: int = 0,
        kmax: int | Literal["auto"] = "auto", regressors: int = 1, season: int | None = None,
        dummies: object = None, qmax: int | None = None,
        q_choice: Literal["auto", "each", "common"] = "auto",
        statistic: Literal["f", "t", "f-regressors"] = "f",
        bound: Literal["lower", "upper"] = "upper", diff: int = 0,
        **judging: Unpack[_Judging]) -> BoundsResult: ...
@overload
def ardl_bounds(series: _Variables, x: _Variables | None = None, case: _Each[int] = 3,
        k: _Each[int | Literal["aic", "bic", "hqic"]] = "aic",
        q: _Each[int | str | Sequence[object]] = "as-k", *, kmin: _Each[int] = 0,
        kmax: _Each[int | Literal["auto"]] = "auto", regressors: _Each[int] = 1,
        season: _Each[int | None] = None, dummies: object = None, qmax: _Each[int | None] = None,
        q_choice: _Each[Literal["auto", "each", "common"]] = "auto",
        statistic: _Each[Literal["f", "t", "f-regressors"]] = "f",
        bound: _Each[Literal["lower", "upper"]] = "upper", diff: _Each[int] = 0,
        **judging: Unpack[_Judging]) -> Results:
    """The bounds test of a relation in levels, whether the regressors are I(0) or I(1).

    The result has both `bounds`, `pvalue_lower` and `pvalue_upper`, a `conclusion` that may be
    "inconclusive", and the `long_run` coefficients. Its `pvalue` is that of the `bound` given.

    Parameters
    ----------
    series
        The dependent variable. A list for any option gives `Results`.
    x
        A series, an array (T, regressors) or a table. They may instead follow in `series`.
    case
        1 has no terms, 2 a restricted constant, 3 a constant, 4 also a restricted trend, and 5 a
        constant and a trend. A restricted term is in the long-run relation only. Default: 3.
    k
        The number of lagged differences, or the criterion that chooses it. Names: aic, bic, hqic.
        Default: aic.
    q
        The lags of each regressor's difference, beside the current one: a number, one for each with
        spaces between them, or aic, bic or hqic. none leaves out the current one too. Default:
        as-k.
    kmin
        The smallest order that a rule may choose. Default: 0.
    kmax
        The largest order that a rule may choose. auto is 4 (T/100)^(1/4), rounded down, or a dated
        series' season if that is longer; but no more than leaves half the rows free. Names: auto.
        Default: auto.
    regressors
        The number of variables beside the dependent one. For a series, its data say. Default: 1.
    season
        Add centred seasonal dummies for this period, such as 4.
    dummies
        Fixed terms outside the long run, as in 'strike = 17 to 24; blip = 41; new = 60 to end'.
    qmax
        The largest q that a rule may choose. By default kmax.
    q_choice
        Whether a rule gives each regressor its own q. auto does, up to 20,000 combinations. One of:
        auto, each, common. Default: auto.
    statistic
        The F on all the lagged levels, the t on the dependent's, or the F on the regressors'. One
        of: f, t, f-regressors. Default: f.
    bound
        The simulated regressors are white noise under lower, and random walks under upper. One of:
        lower, upper. Default: upper.
    diff
        Test the series after this many differences. Default: 0.
    **judging
        log, level, method, null, dgp, bootstrap, bootstrap_order, replications, seed, store,
        robust, robust_ma, robust_root, robust_season, stream: see `cvsim.judge`, which also
        explains dates.

    Examples
    --------
    >>> steps, noise = np.random.default_rng(1).standard_normal((2, 80))
    >>> result = ardl_bounds(2 * steps.cumsum() + noise, steps.cumsum(), case=3, k=1, q=1)
    >>> result.conclusion, round(float(result.long_run["estimate"].iloc[0]))
    ('reject', 2)

    References
    ----------
    Pesaran, Shin and Smith (2001), Journal of Applied Econometrics 16, 289-326.
    McNown, Sam and Goh (2018), Applied Economics 50, 1509-1521.
    """

@overload
def engle_granger(series: _Variables, x: _Variables | None = None,
        trend: Literal["n", "c", "ct"] = "c",
        k: int | Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic", "mbic", "mhqic"] = "t-sig",
        kmax: int | Literal["auto"] = "auto", kmin: int = 0, *, lag_level: float = 0.1,
        regressors: int = 1, diff: int = 0, **judging: Unpack[_Judging]) -> Result: ...
@overload
def engle_granger(series: _Variables, x: _Variables | None = None,
        trend: _Each[Literal["n", "c", "ct"]] = "c",
        k: _Each[int | Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic", "mbic", "mhqic"]] = "t-sig",
        kmax: _Each[int | Literal["auto"]] = "auto", kmin: _Each[int] = 0, *,
        lag_level: _Each[float] = 0.1, regressors: _Each[int] = 1, diff: _Each[int] = 0,
        **judging: Unpack[_Judging]) -> Results:
    """The Dickey-Fuller test on the residuals of a regression in levels.

    Parameters
    ----------
    series
        The dependent variable. A list for any option gives `Results`.
    x
        A series, an array (T, regressors) or a table. They may instead follow in `series`.
    trend
        The terms of the regression in levels: n none, c a constant, ct a constant and a trend. One
        of: n, c, ct. Default: c.
    k
        The number of lagged differences, or the rule that chooses it. Names: min, t-sig, f-sig,
        aic, bic, hqic, maic, mbic, mhqic. Default: t-sig.
    kmax
        The largest order that a rule may choose. It does not bound a fixed k. auto is 12
        (T/100)^(1/4), rounded down, and at least a dated series' season. Names: auto. Default:
        auto.
    kmin
        The smallest order that a rule may choose. Default: 0.
    lag_level
        The significance level of t-sig and f-sig. Default: 0.1.
    regressors
        The number of variables beside the dependent one. For a series, its data say. Default: 1.
    diff
        Test the series after this many differences. Default: 0.
    **judging
        log, level, method, null, dgp, bootstrap, bootstrap_order, replications, seed, store,
        robust, robust_ma, robust_root, robust_season, stream: see `cvsim.judge`, which also
        explains dates.

    Examples
    --------
    >>> steps, noise = np.random.default_rng(1).standard_normal((2, 80))
    >>> engle_granger(2 * steps.cumsum() + noise, steps.cumsum(), k="bic").reject
    True

    References
    ----------
    Engle and Granger (1987), Econometrica 55, 251-276.
    """

@overload
def gregory_hansen(series: _Variables, x: _Variables | None = None,
        model: Literal["level", "level-trend", "regime", "regime-trend"] = "level",
        k: int | Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic", "mbic", "mhqic"] = "t-sig",
        kmax: int | Literal["auto"] = "auto", kmin: int = 0, *, lag_level: float = 0.1,
        trim: float = 0.15, first_date: Hashable = None, last_date: Hashable = None,
        regressors: int = 1, statistic: Literal["adf", "z-t", "z-alpha"] = "adf",
        truncation: int | Literal["short", "long"] | None = None, diff: int = 0,
        **judging: Unpack[_Judging]) -> Result: ...
@overload
def gregory_hansen(series: _Variables, x: _Variables | None = None,
        model: _Each[Literal["level", "level-trend", "regime", "regime-trend"]] = "level",
        k: _Each[int | Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic", "mbic", "mhqic"]] = "t-sig",
        kmax: _Each[int | Literal["auto"]] = "auto", kmin: _Each[int] = 0, *,
        lag_level: _Each[float] = 0.1, trim: _Each[float] = 0.15, first_date: Hashable = None,
        last_date: Hashable = None, regressors: _Each[int] = 1,
        statistic: _Each[Literal["adf", "z-t", "z-alpha"]] = "adf",
        truncation: _Each[int | Literal["short", "long"] | None] = None, diff: _Each[int] = 0,
        **judging: Unpack[_Judging]) -> Results:
    """The smallest residual statistic over the dates of a break in the long-run relation.

    Parameters
    ----------
    series
        The dependent variable. A list for any option gives `Results`.
    x
        A series, an array (T, regressors) or a table. They may instead follow in `series`.
    model
        Under level the constant breaks, and under regime every term. Either may add a trend. One
        of: level, level-trend, regime, regime-trend. Default: level.
    k
        The number of lagged differences, or the rule that chooses it. Names: min, t-sig, f-sig,
        aic, bic, hqic, maic, mbic, mhqic. Default: t-sig.
    kmax
        The largest order that a rule may choose. It does not bound a fixed k. auto is 12
        (T/100)^(1/4), rounded down, and at least a dated series' season. Names: auto. Default:
        auto.
    kmin
        The smallest order that a rule may choose. Default: 0.
    lag_level
        The significance level of t-sig and f-sig. Default: 0.1.
    trim
        The share of the sample at each end that is not searched. Default: 0.15.
    first_date
        The first date searched.
    last_date
        The last date searched.
    regressors
        The number of variables beside the dependent one. For a series, its data say. Default: 1.
    statistic
        The Dickey-Fuller t with its lags chosen at each date, Z(t) or Z(alpha). One of: adf, z-t,
        z-alpha. Default: adf.
    truncation
        Lags in the long-run variance of Z(t) and Z(alpha). By default k if that is a number, and
        otherwise short. short and long are 4 and 12 (T/100)^(1/4), rounded down. Names: short,
        long.
    diff
        Test the series after this many differences. Default: 0.
    **judging
        log, level, method, null, dgp, bootstrap, bootstrap_order, replications, seed, store,
        robust, robust_ma, robust_root, robust_season, stream: see `cvsim.judge`, which also
        explains dates.

    Examples
    --------
    >>> steps, noise = np.random.default_rng(1).standard_normal((2, 80))
    >>> y = 2 * steps.cumsum() + noise + 9 * (np.arange(80) >= 30)
    >>> result = gregory_hansen(y, steps.cumsum(), k=0, replications=2000)
    >>> result.break_date, result.reject
    (30, True)

    References
    ----------
    Gregory and Hansen (1996), Journal of Econometrics 70, 99-126.
    Gregory and Hansen (1996), Oxford Bulletin of Economics and Statistics 58, 555-560.
    """

@overload
def johansen(series: _Variables, case: int = 3, k: int | Literal["aic", "bic", "hqic"] = "aic",
        kmax: int | Literal["auto"] = "auto", kmin: int = 0, *, season: int | None = None,
        dummies: object = None, variables: int = 2, rank: int = 0,
        statistic: Literal["trace", "max-eigen"] = "trace", drift: bool = True,
        level_breaks: int | float | str | Sequence[float] | None = None, diff: int = 0,
        **judging: Unpack[_Judging]) -> RankResult: ...
@overload
def johansen(series: _Variables, case: _Each[int] = 3,
        k: _Each[int | Literal["aic", "bic", "hqic"]] = "aic",
        kmax: _Each[int | Literal["auto"]] = "auto", kmin: _Each[int] = 0, *,
        season: _Each[int | None] = None, dummies: object = None, variables: _Each[int] = 2,
        rank: _Each[int] = 0, statistic: _Each[Literal["trace", "max-eigen"]] = "trace",
        drift: _Each[bool] = True, level_breaks: int | float | str | Sequence[float] | None = None,
        diff: _Each[int] = 0, **judging: Unpack[_Judging]) -> Results:
    """Johansen's likelihood-ratio tests of the number of long-run relations.

    The result has the table of every rank, the `rank` that it implies, the `eigenvalues` and the
    normalised `vectors`. Its own `stat` and `pvalue` are those of the null rank that is given.

    Parameters
    ----------
    series
        A table with a column for each variable. A list for any option gives `Results`.
    case
        1 has no terms, 2 a restricted constant, 3 a constant, 4 also a restricted trend, and 5 a
        constant and a trend. A restricted term is in the long-run relation only. Default: 3.
    k
        The number of lagged differences, or the criterion that chooses it. Names: aic, bic, hqic.
        Default: aic.
    kmax
        The largest order that a rule may choose. auto is 4 (T/100)^(1/4), rounded down, or a dated
        series' season if that is longer; but no more than leaves half the rows free. Names: auto.
        Default: auto.
    kmin
        The smallest order that a rule may choose. Default: 0.
    season
        Add centred seasonal dummies for this period, such as 4.
    dummies
        Fixed terms outside the long run, as in 'strike = 17 to 24; blip = 41; new = 60 to end'.
    variables
        The number of variables. For a series, its data say. Default: 2.
    rank
        The number of relations under the null. Default: 0.
    statistic
        Against any higher rank, or against the next. One of: trace, max-eigen. Default: trace.
    drift
        In cases 3 and 5, whether the last term drives the data, as the usual tables assume.
        Default: True.
    level_breaks
        The last date before each shift in the variables' levels, with spaces between them.
    diff
        Test the series after this many differences. Default: 0.
    **judging
        log, level, method, null, dgp, bootstrap, bootstrap_order, replications, seed, store,
        robust, robust_ma, robust_root, robust_season, stream: see `cvsim.judge`, which also
        explains dates.

    Examples
    --------
    >>> a, b, noise = np.random.default_rng(1).standard_normal((3, 120))
    >>> data = np.column_stack([2 * a.cumsum() + noise, a.cumsum(), b.cumsum()])
    >>> result = johansen(data, case=2, k=1)
    >>> result.rank, round(float(result.vectors.iloc[1, 0]))
    (1, -2)

    References
    ----------
    Johansen (1991), Econometrica 59, 1551-1580.
    Cavaliere, Rahbek and Taylor (2012), Econometrica 80, 1721-1740.
    """

@overload
def phillips_ouliaris(series: _Variables, x: _Variables | None = None,
        trend: Literal["n", "c", "ct"] = "c", k: int | Literal["short", "long", "auto"] = "short",
        *, regressors: int = 1, statistic: Literal["z-t", "z-alpha"] = "z-t", diff: int = 0,
        **judging: Unpack[_Judging]) -> Result: ...
@overload
def phillips_ouliaris(series: _Variables, x: _Variables | None = None,
        trend: _Each[Literal["n", "c", "ct"]] = "c",
        k: _Each[int | Literal["short", "long", "auto"]] = "short", *, regressors: _Each[int] = 1,
        statistic: _Each[Literal["z-t", "z-alpha"]] = "z-t", diff: _Each[int] = 0,
        **judging: Unpack[_Judging]) -> Results:
    """The Phillips-Perron test on the residuals of a regression in levels.

    Parameters
    ----------
    series
        The dependent variable. A list for any option gives `Results`.
    x
        A series, an array (T, regressors) or a table. They may instead follow in `series`.
    trend
        The terms of the regression in levels: n none, c a constant, ct a constant and a trend. One
        of: n, c, ct. Default: c.
    k
        Lags in the long-run variance. short and long are 4 and 12 (T/100)^(1/4), rounded down.
        Names: short, long, auto. Default: short.
    regressors
        The number of variables beside the dependent one. For a series, its data say. Default: 1.
    statistic
        Z(t), or Z(alpha). One of: z-t, z-alpha. Default: z-t.
    diff
        Test the series after this many differences. Default: 0.
    **judging
        log, level, method, null, dgp, bootstrap, bootstrap_order, replications, seed, store,
        robust, robust_ma, robust_root, robust_season, stream: see `cvsim.judge`, which also
        explains dates.

    Examples
    --------
    >>> steps, noise = np.random.default_rng(1).standard_normal((2, 80))
    >>> phillips_ouliaris(2 * steps.cumsum() + noise, steps.cumsum(), k=4).reject
    True

    References
    ----------
    Phillips and Ouliaris (1990), Econometrica 58, 165-193.
    """

@overload
def robinson(series: _Series, d: float = 1.0, ar_order: int = 0,
        break_terms: Literal["none", "level", "slope", "both"] = "none",
        break_date: Hashable = None, *, frequencies: float | str | Sequence[float] | None = None,
        trend: Literal["n", "c", "ct"] = "ct", statistic: Literal["r", "R"] = "r",
        alternative: Literal["two-sided", "less", "greater"] = "two-sided",
        theta: Literal["common", "separate"] = "common", trim: float = 0.15,
        first_date: Hashable = None, last_date: Hashable = None, diff: int = 0,
        **judging: Unpack[_Judging]) -> Result: ...
@overload
def robinson(series: _Series, d: _Each[float] = 1.0, ar_order: _Each[int] = 0,
        break_terms: _Each[Literal["none", "level", "slope", "both"]] = "none",
        break_date: Hashable = None, *,
        frequencies: _Each[float | str | Sequence[float] | None] = None,
        trend: _Each[Literal["n", "c", "ct"]] = "ct", statistic: _Each[Literal["r", "R"]] = "r",
        alternative: _Each[Literal["two-sided", "less", "greater"]] = "two-sided",
        theta: _Each[Literal["common", "separate"]] = "common", trim: _Each[float] = 0.15,
        first_date: Hashable = None, last_date: Hashable = None, diff: _Each[int] = 0,
        **judging: Unpack[_Judging]) -> Results: ...
@overload
def robinson(series: _Table, d: _Each[float] = 1.0, ar_order: _Each[int] = 0,
        break_terms: _Each[Literal["none", "level", "slope", "both"]] = "none",
        break_date: Hashable = None, *,
        frequencies: _Each[float | str | Sequence[float] | None] = None,
        trend: _Each[Literal["n", "c", "ct"]] = "ct", statistic: _Each[Literal["r", "R"]] = "r",
        alternative: _Each[Literal["two-sided", "less", "greater"]] = "two-sided",
        theta: _Each[Literal["common", "separate"]] = "common", trim: _Each[float] = 0.15,
        first_date: Hashable = None, last_date: Hashable = None, diff: _Each[int] = 0,
        **judging: Unpack[_Judging]) -> Results: ...
@overload
def robinson(series: _Series | _Table, d: str, ar_order: _Each[int] = 0,
        break_terms: _Each[Literal["none", "level", "slope", "both"]] = "none",
        break_date: Hashable = None, *,
        frequencies: _Each[float | str | Sequence[float] | None] = None,
        trend: _Each[Literal["n", "c", "ct"]] = "ct", statistic: _Each[Literal["r", "R"]] = "r",
        alternative: _Each[Literal["two-sided", "less", "greater"]] = "two-sided",
        theta: _Each[Literal["common", "separate"]] = "common", trim: _Each[float] = 0.15,
        first_date: Hashable = None, last_date: Hashable = None, diff: _Each[int] = 0,
        **judging: Unpack[_Judging]) -> Result | Results:
    """Robinson's test that the order of integration is `d`, around a trend that may break.

    A list or a range for `d` gives a confidence set. `details` has the asymptotic p-value.

    Parameters
    ----------
    series
        One series gives a `Result`. A table, or a list for any option, gives `Results`.
    d
        The order of integration; or one for each frequency, with spaces between them. Default: 1.0.
    ar_order
        The order of the errors' autoregression. Default: 0.
    break_terms
        What breaks. The slope's term is t DU. One of: none, level, slope, both. Default: none.
    break_date
        The last observation before the break, or a fraction of T. By default the best-fitting.
    frequencies
        Where the roots are, in cycles an observation, by default 0. 1 - L^4 has 0, 1/4 and 1/2.
    trend
        The deterministic terms: n none, c a constant, ct a constant and a trend. One of: n, c, ct.
        Default: ct.
    statistic
        r, which is asymptotically normal, or R, which is chi-squared. One of: r, R. Default: r.
    alternative
        For r: whether the true order may be less or greater than d. One of: two-sided, less,
        greater. Default: two-sided.
    theta
        Whether the roots' orders depart from d together, or each on its own, which needs R. One of:
        common, separate. Default: common.
    trim
        The share of the sample at each end that is not searched. Default: 0.15.
    first_date
        The first date searched.
    last_date
        The last date searched.
    diff
        Test the series after this many differences. Default: 0.
    **judging
        log, level, method, null, dgp, bootstrap, bootstrap_order, replications, seed, store,
        robust, robust_ma, robust_root, robust_season, stream: see `cvsim.judge`, which also
        explains dates.

    Examples
    --------
    >>> y = np.random.default_rng(1).standard_normal(80).cumsum()
    >>> robinson(y, "0..2 by 0.5", replications=2_000).confidence_set()
    [1.0]

    References
    ----------
    Robinson (1994), Journal of the American Statistical Association 89, 1420-1437.
    Gil-Alana (2000), Testing of Unit Roots and Other Fractionally Integrated Hypotheses in the
    Presence of Structural Breaks.
    """

@overload
def max_outlier(series: _Series, order: str | Sequence[object] = "bic", *, d: int = 1,
        types: str | Sequence[object] = "AO LS TC IO", delta: float = 0.7,
        null_ar: float | str | Sequence[float] | None = None,
        null_ma: float | str | Sequence[float] | None = None, diff: int = 0,
        **judging: Unpack[_Judging]) -> Result: ...
@overload
def max_outlier(series: _Series, order: _Each[str | Sequence[object]] = "bic", *,
        d: _Each[int] = 1, types: _Each[str | Sequence[object]] = "AO LS TC IO",
        delta: _Each[float] = 0.7, null_ar: _Each[float | str | Sequence[float] | None] = None,
        null_ma: _Each[float | str | Sequence[float] | None] = None, diff: _Each[int] = 0,
        **judging: Unpack[_Judging]) -> Results: ...
@overload
def max_outlier(series: _Table, order: _Each[str | Sequence[object]] = "bic", *, d: _Each[int] = 1,
        types: _Each[str | Sequence[object]] = "AO LS TC IO", delta: _Each[float] = 0.7,
        null_ar: _Each[float | str | Sequence[float] | None] = None,
        null_ma: _Each[float | str | Sequence[float] | None] = None, diff: _Each[int] = 0,
        **judging: Unpack[_Judging]) -> Results:
    """The test for an outlier in an ARIMA: the largest t-ratio over all dates and types.

    Parameters
    ----------
    series
        One series gives a `Result`. A table, or a list for any option, gives `Results`.
    order
        The ARIMA's p,d,q; or bic, which chooses p and q from 0 to 2. Default: bic.
    d
        The number of differences under order: bic. Default: 1.
    types
        The types of outlier that are sought, with spaces between them. Default: AO LS TC IO.
    delta
        What is left of a TC after one period. Default: 0.7.
    null_ar
        The null ARIMA's coefficients, with spaces between. By default none, or a series' own.
    null_ma
        Its moving-average coefficients, given likewise.
    diff
        Test the series after this many differences. Default: 0.
    **judging
        log, level, method, null, dgp, bootstrap, bootstrap_order, replications, seed, store,
        robust, robust_ma, robust_root, robust_season, stream: see `cvsim.judge`, which also
        explains dates.

    Examples
    --------
    >>> y = np.random.default_rng(1).standard_normal(80).cumsum() + 9 * (np.arange(80) == 39)
    >>> max_outlier(y, order=(0, 1, 0), replications=2_000).reject
    True

    References
    ----------
    Chen and Liu (1993), Journal of the American Statistical Association 88, 284-297.
    """

@overload
def outlier_adf(series: _Series, trend: Literal["n", "c", "ct"] = "ct",
        k: int | Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic", "mbic", "mhqic"] = "t-sig",
        kmax: int | Literal["auto"] = 5, kmin: int = 0, *, lag_level: float = 0.1,
        order: str | Sequence[object] = "bic", d: int = 1,
        types: str | Sequence[object] = "AO LS TC IO", delta: float = 0.7, threshold: float = 0.05,
        outliers: str | Sequence[object] | None = None,
        calibration: Literal["bradley-jansen", "balke-fomby"] | None = None,
        plant_outliers: bool | None = None, io_term: Literal["step", "pulse"] = "step",
        lagged_terms: bool = False, outlier_count: int | None = None, diff: int = 0,
        **judging: Unpack[_Judging]) -> Result: ...
@overload
def outlier_adf(series: _Series, trend: _Each[Literal["n", "c", "ct"]] = "ct",
        k: _Each[int | Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic", "mbic", "mhqic"]] = "t-sig",
        kmax: _Each[int | Literal["auto"]] = 5, kmin: _Each[int] = 0, *,
        lag_level: _Each[float] = 0.1, order: _Each[str | Sequence[object]] = "bic",
        d: _Each[int] = 1, types: _Each[str | Sequence[object]] = "AO LS TC IO",
        delta: _Each[float] = 0.7, threshold: _Each[float] = 0.05,
        outliers: str | Sequence[object] | None = None,
        calibration: _Each[Literal["bradley-jansen", "balke-fomby"] | None] = None,
        plant_outliers: _Each[bool | None] = None,
        io_term: _Each[Literal["step", "pulse"]] = "step", lagged_terms: _Each[bool] = False,
        outlier_count: _Each[int | None] = None, diff: _Each[int] = 0,
        **judging: Unpack[_Judging]) -> Results: ...
@overload
def outlier_adf(series: _Table, trend: _Each[Literal["n", "c", "ct"]] = "ct",
        k: _Each[int | Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic", "mbic", "mhqic"]] = "t-sig",
        kmax: _Each[int | Literal["auto"]] = 5, kmin: _Each[int] = 0, *,
        lag_level: _Each[float] = 0.1, order: _Each[str | Sequence[object]] = "bic",
        d: _Each[int] = 1, types: _Each[str | Sequence[object]] = "AO LS TC IO",
        delta: _Each[float] = 0.7, threshold: _Each[float] = 0.05,
        outliers: str | Sequence[object] | None = None,
        calibration: _Each[Literal["bradley-jansen", "balke-fomby"] | None] = None,
        plant_outliers: _Each[bool | None] = None,
        io_term: _Each[Literal["step", "pulse"]] = "step", lagged_terms: _Each[bool] = False,
        outlier_count: _Each[int | None] = None, diff: _Each[int] = 0,
        **judging: Unpack[_Judging]) -> Results:
    """The Dickey-Fuller test with a term for each outlier, which is sought or given.

    Parameters
    ----------
    series
        One series gives a `Result`. A table, or a list for any option, gives `Results`.
    trend
        The deterministic terms: n none, c a constant, ct a constant and a trend. One of: n, c, ct.
        Default: ct.
    k
        The number of lagged differences, or the rule that chooses it. Names: min, t-sig, f-sig,
        aic, bic, hqic, maic, mbic, mhqic. Default: t-sig.
    kmax
        The largest order that a rule may choose. It does not bound a fixed k. auto is 12
        (T/100)^(1/4), rounded down, and at least a dated series' season. Names: auto. Default: 5.
    kmin
        The smallest order that a rule may choose. Default: 0.
    lag_level
        The significance level of t-sig and f-sig. Default: 0.1.
    order
        The ARIMA's p,d,q; or bic, which chooses p and q from 0 to 2. Default: bic.
    d
        The number of differences under order: bic. Default: 1.
    types
        The types of outlier that are sought, with spaces between them. Default: AO LS TC IO.
    delta
        What is left of a TC after one period. Default: 0.7.
    threshold
        The t-ratio that makes an outlier; or a level, whose t-ratio is simulated for this T.
        Default: 0.05.
    outliers
        Such as 'AO 13; LS 40 -5'. Those with a size, in standard deviations, are put in the null.
    calibration
        bradley-jansen searches each series. balke-fomby, the default given outliers, holds them.
        One of: bradley-jansen, balke-fomby.
    plant_outliers
        Whether a series' null has its outliers. By default under bradley-jansen, or given sizes.
    io_term
        An IO's term in the regression. One of: step, pulse. Default: step.
    lagged_terms
        Whether each outlier's term has k + 1 lags too, which take its size out of the statistic.
        Default: False.
    outlier_count
        Take this many of the largest outliers from each series, in place of a threshold.
    diff
        Test the series after this many differences. Default: 0.
    **judging
        log, level, method, null, dgp, bootstrap, bootstrap_order, replications, seed, store,
        robust, robust_ma, robust_root, robust_season, stream: see `cvsim.judge`, which also
        explains dates.

    Examples
    --------
    >>> y = np.random.default_rng(1).standard_normal(80).cumsum() + 9 * (np.arange(80) == 39)
    >>> result = outlier_adf(y, k=0, order=(0, 1, 0), replications=2_000)
    >>> result.outliers[["date", "type"]].values.tolist()
    [[40, 'AO']]

    References
    ----------
    Charles and Darné (2012), Trends and Random Walks in Macroeconomic Time Series: A Reappraisal.
    """

@overload
def robust_adf(series: _Series, trend: Literal["c", "ct"] = "ct",
        k: int | Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic", "mbic", "mhqic"] = "t-sig",
        kmax: int | Literal["auto"] = 5, kmin: int = 0, *, lag_level: float = 0.1,
        standard_error: Literal["weighted", "sandwich"] = "weighted", diff: int = 0,
        **judging: Unpack[_Judging]) -> Result: ...
@overload
def robust_adf(series: _Series, trend: _Each[Literal["c", "ct"]] = "ct",
        k: _Each[int | Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic", "mbic", "mhqic"]] = "t-sig",
        kmax: _Each[int | Literal["auto"]] = 5, kmin: _Each[int] = 0, *,
        lag_level: _Each[float] = 0.1,
        standard_error: _Each[Literal["weighted", "sandwich"]] = "weighted", diff: _Each[int] = 0,
        **judging: Unpack[_Judging]) -> Results: ...
@overload
def robust_adf(series: _Table, trend: _Each[Literal["c", "ct"]] = "ct",
        k: _Each[int | Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic", "mbic", "mhqic"]] = "t-sig",
        kmax: _Each[int | Literal["auto"]] = 5, kmin: _Each[int] = 0, *,
        lag_level: _Each[float] = 0.1,
        standard_error: _Each[Literal["weighted", "sandwich"]] = "weighted", diff: _Each[int] = 0,
        **judging: Unpack[_Judging]) -> Results:
    """A reconstruction of the QML Dickey-Fuller test, whose errors are a mixture of two normals.

    Least squares chooses the lag order, and the mixture is then fitted at that order.

    Parameters
    ----------
    series
        One series gives a `Result`. A table, or a list for any option, gives `Results`.
    trend
        What GLS removes: c a constant, ct a constant and a trend. One of: c, ct. Default: ct.
    k
        The number of lagged differences, or the rule that chooses it. Names: min, t-sig, f-sig,
        aic, bic, hqic, maic, mbic, mhqic. Default: t-sig.
    kmax
        The largest order that a rule may choose. It does not bound a fixed k. auto is 12
        (T/100)^(1/4), rounded down, and at least a dated series' season. Names: auto. Default: 5.
    kmin
        The smallest order that a rule may choose. Default: 0.
    lag_level
        The significance level of t-sig and f-sig. Default: 0.1.
    standard_error
        weighted takes the fit's weights as known. sandwich allows for a volatility that shifts. One
        of: weighted, sandwich. Default: weighted.
    diff
        Test the series after this many differences. Default: 0.
    **judging
        log, level, method, null, dgp, bootstrap, bootstrap_order, replications, seed, store,
        robust, robust_ma, robust_root, robust_season, stream: see `cvsim.judge`, which also
        explains dates.

    Examples
    --------
    >>> y = np.random.default_rng(1).standard_normal(80) + 30 * (np.arange(80) == 39)
    >>> robust_adf(y, "c", k=0, replications=2_000).reject
    True

    References
    ----------
    Cavaliere and Georgiev (2009), Econometric Theory 25, 1625-1661.
    """

@overload
def bai_perron(series: _Series, x: _Variables | None = None, trend: Literal["n", "c", "ct"] = "c",
        breaks: int | None = None, *, regressors: int = 0,
        fixed: int | str | Sequence[object] | None = None, trim: float = 0.15,
        max_breaks: int | None = None,
        statistic: Literal["sup-f", "ud-max", "wd-max", "sequential"] = "sup-f",
        covariance: Literal["classical", "hac"] = "classical", prewhiten: bool = True,
        trim_of: Literal["sample", "regime"] = "sample", weight_level: float = 0.05,
        selection: Literal["sequential", "bic"] = "sequential", diff: int = 0,
        **judging: Unpack[_Judging]) -> BreaksResult: ...
@overload
def bai_perron(series: _Series, x: _Variables | None = None,
        trend: _Each[Literal["n", "c", "ct"]] = "c", breaks: _Each[int | None] = None, *,
        regressors: _Each[int] = 0, fixed: _Each[int | str | Sequence[object] | None] = None,
        trim: _Each[float] = 0.15, max_breaks: _Each[int | None] = None,
        statistic: _Each[Literal["sup-f", "ud-max", "wd-max", "sequential"]] = "sup-f",
        covariance: _Each[Literal["classical", "hac"]] = "classical",
        prewhiten: _Each[bool] = True, trim_of: _Each[Literal["sample", "regime"]] = "sample",
        weight_level: _Each[float] = 0.05,
        selection: _Each[Literal["sequential", "bic"]] = "sequential", diff: _Each[int] = 0,
        **judging: Unpack[_Judging]) -> Results: ...
@overload
def bai_perron(series: _Table, x: _Variables | None = None,
        trend: _Each[Literal["n", "c", "ct"]] = "c", breaks: _Each[int | None] = None, *,
        regressors: _Each[int] = 0, fixed: _Each[int | str | Sequence[object] | None] = None,
        trim: _Each[float] = 0.15, max_breaks: _Each[int | None] = None,
        statistic: _Each[Literal["sup-f", "ud-max", "wd-max", "sequential"]] = "sup-f",
        covariance: _Each[Literal["classical", "hac"]] = "classical",
        prewhiten: _Each[bool] = True, trim_of: _Each[Literal["sample", "regime"]] = "sample",
        weight_level: _Each[float] = 0.05,
        selection: _Each[Literal["sequential", "bic"]] = "sequential", diff: _Each[int] = 0,
        **judging: Unpack[_Judging]) -> Results:
    """Tests for one or more breaks in a mean, a trend or a regression, at unknown dates.

    The result has the chosen number of `breaks`, their dates with confidence `intervals`, each
    regime's `coefficients`, and every test in `statistics`. With one break it is Andrews' sup-Wald.

    Parameters
    ----------
    series
        The dependent variable. A list for any option gives `Results`.
    x
        A series, an array (T, regressors) or a table. They may instead follow in `series`.
    trend
        The regression's own terms: n none, c a constant, ct a constant and a trend. One of: n, c,
        ct. Default: c.
    breaks
        The number under the alternative, whose dates are then reported. By default the test is of
        one, and the number that is reported is chosen. ud-max and wd-max go up to max_breaks.
    regressors
        The number of other regressors. For a series, its data say. Default: 0.
    fixed
        The terms that do not break: constant, trend, or regressors by name or by number from 1.
    trim
        The least share of the sample in a regime, rounded down. Default: 0.15.
    max_breaks
        The most breaks that are sought. By default 5, or fewer if trim is above 0.15.
    statistic
        No break against `breaks`; against any number, with equal or balanced weights; or one fewer
        than `breaks` against that many. One of: sup-f, ud-max, wd-max, sequential. Default: sup-f.
    covariance
        hac allows each regime its own variance and autocorrelation. One of: classical, hac.
        Default: classical.
    prewhiten
        Whether hac first fits a VAR(1), as the paper does. Default: True.
    trim_of
        What trim is a share of when the sequential test splits a regime. One of: sample, regime.
        Default: sample.
    weight_level
        The level at which wd-max gives each number of breaks the same critical value. Default:
        0.05.
    selection
        What chooses the number of breaks that is reported. One of: sequential, bic. Default:
        sequential.
    diff
        Test the series after this many differences. Default: 0.
    **judging
        log, level, method, null, dgp, bootstrap, bootstrap_order, replications, seed, store,
        robust, robust_ma, robust_root, robust_season, stream: see `cvsim.judge`, which also
        explains dates.

    Examples
    --------
    >>> y = np.random.default_rng(1).standard_normal(90) + np.repeat([0, 5, 1], 30)
    >>> result = bai_perron(y, replications=5000)
    >>> result.breaks, result.break_dates
    (2, (30, 60))

    References
    ----------
    Bai and Perron (1998), Econometrica 66, 47-78.
    Bai and Perron (2003), Journal of Applied Econometrics 18, 1-22.
    """

@overload
def christiano(series: _Series,
        statistic: Literal["f", "max-f", "min-sig", "sig-at-max-f", "t", "min-t", "t-at-max-f", "lr", "lr-at-max-f", "lr-at-min-t"] = "max-f",
        null_model: Literal["ds", "ts"] = "ds", *,
        null_ar: float | str | Sequence[float] | None = None, ar_order: int = 2, k: int = 2,
        pilot_replications: int = 100000, break_date: Hashable = None, trim: float = 0.0,
        first_date: Hashable = None, last_date: Hashable = None, diff: int = 0,
        **judging: Unpack[_Judging]) -> Result: ...
@overload
def christiano(series: _Series,
        statistic: _Each[Literal["f", "max-f", "min-sig", "sig-at-max-f", "t", "min-t", "t-at-max-f", "lr", "lr-at-max-f", "lr-at-min-t"]] = "max-f",
        null_model: _Each[Literal["ds", "ts"]] = "ds", *,
        null_ar: _Each[float | str | Sequence[float] | None] = None, ar_order: _Each[int] = 2,
        k: _Each[int] = 2, pilot_replications: _Each[int] = 100000, break_date: Hashable = None,
        trim: _Each[float] = 0.0, first_date: Hashable = None, last_date: Hashable = None,
        diff: _Each[int] = 0, **judging: Unpack[_Judging]) -> Results: ...
@overload
def christiano(series: _Table,
        statistic: _Each[Literal["f", "max-f", "min-sig", "sig-at-max-f", "t", "min-t", "t-at-max-f", "lr", "lr-at-max-f", "lr-at-min-t"]] = "max-f",
        null_model: _Each[Literal["ds", "ts"]] = "ds", *,
        null_ar: _Each[float | str | Sequence[float] | None] = None, ar_order: _Each[int] = 2,
        k: _Each[int] = 2, pilot_replications: _Each[int] = 100000, break_date: Hashable = None,
        trim: _Each[float] = 0.0, first_date: Hashable = None, last_date: Hashable = None,
        diff: _Each[int] = 0, **judging: Unpack[_Judging]) -> Results:
    """Christiano's tests for a break in a trend, adjusted for the search. The plot is his Figure 2.

    The null is fitted to the series and bootstrapped, unless `null_ar` gives its coefficients.
    The paper's date i is i + 1 here: it skips two initial values, and follows the break.

    Parameters
    ----------
    series
        One series gives a `Result`. A table, or a list for any option, gives `Results`.
    statistic
        What is computed, and how its date is chosen. f, t and lr need break_date. One of: f, max-f,
        min-sig, sig-at-max-f, t, min-t, t-at-max-f, lr, lr-at-max-f, lr-at-min-t. Default: max-f.
    null_model
        The null with no break: ds is difference-stationary, and ts trend-stationary. One of: ds,
        ts. Default: ds.
    null_ar
        The null's coefficients, with spaces between. By default the paper's, or a series' own.
    ar_order
        The lags of the series in the regression for F. Default: 2.
    k
        The lagged differences in the regression for t and the likelihood ratio. Default: 2.
    pilot_replications
        The draws that give each date's significance level. Default: 100000.
    break_date
        For f, t and lr, the last date before the break; or a fraction of T.
    trim
        The share of the sample at each end that is not searched. Default: 0.0.
    first_date
        The first date searched.
    last_date
        The last date searched.
    diff
        Test the series after this many differences. Default: 0.
    **judging
        log, level, method, null, dgp, bootstrap, bootstrap_order, replications, seed, store,
        robust, robust_ma, robust_root, robust_season, stream: see `cvsim.judge`, which also
        explains dates.

    Examples
    --------
    >>> y = np.random.default_rng(1).standard_normal(80) + 6 * (np.arange(80) >= 30)
    >>> result = christiano(y, "max-f", "ts", replications=2_000)
    >>> result.break_date, result.reject
    (30, True)

    References
    ----------
    Christiano (1988), Searching for a Break in GNP.
    """

@overload
def clemente(series: _Series, form: Literal["innovational", "additive"] = "innovational",
        k: int | Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic", "mbic", "mhqic"] = "t-sig",
        kmax: int | Literal["auto"] = "auto", kmin: int = 0, *, lag_level: float = 0.1,
        trim: float = 0.05, first_date: Hashable = None, last_date: Hashable = None, diff: int = 0,
        **judging: Unpack[_Judging]) -> Result: ...
@overload
def clemente(series: _Series, form: _Each[Literal["innovational", "additive"]] = "innovational",
        k: _Each[int | Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic", "mbic", "mhqic"]] = "t-sig",
        kmax: _Each[int | Literal["auto"]] = "auto", kmin: _Each[int] = 0, *,
        lag_level: _Each[float] = 0.1, trim: _Each[float] = 0.05, first_date: Hashable = None,
        last_date: Hashable = None, diff: _Each[int] = 0, **judging: Unpack[_Judging]) -> Results: ...
@overload
def clemente(series: _Table, form: _Each[Literal["innovational", "additive"]] = "innovational",
        k: _Each[int | Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic", "mbic", "mhqic"]] = "t-sig",
        kmax: _Each[int | Literal["auto"]] = "auto", kmin: _Each[int] = 0, *,
        lag_level: _Each[float] = 0.1, trim: _Each[float] = 0.05, first_date: Hashable = None,
        last_date: Hashable = None, diff: _Each[int] = 0, **judging: Unpack[_Judging]) -> Results:
    """A test of a unit root, against stationarity around a mean that shifts twice. It has no trend.

    Parameters
    ----------
    series
        One series gives a `Result`. A table, or a list for any option, gives `Results`.
    form
        Whether a shift unfolds through the series' dynamics (innovational), or comes at once. One
        of: innovational, additive. Default: innovational.
    k
        The number of lagged differences, or the rule that chooses it. Names: min, t-sig, f-sig,
        aic, bic, hqic, maic, mbic, mhqic. Default: t-sig.
    kmax
        The largest order that a rule may choose. It does not bound a fixed k. auto is 12
        (T/100)^(1/4), rounded down, and at least a dated series' season. Names: auto. Default:
        auto.
    kmin
        The smallest order that a rule may choose. Default: 0.
    lag_level
        The significance level of t-sig and f-sig. Default: 0.1.
    trim
        The share of the sample at each end that is not searched. Default: 0.05.
    first_date
        The first date searched.
    last_date
        The last date searched.
    diff
        Test the series after this many differences. Default: 0.
    **judging
        log, level, method, null, dgp, bootstrap, bootstrap_order, replications, seed, store,
        robust, robust_ma, robust_root, robust_season, stream: see `cvsim.judge`, which also
        explains dates.

    Examples
    --------
    >>> y = np.random.default_rng(1).standard_normal(80) + np.repeat([0, 9, 3], [25, 30, 25])
    >>> result = clemente(y, "additive", k=0, replications=2_000)
    >>> result.break_dates, result.reject
    ((24, 54), True)

    The impulses absorb an observation, so the dates are often one before the true ones, 25 and 55.

    References
    ----------
    Clemente, Montañés and Reyes (1998), Economics Letters 59, 175-182.
    """

@overload
def lee_strazicich(series: _Series, model: int = 1, breaks: int = 2,
        k: int | Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic", "mbic", "mhqic"] = "t-sig",
        kmax: int | Literal["auto"] = 5, kmin: int = 0, *, lag_level: float = 0.1,
        trim: float = 0.1, first_date: Hashable = None, last_date: Hashable = None, diff: int = 0,
        **judging: Unpack[_Judging]) -> Result: ...
@overload
def lee_strazicich(series: _Series, model: _Each[int] = 1, breaks: _Each[int] = 2,
        k: _Each[int | Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic", "mbic", "mhqic"]] = "t-sig",
        kmax: _Each[int | Literal["auto"]] = 5, kmin: _Each[int] = 0, *,
        lag_level: _Each[float] = 0.1, trim: _Each[float] = 0.1, first_date: Hashable = None,
        last_date: Hashable = None, diff: _Each[int] = 0, **judging: Unpack[_Judging]) -> Results: ...
@overload
def lee_strazicich(series: _Table, model: _Each[int] = 1, breaks: _Each[int] = 2,
        k: _Each[int | Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic", "mbic", "mhqic"]] = "t-sig",
        kmax: _Each[int | Literal["auto"]] = 5, kmin: _Each[int] = 0, *,
        lag_level: _Each[float] = 0.1, trim: _Each[float] = 0.1, first_date: Hashable = None,
        last_date: Hashable = None, diff: _Each[int] = 0, **judging: Unpack[_Judging]) -> Results:
    """The minimum LM test of a unit root, with one or two breaks under both hypotheses.

    It is the t-ratio on the lagged series, detrended by the regression in differences.

    Parameters
    ----------
    series
        One series gives a `Result`. A table, or a list for any option, gives `Results`.
    model
        What breaks: 1 the level, 2 the level and the slope. Default: 1.
    breaks
        How many breaks. Default: 2.
    k
        The number of lagged differences, or the rule that chooses it. Names: min, t-sig, f-sig,
        aic, bic, hqic, maic, mbic, mhqic. Default: t-sig.
    kmax
        The largest order that a rule may choose. It does not bound a fixed k. auto is 12
        (T/100)^(1/4), rounded down, and at least a dated series' season. Names: auto. Default: 5.
    kmin
        The smallest order that a rule may choose. Default: 0.
    lag_level
        The significance level of t-sig and f-sig. Default: 0.1.
    trim
        The share of the sample at each end that is not searched. Default: 0.1.
    first_date
        The first date searched.
    last_date
        The last date searched.
    diff
        Test the series after this many differences. Default: 0.
    **judging
        log, level, method, null, dgp, bootstrap, bootstrap_order, replications, seed, store,
        robust, robust_ma, robust_root, robust_season, stream: see `cvsim.judge`, which also
        explains dates.

    Examples
    --------
    >>> y = np.random.default_rng(1).standard_normal(80) + 6 * (np.arange(80) >= 30)
    >>> lee_strazicich(y, model=1, breaks=1, k=0, replications=2_000).break_dates
    (30,)

    References
    ----------
    Lee and Strazicich (2003), Review of Economics and Statistics 85, 1082-1089.
    Lee and Strazicich (2013), Economics Bulletin 33, 2483-2492.
    """

@overload
def lumsdaine_papell(series: _Series, model: int = 1,
        k: int | Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic", "mbic", "mhqic"] = "t-sig",
        kmax: int | Literal["auto"] = 5, kmin: int = 0, *, lag_level: float = 0.1,
        trim: float = 0.1, first_date: Hashable = None, last_date: Hashable = None, diff: int = 0,
        **judging: Unpack[_Judging]) -> Result: ...
@overload
def lumsdaine_papell(series: _Series, model: _Each[int] = 1,
        k: _Each[int | Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic", "mbic", "mhqic"]] = "t-sig",
        kmax: _Each[int | Literal["auto"]] = 5, kmin: _Each[int] = 0, *,
        lag_level: _Each[float] = 0.1, trim: _Each[float] = 0.1, first_date: Hashable = None,
        last_date: Hashable = None, diff: _Each[int] = 0, **judging: Unpack[_Judging]) -> Results: ...
@overload
def lumsdaine_papell(series: _Table, model: _Each[int] = 1,
        k: _Each[int | Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic", "mbic", "mhqic"]] = "t-sig",
        kmax: _Each[int | Literal["auto"]] = 5, kmin: _Each[int] = 0, *,
        lag_level: _Each[float] = 0.1, trim: _Each[float] = 0.1, first_date: Hashable = None,
        last_date: Hashable = None, diff: _Each[int] = 0, **judging: Unpack[_Judging]) -> Results:
    """The Zivot-Andrews test with two breaks. Models 1 and 2 are the paper's AA and CC.

    Parameters
    ----------
    series
        One series gives a `Result`. A table, or a list for any option, gives `Results`.
    model
        What breaks: 1 the level, 2 the level and the slope, 3 the slope. Default: 1.
    k
        The number of lagged differences, or the rule that chooses it. Names: min, t-sig, f-sig,
        aic, bic, hqic, maic, mbic, mhqic. Default: t-sig.
    kmax
        The largest order that a rule may choose. It does not bound a fixed k. auto is 12
        (T/100)^(1/4), rounded down, and at least a dated series' season. Names: auto. Default: 5.
    kmin
        The smallest order that a rule may choose. Default: 0.
    lag_level
        The significance level of t-sig and f-sig. Default: 0.1.
    trim
        The share of the sample at each end that is not searched. Default: 0.1.
    first_date
        The first date searched.
    last_date
        The last date searched.
    diff
        Test the series after this many differences. Default: 0.
    **judging
        log, level, method, null, dgp, bootstrap, bootstrap_order, replications, seed, store,
        robust, robust_ma, robust_root, robust_season, stream: see `cvsim.judge`, which also
        explains dates.

    Examples
    --------
    >>> y = np.random.default_rng(1).standard_normal(80) + np.repeat([0, 9, 0], [25, 30, 25])
    >>> lumsdaine_papell(y, k=0, replications=2_000).break_dates
    (25, 55)

    References
    ----------
    Lumsdaine and Papell (1997), Review of Economics and Statistics 79, 212-218.
    """

@overload
def mdf(series: _Series, breaks: int = 1,
        k: int | Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic", "mbic", "mhqic"] = "bic",
        kmax: int | Literal["auto"] = "auto", kmin: int = 0, *, lag_level: float = 0.1,
        trim: float = 0.15, first_date: Hashable = None, last_date: Hashable = None, diff: int = 0,
        **judging: Unpack[_Judging]) -> Result: ...
@overload
def mdf(series: _Series, breaks: _Each[int] = 1,
        k: _Each[int | Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic", "mbic", "mhqic"]] = "bic",
        kmax: _Each[int | Literal["auto"]] = "auto", kmin: _Each[int] = 0, *,
        lag_level: _Each[float] = 0.1, trim: _Each[float] = 0.15, first_date: Hashable = None,
        last_date: Hashable = None, diff: _Each[int] = 0, **judging: Unpack[_Judging]) -> Results: ...
@overload
def mdf(series: _Table, breaks: _Each[int] = 1,
        k: _Each[int | Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic", "mbic", "mhqic"]] = "bic",
        kmax: _Each[int | Literal["auto"]] = "auto", kmin: _Each[int] = 0, *,
        lag_level: _Each[float] = 0.1, trim: _Each[float] = 0.15, first_date: Hashable = None,
        last_date: Hashable = None, diff: _Each[int] = 0, **judging: Unpack[_Judging]) -> Results:
    """The smallest DF-GLS t over one or two breaks in the slope. The null may have such breaks too.

    Parameters
    ----------
    series
        One series gives a `Result`. A table, or a list for any option, gives `Results`.
    breaks
        How many breaks. Default: 1.
    k
        The number of lagged differences, or the rule that chooses it at each date. Names: min,
        t-sig, f-sig, aic, bic, hqic, maic, mbic, mhqic. Default: bic.
    kmax
        The largest order that a rule may choose. It does not bound a fixed k. auto is 12
        (T/100)^(1/4), rounded down, and at least a dated series' season. Names: auto. Default:
        auto.
    kmin
        The smallest order that a rule may choose. Default: 0.
    lag_level
        The significance level of t-sig and f-sig. Default: 0.1.
    trim
        The share of the sample at each end that is not searched, and the least between breaks.
        Default: 0.15.
    first_date
        The first date searched.
    last_date
        The last date searched.
    diff
        Test the series after this many differences. Default: 0.
    **judging
        log, level, method, null, dgp, bootstrap, bootstrap_order, replications, seed, store,
        robust, robust_ma, robust_root, robust_season, stream: see `cvsim.judge`, which also
        explains dates.

    Examples
    --------
    >>> time = np.arange(80)
    >>> y = np.random.default_rng(1).standard_normal(80) + np.maximum(time - 39, 0)
    >>> result = mdf(y, k=0, replications=2_000)
    >>> result.break_date, result.reject
    (40, True)

    References
    ----------
    Harvey, Leybourne and Taylor (2013), Journal of Econometrics 177, 265-284.
    """

@overload
def perron(series: _Series, model: int = 1,
        k: int | Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic", "mbic", "mhqic"] = "t-sig",
        kmax: int | Literal["auto"] = 5, kmin: int = 0, *, lag_level: float = 0.1,
        break_rule: Literal["min-t", "min-break-t", "max-break-t", "abs-break-t", "max-f", "fixed"] = "min-t",
        break_date: Hashable = None, trim: float = 0.0, first_date: Hashable = None,
        last_date: Hashable = None, trend: Literal["c", "ct"] = "ct",
        form: Literal["innovational", "additive"] | None = None, diff: int = 0,
        **judging: Unpack[_Judging]) -> Result: ...
@overload
def perron(series: _Series, model: _Each[int] = 1,
        k: _Each[int | Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic", "mbic", "mhqic"]] = "t-sig",
        kmax: _Each[int | Literal["auto"]] = 5, kmin: _Each[int] = 0, *,
        lag_level: _Each[float] = 0.1,
        break_rule: _Each[Literal["min-t", "min-break-t", "max-break-t", "abs-break-t", "max-f", "fixed"]] = "min-t",
        break_date: Hashable = None, trim: _Each[float] = 0.0, first_date: Hashable = None,
        last_date: Hashable = None, trend: _Each[Literal["c", "ct"]] = "ct",
        form: _Each[Literal["innovational", "additive"] | None] = None, diff: _Each[int] = 0,
        **judging: Unpack[_Judging]) -> Results: ...
@overload
def perron(series: _Table, model: _Each[int] = 1,
        k: _Each[int | Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic", "mbic", "mhqic"]] = "t-sig",
        kmax: _Each[int | Literal["auto"]] = 5, kmin: _Each[int] = 0, *,
        lag_level: _Each[float] = 0.1,
        break_rule: _Each[Literal["min-t", "min-break-t", "max-break-t", "abs-break-t", "max-f", "fixed"]] = "min-t",
        break_date: Hashable = None, trim: _Each[float] = 0.0, first_date: Hashable = None,
        last_date: Hashable = None, trend: _Each[Literal["c", "ct"]] = "ct",
        form: _Each[Literal["innovational", "additive"] | None] = None, diff: _Each[int] = 0,
        **judging: Unpack[_Judging]) -> Results:
    """Perron's test of a unit root, against stationarity around a trend with one break.

    Parameters
    ----------
    series
        One series gives a `Result`. A table, or a list for any option, gives `Results`.
    model
        What breaks: 1 the level, 2 the level and the slope, 3 the slope. Default: 1.
    k
        The number of lagged differences, or the rule that chooses it. Names: min, t-sig, f-sig,
        aic, bic, hqic, maic, mbic, mhqic. Default: t-sig.
    kmax
        The largest order that a rule may choose. It does not bound a fixed k. auto is 12
        (T/100)^(1/4), rounded down, and at least a dated series' season. Names: auto. Default: 5.
    kmin
        The smallest order that a rule may choose. Default: 0.
    lag_level
        The significance level of t-sig and f-sig. Default: 0.1.
    break_rule
        How the break date is chosen. One of: min-t, min-break-t, max-break-t, abs-break-t, max-f,
        fixed. Default: min-t.
    break_date
        Under break_rule: fixed, the last date before the break; or a fraction of T.
    trim
        The share of the sample at each end that is not searched. Default: 0.0.
    first_date
        The first date searched.
    last_date
        The last date searched.
    trend
        ct has a constant and a trend. c has no trend, and suits Model 1 alone. One of: c, ct.
        Default: ct.
    form
        Whether the break unfolds through the series' dynamics (innovational), or comes at once
        (additive). By default Models 1 and 2 are innovational, and Model 3 is additive. One of:
        innovational, additive.
    diff
        Test the series after this many differences. Default: 0.
    **judging
        log, level, method, null, dgp, bootstrap, bootstrap_order, replications, seed, store,
        robust, robust_ma, robust_root, robust_season, stream: see `cvsim.judge`, which also
        explains dates.

    Examples
    --------
    >>> y = np.random.default_rng(1).standard_normal(80) + 5 * (np.arange(80) >= 30)
    >>> result = perron(y, k=0)
    >>> result.break_date, result.post_break_date, result.reject
    (29, 30, True)

    The impulse dummy absorbs one observation, so the date is often one before the true one, 30.

    References
    ----------
    Perron (1990), Further Evidence on Breaking Trend Functions in Macroeconomic Variables.
    Perron and Vogelsang (1992), Journal of Business and Economic Statistics 10, 301-320.
    Vogelsang and Perron (1998), International Economic Review 39, 1073-1100.
    """

@overload
def zivot_andrews(series: _Series, model: int = 1,
        k: int | Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic", "mbic", "mhqic"] = "t-sig",
        kmax: int | Literal["auto"] = 5, kmin: int = 0, *, lag_level: float = 0.1,
        break_rule: Literal["min-t", "min-break-t", "max-break-t", "abs-break-t", "max-f", "fixed"] = "min-t",
        break_date: Hashable = None, trim: float = 0.15, first_date: Hashable = None,
        last_date: Hashable = None, lag_choice: Literal["each-date", "once"] = "each-date",
        diff: int = 0, **judging: Unpack[_Judging]) -> Result: ...
@overload
def zivot_andrews(series: _Series, model: _Each[int] = 1,
        k: _Each[int | Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic", "mbic", "mhqic"]] = "t-sig",
        kmax: _Each[int | Literal["auto"]] = 5, kmin: _Each[int] = 0, *,
        lag_level: _Each[float] = 0.1,
        break_rule: _Each[Literal["min-t", "min-break-t", "max-break-t", "abs-break-t", "max-f", "fixed"]] = "min-t",
        break_date: Hashable = None, trim: _Each[float] = 0.15, first_date: Hashable = None,
        last_date: Hashable = None, lag_choice: _Each[Literal["each-date", "once"]] = "each-date",
        diff: _Each[int] = 0, **judging: Unpack[_Judging]) -> Results: ...
@overload
def zivot_andrews(series: _Table, model: _Each[int] = 1,
        k: _Each[int | Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic", "mbic", "mhqic"]] = "t-sig",
        kmax: _Each[int | Literal["auto"]] = 5, kmin: _Each[int] = 0, *,
        lag_level: _Each[float] = 0.1,
        break_rule: _Each[Literal["min-t", "min-break-t", "max-break-t", "abs-break-t", "max-f", "fixed"]] = "min-t",
        break_date: Hashable = None, trim: _Each[float] = 0.15, first_date: Hashable = None,
        last_date: Hashable = None, lag_choice: _Each[Literal["each-date", "once"]] = "each-date",
        diff: _Each[int] = 0, **judging: Unpack[_Judging]) -> Results:
    """The Zivot-Andrews test of a unit root, against a trend with one break at an unknown date.

    Unlike Perron's regression, it has no impulse dummy.

    Parameters
    ----------
    series
        One series gives a `Result`. A table, or a list for any option, gives `Results`.
    model
        What breaks: 1 the level, 2 the level and the slope, 3 the slope. Default: 1.
    k
        The number of lagged differences, or the rule that chooses it. Names: min, t-sig, f-sig,
        aic, bic, hqic, maic, mbic, mhqic. Default: t-sig.
    kmax
        The largest order that a rule may choose. It does not bound a fixed k. auto is 12
        (T/100)^(1/4), rounded down, and at least a dated series' season. Names: auto. Default: 5.
    kmin
        The smallest order that a rule may choose. Default: 0.
    lag_level
        The significance level of t-sig and f-sig. Default: 0.1.
    break_rule
        How the break date is chosen. One of: min-t, min-break-t, max-break-t, abs-break-t, max-f,
        fixed. Default: min-t.
    break_date
        Under break_rule: fixed, the last date before the break; or a fraction of T.
    trim
        The share of the sample at each end that is not searched. Default: 0.15.
    first_date
        The first date searched.
    last_date
        The last date searched.
    lag_choice
        Choose the order at each date, as in the paper; or once with no break, as arch does. One of:
        each-date, once. Default: each-date.
    diff
        Test the series after this many differences. Default: 0.
    **judging
        log, level, method, null, dgp, bootstrap, bootstrap_order, replications, seed, store,
        robust, robust_ma, robust_root, robust_season, stream: see `cvsim.judge`, which also
        explains dates.

    Examples
    --------
    >>> y = np.random.default_rng(1).standard_normal(80) + 6 * (np.arange(80) >= 30)
    >>> zivot_andrews(y, model=1, k="aic", kmax=4).break_date
    30

    References
    ----------
    Zivot and Andrews (1992), Journal of Business and Economic Statistics 10, 251-270.
    """

@overload
def adf(series: _Series, trend: Literal["n", "c", "ct"] = "c",
        k: int | Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic", "mbic", "mhqic"] = "t-sig",
        kmax: int | Literal["auto"] = 5, kmin: int = 0, *, lag_level: float = 0.1, diff: int = 0,
        **judging: Unpack[_Judging]) -> Result: ...
@overload
def adf(series: _Series, trend: _Each[Literal["n", "c", "ct"]] = "c",
        k: _Each[int | Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic", "mbic", "mhqic"]] = "t-sig",
        kmax: _Each[int | Literal["auto"]] = 5, kmin: _Each[int] = 0, *,
        lag_level: _Each[float] = 0.1, diff: _Each[int] = 0,
        **judging: Unpack[_Judging]) -> Results: ...
@overload
def adf(series: _Table, trend: _Each[Literal["n", "c", "ct"]] = "c",
        k: _Each[int | Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic", "mbic", "mhqic"]] = "t-sig",
        kmax: _Each[int | Literal["auto"]] = 5, kmin: _Each[int] = 0, *,
        lag_level: _Each[float] = 0.1, diff: _Each[int] = 0,
        **judging: Unpack[_Judging]) -> Results:
    """The augmented Dickey-Fuller test of a unit root: the t-ratio on alpha - 1.

    Parameters
    ----------
    series
        One series gives a `Result`. A table, or a list for any option, gives `Results`.
    trend
        The deterministic terms: n none, c a constant, ct a constant and a trend. One of: n, c, ct.
        Default: c.
    k
        The number of lagged differences, or the rule that chooses it. Names: min, t-sig, f-sig,
        aic, bic, hqic, maic, mbic, mhqic. Default: t-sig.
    kmax
        The largest order that a rule may choose. It does not bound a fixed k. auto is 12
        (T/100)^(1/4), rounded down, and at least a dated series' season. Names: auto. Default: 5.
    kmin
        The smallest order that a rule may choose. Default: 0.
    lag_level
        The significance level of t-sig and f-sig. Default: 0.1.
    diff
        Test the series after this many differences. Default: 0.
    **judging
        log, level, method, null, dgp, bootstrap, bootstrap_order, replications, seed, store,
        robust, robust_ma, robust_root, robust_season, stream: see `cvsim.judge`, which also
        explains dates.

    Examples
    --------
    >>> y = np.random.default_rng(1).standard_normal(80)
    >>> result = adf(y, "ct", k="bic")
    >>> result.lags, result.reject
    (0, True)

    References
    ----------
    Dickey and Fuller (1979), Journal of the American Statistical Association 74, 427-431.
    """

@overload
def dfgls(series: _Series, trend: Literal["c", "ct"] = "c",
        k: int | Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic", "mbic", "mhqic"] = "t-sig",
        kmax: int | Literal["auto"] = 5, kmin: int = 0, *, lag_level: float = 0.1, diff: int = 0,
        **judging: Unpack[_Judging]) -> Result: ...
@overload
def dfgls(series: _Series, trend: _Each[Literal["c", "ct"]] = "c",
        k: _Each[int | Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic", "mbic", "mhqic"]] = "t-sig",
        kmax: _Each[int | Literal["auto"]] = 5, kmin: _Each[int] = 0, *,
        lag_level: _Each[float] = 0.1, diff: _Each[int] = 0,
        **judging: Unpack[_Judging]) -> Results: ...
@overload
def dfgls(series: _Table, trend: _Each[Literal["c", "ct"]] = "c",
        k: _Each[int | Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic", "mbic", "mhqic"]] = "t-sig",
        kmax: _Each[int | Literal["auto"]] = 5, kmin: _Each[int] = 0, *,
        lag_level: _Each[float] = 0.1, diff: _Each[int] = 0,
        **judging: Unpack[_Judging]) -> Results:
    """The Dickey-Fuller test after GLS detrending, which has more power near the unit root.

    Parameters
    ----------
    series
        One series gives a `Result`. A table, or a list for any option, gives `Results`.
    trend
        What GLS removes: c a constant, ct a constant and a trend. One of: c, ct. Default: c.
    k
        The number of lagged differences, or the rule that chooses it. Names: min, t-sig, f-sig,
        aic, bic, hqic, maic, mbic, mhqic. Default: t-sig.
    kmax
        The largest order that a rule may choose. It does not bound a fixed k. auto is 12
        (T/100)^(1/4), rounded down, and at least a dated series' season. Names: auto. Default: 5.
    kmin
        The smallest order that a rule may choose. Default: 0.
    lag_level
        The significance level of t-sig and f-sig. Default: 0.1.
    diff
        Test the series after this many differences. Default: 0.
    **judging
        log, level, method, null, dgp, bootstrap, bootstrap_order, replications, seed, store,
        robust, robust_ma, robust_root, robust_season, stream: see `cvsim.judge`, which also
        explains dates.

    Examples
    --------
    >>> y = np.random.default_rng(1).standard_normal(80)
    >>> dfgls(y, "ct", k=0, replications=2_000).reject
    True

    References
    ----------
    Elliott, Rothenberg and Stock (1996), Econometrica 64, 813-836.
    """

@overload
def fourier_adf(series: _Series, trend: Literal["c", "ct"] = "c",
        k: int | Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic", "mbic", "mhqic"] = "t-sig",
        kmax: int | Literal["auto"] = "auto", kmin: int = 0, *, lag_level: float = 0.1,
        frequency: float | None = None, max_frequency: float = 5.0, frequency_step: float = 1.0,
        diff: int = 0, **judging: Unpack[_Judging]) -> Result: ...
@overload
def fourier_adf(series: _Series, trend: _Each[Literal["c", "ct"]] = "c",
        k: _Each[int | Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic", "mbic", "mhqic"]] = "t-sig",
        kmax: _Each[int | Literal["auto"]] = "auto", kmin: _Each[int] = 0, *,
        lag_level: _Each[float] = 0.1, frequency: _Each[float | None] = None,
        max_frequency: _Each[float] = 5.0, frequency_step: _Each[float] = 1.0,
        diff: _Each[int] = 0, **judging: Unpack[_Judging]) -> Results: ...
@overload
def fourier_adf(series: _Table, trend: _Each[Literal["c", "ct"]] = "c",
        k: _Each[int | Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic", "mbic", "mhqic"]] = "t-sig",
        kmax: _Each[int | Literal["auto"]] = "auto", kmin: _Each[int] = 0, *,
        lag_level: _Each[float] = 0.1, frequency: _Each[float | None] = None,
        max_frequency: _Each[float] = 5.0, frequency_step: _Each[float] = 1.0,
        diff: _Each[int] = 0, **judging: Unpack[_Judging]) -> Results:
    """The Dickey-Fuller test with a sine and a cosine, which stand for smooth breaks of any shape.

    The frequency is chosen with the largest lag order in play, and then the order is chosen.

    Parameters
    ----------
    series
        One series gives a `Result`. A table, or a list for any option, gives `Results`.
    trend
        The terms beside the wave: c a constant, ct a constant and a trend. One of: c, ct. Default:
        c.
    k
        The number of lagged differences, or the rule that chooses it. Names: min, t-sig, f-sig,
        aic, bic, hqic, maic, mbic, mhqic. Default: t-sig.
    kmax
        The largest order that a rule may choose. It does not bound a fixed k. auto is 12
        (T/100)^(1/4), rounded down, and at least a dated series' season. Names: auto. Default:
        auto.
    kmin
        The smallest order that a rule may choose. Default: 0.
    lag_level
        The significance level of t-sig and f-sig. Default: 0.1.
    frequency
        The wave's cycles in the whole sample. By default it is chosen, by the least SSR.
    max_frequency
        The highest frequency that may be chosen. Default: 5.0.
    frequency_step
        The lowest, and the distance between two. 0.1 allows fractions of a cycle. Default: 1.0.
    diff
        Test the series after this many differences. Default: 0.
    **judging
        log, level, method, null, dgp, bootstrap, bootstrap_order, replications, seed, store,
        robust, robust_ma, robust_root, robust_season, stream: see `cvsim.judge`, which also
        explains dates.

    Examples
    --------
    >>> y = np.random.default_rng(1).standard_normal(80) + 4 * np.sin(np.arange(80) * np.pi / 20)
    >>> result = fourier_adf(y, k=0, replications=2_000)
    >>> result.details["frequency"], result.reject
    (2.0, True)

    References
    ----------
    Enders and Lee (2012), Economics Letters 117, 196-199.
    """

@overload
def fourier_kpss(series: _Series, trend: Literal["c", "ct"] = "c",
        k: int | Literal["short", "long", "auto"] = "short", *, frequency: float | None = None,
        max_frequency: float = 5.0, frequency_step: float = 1.0, diff: int = 0,
        **judging: Unpack[_Judging]) -> Result: ...
@overload
def fourier_kpss(series: _Series, trend: _Each[Literal["c", "ct"]] = "c",
        k: _Each[int | Literal["short", "long", "auto"]] = "short", *,
        frequency: _Each[float | None] = None, max_frequency: _Each[float] = 5.0,
        frequency_step: _Each[float] = 1.0, diff: _Each[int] = 0,
        **judging: Unpack[_Judging]) -> Results: ...
@overload
def fourier_kpss(series: _Table, trend: _Each[Literal["c", "ct"]] = "c",
        k: _Each[int | Literal["short", "long", "auto"]] = "short", *,
        frequency: _Each[float | None] = None, max_frequency: _Each[float] = 5.0,
        frequency_step: _Each[float] = 1.0, diff: _Each[int] = 0,
        **judging: Unpack[_Judging]) -> Results:
    """The KPSS test of stationarity around a sine and a cosine, which stand for smooth breaks.

    Parameters
    ----------
    series
        One series gives a `Result`. A table, or a list for any option, gives `Results`.
    trend
        The terms beside the wave: c a constant, ct a constant and a trend. One of: c, ct. Default:
        c.
    k
        Lags in the long-run variance. short and long are 4 and 12 (T/100)^(1/4), rounded down.
        Names: short, long, auto. Default: short.
    frequency
        The wave's cycles in the whole sample. By default it is chosen, by the least SSR.
    max_frequency
        The highest frequency that may be chosen. Default: 5.0.
    frequency_step
        The lowest, and the distance between two. 0.1 allows fractions of a cycle. Default: 1.0.
    diff
        Test the series after this many differences. Default: 0.
    **judging
        log, level, method, null, dgp, bootstrap, bootstrap_order, replications, seed, store,
        robust, robust_ma, robust_root, robust_season, stream: see `cvsim.judge`, which also
        explains dates.

    Examples
    --------
    >>> y = np.random.default_rng(1).standard_normal(80) + 4 * np.sin(np.arange(80) * np.pi / 20)
    >>> result = fourier_kpss(y, replications=2_000)
    >>> result.details["frequency"], result.reject
    (2.0, False)

    References
    ----------
    Becker, Enders and Lee (2006), Journal of Time Series Analysis 27, 381-409.
    """

@overload
def hegy(series: _Series, trend: Literal["n", "c", "ct"] = "c",
        k: int | Literal["t-sig", "f-sig", "aic", "bic", "hqic"] = "aic",
        kmax: int | Literal["auto"] = "auto", kmin: int = 0, *, lag_level: float = 0.1,
        period: int | None = None, seasonal_means: bool = True,
        statistic: Literal["t-zero", "t-nyquist", "f-seasonal", "f-all", "f-pair"] = "f-seasonal",
        harmonic: int = 1, diff: int = 0, **judging: Unpack[_Judging]) -> Result: ...
@overload
def hegy(series: _Series, trend: _Each[Literal["n", "c", "ct"]] = "c",
        k: _Each[int | Literal["t-sig", "f-sig", "aic", "bic", "hqic"]] = "aic",
        kmax: _Each[int | Literal["auto"]] = "auto", kmin: _Each[int] = 0, *,
        lag_level: _Each[float] = 0.1, period: _Each[int | None] = None,
        seasonal_means: _Each[bool] = True,
        statistic: _Each[Literal["t-zero", "t-nyquist", "f-seasonal", "f-all", "f-pair"]] = "f-seasonal",
        harmonic: _Each[int] = 1, diff: _Each[int] = 0, **judging: Unpack[_Judging]) -> Results: ...
@overload
def hegy(series: _Table, trend: _Each[Literal["n", "c", "ct"]] = "c",
        k: _Each[int | Literal["t-sig", "f-sig", "aic", "bic", "hqic"]] = "aic",
        kmax: _Each[int | Literal["auto"]] = "auto", kmin: _Each[int] = 0, *,
        lag_level: _Each[float] = 0.1, period: _Each[int | None] = None,
        seasonal_means: _Each[bool] = True,
        statistic: _Each[Literal["t-zero", "t-nyquist", "f-seasonal", "f-all", "f-pair"]] = "f-seasonal",
        harmonic: _Each[int] = 1, diff: _Each[int] = 0, **judging: Unpack[_Judging]) -> Results:
    """Tests of a unit root at frequency zero and at each seasonal frequency, for any period.

    Parameters
    ----------
    series
        One series gives a `Result`. A table, or a list for any option, gives `Results`.
    trend
        The deterministic terms: n none, c a constant, ct a constant and a trend. One of: n, c, ct.
        Default: c.
    k
        The number of lagged seasonal differences, or the rule that chooses it. Names: t-sig, f-sig,
        aic, bic, hqic. Default: aic.
    kmax
        The largest order that a rule may choose. It does not bound a fixed k. auto is 12
        (T/100)^(1/4), rounded down, and at least a dated series' season. Names: auto. Default:
        auto.
    kmin
        The smallest order that a rule may choose. Default: 0.
    lag_level
        The significance level of t-sig and f-sig. Default: 0.1.
    period
        The observations in a year, or in whatever span the pattern repeats. By default the series'
        dates say. In a spec, a lookup or `statistic` of an array it is 4.
    seasonal_means
        Whether each season has a constant of its own. Default: True.
    statistic
        The roots that are tested: at frequency zero; at two observations a cycle; all the seasonal
        ones; all; or the pair of one harmonic. One of: t-zero, t-nyquist, f-seasonal, f-all,
        f-pair. Default: f-seasonal.
    harmonic
        For f-pair, the cycles in a period. It is below half the period. Default: 1.
    diff
        Test the series after this many differences. Default: 0.
    **judging
        log, level, method, null, dgp, bootstrap, bootstrap_order, replications, seed, store,
        robust, robust_ma, robust_root, robust_season, stream: see `cvsim.judge`, which also
        explains dates.

    Examples
    --------
    >>> y = np.random.default_rng(1).standard_normal(120).cumsum() + np.tile([3, 0, -1, -2], 30)
    >>> tests = hegy(y, period=4, replications=2_000).statistics
    >>> tests.loc[~tests["reject"], "statistic"].tolist()
    ['t-zero']

    References
    ----------
    Hylleberg, Engle, Granger and Yoo (1990), Journal of Econometrics 44, 215-238.
    Cavaliere, Skrobotov and Taylor (2019), Econometric Reviews 38, 509-532.
    """

@overload
def kpss(series: _Series, trend: Literal["c", "ct"] = "c",
        k: int | Literal["short", "long", "auto"] = "auto", *, diff: int = 0,
        **judging: Unpack[_Judging]) -> Result: ...
@overload
def kpss(series: _Series, trend: _Each[Literal["c", "ct"]] = "c",
        k: _Each[int | Literal["short", "long", "auto"]] = "auto", *, diff: _Each[int] = 0,
        **judging: Unpack[_Judging]) -> Results: ...
@overload
def kpss(series: _Table, trend: _Each[Literal["c", "ct"]] = "c",
        k: _Each[int | Literal["short", "long", "auto"]] = "auto", *, diff: _Each[int] = 0,
        **judging: Unpack[_Judging]) -> Results:
    """The KPSS test of stationarity, against a unit root.

    It is the residuals' squared partial sums, over T^2 times their long-run variance.

    Parameters
    ----------
    series
        One series gives a `Result`. A table, or a list for any option, gives `Results`.
    trend
        Stationarity around c a constant, or ct a linear trend. One of: c, ct. Default: c.
    k
        Lags in the long-run variance. short and long are 4 and 12 (T/100)^(1/4), rounded down.
        Names: short, long, auto. Default: auto.
    diff
        Test the series after this many differences. Default: 0.
    **judging
        log, level, method, null, dgp, bootstrap, bootstrap_order, replications, seed, store,
        robust, robust_ma, robust_root, robust_season, stream: see `cvsim.judge`, which also
        explains dates.

    Examples
    --------
    >>> y = np.random.default_rng(1).standard_normal(80)
    >>> kpss(y).reject, kpss(y.cumsum(), k="short").reject
    (False, True)

    References
    ----------
    Kwiatkowski, Phillips, Schmidt and Shin (1992), Journal of Econometrics 54, 159-178.
    """

@overload
def ng_perron(series: _Series, trend: Literal["c", "ct"] = "c",
        k: int | Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic", "mbic", "mhqic"] = "maic",
        kmax: int | Literal["auto"] = "auto", kmin: int = 0, *, lag_level: float = 0.1,
        statistic: Literal["mz-alpha", "mz-t", "msb", "mp-t", "p-t"] = "mz-t",
        lags_from: Literal["gls", "ols"] = "gls", diff: int = 0,
        **judging: Unpack[_Judging]) -> Result: ...
@overload
def ng_perron(series: _Series, trend: _Each[Literal["c", "ct"]] = "c",
        k: _Each[int | Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic", "mbic", "mhqic"]] = "maic",
        kmax: _Each[int | Literal["auto"]] = "auto", kmin: _Each[int] = 0, *,
        lag_level: _Each[float] = 0.1,
        statistic: _Each[Literal["mz-alpha", "mz-t", "msb", "mp-t", "p-t"]] = "mz-t",
        lags_from: _Each[Literal["gls", "ols"]] = "gls", diff: _Each[int] = 0,
        **judging: Unpack[_Judging]) -> Results: ...
@overload
def ng_perron(series: _Table, trend: _Each[Literal["c", "ct"]] = "c",
        k: _Each[int | Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic", "mbic", "mhqic"]] = "maic",
        kmax: _Each[int | Literal["auto"]] = "auto", kmin: _Each[int] = 0, *,
        lag_level: _Each[float] = 0.1,
        statistic: _Each[Literal["mz-alpha", "mz-t", "msb", "mp-t", "p-t"]] = "mz-t",
        lags_from: _Each[Literal["gls", "ols"]] = "gls", diff: _Each[int] = 0,
        **judging: Unpack[_Judging]) -> Results:
    """The modified Phillips-Perron tests after GLS detrending, and the point-optimal test.

    With their lag rule, maic, they keep their size under negative MA errors better than the others.

    Parameters
    ----------
    series
        One series gives a `Result`. A table, or a list for any option, gives `Results`.
    trend
        What GLS removes: c a constant, ct a constant and a trend. One of: c, ct. Default: c.
    k
        The lags of the autoregression that gives the long-run variance, or the rule for them.
        Names: min, t-sig, f-sig, aic, bic, hqic, maic, mbic, mhqic. Default: maic.
    kmax
        The largest order that a rule may choose. It does not bound a fixed k. auto is 12
        (T/100)^(1/4), rounded down, and at least a dated series' season. Names: auto. Default:
        auto.
    kmin
        The smallest order that a rule may choose. Default: 0.
    lag_level
        The significance level of t-sig and f-sig. Default: 0.1.
    statistic
        One of the four modified statistics; or p-t, the point-optimal one. One of: mz-alpha, mz-t,
        msb, mp-t, p-t. Default: mz-t.
    lags_from
        The detrended series on which a rule chooses. With ols, as in Perron and Qu, a series that
        is far from a unit root gets fewer lags, and the test more power. One of: gls, ols. Default:
        gls.
    diff
        Test the series after this many differences. Default: 0.
    **judging
        log, level, method, null, dgp, bootstrap, bootstrap_order, replications, seed, store,
        robust, robust_ma, robust_root, robust_season, stream: see `cvsim.judge`, which also
        explains dates.

    Examples
    --------
    >>> y = np.random.default_rng(1).standard_normal(80)
    >>> ng_perron(y, k=0, replications=2_000).statistics["reject"].tolist()
    [True, True, True, True, True]

    References
    ----------
    Ng and Perron (2001), Econometrica 69, 1519-1554.
    Elliott, Rothenberg and Stock (1996), Econometrica 64, 813-836.
    Perron and Qu (2007), Economics Letters 94, 12-19.
    """

@overload
def phillips_perron(series: _Series, trend: Literal["n", "c", "ct"] = "c",
        k: int | Literal["short", "long", "auto"] = "short", *,
        statistic: Literal["t", "alpha"] = "t", diff: int = 0,
        **judging: Unpack[_Judging]) -> Result: ...
@overload
def phillips_perron(series: _Series, trend: _Each[Literal["n", "c", "ct"]] = "c",
        k: _Each[int | Literal["short", "long", "auto"]] = "short", *,
        statistic: _Each[Literal["t", "alpha"]] = "t", diff: _Each[int] = 0,
        **judging: Unpack[_Judging]) -> Results: ...
@overload
def phillips_perron(series: _Table, trend: _Each[Literal["n", "c", "ct"]] = "c",
        k: _Each[int | Literal["short", "long", "auto"]] = "short", *,
        statistic: _Each[Literal["t", "alpha"]] = "t", diff: _Each[int] = 0,
        **judging: Unpack[_Judging]) -> Results:
    """The Dickey-Fuller test with no lags, corrected for the errors' autocorrelation.

    Parameters
    ----------
    series
        One series gives a `Result`. A table, or a list for any option, gives `Results`.
    trend
        The deterministic terms: n none, c a constant, ct a constant and a trend. One of: n, c, ct.
        Default: c.
    k
        Lags in the long-run variance. short and long are 4 and 12 (T/100)^(1/4), rounded down.
        Names: short, long, auto. Default: short.
    statistic
        Z(t), or Z(alpha). One of: t, alpha. Default: t.
    diff
        Test the series after this many differences. Default: 0.
    **judging
        log, level, method, null, dgp, bootstrap, bootstrap_order, replications, seed, store,
        robust, robust_ma, robust_root, robust_season, stream: see `cvsim.judge`, which also
        explains dates.

    Examples
    --------
    >>> y = np.random.default_rng(1).standard_normal(80)
    >>> phillips_perron(y, "c", k=4).statistics[["statistic", "reject"]].values.tolist()
    [['t', True], ['alpha', True]]

    References
    ----------
    Phillips and Perron (1988), Biometrika 75, 335-346.
    """

@overload
def adf_kpss(series: _Series, trend: Literal["c", "ct"] = "c",
        k: int | Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic", "mbic", "mhqic"] = "t-sig",
        kmax: int | Literal["auto"] = 5, kmin: int = 0, *,
        kpss_k: int | Literal["short", "long", "auto"] = "auto", lag_level: float = 0.1,
        diff: int = 0, **judging: Unpack[_Judging]) -> JointResult: ...
@overload
def adf_kpss(series: _Series, trend: Literal["c", "ct"] = "c",
        k: int | Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic", "mbic", "mhqic"] = "t-sig",
        kmax: int | Literal["auto"] = 5, kmin: int = 0, *,
        kpss_k: int | Literal["short", "long", "auto"] = "auto", lag_level: float = 0.1,
        diff: _Each[int] = 0, **judging: Unpack[_Judging]) -> JointResult | JointResults: ...
@overload
def adf_kpss(series: _Table, trend: Literal["c", "ct"] = "c",
        k: int | Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic", "mbic", "mhqic"] = "t-sig",
        kmax: int | Literal["auto"] = 5, kmin: int = 0, *,
        kpss_k: int | Literal["short", "long", "auto"] = "auto", lag_level: float = 0.1,
        diff: _Each[int] = 0, **judging: Unpack[_Judging]) -> JointResult | JointResults:
    """`adf` and `kpss` on a series, and which of their four joint outcomes it has.

    `kpss_k` is the truncation of KPSS. The other arguments are those of `adf`. Several columns, or
    several values of `diff`, give `JointResults`.
    """
