"""Christiano's (1988) tests for a break in a trend, adjusted for the search for its date."""

import functools
import math
from collections.abc import Hashable, Iterator, Sequence
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from cvsim.dgp.base import Generator, OwnNull
from cvsim.dgp.bootstrap import Bootstrap, Scheme
from cvsim.dgp.random_walk import RandomWalk
from cvsim.dgp.robust.fitting import fit_model
from cvsim.dgp.robust.model import RobustModel, Settings
from cvsim.dgp.shocks import Autoregression
from cvsim.dgp.stationary import TrendStationary
from cvsim.dgp.streams import PilotStream
from cvsim.errors import SpecError
from cvsim.fields import DateOrShare, Options, Whole, one_of
from cvsim.methods.abilities import (
    Bootstraps,
    Calibrates,
    FitsNull,
    HasPath,
    HasRobustNull,
    Origin,
    Source,
)
from cvsim.methods.contract import UNIT_ROOT, Scanner, Tail, Wording
from cvsim.methods.dates import DatedProcedure
from cvsim.methods.finding import ALPHA_NOTE, DatePath, Finding, thinned
from cvsim.methods.lags import MAX_LAGS, Order
from cvsim.methods.trend_break._break_search import break_terms
from cvsim.methods.trend_break._significance import log_survival
from cvsim.numerics.arrays import Floats, Ints
from cvsim.numerics.least_squares import LeastSquares, autoregression, trend_terms
from cvsim.numerics.rules import F_PATH, LR_PATH, SIGNIFICANCE_PATH, T_PATH

Statistic = Literal[
    "f", "max-f", "min-sig", "sig-at-max-f",
    "t", "min-t", "t-at-max-f",
    "lr", "lr-at-max-f", "lr-at-min-t",
]  # fmt: skip
NullModel = Literal["ds", "ts"]

# The path over dates that chooses the break, and the path that is read there.
_PATHS = {
    "f": (F_PATH, F_PATH),
    "max-f": (F_PATH, F_PATH),
    "min-sig": (SIGNIFICANCE_PATH, SIGNIFICANCE_PATH),
    "sig-at-max-f": (F_PATH, SIGNIFICANCE_PATH),
    "t": (T_PATH, T_PATH),
    "min-t": (T_PATH, T_PATH),
    "t-at-max-f": (F_PATH, T_PATH),
    "lr": (T_PATH, LR_PATH),
    "lr-at-max-f": (F_PATH, LR_PATH),
    "lr-at-min-t": (T_PATH, LR_PATH),
}
_AT_A_KNOWN_DATE = ("f", "t", "lr")
_LONGEST_FOR_A_PILOT = 5_000
_PLOTTED_DRAWS = 10_000

# The paper's estimates for US GNP. No statistic depends on their drift, trend or sigma.
_PAPERS_AR = {"ds": 0.37, "ts": "1.34 -0.38"}


class _Keys(Options):
    statistic: Annotated[Statistic, one_of(Statistic, "statistics")] = "max-f"
    """What is computed, and how its date is chosen. f, t and lr need break_date."""
    null_model: Annotated[NullModel, one_of(NullModel, "null models")] = "ds"
    """The null with no break: ds is difference-stationary, and ts trend-stationary."""
    null_ar: Autoregression | None = None
    """The null's coefficients, with spaces between. By default the paper's, or a series' own."""
    ar_order: Annotated[Whole, Field(ge=1, le=MAX_LAGS)] = 2
    """The lags of the series in the regression for F."""
    k: Order = 2
    """The lagged differences in the regression for t and the likelihood ratio."""
    pilot_replications: Annotated[Whole, Field(ge=5_000, le=10**8)] = 100_000
    """The draws that give each date's significance level."""
    break_date: DateOrShare | None = None
    """For f, t and lr, the last date before the break; or a fraction of T."""


