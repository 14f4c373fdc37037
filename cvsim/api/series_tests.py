"""One typed function for each test without breaks. `perron` explains the arguments they share."""

from collections.abc import Sequence
from typing import Any, Literal, Unpack

from cvsim.api.judging import Judging, judge_arguments, judge_data
from cvsim.api.result import Result
from cvsim.procedures.finding import MeanOrTrend, Trend
from cvsim.procedures.lags import LagRule
from cvsim.procedures.outlier_adf import Calibration, Term
from cvsim.procedures.truncation import TruncationRule


def judge(test: str, series: Any, **options: Any) -> Any:
    """Any test by its name, or your own as "module:function", with its spec keys as options.

    It also takes the arguments that `perron` shares with all tests, and returns what that does.
    """
    return judge_data(test, series, options)


def adf(
    series: Any,
    trend: Trend = "c",
    k: int | LagRule = "t-sig",
    kmax: int = 5,
    kmin: int = 0,
    *,
    lag_level: float = 0.10,
    **judging: Unpack[Judging],
) -> Result:
    """The augmented Dickey-Fuller test.

    `trend` is "n" for no terms, "c" for a constant, or "ct" for a constant and a trend. The other
    arguments are those of `perron`.
    """
    return judge_arguments("adf", locals())


def dfgls(
    series: Any,
    trend: MeanOrTrend = "c",
    k: int | LagRule = "t-sig",
    kmax: int = 5,
    kmin: int = 0,
    *,
    lag_level: float = 0.10,
    **judging: Unpack[Judging],
) -> Result:
    """The GLS test of Elliott, Rothenberg and Stock (1996). The arguments are those of `adf`."""
    return judge_arguments("dfgls", locals())


def kpss(
    series: Any,
    trend: MeanOrTrend = "c",
    k: int | TruncationRule = "auto",
    **judging: Unpack[Judging],
) -> Result:
    """The KPSS test of stationarity around a constant ("c") or a trend ("ct").

    `k` is the Bartlett truncation: a number, "short" or "long" for 4 or 12 (T/100)^(1/4), or
    "auto" as in statsmodels. The other arguments are those of `perron`.
    """
    return judge_arguments("kpss", locals())


def phillips_perron(
    series: Any,
    trend: Trend = "c",
    k: int | TruncationRule = "short",
    *,
    statistic: Literal["t", "alpha"] = "t",
    **judging: Unpack[Judging],
) -> Result:
    """Z(t) or Z(alpha) of Phillips and Perron (1988). See `adf` for `trend`, and `kpss` for `k`."""
    return judge_arguments("phillips-perron", locals())


def outlier_adf(
    series: Any,
    trend: Trend = "ct",
    k: int | LagRule = "t-sig",
    kmax: int = 5,
    kmin: int = 0,
    *,
    calibration: Calibration | None = None,
    outliers: str | Sequence[Any] | None = None,
    plant_outliers: bool | None = None,
    order: Sequence[int] | str = "bic",
    d: int = 1,
    threshold: float = 0.05,
    types: Sequence[str] | str = "AO LS TC IO",
    delta: float = 0.7,
    io_term: Term = "step",
    lag_level: float = 0.10,
    **judging: Unpack[Judging],
) -> Result:
    """The Dickey-Fuller test with a term for each outlier (Charles and Darné 2012).

    Parameters
    ----------
    calibration
        "bradley-jansen" searches every simulated series for outliers anew, and is the default.
        "balke-fomby" holds this series' outliers fixed, and is the default if they are given.
    outliers
        Known outliers in place of a search, such as [("AO", 1921), ("LS", 1930)].
    plant_outliers
        Whether the simulated random walks have the series' outliers, at their estimated sizes. By
        default they do under "bradley-jansen" and, as in the paper, not under "balke-fomby".
    io_term
        An IO's term in the regression: "step" or "pulse".

    `order`, `d`, `threshold`, `types` and `delta` are as for `detect_outliers`, and the rest as
    for `adf`.
    """
    return judge_arguments("outlier-adf", locals())


def robust_adf(
    series: Any,
    trend: MeanOrTrend = "ct",
    k: int | LagRule = "t-sig",
    kmax: int = 5,
    kmin: int = 0,
    *,
    lag_level: float = 0.10,
    **judging: Unpack[Judging],
) -> Result:
    """A reconstruction of Cavaliere and Georgiev's (2009) QML test, with `adf`'s arguments."""
    return judge_arguments("robust-adf", locals())
