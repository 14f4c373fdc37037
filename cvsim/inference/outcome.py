"""Judging one series."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from cvsim.errors import SeriesError
from cvsim.fields import canonical_keys
from cvsim.inference.null import Inference, Null, null_for
from cvsim.inference.statistic import NO_STATISTIC, check_length, procedure_for
from cvsim.procedures import find_procedure
from cvsim.procedures.base import Procedure
from cvsim.procedures.finding import Finding
from cvsim.series.observations import Observations

LEVELS = (0.01, 0.025, 0.05, 0.1)


@dataclass(frozen=True)
class Examined:
    """A series whose statistic is known, and not yet judged."""

    series: Observations
    procedure: Procedure
    finding: Finding


@dataclass(frozen=True)
class Outcome(Examined):
    null: Null
    level: float

    @property
    def pvalue(self) -> tuple[float, float]:
        """With its Monte Carlo error."""
        return self.null.distribution.pvalue(self.finding.statistic, self.procedure.tail)

    @property
    def reject(self) -> bool:
        return self.pvalue[0] <= self.level

    def probabilities(self, level: float) -> list[float]:
        """The cumulative probabilities at which the test of this level turns."""
        sides = {"lower": [level], "upper": [1 - level], "two-sided": [level / 2, 1 - level / 2]}
        return [round(p, 12) for p in sides[self.procedure.tail]]

    @property
    def levels(self) -> list[float]:
        return sorted({*LEVELS, self.level})

    @property
    def verdict(self) -> str:
        (p, error), level = self.pvalue, f"{100 * self.level:.10g}%"
        action = "Reject" if self.reject else "Do not reject"
        close = " The p-value is within simulation error of that level." * (
            abs(p - self.level) < 2 * error
        )
        return f"{action} {self.procedure.null_in_brief} at the {level} level.{close}"


def examine(test: str, series: Observations, options: Mapping[str, Any]) -> Examined:
    """Options that are dates are taken in the series' own dates."""
    kind = find_procedure(test)
    options = canonical_keys(options, kind.model_fields)
    for key in options.keys() & set(kind.date_keys):
        options[key] = series.number_of(key, options[key])
    procedure = procedure_for(test, options)
    try:
        check_length(procedure, (1, len(series.values)))
    except SeriesError as error:
        raise SeriesError(
            f"{series.title} has {len(series.values):,} observations. {error}"
        ) from None
    finding = procedure.examine(series.values)
    if not math.isfinite(finding.statistic):
        raise SeriesError(f"{series.title} {NO_STATISTIC}.")
    return Examined(series, procedure, finding)


def judge(examined: Examined, inference: Inference) -> Outcome:
    null = null_for(examined.procedure, examined.series.values, inference)
    if not null.distribution.finite:
        raise SeriesError(f"{examined.series.title}: no draw of the null gave a statistic.")
    return Outcome(**vars(examined), null=null, level=inference.level)
