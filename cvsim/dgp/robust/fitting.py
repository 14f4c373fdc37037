"""Fitting the robust null to one series.

The jumps, the shocks' variance and the deterministic terms are found once, and kept in every draw.
The ARMA is chosen by the kernel that chooses it anew for each draw.
"""

import math
from typing import NamedTuple

import numpy as np

from cvsim.dgp.kernels.arma_tables import AR1, AR2, MA1, MA2, OVERDIFFERENCED, SCORE, Search
from cvsim.dgp.robust import candidates
from cvsim.dgp.robust.model import Form, RobustModel, Settings
from cvsim.errors import SeriesError
from cvsim.numerics.arrays import Floats

SHORTEST = 20
USUAL_SEASONS = (4, 5, 7, 12)  # tried where the dates do not say

_MOST_ROUNDS = 3
_MOST_JUMPS = 10
_LARGEST_KURTOSIS = 10  # beyond it, large shocks are the rule, and not jumps among ordinary ones
_LARGEST_WEIGHTED_SQUARE = 12
_CLEAR_SKEW = 6  # a squared t-ratio


class _Choice(NamedTuple):
    criterion: float
    factors: Floats
    search: Search
    shift: Floats
    pattern: Floats


def check_shortest(T: int) -> None:
    if T < SHORTEST:
        raise SeriesError(f"the robust null needs {SHORTEST} observations or more.")


def fit_model(
    y: Floats, form: Form, settings: Settings, drifts: bool = True, drift_may_shift: bool = False
) -> RobustModel:
    """Unless it `drifts`, the null has no drift, whatever the series has."""
    from cvsim.dgp.kernels.jumps import whiten

    check_shortest(len(y))
    unit = np.abs(np.diff(y)).max()
    x = np.diff(y / unit) if form == "differences" else y / unit
    n, powers = len(x), 2 if form == "trend" else 1
    root = candidates.LARGEST_ROOT if form == "differences" else settings.root
    differenced = form in ("differences", "errors")

    terms, jumps, polynomials = np.zeros(n), np.zeros(n), (np.ones(1), np.ones(1))
    for number in range(_MOST_ROUNDS):  # each finds the jumps under the model of the one before
        centred, dates = _detrended(x - terms - jumps, powers) + jumps, jumps != 0
        jumps, weights = _jumps_and_weights(centred, *polynomials)
        if not differenced:
            jumps[:2] = 0  # a stationary series may start far from its mean
        regular = candidates.regular(n, settings.ma_terms, root, differenced, bool(jumps.any()))
        search = Search(regular, candidates.seasonal(n, settings.ma_terms, 1), powers, weights)
        choice = _choose(x - jumps, search, settings, drift_may_shift)
        if choice.factors[0, OVERDIFFERENCED]:
            # A filter that never forgets would take any slow swing for a jump.
            choice.factors[0, MA1] = candidates.LOWEST_MA
        terms, polynomials = choice.shift + choice.pattern, _polynomials(choice)
        if number > 0 and np.array_equal(dates, jumps != 0):
            break

    if choice.factors[0, OVERDIFFERENCED]:
        choice.factors[0, [AR1, AR2, MA1, MA2]] = 0
    centred = _detrended(x - terms - jumps, powers)
    if not np.abs(centred).max() > 1e-9:
        raise SeriesError("the series has no shocks to draw, beside its trend and seasons.")
    shocks = whiten(centred, *_polynomials(choice))
    rises = chances_of_rising(shocks * np.sqrt(weights))
    if not differenced:
        rises[:] = 0.5  # with uneven odds, KPSS rejects 9% of skewed noise
        # The first shock is the whole distance from the mean: too long in a random walk, and too
        # short after detrending. So it is set to one standard deviation of the fitted model.
        ar, ma = _polynomials(choice)
        response = whiten(np.eye(1, n)[0], ma, ar)
        shocks[0] = math.copysign(math.sqrt(response @ response / weights[1]), shocks[0])
    return RobustModel(
        form=form,
        settings=settings,
        start=y[0] / unit,
        mean=x - terms - jumps - centred if drifts else np.zeros(n),
        shift=choice.shift,
        pattern=choice.pattern,
        jumps=jumps,
        factors=choice.factors,
        shocks=shocks,
        rises=rises,
        search=choice.search,
    )


def _detrended(x: Floats, powers: int) -> Floats:
    time = np.arange(len(x)) - (len(x) - 1) / 2
    slope = time @ x / (time @ time) if powers == 2 else 0.0
    return np.asarray(x - x.mean() - slope * time)


