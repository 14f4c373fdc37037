"""Perron's (1990) unit-root tests with one break at an unknown date."""

import functools
import math
from collections.abc import Callable, Hashable, Sequence
from typing import Annotated, Any, ClassVar, Literal, Self, get_args

import numpy as np
from numpy.typing import NDArray
from pydantic import BeforeValidator, Field, model_validator

from cvsim.errors import SpecError
from cvsim.fields import Real, Whole, choose, real_number
from cvsim.kernels.rules import Rule, encode
from cvsim.procedures.base import MAX_T, Scanner
from cvsim.procedures.finding import (
    ALPHA_NOTE,
    Finding,
    Floats,
    LeastSquares,
    autoregression,
    thinned,
)
from cvsim.procedures.lags import LaggedProcedure

BreakRule = Literal["min-t", "min-break-t", "max-break-t", "abs-break-t", "max-f", "fixed"]
Date = Annotated[Whole, Field(ge=1, le=MAX_T)]

# The widest search runs from K + the first margin to T - the second.
_MARGINS = {1: (2, 2), 2: (3, 3), 3: (2, 1)}
# Regressors beside the lagged differences.
_REGRESSORS = {1: 5, 2: 6, 3: 1}
_BREAKS = {1: "level", 2: "level and slope", 3: "slope"}


def _break_rule(value: Any) -> str:
    return choose(value, get_args(BreakRule), "break rules")


def _index_or_fraction(value: Any) -> int | float:
    number = real_number(value)
    if 0 < number < 1:
        return number
    if not (1 <= number <= MAX_T and number.is_integer()):
        raise ValueError("must be an observation's number, or a fraction of T between 0 and 1")
    return int(number)


def _share(fraction: float, T: int) -> int:
    return math.floor(fraction * T + 1e-9)  # 0.29 x 100 is 29, whatever the floats say


