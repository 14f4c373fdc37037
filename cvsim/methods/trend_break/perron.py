"""Perron's (1990) unit-root tests with one break at an unknown date."""

from collections.abc import Sequence

import numpy as np

from cvsim.methods.finding import ALPHA_NOTE, Finding
from cvsim.methods.lags import LargestOrder, autoregression_residuals
from cvsim.methods.trend_break._break_search import OneBreak, Searcher, break_terms
from cvsim.numerics.arrays import Floats
from cvsim.numerics.least_squares import Coefficient, LeastSquares, autoregression, trend_terms
from cvsim.numerics.rules import IMPULSE_TERM, MODEL_TERMS, Rule, encode


class Perron(OneBreak):
    """Perron's test of a unit root, against stationarity around a trend with one break.

    Examples
    --------
    >>> y = np.random.default_rng(1).standard_normal(80) + 5 * (np.arange(80) >= 30)
    >>> result = perron(y, k=0)
    >>> result.break_date, result.post_break_date, result.reject
    (29, 30, True)

    The impulse dummy absorbs one observation, so the date is often one before the true one, 30.

    References
    ----------
    Perron (1990), Further Evidence on Breaking Trend Functions in Macroeconomic Variables.
    """

    name = "perron"
    short_name = "Perron"
    citation = "Perron (1990)"

    kmax: LargestOrder = 5

    def margins(self) -> tuple[int, int]:
        after_lags, before_end = {1: (2, 2), 2: (3, 3), 3: (2, 1)}[self.model]
        return self.orders[1] + after_lags, before_end

    def regressors(self) -> int:
        return {1: 5, 2: 6, 3: 1}[self.model]

    def searcher(self, rules: Sequence[Rule], T: int) -> Searcher:
        coded = encode(rules, T)
        if self.model == 3:
            from cvsim.methods.trend_break.kernels import additive

            return lambda series: additive.search(series, coded)
        from cvsim.methods.trend_break.kernels import innovational

        terms = MODEL_TERMS[self.model] | IMPULSE_TERM
        return lambda series: innovational.search(series, coded, terms)

    def regression(
        self, y: Floats, k: int, breaks: Sequence[int], terms: dict[str, Floats]
    ) -> tuple[tuple[Coefficient, ...], str]:
        if self.model == 3:
            first_step = LeastSquares(terms, y)
            coefficients = first_step.coefficients() + autoregression(first_step.residuals, k, {})
            return coefficients, f"{ALPHA_NOTE} The first three terms are from the first step."
        time = np.arange(1.0, len(y) + 1)
        if self.model == 2:  # the paper's own form
            terms = terms | {"slope change": time * terms["level change"]}
        coefficients = autoregression(y, k, terms | {"impulse": 1.0 * (time == breaks[0] + 1)})
        return coefficients, f"{ALPHA_NOTE} The trend counts observations from 1."

    def residuals(self, y: Floats, finding: Finding) -> Floats:
        T, k = len(y), finding.lags or 0
        terms = trend_terms(T, 2) | break_terms(T, self.model, finding.breaks)
        if self.model == 3:
            return autoregression_residuals(LeastSquares(terms, y).residuals, k, {})
        impulse = 1.0 * (np.arange(T) == finding.breaks[0])
        return autoregression_residuals(y, k, terms | {"impulse": impulse})