def _jumps_and_weights(x: Floats, ar: Floats, ma: Floats) -> tuple[Floats, Floats]:
    """With these weights, no volatile spell and no large shock decides the fit alone."""
    from cvsim.dgp.kernels.jumps import find_jumps, local_variance, whiten

    n = len(x)
    threshold = math.sqrt(2 * math.log(n)) + 0.4  # a little above the largest of n normals
    most = min(2 + n // 50, _MOST_JUMPS)
    jumps, others = find_jumps(x, ar, ma, threshold, most)
    variance = local_variance(others)
    squares = others**2 / (variance + 0.1 * variance.mean())
    # With few shocks left beside the jumps, every draw would be the series itself.
    moves = np.count_nonzero(np.abs(others - np.median(others)) > 1e-6)
    if moves <= most or np.mean(squares**2) >= _LARGEST_KURTOSIS * squares.mean() ** 2:
        jumps, variance = np.zeros(n), local_variance(whiten(x, ar, ma))
    variance = 0.9 * variance + 0.1 * variance.mean()
    shocks = whiten(x - jumps, ar, ma)
    return jumps, 1 / np.maximum(variance, shocks**2 / _LARGEST_WEIGHTED_SQUARE)


def _choose(x: Floats, search: Search, settings: Settings, drift_may_shift: bool) -> _Choice:
    """The season, the deterministic terms and the ARMA with the least BIC."""
    from cvsim.dgp.kernels.jumps import whiten

    n, shift = len(x), _shift(x, search.weights) if drift_may_shift else None
    best = _choose_terms(x, search, shift)
    shocks = whiten(_detrended(x - best.shift, search.powers), *_polynomials(best))
    shocks *= np.sqrt(search.weights)
    for season in USUAL_SEASONS if settings.season is None else (settings.season,):
        if not 1 < season <= n / 3:
            continue
        if abs(shocks[season:] @ shocks[:-season]) < 2 * (shocks @ shocks) / math.sqrt(n):
            continue  # no autocorrelation there, so no term would earn its penalty
        table = candidates.seasonal(n, settings.ma_terms, season)
        choice = _choose_terms(x, search._replace(seasonal=table), shift)
        searched = math.log(n) if settings.season is None else 0.0
        choice = choice._replace(criterion=choice.criterion + searched)
        if choice.criterion < best.criterion:
            best = choice
    return best


def _choose_terms(x: Floats, search: Search, shift: Floats | None) -> _Choice:
    """With or without the shift in the drift, and the seasons' means."""
    from cvsim.dgp.kernels import arma

    n, season, nothing = len(x), search.seasonal.lag, np.zeros(len(x))
    shifts, patterns = [(nothing, 0)], [(nothing, 0)]  # each with its count of parameters
    if shift is not None:
        shifts.append((shift, 2))  # its size and its date
    if season > 1:
        patterns.append((_pattern(_detrended(x, search.powers), season), season - 1))
    terms = [(step, pattern, a + b) for step, a in shifts for pattern, b in patterns]
    fits = arma.fit(np.array([x - step - pattern for step, pattern, _ in terms]), search)
    choices = []
    for factors, (step, pattern, count) in zip(np.moveaxis(fits, 2, 0), terms, strict=True):
        count += int(factors[1, [AR1, MA1]].any())  # the score has the regular factor's penalty
        criterion = n * math.log(max(factors[0, SCORE], 1e-300)) + count * math.log(n)
        choices.append(_Choice(criterion, factors.copy(), search, step, pattern))
    return min(choices, key=lambda choice: choice.criterion)


def _shift(x: Floats, weights: Floats) -> Floats:
    """The one step in the mean that fits best, away from the ends."""
    n, total = len(x), weights.sum()
    before = weights.cumsum()[:-1]
    sums = (weights * (x - weights @ x / total)).cumsum()[:-1]
    gains, margin = sums**2 / (before * (total - before)), n // 10
    first = margin + int(gains[margin:-margin].argmax()) + 1
    return np.where(np.arange(n) < first, 0.0, x[first:].mean() - x[:first].mean())


def _pattern(x: Floats, season: int) -> Floats:
    places = np.arange(len(x)) % season
    means = np.bincount(places, x) / np.bincount(places)
    return np.asarray((means - means.mean())[places])


def _polynomials(choice: _Choice) -> tuple[Floats, Floats]:
    """The AR and the MA polynomial, with the seasonal factor multiplied in."""
    (regular, seasonal), gap = choice.factors, [0.0] * (choice.search.seasonal.lag - 1)
    ar = np.convolve([1, -regular[AR1], -regular[AR2]], [1, *gap, -seasonal[AR1]])
    ma = np.convolve([1, regular[MA1], regular[MA2]], [1, *gap, seasonal[MA1]])
    return ar, ma


def chances_of_rising(shocks: Floats) -> Floats:
    """Each standardised shock's chance of a plus sign, given its size: 1/2, unless they are skewed.

    The expected sign is linear in the size, up to three standard deviations, and leaves the mean
    at zero. So a draw keeps each size at its date, and the skewness too.
    """
    sizes = np.abs(shocks)
    excess = np.minimum(sizes, 3.0)
    excess -= sizes @ excess / sizes.sum()
    scores = sizes * excess
    evidence = scores @ np.sign(shocks)
    if not evidence**2 > max(_CLEAR_SKEW * scores @ scores, 1e-12):
        return np.full(len(shocks), 0.5)
    return np.asarray(0.5 + 0.5 * np.clip(evidence / (scores @ excess) * excess, -1, 1))
