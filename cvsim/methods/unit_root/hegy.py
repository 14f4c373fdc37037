"""The tests for seasonal unit roots of Hylleberg, Engle, Granger and Yoo (1990)."""

import functools
import math
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Annotated, ClassVar, Literal, Self, get_args

import numpy as np
from pydantic import Field, model_validator

from cvsim.dgp.base import Generator, OwnNull
from cvsim.dgp.normals import StreamName
from cvsim.dgp.robust.fitting import check_shortest
from cvsim.dgp.robust.model import Settings
from cvsim.dgp.robust.wild import WildModel
from cvsim.dgp.seasonal import USUAL_PERIOD, Period, SeasonalWalk
from cvsim.dgp.shocks import is_stationary
from cvsim.errors import SeriesError, SpecError
from cvsim.fields import Keys, Switch, Whole, one_of, whole_or_name
from cvsim.methods.abilities import HasRobustNull, ListsStatistics, TakesSeason
from cvsim.methods.contract import Scanner, Tail, Wording
from cvsim.methods.finding import Finding
from cvsim.methods.lags import MAX_LAGS, LaggedProcedure
from cvsim.methods.trends import POWERS, Trend
from cvsim.numerics.arrays import Floats
from cvsim.numerics.least_squares import LeastSquares, trend_terms
from cvsim.numerics.rules import Rule, encode

Statistic = Literal["t-zero", "t-nyquist", "f-seasonal", "f-all", "f-pair"]  # in the kernel's order
SeasonalRule = Literal["t-sig", "f-sig", "aic", "bic", "hqic"]


