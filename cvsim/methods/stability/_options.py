"""The options that say what breaks in a regression, and how often it may."""

import math
import re
from collections.abc import Sequence
from typing import Annotated, ClassVar, Self

from pydantic import Field, model_validator

from cvsim.errors import SpecError, brief, suggest
from cvsim.fields import (
    MAX_VARIABLES,
    Keys,
    Real,
    Whole,
    as_number,
    choose,
    is_list,
    observation,
    vector_of,
    whole_number,
)
from cvsim.methods.abilities import Rounding, Rounds, SeveralVariables, check_variable_count
from cvsim.methods.contract import Procedure
from cvsim.methods.stability._regression import CONSTANT, TREND, Model, Term
from cvsim.methods.trends import POWERS, Trend

MOST_BREAKS = 20
Count = Annotated[Whole, Field(ge=1, le=MOST_BREAKS)]


def _term(value: object) -> Term:
    if as_number(value) is not None:
        return whole_number(value)
    return choose(value, (CONSTANT, TREND), "terms, beside a regressor's number,")


class BreakingRegression(Procedure, SeveralVariables, Rounds):
    has_regressors: ClassVar[bool] = True
    list_keys = ("fixed",)

    trend: Trend = "c"
    """The regression's own terms: n none, c a constant, ct a constant and a trend."""
    regressors: Annotated[Whole, Field(ge=0, lt=MAX_VARIABLES)] = 0
    """The number of other regressors. For a series, its data say."""
    fixed: Annotated[int | str, vector_of(_term)] | None = None
    """The terms that do not break: constant, trend, or regressors by name or by number from 1."""
    trim: Annotated[Real, Field(gt=0, lt=0.5)] = 0.15
    """The least share of the sample in a regime, rounded down."""
    max_breaks: Count | None = None
    """The most breaks that are sought. By default 5, or fewer if trim is above 0.15."""

    @model_validator(mode="after")
    def _something_breaks(self) -> Self:
        for term in self._fixed:
            if term not in self._terms:
                raise SpecError(f"the regression has no term {brief(term)}.", ("fixed",))
        if not set(self._terms) - set(self._fixed):
            raise SpecError("no term is left to break. Add a term, or fix fewer.", ("trend",))
        return self

    @property
    def _terms(self) -> list[Term]:
        return [*(CONSTANT, TREND)[: POWERS[self.trend]], *range(1, self.regressors + 1)]

    @property
    def _fixed(self) -> list[Term]:
        return [] if self.fixed is None else [_term(each) for each in str(self.fixed).split()]

    def model(self, T: int) -> Model:
        breaking = tuple(term for term in self._terms if term not in self._fixed)
        fixed = tuple(term for term in self._terms if term in self._fixed)
        return Model(breaking, fixed, observation(self.trim, T))

    def most_breaks(self) -> int:
        return self.max_breaks or max(min(5, math.ceil(1 / self.trim - 1e-9) - 2), 1)

    def variable_count(self) -> int | None:
        return self.regressors + 1 if self.regressors else None

    @classmethod
    def joins_columns(cls, options: Keys) -> bool:
        return options.get("regressors") is not None and as_number(options["regressors"]) != 0

    @classmethod
    def keys_for_variables(cls, count: int) -> Keys:
        check_variable_count(count)
        return {"regressors": count - 1}

    @classmethod
    def with_numbered_variables(cls, options: Keys, names: Sequence[str]) -> Keys:
        if (given := options.get("fixed")) is None:
            return options
        numbers = {name: i for i, name in enumerate(names) if i}
        numbers |= {re.sub(r"^log\((.*)\)$", r"\1", name): i for name, i in numbers.items()}
        items = list(given) if is_list(given) else [given]
        if isinstance(given, str) and given not in numbers:
            items = re.split(r"\s*,\s*" if "," in given else r"\s+", given.strip())
        for item in items:
            if as_number(item) is None and item not in (*numbers, CONSTANT, TREND):
                hint = suggest(item, [*names[1:], CONSTANT, TREND], "terms")
                raise SpecError(f"fixed: no term {brief(item)}. {hint}", ("fixed",))
        return options | {"fixed": [numbers.get(str(item), str(item)) for item in items]}

    def rounding(self) -> Rounding | None:
        share = self.trim
        return Rounding(f"frac({share:g} T) / T", lambda T: share - observation(share, T) / T)
