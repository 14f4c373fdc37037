"""Each date's null distribution of an F-ratio: the first pass of Christiano's (1988) Min-Sig."""

from collections.abc import Iterable

import numpy as np

from cvsim.numerics.arrays import Floats

KNOTS = 400
KNOTS_A_MEAN = 25  # so the knots reach to sixteen times the mean

# Beyond the knot that this many draws exceed, the tail is taken to be exponential, as that of an
# F-ratio with two restrictions nearly is. Its rate comes from ten times as many draws.
_FEWEST_DRAWS = 50


def log_survival(blocks: Iterable[Floats]) -> Floats:
    """From draws (dates, R), a row a date: a spacing, then log P(F > j spacing), j = 0..KNOTS."""
    for number, ratios in enumerate(blocks):
        if number == 0:
            spacing = np.nan_to_num(ratios).mean(axis=1, keepdims=True) / KNOTS_A_MEAN
            counts = np.zeros((len(ratios), KNOTS + 1), np.int64)
            offsets = np.arange(len(ratios))[:, None] * (KNOTS + 1)
        bins = np.minimum(ratios / spacing, KNOTS) + offsets
        found = np.bincount(bins[np.isfinite(bins)].astype(np.int64), minlength=counts.size)
        counts += found.reshape(counts.shape)
    beyond = counts[:, ::-1].cumsum(axis=1)[:, ::-1]
    logs = np.log(np.maximum(beyond, 1) / np.maximum(beyond[:, :1], 1))
    last = (beyond >= _FEWEST_DRAWS).sum(axis=1, keepdims=True) - 1
    earlier = np.minimum((beyond >= 10 * _FEWEST_DRAWS).sum(axis=1, keepdims=True), last) - 1
    at_last, knots = np.take_along_axis(logs, last, axis=1), np.arange(KNOTS + 1)
    rate = (at_last - np.take_along_axis(logs, earlier, axis=1)) / (last - earlier)
    return np.hstack([spacing, np.where(knots > last, at_last + rate * (knots - last), logs)])
