"""Johansen's (1988, 1991) tests of the cointegrating rank."""

import functools
import math
from collections.abc import Callable, Hashable, Sequence
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from cvsim.dgp.base import Generator
from cvsim.dgp.robust.model import Settings
from cvsim.dgp.robust.system import SystemModel
from cvsim.dgp.robust.system_fitting import Terms, fit_system
from cvsim.dgp.systems import CommonTrends
from cvsim.errors import SpecError
from cvsim.fields import (
    MAX_VARIABLES,
    Dates,
    Keys,
    Switch,
    Whole,
    numbers_in,
    observation,
    one_of,
)
from cvsim.methods.abilities import ChoosesRank, check_variable_count
from cvsim.methods.cointegration._error_correction import (
    CASES,
    ErrorCorrection,
    dates_in,
    scaled_terms,
)
from cvsim.methods.cointegration.kernels.design import ALWAYS, Column, Design, encode
from cvsim.methods.contract import Scanner, Tail, Wording
from cvsim.methods.finding import Estimates, Finding
from cvsim.numerics.arrays import Floats
from cvsim.numerics.vector_autoregression import lagged_differences, reduced_rank, regress

Statistic = Literal["trace", "max-eigen"]

# In standard deviations of a shock: enough to swamp a random walk at any T, as the tables assume.
_DRIFT, _CURVATURE = 100.0, 10.0


