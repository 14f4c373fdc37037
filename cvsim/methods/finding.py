"""What a test finds in one series, beside its statistic."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from cvsim.numerics.arrays import Floats, Ints
from cvsim.numerics.least_squares import Coefficient

ALPHA_NOTE = "The t-ratio of alpha tests alpha = 1."


class DatePath(NamedTuple):
    """A statistic at each date."""

    dates: Ints
    values: Floats
    label: str = "statistic"
    bounds: Mapping[str, Floats | float] = {}  # critical values, in place of the test's own


class Outlier(NamedTuple):
    type: str
    date: int  # its own observation, from 1
    size: float = math.nan
    t_ratio: float = math.nan


@dataclass(frozen=True)
class Finding:
    """Dates are the last observation before a break, counted from 1."""

    statistic: float
    lags: int | None = None
    breaks: tuple[int, ...] = ()
    coefficients: tuple[Coefficient, ...] = ()
    regression_note: str = ""
    trend: Floats | None = None  # (T,), to draw through the series
    details: dict[str, float] = field(default_factory=dict)
    outliers: tuple[Outlier, ...] | None = None  # None if the test seeks none


def thinned(first: int, last: int, keep: int) -> Ints:
    """The dates to plot: all, or a thousand of them and `keep`."""
    return np.unique(np.append(np.linspace(first, last, 1000).round(), keep)).astype(np.int64)
