"""A regression whose coefficient changes at given dates."""

from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import model_validator

from cvsim.dgp.normals import draw_normals
from cvsim.dgp.shocks import Shocks
from cvsim.errors import SpecError
from cvsim.fields import Dates, Vector, numbers_in, observation, one_of
from cvsim.numerics.arrays import Floats

Term = Literal["constant", "trend", "regressor"]


class Regimes(Shocks):
    """y_t = a step function times one term + u_t. Any regressors are Gaussian white noise."""

    name: ClassVar[str] = "regimes"

    break_dates: Dates | None = None
    """The last observation before each break, or a fraction of T; with spaces between them."""
    changes: Vector | None = None
    """The change in the coefficient at each break; or one size, by which it rises and falls."""
    term: Annotated[Term, one_of(Term, "terms")] | None = None
    """Whose coefficient changes: the constant's by default, that of t, or the first regressor's."""

    @model_validator(mode="after")
    def _each_break_has_a_size(self) -> Self:
        dates, changes = len(numbers_in(self.break_dates)), len(numbers_in(self.changes))
        if changes not in ((1, dates) if dates else (0,)):
            raise SpecError("give break_dates, and one of changes for each or for all.")
        return self

    def ignored_keys(self) -> dict[str, str]:
        broken = self.break_dates is not None
        return super().ignored_keys() | self.unless(broken, "break_dates are given", "term")

    def dates(self, T: int) -> list[int]:
        return [observation(date, T) for date in numbers_in(self.break_dates)]

    def steps(self) -> tuple[float, ...]:
        return numbers_in(self.changes)

    def length_problem(self, T: int) -> str | None:
        if np.diff([0, *self.dates(T), T]).min() < 1:
            return "break_dates are not in order inside it"
        return super().length_problem(T)

    def check_variables(self, T: int, variables: int | None) -> None:
        if self.term == "regressor" and (variables or 1) < 2:
            raise SpecError("term: the test has no regressor.", ("term",))

    def fill(self, random: np.random.Generator, series: Floats) -> None:
        self.fill_system(random, series[:, None])

    def fill_regressors(self, random: np.random.Generator, regressors: Floats) -> None:
        R, count, T = regressors.shape
        drawn = np.empty((R * count, T))
        draw_normals(random, drawn)
        regressors[:] = drawn.reshape(R, count, T)

    def changing_term(self, series: Floats) -> Floats | float:
        if self.term == "regressor":
            return series[:, 1]
        return np.arange(1.0, series.shape[2] + 1) if self.term == "trend" else 1.0

    def fill_system(self, random: np.random.Generator, series: Floats) -> None:
        R, variables, T = series.shape
        errors = series[:, 0] if variables == 1 else np.empty((R, T))
        self.draw_shocks(random, errors)
        if variables > 1:
            self.fill_regressors(random, series[:, 1:])
        self.filter_shocks(random, errors)
        if dates := self.dates(T):
            changes, steps = np.array(self.steps()), np.zeros(T)
            steps[dates] = changes * (-1) ** np.arange(len(dates)) if len(changes) == 1 else changes
            errors += steps.cumsum() * self.changing_term(series)
        if variables > 1:
            series[:, 0] = errors
