"""The regressions of a break that unfolds through the dynamics, and of one that comes at once."""

from collections.abc import Sequence
from typing import Annotated, Literal

import numpy as np

from cvsim.fields import one_of
from cvsim.methods.finding import ALPHA_NOTE
from cvsim.methods.lags import autoregression_residuals
from cvsim.numerics.arrays import Floats
from cvsim.numerics.least_squares import Coefficient, LeastSquares, autoregression

FormName = Literal["innovational", "additive"]
Form = Annotated[FormName, one_of(FormName, "forms")]


def impulses(T: int, breaks: Sequence[int], lags: int = 0) -> dict[str, Floats]:
    """One for the observation after each break, and for each of `lags` more."""
    found: dict[int, str] = {}
    for number, date in enumerate(breaks, 1):
        name = f"impulse {number}" if len(breaks) > 1 else "impulse"
        for lag in range(min(lags + 1, T - date)):
            found[date + lag] = f"{name}, lag {lag}" if lag else name
    return {name: 1.0 * (np.arange(T) == position) for position, name in found.items()}


def two_steps(
    y: Floats, k: int, terms: dict[str, Floats], dummies: dict[str, Floats]
) -> tuple[tuple[Coefficient, ...], str]:
    """The coefficients of the additive form, and a note on how to read them."""
    first_step = LeastSquares(terms, y)
    coefficients = first_step.coefficients() + autoregression(first_step.residuals, k, dummies)
    count = {2: "two", 3: "three", 4: "four"}[len(terms)]
    return coefficients, f"{ALPHA_NOTE} The first {count} terms are from the first step."


def two_step_residuals(
    y: Floats, k: int, terms: dict[str, Floats], dummies: dict[str, Floats]
) -> Floats:
    return autoregression_residuals(LeastSquares(terms, y).residuals, k, dummies)
