"""Judging one series."""

import functools
import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from cvsim.dgp.base import Generator
from cvsim.distribution import turning_points
from cvsim.errors import SeriesError, SpecError
from cvsim.fields import is_list, refuse_ignored_keys
from cvsim.inference.null import Inference, Null, null_for
from cvsim.inference.statistic import NO_STATISTIC, check_length
from cvsim.plan.streams import PilotStream
from cvsim.procedures.base import Procedure
from cvsim.procedures.finding import Finding
from cvsim.series.observations import Observations
from cvsim.spec.axes import parse_list

MAX_VARIANTS = 1_000
LEVELS = (0.01, 0.025, 0.05, 0.1)

Keys = dict[str, Any]


@dataclass(frozen=True)
class Examined:
    """A series whose statistic is known, and not yet judged."""

    series: Observations
    procedure: Procedure
    finding: Finding
    generator: Generator  # of its null
    varied: Keys  # the options that take other values in the same call


@dataclass(frozen=True)
class Outcome(Examined):
    null: Null
    level: float

    @property
    def pvalue(self) -> tuple[float, float]:
        """With its Monte Carlo error."""
        return self.null.pvalue(self.finding.statistic, self.procedure.rejection_tail)

    @property
    def reject(self) -> bool:
        return self.pvalue[0] <= self.level

    def probabilities(self, level: float) -> list[float]:
        return turning_points(level, self.procedure.rejection_tail)

    @property
    def levels(self) -> list[float]:
        return sorted({*LEVELS, self.level})

    @property
    def caveat(self) -> str:
        own = self.procedure.null_generator().describe()
        if self.generator.name == "bootstrap" or self.null.description.split(", from ")[0] == own:
            return self.procedure.caveat()
        return "That generator takes the place of the test's own null hypothesis."

    @property
    def verdict(self) -> str:
        (p, error), level = self.pvalue, f"{100 * self.level:.10g}%"
        action = "Reject" if self.reject else "Do not reject"
        close = " The p-value is within simulation error of that level." * (
            abs(p - self.level) < 2 * error
        )
        return f"{action} {self.procedure.null_in_brief()} at the {level} level.{close}"


def variants(kind: type[Procedure], options: Mapping[str, Any]) -> tuple[Keys, list[Keys]]:
    """The options that have one value, and each combination of those that are lists or ranges."""
    fixed, axes = {}, {}
    for key, value in options.items():
        if _is_one_value(kind, key, value):
            fixed[key] = value
        else:
            items = value.split(",") if isinstance(value, str) else value
            axes[key] = parse_list(key, items, functools.partial(kind.parse_value, key))
    if math.prod(map(len, axes.values())) > MAX_VARIANTS:
        raise SpecError(f"the options make more than the limit of {MAX_VARIANTS:,} tests a call.")
    return fixed, [dict(zip(axes, each, strict=True)) for each in itertools.product(*axes.values())]


def _is_one_value(kind: type[Procedure], key: str, value: Any) -> bool:
    if key in kind.date_keys or not (is_list(value) or isinstance(value, str)):
        return True
    if key == kind.inverted_key and is_list(value):
        return False
    try:
        kind.parse_value(key, value)
    except SpecError:
        return key in kind.list_keys
    return True


def examine(
    kind: type[Procedure], series: Observations, fixed: Keys, varied: Keys, inference: Inference
) -> Examined:
    """Options that are dates are taken in the series' own dates."""
    options = kind.with_numbered_dates(fixed, series.number_of) | varied
    procedure, y = kind.parse(options), series.values
    check_series(procedure, series)
    procedure.try_out(len(y))
    source = inference.source(procedure)
    try:
        procedure = procedure.tailored(y, "given" if inference.dgp else source)
        refuse_ignored_keys([procedure])
        if source == "bootstrap":
            generator = procedure.bootstrap(
                y, inference.bootstrap or "iid", inference.bootstrap_order
            )
        else:
            generator = inference.generator(procedure, len(y))
    except SeriesError as error:
        raise SeriesError(f"{series.title}: {error}") from None
    procedure = procedure.calibrated(PilotStream(generator, inference.seed or 0, len(y)))
    finding = procedure.examine(y)
    if not math.isfinite(finding.statistic):
        raise SeriesError(f"{series.title} {NO_STATISTIC}.")
    return Examined(series, procedure, finding, generator, varied)


def check_series(procedure: Procedure, series: Observations) -> None:
    y = series.values
    try:
        check_length(procedure, (1, len(y)))
    except SeriesError as error:
        raise SeriesError(f"{series.title} has {len(y):,} observations. {error}") from None
    if not y.any() or (len(y) > 2 and np.abs(np.diff(y / np.abs(y).max(), 2)).max() < 1e-14):
        raise SeriesError(f"{series.title} is constant or a straight line, so it cannot be tested.")


def judge(examined: Examined, inference: Inference) -> Outcome:
    procedure, T = examined.procedure, len(examined.series.values)
    asked = turning_points(inference.level, procedure.rejection_tail), [examined.finding.statistic]
    null = null_for(procedure, examined.generator, T, inference, *asked)
    if not null.distribution.finite:
        raise SeriesError(f"{examined.series.title}: no draw of the null gave a statistic.")
    needed = math.ceil(1 / min(min(p, 1 - p) for p in asked[0]))
    if null.distribution.finite + 1 < needed:
        raise SpecError(f"level: no p-value can be that small with under {needed:,} replications.")
    return Outcome(**vars(examined), null=null, level=inference.level)


def confidence_sets(outcomes: Sequence[Outcome]) -> dict[str, list[Any]]:
    """The unrejected values of the test's inverted key, by series and other varied options."""
    sets: dict[str, list[Any]] = {}
    for outcome in outcomes:
        others, key = dict(outcome.varied), outcome.procedure.inverted_key
        if key in others:
            value = others.pop(key)
            name = ", ".join([outcome.series.name, *(f"{k} = {v}" for k, v in others.items())])
            sets.setdefault(name, []).extend([] if outcome.reject else [value])
    return sets
