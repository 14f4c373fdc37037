"""The robust p-value beside a result's own: when a summary has it, and what it says of it."""

import contextlib
import functools
import math
from collections import defaultdict
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from cvsim.dgp.kernels.arma_tables import MA1, MA2
from cvsim.dgp.robust.candidates import STRONG_MA
from cvsim.dgp.robust.model import RobustModel
from cvsim.errors import InputError
from cvsim.inference.causes import cause_of
from cvsim.inference.robust import RobustNull
from cvsim.methods.abilities import HasRobustNull
from cvsim.report.records import Record, pvalue_text
from cvsim.text import first_few

if TYPE_CHECKING:
    from cvsim.report.result import Result

SECONDS_A_RESULT, SECONDS_A_TABLE = 2.0, 5.0

_MOST_SENTENCES = 6
_LITTLE_POWER = (
    "The fitted null has a strongly negative MA root, which a stationary series would show too, so "
    "the test has little power here. If you can rule out MA terms, set robust_ma = false."
)
_HOW_TO_ASK = "Ask for it with robust = always (--robust always)."
_LEFT_OUT = f"The robust p-value would take some seconds or more, and is left out. {_HOW_TO_ASK}"


class Figures(NamedTuple):
    pvalue: float
    std_error: float
    is_bound: bool
    reject: bool
    null: str


class RobustVerdict:
    """Of one result. It is the result's own if that was asked for with null = robust."""

    def __init__(self, result: "Result", robust: RobustNull) -> None:
        self._result, self.source = result, robust
        self.is_own = robust.asked.null == "robust"
        self.is_offered = isinstance(robust.procedure, HasRobustNull)
        self._problem = ""

    @functools.cached_property
    def figures(self) -> Figures | None:
        """None if the test has no robust null, or the series does not allow one."""
        if not self.is_offered:
            return None
        try:
            null = self.source.null
        except InputError as error:
            self._problem = str(error).removeprefix(f"{self.source.series.title}: ")
            return None
        if not null.distribution.finite:
            self._problem = "no draw gave a statistic."
            return None
        p, error_of_p, is_bound = null.pvalue(self._result.stat, self._tail)
        return Figures(p, error_of_p, is_bound, p <= self._result.level, null.description)

    @property
    def _tail(self) -> str:
        return self.source.procedure.rejection_tail

    @property
    def known(self) -> Figures | None:
        """The figures, if they cost nothing more."""
        return self.figures if self.source.is_drawn else None

    def seconds(self) -> float:
        with contextlib.suppress(InputError):  # `figures` will say what is wrong
            return self.source.seconds(SECONDS_A_RESULT)
        return 0.0

    @functools.cached_property
    def disagreement(self) -> str:
        """Why the two verdicts differ and which to trust, if they do."""
        figures = self.figures
        if figures is None:
            return ""
        start = f"The robust p-value {'rejects' if figures.reject else 'does not reject'}"
        if self._result._is_inconclusive:
            return f"{start}. It fits the regressors' own persistence, and so needs no bounds."
        if figures.reject == self._result.reject:
            return ""
        cause = cause_of(self.source, self._result.stat, figures.reject)
        if cause is None:
            return (
                f"{start}, though nothing in the series stands out: call the evidence borderline."
            )
        trust = f"trust it {cause.doubt}" if cause.doubt and not figures.reject else "trust it"
        return f"{start}, because of {cause.words}: {trust}."

    @property
    def weakness(self) -> str:
        """With no other verdict beside it, the robust one must say when it is weak."""
        model = self.source.model if self.is_own and not self._result.reject else None
        if not isinstance(model, RobustModel) or not model.has_negative_ma:
            return ""
        strong = model.factors[0, [MA1, MA2]].sum() <= STRONG_MA
        return _LITTLE_POWER if strong else ""

    @property
    def absence(self) -> str:
        """Why a summary has no robust p-value, where the user would expect one."""
        if self._problem:
            return f"There is no robust p-value: {self._problem}"
        wanted = self.is_offered and self.source.asked.robust != "never"
        return _LEFT_OUT if wanted and self.known is None else ""

    @property
    def note(self) -> str:
        return (self.disagreement or self.weakness) if self.known else self.absence

    def text(self) -> str:
        """For a cell beside the result's own p-value."""
        known = None if self.is_own else self.known
        if known is None:
            return ""
        return "<0.001" if known.pvalue < 0.001 else pvalue_text(known.pvalue, known.is_bound)

    def in_words(self) -> str:
        return self.source.null.in_words()

    def record(self) -> Record:
        names = ("pvalue", "pvalue_std_error", "pvalue_is_bound", "reject", "null")
        values = self.known or [None] * len(names)
        record = {f"robust_{name}": value for name, value in zip(names, values, strict=True)}
        return record | {"robust_note": self.note or None}


def draw_what_is_quick(results: Sequence["Result"]) -> None:
    """A test has the robust p-value for all its results, or for none. The quickest go first."""
    by_test: dict[str, list[RobustVerdict]] = defaultdict(list)
    wanted = []
    for result in results:
        if result._inference.robust == "always":
            wanted.append(result._robust)
        elif result._inference.robust == "auto" and not result._robust.is_own:
            by_test[result.test] += [result._robust] if result._robust.is_offered else []
    spent = 0.0
    costs = {test: _seconds(verdicts) for test, verdicts in by_test.items()}
    for test in sorted(costs, key=lambda test: costs[test]):
        spent += costs[test]
        wanted += by_test[test] if spent <= SECONDS_A_TABLE else []
    for verdict in wanted:
        _ = verdict.figures


def _seconds(verdicts: Sequence[RobustVerdict]) -> float:
    """Infinite as soon as it is too long."""
    total = 0.0
    for verdict in verdicts:
        total += (seconds := verdict.seconds())
        if seconds > SECONDS_A_RESULT or total > SECONDS_A_TABLE:
            return math.inf
    return total


def notes_on_several(results: Sequence["Result"], places: Sequence[str]) -> list[str]:
    """`places` name the results."""
    shown = [r._robust.known for r in results if r._robust.known and not r._robust.is_own]
    notes = []
    if shown:
        error = max(figures.std_error for figures in shown)
        notes.append(
            "Robust p-values allow for each series' volatility, jumps and autocorrelation. Their "
            f"Monte Carlo errors are up to {error:.1g}, and the JSON or CSV names each model."
        )
    differing = [
        (result, place)
        for result, place in zip(results, places, strict=True)
        if result._robust.known and result._robust.known.reject != result.reject
    ]
    notes += [f"{place}: {r._robust.disagreement}" for r, place in differing[:_MOST_SENTENCES]]
    if (more := len(differing) - _MOST_SENTENCES) > 0:
        notes.append(f"The verdicts differ in {more:,} more, and the JSON or CSV says why.")
    if weak := [place for r, place in zip(results, places, strict=True) if r._robust.weakness]:
        notes.append(f"{first_few(weak, _MOST_SENTENCES)}: {_LITTLE_POWER}")
    absent: dict[str, dict[str, None]] = defaultdict(dict)
    for result in results:
        absent[result._robust.absence][result._procedure.short_name] = None
    return notes + [f"{', '.join(tests)}: {why}" for why, tests in absent.items() if why]
