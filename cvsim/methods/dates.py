"""The options that say which break dates are searched."""

from abc import abstractmethod
from collections.abc import Callable
from typing import Annotated, Self

from pydantic import Field, model_validator

from cvsim.errors import SpecError
from cvsim.fields import MAX_T, Keys, Real, Whole, observation
from cvsim.methods.abilities import Rounding, Rounds, TakesDates
from cvsim.methods.contract import Procedure

Date = Annotated[Whole, Field(ge=1, le=MAX_T)]
Trim = Annotated[Real, Field(ge=0, lt=0.5)]

BREAKS = {1: "level", 2: "level and slope", 3: "slope"}
WINDOW_KEYS = ("trim", "first_date", "last_date")


class DatedProcedure(Procedure, TakesDates, Rounds):
    """A test with a break. A date is the last observation before the break, from 1."""

    date_keys = ("break_date", "first_date", "last_date")

    trim: Trim = 0.0
    """The share of the sample at each end that is not searched."""
    first_date: Date | None = None
    """The first date searched."""
    last_date: Date | None = None
    """The last date searched."""

    @abstractmethod
    def margins(self) -> tuple[int, int]:
        """The fewest observations that the regression needs up to a date, and after it."""

    @abstractmethod
    def setting(self) -> str:
        """The options that decide the margins, for messages."""

    @property
    def known_date(self) -> float | None:
        return None

    @model_validator(mode="after")
    def _dates_are_consistent(self) -> Self:
        if self.first_date and self.last_date and self.first_date > self.last_date:
            message = f"first_date = {self.first_date} is after last_date = {self.last_date}."
            raise SpecError(message + " Swap them.", ("first_date",))
        key = "break_date" if self.known_date else "last_date"
        date = self.known_date or self.last_date
        if isinstance(date, int) and date < (earliest := self.margins()[0]):
            raise SpecError(
                f"{key} = {date} is too early: {self.setting()} allows dates from {earliest}. "
                "Move the date or use fewer lags.",
                (key,),
            )
        return self

    @classmethod
    def with_numbered_dates(cls, options: Keys, number_of: Callable[[str, object], object]) -> Keys:
        return {k: number_of(k, v) if k in cls.date_keys else v for k, v in options.items()}

    def ignored_keys(self) -> dict[str, str]:
        unused = self.unless(self.known_date is None, "", *WINDOW_KEYS)
        return dict.fromkeys(unused, "narrows a search, but the date is known. Remove one of them.")

    def dates(self, T: int) -> tuple[int, int]:
        """The first and last date searched."""
        first, last = self.margins()[0], T - self.margins()[1]
        if self.known_date is not None:
            known = observation(self.known_date, T)
            return max(first, known), min(last, known)
        trimmed = observation(self.trim, T)
        first = max(first, trimmed + 1, self.first_date or 1)
        return first, min(last, T - trimmed, self.last_date or T)

    def date_problem(self, T: int, gap: int = 0) -> str | None:
        first, last = self.dates(T)
        if first + gap <= last:
            return None
        if self.known_date is not None:
            return f"break_date = {self.known_date} is too near an end for {self.setting()}"
        return f"trim, first_date and last_date leave {self.setting()} no date to search"

    def rounding(self) -> Rounding | None:
        share = self.trim if self.known_date is None else self.known_date
        if not 0 < share < 1:
            return None
        return Rounding(f"frac({share:g} T) / T", lambda T: share - observation(share, T) / T)

    @property
    def when(self) -> str:
        return "an unknown date" if self.known_date is None else "a known date"
