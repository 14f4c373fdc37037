"""The augmented Dickey-Fuller test, and its GLS form (Elliott, Rothenberg and Stock 1996)."""

import math
from collections.abc import Hashable, Sequence
from typing import Annotated, ClassVar, Self

import numpy as np

from cvsim.fields import one_of
from cvsim.kernels.rules import encode
from cvsim.procedures.base import Scanner
from cvsim.procedures.finding import (
    ALPHA_NOTE,
    AROUND,
    POWERS,
    Finding,
    Floats,
    MeanOrTrend,
    Trend,
    autoregression,
    fitted_trend,
    trend_terms,
)
from cvsim.procedures.lags import LaggedProcedure


class DickeyFuller(LaggedProcedure):
    """The t-ratio on alpha - 1."""

    name: ClassVar[str] = "adf"
    citation: ClassVar[str] = "Dickey and Fuller (1979)"
    headline_terms: ClassVar[tuple[str, ...]] = ("alpha",)

    trend: Annotated[Trend, one_of(Trend, "trends")] = "c"
    """The deterministic terms: n none, c a constant, ct a constant and a trend."""

    def length_problem(self, T: int) -> str | None:
        return self.freedom_problem(T, 1 + POWERS[self.trend])

    def scan_group(self) -> Hashable:
        return self.trend

    def search(self, procedures: Sequence[Self], series: Floats) -> Floats:
        from cvsim.kernels import dickey_fuller

        rules = encode([each.rule(series.shape[1]) for each in procedures], series.shape[1])
        return dickey_fuller.search(series, rules, POWERS[self.trend])

    @classmethod
    def scanner(cls, procedures: Sequence[Self], T: int) -> Scanner:
        return lambda series: procedures[0].search(procedures, series)[0]

    def title(self) -> str:
        return "Augmented Dickey-Fuller unit-root test"

    def hypotheses(self) -> tuple[str, str]:
        return "the series has a unit root", f"it is stationary around {AROUND[self.trend]}"

    def examine(self, y: Floats) -> Finding:
        statistic, _, lags = self.search([self], y[None])[:, 0, 0].tolist()
        if not math.isfinite(statistic):
            return Finding(statistic)
        coefficients = autoregression(y, int(lags), trend_terms(len(y), POWERS[self.trend]))
        trend = fitted_trend(y, POWERS[self.trend])
        return Finding(statistic, int(lags), (), coefficients, ALPHA_NOTE, trend)


def gls_estimator(T: int, trend: str) -> tuple[Floats, Floats]:
    """The trend's terms, and the matrix that gives their coefficients. Both are (powers, T)."""
    root = 1 - {"c": 7.0, "ct": 13.5}[trend] / T
    terms = np.array([*trend_terms(T, POWERS[trend]).values()])
    estimator = np.linalg.pinv(terms - root * np.pad(terms[:, :-1], ((0, 0), (1, 0)))).T
    return terms, estimator - root * np.pad(estimator[:, 1:], ((0, 0), (0, 1)))


class DickeyFullerGLS(DickeyFuller):
    name: ClassVar[str] = "dfgls"
    citation: ClassVar[str] = "Elliott, Rothenberg and Stock (1996)"

    trend: Annotated[MeanOrTrend, one_of(MeanOrTrend, "trends")] = "c"
    """What GLS removes: c a constant, ct a constant and a trend."""

    def detrended(self, series: Floats) -> Floats:
        from cvsim.kernels import dickey_fuller

        return dickey_fuller.gls_detrended(series, *gls_estimator(series.shape[1], self.trend))

    def choose_lags(self, procedures: Sequence[Self], detrended: Floats) -> Floats:
        from cvsim.kernels import dickey_fuller

        T = detrended.shape[1]
        return dickey_fuller.search(detrended, encode([each.rule(T) for each in procedures], T), 0)

    def search(self, procedures: Sequence[Self], series: Floats) -> Floats:
        return self.choose_lags(procedures, self.detrended(series))

    def title(self) -> str:
        return "Dickey-Fuller GLS unit-root test"

    def examine(self, y: Floats) -> Finding:
        statistic, _, lags = self.search([self], y[None])[:, 0, 0].tolist()
        if not math.isfinite(statistic):
            return Finding(statistic)
        terms, estimator = gls_estimator(len(y), self.trend)
        trend = estimator @ y @ terms
        coefficients = autoregression(y - trend, int(lags), {})
        note = f"{ALPHA_NOTE} The regression is of the series less its GLS trend."
        return Finding(statistic, int(lags), (), coefficients, note, trend)
