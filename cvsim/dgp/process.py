"""A stochastic component with breaks and outliers laid over it."""

from abc import abstractmethod
from typing import Annotated, Self

import numpy as np
from pydantic import model_validator

from cvsim.dgp.shocks import Shocks, Weight
from cvsim.errors import SpecError
from cvsim.fields import (
    DateOrShare,
    Dates,
    Real,
    Vector,
    choose,
    numbers_in,
    observation,
    vector_of,
)
from cvsim.numerics.arrays import Floats

# Where two types leave the same pattern, as LS and IO do in a random walk, the first is reported.
OUTLIER_TYPES = ("AO", "LS", "TC", "IO")
DECAY = 0.7  # of a temporary change, as in Chen and Liu (1993)


def parse_outlier_type(value: object) -> str:
    return choose(value, [name.lower() for name in OUTLIER_TYPES], "outlier types").upper()


class Process(Shocks):
    level_break: Real | None = None
    """Added to every observation after break_date."""
    slope_break: Real | None = None
    """Added to the slope after break_date, with no jump."""
    break_date: DateOrShare | None = None
    """The last observation before the break, or a fraction of T; by default 0.5."""
    outlier_type: Annotated[str, vector_of(parse_outlier_type)] | None = None
    """AO, IO, LS or TC; or one for each outlier, with spaces between them."""
    outlier_date: Dates | None = None
    """Each outlier's observation, or a fraction of T; by default 0.5."""
    outlier_size: Vector | None = None
    """Each outlier's size, in the units of the series."""
    outlier_decay: Weight | None = None
    """What is left of a TC after one period, by default 0.7."""

    @model_validator(mode="after")
    def _outliers_are_complete(self) -> Self:
        if (self.outlier_type is None) != (self.outlier_size is None):
            raise SpecError("an outlier needs both outlier_type and outlier_size. Add the other.")
        if len({len(items) for items in self._outlier_lists()} - {0, 1}) > 1:
            raise SpecError("outlier_type, outlier_date and outlier_size differ in length.")
        return self

    def _outlier_lists(self) -> tuple[list[str], tuple[float, ...], tuple[float, ...]]:
        dates, sizes = numbers_in(self.outlier_date or 0.5), numbers_in(self.outlier_size)
        return (self.outlier_type or "").split(), dates, sizes

    def outliers(self, T: int) -> list[tuple[str, int, float]]:
        if self.outlier_type is None:
            return []
        each = zip(*np.broadcast_arrays(*self._outlier_lists()), strict=True)
        return [(str(kind), observation(date, T), float(size)) for kind, date, size in each]

    def ignored_keys(self) -> dict[str, str]:
        broken = self.level_break is not None or self.slope_break is not None
        return (
            super().ignored_keys()
            | self.unless(broken, "level_break or slope_break is given", "break_date")
            | self.unless(bool(self.outlier_type), "outlier_type is given", "outlier_date")
            | self.unless("TC" in (self.outlier_type or ""), "an outlier is a TC", "outlier_decay")
        )

    def length_problem(self, T: int) -> str | None:
        if problem := super().length_problem(T):
            return problem
        outside = [date for _, date, _ in self.outliers(T) if not 1 <= date <= T]
        return f"outlier_date falls at observation {outside[0]}" if outside else None

    @abstractmethod
    def build(self, random: np.random.Generator, series: Floats) -> None:
        """Turn the errors (R, T) into the series without breaks or outliers."""

    def fill(self, random: np.random.Generator, series: Floats) -> None:
        T = series.shape[1]
        self.draw_shocks(random, series)
        after = np.maximum(np.arange(1.0, T + 1) - observation(self.break_date or 0.5, T), 0)
        overlay = (self.level_break or 0.0) * (after > 0) + (self.slope_break or 0.0) * after
        decay = DECAY if self.outlier_decay is None else self.outlier_decay
        decays = {"AO": 0.0, "LS": 1.0, "TC": decay}
        for kind, date, size in self.outliers(T):
            if kind == "IO":
                series[:, date - 1] += size
            else:
                overlay[date - 1 :] += size * decays[kind] ** np.arange(T - date + 1)
        self.filter_shocks(random, series)
        self.build(random, series)
        if overlay.any():
            series += overlay
