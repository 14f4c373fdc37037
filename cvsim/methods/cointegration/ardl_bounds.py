"""The bounds test of Pesaran, Shin and Smith (2001)."""

import math
from collections.abc import Hashable, Sequence
from typing import Annotated, Literal, Self, get_args

import numpy as np
from pydantic import Field, model_validator

from cvsim.dgp.base import Generator
from cvsim.dgp.robust.model import Settings
from cvsim.dgp.robust.system import SystemModel
from cvsim.dgp.robust.system_fitting import fit_conditional
from cvsim.dgp.systems import CommonTrends
from cvsim.errors import SpecError
from cvsim.fields import MAX_VARIABLES, Keys, Whole, one_of, vector_of, whole_or_name
from cvsim.methods.abilities import HasBounds
from cvsim.methods.cointegration._error_correction import (
    CASES,
    ErrorCorrection,
    scaled_terms,
)
from cvsim.methods.cointegration._long_run import conditional_regression, long_run_of
from cvsim.methods.cointegration._system import RegressionProcedure
from cvsim.methods.cointegration.kernels.design import ALWAYS, Column, Design, encode
from cvsim.methods.contract import Scanner, Tail, Wording
from cvsim.methods.finding import Estimates, Finding
from cvsim.methods.lags import MAX_LAGS, Criterion, Order
from cvsim.numerics.arrays import Floats
from cvsim.numerics.least_squares import independent

Statistic = Literal["f", "t", "f-regressors"]  # in the order of the kernel's results
Bound = Literal["lower", "upper"]
Choice = Literal["auto", "each", "common"]

# Combinations of orders. A draw takes about a microsecond for each 100 of them.
QUICK_MODELS, MOST_MODELS = 20_000, 1_000_000

_LEFT_OUT = -1  # the order of a regressor that has not even its current difference
_order_of_a_regressor = whole_or_name(Literal["as-k", "none", Criterion], "lag rule", MAX_LAGS).func


