"""The ARMA models among which the robust null chooses, by BIC."""

import functools
import math
from typing import NamedTuple

import numpy as np

from cvsim.dgp.kernels.arma_tables import Candidates

# The differences of a stationary series have an MA root at -1. Were the null free to follow them
# there, no test could reject it.
LOWEST_MA = -0.85
LARGEST_ROOT = 0.95

_BARRED = math.inf
P = dict(ma=-0.95, low=0.5, r1=2, r1j=1, r2=2.5, cap=0.95, thr=0.75, sh=2)


class _Row(NamedTuple):
    ma1: float
    ma2: float
    parameters: tuple[float, float, float]  # what BIC counts, by AR order
    roots: tuple[float, float]
    overdifferenced: bool = False


@functools.lru_cache(64)
def regular(n: int, ma_terms: bool, root: float, differenced: bool, jumps: bool) -> Candidates:
    """White noise, AR(1) and AR(2); and with `ma_terms`, MA(1), MA(2) and ARMA(1, 1)."""
    roots = (-root, root)
    rows = [_Row(0, 0, (0, 1, 2), roots)]
    if ma_terms:
        rows += [_Row(m, 0, (1, 2, _BARRED), roots if m>-.6 else (-root,min(root,P["cap"]))) for m in _ma_grid(0.025)]
        rows += [
            _Row(m1 / 10, m2 / 10, (2, _BARRED, _BARRED), roots)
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
    They must fit clearly better than that term, and more so if they are not persistent, as only
    a strongly negative MA root looks like those. Beside a jump, even a weak MA term takes much
    power, so less is asked.
    """
    persistent = _Row(P["ma"], 0, (_BARRED, P["r1j"] if jumps else P["r1"], _BARRED), (P["low"], 1), True)
    return [persistent, _Row(P["ma"], 0, (_BARRED, P["r2"], _BARRED), (-0.5, 1), True)]


@functools.lru_cache(64)
def seasonal(n: int, ma_terms: bool, season: int) -> Candidates:
    """Nothing, or one AR or MA term at the season's lag."""
    roots = (-LARGEST_ROOT, LARGEST_ROOT)
    rows = [_Row(0, 0, (0, 1, _BARRED), roots)]
    if ma_terms:
        rows += [_Row(m, 0, (1, _BARRED, _BARRED), roots) for m in _ma_grid(0.05)]
    return _table(rows, n, season)


def _ma_grid(spacing: float) -> list[float]:
    steps = range(round(LOWEST_MA / spacing), round(0.9 / spacing) + 1)
    return [round(step * spacing, 3) for step in steps if step != 0]


def _table(rows: list[_Row], n: int, lag: int) -> Candidates:
    ma = np.array([(row.ma1, row.ma2) for row in rows], float)
    penalties = np.exp(np.array([row.parameters for row in rows], float) * math.log(n) / n)
    roots = np.array([row.roots for row in rows], float)
    return Candidates(lag, ma, penalties, roots, np.array([r.overdifferenced for r in rows], float))
