"""The F and t statistics on the lagged levels of a conditional error-correction model.

The long run's columns are any restricted term, the regressors' levels, and the dependent's.
"""

import math

import numpy as np

from cvsim.methods.cointegration.kernels.design import Design
from cvsim.methods.cointegration.kernels.moments import (
    Moments,
    holds_up,
    load_terms,
    moments_for,
    partial_out,
)
from cvsim.methods.cointegration.kernels.orders import fit_short_run
from cvsim.numerics.arrays import Floats
from cvsim.numerics.jit import kernel
from cvsim.numerics.lanes import WIDTH, where
from cvsim.numerics.series import as_variable_rows, store_lanes

F, T_RATIO, F_REGRESSORS, ORDERS = range(4)


def search(systems: Floats, design: Design) -> Floats:
    """Returns the three statistics, then each group's order: (3 + groups, R)."""
    results = np.empty((ORDERS + len(design.ranges), len(systems)))
    scan_levels(as_variable_rows(systems), design, moments_for(design), results)
    return results


@kernel
def scan_levels(series: Floats, design: Design, work: Moments, results: Floats) -> None:
    M, change = work.stack[0], len(design.final) - 1
    level, first_regressor = change - 1, change - design.variables
    load_terms(design, work)
    for first_row in range(0, results.shape[1], WIDTH):
        rows, short_run = fit_short_run(series, first_row, design, work)
        without_levels = M[change, change]
        long_run = partial_out(design, work, design.restricted_from, first_regressor)
        without_regressors = (
            M[change, change] - M[change, level] * M[change, level] / M[level, level]
        )
        long_run += partial_out(design, work, first_regressor, change)
        ssr = M[change, change]
        is_inexact = holds_up(ssr, work, design.final[change])
        precision = where(is_inexact, (rows - short_run - long_run) / ssr, math.nan)
        t_ratio = M[change, level] * math.sqrt(work.inverses[level] * precision)
        on_regressors = (without_regressors - ssr) * precision / (design.variables - 1.0)
        store_lanes((without_levels - ssr) * precision / long_run, first_row, results[F])
        store_lanes(t_ratio, first_row, results[T_RATIO])
        store_lanes(on_regressors, first_row, results[F_REGRESSORS])
        for group in range(len(design.ranges)):
            store_lanes(work.chosen[group], first_row, results[ORDERS + group])