class Hegy(LaggedProcedure, ListsStatistics, TakesSeason, HasRobustNull):
    """Tests of a unit root at frequency zero and at each seasonal frequency, for any period.

    Examples
    --------
    >>> y = np.random.default_rng(1).standard_normal(120).cumsum() + np.tile([3, 0, -1, -2], 30)
    >>> tests = hegy(y, period=4, replications=2_000).statistics
    >>> tests.loc[~tests["reject"], "statistic"].tolist()
    ['t-zero']

    References
    ----------
    Hylleberg, Engle, Granger and Yoo (1990), Journal of Econometrics 44, 215-238.
    Cavaliere, Skrobotov and Taylor (2019), Econometric Reviews 38, 509-532.
    """

    name = "hegy"
    short_name = "HEGY"
    citation = "Hylleberg, Engle, Granger and Yoo (1990)"
    positional_keys = ("trend", "k", "kmax", "kmin")
    default_null: ClassVar[str] = OwnNull.name
    default_stream: ClassVar[StreamName] = "lanes"

    k: Annotated[int | SeasonalRule, whole_or_name(SeasonalRule, "lag rule", MAX_LAGS)] = "aic"
    """The number of lagged seasonal differences, or the rule that chooses it."""
    period: Period | None = None
    """The observations in a year, or in whatever span the pattern repeats. By default the series'
    dates say. In a spec, a lookup or `statistic` of an array it is 4."""
    trend: Trend = "c"
    """The deterministic terms: n none, c a constant, ct a constant and a trend."""
    seasonal_means: Switch = True
    """Whether each season has a constant of its own."""
    statistic: Annotated[Statistic, one_of(Statistic, "statistics")] = "f-seasonal"
    """The roots that are tested: at frequency zero; at two observations a cycle; all the seasonal
    ones; all; or the pair of one harmonic."""
    harmonic: Annotated[Whole, Field(ge=1)] = 1
    """For f-pair, the cycles in a period. It is below half the period."""

    @model_validator(mode="after")
    def _the_root_exists(self) -> Self:
        if self.statistic == "t-nyquist" and self._period % 2:
            raise SpecError(f"t-nyquist needs an even period, not {self._period}.", ("statistic",))
        if self.statistic == "f-pair" and 2 * self.harmonic >= self._period:
            message = f"harmonic = {self.harmonic} is not below half the period of {self._period}."
            raise SpecError(message, ("harmonic",))
        return self

    @classmethod
    def with_season(cls, options: Keys, season: int | None) -> Keys:
        if options.get("period") is not None:
            return options
        if season is None or season < 2:
            raise SeriesError("its dates show no season. Give period, such as 4 or 12.")
        return options | {"period": season}

    def ignored_keys(self) -> dict[str, str]:
        return self.unless(self.statistic == "f-pair", "statistic is f-pair", "harmonic")

    @property
    def _period(self) -> int:
        return self.period or USUAL_PERIOD

    @property
    def _means(self) -> int:
        return 0 if self.trend == "n" else self._period if self.seasonal_means else 1

    @property
    def _row(self) -> int:
        """In the kernel's results."""
        return (
            1
            + get_args(Statistic).index(self.statistic)
            + (self.harmonic - 1 if self.statistic == "f-pair" else 0)
        )

    @property
    def rejection_tail(self) -> Tail:
        return "lower" if self.statistic.startswith("t") else "upper"

    def null_generator(self) -> Generator:
        return SeasonalWalk(period=self._period)

    def in_its_season(self, generator: Generator) -> Generator:
        if isinstance(generator, SeasonalWalk) and generator.period is None:
            return generator.model_copy(update={"period": self._period})
        return generator

    def _freedom(self, T: int, k: int) -> int:
        return T - 2 * (self._period + k) - self._means - (self.trend == "ct")

    def length_problem(self, T: int) -> str | None:
        if self._freedom(T, self.orders[1]) > 0 and T >= 5:
            return None
        return (
            f"it leaves {self.lags_in_words} and a period of {self._period} no degrees of freedom"
        )

    def automatic_kmax(self, T: int, season: int | None = None) -> int:
        """At least a period, but the lags use up no more than half the degrees of freedom."""
        wanted = max(int(12 * (T / 100) ** 0.25), self._period)
        return max(self.kmin, min(wanted, self._freedom(T, 0) // 4, MAX_LAGS))

    def default_replications(self, T: int) -> int:
        """Each order costs the cube of its regressors."""
        low, high = self.at_length(T).orders
        cost = (high - low + 1) * (self._period + high) ** 3
        return min(super().default_replications(T), max(2_000, 2 * 10**7 // cost * 1_000))

    def rule(self, T: int) -> Rule:
        """In the lags of the Dickey-Fuller regression that has the same span."""
        rule, more = super().rule(T), self._period - 1
        return rule._replace(kmin=rule.kmin + more, kmax=rule.kmax + more)

    def scan_group(self) -> Hashable:
        return self._period, self._means, self.trend

    def statistic_key(self, T: int) -> Hashable:
        return super().statistic_key(T), self._row

    def _search(self, rules: Sequence[Rule], series: Floats) -> Floats:
        from cvsim.methods.unit_root.kernels import seasonal

        terms = seasonal.Terms(self._means, self.trend == "ct")
        return seasonal.search(series, encode(rules, series.shape[1]), self._period, terms)

    @classmethod
    def scanner(cls, procedures: Sequence[Self], T: int) -> Scanner:
        rules = list(dict.fromkeys(each.rule(T) for each in procedures))
        cells = [each._row for each in procedures], [rules.index(p.rule(T)) for p in procedures]
        return lambda series: procedures[0]._search(rules, series)[cells]

    def _terms(self, T: int) -> dict[str, Floats]:
        seasons = np.arange(T) % self._period
        dummies = {f"season {i + 1}": 1.0 * (seasons == i) for i in range(1, self._means)}
        return trend_terms(T, POWERS[self.trend]) | dummies

    def _fit(self, y: Floats, k: int) -> LeastSquares:
        S, changes = self._period, y[self._period :] - y[: -self._period]
        before = np.lib.stride_tricks.sliding_window_view(y[k:-1], S)[:, ::-1]
        terms = {name: values[S + k :] for name, values in self._terms(len(y)).items()}
        terms["level"] = before.sum(axis=1)
        for harmonic in range(1, S // 2 + 1):
            angles = 2 * np.pi * harmonic * np.arange(1, S + 1) / S
            terms[f"harmonic {harmonic}, cosine"] = before @ np.cos(angles)
            if 2 * harmonic < S:
                terms[f"harmonic {harmonic}, sine"] = -before @ np.sin(angles)
        terms |= {f"lag {i}": changes[k - i : -i] for i in range(1, k + 1)}
        return LeastSquares(terms, changes[k:])

    def examine(self, y: Floats) -> Finding:
        any_row = self.model_copy(update={"statistic": "f-all", "harmonic": 1})
        found, finding = _examined(any_row, y.astype(np.float64).tobytes())
        return replace(finding, statistic=float(found[self._row]))

    def residuals(self, y: Floats, finding: Finding) -> Floats:
        return np.asarray(self._fit(y, finding.lags or 0).residuals)

    def robust_model(self, y: Floats, settings: Settings) -> WildModel:
        """Every unit root is imposed. A rule lighter than BIC fits lags to the volatile years."""
        check_shortest(len(y))
        chooser = self if isinstance(self.k, int) else self.model_copy(update={"k": "bic"})
        S, k, y = self._period, chooser.examine(y).lags or 0, y / np.abs(y).max()
        fit = self._fit(y, k)
        ar = fit.estimates[len(fit.estimates) - k :].copy()
        ar = ar if is_stationary(ar) else np.zeros(0)
        # The regression's own residuals are too small where the series is volatile.
        changes = y[S:] - y[:-S]
        errors = np.convolve(changes - changes.mean(), np.append(1, -ar))[: len(changes)]
        shocks = np.append(np.zeros(S), errors)
        words = (
            f"a seasonal random walk, with an AR({len(ar)})"
            if len(ar)
            else "a seasonal random walk"
        )
        return WildModel(words, np.resize(y[:S], len(y)), ar, shocks, period=S)

    def statistic_choices(self) -> list[Keys]:
        pairs = [("f-pair", j) for j in range(1, (self._period + 1) // 2)]
        nyquist = [] if self._period % 2 else [("t-nyquist", 1)]
        rows = [("t-zero", 1), *pairs, *nyquist, ("f-seasonal", 1), ("f-all", 1)]
        return [{"statistic": name, "harmonic": j} for name, j in rows]

    @property
    def _roots(self) -> str:
        cycle = 2 if self.statistic == "t-nyquist" else self._period / self.harmonic
        named = {
            "t-zero": "frequency zero",
            "f-seasonal": "every seasonal frequency",
            "f-all": "zero and every seasonal frequency",
        }
        return named.get(self.statistic, f"the cycle of {cycle:.3g} observations")

    def row_label(self) -> str:
        return f"{self.statistic}, {self._roots}"

    def wording(self) -> Wording:
        is_joint = self.statistic in ("f-seasonal", "f-all")
        title = f"HEGY seasonal unit-root test, period {self._period}, {self.statistic}"
        lacking = "at least one of the unit roots" if is_joint else "a unit root"
        alternative = f"it lacks {lacking} at {self._roots}"
        brief = f"{'unit roots' if is_joint else 'a unit root'} at {self._roots}"
        return Wording(title, f"the series has {brief}", alternative, brief)


@functools.lru_cache(2)
def _examined(test: Hegy, values: bytes) -> tuple[Floats, Finding]:
    """Every statistic, and the regression. A result's many rows share them."""
    y = np.frombuffer(values)
    found = test._search([test.rule(len(y))], y[None])[:, 0, 0]
    if not math.isfinite(found[test._row]):
        return found, Finding(math.nan)
    k, terms = int(found[0]), test._terms(len(y))
    note = "The regression is of the seasonal difference. Season 1 is the first observation's."
    trend = y - LeastSquares(terms, y).residuals if terms else None
    return found, Finding(math.nan, k, (), test._fit(y, k).coefficients(), note, trend)
