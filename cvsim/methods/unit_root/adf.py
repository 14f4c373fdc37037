"""The augmented Dickey-Fuller test."""

import math
from collections.abc import Hashable, Sequence
from typing import ClassVar, Self

from cvsim.dgp.base import Generator
from cvsim.dgp.bootstrap import Bootstrap, Scheme
from cvsim.dgp.robust.fitting import fit_model
from cvsim.dgp.robust.model import RobustModel, Settings
from cvsim.methods.abilities import Bootstraps, HasRobustNull
from cvsim.methods.contract import Scanner, Wording
from cvsim.methods.finding import ALPHA_NOTE, Finding
from cvsim.methods.lags import LaggedProcedure, LargestOrder, autoregression_residuals
from cvsim.methods.trends import AROUND, POWERS, Trend
from cvsim.numerics.arrays import Floats
from cvsim.numerics.least_squares import autoregression, fitted_trend, trend_terms
from cvsim.numerics.rules import encode


class DickeyFuller(LaggedProcedure, Bootstraps, HasRobustNull):
    """The augmented Dickey-Fuller test of a unit root: the t-ratio on alpha - 1.

    Examples
    --------
    >>> y = np.random.default_rng(1).standard_normal(80)
    >>> result = adf(y, "ct", k="bic")
    >>> result.lags, result.reject
    (0, True)

    References
    ----------
    Dickey and Fuller (1979), Journal of the American Statistical Association 74, 427-431.
    """

    name = "adf"
    short_name = "ADF"
    citation = "Dickey and Fuller (1979)"
    positional_keys = ("trend", "k", "kmax", "kmin")
    headline_terms: ClassVar[tuple[str, ...]] = ("alpha",)

    kmax: LargestOrder = 5
    trend: Trend = "c"
    """The deterministic terms: n none, c a constant, ct a constant and a trend."""

    def length_problem(self, T: int) -> str | None:
        return self.freedom_problem(T, 1 + POWERS[self.trend])

    def scan_group(self) -> Hashable:
        return self.trend

    def search(self, procedures: Sequence[Self], series: Floats) -> Floats:
        from cvsim.methods.unit_root.kernels import dickey_fuller

        rules = encode([each.rule(series.shape[1]) for each in procedures], series.shape[1])
        return dickey_fuller.search(series, rules, POWERS[self.trend])

    @classmethod
    def scanner(cls, procedures: Sequence[Self], T: int) -> Scanner:
        return lambda series: procedures[0].search(procedures, series)[0]

    def robust_model(self, y: Floats, settings: Settings) -> RobustModel:
        return fit_model(y, "differences", settings, drifts=self.trend == "ct")

    def bootstrap(self, y: Floats, scheme: Scheme, order: int | None) -> Generator:
        return Bootstrap.fitted(y, "differences", scheme, order, drifting=self.trend == "ct")

    def wording(self) -> Wording:
        title, around = "Augmented Dickey-Fuller unit-root test", AROUND[self.trend]
        return Wording(title, "the series has a unit root", f"it is stationary around {around}")

    def examine(self, y: Floats) -> Finding:
        statistic, _, lags = self.search([self], y[None])[:, 0, 0].tolist()
        if not math.isfinite(statistic):
            return Finding(statistic)
        coefficients = autoregression(y, int(lags), trend_terms(len(y), POWERS[self.trend]))
        trend = fitted_trend(y, POWERS[self.trend])
        return Finding(statistic, int(lags), (), coefficients, ALPHA_NOTE, trend)

    def residuals(self, y: Floats, finding: Finding) -> Floats:
        # A subclass's trend may hold more terms than these, such as outliers.
        detrended = y if finding.trend is None else y - finding.trend
        terms = trend_terms(len(y), POWERS[self.trend])
        return autoregression_residuals(detrended, finding.lags or 0, terms)
