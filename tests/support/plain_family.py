"""Perron's other forms, MDF, Ng-Perron, HEGY and the Fourier tests, by plain least squares."""

import math

import numpy as np

from support.plain_perron import Fit, PlainPerron, least_squares
from support.plain_unit_roots import (
    PlainDickeyFuller,
    break_terms,
    dickey_fuller,
    gls_detrended,
    long_run_variance,
    trend,
)


def residuals(y, terms):
    z = np.column_stack(terms)
    return y - z @ np.linalg.lstsq(z, y)[0]


def quasi_differences(x, root):
    return np.concatenate([x[:1], x[1:] - root * x[:-1]])


class PlainForms(PlainPerron):
    """With a pair for the date, it is the test of Clemente, Montañés and Reyes."""

    def __init__(self, y, model, terms, form):
        super().__init__(y, model)
        self.trend, self.form = trend(len(y), terms), form

    def impulses(self, dates, lags):
        at = {date + i for date in np.atleast_1d(dates) for i in range(lags + 1)}
        return [1.0 * (np.arange(self.T) == i) for i in at if i < self.T and self.model != 3]

    def _fit(self, dates, k, sample_order):
        tested = break_terms(self.T, self.model, dates)
        if self.form == "innovational":
            return dickey_fuller(
                self.y, k, sample_order, self.trend + self.impulses(dates, 0), tested
            )
        _, ratios, ssr, df = least_squares(self.trend + tested, self.y)
        f_break = (least_squares(self.trend, self.y)[2] - ssr) / len(tested) / (ssr / df)
        v = residuals(self.y, self.trend + tested)
        fit = dickey_fuller(v, k, sample_order, self.impulses(dates, sample_order))
        return fit._replace(t_break=ratios[-1], f_break=f_break)

    def choose_lag(self, date, k, kmin, kmax, lag_level, break_rule):
        break_rule = "min-t" if self.form == "additive" else break_rule
        return super().choose_lag(date, k, kmin, kmax, lag_level, break_rule)


class PlainMdf(PlainPerron):
    def _fit(self, dates, k, sample_order):
        root = 1 - (17.6 if np.ndim(dates) == 0 else 21.5) / self.T
        z = np.column_stack(trend(self.T, "ct") + break_terms(self.T, 3, dates))
        b = np.linalg.lstsq(quasi_differences(z, root), quasi_differences(self.y, root))[0]
        return dickey_fuller(self.y - z @ b, k, sample_order, [])


def long_run_by_autoregression(v, k):
    dv = np.diff(v)
    b, _, ssr, _ = least_squares([v[k:-1], *(dv[k - i : -i] for i in range(1, k + 1))], dv[k:])
    return ssr / (len(dv) - k) / (1 - b[1:].sum()) ** 2


def ng_perron(y, terms, k, kmax=5, lags_from="gls"):
    """Each statistic by its name, and the lags."""
    T, v, c = len(y), gls_detrended(y, terms), {"c": -7, "ct": -13.5}[terms]
    chooser = v if lags_from == "gls" else residuals(y, trend(T, terms))
    lags = PlainDickeyFuller(chooser, []).search(k, kmax=kmax)[2]
    s2, level, end = long_run_by_autoregression(v, lags), v[:-1] @ v[:-1] / T**2, v[-1] ** 2 / T

    def ssr(root):
        columns = [quasi_differences(z, root) for z in trend(T, terms)]
        return least_squares(columns, quasi_differences(y, root))[2]

    found = {"mz-alpha": (end - s2) / (2 * level), "msb": math.sqrt(level / s2)}
    found["mz-t"] = found["mz-alpha"] * found["msb"]
    found["mp-t"] = (c * c * level + (1 - c if terms == "ct" else -c) * end) / s2
    found["p-t"] = (ssr(1 + c / T) - (1 + c / T) * ssr(1)) / s2
    return found, lags


def wave(T, frequency):
    angles = 2 * np.pi * frequency * np.arange(1, T + 1) / T
    return [np.sin(angles), np.cos(angles)]


def fourier_adf(y, terms, k, frequencies, kmax=5):
    """The statistic, the frequency and the lags."""
    K, tests = k if isinstance(k, int) else kmax, {}
    for f in frequencies:
        tests[f] = PlainDickeyFuller(y, trend(len(y), terms) + wave(len(y), f))
    best = min(tests, key=lambda f: tests[f].fit(0, K, K).ssr)
    statistic, _, lags = tests[best].search(k, kmax=kmax)
    return statistic, best, lags


def fourier_kpss(y, terms, lags, frequencies):
    each = [residuals(y, trend(len(y), terms) + wave(len(y), f)) for f in frequencies]
    e = min(each, key=lambda e: e @ e)
    return (e.cumsum() ** 2).sum() / len(y) ** 2 / long_run_variance(e, lags)


class PlainHegy(PlainPerron):
    """The regression of the seasonal difference on one filter of the series for each root."""

    def __init__(self, y, period, terms, seasonal_means=True):
        super().__init__(y, None)
        self.S, self.terms = period, trend(len(y), terms)
        if seasonal_means and terms != "n":
            self.terms += [1.0 * (np.arange(len(y)) % period == i) for i in range(1, period)]
        self.T -= period - 1  # so that the criteria count the right number of rows

    def columns(self, k, sample_order):
        y, S = self.y, self.S
        rows, lags = np.arange(S + sample_order, len(y)), range(1, S + 1)
        filters = {}
        for j in range(S // 2 + 1):
            kinds = (np.cos, np.sin) if 0 < 2 * j < S else (np.cos,)
            filters[j] = [sum(f(2 * np.pi * j * i / S) * y[rows - i] for i in lags) for f in kinds]
        others = [term[rows] for term in self.terms]
        others += [y[rows - i] - y[rows - i - S] for i in range(1, k + 1)]
        return filters, others, y[rows] - y[rows - S]

    def _fit(self, date, k, sample_order):
        filters, others, dependent = self.columns(k, sample_order)
        _, t, ssr, df = least_squares(
            [x for pair in filters.values() for x in pair] + others, dependent
        )
        return Fit(t[0], t[-1], math.nan, math.nan, ssr, df, 0.0, 0.0)

    def statistics(self, k, kmax=5):
        """By statistic and harmonic; and the lags."""
        k = self.choose_lag(0, k, 0, kmax, 0.1, None)
        (filters, others, dependent), fit = self.columns(k, k), self.fit(0, k, k)

        def f_ratio(tested):
            kept = [x for j in filters if j not in tested for x in filters[j]] + others
            ssr = least_squares(kept, dependent)[2] if kept else dependent @ dependent
            return (ssr - fit.ssr) / sum(len(filters[j]) for j in tested) / (fit.ssr / fit.df)

        found = {("t-zero", 1): fit.t_alpha, ("f-all", 1): f_ratio(list(filters))}
        found["f-seasonal", 1] = f_ratio(list(filters)[1:])
        found |= {("f-pair", j): f_ratio([j]) for j in filters if len(filters[j]) == 2}
        if self.S % 2 == 0:
            every = [x for pair in filters.values() for x in pair]
            found["t-nyquist", 1] = least_squares(every + others, dependent)[1][self.S - 1]
        return found, k
