"""A file as numbered rows of cells, and the limits on its size."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from cvsim.errors import SeriesError
from cvsim.inputs.dates import DateOrder
from cvsim.inputs.files.numbers import Entry, Mark

MAX_BYTES = 32 * 2**20
MAX_ROWS = 200_000
MAX_ENTRIES = 2_000_000


@dataclass(frozen=True)
class Hints:
    """What the user says of a file, where it cannot speak for itself."""

    date_column: str | None = None
    dates: DateOrder | None = None
    decimal: Mark | None = None
    separator: str | None = None
    encoding: str | None = None
    sheet: str | None = None


class Row(NamedTuple):
    number: int  # as an editor or spreadsheet shows it
    entries: list[Entry]

    def get(self, column: int) -> Entry:
        return self.entries[column] if column < len(self.entries) else ""


@dataclass(frozen=True)
class Sheet:
    source: str
    rows: list[Row]  # with no blank ones, and no blank cells at their ends
    separator: str | None = None
    axis: str = "row"  # 'column' once a sheet with dates across the top is turned


def text_of(entry: Entry) -> str:
    return entry if isinstance(entry, str) else format(entry, ".15g")


def collect(source: str, rows: Iterable[tuple[int, list[Entry]]]) -> list[Row]:
    kept, size = list[Row](), 0
    for count, (number, entries) in enumerate(rows):
        size += len(entries)
        if size > MAX_ENTRIES or len(kept) >= MAX_ROWS or count > 6 * MAX_ROWS:
            raise too_large(source)
        filled = len(entries)
        while filled and entries[filled - 1] == "":
            filled -= 1
        if filled:
            kept.append(Row(number, entries[:filled]))
    return kept


def too_large(source: str) -> SeriesError:
    return SeriesError(
        f"{source}: over the limit of {MAX_ROWS:,} rows or {MAX_ENTRIES:,} cells. Save the series "
        "that you need in a file of their own."
    )
