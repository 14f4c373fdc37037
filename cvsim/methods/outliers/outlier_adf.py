"""The Dickey-Fuller test corrected for outliers, of Charles and Darné (2012)."""

import math
import re
from collections.abc import Callable, Hashable, Sequence
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

import numpy as np
from pydantic import BeforeValidator, Field

from cvsim.dgp.base import Generator, OwnNull
from cvsim.dgp.bootstrap import Bootstrap, Scheme
from cvsim.dgp.process import OUTLIER_TYPES, parse_outlier_type
from cvsim.dgp.random_walk import RandomWalk
from cvsim.errors import SeriesError, SpecError, brief
from cvsim.fields import Keys, Switch, Whole, is_list, one_of, real_number, whole_number, word
from cvsim.methods.abilities import FitsNull, Origin, TakesDates
from cvsim.methods.contract import Wording
from cvsim.methods.finding import ALPHA_NOTE, Finding, Outlier
from cvsim.methods.outliers._detection import (
    LONGEST,
    MAX_OUTLIERS,
    NO_FIT,
    Detection,
    Threshold,
    most_outliers,
    outliers_in,
)
from cvsim.methods.outliers._lagged_terms import search_with_lagged_terms, terms_needed
from cvsim.methods.trends import POWERS, Trend
from cvsim.methods.unit_root.adf import DickeyFuller
from cvsim.numerics.arrays import Floats
from cvsim.numerics.least_squares import LeastSquares, autoregression, independent, trend_terms
from cvsim.numerics.rules import encode

if TYPE_CHECKING:
    from cvsim.methods.outliers.kernels.outlier_search import Found

Calibration = Literal["bradley-jansen", "balke-fomby"]
Term = Literal["step", "pulse"]


def _items(value: Any) -> list[list[Any]]:
    if isinstance(value, str):
        value = [] if word(value) == "none" else re.split(r"[;,]", value.strip(" ;,"))
    if not is_list(value) or len(value) > MAX_OUTLIERS:
        raise ValueError(f"expected up to {MAX_OUTLIERS} outliers, such as 'AO 13; LS 40'")
    return [list(item) if is_list(item) else str(item).split() for item in value]


def _outliers(value: object) -> str:
    listed = {}
    for item in _items(value):
        if len(item) not in (2, 3) or (date := whole_number(item[1])) < 1:
            raise ValueError(f"{brief(item)} must be a type, a date and perhaps a size: AO 13 -5.2")
        size = f" {real_number(item[2]):.4g}" if len(item) == 3 else ""
        listed[date, parse_outlier_type(item[0])] = size
    items = (f"{kind} {date}{listed[date, kind]}" for date, kind in sorted(listed))
    return "; ".join(items) or "none"


