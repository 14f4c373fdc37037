"""Perron's (1990) unit-root tests with one break at an unknown date."""

from collections.abc import Hashable, Sequence
from typing import Self

from pydantic import model_validator

from cvsim.errors import SpecError
from cvsim.methods.contract import Wording
from cvsim.methods.finding import ALPHA_NOTE, Finding
from cvsim.methods.lags import LargestOrder, autoregression_residuals
from cvsim.methods.trend_break._break_search import OneBreak, Searcher
from cvsim.methods.trend_break._forms import Form, impulses, two_step_residuals, two_steps
from cvsim.methods.trends import MeanOrTrend
from cvsim.numerics.arrays import Floats
from cvsim.numerics.least_squares import Coefficient, autoregression
from cvsim.numerics.rules import IMPULSE_TERM, MODEL_TERMS, NO_TREND, Rule, encode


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
    Perron and Vogelsang (1992), Journal of Business and Economic Statistics 10, 301-320.
    Vogelsang and Perron (1998), International Economic Review 39, 1073-1100.
    """

    name = "perron"
    short_name = "Perron"
    citation = "Perron (1990)"

    kmax: LargestOrder = 5
    trend: MeanOrTrend = "ct"
    """ct has a constant and a trend. c has no trend, and suits Model 1 alone."""
    form: Form | None = None
    """Whether the break unfolds through the series' dynamics (innovational), or comes at once
    (additive). By default Models 1 and 2 are innovational, and Model 3 is additive."""

    @model_validator(mode="after")
    def _a_slope_can_break(self) -> Self:
        if self.trend == "c" and self.model != 1:
            message = (
                f"Model {self.model} breaks the slope, so it needs trend = ct. Or use Model 1."
            )
            raise SpecError(message, ("trend",))
        return self

    @property
    def has_slope(self) -> bool:
        return self.trend == "ct"

    @property
    def _is_additive(self) -> bool:
        return self.form == "additive" if self.form else self.model == 3

    @property
    def _is_the_papers(self) -> bool:
        return self.has_slope and self._is_additive == (self.model == 3)

    def margins(self) -> tuple[int, int]:
        after_lags, before_end = {1: (2, 2), 2: (3, 3), 3: (2 if self._is_additive else 3, 1)}[
            self.model
        ]
        return self.orders[1] + after_lags, before_end

    def regressors(self) -> int:
        if self._is_additive:
            first_step = 1 + self.has_slope + self.model
            return 1 if self.model == 3 else self.orders[1] + 2 + first_step
        return {1: 4, 2: 5, 3: 3}[self.model] + self.has_slope

    def scan_group(self) -> Hashable:
        return self.model if self._is_the_papers else (self.model, self.trend, self._is_additive)

    def rule(self, T: int) -> Rule:
        """The additive form's t-ratio of the break is the same under every order."""
        rule = super().rule(T)
        return rule._replace(min_follows_break=False) if self._is_additive else rule

    def searcher(self, rules: Sequence[Rule], T: int) -> Searcher:
        coded = encode(rules, T)
        if not self._is_additive:
            from cvsim.methods.trend_break.kernels import innovational

            terms = MODEL_TERMS[self.model] | (0 if self.model == 3 else IMPULSE_TERM)
            terms |= 0 if self.has_slope else NO_TREND
            return lambda series: innovational.search(series, coded, terms)
        if self.model == 3:
            from cvsim.methods.trend_break.kernels import additive

            return lambda series: additive.search(series, coded)
        from cvsim.methods.trend_break.kernels import additive_jumps

        slopes = additive_jumps.NO_SLOPE
        if self.has_slope:
            slopes = additive_jumps.COMMON_SLOPE if self.model == 1 else additive_jumps.OWN_SLOPES
        return lambda series: additive_jumps.search(series, coded, slopes, 0)

    def _impulses(self, T: int, breaks: Sequence[int], k: int) -> dict[str, Floats]:
        return {} if self.model == 3 else impulses(T, breaks, k if self._is_additive else 0)

    def regression(
        self, y: Floats, k: int, breaks: Sequence[int], terms: dict[str, Floats]
    ) -> tuple[tuple[Coefficient, ...], str]:
        dummies = self._impulses(len(y), breaks, k)
        if self._is_additive:
            return two_steps(y, k, terms, dummies)
        if self.model == 2:  # the paper's own form
            terms = terms | {"slope change": terms["trend"] * terms["level change"]}
        note = " The trend counts observations from 1." if self.has_slope else ""
        return autoregression(y, k, terms | dummies), ALPHA_NOTE + note

    def residuals(self, y: Floats, finding: Finding) -> Floats:
        T, k = len(y), finding.lags or 0
        terms, dummies = self.terms(T, finding.breaks), self._impulses(T, finding.breaks, k)
        if self._is_additive:
            return two_step_residuals(y, k, terms, dummies)
        return autoregression_residuals(y, k, terms | dummies)

    def wording(self) -> Wording:
        wording = super().wording()
        if self._is_the_papers:
            return wording
        source = "Vogelsang and Perron (1998)" if self.has_slope else "Perron and Vogelsang (1992)"
        model = f"Model {self.model}" if self.has_slope else "no trend"
        form = "additive" if self._is_additive else "innovational"
        return wording._replace(title=f"{source} unit-root test, {model}, {form}")
