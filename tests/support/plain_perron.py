"""Perron's statistics by one least-squares fit a date and order. It shares no code with cvsim."""

import functools
import math
from typing import NamedTuple

import numpy as np
from scipy import stats


class Fit(NamedTuple):
    t_alpha: float
    t_last_lag: float
    t_break: float
    f_break: float
    ssr: float
    df: int
    alpha_minus_one: float
    level_squares: float


def least_squares(columns, dependent):
    """Coefficients, t-ratios, SSR and degrees of freedom."""
    design = np.column_stack(columns)
    q, r = np.linalg.qr(design)
    coefficients = np.linalg.solve(r, q.T @ dependent)
    residual = dependent - design @ coefficients
    ssr, df = residual @ residual, len(dependent) - design.shape[1]
    errors = np.sqrt((np.linalg.inv(r) ** 2).sum(axis=1) * ssr / df)
    return coefficients, coefficients / errors, ssr, df


class PlainPerron:
    def __init__(self, y, model):
        self.y, self.model, self.T = np.asarray(y, float), model, len(y)
        self.fit = functools.cache(self._fit)

    def _fit(self, date, k, sample_order):
        y, time = self.y, np.arange(1.0, self.T + 1)
        constant, du, impulse = np.ones(self.T), 1.0 * (time > date), 1.0 * (time == date + 1)
        rows = np.arange(sample_order + 1, self.T)
        if self.model == 3:
            first_step = [constant, time, (time - date) * du]
            coefficients, ratios, _, _ = least_squares(first_step, y)
            y = y - np.column_stack(first_step) @ coefficients
            fixed, tested = [], []
        else:
            fixed = [constant[rows], time[rows], impulse[rows]]
            tested = [du[rows]] if self.model == 1 else [du[rows], (time * du)[rows]]
        level, dependent = y[rows - 1], y[rows] - y[rows - 1]
        dynamics = [level] + [y[rows - i] - y[rows - i - 1] for i in range(1, k + 1)]
        b, t, ssr, df = least_squares(dynamics + fixed + tested, dependent)
        if self.model == 3:
            t_break, f_break, level_squares = ratios[2], ratios[2] ** 2, level @ level
        else:
            restricted = least_squares(dynamics + fixed, dependent)[2]
            t_break, f_break = t[-1], (restricted - ssr) / len(tested) / (ssr / df)
            level_squares = least_squares(fixed + tested, level)[2]
        return Fit(t[0], t[k], t_break, f_break, ssr, df, b[0], level_squares)

    def choose_lag(self, date, k, kmin, kmax, lag_level, break_rule):
        if isinstance(k, int):
            return k
        orders = range(kmin, kmax + 1)
        fits = {j: self.fit(date, j, j) for j in orders}
        if k == "min":
            if self.model == 1 and break_rule == "min-break-t":
                return min(orders, key=lambda j: fits[j].t_break)
            return min(orders, key=lambda j: fits[j].t_alpha)
        if k in ("t-sig", "f-sig"):
            for j in range(kmax, kmin, -1):
                if k == "t-sig" and abs(fits[j].t_last_lag) > chi2_point(lag_level, 1) ** 0.5:
                    return j
                if k == "f-sig" and any(
                    (fits[j - 1].ssr - fits[h].ssr) / (fits[h].ssr / fits[h].df)
                    > chi2_point(lag_level, h - j + 1)
                    for h in range(j, kmax + 1)
                ):
                    return j
            return kmin
        return min(orders, key=lambda j: self.criterion(k, date, j, kmax))

    def criterion(self, name, date, k, kmax):
        fit, n = self.fit(date, k, kmax), self.T - kmax - 1
        variance = fit.ssr / n
        tau = fit.alpha_minus_one**2 * fit.level_squares / variance
        penalty = {
            "aic": 2 * k,
            "bic": k * math.log(n),
            "hqic": 2 * k * math.log(math.log(n)),
            "maic": 2 * (tau + k),
            "mbic": (tau + k) * math.log(n),
            "mhqic": 2 * (tau + k) * math.log(math.log(n)),
        }
        return math.log(variance) + penalty[name] / n

    def search(self, k, break_rule="min-t", kmin=0, kmax=5, lag_level=0.1, dates=None):
        """The statistic, its date and its lag order."""
        K = k if isinstance(k, int) else kmax
        widest = {1: (K + 2, self.T - 2), 2: (K + 3, self.T - 3), 3: (K + 2, self.T - 1)}
        first, last = dates or widest[self.model]
        return self.best(range(first, last + 1), k, break_rule, kmin, kmax, lag_level)

    def best(self, dates, k, break_rule="min-t", kmin=0, kmax=5, lag_level=0.1):
        candidates = []
        for date in dates:
            lag = self.choose_lag(date, k, kmin, kmax, lag_level, break_rule)
            fit = self.fit(date, lag, lag)
            score = {
                "min-t": fit.t_alpha,
                "fixed": 0,
                "min-break-t": fit.t_break,
                "max-break-t": -fit.t_break,
                "abs-break-t": -abs(fit.t_break),
                "max-f": -fit.f_break,
            }[break_rule]
            candidates.append((score, date, lag, fit.t_alpha))
        _, date, lag, statistic = min(candidates)
        return statistic, date, lag


@functools.cache
def chi2_point(level, df):
    return stats.chi2.isf(level, df)
