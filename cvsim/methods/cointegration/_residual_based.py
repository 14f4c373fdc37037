"""What the tests on the residuals of a regression in levels share."""

from collections.abc import Mapping
from dataclasses import replace

from pydantic import BeforeValidator

from cvsim.dgp.robust.model import Settings
from cvsim.dgp.robust.system import SystemModel
from cvsim.dgp.robust.system_fitting import Terms, fit_system
from cvsim.fields import word
from cvsim.methods.cointegration._system import RegressionProcedure
from cvsim.methods.contract import Wording
from cvsim.methods.finding import Finding
from cvsim.numerics.arrays import Floats
from cvsim.numerics.least_squares import LeastSquares, trend_terms

_NOTE = "It is the regression in levels, whose t-ratios do not have the usual distribution."
_CAVEAT = "The simulated null is of independent random walks, with no drift."

# Phillips and Perron's test calls them t and alpha.
Z_NAMES = BeforeValidator(lambda name: {"t": "z-t", "alpha": "z-alpha"}.get(word(name), name))


def regressor_columns(y: Floats) -> dict[str, Floats]:
    return {f"{{{i}}}": y[:, i] for i in range(1, y.shape[1])}


def with_regression(finding: Finding, y: Floats, columns: Mapping[str, Floats]) -> Finding:
    fit = LeastSquares(columns, y[:, 0])
    return replace(
        finding, coefficients=fit.coefficients(), regression_note=_NOTE, relation=fit.residuals
    )


def wording_of(title: str, alternative: str = "they are") -> Wording:
    null = "the variables are not cointegrated"
    return Wording(title, null, alternative, "the absence of cointegration", _CAVEAT)


class ResidualProcedure(RegressionProcedure):
    def robust_model(self, y: Floats, settings: Settings) -> SystemModel:
        """Unless the regression has a trend, a drift changes the distribution if it is there."""
        T = len(y)
        terms = [Terms.of(trend_terms(T, powers), {}, T) for powers in (0, 1)]
        return fit_system(y, 0, lambda k: terms, 0, settings.season)

    def regression_problem(self, T: int, columns: int) -> str | None:
        if columns + 3 > T:
            return f"it leaves {self.regressors} regressors no degrees of freedom"
        return self.size_problem(T)
