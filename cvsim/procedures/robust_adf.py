"""A reconstruction of the robust QML unit-root test of Cavaliere and Georgiev (2009)."""

import math
from collections.abc import Sequence
from typing import Annotated, ClassVar, Self

import numpy as np

from cvsim.fields import one_of
from cvsim.procedures.dickey_fuller import DickeyFullerGLS, gls_estimator
from cvsim.procedures.finding import Finding, Floats, MeanOrTrend


class RobustADF(DickeyFullerGLS):
    """Least squares chooses the lag order, and the mixture is then fitted at that order."""

    name: ClassVar[str] = "robust-adf"
    citation: ClassVar[str] = "After Cavaliere and Georgiev (2009)"
    headline_terms: ClassVar[tuple[str, ...]] = ()

    trend: Annotated[MeanOrTrend, one_of(MeanOrTrend, "trends")] = "ct"
    """What GLS removes: c a constant, ct a constant and a trend."""

    def length_problem(self, T: int) -> str | None:
        return self.freedom_problem(T, self.orders[1] + 10)

    def search(self, procedures: Sequence[Self], series: Floats) -> Floats:
        from cvsim.kernels import mixture

        detrended = self.detrended(series)
        found = self.choose_lags(procedures, detrended)
        found[0] = [mixture.fit(detrended, lags)[0] for lags in found[2] + 0 * found[0]]
        return found

    def default_replications(self, T: int) -> int:
        return min(50_000, max(2_000, 5_000 // T * 1_000))

    def examine(self, y: Floats) -> Finding:
        from cvsim.kernels import mixture

        statistic, _, lags = self.search([self], y[None])[:, 0, 0].tolist()
        if not math.isfinite(statistic):
            return Finding(statistic)
        _, change, share, ratio = mixture.fit(self.detrended(y[None]), np.array([lags]))[
            :, 0
        ].tolist()
        terms, estimator = gls_estimator(len(y), self.trend)
        details = {"alpha": 1 + change, "outlier_share": share, "variance_ratio": ratio}
        return Finding(statistic, int(lags), trend=estimator @ y @ terms, details=details)

    def title(self) -> str:
        return "Robust QML Dickey-Fuller test (a reconstruction)"
