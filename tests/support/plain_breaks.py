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


def partition(y, Z, X, breaks, h):
    """The edges, the SSR, and y without the fixed terms X."""
    edges, tried = best_edges(y, np.hstack([Z, X]), breaks, h), None
    while edges != tried:
        design = np.hstack([X, by_regime(Z, edges)])
        estimates = np.linalg.lstsq(design, y)[0]
        net = y - X @ estimates[: X.shape[1]]
        tried, edges = edges, best_edges(net, Z, breaks, h)
    return edges, np.sum((y - design @ estimates) ** 2), net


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


def regimes(y, Z, edges, prewhiten):
    """All the coefficients, and their HAC covariance."""
    q, count = Z.shape[1], len(edges) - 1
    estimates, V = np.linalg.lstsq(by_regime(Z, edges), y)[0], np.zeros((q * count, q * count))
    for i, (a, b) in enumerate(itertools.pairwise(edges)):
        own, bread = slice(q * i, q * i + q), np.linalg.inv(Z[a:b].T @ Z[a:b])
        scores = Z[a:b] * (y[a:b] - Z[a:b] @ estimates[own])[:, None]
        V[own, own] = (b - a) * bread @ long_run_covariance(scores, prewhiten) @ bread
    return estimates, V


def sup_f(y, Z, X, breaks, h, prewhiten=None):
    (edges, ssr, net), (T, q) = partition(y, Z, X, breaks, h), Z.shape
    freedom = T - (breaks + 1) * q - X.shape[1]
    if prewhiten is None:
        return freedom * (partition(y, Z, X, 0, h)[1] - ssr) / (breaks * ssr)
    estimates, V = regimes(net, Z, edges, prewhiten)
    R = np.kron(np.diff(np.eye(breaks + 1), axis=0), np.eye(q))
    return freedom * (R @ estimates) @ np.linalg.solve(R @ V @ R.T, R @ estimates) / (breaks * T)


def sequential(y, Z, X, breaks, h, prewhiten=None, least=None):
    """Of `breaks` against one more. `least(n)` is the shortest part of a regime of n."""
    (edges, _, net), least = partition(y, Z, X, breaks, h), least or (lambda n: h)
    spans = [slice(a, b) for a, b in itertools.pairwise(edges) if b - a >= 2 * least(b - a)]
    return max(sup_f(net[s], Z[s], X[s, :0], 1, least(s.stop - s.start), prewhiten) for s in spans)
