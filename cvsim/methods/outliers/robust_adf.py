"""A reconstruction of the robust QML unit-root test of Cavaliere and Georgiev (2009)."""

import math
from collections.abc import Sequence
from typing import Self

import numpy as np

from cvsim.methods.contract import Wording
from cvsim.methods.finding import Finding
from cvsim.methods.trends import MeanOrTrend
from cvsim.methods.unit_root.dfgls import DickeyFullerGLS, gls_estimator
from cvsim.numerics.arrays import Floats


class RobustADF(DickeyFullerGLS):
    """A reconstruction of the QML Dickey-Fuller test, whose errors are a mixture of two normals.

    Least squares chooses the lag order, and the mixture is then fitted at that order.

    Examples
    --------
    >>> y = np.random.default_rng(1).standard_normal(80) + 30 * (np.arange(80) == 39)
    >>> robust_adf(y, "c", k=0, replications=2_000).reject
    True

    References
    ----------
    Cavaliere and Georgiev (2009), Econometric Theory 25, 1625-1661.
    """

    name = "robust-adf"
    short_name = "Robust ADF"
    citation = "After Cavaliere and Georgiev (2009)"
    headline_terms = ()

    trend: MeanOrTrend = "ct"
    """What GLS removes: c a constant, ct a constant and a trend."""

    def length_problem(self, T: int) -> str | None:
        return self.freedom_problem(T, self.orders[1] + 10)

    def search(self, procedures: Sequence[Self], series: Floats) -> Floats:
        from cvsim.methods.outliers.kernels import mixture

        detrended = self.detrended(series)
        found = self.choose_lags(procedures, detrended)
        orders = np.where(np.isfinite(found[0]), found[2], np.nan)
        found[0] = [mixture.fit(detrended, lags)[0] for lags in orders]
        return found

    def default_replications(self, T: int) -> int:
        return min(50_000, max(2_000, 5_000 // T * 1_000))

    def examine(self, y: Floats) -> Finding:
        from cvsim.methods.outliers.kernels import mixture

        statistic, _, lags = self.search([self], y[None])[:, 0, 0].tolist()
        if not math.isfinite(statistic):
            return Finding(statistic)
        fit = mixture.fit(self.detrended(y[None]), np.array([lags]))
        _, change, share, ratio = fit[:, 0].tolist()
        terms, estimator = gls_estimator(len(y), self.trend)
        details = {"alpha": 1 + change, "outlier_share": share, "variance_ratio": ratio}
        return Finding(statistic, int(lags), trend=estimator @ y @ terms, details=details)

    def wording(self) -> Wording:
        return super().wording()._replace(title="Robust QML Dickey-Fuller test (a reconstruction)")
