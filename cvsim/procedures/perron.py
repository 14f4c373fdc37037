"""Perron's (1990) unit-root tests with one break at an unknown date."""

from collections.abc import Sequence
from typing import ClassVar

import numpy as np

from cvsim.kernels.rules import IMPULSE_TERM, MODEL_TERMS, Rule, encode
from cvsim.procedures.break_search import OneBreak, Searcher
from cvsim.procedures.finding import ALPHA_NOTE, Coefficient, Floats, LeastSquares, autoregression


class Perron(OneBreak):
    name: ClassVar[str] = "perron"
    citation: ClassVar[str] = "Perron (1990)"

    def margins(self) -> tuple[int, int]:
        after_lags, before_end = {1: (2, 2), 2: (3, 3), 3: (2, 1)}[self.model]
        return self.orders[1] + after_lags, before_end

    def regressors(self) -> int:
        return {1: 5, 2: 6, 3: 1}[self.model]

    def searcher(self, rules: Sequence[Rule], T: int) -> Searcher:
        coded = encode(rules, T)
        if self.model == 3:
            from cvsim.kernels import additive

            return lambda series: additive.search(series, coded)
        from cvsim.kernels import innovational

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
