"""The options that choose the order of an autoregression."""

from typing import Annotated, Any, ClassVar, Literal, Self, get_args

from pydantic import BeforeValidator, Field, model_validator

from cvsim.errors import SpecError
from cvsim.fields import Real, Whole, as_number, choose, whole_number
from cvsim.procedures.base import Procedure

MAX_LAGS = 100

LagRule = Literal["min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic"]
Order = Annotated[Whole, Field(ge=0, le=MAX_LAGS)]


def _order_or_rule(value: Any) -> int | str:
    if as_number(value) is None:
        return choose(value, get_args(LagRule), "lag rules, beside a whole number,")
    order = whole_number(value)
    if not 0 <= order <= MAX_LAGS:
        raise ValueError(f"must be from 0 to {MAX_LAGS}, or the name of a lag rule")
    return order


class LaggedProcedure(Procedure):
    """A test whose regression has k lagged differences."""

    text_keys: ClassVar[tuple[str, ...]] = ("k",)

    k: Annotated[int | LagRule, BeforeValidator(_order_or_rule)] = "t-sig"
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
