"""The critical values of a statistic at each date."""

import contextlib
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cvsim.dgp.base import Generator
from cvsim.errors import SpecError, StoreError
from cvsim.inference.null import Inference, null_for, simulated
from cvsim.inference.robust import RobustNull
from cvsim.methods.abilities import DatesEpisodes, HasCriticalPath
from cvsim.methods.contract import Procedure
from cvsim.numerics.arrays import Floats, Ints
from cvsim.simulation.distribution import Distribution

_MOST_ROBUST_DRAWS = 9_999


class CriticalPath(NamedTuple):
    dates: Ints
    values: Floats  # (probabilities, dates)
    std_errors: Floats


def critical_path(
    procedure: Procedure,
    generator: Generator,
    T: int,
    asked: Inference,
    probabilities: Sequence[float],
) -> CriticalPath:
    """Between the knots it is linear in the logarithm of the number of dates so far."""
    if not isinstance(procedure, HasCriticalPath):
        raise SpecError(f"{procedure.name} has no critical values by date. gsadf has.")
    knots, dates = dict[int, Procedure](procedure.knots(T)), procedure.ends(T)
    if asked.store is None:
        counts = dict(zip(knots, simulated(list(knots.values()), generator, T, asked), strict=True))
    else:
        counts = _stored(knots, T, asked)
    at, wanted = (np.log(np.array(each) - dates[0] + 1.0) for each in (list(counts), dates))
    values = np.array([each.quantile(probabilities) for each in counts.values()])
    errors = np.array([each.std_error(probabilities) for each in counts.values()])
    lines = (np.array([np.interp(wanted, at, row) for row in each.T]) for each in (values, errors))
    return CriticalPath(dates, *lines)


def flat_path(
    procedure: Procedure,
    generator: Generator,
    T: int,
    asked: Inference,
    probabilities: Sequence[float],
) -> CriticalPath:
    """The critical values of the path's largest value, at every date."""
    assert isinstance(procedure, DatesEpisodes)
    whole, dates = procedure.model_copy(update=procedure.over_the_span()), procedure.ends(T)
    counts = null_for(whole, generator, T, asked, probabilities).distribution
    figures = counts.quantile(probabilities), counts.std_error(probabilities)
    return CriticalPath(dates, *(np.tile(each[:, None], len(dates)) for each in figures))


def _stored(knots: dict[int, Procedure], T: int, asked: Inference) -> dict[int, Distribution]:
    from cvsim.inference.stored import stored_null

    counts = {}
    for date, procedure in knots.items():
        is_inner = min(knots) < date < max(knots)
        with contextlib.suppress(*([StoreError] if is_inner else [])):
            counts[date] = stored_null(asked.store, procedure, T)[0]
    return counts


def robust_path(robust: RobustNull, level: float) -> Floats:
    """The upper critical value at every date, as the volatility need not be smooth.

    Only the draws above it are kept at each date.
    """
    procedure, total = robust.procedure, min(robust.replications, _MOST_ROBUST_DRAWS)
    assert isinstance(procedure, HasCriticalPath)

    def paths(block: int, count: int) -> Floats:
        drawn = procedure.paths(robust.model.draw(robust.random(block), count)[0])
        return np.nan_to_num(drawn, nan=-np.inf, neginf=-np.inf)

    kept = max(int(level * (total + 1) + 1e-9), 1)
    highest = np.full((kept, len(procedure.ends(robust.T))), -np.inf)
    for block in robust.in_blocks(paths, total):
        highest = np.partition(np.vstack([highest, block]), -kept, axis=0)[-kept:]
    lowest = highest.min(axis=0)
    return np.where(np.isfinite(lowest), lowest, np.nan)
