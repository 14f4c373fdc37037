"""Series rebuilt from the resampled residuals of an autoregression fitted to one series."""

import math
from typing import ClassVar, Literal, Self

import numpy as np

from cvsim.dgp.base import Generator
from cvsim.dgp.shocks import is_stationary
from cvsim.errors import SeriesError
from cvsim.numerics.arrays import Floats

Scheme = Literal["iid", "wild"]
Form = Literal["differences", "levels", "trend"]


class Bootstrap(Generator):
    """y_t = constant + slope t + the sum of a_i y_{t-i} + a residual, from the observed start.

    It is fitted from the first value and in units of the largest change, and then scaled back.
    """

    name: ClassVar[str] = "bootstrap"

    form: Form
    scheme: Scheme
    constant: float
    slope: float
    ar: tuple[float, ...]  # of the differences, in that form
    initial: tuple[float, ...]
    residuals: tuple[float, ...]
    unit: float
    overlay: tuple[float, ...]  # the first value, and anything else to add at each date

    @classmethod
    def fitted(
        cls, y: Floats, form: Form, scheme: Scheme, order: int | None, drifting: bool = True
    ) -> Self:
        """An AR in the differences, or in the levels around a mean or a trend.

        Without an `order`, AIC chooses it on a common sample.
        """
        if not np.diff(y, 2).any():
            raise SeriesError("the series is constant or a straight line, so it has no residuals.")
        origin, unit = y[0], np.abs(np.diff(y)).max()
        y = (y - origin) / unit
        x, trending = np.diff(y) if form == "differences" else y, form == "trend"
        longest = (len(x) - 4) // 3
        if order is None:
            top = min(math.floor(12 * (len(y) / 100) ** 0.25), longest)
            order = min(range(max(top, 0) + 1), key=lambda p: _aic(x, p, top, trending))
        elif not 0 <= order <= longest:
            raise SeriesError(f"the bootstrap's order must be from 0 to {longest} for this series.")
        deterministic, ar, residuals = _fit(x, order, order, trending)
        if not is_stationary(ar):
            deterministic, ar, residuals = _fit_stationary(x, order, trending)
        # Least-squares residuals are smaller than the shocks.
        residuals *= math.sqrt(len(residuals) / (len(residuals) - order - len(deterministic)))
        return cls(
            form=form,
            scheme=scheme,
            constant=deterministic[0] if drifting else 0.0,
            slope=deterministic[1] if trending else 0.0,
            ar=tuple(ar),
            initial=tuple(y[: order + (form == "differences")]),
            residuals=tuple(residuals),
            unit=unit,
            overlay=(origin,),
        )

    @property
    def order(self) -> int:
        return len(self.ar)

    @property
    def coefficients(self) -> Floats:
        """The a_i."""
        ar = np.array(self.ar)
        return -np.convolve([1, *-ar], [1.0, -1.0])[1:] if self.form == "differences" else ar

    def describe(self) -> str:
        what = "detrended series" if self.form == "trend" else self.form
        return f"{self.scheme} bootstrap of an AR({self.order}) fitted to the {what}"

    def fill(self, random: np.random.Generator, series: Floats) -> None:
        from cvsim.dgp.kernels.recursion import autoregress

        (R, T), start, residuals = series.shape, len(self.initial), np.array(self.residuals)
        if self.scheme == "wild":  # each residual keeps its date, and gets a random sign
            signs = 2 * random.integers(2, size=(R, T - start), dtype=np.int8) - 1
            np.multiply(residuals[: T - start], signs, out=series[:, start:])
        else:
            series[:, start:] = residuals[random.integers(len(residuals), size=(R, T - start))]
        series[:, start:] += self.constant + self.slope * np.arange(start, T)
        series[:, :start] = self.initial
        autoregress(series, self.coefficients, start)
        series *= self.unit
        series += self.overlay

    def plus(self, effects: Floats) -> Self:
        return self.model_copy(update={"overlay": tuple((effects + self.overlay).tolist())})


def _design(x: Floats, order: int, start: int, trending: bool) -> tuple[Floats, Floats]:
    time = np.arange(start, len(x))
    lags = x[time[:, None] - np.arange(1, order + 1)]
    return np.vander(time.astype(float), 1 + trending, increasing=True), lags


def _fit(x: Floats, order: int, start: int, trending: bool) -> tuple[Floats, Floats, Floats]:
    design = np.hstack(_design(x, order, start, trending))
    estimates = np.linalg.lstsq(design, x[start:])[0].astype(float)
    return estimates[: 1 + trending], estimates[1 + trending :], x[start:] - design @ estimates


def _aic(x: Floats, order: int, start: int, trending: bool) -> float:
    residuals = _fit(x, order, max(start, 0), trending)[2]
    return float(residuals @ residuals) * math.exp(2 * order / len(residuals))


def _fit_stationary(x: Floats, order: int, trending: bool) -> tuple[Floats, Floats, Floats]:
    """Yule-Walker estimates, which are more biased than least squares but never explosive."""
    centred = _fit(x, 0, 0, trending)[2]
    moments = np.array([centred[lag:] @ centred[: len(x) - lag] for lag in range(order + 1)])
    distances = np.abs(np.subtract.outer(np.arange(order), np.arange(order)))
    ar = np.linalg.lstsq(moments[distances], moments[1:])[0]
    terms, lags = _design(x, order, order, trending)
    filtered = x[order:] - lags @ ar
    deterministic = np.linalg.lstsq(terms, filtered)[0]
    return deterministic, ar, filtered - terms @ deterministic
