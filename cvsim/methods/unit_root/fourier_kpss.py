"""The Fourier form of the KPSS test (Becker, Enders and Lee 2006)."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import ClassVar, Self

import numpy as np

from cvsim.dgp.normals import StreamName
from cvsim.dgp.robust.fitting import fit_model
from cvsim.dgp.robust.model import RobustModel, Settings
from cvsim.methods.abilities import HasRobustNull
from cvsim.methods.contract import STATIONARITY, Scanner, Tail, Wording
from cvsim.methods.finding import Finding
from cvsim.methods.trends import AROUND, POWERS, MeanOrTrend
from cvsim.methods.truncation import TruncatedProcedure, Truncation
from cvsim.methods.unit_root._fourier import Wave, wave_terms
from cvsim.methods.unit_root.kpss import CAVEAT
from cvsim.numerics.arrays import Floats
from cvsim.numerics.least_squares import LeastSquares, trend_terms


class FourierKPSS(Wave, TruncatedProcedure, HasRobustNull):
    """The KPSS test of stationarity around a sine and a cosine, which stand for smooth breaks.

    Examples
    --------
    >>> y = np.random.default_rng(1).standard_normal(80) + 4 * np.sin(np.arange(80) * np.pi / 20)
    >>> result = fourier_kpss(y, replications=2_000)
    >>> result.details["frequency"], result.reject
    (2.0, False)

    References
    ----------
    Becker, Enders and Lee (2006), Journal of Time Series Analysis 27, 381-409.
    """

    name = "fourier-kpss"
    short_name = "Fourier KPSS"
    citation = "Becker, Enders and Lee (2006)"
    positional_keys = ("trend", "k")
    default_null = "white-noise"
    default_stream: ClassVar[StreamName] = "lanes"

    k: Truncation = "short"
    """Lags in the long-run variance. short and long are 4 and 12 (T/100)^(1/4), rounded down."""
    trend: MeanOrTrend = "c"
    """The terms beside the wave: c a constant, ct a constant and a trend."""

    @property
    def rejection_tail(self) -> Tail:
        return "upper"

    def length_problem(self, T: int) -> str | None:
        return super().length_problem(T) or self.wave_problem(T)

    def scan_group(self) -> Hashable:
        return self.trend, self.frequencies

    def _search(self, procedures: Sequence[Self], series: Floats) -> Floats:
        from cvsim.methods.unit_root.kernels import fourier_kpss

        truncations = np.array([each.truncation(series.shape[1]) for each in procedures])
        return fourier_kpss.search(series, POWERS[self.trend], self.frequencies, truncations)

    @classmethod
    def scanner(cls, procedures: Sequence[Self], T: int) -> Scanner:
        return lambda series: procedures[0]._search(procedures, series)[0]

    def examine(self, y: Floats) -> Finding:
        statistic, lags, position = self._search([self], y[None])[:, 0, 0].tolist()
        if not math.isfinite(statistic):
            return Finding(statistic)
        frequency = self.frequencies[int(position)]
        fit = LeastSquares(
            trend_terms(len(y), POWERS[self.trend]) | wave_terms(len(y), frequency), y
        )
        note = "The standard errors do not allow for autocorrelation, or for a chosen frequency."
        details = {"frequency": frequency}
        return Finding(
            statistic, int(lags), (), fit.coefficients(), note, y - fit.residuals, details
        )

    def robust_model(self, y: Floats, settings: Settings) -> RobustModel:
        """The fitted wave is part of the null, and stays in every draw."""
        finding = self.examine(y)
        terms = wave_terms(len(y), finding.details["frequency"])
        wave = sum(row.estimate * terms[row.term] for row in finding.coefficients[-2:])
        model = fit_model(y - wave, "trend" if self.trend == "ct" else "levels", settings)
        return replace(model, wave=wave / np.abs(np.diff(y - wave)).max())

    def wording(self) -> Wording:
        null = f"the series is stationary around {AROUND[self.trend]} and {self.wave_in_words}"
        caveat = CAVEAT
        if self.frequency is None:
            caveat += " So is one with a clear wave of two or more cycles, which that null lacks."
        return Wording(
            "Fourier KPSS stationarity test", null, "it has a unit root", STATIONARITY, caveat
        )
