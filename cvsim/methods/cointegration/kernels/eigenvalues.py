"""Johansen's eigenvalues: the squared canonical correlations of the changes and lagged levels."""

import math

import numpy as np

from cvsim.methods.cointegration.kernels.design import Design
from cvsim.methods.cointegration.kernels.moments import (
    Moments,
    copy_corner,
    holds_up,
    load_terms,
    moments_for,
    partial_out,
)
from cvsim.methods.cointegration.kernels.orders import fit_short_run
from cvsim.numerics.arrays import Floats
from cvsim.numerics.autoregression import VANISHING, sweep_out
from cvsim.numerics.elementary import log
from cvsim.numerics.jit import kernel, routine, step
from cvsim.numerics.lanes import WIDTH, LaneArray, any_lane, splat, where
from cvsim.numerics.series import as_variable_rows, store_lanes

_NEGLIGIBLE = 1e-13  # off the diagonal of a matrix whose eigenvalues lie between zero and one
_MOST_SWEEPS = 30  # they converge quadratically, in about six


def search(systems: Floats, design: Design) -> Floats:
    """Returns the max-eigen statistic of each rank, then the lag order: (m + 1, R)."""
    m, n = design.variables, len(design.final)
    results = np.empty((m + 1, len(systems)))
    scratch = LaneArray(n, n), LaneArray(m, m)
    scan_ranks(as_variable_rows(systems), design, moments_for(design), *scratch, results)
    return results


@kernel
def scan_ranks(
    series: Floats, design: Design, work: Moments, changes: LaneArray, A: LaneArray, results: Floats
) -> None:
    m, n = design.variables, len(design.final)
    load_terms(design, work)
    for first_row in range(0, results.shape[1], WIDTH):
        rows, _ = fit_short_run(series, first_row, design, work)
        copy_corner(work.stack[0], n - m, n, changes)
        partial_out(design, work, design.restricted_from, n - m)
        _explained_shares(design, work, changes, A)
        _diagonalise(A, m)
        _sort_diagonal(A, m)
        spoil = where(1.0 - A[0, 0] > VANISHING, 0.0, math.nan)  # an exact fit
        for rank in range(m):
            spoil += 0.0 * A[rank, rank]
        for rank in range(m):
            store_lanes(spoil - rows * log(1.0 - A[rank, rank]), first_row, results[rank])
        lags = work.chosen[0] if len(design.ranges) else splat(design.longest)
        store_lanes(lags, first_row, results[m])


@routine
def _explained_shares(design: Design, work: Moments, changes: LaneArray, A: LaneArray) -> None:
    """A = W W', where W holds the products of the orthonormal changes and orthonormal levels."""
    m, n, M = design.variables, len(design.final), work.stack[0]
    first, levels = n - m, range(design.restricted_from, n - m)
    for i in range(first, n):
        sound = holds_up(changes[i, i], work, design.final[i])
        inverse = where(sound, 1.0 / changes[i, i], math.nan)
        sweep_out(changes, i, n, inverse)
        scale = math.sqrt(inverse)
        for j in levels:
            for later in range(i + 1, n):
                M[later, j] = M[later, j] - changes[later, i] * inverse * M[i, j]
            M[i, j] = M[i, j] * scale
    for i in range(m):
        for h in range(i + 1):
            total = splat(0.0)
            for j in levels:
                total += M[first + i, j] * M[first + h, j] * work.inverses[j]
            A[i, h] = A[h, i] = total


@routine
def _diagonalise(A: LaneArray, m: int) -> None:
    """Jacobi's rotations. A lane that has converged turns by exactly zero."""
    for _ in range(_MOST_SWEEPS):
        turned = False
        for p in range(m - 1):
            for q in range(p + 1, m):
                if any_lane(abs(A[p, q]) > _NEGLIGIBLE):
                    _rotate(A, m, p, q)
                    turned = True
        if not turned:
            return


@step
def _rotate(A: LaneArray, m: int, p: int, q: int) -> None:
    off, gap = A[p, q], 0.5 * (A[q, q] - A[p, p])
    needed, radius = abs(off) > _NEGLIGIBLE, math.sqrt(gap * gap + off * off)
    tangent = where(needed, off / (gap + where(gap < 0.0, -radius, radius)), 0.0)
    cosine = 1.0 / math.sqrt(1.0 + tangent * tangent)
    sine = tangent * cosine
    A[p, p], A[q, q] = A[p, p] - tangent * off, A[q, q] + tangent * off
    A[p, q] = A[q, p] = where(needed, 0.0, off)
    for i in range(m):
        if i != p and i != q:
            with_p, with_q = A[p, i], A[q, i]
            A[p, i] = A[i, p] = cosine * with_p - sine * with_q
            A[q, i] = A[i, q] = sine * with_p + cosine * with_q


@step
def _sort_diagonal(A: LaneArray, m: int) -> None:
    for i in range(m - 1):
        for j in range(i + 1, m):
            swap = A[j, j] > A[i, i]
            A[i, i], A[j, j] = where(swap, A[j, j], A[i, i]), where(swap, A[i, i], A[j, j])
