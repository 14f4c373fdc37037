"""The other unit-root statistics, by one least-squares fit for each set of dates and each order."""

import itertools

import numpy as np

from support.plain_perron import Fit, PlainPerron, least_squares


def trend(T, name):
    return [np.ones(T), np.arange(1.0, T + 1)][: ["n", "c", "ct"].index(name)]


def break_terms(T, model, dates):
    time, terms = np.arange(1.0, T + 1), []
    for date in np.atleast_1d(dates):
        terms += [1.0 * (time > date)] * (model != 3) + [np.maximum(time - date, 0)] * (model != 1)
    return terms


def dickey_fuller(y, k, sample_order, fixed, tested=(), dependent=None):
    rows = np.arange(sample_order + 1, len(y))
    fixed, tested = [term[rows] for term in fixed], [term[rows] for term in tested]
    level, dependent = y[rows - 1], np.diff(y if dependent is None else dependent)[rows - 1]
    dynamics = [level] + [y[rows - i] - y[rows - i - 1] for i in range(1, k + 1)]
    b, t, ssr, df = least_squares(dynamics + fixed + tested, dependent)
    restricted = least_squares(dynamics + fixed, dependent)[2] if tested else np.nan
    f_break = (restricted - ssr) / max(len(tested), 1) / (ssr / df)
    squares = least_squares(fixed + tested, level)[2] if fixed else level @ level
    return Fit(t[0], t[k], t[-1], f_break, ssr, df, b[0], squares)


class PlainDickeyFuller(PlainPerron):
    def __init__(self, y, terms):
        super().__init__(y, None)
        self.terms = terms

    def _fit(self, date, k, sample_order):
        return dickey_fuller(self.y, k, sample_order, self.terms)

    def search(self, k, **options):
        return self.best([0], k, **options)


class PlainZivotAndrews(PlainPerron):
    """With a pair for the date, it is the regression of Lumsdaine and Papell."""

    def _fit(self, dates, k, sample_order):
        terms = trend(self.T, "ct"), break_terms(self.T, self.model, dates)
        return dickey_fuller(self.y, k, sample_order, *terms)


class PlainLeeStrazicich(PlainPerron):
    def _fit(self, dates, k, sample_order):
        z = np.column_stack([np.arange(1.0, self.T + 1), *break_terms(self.T, self.model, dates)])
        delta = np.linalg.lstsq(np.diff(z, axis=0), np.diff(self.y))[0]
        detrended = self.y - (self.y[0] - z[0] @ delta) - z @ delta
        changes = list(np.diff(z, axis=0, prepend=0).T)
        return dickey_fuller(detrended, k, sample_order, changes, dependent=self.y)


def pairs(first, last, gap):
    return [(a, b) for a, b in itertools.combinations(range(first, last + 1), 2) if b - a >= gap]


def gls_detrended(y, name):
    z, root = np.column_stack(trend(len(y), name)), 1 - {"c": 7, "ct": 13.5}[name] / len(y)
    quasi = [np.concatenate([x[:1], x[1:] - root * x[:-1]]) for x in (z, y)]
    return y - z @ np.linalg.lstsq(*quasi)[0]


def long_run_variance(e, lags):
    covariances = [e[lag:] @ e[: len(e) - lag] / len(e) for lag in range(lags + 1)]
    return sum((2 - 2 * lag / (lags + 1) if lag else 1) * c for lag, c in enumerate(covariances))


def kpss(y, name, lags):
    z = np.column_stack(trend(len(y), name))
    e = y - z @ np.linalg.lstsq(z, y)[0]
    return (e.cumsum() ** 2).sum() / len(y) ** 2 / long_run_variance(e, lags)


def mixture(y, k, standard_error="weighted"):
    """The robust t-ratio of a detrended series, by EM with the densities written out."""
    dy = np.diff(y)
    X = np.column_stack([y[k:-1], *(dy[k - i : -i] for i in range(1, k + 1))])
    dy, n = dy[k:], len(X)
    e = dy - X @ np.linalg.lstsq(X, dy)[0]
    s2 = (np.median(np.abs(e - np.median(e))) / 0.6744897501960817) ** 2
    share, ratio, before = max(0.05, 1 / n), max(e @ e / n / s2, 9), -np.inf
    while True:
        ordinary = (1 - share) * np.exp(-e * e / s2 / 2) / np.sqrt(s2)
        outlying = share * np.exp(-e * e / s2 / ratio / 2) / np.sqrt(s2 * ratio)
        p, likelihood = outlying / (ordinary + outlying), np.log(ordinary + outlying).sum()
        weighted = X.T * (1 - p + p / ratio)
        b = np.linalg.solve(weighted @ X, weighted @ dy)
        e = dy - X @ b
        ratio = max(np.average(e * e, weights=p) / np.average(e * e, weights=1 - p), 9)
        s2, share = np.mean((1 - p + p / ratio) * e * e), np.clip(p.mean(), 1 / n, 0.25)
        if likelihood - before <= 1e-9 * n:
            break
        before = likelihood
    covariance = np.linalg.inv(weighted @ X) * s2
    if standard_error == "sandwich":
        covariance = mixture_sandwich(X, e, s2, share, ratio)
    return b[0] / np.sqrt(covariance[0, 0] * n / (n - k - 1))


def mixture_sandwich(X, e, s2, share, ratio):
    """From the first two derivatives of the density."""
    parts = [(1 - share, s2), (share, s2 * ratio)]
    parts = [(weight * np.exp(-e * e / v / 2) / np.sqrt(v), v) for weight, v in parts]
    density = sum(f for f, _ in parts)
    score = sum(-f * e / v for f, v in parts) / density
    curvature = sum(f * (e * e / v - 1) / v for f, v in parts) / density - score**2
    bread = np.linalg.inv(X.T * curvature @ X)
    return bread @ (X.T * score**2 @ X) @ bread
