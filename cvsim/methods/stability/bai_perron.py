"""The tests for several breaks of Bai and Perron (1998, 2003)."""

import functools
import math
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from cvsim.dgp.base import Generator, OwnNull
from cvsim.dgp.normals import StreamName
from cvsim.dgp.robust.fitting import check_shortest
from cvsim.dgp.robust.model import Settings
from cvsim.dgp.robust.wild import WildModel
from cvsim.dgp.streams import PilotStream
from cvsim.errors import SeriesError, SpecError
from cvsim.fields import Keys, Real, Switch, one_of
from cvsim.methods.abilities import ConditionsOnData, CountsBreaks, HasRobustNull, Partitions
from cvsim.methods.contract import Scanner, Tail, Wording, shortest
from cvsim.methods.finding import Finding
from cvsim.methods.stability._estimates import RegimeFit
from cvsim.methods.stability._nulls import KnownRegimes, wild_model
from cvsim.methods.stability._options import BreakingRegression, Count
from cvsim.methods.stability._regression import TREND, Model, Regression
from cvsim.numerics.arrays import Floats

Statistic = Literal["sup-f", "ud-max", "wd-max", "sequential"]
Covariance = Literal["classical", "hac"]
Selection = Literal["sequential", "bic"]
TrimOf = Literal["sample", "regime"]

_PILOT_T, _PILOT_DRAWS = 200, 20_000


