"""The largest outlier t-ratio of Chen and Liu (1993), as a statistic of its own."""

import math
from collections.abc import Sequence
from typing import Self

import numpy as np

from cvsim.dgp.base import Generator, OwnNull
from cvsim.dgp.fractional import Fractional
from cvsim.dgp.shocks import Autoregression
from cvsim.errors import SpecError
from cvsim.fields import Vector
from cvsim.methods.abilities import FitsNull, Origin
from cvsim.methods.contract import Procedure, Scanner, Tail, Wording
from cvsim.methods.outliers._detection import LONGEST, Detection
from cvsim.methods.outliers.kernels.outlier_codes import MAX_ARMA_ORDER
from cvsim.numerics.arrays import Floats


class MaxOutlier(Detection, Procedure, FitsNull):
    """The test for an outlier in an ARIMA: the largest t-ratio over all dates and types.

    Examples
    --------
    >>> y = np.random.default_rng(1).standard_normal(80).cumsum() + 9 * (np.arange(80) == 39)
    >>> max_outlier(y, order=(0, 1, 0), replications=2_000).reject
    True

    References
    ----------
    Chen and Liu (1993), Journal of the American Statistical Association 88, 284-297.
    """

    name = "max-outlier"
    short_name = "Max outlier"
    citation = "Chen and Liu (1993)"
    positional_keys = ("order",)
    default_null = OwnNull.name
    longest = LONGEST

    null_ar: Autoregression | None = None
    """The null ARIMA's coefficients, with spaces between. By default none, or a series' own."""
    null_ma: Vector | None = None
    """Its moving-average coefficients, given likewise."""

    @property
    def rejection_tail(self) -> Tail:
        return "upper"

    def length_problem(self, T: int) -> str | None:
        return self.arima_problem(T)

    @classmethod
    def scanner(cls, procedures: Sequence[Self], T: int) -> Scanner:
        return lambda rows: np.array([each.detect(rows, math.inf).largest for each in procedures])

    def null_generator(self) -> Generator:
        return Fractional(d=self.differences, ar=self.null_ar, ma=self.null_ma)

    def default_replications(self, T: int) -> int:
        return min(10_000, max(1_000, 2_000 // T * 1_000))

    def fitted_to(self, y: Floats, source: Origin) -> Self:
        if source == "bootstrap":
            raise SpecError("null: a bootstrap would resample the very outliers that are in doubt.")
        found = self.detect(y[None], math.inf)
        if source == "given" or (self.null_ar, self.null_ma) != (None, None) or found.counts[0] < 0:
            return self
        (p, q), coefficients = found.orders[0], found.parameters[0, 2:].round(6)
        ar, ma = coefficients[:p].tolist(), coefficients[MAX_ARMA_ORDER:][:q].tolist()
        return self.parse(self.model_dump() | {"null_ar": ar or None, "null_ma": ma or None})

    def wording(self) -> Wording:
        title, null = "Chen and Liu (1993) test for an outlier", "the series is a Gaussian ARIMA"
        return Wording(title, null, "it has an outlier", "the absence of outliers")