class Bounds(ErrorCorrection, RegressionProcedure, HasBounds):
    """The bounds test of a relation in levels, whether the regressors are I(0) or I(1).

    The result has both `bounds`, `pvalue_lower` and `pvalue_upper`, a `conclusion` that may be
    "inconclusive", and the `long_run` coefficients. Its `pvalue` is that of the `bound` given.

    Examples
    --------
    >>> steps, noise = np.random.default_rng(1).standard_normal((2, 80))
    >>> result = ardl_bounds(2 * steps.cumsum() + noise, steps.cumsum(), case=3, k=1, q=1)
    >>> result.conclusion, round(float(result.long_run["estimate"].iloc[0]))
    ('reject', 2)

    References
    ----------
    Pesaran, Shin and Smith (2001), Journal of Applied Econometrics 16, 289-326.
    McNown, Sam and Goh (2018), Applied Economics 50, 1509-1521.
    """

    name = "ardl-bounds"
    short_name = "ARDL"
    citation = "Pesaran, Shin and Smith (2001)"
    positional_keys = ("case", "k", "q")
    text_keys = ("k", "q")

    regressors: Annotated[Whole, Field(ge=0, lt=MAX_VARIABLES)] = 1
    """The number of variables beside the dependent one. For a series, its data say."""
    q: Annotated[int | str, vector_of(_order_of_a_regressor)] = "as-k"
    """The lags of each regressor's difference, beside the current one: a number, one for each with
    spaces between them, or aic, bic or hqic. none leaves out the current one too."""
    qmax: Order | None = None
    """The largest q that a rule may choose. By default kmax."""
    q_choice: Annotated[Choice, one_of(Choice)] = "auto"
    """Whether a rule gives each regressor its own q. auto does, up to 20,000 combinations."""
    statistic: Annotated[Statistic, one_of(Statistic, "statistics")] = "f"
    """The F on all the lagged levels, the t on the dependent's, or the F on the regressors'."""
    bound: Annotated[Bound, one_of(Bound, "bounds")] = "upper"
    """The simulated regressors are white noise under lower, and random walks under upper."""

    @model_validator(mode="after")
    def _lags_are_consistent(self) -> Self:
        items = str(self.q).split()
        if len(items) > 1 and not all(item.isdigit() or item == "none" for item in items):
            raise SpecError("a rule chooses for all the regressors. Give it alone.", ("q",))
        if len(items) not in (1, self.regressors):
            message = f"q has {len(items)} orders, but there are {self.regressors} regressors."
            raise SpecError(message, ("q",))
        if self._q_rule and isinstance(self.k, str) and self.k != self._q_rule:
            message = f"k = {self.k} and q = {self.q} are chosen together. Give both one rule."
            raise SpecError(message, ("q",))
        if self.statistic == "f-regressors" and not self.regressors:
            raise SpecError("f-regressors needs a regressor. Raise regressors.", ("statistic",))
        return self

    def ignored_keys(self) -> dict[str, str]:
        return self.unless(self._q_rule is not None, "a rule chooses q", "qmax", "q_choice")

    @property
    def _q_items(self) -> list[str]:
        return str(self.k if self.q == "as-k" else self.q).split()

    @property
    def _q_rule(self) -> str | None:
        return self._q_items[0] if self._q_items[0] in get_args(Criterion) else None

    @property
    def _q_ranges(self) -> list[tuple[int, int]]:
        """Each regressor's lowest and highest order."""
        if self._q_rule:
            kmax = self.kmin if self.kmax == "auto" else self.kmax
            return [(0, kmax if self.qmax is None else self.qmax)] * self.regressors
        fixed = [_LEFT_OUT if item == "none" else int(item) for item in self._q_items]
        return [(q, q) for q in (fixed * self.regressors)[: self.regressors]]

    @property
    def _ranges(self) -> list[tuple[int, int]]:
        """The same for every variable, with the dependent first."""
        return [self.orders, *self._q_ranges]

    @property
    def _models(self) -> int:
        """If each regressor has its own order."""
        return math.prod(high - low + 1 for low, high in self._ranges)

    @property
    def lags_in_words(self) -> str:
        highest = max((high for _, high in self._q_ranges), default=_LEFT_OUT)
        return super().lags_in_words + (f" and q up to {highest}" if highest > 0 else "")

    def at_length(self, T: int, season: int | None = None) -> Self:
        settled = super().at_length(T, season)
        if self._q_rule and settled.kmax == "auto":
            settled = settled.model_copy(update={"kmax": self.automatic_kmax(T, season)})
        if self._q_rule and self.q_choice == "auto":
            choice = "each" if settled._models <= QUICK_MODELS else "common"
            settled = settled.model_copy(update={"q_choice": choice})
        return settled

    def longest_lag(self) -> int:
        return max(high for _, high in self._ranges)

    def most_columns(self) -> int:
        lags = self.orders[1] + sum(high + 1 for _, high in self._q_ranges)
        return self.term_count() + lags + self.regressors + 2

    def try_out(self, T: int) -> None:
        super().try_out(T)
        if self.q_choice == "each" and (models := self.at_length(T)._models) > MOST_MODELS:
            raise SpecError(
                f"q_choice: {models:,} combinations of orders are over the limit of "
                f"{MOST_MODELS:,}. Lower qmax, or set q_choice to common.",
                ("q_choice",),
            )

    def default_replications(self, T: int) -> int:
        settled = self.at_length(T)
        models = settled._models if settled.q_choice == "each" else 1
        return min(super().default_replications(T), max(10_000, 62_500 // models * 1_000))

    def statistic_key(self, T: int) -> Hashable:
        settled = self.at_length(T)
        spelt = settled.model_copy(update={"q": self._q_rule or "none", "qmax": None})
        return super(Bounds, spelt).statistic_key(T), tuple(settled._q_ranges)

    @property
    def rejection_tail(self) -> Tail:
        return "lower" if self.statistic == "t" else "upper"

    def null_generator(self) -> Generator:
        return CommonTrends(stationary=self.regressors if self.bound == "lower" else 0)

    def statistic_choices(self) -> list[Keys]:
        return [{"statistic": s, "bound": b} for s in get_args(Statistic) for b in get_args(Bound)]

    def _groups(self) -> tuple[list[int], list[tuple[int, int]]]:
        """The group whose order each variable's lags follow, and the range of each group."""
        groups, ranges = list[int](), list[tuple[int, int]]()
        for variable, (low, high) in enumerate(self._ranges):
            if low < high and (variable < 2 or self.q_choice == "each"):
                ranges.append((low, high))
            groups.append(len(ranges) - 1 if low < high else ALWAYS)
        return groups, ranges

    def _design(self, T: int) -> Design:
        m, (free, restricted) = self.regressors + 1, self.terms(T)
        (groups, ranges), levels = self._groups(), len(free) + len(restricted)
        short_run = [Column(number) for number in range(len(free))]
        for i, (_, high) in enumerate(self._ranges):
            lags = range(0 if i else 1, high + 1)
            short_run += [Column(levels + (lag + 1) * m + i, groups[i], lag) for lag in lags]
        long_run = [*range(len(free), levels), *range(levels + 1, levels + m), levels]
        terms, rule = (
            scaled_terms([*free.values(), *restricted.values()], T),
            self._q_rule or self.k,
        )
        powers = CASES[self.case][:2]
        return encode(terms, m, powers, short_run, long_run, [levels + m], ranges, str(rule))

    def scan_group(self) -> Hashable:
        return None

    @classmethod
    def scanner(cls, procedures: Sequence[Self], T: int) -> Scanner:
        from cvsim.methods.cointegration.kernels import bounds

        alike = {"statistic": "f", "bound": "upper"}
        models = [each.at_length(T).model_copy(update=alike) for each in procedures]
        designs = {model: model._design(T) for model in dict.fromkeys(models)}
        rows = [get_args(Statistic).index(each.statistic) for each in procedures]

        def scan(systems: Floats) -> Floats:
            found = {model: bounds.search(systems, design) for model, design in designs.items()}
            return np.array([found[model][row] for model, row in zip(models, rows, strict=True)])

        return scan

    def _search(self, y: Floats) -> tuple[float, list[int]]:
        """The statistic, and each variable's order."""
        from cvsim.methods.cointegration.kernels import bounds

        settled = self.at_length(len(y))
        found = bounds.search(y[None], settled._design(len(y)))[:, 0]
        each = zip(settled._groups()[0], settled._ranges, strict=True)
        orders = [low if g == ALWAYS else int(found[bounds.ORDERS + g]) for g, (low, _) in each]
        return float(found[get_args(Statistic).index(self.statistic)]), orders

    def examine(self, y: Floats) -> Finding:
        statistic, orders = self._search(y)
        if not math.isfinite(statistic):
            return Finding(statistic)
        free, restricted = self.terms(len(y))
        terms = independent(free | restricted, slice(max(orders) + 1, None))
        fit = conditional_regression(y, terms, orders)
        table, relation = long_run_of(fit, y, {n: v for n, v in restricted.items() if n in terms})
        lags = np.array([[np.nan if order == _LEFT_OUT else order] for order in orders])
        names = tuple(f"{{{i}}}" for i in range(len(orders)))
        return Finding(
            statistic,
            lags=orders[0],
            coefficients=fit.coefficients(),
            regression_note="The t-ratios of the lagged levels do not have the usual distribution.",
            tables={"long_run": table, "orders": Estimates("Lags", names, ("order",), lags)},
            relation=relation,
        )

    def robust_model(self, y: Floats, settings: Settings) -> SystemModel:
        least = [low for low, _ in self._ranges]
        return fit_conditional(y, self.null_terms(len(y)), least, settings.season)

    def wording(self) -> Wording:
        title = f"ARDL bounds test, case {self.case} ({CASES[self.case].words})"
        null, brief = {
            "f": ("no lagged level enters the equation", "the absence of a relation in levels"),
            "t": ("the dependent's lagged level does not enter", "the absence of adjustment"),
            "f-regressors": ("no regressor's lagged level enters", "the absence of the regressors"),
        }[self.statistic]
        caveat = "A relation needs all three statistics to reject, and weakly exogenous regressors."
        return Wording(title, null, "the variables have a relation in levels", brief, caveat)
