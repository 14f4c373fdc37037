"""Fitting an error-correction model under the null, as in Cavaliere, Rahbek and Taylor (2012)."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple, Self

import numpy as np

from cvsim.dgp.robust.fitting import check_shortest
from cvsim.dgp.robust.system import SystemModel
from cvsim.errors import SeriesError
from cvsim.numerics.arrays import Floats
from cvsim.numerics.vector_autoregression import (
    in_levels,
    lagged_differences,
    largest_root,
    reduced_rank,
    regress,
)

_LARGEST_GROWTH = 1e4  # of a shock's effect over the sample
_LARGEST_LEVERAGE = 0.75


class Terms(NamedTuple):
    free: Floats  # (T, any)
    restricted: Floats  # (T, any): in the long-run relations only

    @classmethod
    def of(cls, free: Mapping[str, Floats], restricted: Mapping[str, Floats], T: int) -> Self:
        return cls(
            *(np.column_stack([np.empty((T, 0)), *each.values()]) for each in (free, restricted))
        )


class _Fit(NamedTuple):
    """Of some equations, on the lags of all m variables."""

    impact: Floats  # (equations, equations)
    gammas: Floats  # (k, equations, m)
    terms: Floats  # (n, equations)
    shocks: Floats
    parameters: int
    design: Floats


def _schwarz(fit: _Fit) -> float:
    """A lighter penalty would fit lags to the most volatile years, and so hide them."""
    n, shocks = len(fit.shocks), fit.shocks
    return float(n * np.linalg.slogdet(shocks.T @ shocks)[1] + math.log(n) * fit.parameters)


def _left_out_residuals(fit: _Fit) -> Floats:
    """Least squares shrinks the residuals most where the regressors, and the shocks, are large."""
    design = fit.design / np.maximum(np.abs(fit.design).max(axis=0, initial=0), 5e-324)
    leverage = (design * np.linalg.pinv(design).T).sum(axis=1, keepdims=True)
    return np.asarray(fit.shocks / (1 - np.minimum(leverage, _LARGEST_LEVERAGE)))


def _fit(y: Floats, own: slice, rank: int, terms: Terms, k: int, first: int) -> _Fit:
    """The equations of the variables `own`, with `rank` relations among them, from row `first`."""
    changes, free = np.diff(y[:, own], axis=0)[first - 1 :], terms.free[first:]
    levels = np.hstack([y[first - 1 : -1, own], terms.restricted[first:]])
    others, m = np.hstack([free, lagged_differences(y, range(1, k + 1), first)]), changes.shape[1]
    beta = reduced_rank(changes, levels, others).vectors[:, :rank] if rank else levels[:0].T
    design = np.hstack([levels @ beta, others])
    coefficients, shocks = regress(changes, design)
    alpha, on_free, on_lags = np.split(coefficients, [rank, rank + free.shape[1]])
    long_run = beta @ alpha
    path = free @ on_free + levels[:, m:] @ long_run[m:]
    parameters = m * others.shape[1] + rank * (m + len(beta) - rank)
    return _Fit(
        long_run[:m].T, on_lags.reshape(k, y.shape[1], m).mT, path, shocks, parameters, design
    )


def _orders(T: int, m: int, least: int, season: int | None, fixed: int) -> range:
    """From `least` up to what leaves two thirds of the rows free."""
    wanted = max(int(4 * (T / 100) ** 0.25), min(season or 0, 12))
    affordable = (T - 1 - 3 * (m + fixed)) // (3 * m + 1)
    return range(least, max(least, min(wanted, affordable)) + 1)


def _scaled(y: Floats) -> Floats:
    check_shortest(len(y))
    y = y / np.abs(y).max(axis=0)
    return np.asarray(y / np.abs(np.diff(y, axis=0)).max(axis=0))


def _lags_in_words(k: int) -> str:
    return {0: "no lagged differences", 1: "1 lagged difference"}.get(k, f"{k} lagged differences")


def _checked(model: SystemModel) -> SystemModel:
    root, n = largest_root(in_levels(model.impact, model.gammas)), len(model.shocks)
    if root > _LARGEST_GROWTH ** (1 / n):
        raise SeriesError(
            f"the model that fits it under the null is explosive, with a root of {root:.3g}, so it "
            "cannot be bootstrapped. Use fewer lags, or take logs or differences."
        )
    return model


def fit_system(
    y: Floats, rank: int, terms: Callable[[int], Sequence[Terms]], least: int, season: int | None
) -> SystemModel:
    """`terms(k)` are the choices of deterministic terms, from the smallest to the largest.

    Schwarz's criterion chooses the order, from `least` up. It chooses the terms too, since a drift
    that is fitted to noise would change the distribution.
    """
    y, every = _scaled(y), slice(None)
    orders = _orders(len(y), y.shape[1], least, season, terms(least)[-1].free.shape[1])
    k = min(orders, key=lambda k: _schwarz(_fit(y, every, rank, terms(k)[-1], k, orders.stop)))
    fits = [_fit(y, every, rank, each, k, k + 1) for each in terms(k)]
    fit = min(fits, key=_schwarz)
    words = f"a system of rank {rank} with {_lags_in_words(k)}"
    words += "" if fit is fits[0] else " and a drift"
    return _checked(SystemModel(words, y[: k + 1], *fit[:3], _left_out_residuals(fit)))


def _conditional(y: Floats, terms: Terms, orders: Sequence[int], k: int, first: int) -> _Fit:
    """The first variable's equation with no levels. Its `gammas` start with the current changes."""
    m, free = y.shape[1], terms.free[first:]
    changes = lagged_differences(y, range(k + 1), first)
    used = np.array([lag <= order for lag in range(k + 1) for order in orders])
    used[0] = False
    design = np.hstack([free, changes[:, used]])
    coefficients, shocks = regress(changes[:, :1], design)
    on_free, gammas = coefficients[: free.shape[1]], np.zeros(len(used))
    gammas[used] = coefficients[free.shape[1] :, 0]
    return _Fit(
        np.zeros((1, 1)),
        gammas.reshape(k + 1, 1, m),
        free @ on_free,
        shocks,
        len(coefficients),
        design,
    )


