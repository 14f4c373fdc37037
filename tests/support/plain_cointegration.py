"""The cointegration tests from their definitions: one least-squares fit for each model and date.

Dates t count from 0 here.
"""

import itertools
import math

import numpy as np

from support import plain_unit_roots
from support.plain_perron import least_squares

WEIGHTS = {"aic": lambda n: 2, "bic": math.log, "hqic": lambda n: 2 * math.log(math.log(n))}


def left_over(dependent, columns):
    if not columns:
        return dependent
    design = np.column_stack(columns)
    return dependent - design @ np.linalg.lstsq(design, dependent, rcond=None)[0]


def deterministic(t, case, season=None, dummies=()):
    """The free terms and the restricted ones."""
    one, time = np.ones(len(t)), t + 1.0
    free, restricted = {
        1: ([], []),
        2: ([], [one]),
        3: ([one], []),
        4: ([one], [time]),
        5: ([one, time], []),
    }[case]
    seasons = [(t % season == s) - 1 / season for s in range(1, season)] if season else []
    return [*free, *seasons, *(dummy[t] for dummy in dummies)], restricted


def johansen_blocks(y, k, first, breaks, **terms):
    t = np.arange(first, len(y))
    free, restricted = deterministic(t, **terms)
    free += [1.0 * (t == date + lag) for date in breaks for lag in range(k + 1)]
    free += [column for lag in range(1, k + 1) for column in (y[t - lag] - y[t - lag - 1]).T]
    return y[t] - y[t - 1], [*y[t - 1].T, *restricted, *(1.0 * (t > date) for date in breaks)], free


def johansen(y, k, kmin=0, kmax=None, breaks=(), **terms):
    """The max-eigen statistics by rank, and the order."""

    def criterion(order):
        changes, levels, free = johansen_blocks(y, order, kmax + 1, breaks, **terms)
        e, n = left_over(changes, levels + free), len(changes)
        return np.linalg.slogdet(e.T @ e)[1] + WEIGHTS[k](n) * y.shape[1] * len(free) / n

    order = k if isinstance(k, int) else min(range(kmin, kmax + 1), key=criterion)
    changes, levels, free = johansen_blocks(y, order, order + 1, breaks, **terms)
    r0, r1 = left_over(changes, free), left_over(np.column_stack(levels), free)
    product = np.linalg.solve(r1.T @ r1, r1.T @ r0) @ np.linalg.solve(r0.T @ r0, r0.T @ r1)
    eigenvalues = np.sort(np.linalg.eigvals(product).real)[::-1][: y.shape[1]]
    return -len(changes) * np.log(1 - eigenvalues), order


def ardl_blocks(y, orders, first, **terms):
    t = np.arange(first, len(y))
    free, restricted = deterministic(t, **terms)
    for i, order in enumerate(orders):
        free += [y[t - lag, i] - y[t - lag - 1, i] for lag in range(0 if i else 1, order + 1)]
    return y[t, 0] - y[t - 1, 0], list(y[t - 1].T), restricted, free


def ardl(y, models, rule=None, **terms):
    """`models` are the candidates' orders, with -1 for none. Returns the statistics and orders."""

    def criterion(orders):
        change, levels, restricted, free = ardl_blocks(y, orders, np.max(models) + 1, **terms)
        e, n = left_over(change, levels + restricted + free), len(change)
        return math.log(e @ e) + WEIGHTS[rule](n) * len(free) / n

    orders = min(models, key=criterion) if rule else models[0]
    change, levels, restricted, free = ardl_blocks(y, orders, max(orders) + 1, **terms)
    _, t_ratios, ssr, df = least_squares(levels + restricted + free, change)

    def f(kept, dropped):
        return (np.sum(left_over(change, kept) ** 2) - ssr) / dropped / (ssr / df)

    on_regressors = f(levels[:1] + restricted + free, len(levels) - 1)
    return {
        "f": f(free, len(levels + restricted)),
        "t": t_ratios[0],
        "f-regressors": on_regressors,
    }, orders


def every_model(*ranges):
    return list(itertools.product(*ranges))


def residual_statistic(e, statistic, k, kmax=5):
    if statistic == "adf":
        return plain_unit_roots.PlainDickeyFuller(e, []).search(k, kmax=kmax)[0]
    T, squares = len(e), e[:-1] @ e[:-1]
    rho = e[1:] @ e[:-1] / squares
    v = e[1:] - rho * e[:-1]
    bias = sum((1 - j / (k + 1)) * (v[j:] @ v[:-j]) for j in range(1, k + 1))
    z = rho - bias / squares - 1
    return T * z if statistic == "z-alpha" else z / math.sqrt((v @ v + 2 * bias) / T / squares)


def residuals(y, trend):
    return left_over(y[:, 0], [*y[:, 1:].T, *plain_unit_roots.trend(len(y), trend)])


def gregory_hansen(y, model, statistic, k, kmax=5, trim=0.15):
    """The statistic and its date, from 1."""
    T = len(y)
    base = [np.ones(T), *([np.arange(T)] if "trend" in model else []), *y[:, 1:].T]
    breaking = base if "regime" in model else base[:1]
    edge, found = int(trim * T), []
    for date in range(max(edge + 1, len(breaking) + 1), T - max(edge, len(breaking) + 1) + 1):
        e = left_over(y[:, 0], base + [column * (np.arange(T) >= date) for column in breaking])
        found.append((residual_statistic(e, statistic, k, kmax), date))
    return min(found)
