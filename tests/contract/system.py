"""A toy with several variables, several statistics, three dates and a path, all at once."""

from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from cvsim.fields import Whole, one_of
from cvsim.methods.abilities import HasPath, SeveralStatistics, SeveralVariables
from cvsim.methods.contract import Procedure, Wording
from cvsim.methods.finding import DatePath, Finding

Statistic = Literal["mean", "largest"]


def squared_spread(series):
    """Of each date's changes, summed over the variables: chi-squared for independent walks."""
    return (np.diff(series, axis=1) ** 2).sum(axis=2)


class System(Procedure, SeveralVariables, SeveralStatistics, HasPath):
    name = "system"
    short_name = "System"
    citation = "A toy"

    variables: Annotated[Whole, Field(ge=1)] = 2
    statistic: Annotated[Statistic, one_of(Statistic)] = "mean"

    @property
    def rejection_tail(self):
        return "upper"

    def variable_count(self):
        return self.variables

    @classmethod
    def keys_for_variables(cls, count):
        return {"variables": count}

    def statistic_choices(self):
        return [{"statistic": "mean"}, {"statistic": "largest"}]

    def scan_group(self):
        return None

    @classmethod
    def scanner(cls, procedures, T):
        def scan(series):
            squares = squared_spread(series)
            both = {"mean": squares.mean(axis=1), "largest": squares.max(axis=1)}
            return np.array([both[each.statistic] for each in procedures])

        return scan

    def examine(self, y):
        largest = np.argsort(squared_spread(y[None])[0])[-3:] + 1
        return Finding(super().examine(y).statistic, breaks=tuple(sorted(largest.tolist())))

    def path(self, y, finding, level):
        return DatePath(np.arange(1, len(y)), squared_spread(y[None])[0])

    def length_problem(self, T):
        return None if T > 4 else "it has too few changes"

    def wording(self):
        return Wording("A toy", "the variables are standard walks", "they move more", "the walks")
