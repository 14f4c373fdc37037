"""A unit-root test and a stationarity test, read together."""

from collections.abc import Sequence
from typing import Literal, Unpack

from cvsim.api.reading import flags_as_arguments
from cvsim.api.skipping import Batch
from cvsim.api.systems import refuse_unused_roles
from cvsim.api.testing import SHARED_KEYS, Data, Judging, run_tests
from cvsim.errors import SpecError
from cvsim.fields import Keys
from cvsim.inputs.containers import columns_of
from cvsim.inputs.observations import Column
from cvsim.methods.lags import LagRule
from cvsim.methods.registry import keys_of
from cvsim.methods.trends import MeanOrTrend
from cvsim.methods.truncation import TruncationRule
from cvsim.methods.unit_root.adf import DickeyFuller
from cvsim.methods.unit_root.kpss import KPSS
from cvsim.report.joint import JointResult, JointResults


def run_jointly(columns: Sequence[Column], options: Keys) -> JointResults:
    adf = keys_of(DickeyFuller, options, ["kpss_k", *SHARED_KEYS])
    for key in ("store", "dgp"):
        if adf.get(key) is not None:
            raise SpecError(f"{key}: the two tests have different nulls. Run each on its own.")
    refuse_unused_roles([DickeyFuller, KPSS], columns)
    batch = Batch(columns, adf.pop("log", False))
    kpss = {key: value for key, value in adf.items() if key in ("trend", *SHARED_KEYS)}
    kpss["k"] = adf.pop("kpss_k", "auto")
    results = run_tests(batch, [(KPSS, kpss), (DickeyFuller, adf)])
    by_test = [[r for r in results if r.test == name] for name in ("adf", "kpss")]
    if any(len(each) != len(batch.series) * len({r.diff for r in results}) for each in by_test):
        raise SpecError("a joint reading takes one value of each option but diff.")
    return JointResults(map(JointResult, *by_test), skipped=batch.skipped())


@flags_as_arguments()
def adf_kpss(
    series: Data,
    trend: MeanOrTrend = "c",
    k: int | LagRule = "t-sig",
    kmax: int | Literal["auto"] = 5,
    kmin: int = 0,
    *,
    kpss_k: int | TruncationRule = "auto",
    lag_level: float = 0.10,
    diff: int | Sequence[int] = 0,
    **judging: Unpack[Judging],
) -> JointResult | JointResults:
    """`adf` and `kpss` on a series, and which of their four joint outcomes it has.

    `kpss_k` is the truncation of KPSS. The other arguments are those of `adf`. Several columns, or
    several values of `diff`, give `JointResults`.
    """
    keys: Keys = {"trend": trend, "k": k, "kmax": kmax, "kmin": kmin, "lag_level": lag_level}
    pairs = run_jointly(columns_of(series), {**keys, "kpss_k": kpss_k, "diff": diff, **judging})
    return pairs[0] if len(pairs) == 1 and not pairs.skipped else pairs
