"""The nulls of the tests for breaks: with breaks that are plain to see, and fitted to a series."""

import math
from collections.abc import Sequence

import numpy as np

from cvsim.dgp.regimes import Regimes
from cvsim.dgp.robust.wild import WildModel
from cvsim.dgp.shocks import is_stationary
from cvsim.errors import SpecError
from cvsim.numerics.arrays import Floats
from cvsim.numerics.vector_autoregression import regress

CLEAR_CHANGE = 1_000.0  # in standard deviations, so that no date is ever missed
_LONGEST_AR = 4
_QUIETEST = 0.01  # a local variance over the mean one


class KnownRegimes(Regimes):
    """White noise, with clear breaks that are evenly spaced or dated, and perhaps given x."""

    spaced: int = 0
    known: tuple[int, ...] = ()
    share: float = 0.0  # of T, that each half of a regime must have for the test to split it
    column: int = 1  # the regressor that breaks, if that is the term
    regressors: tuple[float, ...] = ()  # (regressors, T), flattened

    def describe(self) -> str:
        parts = ["white noise"]
        if count := self.spaced or len(self.known):
            where = "evenly spaced" if self.spaced else "as estimated"
            parts.append(f"{count} clear {'break' if count == 1 else 'breaks'}, {where}")
        return "; ".join([*parts, *(["the data's regressors"] if self.regressors else [])])

    def dates(self, T: int) -> list[int]:
        evenly = [T * i // (self.spaced + 1) for i in range(1, self.spaced + 1)]
        return evenly or list(self.known)

    def check_variables(self, T: int, variables: int | None) -> None:
        if self.spaced and math.ceil(T / (self.spaced + 1)) < 2 * int(self.share * T + 1e-9):
            raise SpecError(
                f"{self.spaced} evenly spaced breaks leave no regime that can be split. Set "
                "trim_of to regime, as the printed tables do; or give dates with dgp regimes."
            )

    def fill_regressors(self, random: np.random.Generator, regressors: Floats) -> None:
        if self.regressors:
            regressors[:] = np.reshape(self.regressors, regressors.shape[1:])
        else:
            super().fill_regressors(random, regressors)

    def changing_term(self, series: Floats) -> Floats | float:
        return series[:, self.column] if self.term == "regressor" else super().changing_term(series)

    def steps(self) -> tuple[float, ...]:
        return (CLEAR_CHANGE,)


def _volatility(errors: Floats) -> Floats:
    """From the changes, which a break hardly moves. Without it, volatile years decide the fit."""
    squares, window = np.diff(errors, prepend=errors[1]) ** 2, np.hanning(len(errors) // 8 * 2 + 3)
    local = np.convolve(squares, window, "same") / np.convolve(np.ones(len(errors)), window, "same")
    return np.asarray(np.sqrt(np.maximum(local, _QUIETEST * squares.mean())))


def wild_model(y: Floats, residuals: Sequence[Floats], breaks: int, each_break: int) -> WildModel:
    """`residuals` are those of the null's number of `breaks`, and then of each larger number.

    Breaks that the null leaves out would pass for autocorrelation, and the reverse. So the errors'
    autoregression comes from whichever number of breaks and order Schwarz's criterion prefers.
    """
    T, dependent = len(y), y if y.ndim == 1 else y[:, 0]
    unit, longest, fits = np.abs(residuals[0]).max(), min(_LONGEST_AR, T // 10), []
    volatility = _volatility(residuals[0] / unit)[longest:, None]
    for more, errors in enumerate(each / unit for each in residuals):
        lagged = np.lib.stride_tricks.sliding_window_view(errors, longest + 1)[:, ::-1] / volatility
        for order in range(longest + 1):
            ar, shocks = regress(lagged[:, :1], lagged[:, 1 : order + 1])
            parameters = order + more * each_break
            if is_stationary(ar[:, 0]) and shocks.any():
                criterion = len(shocks) * math.log(np.mean(shocks**2)) + parameters * math.log(T)
                fits.append((criterion, ar[:, 0].copy()))
    ar = min(fits, key=lambda fit: fit[0])[1]
    shocks = np.convolve(residuals[0] / unit, np.append(1, -ar))[:T]
    words = f"an AR({len(ar)})" if len(ar) else "the residuals"
    words += f" around {({0: 'no breaks', 1: '1 break'}).get(breaks, f'{breaks} breaks')}"
    path = (dependent - residuals[0]) / unit
    return WildModel(words, path, ar, shocks, None if y.ndim == 1 else y[:, 1:])
