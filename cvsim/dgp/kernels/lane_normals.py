"""Normals from `WIDTH` SFC64 streams at once, by Box and Muller's (1958) transform.

A state is (4, WIDTH) words: NumPy's a, b, c and counter, for each lane. Stores depend on these
draws, so they must never change.
"""

import math

import numpy as np
from numpy.typing import NDArray

from cvsim.numerics.arrays import Floats
from cvsim.numerics.elementary import ONE_BITS, log, sine_and_cosine
from cvsim.numerics.jit import kernel, routine, step
from cvsim.numerics.lanes import WIDTH, Lanes
from cvsim.numerics.words import Words, bits_of, float_of, load_run, store_run

WordArray = NDArray[np.uint64]
State = tuple[Words, Words, Words, Words]

_PAIR = 2 * WIDTH  # the normals that two outputs of each lane make
_CHUNK = 32 * _PAIR  # stays in the nearest cache
_HALF_STEP = 2.0**-53  # moves a uniform to the middle of its cell, so that it is never zero


@step
def _load(state: WordArray) -> State:
    a, b = load_run(state, 0), load_run(state, WIDTH)
    return a, b, load_run(state, 2 * WIDTH), load_run(state, 3 * WIDTH)


@step
def _save(now: State, state: WordArray) -> None:
    for word in range(4):
        store_run(state, word * WIDTH, now[word])


@step
def _next(now: State) -> tuple[Words, State]:
    a, b, c, counter = now
    output = a + b + counter
    return output, (b ^ (b >> 11), c + (c << 3), ((c << 24) | (c >> 40)) + output, counter + 1)


@step
def _radius(word: Words) -> Lanes:
    return math.sqrt(-2.0 * log(2.0 - float_of((word >> 12) | ONE_BITS) - _HALF_STEP))


@step
def _turned(radius: Lanes, word: Words) -> tuple[Lanes, Lanes]:
    """The word's top 52 bits give an angle in half a turn, and the next bit its side."""
    half_angle = (float_of((word >> 12) | ONE_BITS) - 1.5 + _HALF_STEP) * (0.5 * math.pi)
    sine, cosine = sine_and_cosine(half_angle)
    across = radius * ((cosine - sine) * (cosine + sine))
    return float_of(bits_of(across) ^ ((word >> 11) << 63)), 2.0 * radius * sine * cosine


@kernel
def fill_words(state: WordArray, words: WordArray) -> None:
    """Fill `words` (n, WIDTH) with each lane's next n outputs."""
    now = _load(state)
    for row in range(len(words)):
        output, now = _next(now)
        store_run(words, row * WIDTH, output)
    _save(now, state)


@routine
def _fill_pairs(state: WordArray, normals: Floats, first: int, stop: int) -> None:
    """In three short loops, whose rounds overlap in the processor as one long loop's would not."""
    now = _load(state)
    for start in range(first, stop, WIDTH):
        word, now = _next(now)
        store_run(normals, start, float_of(word))
    _save(now, state)
    for start in range(first, stop, _PAIR):
        store_run(normals, start, _radius(bits_of(load_run(normals, start))))
    for start in range(first, stop, _PAIR):
        across, up = _turned(load_run(normals, start), bits_of(load_run(normals, start + WIDTH)))
        store_run(normals, start, across)
        store_run(normals, start + WIDTH, up)


@kernel
def fill_normals(state: WordArray, normals: Floats) -> None:
    """Fill `normals` (n,). What is left of the last pair of runs is thrown away."""
    n = len(normals)
    whole = n - n % _PAIR
    for first in range(0, whole, _CHUNK):
        _fill_pairs(state, normals, first, min(first + _CHUNK, whole))
    if whole < n:
        last = np.empty(_PAIR)
        _fill_pairs(state, last, 0, _PAIR)
        for i in range(n - whole):
            normals[whole + i] = last[i]


@kernel
def accumulate(initial: float, drift: float, series: Floats) -> None:
    """Turn the shocks (R, T) into walks. Four rows go together, as each sum waits for its last."""
    R, T = series.shape
    for row in range(0, R - 3, 4):
        a = b = c = d = initial
        for t in range(T):
            series[row, t] = a = a + (drift + series[row, t])
            series[row + 1, t] = b = b + (drift + series[row + 1, t])
            series[row + 2, t] = c = c + (drift + series[row + 2, t])
            series[row + 3, t] = d = d + (drift + series[row + 3, t])
    for row in range(R - R % 4, R):
        a = initial
        for t in range(T):
            series[row, t] = a = a + (drift + series[row, t])
