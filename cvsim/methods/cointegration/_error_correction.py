"""What the tests on an error-correction model share: its deterministic terms and its lags."""

import re
from abc import abstractmethod
from collections.abc import Callable, Hashable
from typing import Annotated, ClassVar, NamedTuple

import numpy as np
from pydantic import Field

from cvsim.dgp.robust.system_fitting import Terms
from cvsim.errors import SpecError, brief
from cvsim.fields import Keys, Whole, is_list
from cvsim.methods.abilities import TakesDates
from cvsim.methods.cointegration import _dummies
from cvsim.methods.cointegration._system import SystemProcedure
from cvsim.methods.lags import MAX_LAGS, OrderedProcedure, OrderOrAuto, OrderOrCriterion
from cvsim.numerics.arrays import Floats
from cvsim.numerics.least_squares import independent, trend_terms

MOST_COLUMNS = 500


class Case(NamedTuple):
    powers: int  # the terms of its trend
    free: int  # those of them that are outside the long run
    words: str


CASES = {
    1: Case(0, 0, "no constant or trend"),
    2: Case(1, 0, "restricted constant"),
    3: Case(1, 1, "unrestricted constant"),
    4: Case(2, 1, "restricted trend"),
    5: Case(2, 2, "unrestricted trend"),
}


def dates_in(given: object) -> list[object]:
    """Of a list, or of text with commas or spaces between them. Jun 1973 is one date."""
    if not isinstance(given, str):
        return list(given) if is_list(given) else [given]
    parts = [part.strip() for part in re.split("[,;]", given)]
    return [d for p in parts for d in ([p] if re.search("[A-Za-z]{3}|:..:", p) else p.split())]


class ErrorCorrection(SystemProcedure, OrderedProcedure, TakesDates):
    date_keys: ClassVar[tuple[str, ...]] = ("dummies",)

    k: OrderOrCriterion = "aic"
    """The number of lagged differences, or the criterion that chooses it."""
    kmax: OrderOrAuto = "auto"
    """The largest order that a rule may choose. auto is 4 (T/100)^(1/4), rounded down, or a dated
    series' season if that is longer; but no more than leaves half the rows free."""
    case: Annotated[Whole, Field(ge=1, le=5)] = 3
    """1 has no terms, 2 a restricted constant, 3 a constant, 4 also a restricted trend, and 5 a
    constant and a trend. A restricted term is in the long-run relation only."""
    season: Annotated[Whole, Field(ge=2, le=100)] | None = None
    """Add centred seasonal dummies for this period, such as 4."""
    dummies: _dummies.Dummies | None = None
    """Fixed terms outside the long run, as in 'strike = 17 to 24; blip = 41; new = 60 to end'."""

    @abstractmethod
    def most_columns(self) -> int:
        """The rows that the longest regression needs, with its dependents."""

    @abstractmethod
    def longest_lag(self) -> int: ...

    @classmethod
    def with_numbered_dates(cls, options: Keys, number_of: Callable[[str, object], object]) -> Keys:
        if not isinstance(text := options.get("dummies"), str):
            return options
        try:
            return options | {
                "dummies": _dummies.with_dates(text, lambda d: number_of("dummies", d))
            }
        except SpecError as error:
            raise SpecError(f"{error} A file's column is named with --dummy.", error.key) from None
        except ValueError as error:
            raise SpecError(f"dummies: {error}.", ("dummies",)) from None

    def term_count(self) -> int:
        return CASES[self.case].powers + (self.season or 1) - 1 + _dummies.count_of(self.dummies)

    def terms(self, T: int, case: int | None = None) -> tuple[dict[str, Floats], dict[str, Floats]]:
        """The free deterministic terms and the restricted ones, by name."""
        powers, free_count, _ = CASES[case or self.case]
        trend, period = list(trend_terms(T, powers).items()), self.season or 1
        free = dict(trend[:free_count])
        free |= {
            f"season {s + 1}": (np.arange(T) % period == s) - 1 / period for s in range(period - 1)
        }
        for name, values in _dummies.columns_of(self.dummies, T).items():
            free[f"{name} (dummy)" if name in free or name in dict(trend) else name] = values
        return free, dict(trend[free_count:])

    def null_terms(self, T: int) -> list[Terms]:
        """For the robust null. A free term that would give the data a trend may be left out."""
        cases = [self.case - 1, self.case] if self.case in (3, 5) else [self.case]
        return [Terms.of(*self.terms(T, case), T) for case in cases]

    def length_problem(self, T: int) -> str | None:
        if self.most_columns() > MOST_COLUMNS:
            return f"{self.lags_in_words} makes more than the limit of {MOST_COLUMNS} regressors"
        if self.most_columns() > T - 1 - self.longest_lag() or T < 5:
            what = f"{self.variable_count()} variables with {self.lags_in_words}"
            return f"it leaves {what} no degrees of freedom"
        if name := _dummies.misplaced(self.dummies, T):
            return f"the dates of the dummy {brief(name)} are not in order inside it"
        return self.size_problem(T)

    def try_out(self, T: int) -> None:
        free, restricted = self.terms(T)
        kept = independent(restricted | free, slice(self.orders[0] + 1, None))
        for name in (name for name in free if name not in kept):
            raise SpecError(
                f"dummies: {brief(name)} is zero, or collinear with the terms before it, over the "
                "dates that the lags leave. Remove it.",
                ("dummies",),
            )

    def automatic_kmax(self, T: int, season: int | None = None) -> int:
        wanted = max(int(4 * (T / 100) ** 0.25), season or 0)
        for kmax in range(min(wanted, MAX_LAGS), self.kmin, -1):
            longest = self.model_copy(update={"kmax": kmax})
            if longest.most_columns() <= min((T - 1 - kmax) / 2, MOST_COLUMNS):
                return kmax
        return self.kmin

    def statistic_key(self, T: int) -> Hashable:
        settled = self.at_length(T)
        return tuple(
            (settled.model_dump(exclude={"kmin", "kmax"}) | {"orders": settled.orders}).items()
        )


def scaled_terms(terms: list[Floats], T: int) -> Floats:
    rows = np.reshape(terms, (len(terms), T))
    return np.asarray(rows / np.maximum(np.abs(rows).max(axis=1, keepdims=True), 5e-324))
