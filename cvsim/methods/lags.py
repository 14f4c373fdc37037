"""The options that choose the order of an autoregression."""

from collections.abc import Hashable
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from cvsim.errors import SpecError
from cvsim.fields import Real, Whole, whole_or_name
from cvsim.methods.contract import Procedure
from cvsim.numerics.rules import Rule

MAX_LAGS = 100

LagRule = Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic"]
Order = Annotated[Whole, Field(ge=0, le=MAX_LAGS)]


class LaggedProcedure(Procedure):
    """A test whose regression has k lagged differences."""

    text_keys = ("k",)

    k: Annotated[int | LagRule, whole_or_name(LagRule, "lag rule", MAX_LAGS)] = "t-sig"
    """The number of lagged differences, or the rule that chooses it."""
    kmin: Order = 0
    """The smallest order that a rule may choose."""
    kmax: Order = 5
    """The largest order that a rule may choose. It does not bound a fixed k."""
    lag_level: Annotated[Real, Field(gt=0, lt=1)] = 0.10
    """The significance level of t-sig and f-sig."""

    @model_validator(mode="after")
    def _orders_are_in_order(self) -> Self:
        if self.kmin > self.kmax and isinstance(self.k, str):
            message = f"kmin = {self.kmin} is above kmax = {self.kmax}. Lower kmin or raise kmax."
            raise SpecError(message, ("kmin",))
        return self

    @property
    def orders(self) -> tuple[int, int]:
        """The smallest and largest order in play."""
        return (self.k, self.k) if isinstance(self.k, int) else (self.kmin, self.kmax)

    @property
    def lags_in_words(self) -> str:
        return f"k = {self.k}" if isinstance(self.k, int) else f"kmax = {self.kmax}"

    def rule(self, T: int) -> Rule:
        lag_rule = "fixed" if isinstance(self.k, int) else self.k
        level = self.lag_level if lag_rule in ("t-sig", "f-sig") else 0.0
        return Rule(lag_rule, *self.orders, level)

    def statistic_key(self, T: int) -> Hashable:
        return self.scan_group(), self.rule(T)

    def freedom_problem(self, T: int, regressors: int, setting: str = "") -> str | None:
        """`regressors` counts all but the lagged differences."""
        if self.orders[1] + regressors < T - self.orders[1] - 1 and T >= 5:
            return None
        return f"it leaves {setting or self.lags_in_words} no degrees of freedom"
