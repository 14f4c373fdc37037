"""Series (R, T) for the checks of size and power, made without cvsim's generators."""

import numpy as np
from scipy.signal import lfilter


def white_noise(random, R, T):
    return random.standard_normal((R, T))


def random_walk(random, R, T):
    return white_noise(random, R, T).cumsum(axis=1)


def stationary(random, R, T):
    return lfilter([1], [1, -0.3], white_noise(random, R, T))


def one_break(random, R, T):
    return stationary(random, R, T) + 4 * (np.arange(T) >= T // 2)


def two_breaks(random, R, T):
    return (
        stationary(random, R, T) + 4 * (np.arange(T) >= T // 3) - 4 * (np.arange(T) >= 2 * T // 3)
    )


def around_a_wave(random, R, T):
    return stationary(random, R, T) + 2 * np.sin(4 * np.pi * np.arange(T) / T)


def three_walks(random, R, T):
    return random.standard_normal((R, T, 3)).cumsum(axis=1)


def one_relation(random, R, T):
    systems = three_walks(random, R, T)
    systems[:, :, 0] = systems[:, :, 1] + stationary(random, R, T)
    return systems


def spike(T, size):
    return size * (np.arange(T) == T // 2)


def searched_dates(T, first, last, trim):
    return max(first, int(trim * T) + 1), min(last, T - int(trim * T))
