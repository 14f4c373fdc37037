"""The four outcomes of testing both a unit root and stationarity (Kwiatkowski et al. 1991)."""

from collections.abc import Iterable, Mapping, Sequence
from typing import overload

import pandas as pd

from cvsim.report import notices
from cvsim.report.layout import Panel, Table
from cvsim.report.printable import Tabular
from cvsim.report.records import Record, number, percent
from cvsim.report.result import Result
from cvsim.report.robust import draw_what_is_quick
from cvsim.report.skipped import no_such_series, with_notes, with_records
from cvsim.report.summaries import method_notes, pvalue_of

# By whether the unit root is rejected, and whether stationarity is.
_OUTCOMES = {
    (False, True): ("unit root", "Only stationarity is rejected: the series has a unit root."),
    (True, False): ("stationary", "Only the unit root is rejected: the series is stationary."),
    (False, False): ("uninformative", "Neither is rejected: the data cannot tell the two apart."),
    (True, True): ("conflicting", "Both are rejected: consider breaks or fractional integration."),
}


class JointResult(Tabular):
    """What `adf_kpss` found in one series.

    Attributes
    ----------
    adf, kpss : Result
    outcome : str
        "unit root", "stationary", "uninformative" (neither rejects) or "conflicting" (both do).
    verdict : str
        The same in a sentence.
    """

    def __init__(self, adf: Result, kpss: Result) -> None:
        self.adf, self.kpss = adf, kpss
        self.outcome, self.verdict = _OUTCOMES[adf.reject, kpss.reject]

    def to_frame(self) -> pd.DataFrame:
        """One row, as in `JointResults`."""
        return JointResults([self]).to_frame()

    def _reading(self) -> Record:
        return {"series": self.adf.name, "outcome": self.outcome, "verdict": self.verdict}

    def _table(self, digits: int | None) -> Table:
        return JointResults([self])._table(digits)

    def _rows(self) -> Sequence[Record]:
        return [self._row()]

    def _row(self) -> Record:
        keys = ("stat", "lags", "pvalue", "pvalue_std_error", "reject")
        both = (self.adf, self.kpss)
        figures = {f"{each.test}_{key}": getattr(each, key) for each in both for key in keys}
        robust = {f"{r.test}_{key}": v for r in both for key, v in r._robust.record().items()}
        dating = {"date_column": self.adf.date_column, "row_order": self.adf.row_order}
        return self._reading() | figures | {"diff": self.adf.diff} | robust | dating

    def _prepare(self) -> None:
        draw_what_is_quick([self.adf, self.kpss])

    def _nested(self) -> Record:
        return self._reading() | {"adf": self.adf._record(), "kpss": self.kpss._record()}


class JointResults(Tabular, Sequence[JointResult]):
    """A `JointResult` for each series, by position or by name. It prints as one table.

    `skipped` has each series that could not be tested, with the reason.
    """

    def __init__(
        self, pairs: Iterable[JointResult], *, skipped: Mapping[str, str] | None = None
    ) -> None:
        self._pairs, self.skipped = list(pairs), dict(skipped or {})

    def to_frame(self) -> pd.DataFrame:
        """A row for each series."""
        self._prepare()
        return pd.DataFrame([pair._row() for pair in self]).set_index("series")

    @overload
    def __getitem__(self, key: int) -> JointResult: ...
    @overload
    def __getitem__(self, key: slice) -> "JointResults": ...
    @overload
    def __getitem__(self, key: str) -> "JointResult | JointResults": ...
    def __getitem__(self, key: int | str | slice) -> "JointResult | JointResults":
        if not isinstance(key, str):
            return JointResults(self._pairs[key]) if isinstance(key, slice) else self._pairs[key]
        named = [pair for pair in self if pair.adf.name == key]
        if not named:
            raise no_such_series(key, [pair.adf.name for pair in self], self.skipped)
        return named[0] if len(named) == 1 else JointResults(named)

    def __len__(self) -> int:
        return len(self._pairs)

    def _results(self) -> list[Result]:
        return [each for pair in self for each in (pair.adf, pair.kpss)]

    def _prepare(self) -> None:
        draw_what_is_quick(self._results())

    def _rows(self) -> Sequence[Record]:
        return with_records([pair._row() for pair in self], self.skipped)

    def _nested(self) -> object:
        records = with_records([pair._nested() for pair in self], self.skipped)
        return records[0] if len(records) == 1 else records

    def _table(self, digits: int | None) -> Table:
        rows = [[pair.adf._series.display_name, pair.outcome] for pair in self]
        notes = [*dict.fromkeys(pair.verdict for pair in self)]
        notes += notices.of_several(self._results())
        header = ["series", "reading"]
        for name, results in {"ADF": [p.adf for p in self], "KPSS": [p.kpss for p in self]}.items():
            notes += [f"{name}: {note}" for note in method_notes(results)]
            robust = ["robust"] if any(result._robust.text() for result in results) else []
            header += [name, "lags", "p-value", *robust]
            for row, r in zip(rows, results, strict=True):
                row += [number(r.stat, 3 if digits is None else digits), str(r.lags), pvalue_of(r)]
                row += [r._robust.text()] if robust else []
        title = f"ADF and KPSS together, at the {percent(self[0].adf.level)} level"
        return with_notes(Table(title, header, [Panel("", rows)], notes, 2), self.skipped)
