"""The unit-root test of Clemente, Montañés and Reyes (1998), with two shifts in the mean."""

from collections.abc import Hashable, Sequence
from typing import ClassVar

from cvsim.dgp.normals import StreamName
from cvsim.methods.contract import Wording
from cvsim.methods.dates import Trim
from cvsim.methods.finding import ALPHA_NOTE, Finding
from cvsim.methods.lags import autoregression_residuals
from cvsim.methods.trend_break._break_search import BreakSearch, Searcher
from cvsim.methods.trend_break._forms import Form, impulses, two_step_residuals, two_steps
from cvsim.numerics.arrays import Floats
from cvsim.numerics.least_squares import Coefficient, autoregression
from cvsim.numerics.rules import Rule, encode


class Clemente(BreakSearch):
    """A test of a unit root, against stationarity around a mean that shifts twice. It has no trend.

    Examples
    --------
    >>> y = np.random.default_rng(1).standard_normal(80) + np.repeat([0, 9, 3], [25, 30, 25])
    >>> result = clemente(y, "additive", k=0, replications=2_000)
    >>> result.break_dates, result.reject
    ((24, 54), True)

    The impulses absorb an observation, so the dates are often one before the true ones, 25 and 55.

    References
    ----------
    Clemente, Montañés and Reyes (1998), Economics Letters 59, 175-182.
    """

    name = "clemente"
    short_name = "CMR"
    citation = "Clemente, Montañés and Reyes (1998)"
    positional_keys = ("form", "k", "kmax", "kmin")
    headline_terms = ("alpha",)
    default_stream: ClassVar[StreamName] = "lanes"

    trim: Trim = 0.05
    """The share of the sample at each end that is not searched."""
    form: Form = "innovational"
    """Whether a shift unfolds through the series' dynamics (innovational), or comes at once."""

    @property
    def break_model(self) -> int:
        return 1

    @property
    def has_slope(self) -> bool:
        return False

    def margins(self) -> tuple[int, int]:
        return self.orders[1] + 2, 2

    def regressors(self) -> int:
        return 2 * self.orders[1] + 6 if self.form == "additive" else 6  # with both steps

    def gap(self) -> int:
        return 2

    def scan_group(self) -> Hashable:
        return self.form

    def default_replications(self, T: int) -> int:
        return self.fewer_for_many_orders(super().default_replications(T), T)

    def searcher(self, rules: Sequence[Rule], T: int) -> Searcher:
        from cvsim.methods.trend_break.kernels import additive_jumps, mean_shifts

        coded = encode(rules, T)
        if self.form == "additive":
            slopes = additive_jumps.NO_SLOPE
            return lambda series: additive_jumps.search(series, coded, slopes, self.gap())
        return lambda series: mean_shifts.search(series, coded, self.gap())

    def regression(
        self, y: Floats, k: int, breaks: Sequence[int], terms: dict[str, Floats]
    ) -> tuple[tuple[Coefficient, ...], str]:
        if self.form == "additive":
            return two_steps(y, k, terms, impulses(len(y), breaks, k))
        return autoregression(y, k, terms | impulses(len(y), breaks)), ALPHA_NOTE

    def residuals(self, y: Floats, finding: Finding) -> Floats:
        T, k, terms = len(y), finding.lags or 0, self.terms(len(y), finding.breaks)
        if self.form == "additive":
            return two_step_residuals(y, k, terms, impulses(T, finding.breaks, k))
        return autoregression_residuals(y, k, terms | impulses(T, finding.breaks))

    def wording(self) -> Wording:
        wording = super().wording()
        return wording._replace(title=f"{wording.title}, {self.form}")
