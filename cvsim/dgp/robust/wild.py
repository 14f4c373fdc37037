"""The wild bootstrap of one series around a fixed path, with any regressors held as they are."""

from dataclasses import dataclass

import numpy as np

from cvsim.dgp.robust.model import Label
from cvsim.numerics.arrays import Floats


@dataclass(frozen=True, eq=False)
class WildModel:
    """y = path + an autoregression, from zero, of the shocks with random signs."""

    words: str
    path: Floats  # (T,)
    ar: Floats
    shocks: Floats  # (T,)
    regressors: Floats | None = None  # (T, any)
    period: int = 0  # if the autoregression is of the differences over so many dates

    def draw(self, random: np.random.Generator, count: int) -> Floats:
        """(1, count, T), or with the regressors (1, count, T, variables)."""
        from cvsim.dgp.kernels.recursion import autoregress, autoregress_at_lag

        series = np.where(random.random((count, len(self.path))) < 0.5, -self.shocks, self.shocks)
        autoregress(series, self.ar, 0)
        if self.period:
            autoregress_at_lag(series, 1.0, self.period)
        series += self.path
        if self.regressors is None:
            return series[None]
        others = np.broadcast_to(self.regressors.T, (count, *self.regressors.T.shape))
        return np.concatenate([series[:, None], others], axis=1).mT[None]

    def observation(self, position: int) -> int:
        return int(position) + 1

    def describe(self, label: Label) -> str:
        return f"robust wild bootstrap of {self.words}"
