"""The Fourier form of the Dickey-Fuller test (Enders and Lee 2012)."""

import math
from collections.abc import Hashable, Sequence
from typing import ClassVar, Self

import numpy as np

from cvsim.dgp.normals import StreamName
from cvsim.methods.contract import Wording
from cvsim.methods.finding import ALPHA_NOTE, Finding
from cvsim.methods.lags import LargestOrder, autoregression_residuals
from cvsim.methods.trends import AROUND, POWERS, MeanOrTrend
from cvsim.methods.unit_root._fourier import Wave, wave_terms
from cvsim.methods.unit_root.adf import DickeyFuller
from cvsim.numerics.arrays import Floats
from cvsim.numerics.least_squares import LeastSquares, autoregression, trend_terms
from cvsim.numerics.rules import encode


class FourierDickeyFuller(Wave, DickeyFuller):
    """The Dickey-Fuller test with a sine and a cosine, which stand for smooth breaks of any shape.

    The frequency is chosen with the largest lag order in play, and then the order is chosen.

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

    name = "fourier-adf"
    short_name = "Fourier ADF"
    citation = "Enders and Lee (2012)"
    default_stream: ClassVar[StreamName] = "lanes"

    kmax: LargestOrder = "auto"
    trend: MeanOrTrend = "c"
    """The terms beside the wave: c a constant, ct a constant and a trend."""

    def length_problem(self, T: int) -> str | None:
        return self.freedom_problem(T, 3 + POWERS[self.trend]) or self.wave_problem(T)

    def scan_group(self) -> Hashable:
        return self.trend, self.frequencies

    def search(self, procedures: Sequence[Self], series: Floats) -> Floats:
        """Rules share a pass if the same order chooses their frequency."""
        from cvsim.methods.unit_root.kernels import fourier_adf

        T = series.shape[1]
        rules, found = (
            [each.rule(T) for each in procedures],
            np.empty((3, len(procedures), len(series))),
        )
        for kmax in {rule.kmax for rule in rules}:
            rows = [i for i, rule in enumerate(rules) if rule.kmax == kmax]
            coded = encode([rules[i] for i in rows], T)
            found[:, rows] = fourier_adf.search(series, coded, POWERS[self.trend], self.frequencies)
        return found

    def _terms(self, T: int, frequency: float) -> dict[str, Floats]:
        return trend_terms(T, POWERS[self.trend]) | wave_terms(T, frequency)

    def examine(self, y: Floats) -> Finding:
        statistic, position, lags = self.search([self], y[None])[:, 0, 0].tolist()
        if not math.isfinite(statistic):
            return Finding(statistic)
        k, frequency = int(lags), self.frequencies[int(position)]
        terms = self._terms(len(y), frequency)
        trend, coefficients = y - LeastSquares(terms, y).residuals, autoregression(y, k, terms)
        return Finding(statistic, k, (), coefficients, ALPHA_NOTE, trend, {"frequency": frequency})

    def residuals(self, y: Floats, finding: Finding) -> Floats:
        terms = self._terms(len(y), finding.details["frequency"])
        return autoregression_residuals(y, finding.lags or 0, terms)

    def wording(self) -> Wording:
        alternative = f"it is stationary around {AROUND[self.trend]} and {self.wave_in_words}"
        return (
            super()
            .wording()
            ._replace(title="Fourier Dickey-Fuller unit-root test", alternative=alternative)
        )
