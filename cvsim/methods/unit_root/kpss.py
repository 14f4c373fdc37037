"""The stationarity test of Kwiatkowski, Phillips and Schmidt (1991)."""

from collections.abc import Hashable, Sequence
from typing import Self

import numpy as np

from cvsim.dgp.base import Generator
from cvsim.dgp.bootstrap import Bootstrap, Scheme
from cvsim.dgp.robust.fitting import fit_model
from cvsim.dgp.robust.model import RobustModel, Settings
from cvsim.errors import logger
from cvsim.methods.abilities import Bootstraps, HasRobustNull, HasTies
from cvsim.methods.contract import STATIONARITY, Scanner, Tail, Wording
from cvsim.methods.finding import Finding
from cvsim.methods.trends import AROUND, POWERS, MeanOrTrend
from cvsim.methods.truncation import TruncatedProcedure
from cvsim.numerics.arrays import Floats
from cvsim.numerics.least_squares import fitted_trend

CAVEAT = "A persistent stationary series is rejected too often if the null is white noise."


class KPSS(TruncatedProcedure, Bootstraps, HasRobustNull, HasTies):
    """The KPSS test of stationarity, against a unit root.

    It is the residuals' squared partial sums, over T^2 times their long-run variance.

    Examples
    --------
    >>> y = np.random.default_rng(1).standard_normal(80)
    >>> kpss(y).reject, kpss(y.cumsum(), k="short").reject
    (False, True)

    References
    ----------
    Kwiatkowski, Phillips, Schmidt and Shin (1992), Journal of Econometrics 54, 159-178.
    """

    name = "kpss"
    short_name = "KPSS"
    citation = "Kwiatkowski, Phillips and Schmidt (1991)"
    positional_keys = ("trend", "k")
    default_null = "white-noise"

    trend: MeanOrTrend = "c"
    """Stationarity around c a constant, or ct a linear trend."""

    @property
    def rejection_tail(self) -> Tail:
        return "upper"

    def scan_group(self) -> Hashable:
        return self.trend

    def _search(self, procedures: Sequence[Self], series: Floats) -> Floats:
        from cvsim.methods.unit_root.kernels import long_run

        truncations = np.array([each.truncation(series.shape[1]) for each in procedures])
        return long_run.kpss(series, POWERS[self.trend], truncations)

    @classmethod
    def scanner(cls, procedures: Sequence[Self], T: int) -> Scanner:
        return lambda series: procedures[0]._search(procedures, series)[0]

    def robust_model(self, y: Floats, settings: Settings) -> RobustModel:
        return fit_model(y, "trend" if self.trend == "ct" else "levels", settings)

    def bootstrap(self, y: Floats, scheme: Scheme, order: int | None) -> Generator:
        logger.warning(
            "KPSS's bootstrap has almost no power: it seldom rejects a random walk. "
            "Use null = robust."
        )
        return Bootstrap.fitted(y, "trend" if self.trend == "ct" else "levels", scheme, order)

    def examine(self, y: Floats) -> Finding:
        statistic, lags = self._search([self], y[None])[:, 0, 0].tolist()
        if statistic in self.tied_values():
            logger.warning(
                "KPSS chose T - 1 lags, where its statistic is 0.5 for any series. Use a fixed k."
            )
        return Finding(statistic, int(lags), trend=fitted_trend(y, POWERS[self.trend]))

    def tied_values(self) -> tuple[float, ...]:
        return (0.5,) if self.k == "auto" else ()

    def wording(self) -> Wording:
        null = f"the series is stationary around {AROUND[self.trend]}"
        return Wording("KPSS stationarity test", null, "it has a unit root", STATIONARITY, CAVEAT)