class BaiPerron(BreakingRegression, CountsBreaks, ConditionsOnData, HasRobustNull):
    """Tests for one or more breaks in a mean, a trend or a regression, at unknown dates.

    The result has the chosen number of `breaks`, their dates with confidence `intervals`, each
    regime's `coefficients`, and every test in `statistics`. With one break it is Andrews' sup-Wald.

    Examples
    --------
    >>> y = np.random.default_rng(1).standard_normal(90) + np.repeat([0, 5, 1], 30)
    >>> result = bai_perron(y, replications=5000)
    >>> result.breaks, result.break_dates
    (2, (30, 60))

    References
    ----------
    Bai and Perron (1998), Econometrica 66, 47-78.
    Bai and Perron (2003), Journal of Applied Econometrics 18, 1-22.
    """

    name = "bai-perron"
    short_name = "BP"
    citation = "Bai and Perron (1998)"
    positional_keys = ("trend", "breaks")
    default_null: ClassVar[str] = OwnNull.name
    default_stream: ClassVar[StreamName] = "lanes"
    longest = 20_000

    statistic: Annotated[Statistic, one_of(Statistic, "statistics")] = "sup-f"
    """No break against `breaks`; against any number, with equal or balanced weights; or one fewer
    than `breaks` against that many."""
    breaks: Count | None = None
    """The number under the alternative, whose dates are then reported. By default the test is of
    one, and the number that is reported is chosen. ud-max and wd-max go up to max_breaks."""
    covariance: Annotated[Covariance, one_of(Covariance)] = "classical"
    """hac allows each regime its own variance and autocorrelation."""
    prewhiten: Switch = True
    """Whether hac first fits a VAR(1), as the paper does."""
    trim_of: Annotated[TrimOf, one_of(TrimOf)] = "sample"
    """What trim is a share of when the sequential test splits a regime."""
    weight_level: Annotated[Real, Field(ge=0.005, le=0.5)] = 0.05
    """The level at which wd-max gives each number of breaks the same critical value."""
    selection: Annotated[Selection, one_of(Selection)] = "sequential"
    """What chooses the number of breaks that is reported."""

    @model_validator(mode="after")
    def _breaks_have_room(self) -> Self:
        key, most = "breaks" if self.breaks else "max_breaks", self.most_breaks()
        if self.breaks and self.max_breaks and self.breaks > self.max_breaks:
            raise SpecError(f"breaks = {self.breaks} is above max_breaks. Raise that.", (key,))
        if (most + 1) * self.trim > 1 + 1e-9:
            message = f"trim = {self.trim:g} leaves no room for {most} breaks. Lower one of them."
            raise SpecError(message, (key,))
        return self

    def ignored_keys(self) -> dict[str, str]:
        return self.unless(self.covariance == "hac", "covariance is hac", "prewhiten")

    @property
    def rejection_tail(self) -> Tail:
        return "upper"

    def most_breaks(self) -> int:
        return max(super().most_breaks(), self.breaks or 1)

    @property
    def _whitens(self) -> bool | None:
        return self.prewhiten if self.covariance == "hac" else None

    @property
    def _null_breaks(self) -> int:
        return (self.breaks or 1) - 1 if self.statistic == "sequential" else 0

    @property
    def _sought(self) -> int:
        """The most breaks that its statistic needs the dates of."""
        if self.statistic in ("ud-max", "wd-max"):
            return self.most_breaks()
        return self._null_breaks or self.breaks or 1

    @property
    def _fewest(self) -> int:
        """Observations in a regime."""
        terms = len(self._terms)
        return 2 * terms + 3 if self.covariance == "hac" else terms + 1

    def length_problem(self, T: int) -> str | None:
        if self.model(T).least < self._fewest:
            return f"trim = {self.trim:g} gives a regime fewer than {self._fewest} observations"
        return None

    def default_replications(self, T: int) -> int:
        """The search grows with the square of T. All the statistics get the same number."""
        cost = T**2 * len(self._terms) ** 2 * (8 if self._whitens is not None or self._fixed else 1)
        return min(100_000, max(2_000, 4 * 10**6 // cost * 1_000))

    def _null(self, **keys: object) -> KnownRegimes:
        first = self.model(1).breaking[0]
        term = "regressor" if isinstance(first, int) else first
        return KnownRegimes.parse(
            {"term": term, "column": first if isinstance(first, int) else 1} | keys
        )

    def null_generator(self) -> Generator:
        if not self._null_breaks:
            return KnownRegimes()
        return self._null(
            spaced=self._null_breaks, share=self.trim if self.trim_of == "sample" else 0
        )

    def null_given(self, y: Floats) -> Generator:
        x = y.reshape(len(y), -1)[:, 1:]
        regressors = tuple((x / np.abs(x).max(axis=0)).T.ravel().tolist())
        if not self._null_breaks:
            return KnownRegimes(regressors=regressors)
        edges = self._regression(y, self._null_breaks).partition(self._null_breaks).edges[0]
        return self._null(known=tuple(edges[1:-1].tolist()), regressors=regressors)

    def statistic_key(self, T: int) -> Hashable:
        kind = self.statistic if self._null_breaks or self.statistic != "sequential" else "sup-f"
        further = {"wd-max": self.weight_level, "sequential": self.trim_of}.get(kind)
        return self.model(T), self.trim, self._whitens, kind, self._sought, further

    def scan_group(self) -> Hashable:
        return None

    def _regression(self, y: Floats, most: int) -> Regression:
        return Regression(self.model(len(y)), y[None], most)

    def _statistics(self, regression: Regression) -> Floats:
        if self._null_breaks:
            trim = self.trim if self.trim_of == "regime" else None
            return regression.one_more(self._null_breaks, self._whitens, trim, self._fewest)
        if self.statistic in ("sup-f", "sequential"):
            return regression.sup_f(self._sought, self._whitens)
        each = np.array([regression.sup_f(m + 1, self._whitens) for m in range(self._sought)])
        if self.statistic == "wd-max":
            T = min(regression.series.shape[1], max(_PILOT_T, 2 * (shortest(self) or 0)))
            each *= _weights(self, T)[:, None]
        return np.asarray(each.max(axis=0))

    @classmethod
    def scanner(cls, procedures: Sequence[Self], T: int) -> Scanner:
        most: dict[Model, int] = {}
        for each in procedures:
            most[each.model(T)] = max(most.get(each.model(T), 1), each._sought)

        def scan(series: Floats) -> Floats:
            fits = {model: Regression(model, series, count) for model, count in most.items()}
            return np.array([each._statistics(fits[each.model(T)]) for each in procedures])

        return scan

    def can_split(self, y: Floats, breaks: int) -> bool:
        lengths = np.diff(self._regression(y, breaks).partition(breaks).edges[0])
        least = self.model(len(y)).least if self.trim_of == "sample" else self._fewest
        return bool(lengths.max() >= 2 * least)

    def examine(self, y: Floats) -> Finding:
        model = self.model(len(y))
        for column in (term for term in model.breaking if isinstance(term, int)):
            changes = np.flatnonzero(np.diff(y[:, column], prepend=np.nan, append=np.nan))
            if np.diff(changes).max() >= model.least:
                raise SeriesError(
                    f"regressor {column} is constant for as long as a regime may last, so its "
                    "coefficient cannot break. Name it in fixed."
                )
        if self._null_breaks and not self.can_split(y, self._null_breaks):
            raise SeriesError(
                f"with {self._null_breaks} breaks, no regime is long enough to split. Lower trim."
            )
        return super().examine(y)

    def partitions(self, y: Floats) -> Partitions:
        T, regression = len(y), self._regression(y, self.most_breaks())
        found = [regression.partition(m).edges[0].tolist() for m in range(self.most_breaks() + 1)]
        errors = [RegimeFit(regression.model, y, edges, None).residuals for edges in found]
        unit, each_break = np.abs(errors[0]).max(), len(regression.model.breaking) + 1
        sums = np.array([np.sum((each / unit) ** 2) for each in errors])
        parameters = len(self._terms) + 1 + each_break * np.arange(len(found))
        with np.errstate(all="ignore"):
            fit = T * (np.log(2 * math.pi * sums / T) + 2 * math.log(unit) + 1)
            ssr = sums * unit**2
        return Partitions(
            [tuple(edges[1:-1]) for edges in found], ssr, fit + parameters * math.log(T)
        )

    def at_dates(
        self, y: Floats, finding: Finding, dates: tuple[int, ...], level: float
    ) -> Finding:
        fit = RegimeFit(self.model(len(y)), y, [0, *dates, len(y)], self._whitens)
        errors = "HAC, for each regime" if self.covariance == "hac" else "classical"
        return replace(
            finding,
            breaks=dates,
            coefficients=fit.coefficients(),
            regression_note=f"The standard errors are {errors}, and take the dates as known.",
            trend=fit.fitted,
            spans=tuple(fit.intervals(1 - level)),
        )

    def statistic_choices(self) -> list[Keys]:
        counts = range(1, self.most_breaks() + 1)
        return [
            *({"statistic": "sup-f", "breaks": m} for m in counts),
            *({"statistic": name, "breaks": counts[-1]} for name in ("ud-max", "wd-max")),
            *({"statistic": "sequential", "breaks": m} for m in counts[1:]),
        ]

    def robust_model(self, y: Floats, settings: Settings) -> WildModel:
        check_shortest(len(y))
        model, dates = self.model(len(y)), self.partitions(y).dates[self._null_breaks :]
        residuals = [RegimeFit(model, y, [0, *each, len(y)], None).residuals for each in dates]
        return wild_model(y, residuals, self._null_breaks, len(model.breaking) + 1)

    def wording(self) -> Wording:
        model, known = self.model(1), self._null_breaks
        what = (
            "regression"
            if self.regressors or model.fixed
            else "trend"
            if TREND in model.breaking
            else "mean"
        )
        count = {0: "no break", 1: "one break"}
        null, number = count.get(known, f"{known} breaks"), self._sought + (known > 0)
        more = count.get(number, f"{number} breaks")
        more = f"up to {more}" if self.statistic.endswith("max") else more
        caveat = (
            "The simulated errors are Gaussian white noise. Autocorrelation can pass for breaks."
        )
        title = f"Bai-Perron test for breaks in the {what}, {self.statistic}"
        brief = "stability" if not known else null
        return Wording(title, f"the {what} has {null}", f"it has {more}", brief, caveat)


@functools.lru_cache(64)
def _weights(procedure: BaiPerron, T: int) -> Floats:
    """One break's critical value over each number's. They are part of the statistic's definition,
    so they come from the test's own null and a seed of their own."""
    counts = range(1, procedure.most_breaks() + 1)
    each = [procedure.model_copy(update={"statistic": "sup-f", "breaks": m}) for m in counts]
    scan, pilot = BaiPerron.scanner(each, T), PilotStream(KnownRegimes(), 0, T, "lanes")
    draws = np.hstack(
        [scan(block) for block in pilot.blocks(_PILOT_DRAWS, procedure.variable_count())]
    )
    points = np.nanquantile(draws, 1 - procedure.weight_level, axis=1)
    return np.asarray(points[0] / points)
