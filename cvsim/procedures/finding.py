"""What a test finds in one series, beside its statistic."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

Trend = Literal["n", "c", "ct"]
MeanOrTrend = Literal["c", "ct"]
POWERS = {"n": 0, "c": 1, "ct": 2}
AROUND = {"n": "zero", "c": "a constant", "ct": "a linear trend"}


class DatePath(NamedTuple):
    """A statistic at each break date."""

    dates: NDArray[np.int64]
    values: Floats
    label: str = "statistic"
    bounds: Mapping[str, Floats | float] = {}  # critical values, in place of the test's own


class Outlier(NamedTuple):
    type: str
    date: int  # its own observation, from 1
    size: float = math.nan
    t_ratio: float = math.nan


class Coefficient(NamedTuple):
    term: str
    estimate: float
    std_error: float
    t_ratio: float


@dataclass(frozen=True)
class Finding:
    """Dates are the last observation before a break, counted from 1."""

    statistic: float
    lags: int | None = None
    breaks: tuple[int, ...] = ()
    coefficients: tuple[Coefficient, ...] = ()
    regression_note: str = ""
    trend: Floats | None = None  # (T,), to draw through the series
    by_date: Callable[[float], DatePath] | None = None  # of the level; only plots need it
    details: dict[str, float] = field(default_factory=dict)
    outliers: tuple[Outlier, ...] | None = None  # None if the test seeks none


class LeastSquares:
    """One regression, for reporting. Columns are scaled first, as series can be huge or tiny."""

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


ALPHA_NOTE = "The t-ratio of alpha tests alpha = 1."


def autoregression(y: Floats, k: int, terms: Mapping[str, Floats]) -> tuple[Coefficient, ...]:
    """y on `terms` (T,), its own lag and k lagged differences, over t = k+2..T."""
    dy = np.diff(y)
    regressors = {name: values[k + 1 :] for name, values in terms.items()} | {"alpha": y[k:-1]}
    regressors |= {f"lag {i}": dy[k - i : len(dy) - i] for i in range(1, k + 1)}
    return tuple(
        row._replace(estimate=row.estimate + 1) if row.term == "alpha" else row
        for row in LeastSquares(regressors, dy[k:]).coefficients()
    )


def thinned(first: int, last: int, keep: int) -> NDArray[np.int64]:
    """The dates to plot: all, or a thousand of them and `keep`."""
    return np.unique(np.append(np.linspace(first, last, 1000).round(), keep)).astype(np.int64)