def fit_conditional(
    y: Floats, terms: Sequence[Terms], orders: Sequence[int], season: int | None
) -> SystemModel:
    """The test's own equation without its levels, and a system for the regressors.

    That system's rank is estimated, so the regressors may be I(0), I(1) or cointegrated.
    """
    y, m, regressors = _scaled(y), y.shape[1], slice(1, None)
    tried = _orders(len(y), m, 0, season, terms[-1].free.shape[1])

    def at_least(order: int) -> list[int]:
        return [max(own, order) for own in orders]

    longest = max(tried[-1], *orders)
    floor = min(
        tried,
        key=lambda p: _schwarz(_conditional(y, terms[-1], at_least(p), longest, longest + 1)),
    )
    lags = min(tried, key=lambda p: _schwarz(_fit(y, regressors, m - 1, terms[-1], p, tried.stop)))
    k = max(*at_least(floor), lags)
    own = min((_conditional(y, each, at_least(floor), k, k + 1) for each in terms), key=_schwarz)
    systems = [(r, _fit(y, regressors, r, each, lags, k + 1)) for r in range(m) for each in terms]
    rank, rest = min(systems, key=lambda pair: _schwarz(pair[1]))

    impact, gammas, solved = np.zeros((m, m)), np.zeros((k, m, m)), np.eye(m)
    impact[1:, 1:], gammas[:, :1], gammas[:lags, 1:] = rest.impact, own.gammas[1:], rest.gammas
    solved[0, 1:] = own.gammas[0, 0, 1:]  # puts the regressors' equations for their current changes
    path = np.hstack([own.terms, rest.terms])
    shocks = np.hstack([_left_out_residuals(own), _left_out_residuals(rest)])
    words = (
        f"the equation with no levels, and regressors of rank {rank} with {_lags_in_words(lags)}"
    )
    parts = solved @ impact, solved @ gammas, path @ solved.T, shocks @ solved.T
    return _checked(SystemModel(words, y[: k + 1], *parts))
