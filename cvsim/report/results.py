"""Several results, of any mix of tests."""

import functools
from collections.abc import Iterable, Mapping, Sequence
from typing import overload

import pandas as pd

from cvsim.errors import InputError
from cvsim.report import summaries, tidy
from cvsim.report.confidence import ConfidenceInterval, ConfidenceSet, confidence_sets
from cvsim.report.layout import Table
from cvsim.report.printable import Tabular
from cvsim.report.records import Record
from cvsim.report.result import Result
from cvsim.report.robust import draw_what_is_quick
from cvsim.report.skipped import no_such_series, with_notes, with_records


class Results(Tabular, Sequence[Result]):
    """The results for several series, options or tests, by position or by name.

    It prints as one table. `Results([...])` gathers any results that you have.

    Attributes
    ----------
    skipped : dict
        Each series that could not be tested, with the reason.
    """

    def __init__(
        self, results: Iterable["Result | Results"], *, skipped: Mapping[str, str] | None = None
    ) -> None:
        self.skipped = dict(skipped or {})
        self._results: list[Result] = []
        for each in results:
            if not isinstance(each, Result | Results):
                raise InputError(f"Results cannot hold a {type(each).__name__}, but only results.")
            self._results += each if isinstance(each, Results) else [each]
            self.skipped |= each.skipped if isinstance(each, Results) else {}

    def confidence_set(self) -> list[float | str]:
        """The values of d that `robinson` does not reject, for one series and one list."""
        return self._only_set().values

    def confidence_interval(self) -> ConfidenceInterval:
        """The same set between the list's values too, with its ends found by bisection.

        It has `low`, `high`, `pieces` and `notices`. Each end takes about two more simulations.
        """
        if (interval := self._only_set().interval) is None:
            raise InputError(
                "a confidence interval needs one call, one number for each d, and a null other "
                "than the robust one. Use confidence_set with a fine grid."
            )
        return interval

    @functools.cached_property
    def _sets(self) -> list[ConfidenceSet]:
        return confidence_sets(self)

    def _only_set(self) -> ConfidenceSet:
        if len(self._sets) != 1:
            raise InputError("a confidence set needs one series, and a list for d alone.")
        return self._sets[0]

    def to_frame(self) -> pd.DataFrame:
        """A row for each result, with its test, its critical values and all its dates."""
        return tidy.frame(self)

    @overload
    def __getitem__(self, key: int) -> Result: ...
    @overload
    def __getitem__(self, key: slice) -> "Results": ...
    @overload
    def __getitem__(self, key: str) -> "Result | Results": ...
    def __getitem__(self, key: int | str | slice) -> "Result | Results":
        if not isinstance(key, str):
            return Results(self._results[key]) if isinstance(key, slice) else self._results[key]
        named = [result for result in self if result.name == key]
        if not named:
            raise no_such_series(key, [result.name for result in self], self.skipped)
        return self._of_one_series(named)

    def _of_one_series(self, named: list[Result]) -> "Result | Results":
        return Results(named) if named[0]._varied else named[0]

    def __len__(self) -> int:
        return len(self._results)

    def _prepare(self) -> None:
        if self._is_one:
            self[0]._prepare()
        else:
            draw_what_is_quick(self)

    @property
    def _is_one(self) -> bool:
        return len(self) == 1 and not self.skipped

    def _text(self, digits: int | None) -> str:
        return self[0]._text(digits) if self._is_one else super()._text(digits)

    def _table(self, digits: int | None) -> Table:
        if self._is_one:
            return self[0]._table(digits)
        sets = [note for each in self._sets for note in each.notes()]
        return with_notes(summaries.side_by_side(self, digits, sets), self.skipped)

    def _rows(self) -> Sequence[Record]:
        return with_records(tidy.rows(self), self.skipped)

    def _nested(self) -> object:
        if self._is_one:
            return self[0]._record()
        of_sets = {result: each.record(result) for each in self._sets for result in each.results}
        records = [result._record() | of_sets.get(result, {}) for result in self]
        return with_records(records, self.skipped)
