"""One series' regimes at given dates: their coefficients, and the dates' confidence intervals."""

import itertools
import math
from collections.abc import Sequence

import numpy as np

from cvsim.methods.stability._regression import Model
from cvsim.numerics.arrays import Floats
from cvsim.numerics.least_squares import Coefficient, LeastSquares

_QUIETEST = 1e-4  # a regime's variance over its neighbour's; a pegged rate has none


class RegimeFit:
    def __init__(
        self, model: Model, y: Floats, edges: Sequence[int], prewhiten: bool | None
    ) -> None:
        self._model, self._prewhiten, self._q = model, prewhiten, len(model.breaking)
        self._spans = [slice(*pair) for pair in itertools.pairwise(edges)]
        *self._columns, dependent = model.columns(y[None])[0]
        self._standard = model.standardised(y[None])[0, :-1]
        names = [t if isinstance(t, str) else f"{{{t}}}" for t in (*model.breaking, *model.fixed)]
        terms, time = dict[str, Floats](), np.arange(len(y))
        for number, span in enumerate(self._spans, 1):
            suffix, inside = (
                f", regime {number}" if len(edges) > 2 else "",
                np.isin(time, time[span]),
            )
            terms |= {names[j] + suffix: self._columns[j] * inside for j in range(self._q)}
        terms |= dict(zip(names[self._q :], self._columns[self._q :], strict=True))
        self._design, self._fit = (
            np.column_stack(list(terms.values())),
            LeastSquares(terms, dependent),
        )
        self.residuals, self.fitted = self._fit.residuals, dependent - self._fit.residuals
        self._unit = np.abs(self.residuals).max()

    def _covariance_in(self, span: slice, of: Floats) -> Floats:
        """The long-run covariance in a regime of the residuals times `of` (any, T).

        Those are combinations of the regressors there. The residuals are in their own unit.
        """
        residuals, standard = self.residuals[span] / self._unit, self._standard[:, span]
        if self._prewhiten is None:
            return np.asarray(np.mean(residuals**2) * of[:, span] @ of[:, span].T / len(residuals))
        from cvsim.methods.stability.kernels.long_run import covariance_of

        mixing = np.linalg.lstsq(standard.T, of[:, span].T)[0]
        scores = np.ascontiguousarray(standard * residuals)
        return np.asarray(mixing.T @ covariance_of(scores, self._prewhiten) @ mixing)

    def coefficients(self) -> tuple[Coefficient, ...]:
        if self._prewhiten is None:
            return self._fit.coefficients()
        scales = np.maximum(np.abs(self._design).max(axis=0), 5e-324)
        weights = np.linalg.pinv(self._design / scales)
        parts = ((s.stop - s.start) * self._covariance_in(s, weights) for s in self._spans)
        errors = np.sqrt(sum(part.diagonal() for part in parts)) * self._unit / scales
        rows = zip(self._fit.terms, self._fit.estimates.tolist(), errors.tolist(), strict=True)
        return tuple(Coefficient(term, b, se, b / se if se else math.nan) for term, b, se in rows)

    def intervals(self, coverage: float) -> list[tuple[int, int]]:
        """Bai's (1997), with each regime's own moments and variance."""
        by_regime = self._fit.estimates[: self._q * len(self._spans)].reshape(-1, self._q)
        found, T = [], len(self.residuals)
        pairs = zip(itertools.pairwise(self._spans), np.diff(by_regime, axis=0), strict=True)
        for spans, change in pairs:
            gap = (change @ self._columns[: self._q] / self._unit)[None]
            sizes = [float(np.mean(gap[0, span] ** 2)) for span in spans]
            noises = [self._covariance_in(span, gap).item() for span in spans]
            noises = [max(each, _QUIETEST * max(noises)) for each in noises]
            date, tail = spans[0].stop, (1 - coverage) / 2
            if not all(0 < each < math.inf for each in (*sizes, *noises)):
                found.append((1, T - 1))
                continue
            early = _reach(sizes[::-1], noises[::-1], tail, T)
            late = _reach(sizes, noises, tail, T)
            found.append((max(date - early, 1), min(date + late, T - 1)))
        return found


def _reach(sizes: Sequence[float], noises: Sequence[float], tail: float, T: int) -> int:
    """The least distance into the first regime that an estimate passes with chance `tail`."""
    from scipy.special import log_ndtr

    xi, phi = sizes[1] / sizes[0], noises[1] / noises[0]
    x, ratio = np.arange(T + 1) * sizes[0] ** 2 / noises[0], xi / phi
    root = np.sqrt(x)
    near = np.exp(ratio * (1 + ratio) * x / 2 + log_ndtr(-(0.5 + ratio) * root))
    far = (x / 2 - 2 + (1 + 2 * ratio) ** 2 / (ratio * (1 + ratio))) * np.exp(log_ndtr(-root / 2))
    chance = far - (1 + 2 * ratio) / (ratio * (1 + ratio)) * near
    chance -= root * np.exp(-x / 8) / math.sqrt(2 * math.pi)
    return int(np.argmax(np.append(chance <= tail, True)))
