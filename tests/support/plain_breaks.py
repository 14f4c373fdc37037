"""Bai and Perron's statistics from their definitions, by trying every partition."""

import functools
import itertools

import numpy as np

from support.plain_cointegration import left_over


def by_regime(Z, edges):
    time = np.arange(len(Z))[:, None]
    return np.hstack([Z * ((a <= time) & (time < b)) for a, b in itertools.pairwise(edges)])


def best_edges(y, Z, breaks, h):
    ssr = functools.cache(lambda a, b: np.sum(left_over(y[a:b], list(Z[a:b].T)) ** 2))
    every = (
        [0, *dates, len(y)] for dates in itertools.combinations(range(h, len(y) - h + 1), breaks)
    )
    allowed = (edges for edges in every if np.diff(edges).min() >= h)
    return min(allowed, key=lambda edges: sum(itertools.starmap(ssr, itertools.pairwise(edges))))


def fit(y, Z, X, edges):
    """The SSR, and y without the fixed terms X."""
    design = np.hstack([X, by_regime(Z, edges)])
    estimates = np.linalg.lstsq(design, y)[0]
    return np.sum((y - design @ estimates) ** 2), y - X @ estimates[: X.shape[1]]


def settled(y, Z, X, edges, h):
    before = None
    while edges != before:
        before = edges
        for i in range(1, len(edges) - 1):
            dates = range(edges[i - 1] + h, edges[i + 1] - h + 1)
            moves = [[*edges[:i], date, *edges[i + 1 :]] for date in dates]
            edges = min(moves, key=lambda each: fit(y, Z, X, each)[0])
        edges = best_edges(fit(y, Z, X, edges)[1], Z, len(edges) - 2, h)
    return edges


def partition(y, Z, X, breaks, h):
    """The edges and the SSR. With fixed terms and several breaks it is the documented search."""
    starts = [best_edges(y, np.hstack([Z, X]), breaks, h)]
    if X.size and breaks > 1:
        starts.append(
            best_edges(fit(y, Z, X, partition(y, Z, X, breaks - 1, h)[0])[1], Z, breaks, h)
        )
    ends = [settled(y, Z, X, edges, h) for edges in starts] if X.size else starts
    return min(((edges, fit(y, Z, X, edges)[0]) for edges in ends), key=lambda pair: pair[1])


def long_run_covariance(v, prewhiten):
    colour = np.eye(v.shape[1])
    if prewhiten:
        root = np.linalg.lstsq(v[:-1], v[1:])[0]
        v, colour = v[1:] - v[:-1] @ root, np.linalg.inv(colour - root.T)
    n, rho = len(v), (v[1:] * v[:-1]).sum(axis=0) / (v[:-1] ** 2).sum(axis=0)
    bandwidth = 1.3221 * (n * np.sum(4 * rho**2 / (1 - rho) ** 8) / np.sum((1 - rho) ** -4)) ** 0.2
    total = v.T @ v
    for lag in range(1, n):
        x, product = 6 * np.pi * lag / (5 * bandwidth), v[lag:].T @ v[:-lag]
        total += 3 * (np.sin(x) / x - np.cos(x)) / x**2 * (product + product.T)
    return colour @ total @ colour.T / (n - v.shape[1])


def regimes(y, Z, X, edges, prewhiten):
    """All the coefficients, with the fixed ones last, and their HAC covariance."""
    design = np.hstack([by_regime(Z, edges), X])
    estimates, meat = np.linalg.lstsq(design, y)[0], np.zeros((design.shape[1],) * 2)
    scores = design * (y - design @ estimates)[:, None]
    for a, b in itertools.pairwise(edges):
        own = np.flatnonzero(design[a:b].any(axis=0))
        meat[np.ix_(own, own)] += (b - a) * long_run_covariance(scores[a:b, own], prewhiten)
    bread = np.linalg.inv(design.T @ design)
    return estimates, bread @ meat @ bread


def sup_f(y, Z, X, breaks, h, prewhiten=None):
    (edges, ssr), (T, q) = partition(y, Z, X, breaks, h), Z.shape
    freedom = T - (breaks + 1) * q - X.shape[1]
    if prewhiten is None:
        return freedom * (partition(y, Z, X, 0, h)[1] - ssr) / (breaks * ssr)
    estimates, V = regimes(y, Z, X, edges, prewhiten)
    R = np.kron(np.diff(np.eye(breaks + 1), axis=0), np.eye(q))
    R = np.pad(R, [(0, 0), (0, X.shape[1])])
    return freedom * (R @ estimates) @ np.linalg.solve(R @ V @ R.T, R @ estimates) / (breaks * T)


def sequential(y, Z, X, breaks, h, prewhiten=None, least=None):
    """Of `breaks` against one more. `least(n)` is the shortest part of a regime of n."""
    edges, least = partition(y, Z, X, breaks, h)[0], least or (lambda n: h)
    spans = [slice(a, b) for a, b in itertools.pairwise(edges) if b - a >= 2 * least(b - a)]
    return max(sup_f(y[s], Z[s], X[s], 1, least(s.stop - s.start), prewhiten) for s in spans)
