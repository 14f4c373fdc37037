"""The largest outlier t-ratio of Chen and Liu (1993), as a statistic of its own."""

import math
from collections.abc import Sequence
from typing import ClassVar, Self

import numpy as np

from cvsim.dgp.base import Generator, OwnNull
from cvsim.dgp.fractional import Fractional
from cvsim.dgp.shocks import Autoregression
from cvsim.errors import SpecError
from cvsim.fields import Vector
from cvsim.kernels.outlier_codes import MAX_ARMA_ORDER
from cvsim.procedures.base import Origin, Procedure, Scanner, Tail
from cvsim.procedures.detection import LONGEST, Detection
from cvsim.procedures.finding import Finding, Floats


class MaxOutlier(Detection, Procedure):
    """Over all dates and types, from the first fit of the ARIMA."""

    name: ClassVar[str] = "max-outlier"
    citation: ClassVar[str] = "Chen and Liu (1993)"
    default_null: ClassVar[str] = OwnNull.name
    longest: ClassVar[int] = LONGEST

    null_ar: Autoregression | None = None
    """The null ARIMA's coefficients, with spaces between. By default none, or a series' own."""
    null_ma: Vector | None = None
    """Likewise."""

    @property
    def rejection_tail(self) -> Tail:
        return "upper"

    def length_problem(self, T: int) -> str | None:
        return self.arima_problem(T)

    @classmethod
    def scanner(cls, procedures: Sequence[Self], T: int) -> Scanner:
        return lambda series: np.array(
            [each.detect(series, math.inf).largest for each in procedures]
        )

    def null_generator(self) -> Generator:
        return Fractional(d=self.differences, ar=self.null_ar, ma=self.null_ma)

    def default_replications(self, T: int) -> int:
        return min(10_000, max(1_000, 2_000 // T * 1_000))

    def tailored(self, y: Floats, source: Origin) -> Self:
        if source == "bootstrap":
            raise SpecError("null: a bootstrap would resample the very outliers that are in doubt.")
        found = self.detect(y[None], math.inf)
        if source == "given" or (self.null_ar, self.null_ma) != (None, None) or found.counts[0] < 0:
            return self
        (p, q), coefficients = found.orders[0], found.parameters[0, 2:].round(6)
        ar, ma = coefficients[:p].tolist(), coefficients[MAX_ARMA_ORDER:][:q].tolist()
        return self.parse(self.model_dump() | {"null_ar": ar or None, "null_ma": ma or None})

    def examine(self, y: Floats) -> Finding:
        return Finding(float(self.detect(y[None], math.inf).largest[0]))

    def title(self) -> str:
        return "Chen and Liu (1993) test for an outlier"

    def hypotheses(self) -> tuple[str, str]:
        return "the series is a Gaussian ARIMA", "it has an outlier"

    def null_in_brief(self) -> str:
        return "the absence of outliers"
