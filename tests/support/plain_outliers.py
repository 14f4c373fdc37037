"""Chen and Liu's search with dense matrices, and statsmodels for the ARMA's algebra."""

import numpy as np
from scipy.linalg import solve_triangular, toeplitz
from scipy.optimize import minimize
from scipy.signal import lfilter
from scipy.stats import median_abs_deviation
from statsmodels.tsa.arima_process import arma_acovf

from support.plain_unit_roots import PlainDickeyFuller, dickey_fuller

TYPES = ("AO", "LS", "TC", "IO")


def sigma_of(residuals):
    return median_abs_deviation(residuals, scale="normal")


class PlainArima:
    def __init__(self, T, d, ar, ma):
        self.T, self.d, self.ar, self.ma = T, d, np.array(ar), np.array(ma)
        covariance = toeplitz(arma_acovf([1, *-self.ar], [1, *self.ma], T - d))
        self.root = np.linalg.cholesky(covariance)
        self.unit = solve_triangular(self.root, np.ones(T - d), lower=True)

    def whiten(self, z):
        return solve_triangular(self.root, np.diff(z, self.d, axis=0), lower=True)

    def residuals(self, z):
        e = self.whiten(z)
        return e - self.unit * (e @ self.unit) / (self.unit @ self.unit)

    def deviance(self, z):
        e = self.residuals(z)
        return len(e) * np.log(e @ e) + 2 * np.log(np.diag(self.root)).sum()

    def effect(self, kind, date):
        pulse, integrated = np.eye(self.T)[date - 1], np.poly([1] * self.d)
        if kind == "IO":
            return lfilter([1, *self.ma], np.convolve([1, *-self.ar], integrated), pulse)
        return lfilter([1], [1, -{"AO": 0, "LS": 1, "TC": 0.7}[kind]], pulse)

    def strongest(self, residuals, taken=()):
        """|t| sigma, size, type and date."""
        best = (0,)
        for kind in TYPES:
            for date in range({"LS": 2, "IO": self.d + 1}.get(kind, 1), self.T + 1):
                x = self.whiten(self.effect(kind, date))
                ratio = abs(x @ residuals) / np.sqrt(x @ x)
                if date not in taken and ratio > best[0] * (1 + 1e-9):
                    best = (ratio, x @ residuals / (x @ x), kind, date)
        return best

    def jointly(self, z, outliers):
        patterns = [self.whiten(self.effect(*outlier)) for outlier in outliers]
        X, e = np.column_stack([self.unit, *patterns]), self.whiten(z)
        sizes = np.linalg.lstsq(X, e)[0]
        errors = sigma_of(e - X @ sizes) * np.sqrt(np.diag(np.linalg.inv(X.T @ X)))
        return sizes[1:], (sizes / errors)[1:]


def fit(z, order):
    p, d, q = order

    def model(x):
        return PlainArima(len(z), d, *np.split(0.999 * np.sin(x), [p]))

    if p + q == 0:
        return model([])
    options = {"method": "Nelder-Mead", "options": {"xatol": 1e-7, "fatol": 1e-11}}
    return model(minimize(lambda x: model(x).deviance(z), [0.1] * (p + q), **options).x)


def largest(z, order, count):
    """The types and dates of `count` outliers, each the strongest once those before it are out."""
    model, outliers = fit(z, order), []
    residuals = model.residuals(z)
    for _ in range(count):
        _, size, kind, date = model.strongest(residuals, [d for _, d in outliers])
        residuals = residuals - size * model.whiten(model.effect(kind, date))
        outliers.append((kind, date))
    return outliers


def term(T, kind, date):
    time, decay = np.arange(1, T + 1), {"AO": 0.0, "TC": 0.7}.get(kind, 1.0)
    return np.where(time >= date, decay ** np.maximum(time - date, 0), 0.0)


def independent(terms, first_row):
    kept = []
    for each in terms:
        if np.linalg.matrix_rank(np.array([*kept, each])[:, first_row:]) > len(kept):
            kept.append(each)
    return kept


class PlainLaggedTerms(PlainDickeyFuller):
    """Every lag of every term is a column. Orders on one sample share its order's terms."""

    def __init__(self, y, trend, outliers, least_order=0):
        super().__init__(y, trend)
        self.outliers, self.least_order = outliers, least_order

    def _fit(self, date, k, sample_order):
        lags = range(max(sample_order, self.least_order) + 2)
        lagged = [term(self.T, kind, at + lag) for kind, at in self.outliers for lag in lags]
        terms = independent(self.terms + lagged, sample_order + 1)
        return dickey_fuller(self.y, k, sample_order, terms)

    def search(self, k, kmax=5):
        if k == "f-sig":
            nested = PlainLaggedTerms(self.y, self.terms, self.outliers, kmax)
            k = nested.best([0], k, kmax=kmax)[2]
        return super().search(k, kmax=kmax)


def search(z, order, threshold):
    """{(type, date): (size, t-ratio)}, for orders with p and q up to one."""
    corrected, outliers, found = z.copy(), [], True
    while found:
        model, found = fit(corrected, order), False
        residuals = model.residuals(corrected)
        sigma = sigma_of(residuals)
        while (best := model.strongest(residuals, [d for _, d in outliers]))[0] > threshold * sigma:
            effect, found = best[1] * model.effect(*best[2:]), True
            corrected, residuals = corrected - effect, residuals - model.whiten(effect)
            outliers.append(best[2:])
    sizes, ratios, before = [], [], np.inf
    for _ in range(10):
        if not outliers or abs(sigma - before) < 1e-3 * sigma:
            break
        before = sigma
        while outliers and np.abs((joint := model.jointly(z, outliers))[1]).min() < threshold:
            del outliers[np.abs(joint[1]).argmin()]
            before = np.inf
        sizes, ratios = joint if outliers else ([], [])
        corrected = z - sum(
            size * model.effect(*o) for size, o in zip(sizes, outliers, strict=True)
        )
        model = fit(corrected, order)
        sigma = sigma_of(model.residuals(corrected))
    return dict(zip(outliers, zip(sizes, ratios, strict=True), strict=True))
