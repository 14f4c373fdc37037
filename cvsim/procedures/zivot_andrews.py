"""The unit-root test of Zivot and Andrews (1992)."""

from collections.abc import Hashable, Sequence
from typing import Annotated, ClassVar, Literal

import numpy as np

from cvsim.fields import one_of
from cvsim.kernels.rules import MODEL_TERMS, Rule, encode
from cvsim.procedures.break_search import OneBreak, Searcher
from cvsim.procedures.dates import Trim
from cvsim.procedures.finding import Floats

LagChoice = Literal["each-date", "once"]


class ZivotAndrews(OneBreak):
    name: ClassVar[str] = "zivot-andrews"
    citation: ClassVar[str] = "Zivot and Andrews (1992)"

    trim: Trim = 0.15
    """The share of the sample at each end that is not searched."""
    lag_choice: Annotated[LagChoice, one_of(LagChoice)] = "each-date"
    """Choose the order at each date, as in the paper; or once, in a regression with no break."""

    def regressors(self) -> int:
        return 3 + MODEL_TERMS[self.model].bit_count()

    @property
    def _chooses_once(self) -> bool:
        return self.lag_choice == "once" and isinstance(self.k, str)

    def scan_group(self) -> Hashable:
        return self.model, self._chooses_once

    def searcher(self, rules: Sequence[Rule], T: int) -> Searcher:
        from cvsim.kernels import innovational

        if self._chooses_once:
            return self._searcher_after_choosing(rules, T)
        coded = encode(rules, T)
        return lambda series: innovational.search(series, coded, MODEL_TERMS[self.model])

    def _searcher_after_choosing(self, rules: Sequence[Rule], T: int) -> Searcher:
        """Search with every order, and keep the one that the plain regression chooses."""
        from cvsim.kernels import dickey_fuller, innovational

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
