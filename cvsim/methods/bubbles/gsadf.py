"""The tests for bubbles of Phillips, Wu and Yu (2011), and Phillips, Shi and Yu (2015)."""

import math
from collections import defaultdict
from collections.abc import Hashable, Sequence
from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import Field

from cvsim.dgp.normals import StreamName
from cvsim.dgp.robust.fitting import check_shortest
from cvsim.dgp.robust.model import Settings
from cvsim.dgp.robust.wild import WildModel
from cvsim.fields import MAX_T, DateOrShare, Keys, Whole, observation, one_of
from cvsim.methods.abilities import DatesEpisodes, HasRobustNull, Rounding, SeveralStatistics
from cvsim.methods.contract import Scanner, Tail, Wording
from cvsim.methods.finding import DatePath, Finding
from cvsim.methods.lags import MAX_LAGS, OrderedProcedure, OrderOrAuto, OrderOrCriterion
from cvsim.numerics.arrays import Floats, Ints
from cvsim.numerics.rules import penalty_weight

Statistic = Literal["gsadf", "sadf", "bsadf", "badf"]
Threshold = Literal["each-date", "whole-span"]

LAST_KNOT = 32
LONGEST_WITH_LAGS = 10_000


class Gsadf(OrderedProcedure, SeveralStatistics, DatesEpisodes, HasRobustNull):
    """The largest right-tailed Dickey-Fuller t over all windows: a test for explosive episodes.

    The result has the `path` of the statistic with its critical values, and the `episodes` in
    which it lies above them.

    Examples
    --------
    >>> y = 100 + np.random.default_rng(1).standard_normal(100).cumsum()
    >>> y[50:65] *= 1.03 ** np.arange(1, 16)
    >>> result = gsadf(y)
    >>> result.reject, result.episodes["end"].tolist()
    (True, [65])

    References
    ----------
    Phillips, Shi and Yu (2015), International Economic Review 56, 1043-1078.
    Harvey, Leybourne, Sollis and Taylor (2016), Journal of Empirical Finance 38, 548-574.
    """

    name = "gsadf"
    short_name = "GSADF"
    citation = "Phillips, Shi and Yu (2015)"
    positional_keys = ("k", "min_window")
    default_stream: ClassVar[StreamName] = "lanes"
    longest = 50_000

    k: OrderOrCriterion = 0
    """The number of lagged differences, or the criterion that chooses it in each window."""
    kmax: OrderOrAuto = "auto"
    """The largest order that a rule may choose. auto is 4 (T/100)^(1/4), rounded down, but no more
    than a quarter of the shortest window."""
    min_window: DateOrShare | None = None
    """The fewest regression rows in a window, or a fraction of T. By default 0.01 + 1.8/sqrt(T)."""
    statistic: Annotated[Statistic, one_of(Statistic, "statistics")] = "gsadf"
    """The largest t over all windows, or over those that start first. bsadf and badf are the same
    over the windows that end at one date."""
    knot: Annotated[Whole, Field(ge=0, le=LAST_KNOT)] = LAST_KNOT
    """That date, from 0 for the first that ends a window to 32 for the last."""
    threshold: Annotated[Threshold, one_of(Threshold)] = "each-date"
    """Whether the level is the chance of a false alarm at each date, or anywhere in the span."""
    min_duration: Annotated[Whole, Field(ge=1, le=MAX_T)] | None = None
    """The fewest dates that make an episode. By default log T, rounded."""

    def ignored_keys(self) -> dict[str, str]:
        return self.unless(self._is_at_a_date, "statistic is bsadf or badf", "knot")

    @property
    def _is_at_a_date(self) -> bool:
        return self.statistic in ("bsadf", "badf")

    @property
    def _is_anchored(self) -> bool:
        return self.statistic in ("sadf", "badf")

    @property
    def rejection_tail(self) -> Tail:
        return "upper"

    def _window_share(self, T: int) -> float:
        return self.min_window or min(0.01 + 1.8 / math.sqrt(T), 0.99)

    def window(self, T: int) -> int:
        return observation(self._window_share(T), T)

    def rounding(self) -> Rounding | None:
        if isinstance(self.min_window, int):
            return None
        return Rounding(
            "frac(window) / window", lambda T: 1 - self.window(T) / (self._window_share(T) * T)
        )

    def automatic_kmax(self, T: int, season: int | None = None) -> int:
        return max(self.kmin, min(int(4 * (T / 100) ** 0.25), self.window(T) // 4, MAX_LAGS))

    def length_problem(self, T: int) -> str | None:
        window, k = self.window(T), self.orders[1]
        if self.k != 0 and T > LONGEST_WITH_LAGS:
            return f"with lags the limit is {LONGEST_WITH_LAGS:,}"
        if window < k + 3 or T < 5:
            return f"a window of {window} rows leaves {self.lags_in_words} no degrees of freedom"
        if window > T - k - 1:
            return f"with {self.lags_in_words} it has fewer rows than the window of {window}"
        return None

    def default_replications(self, T: int) -> int:
        """The windows grow with the square of T. The paper's tables have 2,000 draws."""
        if self.statistic != "gsadf":
            return super().default_replications(T * (self.orders[1] + 1))
        k = self.at_length(T).orders[1]
        cost = T**2 * ((k + 2) ** 2 // 2 if k else 1)
        return min(100_000, max(2_000, 2 * 10**7 // cost * 1_000))

    def ends(self, T: int) -> Ints:
        return np.arange(self.at_length(T).orders[1] + 1 + self.window(T), T + 1)

    def _date(self, T: int) -> int:
        """The knots crowd towards the first date, where the critical values bend most."""
        ends = self.ends(T)
        return int(ends[(len(ends) - 1) * self.knot**3 // LAST_KNOT**3])

    def knots(self, T: int) -> dict[int, Self]:
        name = "badf" if self._is_anchored else "bsadf"
        each = [
            self.model_copy(update={"statistic": name, "knot": i}) for i in range(LAST_KNOT + 1)
        ]
        return {procedure._date(T): procedure for procedure in each}

    def _model(self, T: int) -> Hashable:
        settled = self.at_length(T)
        rule = self.k if settled.orders[0] < settled.orders[1] else None
        return self.window(T), settled.orders, rule, self._is_anchored

    def statistic_key(self, T: int) -> Hashable:
        return self._model(T), self._date(T) if self._is_at_a_date else None

    def scan_group(self) -> Hashable:
        return None

    def _search(self, series: Floats, largest: bool, ends: Ints) -> Floats:
        from cvsim.methods.bubbles.kernels import windows

        T = series.shape[1]
        (low, high), rows = self.at_length(T).orders, np.maximum(np.arange(T + 1), 3)
        penalties = np.ones((1, 1))
        if low < high:
            each_lag = [penalty_weight(str(self.k), n) / n for n in rows.tolist()]
            penalties = np.exp(np.outer(each_lag, np.arange(high + 1)))
        coded = windows.Windows(self.window(T), low, high, penalties)
        return windows.search(series, coded, self._is_anchored, largest, ends)

    @classmethod
    def scanner(cls, procedures: Sequence[Self], T: int) -> Scanner:
        passes: dict[Hashable, list[int]] = defaultdict(list)
        for position, each in enumerate(procedures):
            passes[each._model(T)].append(position)
        dates = np.array([each._date(T) if each._is_at_a_date else T + 1 for each in procedures])

        def scan(series: Floats) -> Floats:
            found = np.empty((len(procedures), len(series)))
            for cells in passes.values():
                ends = np.unique(dates[cells])
                by_date = procedures[cells[0]]._search(series, bool(ends[-1] > T), ends[ends <= T])
                found[cells] = by_date[np.searchsorted(ends, dates[cells])]
            return found

        return scan

    def paths(self, series: Floats) -> Floats:
        return self._search(series, False, self.ends(series.shape[1]))[:-1].T

    def path(self, y: Floats, finding: Finding, level: float) -> DatePath:
        label = "forward ADF" if self._is_anchored else "BSADF"
        return DatePath(self.ends(len(y)), self.paths(y[None])[0], label)

    def over_the_span(self) -> Keys:
        return {"statistic": "sadf" if self._is_anchored else "gsadf", "knot": LAST_KNOT}

    def is_flat(self) -> bool:
        return self.threshold == "whole-span"

    def shortest_episode(self, T: int) -> int:
        return self.min_duration or max(round(math.log(T)), 1)

    def examine(self, y: Floats) -> Finding:
        lags = self.k if isinstance(self.k, int) else None
        details = {"min_window": float(self.window(len(y)))}
        details |= {"observation_tested": float(self._date(len(y)))} if self._is_at_a_date else {}
        return Finding(super().examine(y).statistic, lags, details=details)

    def statistic_choices(self) -> list[Keys]:
        return [{"statistic": name, "knot": LAST_KNOT} for name in ("gsadf", "sadf")]

    def robust_model(self, y: Floats, settings: Settings) -> WildModel:
        """No dynamics are fitted, as a bubble would pass for them."""
        check_shortest(len(y))
        changes = np.diff(y / np.abs(y).max(), prepend=y[0] / np.abs(y).max())
        return WildModel("the changes", np.zeros(len(y)), np.ones(1), changes)

    def wording(self) -> Wording:
        when = "at the date tested" if self._is_at_a_date else "for some time"
        caveat = (
            "A rise in volatility can pass for a bubble, and the robust null allows for that. "
            "So can autocorrelated changes, which need lags under either null."
        )
        title = f"Test for explosive episodes, {self.statistic.upper()}"
        null = "the series has a unit root throughout"
        return Wording(title, null, f"it is explosive {when}", "the absence of bubbles", caveat)
