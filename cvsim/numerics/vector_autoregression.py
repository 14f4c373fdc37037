"""The error-correction model of several variables, in NumPy: its estimate and its roots.

dy[t] = alpha beta' (y[t-1], restricted terms) + free terms + sum of gamma[i] dy[t-i] + e[t].
"""

from typing import NamedTuple

import numpy as np

from cvsim.numerics.arrays import Floats


def in_levels(impact: Floats, gammas: Floats) -> Floats:
    """The matrices (k+1, m, m) on y[t-1]..y[t-k-1], from alpha beta' and the gammas (k, m, m)."""
    m = len(impact)
    return np.diff(np.concatenate([[-np.eye(m) - impact], gammas, np.zeros((1, m, m))]), axis=0)


def largest_root(matrices: Floats) -> float:
    order, m, _ = matrices.shape
    companion = np.eye(order * m, k=-m)
    companion[:m] = np.hstack(list(matrices))
    return float(np.abs(np.linalg.eigvals(companion)).max())


def lagged_differences(y: Floats, lags: range, first: int) -> Floats:
    """dy[t-i] for each lag i, side by side, over the rows t from `first`, counted from 0."""
    dy, T = np.diff(y, axis=0), len(y)
    return np.hstack([np.empty((T - first, 0)), *(dy[first - 1 - i : T - 1 - i] for i in lags)])


def regress(dependent: Floats, design: Floats) -> tuple[Floats, Floats]:
    """Coefficients and residuals. The design may be empty or singular."""
    scales = np.abs(design).max(axis=0, initial=0)
    scales[scales == 0] = 1
    coefficients = np.linalg.lstsq(design / scales, dependent, rcond=1e-12)[0] / scales[:, None]
    return coefficients, dependent - design @ coefficients


class Relations(NamedTuple):
    eigenvalues: Floats  # (m,), descending
    vectors: Floats  # (levels, m): a column for each eigenvalue, on any scale


def reduced_rank(changes: Floats, levels: Floats, others: Floats) -> Relations:
    """The canonical correlations of `changes` and `levels`, given `others` (Johansen 1988)."""
    left, right = (regress(each, others)[1] for each in (changes, levels))
    scales = np.abs(levels).max(axis=0)
    scales[scales == 0] = 1
    basis, sizes, turn = np.linalg.svd(right / scales, full_matrices=False)
    kept = sizes > 1e-12 * sizes[0]
    directions, correlations, _ = np.linalg.svd(basis[:, kept].T @ np.linalg.qr(left)[0])
    vectors = (turn[kept].T / sizes[kept]) @ directions[:, : len(correlations)]
    return Relations(correlations**2, vectors / scales[:, None])
