import numpy as np


def variance_ratio(y, q=4):
    """Lo and MacKinlay's ratio for each row of y, which has shape (R, T)."""
    short, long = np.diff(y, axis=1), y[:, q:] - y[:, :-q]
    return long.var(axis=1) / (q * short.var(axis=1))


def laplace_walk(random, R, T, scale=1.0):
    """R series of length T, drawn from `random` alone."""
    return random.laplace(scale=scale, size=(R, T)).cumsum(axis=1)
