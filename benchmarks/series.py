"""Series (R, T) with a unit root that is not a Gaussian walk, and stationary ones.

They are made without cvsim's generators. A null gives the differences from `BURN_IN` dates before
the sample, and `time` counts the sample's dates as shares of T, from 0.
"""

import zlib

import numpy as np
from scipy.signal import lfilter

BURN_IN = 200


def arma(shocks, ar=(), ma=()):
    return lfilter([1, *ma], [1, *(-a for a in ar)], shocks)


def normal(random, shape):
    return random.standard_normal(shape)


def garch(random, shape):
    shocks, variance = normal(random, shape), np.ones(shape[0])
    for t in range(shape[1]):
        shocks[:, t] *= np.sqrt(variance)
        variance = 0.05 + 0.15 * shocks[:, t] ** 2 + 0.8 * variance
    return shocks


def pulse(time, share):
    return np.arange(len(time)) == np.argmax(time >= share)


def early(time):
    return np.where(time < 0.2, 3, 1)


def late(time):
    return np.where(time >= 0.8, 3, 1)


SEASONAL = "-0.5 at lag 12"
DRIFT = "the drift falls by 1"

# What the robust null was first asked to hold.
MAIN = {
    "normal": lambda r, s, time: normal(r, s),
    "AR(1), 0.5": lambda r, s, time: arma(normal(r, s), ar=[0.5]),
    "MA(1), 0.5": lambda r, s, time: arma(normal(r, s), ma=[0.5]),
    "MA(1), -0.5": lambda r, s, time: arma(normal(r, s), ma=[-0.5]),
    "MA(1), -0.8": lambda r, s, time: arma(normal(r, s), ma=[-0.8]),
    "GARCH, 0.15 and 0.80": lambda r, s, time: garch(r, s),
    "Student's t(3)": lambda r, s, time: r.standard_t(3, s),
    "3 times as volatile early": lambda r, s, time: normal(r, s) * early(time),
    "3 times as volatile late": lambda r, s, time: normal(r, s) * late(time),
    "a fall of 8": lambda r, s, time: normal(r, s) - 8 * pulse(time, 0.5),
    DRIFT: lambda r, s, time: normal(r, s) - (time >= 0.5),
    "a step in 1 period of 10": lambda r, s, time: r.choice([-1, 0, 1], s, p=[0.05, 0.9, 0.05]),
    SEASONAL: lambda r, s, time: arma(normal(r, s), ar=[0] * 11 + [-0.5]),
}

# These guided its design too.
HARD = {
    "exponential shocks": lambda r, s, time: r.exponential(size=s) - 1,
    "a normal move in 1 period of 10": lambda r, s, time: normal(r, s) * (r.random(s) < 0.1),
    "ARMA, 0.8 and -0.5": lambda r, s, time: arma(normal(r, s), [0.8], [-0.5]),
    "MA(2), -0.4 and -0.3": lambda r, s, time: arma(normal(r, s), ma=[-0.4, -0.3]),
    "MA(1), -0.5, and a fall of 8": lambda r, s, time: (
        arma(normal(r, s), ma=[-0.5]) - 8 * pulse(time, 0.5)
    ),
    "ARMA, 0.3 and -0.7": lambda r, s, time: arma(normal(r, s), [0.3], [-0.7]),
    "ARMA, 0.5 and -0.8": lambda r, s, time: arma(normal(r, s), [0.5], [-0.8]),
}

# These played no part in it.
UNSEEN = {
    "AR(1), 0.3; stochastic volatility": lambda r, s, time: arma(
        normal(r, s) * np.exp(arma(0.25 * normal(r, s), ar=[0.95]) / 2), ar=[0.3]
    ),
    "MA(1), 0.4; t(5); volatility falls steadily to a quarter": lambda r, s, time: arma(
        r.standard_t(5, s) * (4 - 3 * time.clip(0)), ma=[0.4]
    ),
    "AR(1), -0.4; a rise of 6 and a fall of 6": lambda r, s, time: (
        arma(normal(r, s), ar=[-0.4]) + 6 * pulse(time, 0.25) - 6 * pulse(time, 0.7)
    ),
    "AR(3), 0.4, -0.2 and 0.25; lognormal shocks": lambda r, s, time: arma(
        r.lognormal(size=s) - np.exp(0.5), ar=[0.4, -0.2, 0.25]
    ),
    "a walk seen with noise; a crisis": lambda r, s, time: (
        np.sqrt(0.5) * normal(r, s) * crisis(time) + arma(normal(r, s) * crisis(time), ma=[-1])
    ),
}

NULLS = MAIN | HARD | UNSEEN


def crisis(time):
    return np.where((time >= 0.6) & (time < 0.7), 4, 1)


def _start(name, R, T, seed):
    random = np.random.default_rng([seed, zlib.crc32(name.encode()), T])
    return random, (R, BURN_IN + T), np.arange(-BURN_IN, T) / T


def unit_root(name, R, T, seed):
    return NULLS[name](*_start(name, R, T, seed))[:, BURN_IN:].cumsum(axis=1, dtype=float)


def stationary(root, R, T, seed, fall=0, volatility=np.ones_like):
    random, shape, time = _start(f"{root} {fall} {volatility.__name__}", R, T, seed)
    levels = arma(normal(random, shape) * volatility(time), ar=[root]) - fall * (time >= 0.5)
    return levels[:, BURN_IN:]
