"""A process with a root at or near one at every seasonal frequency."""

from typing import Annotated, ClassVar

import numpy as np
from pydantic import Field

from cvsim.dgp.process import Process
from cvsim.fields import Real, Whole
from cvsim.numerics.arrays import Floats

Period = Annotated[Whole, Field(ge=2, le=366)]
USUAL_PERIOD = 4


class SeasonalWalk(Process):
    """y_t = rho y_{t - period} + u_t, from zero."""

    name: ClassVar[str] = "seasonal-walk"

    period: Period | None = None
    """The observations in a year, or in whatever span the pattern repeats. By default the
    test's, or 4."""
    rho: Annotated[Real, Field(ge=-1, le=1)] = 1.0
    """Below one, the series is stationary."""

    def build(self, random: np.random.Generator, series: Floats) -> None:
        from cvsim.dgp.kernels.recursion import autoregress_at_lag

        autoregress_at_lag(series, self.rho, self.period or USUAL_PERIOD)
