"""The stationarity test of Kwiatkowski, Phillips and Schmidt (1991)."""

import logging
from collections.abc import Hashable, Sequence
from typing import Annotated, ClassVar, Self

import numpy as np

from cvsim.dgp.base import Generator
from cvsim.dgp.bootstrap import Bootstrap, Scheme
from cvsim.fields import one_of
from cvsim.procedures.base import Scanner, Tail
from cvsim.procedures.finding import AROUND, POWERS, Finding, Floats, MeanOrTrend, fitted_trend
from cvsim.procedures.truncation import TruncatedProcedure


class KPSS(TruncatedProcedure):
    """The squared partial sums of the residuals, over T^2 times their long-run variance."""

    name: ClassVar[str] = "kpss"
    citation: ClassVar[str] = "Kwiatkowski, Phillips and Schmidt (1991)"
    default_null: ClassVar[str] = "white-noise"

    trend: Annotated[MeanOrTrend, one_of(MeanOrTrend, "trends")] = "c"
    """Stationarity around c a constant, or ct a linear trend."""

    @property
    def rejection_tail(self) -> Tail:
        return "upper"

    def scan_group(self) -> Hashable:
        return self.trend

    def _search(self, procedures: Sequence[Self], series: Floats) -> Floats:
        from cvsim.kernels import long_run

        truncations = np.array([each.truncation(series.shape[1]) for each in procedures])
        return long_run.kpss(series, POWERS[self.trend], truncations)

    @classmethod
    def scanner(cls, procedures: Sequence[Self], T: int) -> Scanner:
        return lambda series: procedures[0]._search(procedures, series)[0]

    def bootstrap(self, y: Floats, scheme: Scheme, order: int | None) -> Generator:
        return Bootstrap.fitted(y, "trend" if self.trend == "ct" else "levels", scheme, order)

    def examine(self, y: Floats) -> Finding:
        statistic, lags = self._search([self], y[None])[:, 0, 0].tolist()
        if self.is_tie(statistic):
            logging.getLogger("cvsim").warning(
                "KPSS chose T - 1 lags, where its statistic is 0.5 for any series. Use a fixed k."
            )
        return Finding(statistic, int(lags), trend=fitted_trend(y, POWERS[self.trend]))

    def is_tie(self, statistic: float) -> bool:
        return self.k == "auto" and statistic == 0.5

    def title(self) -> str:
        return "KPSS stationarity test"

    def hypotheses(self) -> tuple[str, str]:
        return f"the series is stationary around {AROUND[self.trend]}", "it has a unit root"

    def null_in_brief(self) -> str:
        return "stationarity"

    def caveat(self) -> str:
        return "A persistent stationary series is rejected too often if the null is white noise."
