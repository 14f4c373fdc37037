"""Christiano's statistics by one least-squares fit a date."""

import numpy as np

from support.plain_perron import least_squares
from support.plain_unit_roots import break_terms, dickey_fuller, trend


def f_ratio(y, date, lags=2):
    """Equation III.1, in levels."""
    T, time = len(y), np.arange(1.0, len(y) + 1)
    plain = [term[lags:] for term in trend(T, "ct")] + [
        y[lags - i : T - i] for i in range(1, lags + 1)
    ]
    broken = [1.0 * (time > date)[lags:], (time * (time > date))[lags:]]
    _, _, ssr, df = least_squares(plain + broken, y[lags:])
    return (least_squares(plain, y[lags:])[2] - ssr) / 2 / (ssr / df)


def t_and_likelihood_ratio(y, date, k=2):
    """Equation V.1."""
    fit, dy = dickey_fuller(y, k, k, trend(len(y), "ct"), break_terms(len(y), 2, date)), np.diff(y)
    lags = [dy[k - i : -i] for i in range(1, k + 1)]
    restricted = least_squares([np.ones(len(dy) - k), *lags], dy[k:])[2]
    return fit.t_alpha, fit.df * np.log(restricted / fit.ssr)
