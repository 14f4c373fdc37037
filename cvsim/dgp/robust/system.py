"""The robust null of several variables: a wild bootstrap of their fitted error-correction model."""

from dataclasses import dataclass

import numpy as np

from cvsim.dgp.robust.model import Label
from cvsim.numerics.arrays import Floats
from cvsim.numerics.vector_autoregression import in_levels


@dataclass(frozen=True, eq=False)
class SystemModel:
    """dy[t] = impact y[t-1] + sum of gammas[i] dy[t-i] + terms[t] + a sign times shocks[t].

    A date's shocks share their sign, so the draws keep its variances and correlations.
    """

    words: str
    start: Floats  # (k+1, m): the data's first values, which every draw begins with
    impact: Floats  # (m, m)
    gammas: Floats  # (k, m, m)
    terms: Floats  # (T-k-1, m)
    shocks: Floats  # (T-k-1, m)

    def draw(self, random: np.random.Generator, count: int) -> Floats:
        """(1, count, T, m): there is no second level."""
        from cvsim.dgp.kernels.recursion import autoregress_system

        (first, m), n = self.start.shape, len(self.shocks)
        signs = np.where(random.random((count, 1, n)) < 0.5, -1.0, 1.0)
        series = np.empty((count, m, first + n))
        series[:, :, :first] = self.start.T
        series[:, :, first:] = self.terms.T + signs * self.shocks.T
        matrices = np.ascontiguousarray(in_levels(self.impact, self.gammas))
        autoregress_system(series, matrices, first, first + n)
        return series.mT[None]

    def observation(self, position: int) -> int:
        """The number, from 1, of the observation of shocks[position]."""
        return len(self.start) + int(position) + 1

    @property
    def shock_sizes(self) -> Floats:
        """Each date's Mahalanobis length."""
        return np.asarray(np.linalg.norm(np.linalg.qr(self.shocks)[0], axis=1))

    def describe(self, label: Label) -> str:
        return f"robust wild bootstrap of {self.words}"
