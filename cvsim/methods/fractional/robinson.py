"""Robinson's (1994) test of an order of integration, with the breaks of Gil-Alana (2000)."""

import functools
import math
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from cvsim.dgp.base import Generator, OwnNull
from cvsim.dgp.bootstrap import Bootstrap, Scheme
from cvsim.dgp.fractional import Fractional, Roots
from cvsim.dgp.robust.fitting import fit_model
from cvsim.dgp.robust.model import RobustModel, Settings
from cvsim.errors import SpecError
from cvsim.fields import DateOrShare, Whole, one_of
from cvsim.methods.abilities import Bootstraps, HasRobustNull
from cvsim.methods.contract import Scanner, Tail, Wording
from cvsim.methods.dates import WINDOW_KEYS, DatedProcedure, Trim
from cvsim.methods.finding import Finding
from cvsim.methods.fractional.kernels.design import FilteredDesign, filtered_design
from cvsim.methods.trends import POWERS, Trend
from cvsim.numerics.arrays import Floats
from cvsim.numerics.filters import filter_weights, filtered
from cvsim.numerics.least_squares import LeastSquares, trend_terms

BreakTerms = Literal["none", "level", "slope", "both"]
Alternative = Literal["two-sided", "less", "greater"]
Theta = Literal["common", "separate"]

_LONGEST_FOR_A_SEARCH = 2_000

_design = functools.lru_cache(4)(filtered_design)


def _r_or_its_square(value: object) -> object:
    if value not in ("r", "R"):
        raise ValueError("expected r, or R for its square")
    return value


class _Keys(Roots):
    ar_order: Annotated[Whole, Field(ge=0, le=24)] = 0
    """The order of the errors' autoregression."""
    trend: Trend = "ct"
    """The deterministic terms: n none, c a constant, ct a constant and a trend."""
    break_terms: Annotated[BreakTerms, one_of(BreakTerms, "break terms")] = "none"
    """What breaks. The slope's term is t DU."""
    break_date: DateOrShare | None = None
    """The last observation before the break, or a fraction of T. By default the best-fitting."""
    statistic: Annotated[Literal["r", "R"], BeforeValidator(_r_or_its_square)] = "r"
    """r, which is asymptotically normal, or R, which is chi-squared."""
    alternative: Annotated[Alternative, one_of(Alternative, "alternatives")] = "two-sided"
    """For r: whether the true order may be less or greater than d."""
    theta: Annotated[Theta, one_of(Theta)] = "common"
    """Whether the roots' orders depart from d together, or each on its own, which needs R."""


