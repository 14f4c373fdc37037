"""Breitung's (2002) variance ratio."""

from collections.abc import Sequence
from typing import Self

import numpy as np

from cvsim.dgp.robust.fitting import fit_model
from cvsim.dgp.robust.model import RobustModel, Settings
from cvsim.methods.abilities import HasRobustNull
from cvsim.methods.contract import Procedure, Scanner, Wording
from cvsim.methods.trends import AROUND, POWERS, MeanOrTrend
from cvsim.numerics.arrays import Floats


class Breitung(Procedure, HasRobustNull):
    """A test of a unit root that needs no lags: the partial sums' squares over the residuals'.

    Examples
    --------
    >>> breitung(np.random.default_rng(1).standard_normal(80), "ct", replications=999).reject
    True

    References
    ----------
    Breitung (2002), Journal of Econometrics 108, 343-363.
    """

    name = "breitung"
    short_name = "Breitung"
    citation = "Breitung (2002)"
    positional_keys = ("trend",)

    trend: MeanOrTrend = "c"
    """What is removed: c a constant, ct a constant and a trend."""

    @classmethod
    def scanner(cls, procedures: Sequence[Self], T: int) -> Scanner:
        return lambda series: np.array([each._ratio(series) for each in procedures])

    def _ratio(self, series: Floats) -> Floats:
        T, residuals = series.shape[1], series / np.abs(series).max(axis=1, keepdims=True)
        for term in [np.ones(T), np.arange(T) - (T - 1) / 2][: POWERS[self.trend]]:
            residuals = residuals - np.outer((residuals * term).sum(axis=1) / (term @ term), term)
        return np.asarray((residuals.cumsum(axis=1) ** 2).sum(1) / (residuals**2).sum(1) / T**2)

    def length_problem(self, T: int) -> str | None:
        return None if T >= 10 else "the ratio needs ten observations"

    def robust_model(self, y: Floats, settings: Settings) -> RobustModel:
        return fit_model(y, "differences", settings, drifts=self.trend == "ct")

    def wording(self) -> Wording:
        alternative = f"it is stationary around {AROUND[self.trend]}"
        return Wording("Breitung's variance-ratio test", "the series has a unit root", alternative)