class Christiano(DatedProcedure, _Keys, Bootstraps, HasRobustNull, Calibrates, FitsNull, HasPath):
    """Christiano's tests for a break in a trend, adjusted for the search. The plot is his Figure 2.

    The null is fitted to the series and bootstrapped, unless `null_ar` gives its coefficients.
    The paper's date i is i + 1 here: it skips two initial values, and follows the break.

    Examples
    --------
    >>> y = np.random.default_rng(1).standard_normal(80) + 6 * (np.arange(80) >= 30)
    >>> result = christiano(y, "max-f", "ts", replications=2_000)
    >>> result.break_date, result.reject
    (30, True)

    References
    ----------
    Christiano (1988), Searching for a Break in GNP.
    """

    name = "christiano"
    short_name = "Christiano"
    citation = "Christiano (1988)"
    positional_keys = ("statistic", "null_model")
    default_null = OwnNull.name
    headline_terms = ("level change", "slope change")

    _pilot: PilotStream | None = None

    @model_validator(mode="after")
    def _a_known_date_is_given(self) -> Self:
        if self.statistic in _AT_A_KNOWN_DATE and self.break_date is None:
            message = f"statistic '{self.statistic}' needs the date. Add break_date, such as 0.5."
            raise SpecError(message, ("statistic",))
        return self

    @property
    def known_date(self) -> float | None:
        return self.break_date if self.statistic in _AT_A_KNOWN_DATE else None

    @property
    def _tests_unit_root(self) -> bool:
        return _PATHS[self.statistic][1] in (T_PATH, LR_PATH)

    @property
    def _largest_order(self) -> int:
        orders = {T_PATH: self.k, LR_PATH: self.k}
        return max(orders.get(path, self.ar_order - 1) for path in _PATHS[self.statistic])

    @property
    def rejection_tail(self) -> Tail:
        return "upper" if _PATHS[self.statistic][1] in (F_PATH, LR_PATH) else "lower"

    def needs_pilot(self) -> bool:
        return SIGNIFICANCE_PATH in _PATHS[self.statistic]

    def ignored_keys(self) -> dict[str, str]:
        known = self.statistic in _AT_A_KNOWN_DATE
        return (
            super().ignored_keys()
            | self.unless(self.needs_pilot(), "the statistic is a level", "pilot_replications")
            | self.unless(known, "statistic is f, t or lr", "break_date")
            | self.unless(self._tests_unit_root, "the statistic is a t or an lr", "k")
        )

    def margins(self) -> tuple[int, int]:
        return self._largest_order + 3, 3

    def setting(self) -> str:
        return f"{self.statistic} with {self._largest_order + 1} lags of the series"

    def length_problem(self, T: int) -> str | None:
        if 2 * self._largest_order + 6 >= T:
            return f"it leaves {self.setting()} no degrees of freedom"
        if self.needs_pilot() and T > _LONGEST_FOR_A_PILOT:
            return f"the limit for {self.statistic} is {_LONGEST_FOR_A_PILOT:,}"
        return self.date_problem(T)

    def scan_group(self) -> Hashable:
        return self.ar_order, self.k, self.pilot_replications

    def null_generator(self) -> Generator:
        model = RandomWalk if self.null_model == "ds" else TrendStationary
        return model(ar=_PAPERS_AR[self.null_model] if self.null_ar is None else self.null_ar)

    def calibrated(self, pilot: PilotStream) -> Self:
        copy = self.model_copy()
        copy._pilot = pilot
        return copy

    def _search(self, picks: Sequence[Sequence[int]], series: Floats) -> Floats:
        from cvsim.methods.trend_break.kernels import trend_break

        table, significance = np.array(picks), np.empty((0, 0))
        if (table[:, :2] == SIGNIFICANCE_PATH).any():
            settings = series.shape[1], self.ar_order - 1, self.pilot_replications
            significance = _significance(self._pilot, *settings)
        return trend_break.search(series, self.ar_order - 1, self.k, table, significance)

    @classmethod
    def scanner(cls, procedures: Sequence[Self], T: int) -> Scanner:
        picks = [(*_PATHS[each.statistic], *each.dates(T)) for each in procedures]
        return lambda series: procedures[0]._search(picks, series)[0]

    def default_source(self) -> Source:
        return "bootstrap" if self.null_ar is None else "simulated"

    def fitted_to(self, y: Floats, source: Origin) -> Self:
        if source == "bootstrap" and self.null_ar is not None:
            raise SpecError("null_ar: a bootstrap fits its own coefficients. Remove one of them.")
        if source != "simulated" or self.null_ar is not None:
            return self
        ar = self.bootstrap(y, "iid", None).ar or [0.0]
        return self.parse(self.model_dump() | {"null_ar": [float(f"{a:.6g}") for a in ar]})

    def robust_model(self, y: Floats, settings: Settings) -> RobustModel:
        return fit_model(y, "differences" if self.null_model == "ds" else "trend", settings)

    def bootstrap(self, y: Floats, scheme: Scheme, order: int | None) -> Bootstrap:
        differenced = self.null_model == "ds"
        order = self.ar_order - differenced if order is None else order
        return Bootstrap.fitted(y, "differences" if differenced else "trend", scheme, order)

    def examine(self, y: Floats) -> Finding:
        T, (chooser, read) = len(y), _PATHS[self.statistic]
        picks = [(chooser, path, *self.dates(T)) for path in (read, F_PATH)]
        (statistic, f_ratio), (date, _) = self._search(picks, y[None])[:, :, 0].tolist()
        if not math.isfinite(statistic):
            return Finding(statistic)
        TB = int(date)
        terms = trend_terms(T, 2) | break_terms(T, 2, [TB])
        k = self.k if self._tests_unit_root else self.ar_order - 1
        details = {}
        if not self._tests_unit_root:  # F(2, df) has a closed form
            df = T - 2 * k - 6
            details = {"F": f_ratio, "naive_pvalue": (1 + 2 * f_ratio / df) ** (-df / 2)}
        trend = y - LeastSquares(terms, y).residuals
        coefficients = autoregression(y, k, terms)
        return Finding(statistic, k, (TB,), coefficients, ALPHA_NOTE, trend, details)

    def path(self, y: Floats, finding: Finding, level: float) -> DatePath | None:
        """The paper's Figure 2."""
        if self.known_date or self._pilot is None:
            return None
        T, path = len(y), T_PATH if _PATHS[self.statistic][0] == T_PATH else F_PATH
        dates = thinned(*self.dates(T), finding.breaks[0])
        picks = [*_each_date(path, dates), (path, path, *self.dates(T))]
        blocks = self._pilot.blocks(min(_PLOTTED_DRAWS, self.default_replications(T)))
        draws = np.hstack([self._search(picks, series)[0] for series in blocks])
        *known, searched = np.nanquantile(draws, level if path == T_PATH else 1 - level, axis=1)
        bounds: dict[str, Floats | float] = {
            "for a known date": np.array(known),
            "adjusted for the search": searched,
        }
        if path == F_PATH:
            df = T - 2 * self.ar_order - 4
            bounds = {f"of F(2, {df})": naive_critical_value(level, df), **bounds}
        values = self._search(picks[:-1], y[None])[0, :, 0]
        return DatePath(dates, values, "t" if path == T_PATH else "F", bounds)

    def wording(self) -> Wording:
        kind = "difference" if self.null_model == "ds" else "trend"
        trend = "it is stationary around a trend with" if self._tests_unit_root else "its trend has"
        return Wording(
            f"Christiano (1988) trend-break test, {self.statistic}",
            f"the series is {kind}-stationary, with no break",
            f"{trend} a break in its level and slope at {self.when}",
            UNIT_ROOT if self._tests_unit_root and kind == "difference" else "the unbroken trend",
        )


def naive_critical_value(level: float, df: int) -> float:
    """Of F(2, df)."""
    return df / 2 * (math.pow(level, -2 / df) - 1)


def _each_date(path: int, dates: Ints) -> list[tuple[int, int, int, int]]:
    return [(path, path, date, date) for date in dates.tolist()]


@functools.lru_cache(4)
def _significance(pilot: PilotStream, T: int, order: int, replications: int) -> Floats:
    """A row for each date from zero, though only those that can be searched are filled."""
    from cvsim.methods.trend_break.kernels import trend_break

    picks = np.array(_each_date(F_PATH, np.arange(order + 3, T - 2)))

    def ratios() -> Iterator[Floats]:
        for series in pilot.blocks(replications):
            yield trend_break.search(series, order, order, picks, np.empty((0, 0)))[0]

    return np.pad(log_survival(ratios()), ((order + 3, 3), (0, 0)), mode="edge")