class Robinson(DatedProcedure, _Keys, Bootstraps, HasRobustNull):
    """Robinson's test that the order of integration is `d`, around a trend that may break.

    A list or a range for `d` gives a confidence set. `details` has the asymptotic p-value.

    Examples
    --------
    >>> y = np.random.default_rng(1).standard_normal(80).cumsum()
    >>> robinson(y, "0..2 by 0.5", replications=2_000).confidence_set()
    [1.0]

    References
    ----------
    Robinson (1994), Journal of the American Statistical Association 89, 1420-1437.
    Gil-Alana (2000), Testing of Unit Roots and Other Fractionally Integrated Hypotheses in the
    Presence of Structural Breaks.
    """

    name = "robinson"
    short_name = "Robinson"
    citation = "Robinson (1994); Gil-Alana (2000)"
    positional_keys = ("d", "ar_order", "break_terms", "break_date")
    default_null = OwnNull.name
    inverted_key = "d"
    longest = 10_000

    trim: Trim = 0.15
    """The share of the sample at each end that is not searched."""

    @model_validator(mode="after")
    def _r_is_one_number(self) -> Self:
        if self._restrictions > 1 and self.statistic == "r":
            raise SpecError(
                "theta: separate roots have no single r. Set statistic to R.", ("theta",)
            )
        return self

    @property
    def _restrictions(self) -> int:
        return len(self.roots[1]) if self.theta == "separate" else 1

    @property
    def known_date(self) -> float | None:
        return self.break_date

    @property
    def rejection_tail(self) -> Tail:
        tails: dict[str, Tail] = {"two-sided": "two-sided", "less": "lower", "greater": "upper"}
        return tails[self.alternative] if self.statistic == "r" else "upper"

    def ignored_keys(self) -> dict[str, str]:
        broken = self.break_terms != "none"
        return (
            super().ignored_keys()
            | self.unless(broken, "break_terms is level, slope or both", "break_date", *WINDOW_KEYS)
            | self.unless(self.statistic == "r", "statistic is r", "alternative")
        )

    def margins(self) -> tuple[int, int]:
        return 2, 2

    def setting(self) -> str:
        return f"break_terms = {self.break_terms}"

    def length_problem(self, T: int) -> str | None:
        if 2 * (self.ar_order + self._restrictions + 2 * len(self.roots[1])) + 6 > T:
            return f"it has too few frequencies for ar_order = {self.ar_order} and these roots"
        if self.break_terms == "none":
            return None
        if self.break_date is None and T > _LONGEST_FOR_A_SEARCH:
            return f"the limit for an unknown date is {_LONGEST_FOR_A_SEARCH:,}"
        return self.date_problem(T)

    def scan_group(self) -> Hashable:
        return tuple(self.model_dump(exclude={"ar_order", "statistic", "alternative"}).items())

    def null_generator(self) -> Generator:
        return Fractional(d=self.d, frequencies=self.frequencies)

    def default_replications(self, T: int) -> int:
        """Fewer beyond T = 300, as the cost is quadratic in T."""
        return min(100_000, max(2_000, 10**7 // T**2 * 1_000))

    def _filtered_design(self, T: int) -> FilteredDesign:
        first, last = (0, -1) if self.break_terms == "none" else self.dates(T)
        terms = POWERS[self.trend], self.break_terms, range(first, last + 1)
        return _design(T, *self.roots, self.theta == "separate", *terms)

    @classmethod
    def scanner(cls, procedures: Sequence[Self], T: int) -> Scanner:
        from cvsim.methods.fractional.kernels import fractional

        design = procedures[0]._filtered_design(T)
        orders, rows = np.unique([each.ar_order for each in procedures], return_inverse=True)
        squared = [int(each.statistic == "R") for each in procedures]
        return lambda series: fractional.score(series, design, orders)[squared, rows]

    def _score(self, y: Floats) -> list[float]:
        from cvsim.methods.fractional.kernels import fractional

        design, orders = self._filtered_design(len(y)), np.array([self.ar_order])
        return list(fractional.score(y[None], design, orders)[:, 0, 0].tolist())

    def _regression(self, y: Floats, date: int) -> tuple[Floats, LeastSquares]:
        """The terms (n, T), and the fit of the filtered series on their filtered values."""
        T, time = len(y), np.arange(1.0, len(y) + 1)
        terms = trend_terms(T, POWERS[self.trend])
        if self.break_terms in ("level", "both"):
            terms["level change"] = (time > date).astype(float)
        if self.break_terms in ("slope", "both"):
            terms["slope change"] = time * (time > date)
        columns = np.array([*terms.values(), y])
        *regressors, dependent = filtered(columns, filter_weights(*self.roots, T))
        return columns[:-1], LeastSquares(dict(zip(terms, regressors, strict=True)), dependent)

    def _errors(self, y: Floats) -> Floats:
        return np.asarray(self._regression(y, int(self._score(y)[2]))[1].residuals)

    def robust_model(self, y: Floats, settings: Settings) -> RobustModel:
        model = fit_model(self._errors(y), "errors", settings, drifts=False)
        return replace(model, finish=self.integrate)

    def bootstrap(self, y: Floats, scheme: Scheme, order: int | None) -> Generator:
        order = self.ar_order if order is None else order
        errors = Bootstrap.fitted(self._errors(y), "levels", scheme, order)
        return _Integrated(errors=errors, d=self.d, frequencies=self.frequencies)

    def examine(self, y: Floats) -> Finding:
        r, R, date = self._score(y)
        if not math.isfinite(R):
            return Finding(R)
        terms, fit = self._regression(y, int(date))
        details = ({"r": r} if self._restrictions == 1 else {}) | {"R": R}
        details["asymptotic_pvalue"] = self._asymptotic_pvalue(r, R)
        breaks = () if self.break_terms == "none" else (int(date),)
        note = "The regression is of the filtered series. Its standard errors ignore ar_order."
        trend = fit.estimates @ terms if len(terms) else None
        statistic = details[self.statistic]
        return Finding(statistic, None, breaks, fit.coefficients(), note, trend, details)

    def _asymptotic_pvalue(self, r: float, R: float) -> float:
        from scipy.special import chdtrc

        if self.rejection_tail == "two-sided" or self.statistic == "R":
            pvalue = float(chdtrc(self._restrictions, R))
        else:
            pvalue = math.erfc((r if self.rejection_tail == "upper" else -r) / math.sqrt(2)) / 2
        return max(pvalue, 1e-300)

    def wording(self) -> Wording:
        null = f"the series is integrated of order d = {self.d}"
        if self.frequencies is not None:
            null += f" at the frequencies {self.frequencies}"
        if self.break_terms != "none":
            what = "level and slope" if self.break_terms == "both" else self.break_terms
            null += f", with a break in its {what} at {self.when}"
        sided = self.statistic == "r" and self.alternative != "two-sided"
        other = f"its order is {self.alternative if sided else 'another'}"
        title = "Robinson (1994) test of the order of integration"
        return Wording(title, null, other, f"d = {self.d}")


class _Integrated(Generator, Roots):
    """Bootstrapped errors, integrated as the null says."""

    name = Bootstrap.name

    errors: Bootstrap

    def describe(self) -> str:
        return f"{self.errors.scheme} bootstrap of an AR({self.errors.order}) fitted to the errors"

    def fill(self, random: np.random.Generator, series: Floats) -> None:
        self.errors.fill(random, series)
        self.integrate(series)
