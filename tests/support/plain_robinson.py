"""Robinson's statistic as Gil-Alana (2000) writes it, over all T - 1 frequencies."""

import numpy as np
from scipy.linalg import toeplitz


def power_of(polynomial, d, T):
    """The first T terms of a polynomial to the power d, by Miller's recurrence."""
    terms = [1.0]
    for n in range(1, T):
        steps = range(1, min(n, len(polynomial) - 1) + 1)
        terms.append(sum(((d + 1) * j - n) * polynomial[j] * terms[n - j] for j in steps) / n)
    return np.array(terms)


def factor(frequency):
    return {0: [1, -1], 0.5: [1, 1]}.get(frequency, [1, -2 * np.cos(2 * np.pi * frequency), 1])


class PlainRobinson:
    def __init__(self, T, d, frequencies=(0,), trend="ct", break_terms="none", dates=(0,)):
        self.T, self.frequencies, self.rho = T, frequencies, np.eye(T)
        for order, frequency in zip(np.broadcast_to(d, len(frequencies)), frequencies, strict=True):
            self.rho = self.rho @ np.tril(toeplitz(power_of(factor(frequency), order, T)))
        time, self.designs = np.arange(1.0, T + 1), {}
        for date in dates:
            terms = [np.ones(T), time][: ["n", "c", "ct"].index(trend)]
            terms += [1.0 * (time > date)] * (break_terms in ("level", "both"))
            terms += [time * (time > date)] * (break_terms in ("slope", "both"))
            self.designs[date] = self.rho @ np.reshape(terms, (-1, T)).T

    def score(self, y, q=0, separate=False):
        """r (a vector), and the date with the smallest sum of squares."""
        T, w = self.T, self.rho @ y
        fits = {date: w - z @ np.linalg.lstsq(z, w)[0] for date, z in self.designs.items()}
        date = min(fits, key=lambda date: fits[date] @ fits[date])
        periodogram = np.abs(np.fft.fft(fits[date])[1:]) ** 2 / (2 * np.pi * T)
        cycles = np.arange(1, T) / T
        lags = np.exp(2j * np.pi * np.outer(cycles, np.arange(1, q + 1)))
        weighted = lags.conj().T * periodogram
        tau = np.linalg.solve((weighted @ lags).real, weighted.sum(axis=1).real)
        phi = 1 - lags @ tau
        whitened, eps = np.abs(phi) ** 2 * periodogram, 2 * (lags / phi[:, None]).real
        poles = np.array([*self.frequencies, *(1 - f for f in self.frequencies)])
        kept = (np.abs(cycles[:, None] - poles) * T > 1 - 1e-9).all(axis=1)
        unit = np.exp(2j * np.pi * cycles[kept])
        psi = np.log(np.abs([np.polyval(factor(f), unit) for f in self.frequencies])).T
        psi, eps = psi if separate else psi.sum(axis=1, keepdims=True), eps[kept]
        a = -2 * np.pi / T * psi.T @ whitened[kept]
        A = 2 / T * (psi.T @ psi - psi.T @ eps @ np.linalg.solve(eps.T @ eps, eps.T @ psi))
        sigma2 = 2 * np.pi / T * whitened.sum()
        return np.sqrt(T) / sigma2 * np.linalg.solve(np.linalg.cholesky(A), a), date
