"""The cointegration tests of Gregory and Hansen (1996), with a break at an unknown date."""

import math
from collections import defaultdict
from collections.abc import Hashable, Sequence
from typing import Annotated, Literal, Self, get_args

import numpy as np

from cvsim.fields import Keys, one_of, whole_or_name
from cvsim.methods.abilities import HasPath, SeveralStatistics
from cvsim.methods.cointegration._residual_based import (
    Z_NAMES,
    ResidualProcedure,
    regressor_columns,
    with_regression,
    wording_of,
)
from cvsim.methods.contract import Scanner, Wording
from cvsim.methods.dates import DatedProcedure, Trim
from cvsim.methods.finding import DatePath, Finding, thinned
from cvsim.methods.lags import MAX_LAGS, LaggedProcedure, autoregression_residuals
from cvsim.methods.truncation import truncation_at
from cvsim.numerics.arrays import Floats
from cvsim.numerics.least_squares import trend_terms
from cvsim.numerics.rules import Rule, encode

Model = Literal["level", "level-trend", "regime", "regime-trend"]
Statistic = Literal["adf", "z-t", "z-alpha"]
TruncationRule = Literal["short", "long"]


class GregoryHansen(ResidualProcedure, DatedProcedure, LaggedProcedure, SeveralStatistics, HasPath):
    """The smallest residual statistic over the dates of a break in the long-run relation.

    Examples
    --------
    >>> steps, noise = np.random.default_rng(1).standard_normal((2, 80))
    >>> y = 2 * steps.cumsum() + noise + 9 * (np.arange(80) >= 30)
    >>> result = gregory_hansen(y, steps.cumsum(), k=0, replications=2000)
    >>> result.break_date, result.reject
    (30, True)

    References
    ----------
    Gregory and Hansen (1996), Journal of Econometrics 70, 99-126.
    Gregory and Hansen (1996), Oxford Bulletin of Economics and Statistics 58, 555-560.
    """

    name = "gregory-hansen"
    short_name = "GH"
    citation = "Gregory and Hansen (1996)"
    positional_keys = ("model", "k", "kmax", "kmin")

    trim: Trim = 0.15
    """The share of the sample at each end that is not searched."""
    model: Annotated[Model, one_of(Model, "models")] = "level"
    """Under level the constant breaks, and under regime every term. Either may add a trend."""
    statistic: Annotated[Statistic, one_of(Statistic, "statistics"), Z_NAMES] = "adf"
    """The Dickey-Fuller t with its lags chosen at each date, Z(t) or Z(alpha)."""
    truncation: (
        Annotated[int | TruncationRule, whole_or_name(TruncationRule, "truncation rule", MAX_LAGS)]
        | None
    ) = None
    """Lags in the long-run variance of Z(t) and Z(alpha). By default k if that is a number, and
    otherwise short. short and long are 4 and 12 (T/100)^(1/4), rounded down."""

    @property
    def _powers(self) -> int:
        return 2 if self.model.endswith("trend") else 1

    @property
    def _breaking(self) -> int:
        return self._powers + self.regressors if self.model.startswith("regime") else 1

    def margins(self) -> tuple[int, int]:
        return self._breaking + 1, self._breaking + 1

    def setting(self) -> str:
        return f"model = {self.model}"

    def _truncation(self, T: int) -> int:
        """For the kernel, which takes -1 for the statistic that has none."""
        if self.statistic == "adf":
            return -1
        if self.truncation is None:
            return self.k if isinstance(self.k, int) else truncation_at("short", T)
        return truncation_at(self.truncation, T)

    def length_problem(self, T: int) -> str | None:
        columns = self._powers + self.regressors + self._breaking
        if self._truncation(T) + 2 > T:
            return f"it is too short for a truncation of {self._truncation(T)}"
        problem = self.regression_problem(T, columns) or self.freedom_problem(T, 1 + columns)
        return problem or self.date_problem(T)

    def default_replications(self, T: int) -> int:
        """Each date costs a regression of its own."""
        return super().default_replications(5 * T)

    def scan_group(self) -> Hashable:
        return self.model, self.regressors

    def rule(self, T: int) -> Rule:
        first, last = self.dates(T)
        which = int(self.statistic == "z-alpha")  # the kernel's code for it
        rule = super().rule(T) if self.statistic == "adf" else Rule("fixed", which, which, 0.0)
        return rule._replace(break_rule="min-t", first_date=first, last_date=last)

    def statistic_key(self, T: int) -> Hashable:
        return super().statistic_key(T), self._truncation(T)

    def _search(self, systems: Floats, rules: Sequence[Rule]) -> Floats:
        from cvsim.methods.cointegration.kernels import regime_shift

        T, regime = systems.shape[1], self._breaking > 1
        return regime_shift.search(
            systems, encode(rules, T), self._powers, regime, self._truncation(T)
        )

    @classmethod
    def scanner(cls, procedures: Sequence[Self], T: int) -> Scanner:
        passes: dict[int, list[int]] = defaultdict(list)
        for position, each in enumerate(procedures):
            passes[each._truncation(T)].append(position)
        rules = [each.rule(T) for each in procedures]

        def scan(systems: Floats) -> Floats:
            found = np.empty((len(procedures), len(systems)))
            for cells in passes.values():
                found[cells] = procedures[cells[0]]._search(systems, [rules[i] for i in cells])[0]
            return found

        return scan

    def examine(self, y: Floats) -> Finding:
        T = len(y)
        statistic, date, lags = self._search(y[None], [self.rule(T)])[:, 0, 0].tolist()
        if not math.isfinite(statistic):
            return Finding(statistic)
        columns, after = trend_terms(T, self._powers) | regressor_columns(y), np.arange(T) >= date
        breaking = list(columns.items())[: self._breaking]
        columns |= {f"change in {name}": after * values for name, values in breaking}
        used = int(lags) if self.statistic == "adf" else self._truncation(T)
        return with_regression(Finding(statistic, used, (int(date),)), y, columns)

    def residuals(self, y: Floats, finding: Finding) -> Floats | None:
        if self.statistic != "adf" or finding.relation is None:
            return None
        return autoregression_residuals(finding.relation, finding.lags or 0, {})

    def path(self, y: Floats, finding: Finding, level: float) -> DatePath:
        rule, dates = self.rule(len(y)), thinned(*self.dates(len(y)), finding.breaks[0])
        rules = [rule._replace(first_date=date, last_date=date) for date in dates.tolist()]
        return DatePath(dates, self._search(y[None], rules)[0, :, 0])

    def statistic_choices(self) -> list[Keys]:
        return [{"statistic": name} for name in get_args(Statistic)]

    def wording(self) -> Wording:
        title = f"Gregory-Hansen cointegration test, {self.model} model, {self.statistic}"
        what = "coefficients" if self._breaking > 1 else "constant"
        return wording_of(title, f"they are, perhaps with a break in the relation's {what}")
