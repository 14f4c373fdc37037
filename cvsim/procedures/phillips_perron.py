"""The unit-root tests of Phillips and Perron (1988)."""

import math
from collections.abc import Hashable, Sequence
from typing import Annotated, ClassVar, Literal, Self

import numpy as np

from cvsim.fields import one_of
from cvsim.procedures.base import Scanner
from cvsim.procedures.finding import (
    AROUND,
    POWERS,
    Finding,
    Floats,
    Trend,
    autoregression,
    fitted_trend,
    trend_terms,
)
from cvsim.procedures.truncation import TruncatedProcedure, Truncation

Form = Literal["t", "alpha"]


class PhillipsPerron(TruncatedProcedure):
    """The Dickey-Fuller statistic with no lags, corrected for the errors' autocorrelation."""

    name: ClassVar[str] = "phillips-perron"
    citation: ClassVar[str] = "Phillips and Perron (1988)"

    k: Truncation = "short"
    """Lags in the long-run variance. short and long are 4 and 12 (T/100)^(1/4), rounded down."""
    trend: Annotated[Trend, one_of(Trend, "trends")] = "c"
    """The deterministic terms: n none, c a constant, ct a constant and a trend."""
    statistic: Annotated[Form, one_of(Form, "statistics")] = "t"
    """Z(t), or Z(alpha)."""

    def scan_group(self) -> Hashable:
        return self.trend

    def _search(self, procedures: Sequence[Self], series: Floats) -> tuple[Floats, Floats]:
        from cvsim.kernels import long_run

        truncations = np.array([each.truncation(series.shape[1]) for each in procedures])
        z_t, lags, z_alpha = long_run.phillips_perron(series, POWERS[self.trend], truncations)
        return np.where([[each.statistic == "t"] for each in procedures], z_t, z_alpha), lags

    @classmethod
    def scanner(cls, procedures: Sequence[Self], T: int) -> Scanner:
        return lambda series: procedures[0]._search(procedures, series)[0]

    def examine(self, y: Floats) -> Finding:
        statistic, lags = (values.item() for values in self._search([self], y[None]))
        if not math.isfinite(statistic):
            return Finding(statistic)
        coefficients = autoregression(y, 0, trend_terms(len(y), POWERS[self.trend]))
        note = "The t-ratio of alpha tests alpha = 1, before the correction."
        return Finding(
            statistic, int(lags), (), coefficients, note, fitted_trend(y, POWERS[self.trend])
        )

    def title(self) -> str:
        return f"Phillips-Perron unit-root test, Z({self.statistic})"

    def hypotheses(self) -> tuple[str, str]:
        return "the series has a unit root", f"it is stationary around {AROUND[self.trend]}"
