"""KPSS on the residuals of a trend and the best of several waves."""

import functools
import math

import numpy as np

from cvsim.methods.unit_root._fourier import wave_terms
from cvsim.methods.unit_root.kernels.long_run import Scratch, scratch_for, store_kpss
from cvsim.numerics.arrays import Floats, Ints
from cvsim.numerics.autoregression import VANISHING
from cvsim.numerics.jit import kernel
from cvsim.numerics.lanes import WIDTH, any_lane, splat, where
from cvsim.numerics.least_squares import trend_terms
from cvsim.numerics.series import as_rows, load_detrended, store_lanes


@functools.lru_cache(4)
def _orthonormal(T: int, powers: int, frequencies: tuple[float, ...]) -> Floats:
    """Each frequency's sine and cosine, net of the trend: (frequencies, T, 2)."""
    designs = ([*(trend_terms(T, powers) | wave_terms(T, f)).values()] for f in frequencies)
    return np.array([np.linalg.qr(np.column_stack(each))[0][:, -2:] for each in designs], order="C")


def search(
    series: Floats, powers: int, frequencies: tuple[float, ...], truncations: Ints
) -> Floats:
    """Returns the statistic, the lags and the position of the frequency: (3, truncations, R)."""
    (R, T), waves = series.shape, _orthonormal(series.shape[1], powers, frequencies)
    results = np.empty((3, len(truncations), R))
    scan_waves(as_rows(series), powers, waves, truncations, scratch_for(T), results)
    return results


@kernel
def scan_waves(
    series: Floats, powers: int, waves: Floats, truncations: Ints, scratch: Scratch, results: Floats
) -> None:
    (R, T), u = series.shape, scratch.u
    for first_row in range(0, R, WIDTH):
        squares = load_detrended(series, first_row, powers, u, scratch.du)
        most = chosen = best_sine = best_cosine = splat(0.0)
        for f in range(len(waves)):
            sine = cosine = splat(0.0)
            for t in range(T):
                sine, cosine = sine + waves[f, t, 0] * u[t + 1], cosine + waves[f, t, 1] * u[t + 1]
            explained = sine * sine + cosine * cosine
            better = explained > most
            most, chosen = where(better, explained, most), where(better, f, chosen)
            best_sine, best_cosine = (
                where(better, sine, best_sine),
                where(better, cosine, best_cosine),
            )
        for f in range(len(waves)):
            if any_lane(chosen == f):
                sine, cosine = (
                    where(chosen == f, best_sine, 0.0),
                    where(chosen == f, best_cosine, 0.0),
                )
                for t in range(T):
                    u[t + 1] = u[t + 1] - waves[f, t, 0] * sine - waves[f, t, 1] * cosine
        spoil = where(squares - most > VANISHING * squares, 0.0, math.nan)
        store_kpss(scratch, spoil, T, truncations, first_row, results)
        for r in range(len(truncations)):
            store_lanes(chosen, first_row, results[2, r])
