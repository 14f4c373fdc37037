"""What a test finds in one series, beside its statistic."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self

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


class Estimates(NamedTuple):
    """A table that a result shows beside its regression."""

    title: str
    rows: tuple[str, ...]
    columns: tuple[str, ...]
    values: Floats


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
    tables: Mapping[str, Estimates] = field(default_factory=dict)  # by their keys in JSON
    relation: Floats | None = None  # (T,): the variables' distance from their long-run relation
    spans: tuple[tuple[int, int], ...] = ()  # first and last dates, to shade

    def with_names(self, variables: Sequence[str]) -> Self:
        """With the variables' names in place of {0}, {1} and so on."""

        def named(terms: Sequence[str]) -> tuple[str, ...]:
            found: dict[str, None] = {}
            for term in terms:
                name = re.sub(r"\{(\d+)\}", lambda number: variables[int(number[1])], term)
                while name in found:  # a variable may be called trend
                    name += "'"
                found[name] = None
            return tuple(found)

        terms = zip(self.coefficients, named([row.term for row in self.coefficients]), strict=True)
        return replace(
            self,
            coefficients=tuple(row._replace(term=term) for row, term in terms),
            tables={key: each._replace(rows=named(each.rows)) for key, each in self.tables.items()},
        )


def thinned(first: int, last: int, keep: int) -> Ints:
    """The dates to plot: all, or a thousand of them and `keep`."""
    return np.unique(np.append(np.linspace(first, last, 1000).round(), keep)).astype(np.int64)
