"""The option that truncates a Bartlett estimate of the long-run variance."""

from collections.abc import Hashable
from typing import Annotated, Literal, Self

from cvsim.fields import MAX_T, whole_or_name
from cvsim.methods.abilities import Rounding, Rounds
from cvsim.methods.contract import Procedure
from cvsim.numerics.rules import AUTOMATIC

TruncationRule = Literal["short", "long", "auto"]
Truncation = Annotated[
    int | TruncationRule, whole_or_name(TruncationRule, "truncation rule", MAX_T)
]


def truncation_at(truncation: int | TruncationRule, T: int) -> int:
    if isinstance(truncation, int):
        return truncation
    if truncation == "auto":
        return AUTOMATIC
    return int({"short": 4, "long": 12}[truncation] * (T / 100) ** 0.25)


class TruncatedProcedure(Procedure, Rounds):
    text_keys = ("k",)

    k: Truncation = "auto"
    """Lags in the long-run variance. short and long are 4 and 12 (T/100)^(1/4), rounded down."""

    def truncation(self, T: int) -> int:
        return truncation_at(self.k, T)

    def length_problem(self, T: int) -> str | None:
        enough = max(self.truncation(T) + 2, 5) <= T
        return None if enough else f"it is too short for k = {self.k}"

    def at_length(self, T: int) -> Self:
        return self.model_copy(update={"k": self.truncation(T)}) if self.k != "auto" else self

    def rounding(self) -> Rounding | None:
        if self.k != "auto":
            return None
        return Rounding("frac(T^(2/9)) / T^0.5", lambda T: T ** (2 / 9) % 1 / T**0.5)

    def statistic_key(self, T: int) -> Hashable:
        return tuple((self.model_dump() | {"k": self.truncation(T)}).items())
