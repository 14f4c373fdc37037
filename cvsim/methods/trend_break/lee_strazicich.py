"""The minimum LM unit-root tests of Lee and Strazicich (2003, 2013)."""

from collections.abc import Hashable, Sequence
from typing import Annotated

import numpy as np
from pydantic import Field

from cvsim.fields import Whole
from cvsim.methods.contract import Wording
from cvsim.methods.dates import Trim
from cvsim.methods.finding import Finding
from cvsim.methods.lags import LargestOrder
from cvsim.methods.trend_break._break_search import ModelSearch, Searcher
from cvsim.numerics.arrays import Floats
from cvsim.numerics.least_squares import Coefficient, LeastSquares
from cvsim.numerics.rules import Rule, encode


class LeeStrazicich(ModelSearch):
    """The minimum LM test of a unit root, with one or two breaks under both hypotheses.

    It is the t-ratio on the lagged series, detrended by the regression in differences.

    Examples
    --------
    >>> y = np.random.default_rng(1).standard_normal(80) + 6 * (np.arange(80) >= 30)
    >>> lee_strazicich(y, model=1, breaks=1, k=0, replications=2_000).break_dates
    (30,)

    References
    ----------
    Lee and Strazicich (2003), Review of Economics and Statistics 85, 1082-1089.
    Lee and Strazicich (2013), Economics Bulletin 33, 2483-2492.
    """

    name = "lee-strazicich"
    short_name = "LS"
    citation = "Lee and Strazicich (2003, 2013)"
    positional_keys = ("model", "breaks", "k", "kmax", "kmin")
    headline_terms = ()

    kmax: LargestOrder = 5
    model: Annotated[Whole, Field(ge=1, le=2)] = 1
    """What breaks: 1 the level, 2 the level and the slope."""
    trim: Trim = 0.10
    """The share of the sample at each end that is not searched."""
    breaks: Annotated[Whole, Field(ge=1, le=2)] = 2
    """How many breaks."""

    def margins(self) -> tuple[int, int]:
        return self.orders[1] + 2, 2

    def regressors(self) -> int:
        return 2 + self.breaks * self.model

    def gap(self) -> int:
        return 0 if self.breaks == 1 else 1 + self.model

    def scan_group(self) -> Hashable:
        return self.model, self.breaks

    def searcher(self, rules: Sequence[Rule], T: int) -> Searcher:
        from cvsim.methods.trend_break.kernels import lagrange

        coded = encode(rules, T)
        return lambda series: lagrange.search(series, coded, self.model == 2, self.gap())

    def wording(self) -> Wording:
        how = " a little" if self.model == 1 else ", the more so if they are in the slope"
        caveat = f"The simulated null has no break. Large ones change the test's size{how}."
        null = "the series has a unit root, with or without breaks"
        return super().wording()._replace(null=null, caveat=caveat)

    def regression(
        self, y: Floats, k: int, breaks: Sequence[int], terms: dict[str, Floats]
    ) -> tuple[tuple[Coefficient, ...], str]:
        note = "The regression is in differences. phi is the lagged detrended series' coefficient."
        return _fit(y, k, terms).coefficients(), note

    def residuals(self, y: Floats, finding: Finding) -> Floats:
        return np.asarray(_fit(y, finding.lags or 0, self.terms(len(y), finding.breaks)).residuals)


def _fit(y: Floats, k: int, terms: dict[str, Floats]) -> LeastSquares:
    changes = {name: np.diff(values) for name, values in terms.items() if name != "constant"}
    ds = LeastSquares(changes, np.diff(y)).residuals
    regressors = {name: values[k:] for name, values in changes.items()}
    regressors["phi"] = np.append(0, ds.cumsum())[k:-1]
    regressors |= {f"lag {i}": ds[k - i : len(ds) - i] for i in range(1, k + 1)}
    return LeastSquares(regressors, np.diff(y)[k:])
