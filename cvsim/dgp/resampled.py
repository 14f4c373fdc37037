"""The bootstrap of a user's series, as a generator that a spec can name."""

import functools
from typing import Annotated, Any, ClassVar, Self

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from cvsim.dgp.base import SERIES_KEY, Generator
from cvsim.dgp.bootstrap import Bootstrap, Form, Scheme
from cvsim.errors import SeriesError, SpecError
from cvsim.fields import Line, Whole, is_list, one_of, real_number
from cvsim.numerics.arrays import Floats

MAX_OBSERVATIONS = 20_000


def _observations(values: Any) -> tuple[float, ...]:
    if is_list(values) and len(values) == 0:
        return ()
    if not is_list(values) or not 10 <= len(values) <= MAX_OBSERVATIONS:
        raise ValueError(f"expected a list of 10 to {MAX_OBSERVATIONS:,} numbers")
    return tuple(map(real_number, values))


class Resampled(Generator):
    """Series rebuilt from the resampled residuals of an autoregression fitted to `series`."""

    name: ClassVar[str] = "resampled"
    list_keys: ClassVar[tuple[str, ...]] = (SERIES_KEY,)

    series: Annotated[tuple[float, ...], BeforeValidator(_observations)] = ()
    """The observations. In a spec file, `file`, `column` and `log` can stand for them."""
    source: Line | None = None
    """Where they came from, for the record."""
    form: Annotated[Form, one_of(Form, "forms")] = "differences"
    """What follows the autoregression: the differences, the levels, or the levels less a trend."""
    scheme: Annotated[Scheme, one_of(Scheme, "schemes")] = "iid"
    """Draw residuals with replacement, or keep each at its date with a random sign."""
    order: Annotated[Whole, Field(ge=0, le=100)] | None = None
    """The autoregression's order, by default from AIC."""

    @model_validator(mode="after")
    def _can_be_fitted(self) -> Self:
        if not self.series:
            raise SpecError("the data are missing. Add 'file: data.csv', and its column.")
        try:
            _fitted(self)
        except SeriesError as error:
            raise SpecError(str(error), (SERIES_KEY,)) from None
        return self

    def length_problem(self, T: int) -> str | None:
        if self.scheme == "wild" and len(self.series) < T:
            return f"the wild scheme has only {len(self.series):,} observations to go on"
        start = len(_fitted(self).initial)
        return f"the autoregression takes {start} initial values" if start >= T else None

    def fill(self, random: np.random.Generator, series: Floats) -> None:
        _fitted(self).fill(random, series)


@functools.lru_cache(64)
def _fitted(generator: Resampled) -> Bootstrap:
    y = np.array(generator.series)
    return Bootstrap.fitted(y, generator.form, generator.scheme, generator.order)
