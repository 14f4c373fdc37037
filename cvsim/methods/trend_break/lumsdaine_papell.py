"""The unit-root test of Lumsdaine and Papell (1997), with two breaks."""

from collections.abc import Sequence

from cvsim.methods.dates import Trim
from cvsim.methods.lags import LargestOrder
from cvsim.methods.trend_break._break_search import ModelSearch, Searcher
from cvsim.numerics.rules import MODEL_TERMS, Rule, encode

# The search keeps this many numbers for each of 16 series, at most: 256 MiB.
_MAX_RECORDS = 2**21


class LumsdainePapell(ModelSearch):
    """The Zivot-Andrews test with two breaks. Models 1 and 2 are the paper's AA and CC.

    Examples
    --------
    >>> y = np.random.default_rng(1).standard_normal(80) + np.repeat([0, 9, 0], [25, 30, 25])
    >>> lumsdaine_papell(y, k=0, replications=2_000).break_dates
    (25, 55)

    References
    ----------
    Lumsdaine and Papell (1997), Review of Economics and Statistics 79, 212-218.
    """

    name = "lumsdaine-papell"
    short_name = "LP"
    citation = "Lumsdaine and Papell (1997)"
    longest = 2_000

    kmax: LargestOrder = 5
    trim: Trim = 0.10
    """The share of the sample at each end that is not searched."""

    def regressors(self) -> int:
        return 3 + 2 * MODEL_TERMS[self.model].bit_count()

    def gap(self) -> int:
        return 2

    def length_problem(self, T: int) -> str | None:
        smallest, K = self.orders
        if 2 * T * (K - smallest + 1) * (K + 8) > _MAX_RECORDS:
            return f"{self.lags_in_words} would take too much memory. Lower it"
        return super().length_problem(T)

    def searcher(self, rules: Sequence[Rule], T: int) -> Searcher:
        from cvsim.methods.trend_break.kernels import two_breaks

        coded = encode(rules, T)
        return lambda series: two_breaks.search(series, coded, MODEL_TERMS[self.model], self.gap())
