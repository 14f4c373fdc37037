"""A random walk with explosive episodes, as in Phillips, Shi and Yu (2015)."""

from typing import Annotated, ClassVar, Self

import numpy as np
from pydantic import Field, model_validator

from cvsim.dgp.process import Process
from cvsim.errors import SpecError
from cvsim.fields import MAX_T, Dates, Real, Whole, numbers_in, observation
from cvsim.numerics.arrays import Floats


class Bubble(Process):
    """A random walk, but y_t = root y_{t-1} + u_t in a bubble, after which its rise is undone."""

    name: ClassVar[str] = "bubble"

    initial: Real = 100.0
    """y_0. A bubble grows in proportion to the level at which it starts."""
    bubble_start: Dates = 0.4
    """The last observation before each bubble, or a fraction of T; with spaces between them."""
    bubble_end: Dates = 0.6
    """The last observation of each, which is its peak."""
    root: Annotated[Real, Field(ge=1)] | None = None
    """The root in a bubble, by default 1 + T^-0.6."""
    collapse: Annotated[Whole, Field(ge=1, le=MAX_T)] = 1
    """The periods over which the rise is undone, in equal steps."""

    @model_validator(mode="after")
    def _each_has_both_ends(self) -> Self:
        if len(numbers_in(self.bubble_start)) != len(numbers_in(self.bubble_end)):
            raise SpecError("bubble_start and bubble_end differ in length.", ("bubble_end",))
        return self

    def _root(self, T: int) -> float:
        return self.root or float(1 + T**-0.6)

    def _spans(self, T: int) -> list[tuple[int, int]]:
        pairs = zip(numbers_in(self.bubble_start), numbers_in(self.bubble_end), strict=True)
        return [(observation(start, T), observation(end, T)) for start, end in pairs]

    def length_problem(self, T: int) -> str | None:
        free = 1
        for start, end in self._spans(T):
            if not free <= start < end <= T:
                return "each bubble must lie inside it, and start after the last has collapsed"
            if (end - start) * np.log10(self._root(T)) > 6:
                return f"a root of {self._root(T):g} grows until rounding swamps the shocks"
            free = end + self.collapse
        return super().length_problem(T)

    def build(self, random: np.random.Generator, series: Floats) -> None:
        T, changes = series.shape[1], series
        for start, end in self._spans(T):
            before = level = self.initial + changes[:, :start].sum(axis=1)
            for t in range(start, end):
                changes[:, t] += (self._root(T) - 1) * level
                level = level + changes[:, t]
            changes[:, end : end + self.collapse] -= (level - before)[:, None] / self.collapse
        series[:] = self.initial + changes.cumsum(axis=1)
