"""Fitting each quantile across T by weighted least squares, after MacKinnon (1996)."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from cvsim.methods.abilities import Rounding
from cvsim.numerics.arrays import Floats
from cvsim.simulation.distribution import Distribution
from cvsim.simulation.surfaces.curve import PROBABILITIES, QuantileCurve, uncrossed, worth_at
from cvsim.simulation.surfaces.form import Form

FEWEST_SIZES = 4
FEWEST_DRAWS = 10_000  # ten beyond the last quantile
POOR_FIT = 2.5

# A plain statistic nears its limit in whole powers of 1/T, and a searched one in half powers.
_POWERS: list[tuple[float, ...]] = [tuple(range(1, n + 1)) for n in range(5)]
_POWERS += [tuple(i / 2 for i in range(1, n + 1)) for n in range(1, 7)]
_PENALTY = 2.0  # for each term, as in AIC


@dataclass(frozen=True)
class Points:
    """The simulated quantiles of one procedure, by ascending T."""

    sizes: Floats  # (n,)
    draws: Floats  # (n,)
    quantiles: Floats  # (n, probabilities)
    errors: Floats

    @classmethod
    def at(cls, T: int, counts: Distribution) -> Self:
        figures = counts.quantile(PROBABILITIES)[None], counts.std_error(PROBABILITIES)[None]
        return cls(np.array([float(T)]), np.array([float(counts.finite)]), *figures)

    @classmethod
    def join(cls, parts: Sequence[Self]) -> Self:
        ordered = sorted(parts, key=lambda part: part.sizes[0])
        columns = zip(*(vars(part).values() for part in ordered), strict=True)
        return cls(*map(np.concatenate, columns))

    def part(self, which: slice) -> Self:
        return type(self)(*(values[which] for values in vars(self).values()))


@dataclass(frozen=True)
class Surface:
    points: Points
    form: Form
    rounding: Rounding | None
    coefficients: Floats  # (probabilities, terms)
    covariances: Floats  # (probabilities, terms, terms), were the form exact
    residuals: Floats  # (n, probabilities), in standard errors

    @property
    def df(self) -> int:
        return len(self.points.sizes) - len(self.coefficients.T)

    @property
    def chi_squared(self) -> Floats:
        return np.asarray((self.residuals**2).sum(axis=0))

    @property
    def misfit(self) -> float:
        """Chi-squared for each degree of freedom, over all the quantiles. It is near 1 at best."""
        return float(self.chi_squared.mean() / self.df)

    @property
    def std_errors(self) -> Floats:
        """Of the coefficients, widened where the fit is worse than chance allows."""
        variances = np.diagonal(self.covariances, axis1=1, axis2=2)
        return np.asarray(np.sqrt(variances * np.maximum(self.chi_squared / self.df, 1)[:, None]))

    def terms(self, T: Sequence[float] | Floats) -> Floats:
        return _terms(self.form, self.rounding, T)

    def spread(self) -> Floats:
        """S, such that the fit at terms x is as exact as 1 / |xS|^2 plain draws.

        It is a square root, since the terms are so alike that a covariance would cancel to noise.
        """
        weighted = self.terms(self.points.sizes) * np.sqrt(self.points.draws)[:, None]
        triangle = np.linalg.qr(weighted, mode="r")
        return np.asarray(np.linalg.inv(triangle) * np.sqrt(max(self.misfit, 1)))

    def curve(self, T: int) -> QuantileCurve:
        terms = self.terms([T])[0]
        return QuantileCurve(uncrossed(self.coefficients @ terms), worth_at(terms, self.spread()))


def _terms(form: Form, rounding: Rounding | None, T: Sequence[float] | Floats) -> Floats:
    return form.terms(T, [rounding.value(int(size)) if rounding else 0.0 for size in T])


def fit_form(points: Points, form: Form, rounding: Rounding | None) -> Surface:
    terms = _terms(form, rounding, points.sizes)
    scales = np.abs(terms).max(axis=0)
    errors = np.maximum(points.errors, 1e-12 * np.abs(points.quantiles).max() + 1e-300)
    solver = np.linalg.pinv(terms / scales / errors.T[:, :, None], rcond=1e-14) / scales[:, None]
    coefficients = np.einsum("pjn,np->pj", solver, points.quantiles / errors)
    residuals = (points.quantiles - terms @ coefficients.T) / errors
    return Surface(points, form, rounding, coefficients, solver @ solver.mT, residuals)


def fit_surface(points: Points, shortest: int = 1, rounding: Rounding | None = None) -> Surface:
    """One form serves every quantile: that with the least mean chi-squared, penalised by term.

    `shortest` is the smallest T that the procedure allows. Quantiles explode as T falls to it, so
    T may be counted from there.
    """
    varies = rounding and np.ptp([rounding.value(int(T)) * T for T in points.sizes]) > 0.1
    roundings = [False, True] if varies else [False]
    choices = itertools.product(_POWERS, sorted({0, shortest - 1}), roundings)
    forms = [Form(*each) for each in choices if len(each[0]) + each[2] + 2 < len(points.sizes)]

    def criterion(surface: Surface) -> float:
        terms = surface.coefficients.shape[1] + 0.5 * bool(surface.form.offset)
        return float(surface.chi_squared.mean() + _PENALTY * terms)

    return min((fit_form(points, form, rounding) for form in forms), key=criterion)
