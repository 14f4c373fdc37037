"""The option that names a test's deterministic terms."""

from typing import Annotated, Literal

from cvsim.fields import one_of

Trend = Annotated[Literal["n", "c", "ct"], one_of(Literal["n", "c", "ct"], "trends")]
MeanOrTrend = Annotated[Literal["c", "ct"], one_of(Literal["c", "ct"], "trends")]

POWERS = {"n": 0, "c": 1, "ct": 2}
AROUND = {"n": "zero", "c": "a constant", "ct": "a linear trend"}
