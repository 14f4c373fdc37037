"""The options that choose the order of an autoregression."""

from collections.abc import Hashable, Mapping
from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from cvsim.errors import SpecError
from cvsim.fields import Real, Whole, whole_or_name
from cvsim.methods.abilities import Rounds
from cvsim.methods.contract import Procedure
from cvsim.methods.finding import Finding
from cvsim.numerics.arrays import Floats
from cvsim.numerics.least_squares import LeastSquares
from cvsim.numerics.rules import Rule

MAX_LAGS = 100

LagRule = Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic", "mbic", "mhqic"]
Criterion = Literal["aic", "bic", "hqic"]
Order = Annotated[Whole, Field(ge=0, le=MAX_LAGS)]
OrderOrAuto = Annotated[Order | Literal["auto"], whole_or_name(Literal["auto"], "rule", MAX_LAGS)]
OrderOrCriterion = Annotated[int | Criterion, whole_or_name(Criterion, "lag rule", MAX_LAGS)]
OrderOrRule = Annotated[int | LagRule, whole_or_name(LagRule, "lag rule", MAX_LAGS)]
# Its help is here, as the tests whose default is 5 declare the key again.
LargestOrder = Annotated[
    OrderOrAuto,
    Field(
        description="The largest order that a rule may choose. It does not bound a fixed k. auto "
        "is 12 (T/100)^(1/4), rounded down, and at least a dated series' season."
    ),
]


class OrderedProcedure(Procedure, Rounds):
    """A test whose regression has k lagged differences.

    `with_numeric_kmax` settles auto before the test meets a series or a scan.
    """

    text_keys: ClassVar[tuple[str, ...]] = ("k",)

    k: OrderOrRule = "t-sig"
    """The number of lagged differences, or the rule that chooses it."""
    kmin: Order = 0
    """The smallest order that a rule may choose."""
    kmax: LargestOrder = "auto"

    @model_validator(mode="after")
    def _orders_are_in_order(self) -> Self:
        if self.kmax != "auto" and self.kmin > self.kmax and isinstance(self.k, str):
            message = f"kmin = {self.kmin} is above kmax = {self.kmax}. Lower kmin or raise kmax."
            raise SpecError(message, ("kmin",))
        return self

    @property
    def orders(self) -> tuple[int, int]:
        """The smallest and largest order in play.

        Until it is settled, auto counts as kmin, the least that it may become. So it makes no
        series too short and no date too early.
        """
        if isinstance(self.k, int):
            return self.k, self.k
        return self.kmin, self.kmin if self.kmax == "auto" else self.kmax

    @property
    def lags_in_words(self) -> str:
        if isinstance(self.k, int):
            return f"k = {self.k}"
        return f"kmin = {self.kmin}" if self.kmax == "auto" else f"kmax = {self.kmax}"

    def automatic_kmax(self, T: int, season: int | None = None) -> int:
        """Schwert's (1989) rule, or the season if that is longer, as far as T allows."""
        wanted = max(int(12 * (T / 100) ** 0.25), season or 0)
        for kmax in range(wanted, self.kmin, -1):
            if self.model_copy(update={"kmax": kmax}).length_problem(T) is None:
                return kmax
        return self.kmin

    def at_length(self, T: int, season: int | None = None) -> Self:
        if self.kmax != "auto" or isinstance(self.k, int):
            return self
        return self.model_copy(update={"kmax": self.automatic_kmax(T, season)})


class LaggedProcedure(OrderedProcedure):
    """Its regression is that of Dickey and Fuller, so every lag rule applies."""

    lag_level: Annotated[Real, Field(gt=0, lt=1)] = 0.10
    """The significance level of t-sig and f-sig."""

    def rule(self, T: int) -> Rule:
        lag_rule = "fixed" if isinstance(self.k, int) else self.k
        level = self.lag_level if lag_rule in ("t-sig", "f-sig") else 0.0
        return Rule(lag_rule, *self.at_length(T).orders, level)

    def statistic_key(self, T: int) -> Hashable:
        return self.scan_group(), self.rule(T)

    def residuals(self, y: Floats, finding: Finding) -> Floats | None:
        """Of the test's regression. With them, a result can say that kmax is too low."""
        return None

    def freedom_problem(self, T: int, regressors: int, setting: str = "") -> str | None:
        """`regressors` counts all but the lagged differences."""
        if self.orders[1] + regressors < T - self.orders[1] - 1 and T >= 5:
            return None
        return f"it leaves {setting or self.lags_in_words} no degrees of freedom"


def with_numeric_kmax(procedure: Procedure, T: int, season: int | None = None) -> Procedure:
    return procedure.at_length(T, season) if isinstance(procedure, OrderedProcedure) else procedure


def autoregression_residuals(y: Floats, k: int, terms: Mapping[str, Floats]) -> Floats:
    """Of y on `terms` (T,), its own lag and k lagged differences, over t = k+2..T."""
    regressors = {name: values[k + 1 :] for name, values in terms.items()}
    regressors |= {f"lag {i}": y[k + 1 - i : len(y) - i] for i in range(1, k + 2)}
    return np.asarray(LeastSquares(regressors, np.diff(y)[k:]).residuals)
