"""The option `diff`, which every test takes."""

from dataclasses import replace
from typing import Annotated

import numpy as np
from pydantic import Field

from cvsim.errors import SeriesError, brief
from cvsim.fields import Keys, Options, Whole, as_number, is_list
from cvsim.inference.variants import axis_of
from cvsim.inputs.observations import Observations
from cvsim.methods.contract import Procedure
from cvsim.numerics.arrays import Floats


class Differencing(Options):
    diff: Annotated[Whole, Field(ge=0, le=3)] = 0


def differences(kind: type[Procedure], options: Keys) -> tuple[list[int], bool]:
    """The values of `diff`, and whether it is a list. A user's function may have its own key."""
    value = 0 if "diff" in kind.model_fields else options.get("diff", 0)
    if is_list(value) or (isinstance(value, str) and as_number(value) is None):
        return sorted(axis_of(Differencing, "diff", value)), True
    return [Differencing.parse_value("diff", value)], False


def differenced(series: Observations, order: int) -> Observations:
    """A difference keeps the label of its later date, so dates mean what they do in levels."""
    if order == 0:
        return series
    title = f"{series.title} with diff = {order}"
    refuse_lines(replace(series, title=title), order)  # rounding would pass for a series
    values, index = np.diff(series.values, order, axis=0), series.index[order:]
    dummies = {name: column[order:] for name, column in series.dummies.items()}
    return replace(
        series, title=title, values=values, index=index, differences=order, dummies=dummies
    )


def refuse_lines(series: Observations, differences: int = 0) -> None:
    for name, values in zip(series.variables, series.values.T, strict=False):
        if is_polynomial(values, 1 + differences):
            raise SeriesError(
                f"{series.title}: {brief(name)} is constant or a straight line. Leave it out: the "
                "test adds its own constant and trend."
            )
    if is_polynomial(series.values, 1 + differences):
        raise SeriesError(f"{series.title} is constant or a straight line, so it cannot be tested.")


def is_polynomial(values: Floats, degree: int) -> bool:
    """Whether any variable is one of at most this degree, up to rounding."""
    if len(values) <= degree + 1:
        return False
    changes = np.diff(values / np.maximum(np.abs(values).max(axis=0), 5e-324), degree + 1, axis=0)
    return bool((np.abs(changes).max(axis=0) < 1e-14 * 2 ** (degree - 1)).any())
