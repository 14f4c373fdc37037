"""The steps from one series to its statistic and its null distribution."""

import math

from cvsim.dgp.base import Generator
from cvsim.dgp.robust.fitting import check_shortest
from cvsim.dgp.streams import PilotStream
from cvsim.errors import SeriesError, SpecError
from cvsim.fields import Keys, refuse_ignored_keys
from cvsim.inference.collinearity import refuse_collinear
from cvsim.inference.differencing import refuse_lines
from cvsim.inference.null import Inference, Null, null_for
from cvsim.inference.robust import RobustNull
from cvsim.inference.statistic import NO_STATISTIC
from cvsim.inputs.observations import Observations
from cvsim.methods.abilities import (
    Bootstraps,
    ConditionsOnData,
    FitsNull,
    SeveralVariables,
    TakesDates,
    TakesSeason,
    calibrated,
    with_variables,
)
from cvsim.methods.contract import Procedure, check_length
from cvsim.methods.finding import Finding
from cvsim.methods.lags import with_numeric_kmax
from cvsim.simulation.distribution import turning_points, warn_of_thin_tail


def procedure_for_series(
    kind: type[Procedure], series: Observations, fixed: Keys, varied: Keys
) -> Procedure:
    """Options that are dates are taken in the series' own dates, and auto knows its season."""
    if issubclass(kind, TakesDates):
        fixed = kind.with_numbered_dates(fixed, series.number_of)
    if issubclass(kind, TakesSeason):
        try:
            fixed = kind.with_season(fixed | varied, series.season)
        except SeriesError as error:
            raise SeriesError(f"{series.title}: {error}") from None
    if series.variables and issubclass(kind, SeveralVariables):
        fixed = with_variables(kind, fixed | varied, len(series.variables))
        fixed = kind.with_numbered_variables(fixed, series.variables)
    if series.dummies and "dummies" in kind.model_fields:
        texts = [fixed.get("dummies"), kind.parse_value("dummies", series.dummies)]
        fixed = fixed | {"dummies": "; ".join(filter(None, texts))}
    return with_numeric_kmax(kind.parse(fixed | varied), len(series.values), series.season)


def examine(
    procedure: Procedure, series: Observations, inference: Inference
) -> tuple[Procedure, Generator, Finding]:
    """The procedure with what it learns from the series, its null, and what it finds."""
    check_series(procedure, series)
    y, source = series.values, inference.source(procedure)
    procedure.try_out(len(y))
    try:
        if inference.null == "robust":
            check_shortest(len(y))
        if isinstance(procedure, FitsNull):
            procedure = procedure.fitted_to(y, "given" if inference.dgp else source)
        refuse_ignored_keys([procedure])
        if source != "bootstrap" and isinstance(procedure, ConditionsOnData) and not inference.dgp:
            generator = procedure.null_given(y)
        elif source != "bootstrap":
            generator = inference.generator(procedure, len(y))
        elif isinstance(procedure, Bootstraps):
            scheme = inference.bootstrap or "iid"
            generator = procedure.bootstrap(y, scheme, inference.bootstrap_order)
        else:
            raise SpecError(f"null: {procedure.name} has no bootstrap. Leave null out.")
        pilot = PilotStream(generator, inference.seed or 0, len(y), inference.stream_for(procedure))
        procedure = calibrated(procedure, pilot)
        finding = procedure.examine(y)
    except SeriesError as error:
        raise SeriesError(f"{series.title}: {error}") from None
    if not math.isfinite(finding.statistic):
        raise SeriesError(f"{series.title} {NO_STATISTIC}.")
    return (
        procedure,
        generator,
        finding.with_names(series.variables) if series.variables else finding,
    )


def check_series(procedure: Procedure, series: Observations) -> None:
    T = len(series.values)
    try:
        check_length(procedure, T)
    except SpecError as error:
        raise SeriesError(f"{series.title} has {T:,} observations. {error}") from None
    refuse_lines(series)
    if series.variables:
        refuse_collinear(series)


def null_of(
    series: Observations,
    procedure: Procedure,
    generator: Generator,
    stat: float,
    asked: Inference,
    robust: RobustNull | None = None,
) -> Null:
    """`robust` is the caller's own, if it keeps one."""
    probabilities = turning_points(asked.level, procedure.rejection_tail)
    if asked.null == "robust":
        null = (robust or RobustNull(series, procedure, asked)).null
        any(warn_of_thin_tail(p, null.distribution.finite + 1) for p in probabilities)
    else:
        null = null_for(procedure, generator, len(series.values), asked, probabilities, [stat])
    if not null.distribution.finite:
        raise SeriesError(f"{series.title}: no draw of the null gave a statistic.")
    needed = math.ceil(1 / min(min(p, 1 - p) for p in probabilities))
    if null.distribution.finite + 1 < needed:
        raise SpecError(f"level: no p-value can be that small with under {needed:,} replications.")
    return null
