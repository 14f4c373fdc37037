"""The unit-root test of Zivot and Andrews (1992)."""

from collections.abc import Hashable, Sequence
from typing import Annotated, Literal

import numpy as np

from cvsim.fields import one_of
from cvsim.methods.dates import Trim
from cvsim.methods.lags import LargestOrder
from cvsim.methods.trend_break._break_search import OneBreak, Searcher
from cvsim.numerics.arrays import Floats
from cvsim.numerics.rules import MODEL_TERMS, Rule, encode

LagChoice = Literal["each-date", "once"]


class ZivotAndrews(OneBreak):
    """The Zivot-Andrews test of a unit root, against a trend with one break at an unknown date.

    Unlike Perron's regression, it has no impulse dummy.

    Examples
    --------
    >>> y = np.random.default_rng(1).standard_normal(80) + 6 * (np.arange(80) >= 30)
    >>> zivot_andrews(y, model=1, k="aic", kmax=4).break_date
    30

    References
    ----------
    Zivot and Andrews (1992), Journal of Business and Economic Statistics 10, 251-270.
    """

    name = "zivot-andrews"
    short_name = "ZA"
    citation = "Zivot and Andrews (1992)"

    kmax: LargestOrder = 5
    trim: Trim = 0.15
    """The share of the sample at each end that is not searched."""
    lag_choice: Annotated[LagChoice, one_of(LagChoice)] = "each-date"
    """Choose the order at each date, as in the paper; or once with no break, as arch does."""

    def regressors(self) -> int:
        return 3 + MODEL_TERMS[self.model].bit_count()

    @property
    def _chooses_once(self) -> bool:
        return self.lag_choice == "once" and isinstance(self.k, str)

    def scan_group(self) -> Hashable:
        return self.model, self._chooses_once

    def searcher(self, rules: Sequence[Rule], T: int) -> Searcher:
        from cvsim.methods.trend_break.kernels import innovational

        if self._chooses_once:
            return self._searcher_after_choosing(rules, T)
        coded = encode(rules, T)
        return lambda series: innovational.search(series, coded, MODEL_TERMS[self.model])

    def _searcher_after_choosing(self, rules: Sequence[Rule], T: int) -> Searcher:
        """Search with every order, and keep the one that the plain regression chooses."""
        from cvsim.methods.trend_break.kernels import innovational
        from cvsim.methods.unit_root.kernels import dickey_fuller

        undated = encode([Rule(*rule[:4]) for rule in rules], T)
        orders = [range(rule.kmin, rule.kmax + 1) for rule in rules]
        each = [
            Rule("fixed", k, k, 0.0, *r[4:])
            for r, ks in zip(rules, orders, strict=True)
            for k in ks
        ]
        coded, kmins = encode(each, T), np.array([[rule.kmin] for rule in rules])
        starts = np.cumsum([0, *map(len, orders[:-1])])[:, None]

        def search(series: Floats) -> Floats:
            lags = dickey_fuller.search(series, undated, 2)[2]
            rows = starts + np.nan_to_num(lags - kmins).astype(int)
            found = innovational.search(series, coded, MODEL_TERMS[self.model])
            return np.where(np.isnan(lags), np.nan, np.take_along_axis(found, rows[None], axis=1))

        return search