class Johansen(ErrorCorrection, ChoosesRank):
    """Johansen's likelihood-ratio tests of the number of long-run relations.

    The result has the table of every rank, the `rank` that it implies, the `eigenvalues` and the
    normalised `vectors`. Its own `stat` and `pvalue` are those of the null rank that is given.

    Examples
    --------
    >>> a, b, noise = np.random.default_rng(1).standard_normal((3, 120))
    >>> data = np.column_stack([2 * a.cumsum() + noise, a.cumsum(), b.cumsum()])
    >>> result = johansen(data, case=2, k=1)
    >>> result.rank, round(float(result.vectors.iloc[1, 0]))
    (1, -2)

    References
    ----------
    Johansen (1991), Econometrica 59, 1551-1580.
    Cavaliere, Rahbek and Taylor (2012), Econometrica 80, 1721-1740.
    """

    name = "johansen"
    short_name = "Johansen"
    citation = "Johansen (1991)"
    positional_keys = ("case", "k", "kmax", "kmin")
    date_keys = ("dummies", "level_breaks")

    variables: Annotated[Whole, Field(ge=1, le=MAX_VARIABLES)] = 2
    """The number of variables. For a series, its data say."""
    rank: Annotated[Whole, Field(ge=0, lt=MAX_VARIABLES)] = 0
    """The number of relations under the null."""
    statistic: Annotated[Statistic, one_of(Statistic, "statistics")] = "trace"
    """Against any higher rank, or against the next."""
    drift: Switch = True
    """In cases 3 and 5, whether the last term drives the data, as the usual tables assume."""
    level_breaks: Dates | None = None
    """The last date before each shift in the variables' levels, with spaces between them."""

    @model_validator(mode="after")
    def _rank_is_below_full(self) -> Self:
        if self.rank >= self.variables:
            message = (
                f"rank = {self.rank} needs more than {self.variables} variables. Lower it; or, for "
                "a table of every rank, take one number of variables at a time."
            )
            raise SpecError(message, ("rank",))
        return self

    def ignored_keys(self) -> dict[str, str]:
        return self.unless(self.case in (3, 5), "case is 3 or 5", "drift")

    def variable_count(self) -> int:
        return self.variables

    @classmethod
    def keys_for_variables(cls, count: int) -> Keys:
        check_variable_count(count)
        return {"variables": count}

    @classmethod
    def with_numbered_dates(cls, options: Keys, number_of: Callable[[str, object], object]) -> Keys:
        options = super().with_numbered_dates(options, number_of)
        if options.get("level_breaks") is None:
            return options
        dates = [number_of("level_breaks", date) for date in dates_in(options["level_breaks"])]
        return options | {
            "level_breaks": dates[0] if len(dates) == 1 else " ".join(map(str, dates))
        }

    @property
    def rejection_tail(self) -> Tail:
        return "upper"

    def null_generator(self) -> Generator:
        drift = _DRIFT if self.drift and self.case == 3 else 0.0
        curvature = _CURVATURE if self.drift and self.case == 5 else 0.0
        return CommonTrends(stationary=self.rank, drift=drift, curvature=curvature)

    def statistic_choices(self) -> list[Keys]:
        ranks = range(self.variables)
        return [{"statistic": s, "rank": r} for s in ("trace", "max-eigen") for r in ranks]

    def longest_lag(self) -> int:
        return self.orders[1]

    def most_columns(self) -> int:
        shifts = len(numbers_in(self.level_breaks))
        return self.term_count() + (self.variables + shifts) * (self.orders[1] + 2)

    def _breaks(self, T: int) -> list[int]:
        return sorted(observation(date, T) for date in numbers_in(self.level_breaks))

    def length_problem(self, T: int) -> str | None:
        k, dates = self.orders[1], self._breaks(T)
        if problem := super().length_problem(T):
            return problem
        if dates and np.diff([0, *dates, T]).min() < k + 2:
            return f"with {self.lags_in_words}, level_breaks must leave regimes of {k + 2} or more"
        return None

    def _shifts(self, T: int, k: int) -> tuple[list[list[Floats]], dict[str, Floats]]:
        """A shift in the levels adds an impulse for each lag, and a step to the long run."""
        time, dates = np.arange(1, T + 1), self._breaks(T)
        impulses = [[1.0 * (time == date + 1 + lag) for date in dates] for lag in range(k + 1)]
        steps = {f"shift {i}": (time > date + 1).astype(float) for i, date in enumerate(dates, 1)}
        return impulses, steps

    def _with_shifts(self, terms: Terms, k: int) -> Terms:
        impulses, steps = self._shifts(len(terms.free), k)
        free = np.column_stack([terms.free, *(each for lag in impulses for each in lag)])
        return Terms(free, np.column_stack([terms.restricted, *steps.values()]))

    def _design(self, T: int) -> Design:
        (low, high), m = self.at_length(T).orders, self.variables
        (free, restricted), (impulses, steps) = self.terms(T), self._shifts(T, high)
        group = 0 if low < high else ALWAYS
        rows, short_run = list(free.values()), [Column(number) for number in range(len(free))]
        for lag, of_lag in enumerate(impulses):
            short_run += [Column(len(rows) + i, group, lag) for i in range(len(of_lag))]
            rows += of_lag
        first_restricted = len(rows)
        rows += [*restricted.values(), *steps.values()]
        changes = len(rows) + m
        for lag in range(1, high + 1):
            short_run += [Column(changes + lag * m + i, group, lag) for i in range(m)]
        long_run, dependents = range(first_restricted, changes), range(changes, changes + m)
        ranges, powers = [(low, high)] if low < high else [], CASES[self.case][:2]
        terms = scaled_terms(rows, T)
        return encode(terms, m, powers, short_run, long_run, dependents, ranges, str(self.k))

    def scan_group(self) -> Hashable:
        return None

    def _of_ranks(self, max_eigen: Floats) -> Floats:
        """Summed in order, which NumPy's `sum` does not promise for every shape."""
        last = self.variables if self.statistic == "trace" else self.rank + 1
        return functools.reduce(np.add, max_eigen[self.rank : last])

    @classmethod
    def scanner(cls, procedures: Sequence[Self], T: int) -> Scanner:
        from cvsim.methods.cointegration.kernels import eigenvalues

        alike = {"rank": 0, "statistic": "trace", "drift": True}
        models = [each.model_copy(update=alike) for each in procedures]
        designs = {model: model._design(T) for model in dict.fromkeys(models)}

        def scan(systems: Floats) -> Floats:
            found = {model: eigenvalues.search(systems, d) for model, d in designs.items()}
            return np.array(
                [p._of_ranks(found[m]) for p, m in zip(procedures, models, strict=True)]
            )

        return scan

    def examine(self, y: Floats) -> Finding:
        from cvsim.methods.cointegration.kernels import eigenvalues

        found = eigenvalues.search(y[None], self._design(len(y)))
        if not math.isfinite(statistic := self._of_ranks(found).item()):
            return Finding(statistic)
        k, T = int(found[-1, 0]), len(y)
        free, restricted = self.terms(T)
        terms = self._with_shifts(Terms.of(free, restricted, T), k)
        levels, changes = np.hstack([y[k:-1], terms.restricted[k + 1 :]]), np.diff(y, axis=0)[k:]
        others = np.hstack([terms.free[k + 1 :], lagged_differences(y, range(1, k + 1), k + 1)])
        values, vectors = reduced_rank(changes, levels, others)
        vectors = vectors / vectors[0]
        loadings = regress(changes, np.hstack([levels @ vectors, others]))[0][: self.variables].T
        names = tuple(f"{{{i}}}" for i in range(self.variables))
        rows = (*names, *restricted, *self._shifts(T, k)[1])
        numbers = tuple(str(i + 1) for i in range(self.variables))
        tables = {
            "eigenvalues": Estimates("Eigenvalues", ("eigenvalue",), numbers, values[None]),
            "vectors": Estimates("Relations (beta)", rows, numbers, vectors),
            "loadings": Estimates("Adjustment (alpha)", names, numbers, loadings),
        }
        relation = np.append(levels @ vectors[:, 0], np.nan)
        return Finding(statistic, k, tables=tables, relation=np.append([np.nan] * k, relation))

    def robust_model(self, y: Floats, settings: Settings) -> SystemModel:
        def terms(k: int) -> list[Terms]:
            return [self._with_shifts(each, k) for each in self.null_terms(len(y))]

        return fit_system(y, self.rank, terms, self.orders[0], settings.season)

    def wording(self) -> Wording:
        r = self.rank
        title = f"Johansen cointegration test, case {self.case} ({CASES[self.case].words})"
        some = {0: "no long-run relation", 1: "at most one long-run relation"}
        null = f"the variables have {some.get(r, f'at most {r} long-run relations')}"
        more = f"they have {r + 1}{' or more' if self.statistic == 'trace' else ''}"
        caveat = "The simulated null has no short-run dynamics, which matter in a short series."
        if self.case in (3, 5) and self.drift:
            trend = "a linear" if self.case == 3 else "a quadratic"
            caveat += (
                f" Like the usual tables, it assumes that the data have {trend} trend. If they have"
                f" none it rejects too often: set drift = false, or use case {self.case - 1}."
            )
        return Wording(title, null, more, f"rank {r}", caveat)
