"""The cointegration test of Engle and Granger (1987)."""

import math
from collections.abc import Hashable, Sequence
from typing import Self

from cvsim.methods.cointegration._residual_based import (
    ResidualProcedure,
    regressor_columns,
    with_regression,
    wording_of,
)
from cvsim.methods.contract import Scanner, Wording
from cvsim.methods.finding import Finding
from cvsim.methods.lags import LaggedProcedure, autoregression_residuals
from cvsim.methods.trends import POWERS, Trend
from cvsim.numerics.arrays import Floats
from cvsim.numerics.least_squares import trend_terms
from cvsim.numerics.rules import encode


class EngleGranger(ResidualProcedure, LaggedProcedure):
    """The Dickey-Fuller test on the residuals of a regression in levels.

    Examples
    --------
    >>> steps, noise = np.random.default_rng(1).standard_normal((2, 80))
    >>> engle_granger(2 * steps.cumsum() + noise, steps.cumsum(), k="bic").reject
    True

    References
    ----------
    Engle and Granger (1987), Econometrica 55, 251-276.
    """

    name = "engle-granger"
    short_name = "EG"
    citation = "Engle and Granger (1987)"
    positional_keys = ("trend", "k", "kmax", "kmin")

    trend: Trend = "c"
    """The terms of the regression in levels: n none, c a constant, ct a constant and a trend."""

    def length_problem(self, T: int) -> str | None:
        columns = self.regressors + POWERS[self.trend]
        return self.regression_problem(T, columns) or self.freedom_problem(T, 1 + columns)

    def scan_group(self) -> Hashable:
        return self.trend, self.regressors

    def _search(self, procedures: Sequence[Self], systems: Floats) -> Floats:
        from cvsim.methods.cointegration.kernels import residuals

        rules = encode([each.rule(systems.shape[1]) for each in procedures], systems.shape[1])
        return residuals.engle_granger(systems, rules, POWERS[self.trend])

    @classmethod
    def scanner(cls, procedures: Sequence[Self], T: int) -> Scanner:
        return lambda systems: procedures[0]._search(procedures, systems)[0]

    def examine(self, y: Floats) -> Finding:
        statistic, _, lags = self._search([self], y[None])[:, 0, 0].tolist()
        if not math.isfinite(statistic):
            return Finding(statistic)
        columns = trend_terms(len(y), POWERS[self.trend]) | regressor_columns(y)
        return with_regression(Finding(statistic, int(lags)), y, columns)

    def residuals(self, y: Floats, finding: Finding) -> Floats:
        assert finding.relation is not None
        return autoregression_residuals(finding.relation, finding.lags or 0, {})

    def wording(self) -> Wording:
        return wording_of("Engle-Granger cointegration test")
