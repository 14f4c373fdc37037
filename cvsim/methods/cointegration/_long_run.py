"""The conditional error-correction model of one series, and the long run that it implies."""

from collections.abc import Mapping, Sequence

import numpy as np

from cvsim.methods.cointegration._residual_based import regressor_columns
from cvsim.methods.finding import Estimates
from cvsim.numerics.arrays import Floats
from cvsim.numerics.least_squares import LeastSquares


def conditional_regression(
    y: Floats, terms: Mapping[str, Floats], orders: Sequence[int]
) -> LeastSquares:
    T, first, dy = len(y), max(orders) + 1, np.diff(y, axis=0, prepend=np.nan)
    columns = {name: values[first:] for name, values in terms.items()}
    columns |= {f"{{{i}}}[t-1]": y[first - 1 : -1, i] for i in range(len(orders))}
    for i, order in enumerate(orders):
        for lag in range(0 if i else 1, order + 1):
            columns[f"d {{{i}}}[t{-lag or ''}]"] = dy[first - lag : T - lag, i]
    return LeastSquares(columns, dy[first:, 0])


def long_run_of(
    fit: LeastSquares, y: Floats, restricted: Mapping[str, Floats]
) -> tuple[Estimates, Floats]:
    """The coefficients, with errors by the delta method; and the dependent's distance from them."""
    columns = regressor_columns(y) | dict(restricted)
    own, rows, distance = fit.terms.index("{0}[t-1]"), [], y[:, 0].copy()
    for name, values in columns.items():
        at = fit.terms.index(name if name in restricted else f"{name}[t-1]")
        ratio = -fit.estimates[at] / fit.estimates[own]
        error = np.linalg.norm(
            (fit.influence[at] + ratio * fit.influence[own]) / fit.estimates[own]
        )
        rows.append((ratio, error, ratio / error))
        distance -= ratio * values
    headings = ("estimate", "std_error", "t_ratio")
    return Estimates("Long run", tuple(columns), headings, np.reshape(rows, (-1, 3))), distance
