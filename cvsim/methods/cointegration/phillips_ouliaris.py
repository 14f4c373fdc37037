"""The cointegration tests of Phillips and Ouliaris (1990)."""

import math
from collections.abc import Hashable, Sequence
from typing import Annotated, Literal, Self

import numpy as np

from cvsim.fields import Keys, one_of
from cvsim.methods.abilities import SeveralStatistics
from cvsim.methods.cointegration._residual_based import (
    Z_NAMES,
    ResidualProcedure,
    regressor_columns,
    with_regression,
    wording_of,
)
from cvsim.methods.contract import Scanner, Wording
from cvsim.methods.finding import Finding
from cvsim.methods.trends import POWERS, Trend
from cvsim.methods.truncation import TruncatedProcedure, Truncation
from cvsim.numerics.arrays import Floats
from cvsim.numerics.least_squares import trend_terms

Statistic = Literal["z-t", "z-alpha"]


class PhillipsOuliaris(ResidualProcedure, TruncatedProcedure, SeveralStatistics):
    """The Phillips-Perron test on the residuals of a regression in levels.

    Examples
    --------
    >>> steps, noise = np.random.default_rng(1).standard_normal((2, 80))
    >>> phillips_ouliaris(2 * steps.cumsum() + noise, steps.cumsum(), k=4).reject
    True

    References
    ----------
    Phillips and Ouliaris (1990), Econometrica 58, 165-193.
    """

    name = "phillips-ouliaris"
    short_name = "PO"
    citation = "Phillips and Ouliaris (1990)"
    positional_keys = ("trend", "k")

    k: Truncation = "short"
    """Lags in the long-run variance. short and long are 4 and 12 (T/100)^(1/4), rounded down."""
    trend: Trend = "c"
    """The terms of the regression in levels: n none, c a constant, ct a constant and a trend."""
    statistic: Annotated[Statistic, one_of(Statistic, "statistics"), Z_NAMES] = "z-t"
    """Z(t), or Z(alpha)."""

    def length_problem(self, T: int) -> str | None:
        columns = self.regressors + POWERS[self.trend]
        return self.regression_problem(T, columns) or super().length_problem(T)

    def scan_group(self) -> Hashable:
        return self.trend

    def _search(self, procedures: Sequence[Self], systems: Floats) -> tuple[Floats, Floats]:
        from cvsim.methods.cointegration.kernels import residuals

        truncations = np.array([each.truncation(systems.shape[1]) for each in procedures])
        z_t, z_alpha, lags = residuals.phillips_ouliaris(systems, truncations, POWERS[self.trend])
        return np.where([[each.statistic == "z-t"] for each in procedures], z_t, z_alpha), lags

    @classmethod
    def scanner(cls, procedures: Sequence[Self], T: int) -> Scanner:
        return lambda systems: procedures[0]._search(procedures, systems)[0]

    def examine(self, y: Floats) -> Finding:
        statistic, lags = (values.item() for values in self._search([self], y[None]))
        if not math.isfinite(statistic):
            return Finding(statistic)
        columns = trend_terms(len(y), POWERS[self.trend]) | regressor_columns(y)
        return with_regression(Finding(statistic, int(lags)), y, columns)

    def statistic_choices(self) -> list[Keys]:
        return [{"statistic": "z-t"}, {"statistic": "z-alpha"}]

    def wording(self) -> Wording:
        return wording_of(f"Phillips-Ouliaris cointegration test, Z({self.statistic[2:]})")
