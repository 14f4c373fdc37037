"""What the unit-root tests with breaks share."""

import math
from abc import abstractmethod
from collections.abc import Callable, Hashable, Sequence
from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from cvsim.dgp.base import Generator
from cvsim.dgp.bootstrap import Bootstrap, Scheme
from cvsim.dgp.robust.fitting import fit_model
from cvsim.dgp.robust.model import RobustModel, Settings
from cvsim.errors import SpecError
from cvsim.fields import DateOrShare, Options, Whole, one_of
from cvsim.methods.abilities import Bootstraps, HasPath, HasRobustNull
from cvsim.methods.contract import Scanner, Wording
from cvsim.methods.dates import BREAKS, DatedProcedure
from cvsim.methods.finding import ALPHA_NOTE, DatePath, Finding, thinned
from cvsim.methods.lags import LaggedProcedure, autoregression_residuals
from cvsim.numerics.arrays import Floats
from cvsim.numerics.least_squares import Coefficient, LeastSquares, autoregression, trend_terms
from cvsim.numerics.rules import Rule, split_dates

BreakRule = Literal["min-t", "min-break-t", "max-break-t", "abs-break-t", "max-f", "fixed"]

# Series (R, T) to statistic, dates and lags (3, rules, R).
Searcher = Callable[[Floats], Floats]

LONGEST_FOR_PAIRS = 2_000

_NO_BREAK = "The simulated null has no break. A large one beside a unit root can cause a rejection."


def break_terms(T: int, model: int, breaks: Sequence[int]) -> dict[str, Floats]:
    time, terms = np.arange(1.0, T + 1), dict[str, Floats]()
    for number, date in enumerate(breaks, 1):
        suffix = f" {number}" if len(breaks) > 1 else ""
        if model != 3:
            terms[f"level change{suffix}"] = (time > date).astype(float)
        if model != 1:
            terms[f"slope change{suffix}"] = np.maximum(time - date, 0)
    return terms


class _Model(Options):
    model: Annotated[Whole, Field(ge=1, le=3)] = 1
    """What breaks: 1 the level, 2 the level and the slope, 3 the slope."""


