"""The options of a search for outliers, and the threshold that it uses."""

import functools
import itertools
import math
import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, Any

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field

from cvsim.dgp.fractional import Fractional
from cvsim.dgp.process import DECAY, OUTLIER_TYPES, parse_outlier_type
from cvsim.fields import Options, Real, Whole, is_list, vector_of, whole_number, word
from cvsim.methods.finding import Outlier
from cvsim.methods.outliers.kernels.outlier_codes import MAX_ARMA_ORDER, OutlierSettings
from cvsim.numerics.arrays import Floats

if TYPE_CHECKING:
    from cvsim.methods.outliers.kernels.outlier_search import Found

LONGEST = 5_000
MAX_OUTLIERS = 50
BIC_ORDERS = range(3)
THRESHOLD_DRAWS = 20_000

NO_FIT = (
    "its ARIMA cannot be fitted, or over half of its residuals are the same. Try a lower order; "
    "or, if the series seldom moves, a lower frequency"
)


def _order(value: Any) -> str:
    if word(value) in ("bic", "auto"):
        return "bic"
    items = value if is_list(value) else re.split(r"[,\s]+", str(value).strip("()[] "))
    if len(items) != 3:
        raise ValueError("expected p, d and q, such as 0,1,1; or bic")
    p, d, q = map(whole_number, items)
    if not (0 <= d <= 2 and min(p, q) >= 0 and max(p, q) <= MAX_ARMA_ORDER):
        raise ValueError(f"p and q must be from 0 to {MAX_ARMA_ORDER}, and d from 0 to 2")
    return f"{p},{d},{q}"


def _without_commas(value: object) -> object:
    return value.replace(",", " ") if isinstance(value, str) else value


def _level_or_ratio(value: float) -> float:
    if not (0.005 <= value <= 0.5 or value >= 2):
        raise ValueError("must be a t-ratio of 2 or more, or a level from 0.005 to 0.5")
    return value


Threshold = Annotated[Real, AfterValidator(_level_or_ratio)]


class Detection(Options):
    list_keys = ("order",)

    order: Annotated[str, BeforeValidator(_order)] = "bic"
    """The ARIMA's p,d,q; or bic, which chooses p and q from 0 to 2."""
    d: Annotated[Whole, Field(ge=0, le=2)] = 1
    """The number of differences under order: bic."""
    types: Annotated[str, vector_of(parse_outlier_type), BeforeValidator(_without_commas)] = (
        " ".join(OUTLIER_TYPES)
    )
    """The types of outlier that are sought, with spaces between them."""
    delta: Annotated[Real, Field(gt=0, lt=1)] = DECAY
    """What is left of a TC after one period."""

    def ignored_keys(self) -> dict[str, str]:
        return (
            super().ignored_keys()
            | self.unless(self.order == "bic", "order is 'bic'", "d")
            | self.unless("TC" in self.types, "types has TC", "delta")
        )

    @property
    def differences(self) -> int:
        return self.d if self.order == "bic" else int(self.order.split(",")[1])

    @property
    def arma_orders(self) -> list[tuple[int, int]]:
        if self.order == "bic":
            return sorted(itertools.product(BIC_ORDERS, BIC_ORDERS), key=sum)
        p, _, q = map(int, self.order.split(","))
        return [(p, q)]

    def arima_problem(self, T: int) -> str | None:
        enough = 10 + 3 * max(map(sum, self.arma_orders)) + self.differences <= T
        return None if enough else f"it is too short for order = {self.order}"

    def t_threshold(self, threshold: float, T: int) -> float:
        if threshold > 1:
            return threshold
        maxima = _clean_maxima(T, self.differences, self.types, self.delta)
        return float(np.nanquantile(maxima, 1 - threshold))

    def detect(self, series: Floats, threshold: float, given: Sequence[Outlier] = ()) -> "Found":
        """`threshold` is a t-ratio. If outliers are `given`, only their sizes are estimated."""
        most = most_outliers(series.shape[1]) if threshold < math.inf else 0
        return self._search(series, threshold, most, given)

    def detect_largest(self, series: Floats, count: int) -> "Found":
        """With no threshold, the first pass takes out `count` outliers and none is dropped."""
        return self._search(series, 0.0, count, ())

    def _search(
        self, series: Floats, threshold: float, most: int, given: Sequence[Outlier]
    ) -> "Found":
        from cvsim.methods.outliers.kernels.outlier_search import search

        known = [(OUTLIER_TYPES.index(outlier.type), outlier.date) for outlier in given]
        settings = OutlierSettings(
            orders=np.array(self.arma_orders),
            d=self.differences,
            types=np.isin(OUTLIER_TYPES, self.types.split()),
            decay=self.delta,
            threshold=threshold,
            most=most,
            given=np.array(known, np.int64).reshape(-1, 2),
        )
        return search(series, settings)


def most_outliers(T: int) -> int:
    return min(MAX_OUTLIERS, T // 5)


def outliers_in(found: "Found") -> tuple[Outlier, ...]:
    """Of the first series, by date."""
    rows = found.outliers[0, : max(found.counts[0], 0)].tolist()
    listed = (Outlier(OUTLIER_TYPES[int(kind)], int(date), *rest) for kind, date, *rest in rows)
    return tuple(sorted(listed, key=lambda outlier: outlier.date))


@functools.lru_cache(32)
def _clean_maxima(T: int, d: int, types: str, delta: float) -> Floats:
    """The largest t-ratio of Gaussian series with no outliers.

    Its upper percentiles hardly depend on the model, so one cheap ARIMA(1, d, 0) stands for all.
    """
    detection = Detection(order=f"1,{d},0", types=types, delta=delta)
    random, series, maxima = np.random.default_rng(T), np.empty((100, T)), []
    for _ in range(min(THRESHOLD_DRAWS, 10**7 // T) // len(series)):
        Fractional(d=d, ar=0.5).fill(random, series)
        maxima.append(detection.detect(series, math.inf).largest)
    return np.concatenate(maxima)
