"""The options that put a sine and a cosine into a trend, to stand for smooth breaks."""

from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from cvsim.errors import SpecError
from cvsim.fields import Options, Real
from cvsim.numerics.arrays import Floats

Frequency = Annotated[Real, Field(ge=0.1, le=20)]


def wave_terms(T: int, frequency: float) -> dict[str, Floats]:
    angles = 2 * np.pi * frequency * np.arange(1, T + 1) / T
    return {"sine": np.sin(angles), "cosine": np.cos(angles)}


class Wave(Options):
    frequency: Frequency | None = None
    """The wave's cycles in the whole sample. By default it is chosen, by the least SSR."""
    max_frequency: Frequency = 5.0
    """The highest frequency that may be chosen."""
    frequency_step: Annotated[Real, Field(ge=0.1, le=1)] = 1.0
    """The lowest, and the distance between two. 0.1 allows fractions of a cycle."""

    @model_validator(mode="after")
    def _there_is_a_choice(self) -> Self:
        if self.frequency is None and self.max_frequency < self.frequency_step:
            raise SpecError(
                "max_frequency is below frequency_step. Lower the step.", ("max_frequency",)
            )
        return self

    def ignored_keys(self) -> dict[str, str]:
        unused = self.unless(self.frequency is None, "", "max_frequency", "frequency_step")
        reason = "shapes a search, but the frequency is given. Remove one of them."
        return super().ignored_keys() | dict.fromkeys(unused, reason)

    @property
    def frequencies(self) -> tuple[float, ...]:
        if self.frequency is not None:
            return (self.frequency,)
        count = int(self.max_frequency / self.frequency_step + 1e-9)
        return tuple(round(i * self.frequency_step, 9) for i in range(1, count + 1))

    def wave_problem(self, T: int) -> str | None:
        if max(2 * self.frequencies[-1] + 1, 6) >= T:
            return f"it is too short for a frequency of {self.frequencies[-1]:g}"
        return None

    @property
    def wave_in_words(self) -> str:
        known = (
            "an unknown frequency" if self.frequency is None else f"frequency {self.frequency:g}"
        )
        return f"a smooth wave of {known}"
