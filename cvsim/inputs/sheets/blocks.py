"""Several tables under one another in one sheet, as Ken French's files have them."""

import itertools

from cvsim.inputs.dates.forms import split_date
from cvsim.inputs.numbers import is_number
from cvsim.inputs.sheets.rows import Row, is_date
from cvsim.inputs.tables.table import SAMPLE

_MOST_TABLES = 200


def blocks(rows: list[Row]) -> list[list[Row]]:
    """A table ends where words part it from dates that start again or have another form."""
    column = _column_of_dates(rows)
    if column is None:
        return [rows]
    known = {text: split_date(text) for text in {row.text(column) for row in rows}}
    starts, position, words = [0], 0, None
    seen: set[str] = set()
    kinds: set[str] = set()
    for is_dated, group in itertools.groupby(rows, lambda row: known[row.text(column)] is not None):
        run = list(group)
        if not is_dated:
            wordy = [i for i, row in enumerate(run) if not _starts_with_numbers(row)]
            words = position + wordy[0] if wordy else None
        elif len(run) > 1:
            dates = {row.text(column) for row in run}
            forms = {parts.kind for date in dates if (parts := known[date])}
            anew = 2 * len(dates & seen) > min(len(dates), len(seen)) or not forms & kinds
            if seen and words is not None and anew and len(starts) < _MOST_TABLES:
                starts.append(words)
                seen, kinds = set(), set()
            seen |= dates
            kinds |= forms
        position += len(run)
    return [rows[a:b] for a, b in itertools.pairwise([*starts, len(rows)])]


def _column_of_dates(rows: list[Row]) -> int | None:
    sample = rows[:: len(rows) // SAMPLE + 1]
    for column in range(min(max((len(row.entries) for row in sample), default=0), 10)):
        if 2 * sum(is_date(row.get(column)) for row in sample) > len(sample):
            return column
    return None


def _starts_with_numbers(row: Row) -> bool:
    """As a row with a mistyped date does, and not a title or a header."""
    return len(row.entries) > 1 and all(map(is_number, row.entries[1:4]))
