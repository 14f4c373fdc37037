"""A reconstruction of the robust QML unit-root test of Cavaliere and Georgiev (2009)."""

import math
from collections.abc import Hashable, Sequence
from typing import Annotated, Literal, Self

import numpy as np
from numpy.typing import NDArray

from cvsim.errors import logger
from cvsim.fields import one_of
from cvsim.methods.contract import Wording
from cvsim.methods.finding import Finding
from cvsim.methods.trends import MeanOrTrend
from cvsim.methods.unit_root.dfgls import DickeyFullerGLS
from cvsim.numerics.arrays import Floats

StandardError = Literal["weighted", "sandwich"]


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
    standard_error: Annotated[StandardError, one_of(StandardError)] = "weighted"
    """weighted takes the fit's weights as known. sandwich allows for a volatility that shifts."""

    def scan_group(self) -> Hashable:
        """The default's is what earlier releases cached under."""
        return self.trend if self.standard_error == "weighted" else (self.trend, "sandwich")

    def length_problem(self, T: int) -> str | None:
        return self.freedom_problem(T, self.orders[1] + 10)

    def search(self, procedures: Sequence[Self], series: Floats) -> Floats:
        from cvsim.methods.outliers.kernels import mixture

        detrended = self.detrended(series)
        found = self.choose_lags(procedures, detrended)
        orders = np.where(np.isfinite(found[0]), found[2], np.nan)
        sandwich = self.standard_error == "sandwich"
        found[0] = [mixture.fit(detrended, lags, sandwich)[0] for lags in orders]
        return found

    def default_replications(self, T: int) -> int:
        return min(50_000, max(2_000, 5_000 // T * 1_000))

    def is_saturated(self, series: Floats) -> NDArray[np.bool_]:
        """Whether the mixture takes the largest share of each series for outliers that it may."""
        from cvsim.methods.outliers.kernels import mixture

        detrended = self.detrended(series)
        lags = self.choose_lags([self], detrended)[2, 0]
        return np.asarray(mixture.fit(detrended, lags)[2] >= mixture.LARGEST_SHARE)

    def examine(self, y: Floats) -> Finding:
        from cvsim.methods.outliers.kernels import mixture

        statistic, _, lags = self.search([self], y[None])[:, 0, 0].tolist()
        if not math.isfinite(statistic):
            return Finding(statistic)
        fit = mixture.fit(self.detrended(y[None]), np.array([lags]))
        _, change, share, ratio = fit[:, 0].tolist()
        if self.is_saturated(y[None]).item():
            mend = " Try standard_error = sandwich." if self.standard_error == "weighted" else ""
            logger.warning(  # the statistic tells which series, of several, is meant
                f"robust-adf's statistic of {statistic:.2f} is unreliable: its outlier share is on "
                f"the bound of a quarter, as when the volatility shifts.{mend}"
            )
        details = {"alpha": 1 + change, "outlier_share": share, "variance_ratio": ratio}
        return Finding(statistic, int(lags), trend=self.gls_trend(y), details=details)

    def wording(self) -> Wording:
        return super().wording()._replace(title="Robust QML Dickey-Fuller test (a reconstruction)")
