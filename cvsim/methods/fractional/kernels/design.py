"""The arrays of Robinson's (1994) statistic that no series changes."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cvsim.numerics.arrays import Floats
from cvsim.numerics.filters import filter_weights, filtered


class FilteredDesign(NamedTuple):
    powers: int  # the terms of the trend
    weights: Floats  # of rho(L), with no trailing zeros
    trend: Floats  # (powers, T): filtered, and orthonormal
    breaks: Floats  # (dates, dummies, T): likewise, and orthogonal to the trend
    first_date: int
    cosines: Floats  # (T,): of 2 pi j / T
    sines: Floats
    psi: Floats  # (T//2 + 1, p)
    kept: NDArray[np.bool_]  # (T//2 + 1,): the frequencies that are not beside a root


def filtered_design(
    T: int,
    orders: Sequence[float],
    frequencies: Sequence[float],
    separate: bool,
    powers: int,
    break_terms: str,
    dates: range,
) -> FilteredDesign:
    weights = filter_weights(orders, frequencies, T)
    step, ramp = filtered(np.array([np.ones(T), np.arange(1.0, T + 1)]), weights)
    trend = np.array([step, ramp][:powers]).reshape(powers, T)
    breaks = np.empty((len(dates), 2 if break_terms == "both" else 1, T))
    for position, date in enumerate(dates):
        level, kink = (np.append(np.zeros(date), column[: T - date]) for column in (step, ramp))
        terms = {"level": [level], "slope": [kink + date * level], "both": [level, kink]}
        breaks[position] = _orthonormal(np.vstack([trend, *terms[break_terms]]))[powers:]
    angles = 2 * np.pi * np.arange(T) / T
    psi, kept = _log_gains(T, frequencies)
    psi = psi if separate else psi.sum(axis=1, keepdims=True)
    tables = np.cos(angles), np.sin(angles), np.ascontiguousarray(psi), kept
    return FilteredDesign(powers, weights, _orthonormal(trend), breaks, dates.start, *tables)


def _orthonormal(rows: Floats) -> Floats:
    return np.ascontiguousarray(np.linalg.qr(rows.T)[0].T)


def _log_gains(T: int, frequencies: Sequence[float]) -> tuple[Floats, NDArray[np.bool_]]:
    j, roots = np.arange(T // 2 + 1)[:, None], np.array(frequencies)
    kept = (np.abs(j - T * roots) > 1 - 1e-9).all(axis=1) & (j[:, 0] > 0)
    squared_gain = np.abs(2 * (np.cos(2 * np.pi * j / T) - np.cos(2 * np.pi * roots)))
    power = np.where(np.isin(roots, (0, 0.5)), 0.5, 1.0)  # a real root's factor is of first degree
    return power * np.log(np.where(kept[:, None], squared_gain, 1.0)), kept
