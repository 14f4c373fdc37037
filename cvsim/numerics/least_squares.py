"""One regression at a time, in NumPy: what a result reports beside its statistic."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from cvsim.numerics.arrays import Floats


class Coefficient(NamedTuple):
    term: str
    estimate: float
    std_error: float
    t_ratio: float


class LeastSquares:
    """Columns are scaled first, as series can be huge or tiny."""

    def __init__(self, terms: Mapping[str, Floats], dependent: Floats) -> None:
        self.terms = list(terms)
        design = np.column_stack([*terms.values(), dependent])
        scales = np.abs(design).max(axis=0)
        scales[scales == 0] = 1
        q, r = np.linalg.qr(design[:, :-1] / scales[:-1])
        scaled = dependent / scales[-1]
        inverse, projection = np.linalg.pinv(r, rcond=1e-15), q.T @ scaled
        residuals = scaled - q @ projection
        sigma = np.sqrt(residuals @ residuals / (len(dependent) - len(terms)))
        self.residuals = residuals * scales[-1]
        self.estimates = inverse @ projection * (scales[-1] / scales[:-1])
        self.errors = np.linalg.norm(inverse, axis=1) * sigma * (scales[-1] / scales[:-1])
        # Times its own transpose, it is the estimates' covariance.
        self.influence = inverse * (sigma * scales[-1] / scales[:-1])[:, None]

    def coefficients(self) -> tuple[Coefficient, ...]:
        rows = zip(self.terms, self.estimates.tolist(), self.errors.tolist(), strict=True)
        return tuple(Coefficient(term, b, se, b / se if se else np.nan) for term, b, se in rows)


def trend_terms(T: int, powers: int) -> dict[str, Floats]:
    return dict([("constant", np.ones(T)), ("trend", np.arange(1.0, T + 1))][:powers])


def independent(terms: Mapping[str, Floats], sample: slice) -> dict[str, Floats]:
    """The terms that are not, over the sample, collinear with those before them."""
    kept: dict[str, Floats] = {}
    for name, values in terms.items():
        column = left = values[sample]
        if kept:
            left = LeastSquares({key: term[sample] for key, term in kept.items()}, column).residuals
        if left @ left > 1e-9 * (column @ column):
            kept[name] = values
    return kept


def fitted_trend(y: Floats, powers: int) -> Floats | None:
    return y - LeastSquares(trend_terms(len(y), powers), y).residuals if powers else None


def gls_estimator(terms: Floats, c: float) -> Floats:
    """What gives the coefficients of `terms` (any, T), if the errors' root is 1 + c/T."""
    root = 1 + c / terms.shape[1]
    estimator = np.linalg.pinv(terms - root * np.pad(terms[:, :-1], ((0, 0), (1, 0)))).T
    return np.asarray(estimator - root * np.pad(estimator[:, 1:], ((0, 0), (0, 1))))


def gls_trend(y: Floats, terms: Mapping[str, Floats], c: float) -> Floats:
    design = np.array([*terms.values()])
    return np.asarray(gls_estimator(design, c) @ y @ design)


def autoregression(y: Floats, k: int, terms: Mapping[str, Floats]) -> tuple[Coefficient, ...]:
    """y on `terms` (T,), its own lag and k lagged differences, over t = k+2..T."""
    dy = np.diff(y)
    regressors = {name: values[k + 1 :] for name, values in terms.items()} | {"alpha": y[k:-1]}
    regressors |= {f"lag {i}": dy[k - i : len(dy) - i] for i in range(1, k + 1)}
    return tuple(
        row._replace(estimate=row.estimate + 1) if row.term == "alpha" else row
        for row in LeastSquares(regressors, dy[k:]).coefficients()
    )
