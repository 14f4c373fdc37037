"""A unit-root test and a stationarity test, read together."""

from collections.abc import Mapping, Sequence
from typing import Any, Unpack

from cvsim.api.judging import Judging, judge_columns
from cvsim.api.printable import Printable
from cvsim.api.result import Result
from cvsim.errors import SeriesError, SpecError
from cvsim.fields import canonical_keys
from cvsim.procedures.dickey_fuller import DickeyFuller
from cvsim.procedures.finding import MeanOrTrend
from cvsim.procedures.lags import LagRule
from cvsim.procedures.truncation import TruncationRule
from cvsim.report.readings import READINGS, formatted
from cvsim.series.containers import columns_of
from cvsim.series.observations import Column

NAME = "adf+kpss"


class JointResult(Printable):
    """What `adf_kpss` found.

    Attributes
    ----------
    adf, kpss : Result
    outcome : str
        "unit root", "stationary", "uninformative" (neither rejects) or "conflicting" (both do).
    verdict : str
        The same in a sentence.
    """

    def __init__(self, adf: Result, kpss: Result) -> None:
        self.adf, self.kpss = adf, kpss
        self.outcome, self.verdict = READINGS[adf.reject, kpss.reject]

    def _formatted(self, format: str) -> str:
        return joint_summary([self], format)


def joint_summary(results: Sequence[JointResult], format: str) -> str:
    return formatted([(each.adf._outcome, each.kpss._outcome) for each in results], format)


def judge_jointly(columns: Sequence[Column], keys: Mapping[str, Any]) -> list[JointResult]:
    adf = canonical_keys(keys, [*DickeyFuller.model_fields, "kpss_k", *Judging.__annotations__])
    for key in ("store", "dgp"):
        if adf.get(key) is not None:
            raise SpecError(f"{key}: the two tests have different nulls. Run each on its own.")
    kpss = {key: value for key, value in adf.items() if key in ("trend", *Judging.__annotations__)}
    kpss["k"] = adf.pop("kpss_k", "auto")
    stationarity, unit_root = (
        judge_columns("kpss", columns, kpss),
        judge_columns("adf", columns, adf),
    )
    if len(unit_root) != len(columns) or len(stationarity) != len(columns):
        raise SpecError("a joint reading takes one value of each option.")
    return [JointResult(*pair) for pair in zip(unit_root, stationarity, strict=True)]


def adf_kpss(
    series: Any,
    trend: MeanOrTrend = "c",
    k: int | LagRule = "t-sig",
    kmax: int = 5,
    kmin: int = 0,
    *,
    kpss_k: int | TruncationRule = "auto",
    lag_level: float = 0.10,
    **judging: Unpack[Judging],
) -> JointResult:
    """`adf` and `kpss` on one series, and which of their four joint outcomes it has.

    `kpss_k` is the truncation of KPSS. The other arguments are those of `adf`.
    """
    if len(columns := columns_of(series)) > 1:
        raise SeriesError("a joint reading is of one series. Pass one column.")
    keys = {"trend": trend, "k": k, "kmax": kmax, "kmin": kmin, "lag_level": lag_level}
    return judge_jointly(columns, {**keys, "kpss_k": kpss_k, **judging})[0]
