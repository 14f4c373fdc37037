"""A sheet as numbered rows of cells, and the limits on a file's size."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from cvsim.errors import SeriesError
from cvsim.inputs.cells import Entry, text_of
from cvsim.inputs.dates.forms import looks_like_date
from cvsim.inputs.numbers import UNCALCULATED, is_number

MAX_BYTES = 32 * 2**20
MAX_UNPACKED_BYTES = 4 * MAX_BYTES  # of a workbook or a Parquet file
MAX_ROWS = 200_000
MAX_ENTRIES = 2_000_000

_OTHER_ROWS = 1_000  # titles, headers and notes do not count against the limit


class Row(NamedTuple):
    number: int  # as an editor or spreadsheet shows it
    entries: list[Entry]

    def get(self, column: int) -> Entry:
        return self.entries[column] if column < len(self.entries) else ""

    def text(self, column: int) -> str:
        return text_of(self.get(column))


@dataclass(frozen=True)
class Sheet:
    source: str  # the file, if there is one
    rows: list[Row]  # with no blank ones, and no blank cells at their ends
    separator: str | None = None
    axis: str = "row"  # what the rows' numbers count

    @property
    def origin(self) -> str:
        return self.source or "the data"

    def place(self, row: Row) -> str:
        return ", ".join(filter(None, [self.source, f"{self.axis} {row.number}"]))


def is_date(entry: Entry) -> bool:
    return looks_like_date(text_of(entry))


def is_value(entry: Entry) -> bool:
    return is_number(entry) or is_date(entry) or entry == UNCALCULATED


def trimmed(number: int, entries: list[Entry]) -> Row:
    filled = len(entries)
    while filled and entries[filled - 1] == "":
        filled -= 1
    return Row(number, entries[:filled])


def collect(source: str, rows: Iterable[tuple[int, list[Entry]]]) -> list[Row]:
    kept, size, width = list[Row](), 0, 0
    for count, (number, entries) in enumerate(rows):
        row = trimmed(number, entries)
        size, width = size + len(entries), max(width, len(row.entries))
        if row.entries:
            kept.append(row)
        if size > MAX_ENTRIES + 10 * _OTHER_ROWS or len(kept) > MAX_ROWS + _OTHER_ROWS:
            raise too_large(source)
        if count > 6 * MAX_ROWS or width * len(kept) > 5 * MAX_ENTRIES:  # blanks take time too
            raise too_large(source)
    return kept


def too_large(source: str) -> SeriesError:
    return SeriesError(
        f"{source}: over the limit of {MAX_ROWS:,} rows, {MAX_ENTRIES:,} cells or "
        f"{MAX_UNPACKED_BYTES // 2**20} MiB unpacked. Save the series that you need in a file of "
        "their own."
    )
