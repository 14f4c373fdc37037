"""The minimum Dickey-Fuller GLS tests of Harvey, Leybourne and Taylor (2013)."""

from collections.abc import Hashable, Sequence
from typing import Annotated, ClassVar

from pydantic import Field

from cvsim.dgp.normals import StreamName
from cvsim.fields import Whole, observation
from cvsim.methods.contract import Wording
from cvsim.methods.dates import Trim
from cvsim.methods.finding import ALPHA_NOTE, Finding
from cvsim.methods.lags import OrderOrRule, autoregression_residuals
from cvsim.methods.trend_break._break_search import BreakSearch, Searcher
from cvsim.numerics.arrays import Floats
from cvsim.numerics.least_squares import Coefficient, autoregression, gls_trend
from cvsim.numerics.rules import Rule, encode

_GLS_C = {1: -17.6, 2: -21.5}  # by the number of breaks


class MinimumDickeyFuller(BreakSearch):
    """The smallest DF-GLS t over one or two breaks in the slope. The null may have such breaks too.

    Examples
    --------
    >>> time = np.arange(80)
    >>> y = np.random.default_rng(1).standard_normal(80) + np.maximum(time - 39, 0)
    >>> result = mdf(y, k=0, replications=2_000)
    >>> result.break_date, result.reject
    (40, True)

    References
    ----------
    Harvey, Leybourne and Taylor (2013), Journal of Econometrics 177, 265-284.
    """

    name = "mdf"
    short_name = "MDF"
    citation = "Harvey, Leybourne and Taylor (2013)"
    positional_keys = ("breaks", "k", "kmax", "kmin")
    headline_terms = ("alpha",)
    default_stream: ClassVar[StreamName] = "lanes"

    k: OrderOrRule = "bic"
    """The number of lagged differences, or the rule that chooses it at each date."""
    trim: Trim = 0.15
    """The share of the sample at each end that is not searched, and the least between breaks."""
    breaks: Annotated[Whole, Field(ge=1, le=2)] = 1
    """How many breaks."""

    @property
    def break_model(self) -> int:
        return 3

    def margins(self) -> tuple[int, int]:
        return self.orders[1] + 2, 1

    def regressors(self) -> int:
        return 3 + self.breaks  # with the terms that GLS removes

    def gap(self) -> int:
        return 0 if self.breaks == 1 else 2

    def _gap_at(self, T: int) -> int:
        return max(observation(self.trim, T), self.gap()) if self.gap() else 0

    def length_problem(self, T: int) -> str | None:
        return super().length_problem(T) or self.date_problem(T, self._gap_at(T))

    def scan_group(self) -> Hashable:
        return self.breaks, self.trim if self.gap() else None

    def default_replications(self, T: int) -> int:
        usual = super().default_replications(T)
        return self.fewer_for_many_orders(usual, T) if self.gap() else usual

    def searcher(self, rules: Sequence[Rule], T: int) -> Searcher:
        from cvsim.methods.trend_break.kernels import gls_kinks

        coded = encode(rules, T)
        return lambda series: gls_kinks.search(series, coded, _GLS_C[self.breaks], self._gap_at(T))

    def fitted_trend(self, y: Floats, terms: dict[str, Floats]) -> Floats:
        return gls_trend(y, terms, _GLS_C[self.breaks])

    def regression(
        self, y: Floats, k: int, breaks: Sequence[int], terms: dict[str, Floats]
    ) -> tuple[tuple[Coefficient, ...], str]:
        note = f"{ALPHA_NOTE} The regression is of the series less its broken GLS trend."
        return autoregression(y - self.fitted_trend(y, terms), k, {}), note

    def residuals(self, y: Floats, finding: Finding) -> Floats:
        trend = self.fitted_trend(y, self.terms(len(y), finding.breaks))
        return autoregression_residuals(y - trend, finding.lags or 0, {})

    def wording(self) -> Wording:
        null = "the series has a unit root, with or without breaks in its drift"
        caveat = "The simulated null has no break. One in the drift hardly changes the test's size."
        return super().wording()._replace(null=null, caveat=caveat)
