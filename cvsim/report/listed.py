"""The result of a test whose statistics are read together."""

import functools

from cvsim.methods.abilities import ListsStatistics
from cvsim.report.layout import Panel
from cvsim.report.records import Record
from cvsim.report.result import Result
from cvsim.report.robust import draw_what_is_quick
from cvsim.report.rows import row_record, tests_panel


class ListedResult(Result):
    """A `Result` whose summary and JSON have every row of its `statistics`."""

    @functools.cached_property
    def _tests(self) -> list[Result]:
        rows, own = self._siblings_for(self._choices()), self._procedure.statistic_key(self.T)
        for row in (row for row in rows if row._procedure.statistic_key(self.T) == own):
            row._robust.source = self._robust.source  # so that both have its draws, or neither
        return rows

    def _prepare(self) -> None:
        draw_what_is_quick([self])
        draw_what_is_quick(self._tests)

    def _record(self) -> Record:
        return super()._record() | {"statistics": [row_record(row) for row in self._tests]}

    def _row_label(self, row: Result) -> str:
        assert isinstance(row._procedure, ListsStatistics)
        return row._procedure.row_label()

    def _grids(self, digits: int | None) -> list[Panel]:
        labelled = {self._row_label(row): row for row in self._tests}
        return [tests_panel("Tests", "", labelled, digits), *super()._grids(digits)]
