"""The unit-root tests of Phillips and Perron (1988)."""

import math
from collections.abc import Hashable, Sequence
from typing import Annotated, Literal, Self

import numpy as np

from cvsim.dgp.base import Generator
from cvsim.dgp.bootstrap import Bootstrap, Scheme
from cvsim.dgp.robust.fitting import fit_model
from cvsim.dgp.robust.model import RobustModel, Settings
from cvsim.fields import Keys, one_of
from cvsim.methods.abilities import Bootstraps, HasRobustNull, SeveralStatistics
from cvsim.methods.contract import Scanner, Wording
from cvsim.methods.finding import Finding
from cvsim.methods.trends import AROUND, POWERS, Trend
from cvsim.methods.truncation import TruncatedProcedure, Truncation
from cvsim.numerics.arrays import Floats
from cvsim.numerics.least_squares import autoregression, fitted_trend, trend_terms

Form = Literal["t", "alpha"]


class PhillipsPerron(TruncatedProcedure, Bootstraps, HasRobustNull, SeveralStatistics):
    """The Dickey-Fuller test with no lags, corrected for the errors' autocorrelation.

    Examples
    --------
    >>> y = np.random.default_rng(1).standard_normal(80)
    >>> phillips_perron(y, "c", k=4).statistics[["statistic", "reject"]].values.tolist()
    [['t', True], ['alpha', True]]

    References
    ----------
    Phillips and Perron (1988), Biometrika 75, 335-346.
    """

    name = "phillips-perron"
    short_name = "PP"
    citation = "Phillips and Perron (1988)"
    positional_keys = ("trend", "k")

    k: Truncation = "short"
    """Lags in the long-run variance. short and long are 4 and 12 (T/100)^(1/4), rounded down."""
    trend: Trend = "c"
    """The deterministic terms: n none, c a constant, ct a constant and a trend."""
    statistic: Annotated[Form, one_of(Form, "statistics")] = "t"
    """Z(t), or Z(alpha)."""

    def scan_group(self) -> Hashable:
        return self.trend

    def _search(self, procedures: Sequence[Self], series: Floats) -> tuple[Floats, Floats]:
        from cvsim.methods.unit_root.kernels import long_run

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
        trend = fitted_trend(y, POWERS[self.trend])
        return Finding(statistic, int(lags), (), coefficients, note, trend)

    def statistic_choices(self) -> list[Keys]:
        return [{"statistic": "t"}, {"statistic": "alpha"}]

    def robust_model(self, y: Floats, settings: Settings) -> RobustModel:
        return fit_model(y, "differences", settings, drifts=self.trend == "ct")

    def bootstrap(self, y: Floats, scheme: Scheme, order: int | None) -> Generator:
        return Bootstrap.fitted(y, "differences", scheme, order, drifting=self.trend == "ct")

    def wording(self) -> Wording:
        title, around = f"Phillips-Perron unit-root test, Z({self.statistic})", AROUND[self.trend]
        return Wording(title, "the series has a unit root", f"it is stationary around {around}")
