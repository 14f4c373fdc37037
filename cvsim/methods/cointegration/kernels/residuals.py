"""Unit-root statistics of the residuals from regressing the first variable on the others."""

import math

import numpy as np

from cvsim.numerics.arrays import Floats, Ints
from cvsim.numerics.autoregression import cross_products, floor_ssr, reciprocal
from cvsim.numerics.bartlett import bartlett
from cvsim.numerics.jit import kernel, routine, step
from cvsim.numerics.lanes import WIDTH, LaneArray, Lanes, splat, where
from cvsim.numerics.refitting import fit_order
from cvsim.numerics.rules import UNUSED, CodedRules
from cvsim.numerics.selection import SCORE, reset_best, store_best
from cvsim.numerics.series import as_variable_rows, detrend, lag_products, load_rows, store_lanes
from cvsim.numerics.workspace import Workspace, consider, workspace_for


def engle_granger(systems: Floats, rules: CodedRules, powers: int) -> Floats:
    """Returns statistic, date (zero) and lags: (3, rules, R)."""
    R, T, m = systems.shape
    results, basis = np.empty((SCORE, len(rules.table), R)), LaneArray(m, T + 1)
    scan_adf(as_variable_rows(systems), m, powers, rules, workspace_for(T, rules), basis, results)
    return results


def phillips_ouliaris(systems: Floats, truncations: Ints, powers: int) -> Floats:
    """Returns Z(t), Z(alpha) and the lags: (3, truncations, R)."""
    R, T, m = systems.shape
    results, scratch = np.empty((3, len(truncations), R)), (LaneArray(m, T + 1), LaneArray(T + 1))
    scan_z(as_variable_rows(systems), m, powers, truncations, *scratch, results)
    return results


@routine
def orthonormalise(
    series: Floats, first_row: int, m: int, powers: int, basis: LaneArray, first: int
) -> Lanes:
    """Fill m rows of `basis`, from `first`: the detrended regressors, and then the residual.

    Each is orthogonal to those before it, and has length one. Returns one, or NaN if the variables
    are collinear.
    """
    T, spoil = series.shape[1], splat(0.0)
    for i in range(m):
        u = basis[first + i]
        load_rows(series, first_row, m, (i + 1) % m, u)
        squares = left = detrend(u, T, powers)
        for j in range(i):
            earlier, product, left = basis[first + j], splat(0.0), splat(0.0)
            for t in range(1, T + 1):
                product += u[t] * earlier[t]
            for t in range(1, T + 1):
                u[t] = value = u[t] - product * earlier[t]
                left += value * value
        scale = math.sqrt(reciprocal(left, squares))
        spoil += 0.0 * scale
        for t in range(1, T + 1):
            u[t] = u[t] * scale
    return 1.0 + spoil


@kernel
def scan_adf(
    series: Floats,
    m: int,
    powers: int,
    rules: CodedRules,
    work: Workspace,
    basis: LaneArray,
    results: Floats,
) -> None:
    T, u = series.shape[1], basis[m - 1]
    for first_row in range(0, results.shape[2], WIDTH):
        squares = orthonormalise(series, first_row, m, powers, basis, 0)
        for t in range(2, T + 1):
            work.du[t] = u[t] - u[t - 1]
        lag_products(work.du, T, len(rules.orders) - 1, work.products)
        for k in range(len(rules.orders)):
            if rules.orders[k] != UNUSED:
                cross_products(u, work.du, squares, work.products, T, k, work.moments)
                fit_order(work, squares, work.products, k, T - 2 * k - 2, rules.orders[k])
        reset_best(work.best, len(rules.table))
        consider(0, 0, rules, work)
        store_best(work.best, first_row, results)


@step
def z_statistics(
    alpha: Lanes, level_squares: Lanes, ssr: Lanes, long_run: Lanes, T: int
) -> tuple[Lanes, Lanes]:
    """Z(t) and Z(alpha), from alpha - 1. `long_run` is on the scale of the `ssr`."""
    corrected = alpha - 0.5 * (long_run - ssr) / level_squares
    corrected = where(ssr > 0.0, corrected, math.nan)
    return corrected * math.sqrt(T * level_squares / long_run), T * corrected


@kernel
def scan_z(
    series: Floats,
    m: int,
    powers: int,
    truncations: Ints,
    basis: LaneArray,
    covariances: LaneArray,
    results: Floats,
) -> None:
    T, u, errors = series.shape[1], basis[m - 1], basis[0]
    for first_row in range(0, results.shape[2], WIDTH):
        level_squares = orthonormalise(series, first_row, m, powers, basis, 0) - u[T] * u[T]
        changes = splat(0.0)
        for t in range(2, T + 1):
            changes += (u[t] - u[t - 1]) * (u[t] - u[t - 1])
        alpha = 0.5 * (u[T] * u[T] - u[1] * u[1] - changes) / level_squares
        for t in range(2, T + 1):
            errors[t] = u[t] - u[t - 1] - alpha * u[t - 1]
        known = 0
        for r in range(len(truncations)):
            variance, lags, known = bartlett(errors, 2, T, truncations[r], known, covariances)
            ssr = floor_ssr(covariances[0], changes)
            z_t, z_alpha = z_statistics(alpha, level_squares, ssr, (T - 1) * variance, T)
            store_lanes(z_t, first_row, results[0, r])
            store_lanes(z_alpha, first_row, results[1, r])
            store_lanes(lags, first_row, results[2, r])
