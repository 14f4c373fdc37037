"""The GLS form of the Dickey-Fuller test (Elliott, Rothenberg and Stock 1996)."""

import math
from collections.abc import Sequence
from typing import Self

import numpy as np

from cvsim.methods.contract import Wording
from cvsim.methods.finding import ALPHA_NOTE, Finding
from cvsim.methods.lags import autoregression_residuals
from cvsim.methods.trends import POWERS, MeanOrTrend
from cvsim.methods.unit_root.adf import DickeyFuller
from cvsim.numerics.arrays import Floats
from cvsim.numerics.least_squares import autoregression, gls_estimator, gls_trend, trend_terms
from cvsim.numerics.rules import encode

GLS_C = {"c": -7.0, "ct": -13.5}  # where the best possible test has a power of one half


class DickeyFullerGLS(DickeyFuller):
    """The Dickey-Fuller test after GLS detrending, which has more power near the unit root.

    Examples
    --------
    >>> y = np.random.default_rng(1).standard_normal(80)
    >>> dfgls(y, "ct", k=0, replications=2_000).reject
    True

    References
    ----------
    Elliott, Rothenberg and Stock (1996), Econometrica 64, 813-836.
    """

    name = "dfgls"
    short_name = "DF-GLS"
    citation = "Elliott, Rothenberg and Stock (1996)"

    trend: MeanOrTrend = "c"
    """What GLS removes: c a constant, ct a constant and a trend."""

    def detrended(self, series: Floats) -> Floats:
        from cvsim.methods.unit_root.kernels import dickey_fuller

        terms = np.array([*trend_terms(series.shape[1], POWERS[self.trend]).values()])
        return dickey_fuller.gls_detrended(series, terms, gls_estimator(terms, GLS_C[self.trend]))

    def gls_trend(self, y: Floats) -> Floats:
        return gls_trend(y, trend_terms(len(y), POWERS[self.trend]), GLS_C[self.trend])

    def choose_lags(self, procedures: Sequence[Self], detrended: Floats) -> Floats:
        from cvsim.methods.unit_root.kernels import dickey_fuller

        T = detrended.shape[1]
        return dickey_fuller.search(detrended, encode([each.rule(T) for each in procedures], T), 0)

    def search(self, procedures: Sequence[Self], series: Floats) -> Floats:
        return self.choose_lags(procedures, self.detrended(series))

    def wording(self) -> Wording:
        return super().wording()._replace(title="Dickey-Fuller GLS unit-root test")

    def examine(self, y: Floats) -> Finding:
        statistic, _, lags = self.search([self], y[None])[:, 0, 0].tolist()
        if not math.isfinite(statistic):
            return Finding(statistic)
        trend = self.gls_trend(y)
        coefficients = autoregression(y - trend, int(lags), {})
        note = f"{ALPHA_NOTE} The regression is of the series less its GLS trend."
        return Finding(statistic, int(lags), (), coefficients, note, trend)

    def residuals(self, y: Floats, finding: Finding) -> Floats:
        return autoregression_residuals(y - self.gls_trend(y), finding.lags or 0, {})