class BreakSearch(DatedProcedure, LaggedProcedure, Bootstraps, HasRobustNull, HasPath):
    """The t-ratio on alpha - 1, with the lag order chosen anew at each date."""

    headline_terms: ClassVar[tuple[str, ...]] = ("level change", "slope change", "alpha")

    @property
    @abstractmethod
    def break_model(self) -> int:
        """What breaks, numbered as Perron's models are."""

    @property
    def has_slope(self) -> bool:
        return True

    @abstractmethod
    def searcher(self, rules: Sequence[Rule], T: int) -> Searcher: ...

    @abstractmethod
    def regressors(self) -> int:
        """Beside the lagged differences."""

    def margins(self) -> tuple[int, int]:
        after_lags, before_end = {1: (2, 1), 2: (3, 2), 3: (3, 1)}[self.break_model]
        return self.orders[1] + after_lags, before_end

    def gap(self) -> int:
        """The least distance between two breaks, or zero if there is one."""
        return 0

    def setting(self) -> str:
        return self.lags_in_words

    def terms(self, T: int, breaks: Sequence[int]) -> dict[str, Floats]:
        return trend_terms(T, 1 + self.has_slope) | break_terms(T, self.break_model, breaks)

    def fitted_trend(self, y: Floats, terms: dict[str, Floats]) -> Floats:
        return np.asarray(y - LeastSquares(terms, y).residuals)

    def length_problem(self, T: int) -> str | None:
        if self.gap() and T > LONGEST_FOR_PAIRS:
            return f"the limit for two breaks is {LONGEST_FOR_PAIRS:,}"
        problem = self.freedom_problem(T, self.regressors(), self.setting())
        return problem or self.date_problem(T, self.gap())

    def rule(self, T: int) -> Rule:
        first, last = self.at_length(T).dates(T)
        return super().rule(T)._replace(break_rule="min-t", first_date=first, last_date=last)

    @classmethod
    def scanner(cls, procedures: Sequence[Self], T: int) -> Scanner:
        search = procedures[0].searcher([procedure.rule(T) for procedure in procedures], T)
        return lambda series: search(series)[0]

    def default_replications(self, T: int) -> int:
        """A search over pairs costs T times more, so it gets fewer."""
        if not self.gap():
            return super().default_replications(T)
        return min(10_000, max(1_000, 5 * 10**5 // T**2 * 1_000))

    def fewer_for_many_orders(self, replications: int, T: int) -> int:
        """For a search over pairs that refits every order, whose usual draws suit orders 0 to 5."""
        low, high = self.at_length(T).orders
        cost, usual = (sum((k + 2) ** 3 for k in ks) for ks in (range(low, high + 1), range(6)))
        return min(replications, max(2_000, replications * usual // cost // 1_000 * 1_000))

    def robust_model(self, y: Floats, settings: Settings) -> RobustModel:
        return fit_model(y, "differences", settings, self.has_slope, self.break_model != 1)

    def bootstrap(self, y: Floats, scheme: Scheme, order: int | None) -> Generator:
        return Bootstrap.fitted(y, "differences", scheme, order, drifting=self.has_slope)

    @property
    def centre(self) -> str:
        return "a trend" if self.has_slope else "a mean"

    def wording(self) -> Wording:
        what = f"in its {BREAKS[self.break_model]} at"
        breaks = f"two breaks {what} unknown dates" if self.gap() else f"a break {what} {self.when}"
        title = f"{self.citation} unit-root test"
        alternative = f"it is stationary around {self.centre} with {breaks}"
        return Wording(title, "the series has a unit root", alternative, caveat=_NO_BREAK)

    def examine(self, y: Floats) -> Finding:
        T = len(y)
        statistic, code, lags = self.searcher([self.rule(T)], T)(y[None])[:, 0, 0].tolist()
        if not math.isfinite(statistic):
            return Finding(statistic)
        breaks, k = split_dates(code), int(lags)
        terms = self.terms(T, breaks)
        coefficients, note = self.regression(y, k, breaks, terms)
        return Finding(statistic, k, breaks, coefficients, note, self.fitted_trend(y, terms))

    def regression(
        self, y: Floats, k: int, breaks: Sequence[int], terms: dict[str, Floats]
    ) -> tuple[tuple[Coefficient, ...], str]:
        """The coefficients, and a note on how to read them."""
        return autoregression(y, k, terms), ALPHA_NOTE

    def residuals(self, y: Floats, finding: Finding) -> Floats:
        return autoregression_residuals(y, finding.lags or 0, self.terms(len(y), finding.breaks))

    def path(self, y: Floats, finding: Finding, level: float) -> DatePath | None:
        if self.known_date is not None or self.gap():
            return None
        rule, dates = self.rule(len(y)), thinned(*self.dates(len(y)), finding.breaks[0])
        rules = [rule._replace(first_date=date, last_date=date) for date in dates.tolist()]
        return DatePath(dates, self.searcher(rules, len(y))(y[None])[0, :, 0])


class ModelSearch(BreakSearch, _Model, LaggedProcedure):
    """Its key `model` says what breaks."""

    positional_keys: ClassVar[tuple[str, ...]] = ("model", "k", "kmax", "kmin")

    @property
    def break_model(self) -> int:
        return self.model

    def setting(self) -> str:
        return f"Model {self.model} with {self.lags_in_words}"

    def scan_group(self) -> Hashable:
        return self.model

    def wording(self) -> Wording:
        wording = super().wording()
        return wording._replace(title=f"{wording.title}, Model {self.model}")


class _DateRule(Options):
    break_rule: Annotated[BreakRule, one_of(BreakRule, "break rules")] = "min-t"
    """How the break date is chosen."""
    break_date: DateOrShare | None = None
    """Under break_rule: fixed, the last date before the break; or a fraction of T."""


class OneBreak(ModelSearch, _DateRule, _Model, LaggedProcedure):
    """A search for one date, by any of the break rules."""

    @model_validator(mode="after")
    def _a_fixed_date_is_given(self) -> Self:
        if self.break_rule == "fixed" and self.break_date is None:
            message = "break_rule 'fixed' needs the date. Add break_date, such as 40 or 0.5."
            raise SpecError(message, ("break_rule",))
        return self

    @property
    def known_date(self) -> float | None:
        return self.break_date if self.break_rule == "fixed" else None

    def ignored_keys(self) -> dict[str, str]:
        fixed = self.break_rule == "fixed"
        return super().ignored_keys() | self.unless(fixed, "break_rule is 'fixed'", "break_date")

    def rule(self, T: int) -> Rule:
        on_break = self.model == 1 and self.break_rule == "min-break-t"
        return super().rule(T)._replace(break_rule=self.break_rule, min_follows_break=on_break)

    def wording(self) -> Wording:
        way = {"min-break-t": "fall", "max-break-t": "rise"}.get(self.break_rule)
        if way is None:
            return super().wording()
        what = {1: "level", 2: "slope and a break in its level", 3: "slope"}[self.model]
        trend = f"{self.centre} with a {way} in its {what} at {self.when}"
        return super().wording()._replace(alternative=f"it is stationary around {trend}")