class Perron(LaggedProcedure):
    """The t-ratio on alpha - 1. A date is the last observation before the break, from 1."""

    name: ClassVar[str] = "perron"
    citation: ClassVar[str] = "Perron (1990)"
    default_null: ClassVar[str] = "random-walk"
    date_keys: ClassVar[tuple[str, ...]] = ("break_date", "first_date", "last_date")
    headline_terms: ClassVar[tuple[str, ...]] = ("level change", "slope change", "alpha")
    caveat: ClassVar[str] = (
        "The simulated null has no break. A large one beside a unit root can cause a rejection."
    )

    model: Annotated[Whole, Field(ge=1, le=3)] = 1
    """What breaks: 1 the level, 2 the level and the slope, 3 the slope."""
    break_rule: Annotated[BreakRule, BeforeValidator(_break_rule)] = "min-t"
    """How the break date is chosen."""
    break_date: Annotated[int | float, BeforeValidator(_index_or_fraction)] | None = None
    """The known date under break_rule: fixed, as an observation's number or a fraction of T."""
    trim: Annotated[Real, Field(ge=0, lt=0.5)] = 0.0
    """The share of the sample at each end that is not searched."""
    first_date: Date | None = None
    """The first date searched."""
    last_date: Date | None = None
    """The last date searched."""

    @model_validator(mode="after")
    def _dates_are_consistent(self) -> Self:
        if self.break_rule == "fixed" and self.break_date is None:
            message = "break_rule 'fixed' needs the date. Add break_date, such as 40 or 0.5."
            raise SpecError(message, ("break_rule",))
        if self.first_date and self.last_date and self.first_date > self.last_date:
            message = f"first_date = {self.first_date} is after last_date = {self.last_date}."
            raise SpecError(message + " Swap them.", ("first_date",))
        earliest = self.orders[1] + _MARGINS[self.model][0]
        key = "break_date" if self.break_rule == "fixed" else "last_date"
        if isinstance(date := getattr(self, key), int) and date < earliest:
            raise SpecError(
                f"{key} = {date} is too early: Model {self.model} with {self.lags_in_words} "
                f"allows dates from {earliest}. Move the date or use fewer lags.",
                (key,),
            )
        return self

    def ignored_keys(self) -> dict[str, str]:
        if self.break_rule == "fixed":
            reason = "narrows a search, but break_rule is 'fixed'. Remove one of them."
            return {
                key: reason for key in ("trim", "first_date", "last_date") if getattr(self, key)
            }
        if self.break_date is not None:
            return {"break_date": "has no effect unless break_rule is 'fixed'. Set it so."}
        return {}

    def dates(self, T: int) -> tuple[int, int]:
        """The first and last date searched."""
        after_lags, before_end = _MARGINS[self.model]
        first, last = self.orders[1] + after_lags, T - before_end
        if self.break_rule == "fixed" and (date := self.break_date) is not None:
            known = date if isinstance(date, int) else _share(date, T)
            return max(first, known), min(last, known)
        trimmed = _share(self.trim, T)
        first = max(first, trimmed + 1, self.first_date or 1)
        return first, min(last, T - trimmed, self.last_date or T)

    def length_problem(self, T: int) -> str | None:
        K, setting = self.orders[1], f"Model {self.model} with {self.lags_in_words}"
        if K + _REGRESSORS[self.model] >= T - K - 1 or T < 5:
            return f"it leaves {setting} no degrees of freedom"
        first, last = self.dates(T)
        if first <= last:
            return None
        if self.break_rule == "fixed":
            return f"break_date = {self.break_date} is too near an end for {setting}"
        return f"trim, first_date and last_date leave {setting} no date to search"

    def scan_group(self) -> Hashable:
        return self.model

    def rule(self, T: int) -> Rule:
        lag_rule = "fixed" if isinstance(self.k, int) else self.k
        on_break = self.model == 1 and self.break_rule == "min-break-t"
        level = self.lag_level if lag_rule in ("t-sig", "f-sig") else 0.0
        lags = (lag_rule, *self.orders, level, on_break)
        return Rule(*lags, self.break_rule, *self.dates(T))

    def searcher(
        self, rules: Sequence[Rule], T: int
    ) -> Callable[[NDArray[np.float64]], NDArray[np.float64]]:
        """This model's kernel: series (R, T) to statistic, date and lags (3, rules, R)."""
        coded = encode(rules, T)
        if self.model == 3:
            from cvsim.kernels import additive

            return lambda series: additive.search(series, coded)
        from cvsim.kernels import innovational

        return lambda series: innovational.search(series, coded, sloped=self.model == 2)

    @classmethod
    def scanner(cls, procedures: Sequence[Self], T: int) -> Scanner:
        search = procedures[0].searcher([procedure.rule(T) for procedure in procedures], T)
        return lambda series: search(series)[0]

    def essentials(self, T: int) -> Hashable:
        return self.model, self.rule(T)

    def title(self) -> str:
        return f"Perron (1990) unit-root test, Model {self.model}"

    def hypotheses(self) -> tuple[str, str]:
        when = "a known date" if self.break_rule == "fixed" else "an unknown date"
        way = {"min-break-t": "fall", "max-break-t": "rise"}.get(self.break_rule, "break")
        what = "slope" if way != "break" and self.model == 2 else _BREAKS[self.model]
        also = " and a break in its level" * (what != _BREAKS[self.model])
        trend = f"a trend with a {way} in its {what}{also} at {when}"
        return "the series has a unit root", f"it is stationary around {trend}"

    def examine(self, y: Floats) -> Finding:
        T = len(y)
        statistic, date, lags = self.searcher([self.rule(T)], T)(y[None])[:, 0, 0].tolist()
        if not math.isfinite(statistic):
            return Finding(statistic)
        TB, k, time = int(date), int(lags), np.arange(1.0, T + 1)
        after = 1.0 * (time > TB)
        terms = {"constant": np.ones(T), "trend": time}
        if self.model == 3:
            terms["slope change"] = (time - TB) * after
        else:
            terms["level change"] = after
            terms |= {"slope change": time * after} if self.model == 2 else {}
        first_step = LeastSquares(terms, y)
        if self.model == 3:
            coefficients = first_step.coefficients() + autoregression(first_step.residuals, k, {})
            note = "The first three terms are from the first step, which detrends."
        else:
            coefficients = autoregression(y, k, terms | {"impulse": 1.0 * (time == TB + 1)})
            note = "The trend counts observations from 1."
        by_date = None if self.break_rule == "fixed" else functools.partial(self._by_date, y, TB)
        trend, note = y - first_step.residuals, f"{ALPHA_NOTE} {note}"
        return Finding(statistic, k, (TB,), coefficients, note, trend, by_date)

    def _by_date(self, y: Floats, chosen: int) -> tuple[NDArray[np.int64], Floats]:
        rule, dates = self.rule(len(y)), thinned(*self.dates(len(y)), chosen)
        rules = [rule._replace(first_date=date, last_date=date) for date in dates.tolist()]
        return dates, self.searcher(rules, len(y))(y[None])[0, :, 0]
