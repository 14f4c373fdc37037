"""The robust null's fit and draws, one series at a time, by scipy's filters and least squares."""

import numpy as np
from scipy.signal import detrend, lfilter

NOTHING = {"ar": [0, 0], "ma": [0, 0], "overdifferenced": 0, "score": 0}


def polynomial(coefficients, lag):
    spread = np.zeros(2 * lag + 1)
    spread[::lag] = [1, *coefficients]
    return spread


def whiten(x, factor, lag):
    return lfilter(polynomial(-np.array(factor["ar"]), lag), polynomial(factor["ma"], lag), x)


def colour(e, factor, lag):
    return lfilter(polynomial(factor["ma"], lag), polynomial(-np.array(factor["ar"]), lag), e)


def lagged(x, lag):
    return np.append(np.zeros(lag), x[:-lag])


def regress(y, columns, weights):
    """The coefficients, and the weighted sum of squares."""
    design = np.reshape(columns, (-1, len(y))).T
    roots = np.sqrt(weights)
    estimates = np.linalg.lstsq(design * roots[:, None], y * roots)[0]
    return estimates, weights @ (y - design @ estimates) ** 2


def candidate(x, weights, lag, ma, order, low, high):
    """Its AR coefficients and its sum of squares."""
    n, z = len(x), lfilter([1], polynomial(ma, lag), x)
    lags, others, determinant = [lagged(z, lag), lagged(z, 2 * lag)], [], 1
    if lag == 1 and ma[0] != 0 and ma[1] == 0:  # the shock before the sample is observation 0
        start = (-ma[0]) ** np.arange(n + 1)
        others = [start, np.append(0, lfilter([1], [1, ma[0]], np.ones(n)))]
        z, lags = np.append(0, z), [np.append(0, each) for each in lags]
        weights = np.append(weights[0], weights)
        determinant = (weights @ start**2 / weights[0]) ** (1 / n)
    a1 = a2 = 0
    if order == 1:
        a1 = np.clip(regress(z, [lags[0], *others], weights)[0][0], low, high)
    if order == 2:
        a2 = np.clip(regress(z, lags, weights)[0][1], -(high**2), high**2)
        a1 = regress(z - a2 * lags[1], lags[:1], weights)[0][0]
        a1 = np.clip(a1, a2 / high - high, high - a2 / high)
    return [a1, a2], regress(z - a1 * lags[0] - a2 * lags[1], others, weights)[1] * determinant


def choose(x, weights, table):
    fits = []
    for ma, penalties, roots, flag in zip(*table[1:], strict=True):
        for order in np.flatnonzero(np.isfinite(penalties)):
            ar, squares = candidate(x, weights, table.lag, ma, order, *roots)
            score = squares * penalties[order]
            fits.append({"ar": ar, "ma": ma, "overdifferenced": flag, "score": score})
    return min(fits, key=lambda each: each["score"])


def centred(x, search):
    return detrend(x, type="linear" if search.powers == 2 else "constant")


def fit(x, search):
    x, season = centred(x, search), search.seasonal.lag
    regular, seasonal = choose(x, search.weights, search.regular), NOTHING
    if season > 1:
        seasonal = choose(whiten(x, regular, 1), search.weights, search.seasonal)
        regular = choose(whiten(x, seasonal, season), search.weights, search.regular)
    return regular, seasonal


def as_array(factors):
    return [[*f["ar"], *f["ma"], f["overdifferenced"], f["score"]] for f in factors]


def draw(model, uniforms):
    """Both levels, from `uniforms` (2, n)."""
    regular, seasonal = ({"ar": f[:2], "ma": f[2:4]} for f in model.factors)
    shocks, season, levels = model.shocks, model.search.seasonal.lag, []
    for chances in uniforms:
        signed = np.where(chances < model.rises, 1, -1) * np.abs(shocks)
        x = colour(colour(signed, seasonal, season), regular, 1)
        whole = x + model.mean + model.shift + model.pattern + model.jumps
        is_summed = model.form == "differences"
        levels.append(model.start + np.append(0, whole.cumsum()) if is_summed else whole)
        regular, seasonal = fit(x, model.search)
        regular = NOTHING if regular["overdifferenced"] else regular
        shocks = whiten(whiten(centred(x, model.search), seasonal, season), regular, 1)
    return levels


def local_variance(shocks):
    n = len(shocks)
    distances = np.abs(np.subtract.outer(np.arange(n), np.arange(n)))
    weights = np.where(distances > 1, np.exp(-2 * distances / n ** (2 / 3)), 0)
    return weights @ shocks**2 / weights.sum(axis=1)


def find_jumps(x, ar, ma, threshold, most):
    patterns = lfilter(ar, ma, np.eye(len(x)))  # a row for each date
    jumps, shocks = np.zeros(len(x)), lfilter(ar, ma, x)
    for _ in range(most):
        sizes = patterns @ shocks / (patterns**2).sum(axis=1)
        as_jump = shocks @ shocks - ((shocks - sizes[:, None] * patterns) ** 2).sum(axis=1)
        ratios = np.sqrt(np.maximum(as_jump, shocks**2) / local_variance(shocks))
        if ratios.max() <= threshold:
            break
        near = np.abs(np.arange(len(x)) - ratios.argmax()) <= 2
        as_jump, as_shock = as_jump * near, shocks**2 * near
        if as_shock.max() > as_jump.max() + 1e-7:
            shocks[as_shock.argmax()] = 0
        else:
            date = as_jump.argmax()
            jumps[date] += sizes[date]
            shocks = shocks - sizes[date] * patterns[date]
    return jumps, shocks
