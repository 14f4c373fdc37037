"""The tests of Ng and Perron (2001), and the point-optimal one of Elliott, Rothenberg and Stock."""

import math
from collections.abc import Hashable, Sequence
from typing import Annotated, ClassVar, Literal, Self

import numpy as np

from cvsim.dgp.normals import StreamName
from cvsim.fields import Keys, one_of
from cvsim.methods.abilities import ListsStatistics
from cvsim.methods.contract import Wording
from cvsim.methods.finding import Finding
from cvsim.methods.lags import LargestOrder, OrderOrRule
from cvsim.methods.trends import POWERS
from cvsim.methods.unit_root.dfgls import GLS_C, DickeyFullerGLS
from cvsim.numerics.arrays import Floats
from cvsim.numerics.least_squares import autoregression
from cvsim.numerics.rules import encode

Statistic = Literal["mz-alpha", "mz-t", "msb", "mp-t", "p-t"]
Detrending = Literal["gls", "ols"]

# In the kernel's order.
_LABELS = {"mz-alpha": "MZ(alpha)", "mz-t": "MZ(t)", "msb": "MSB", "mp-t": "MP(T)", "p-t": "P(T)"}


class NgPerron(DickeyFullerGLS, ListsStatistics):
    """The modified Phillips-Perron tests after GLS detrending, and the point-optimal test.

    With their lag rule, maic, they keep their size under negative MA errors better than the others.

    Examples
    --------
    >>> y = np.random.default_rng(1).standard_normal(80)
    >>> ng_perron(y, k=0, replications=2_000).statistics["reject"].tolist()
    [True, True, True, True, True]

    References
    ----------
    Ng and Perron (2001), Econometrica 69, 1519-1554.
    Elliott, Rothenberg and Stock (1996), Econometrica 64, 813-836.
    Perron and Qu (2007), Economics Letters 94, 12-19.
    """

    name = "ng-perron"
    short_name = "NP"
    citation = "Ng and Perron (2001)"
    headline_terms = ()
    default_stream: ClassVar[StreamName] = "lanes"

    k: OrderOrRule = "maic"
    """The lags of the autoregression that gives the long-run variance, or the rule for them."""
    kmax: LargestOrder = "auto"
    statistic: Annotated[Statistic, one_of(Statistic, "statistics")] = "mz-t"
    """One of the four modified statistics; or p-t, the point-optimal one."""
    lags_from: Annotated[Detrending, one_of(Detrending)] = "gls"
    """The detrended series on which a rule chooses. With ols, as in Perron and Qu, a series that
    is far from a unit root gets fewer lags, and the test more power."""

    @property
    def _chooses_on_ols(self) -> bool:
        return self.lags_from == "ols" and isinstance(self.k, str)

    def scan_group(self) -> Hashable:
        return self.trend, self._chooses_on_ols

    def statistic_key(self, T: int) -> Hashable:
        return super().statistic_key(T), self.statistic

    def search(self, procedures: Sequence[Self], series: Floats) -> Floats:
        from cvsim.methods.unit_root.kernels import modified
        from cvsim.numerics.gls import gls_for

        T = series.shape[1]
        rules = list(dict.fromkeys(each.rule(T) for each in procedures))
        gls = gls_for(T, POWERS[self.trend], GLS_C[self.trend])
        found = modified.search(series, encode(rules, T), gls, self._chooses_on_ols)
        fields = [list(_LABELS).index(each.statistic) for each in procedures]
        rows = [rules.index(each.rule(T)) for each in procedures]
        return np.array([found[fields, rows], found[modified.LAGS, rows]])

    def examine(self, y: Floats) -> Finding:
        statistic, lags = self.search([self], y[None])[:, 0, 0].tolist()
        if not math.isfinite(statistic):
            return Finding(statistic)
        trend = self.gls_trend(y)
        note = "This regression, of the series less its GLS trend, gives the long-run variance."
        return Finding(
            statistic, int(lags), (), autoregression(y - trend, int(lags), {}), note, trend
        )

    def statistic_choices(self) -> list[Keys]:
        return [{"statistic": name} for name in _LABELS]

    def row_label(self) -> str:
        return _LABELS[self.statistic]

    def wording(self) -> Wording:
        source = "Point-optimal" if self.statistic == "p-t" else "Ng-Perron"
        return super().wording()._replace(title=f"{source} unit-root test, {self.row_label()}")
