"""The ARMA models among which the robust null chooses, by BIC."""

import functools
import math
from typing import NamedTuple

import numpy as np

from cvsim.dgp.kernels.arma_tables import Candidates

# The differences of a stationary series have an MA root at -1. Were the null free to follow them
# there, no test could reject it. For that reason too, an MA term below STRONG_MA comes with an AR
# term of at most _LARGEST_BESIDE_IT.
LOWEST_MA = -0.85
LARGEST_ROOT = 0.95
STRONG_MA, _LARGEST_BESIDE_IT = -0.6, 0.35

_BARRED = math.inf


class _Row(NamedTuple):
    ma1: float
    ma2: float
    penalties: tuple[float, float, float]  # on -2 log likelihood, by AR order
    roots: tuple[float, float]
    overdifferenced: bool = False


@functools.lru_cache(64)
def regular(n: int, ma_terms: bool, root: float, differenced: bool, jumps: bool) -> Candidates:
    """White noise, AR(1) and AR(2); and with `ma_terms`, MA(1), MA(2) and ARMA(1, 1)."""
    one, roots = math.log(n), (-root, root)
    rows = [_Row(0, 0, (0, one, 2 * one), roots)]
    if ma_terms:
        for m1 in _ma_grid(0.025):
            largest = min(root, _LARGEST_BESIDE_IT) if m1 <= STRONG_MA else root
            rows.append(_Row(m1, 0, (one, 2 * one, _BARRED), (-root, largest)))
        rows += [
            _Row(m1 / 10, m2 / 10, (2 * one, _BARRED, _BARRED), roots)
            for m2 in range(-8, 9)
            for m1 in range(-16, 17)
            if m2 != 0 and (m2 - abs(m1)) / 10 >= LOWEST_MA
        ]
    if differenced:
        rows += _stationary_rivals(jumps)
    return _table(rows, n, 1)


def _stationary_rivals(jumps: bool) -> list[_Row]:
    """The differences of a stationary AR(1). Where they fit best, the null is a plain walk.

    Without them, a negative MA term would imitate the alternative, and take the test's power.
    Their penalties were set by simulation, to keep the size near 5% under an MA(1). One that is
    not persistent must fit better still, as it looks like an MA root of -0.8. Beside a jump, even
    a weak MA term takes much power, so less is asked. With no jump, the MA root stops short of -1,
    to forgive one that was too small to find.
    """
    ma, penalty = (-1.0, 7.0) if jumps else (-0.97, 9.5)
    return [
        _Row(ma, 0, (_BARRED, penalty, _BARRED), (0.5, 1), overdifferenced=True),
        _Row(-1, 0, (_BARRED, 12.5, _BARRED), (-0.5, 1), overdifferenced=True),
    ]


@functools.lru_cache(64)
def seasonal(n: int, ma_terms: bool, season: int) -> Candidates:
    """Nothing, or one AR or MA term at the season's lag."""
    one, roots = math.log(n), (-LARGEST_ROOT, LARGEST_ROOT)
    rows = [_Row(0, 0, (0, one, _BARRED), roots)]
    if ma_terms:
        rows += [_Row(m, 0, (one, _BARRED, _BARRED), roots) for m in _ma_grid(0.05)]
    return _table(rows, n, season)


def _ma_grid(spacing: float) -> list[float]:
    steps = range(round(LOWEST_MA / spacing), round(0.9 / spacing) + 1)
    return [round(step * spacing, 3) for step in steps if step != 0]


def _table(rows: list[_Row], n: int, lag: int) -> Candidates:
    ma = np.array([(row.ma1, row.ma2) for row in rows], float)
    penalties = np.exp(np.array([row.penalties for row in rows], float) / n)
    roots = np.array([row.roots for row in rows], float)
    return Candidates(lag, ma, penalties, roots, np.array([r.overdifferenced for r in rows], float))