class OutlierADF(Detection, DickeyFuller, FitsNull, TakesDates):
    """The Dickey-Fuller test with a term for each outlier, which is sought or given.

    Examples
    --------
    >>> y = np.random.default_rng(1).standard_normal(80).cumsum() + 9 * (np.arange(80) == 39)
    >>> result = outlier_adf(y, k=0, order=(0, 1, 0), replications=2_000)
    >>> result.outliers[["date", "type"]].values.tolist()
    [[40, 'AO']]

    References
    ----------
    Charles and Darné (2012), Trends and Random Walks in Macroeconomic Time Series: A Reappraisal.
    """

    name = "outlier-adf"
    short_name = "Outlier ADF"
    citation = "Charles and Darné (2012)"
    default_null = OwnNull.name
    date_keys = ("outliers",)
    longest = LONGEST

    trend: Trend = "ct"
    """The deterministic terms: n none, c a constant, ct a constant and a trend."""
    threshold: Threshold = 0.05
    """The t-ratio that makes an outlier; or a level, whose t-ratio is simulated for this T."""
    outliers: Annotated[str, BeforeValidator(_outliers)] | None = None
    """Such as 'AO 13; LS 40 -5'. Those with a size, in standard deviations, are put in the null."""
    calibration: Annotated[Calibration, one_of(Calibration, "calibrations")] | None = None
    """bradley-jansen searches each series. balke-fomby, the default given outliers, holds them."""
    plant_outliers: Switch | None = None
    """Whether a series' null has its outliers. By default under bradley-jansen, or given sizes."""
    io_term: Annotated[Term, one_of(Term)] = "step"
    """An IO's term in the regression."""
    lagged_terms: Switch = False
    """Whether each outlier's term has k + 1 lags too, which take its size out of the statistic."""
    outlier_count: Annotated[Whole, Field(ge=1, le=MAX_OUTLIERS)] | None = None
    """Take this many of the largest outliers from each series, in place of a threshold."""

    @property
    def _holds_fixed(self) -> bool:
        return self.calibration == "balke-fomby" or (not self.calibration and bool(self.outliers))

    @property
    def _listed(self) -> list[Outlier]:
        items = _items(self.outliers or "none")
        return [Outlier(kind, int(date), *map(float, size)) for kind, date, *size in items]

    @property
    def _decays(self) -> dict[str, float]:
        return {"AO": 0.0, "LS": 1.0, "TC": self.delta, "IO": float(self.io_term == "step")}

    def ignored_keys(self) -> dict[str, str]:
        if self._holds_fixed and self.outliers is None:
            return {"calibration": "balke-fomby holds outliers fixed. Add them: 'outliers: AO 13'."}
        unsized = bool(self._listed) and not any(math.isfinite(o.size) for o in self._listed)
        planted = not self._holds_fixed if self.plant_outliers is None else self.plant_outliers
        if unsized and planted:
            return {"outliers": "without sizes they cannot be put in the null. Write 'AO 13 -5'."}
        if self.lagged_terms and self.io_term == "pulse":
            return {"io_term": "no lags of a pulse can absorb an IO's lasting effect. Use step."}
        sought = self.outliers is None or self.calibration is not None
        return (
            super().ignored_keys()
            | self.unless(self.outlier_count is None, "outlier_count is left out", "threshold")
            | self.unless(sought, "calibration is 'bradley-jansen'", "outlier_count")
        )

    def length_problem(self, T: int) -> str | None:
        if late := [outlier.date for outlier in self._listed if outlier.date > T]:
            return f"an outlier is at observation {late[0]}"
        if (self.outlier_count or 0) > most_outliers(T):
            return f"outlier_count = {self.outlier_count} is over a fifth of it"
        setting = f"{self.lags_in_words} and the lagged terms" if self.lagged_terms else ""
        regressors = 1 + POWERS[self.trend] + self._room_for_terms(T)
        return self.arima_problem(T) or self.freedom_problem(T, regressors, setting)

    def _room_for_terms(self, T: int) -> int:
        sought = 0 if self._holds_fixed else self.outlier_count or most_outliers(T)
        if not self.lagged_terms:
            return sought or len(self._listed)
        # A threshold's worst case, T/5 outliers far apart, would rule out every T from k = 3.
        k = self.orders[1]
        certain = 0 if self._holds_fixed else (self.outlier_count or 1) * (k + 2)
        return max(sought, certain, terms_needed([each.date for each in self._listed], k, T))

    def scan_group(self) -> Hashable:
        return tuple(self.model_dump(exclude={"k", "kmin", "kmax", "lag_level"}).items())

    def default_replications(self, T: int) -> int:
        if self._holds_fixed:
            return super().default_replications(T)
        return min(10_000, max(1_000, 2_000 // T * 1_000))

    def null_generator(self) -> Generator:
        planted = [outlier[:3] for outlier in self._listed if math.isfinite(outlier.size)]
        if not planted or self.plant_outliers is False:
            return RandomWalk()
        kinds, dates, sizes = zip(*planted, strict=True)
        keys = {"outlier_type": kinds, "outlier_date": dates, "outlier_size": sizes}
        return RandomWalk.parse(keys | {"outlier_decay": self.delta})

    def search(self, procedures: Sequence[Self], series: Floats) -> Floats:
        from cvsim.methods.outliers.kernels import intervention

        R, T = series.shape
        if self._holds_fixed:
            rows = [(OUTLIER_TYPES.index(each.type), each.date, 0.0, 0.0) for each in self._listed]
            counts, outliers = np.full(R, len(rows)), np.tile(np.reshape(rows, (-1, 4)), (R, 1, 1))
        else:
            counts, outliers, *_ = self._seek(series)
        decays = np.array([self._decays[kind] for kind in OUTLIER_TYPES])
        terms = intervention.Interventions(counts, outliers, decays, POWERS[self.trend])
        rules = [each.rule(T) for each in procedures]
        if self.lagged_terms:
            return search_with_lagged_terms(series, rules, terms)
        return intervention.search(series, encode(rules, T), terms)

    def _seek(self, series: Floats) -> "Found":
        if self.outlier_count:
            return self.detect_largest(series, self.outlier_count)
        return self.detect(series, self.t_threshold(self.threshold, series.shape[1]))

    @classmethod
    def with_numbered_dates(cls, options: Keys, number_of: Callable[[str, object], object]) -> Keys:
        try:
            items = _items(options.get("outliers"))
        except ValueError:  # none are given, or the field will say what is wrong
            return dict(options)
        numbered = [[*i[:1], *(number_of("outliers", d) for d in i[1:2]), *i[2:]] for i in items]
        return {**options, "outliers": numbered}

    def _correct(self, y: Floats) -> tuple[tuple[Outlier, ...], Floats]:
        """The series' outliers, found or given, and the series without them."""
        given = self._holds_fixed and self.outliers is not None
        found = self.detect(y[None], math.inf, self._listed) if given else self._seek(y[None])
        if found.counts[0] < 0:
            raise SeriesError(f"{NO_FIT}.")
        return outliers_in(found), found.corrected[0]

    def fitted_to(self, y: Floats, source: Origin) -> Self:
        if reason := self.ignored_keys().get("outlier_count"):  # what is learnt would hide it
            raise SpecError(f"outlier_count: {reason}", ("outlier_count",))
        outliers, corrected = self._correct(y)
        unit = np.abs(corrected).max()
        sigma = np.diff(corrected / unit).std() * unit
        stated = {each[:2]: each.size for each in self._listed if math.isfinite(each.size)}
        plant = self.plant_outliers
        plant = not self._holds_fixed or bool(stated) if plant is None else plant
        sized = [(*o[:2], stated.get(o[:2], o.size / sigma))[: 2 + plant] for o in outliers]
        keep = self.outliers is not None and not self._holds_fixed  # they only describe the null
        learnt = {"outliers": self.outliers if keep else sized, "plant_outliers": plant}
        learnt["calibration"] = "balke-fomby" if self._holds_fixed else "bradley-jansen"
        return self.parse(self.model_dump() | learnt)

    def bootstrap(self, y: Floats, scheme: Scheme, order: int | None) -> Generator:
        corrected = self._correct(y)[1]
        clean = Bootstrap.fitted(corrected, "differences", scheme, order, self.trend == "ct")
        return clean.plus(y - corrected) if self.plant_outliers else clean

    def examine(self, y: Floats) -> Finding:
        statistic, _, lags = self.search([self], y[None])[:, 0, 0].tolist()
        if not math.isfinite(statistic):
            return Finding(statistic)
        T, k, outliers = len(y), int(lags), self._correct(y)[0]
        terms = trend_terms(T, POWERS[self.trend])
        for kind, date, *_ in outliers:
            effect = self._decays[kind] ** np.arange(T - date + 1)
            for lag in range(k + 2 if self.lagged_terms else 1):
                name = f"{kind} {date} lag {lag}" if lag else f"{kind} {date}"
                terms[name] = np.append(np.zeros(date - 1 + lag), effect)[:T]
        terms = independent(terms, slice(k + 1, None))
        note = f"{ALPHA_NOTE} Outliers bear their observation's number. Collinear ones are out."
        trend = y - LeastSquares(terms, y).residuals if terms else None
        by_threshold = not (self._holds_fixed or self.outlier_count)
        details = {"threshold": self.t_threshold(self.threshold, T)} if by_threshold else {}
        coefficients = autoregression(y, k, terms)
        return Finding(statistic, k, (), coefficients, note, trend, details, outliers)

    def statistic_key(self, T: int) -> Hashable:
        keys = {"trend", "delta", "io_term"}
        if not self._holds_fixed:
            keys |= {"order", "d", "types", "outlier_count" if self.outlier_count else "threshold"}
        if self.lagged_terms:  # only when set, so that what earlier releases cached is still found
            keys.add("lagged_terms")
        terms = tuple(each[:2] for each in self._listed) if self._holds_fixed else None
        return self.rule(T), terms, tuple(self.model_dump(include=keys).items())

    def wording(self) -> Wording:
        caveat = "The null takes the outliers as known beforehand." if self._holds_fixed else ""
        sizes_matter = not (self.lagged_terms and self._holds_fixed)
        if sizes_matter and not self.plant_outliers and self.outliers != "none":
            caveat = (
                "The null has the outliers' terms but no outliers, so real ones beside a unit root "
                "can cause a rejection. plant_outliers = true puts them in."
            )
        title = "Dickey-Fuller test corrected for outliers"
        null = "the series has a unit root, apart from its outliers"
        return super().wording()._replace(title=title, null=null, caveat=caveat)
