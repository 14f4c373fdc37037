"""Several tables under one another in one sheet, as Ken French's files have them."""

import itertools

from cvsim.inputs.dates.forms import shape_of, split_date
from cvsim.inputs.numbers import is_missing, is_number
from cvsim.inputs.sheets.rows import Row, is_date, is_value
from cvsim.inputs.tables.evidence import Evidence, evidence_of
from cvsim.inputs.tables.table import SAMPLE, field_of

_MOST_TABLES = 200


def blocks(rows: list[Row]) -> list[list[Row]]:
    """A table ends where words part it from dates that start again or have another form."""
    column = _column_of_dates(rows)
    if column is None:
        return [rows]
    texts = dict.fromkeys(row.text(column) for row in rows)
    examples = {shape_of(text): text for text in texts}
    by_shape = {shape: split_date(text) for shape, text in examples.items()}
    known = {text: by_shape[shape_of(text)] or split_date(text) for text in texts}
    starts, position, words = [0], 0, None
    seen: set[str] = set()
    kinds: set[str] = set()
    for is_dated, group in itertools.groupby(rows, lambda row: known[row.text(column)] is not None):
        run = list(group)
        if not is_dated:
            wordy = [i for i, row in enumerate(run) if _is_wordy(row)]
            words = position + wordy[0] if wordy else None
        elif len(run) > 1 and any(_has_numbers(row, column) for row in run):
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
    """Numbers such as 1003 or 1.1234 look like dates too, so those need more evidence."""
    sample = rows[:SAMPLE]
    for column in range(min(max((len(row.entries) for row in sample), default=0), 10)):
        dates = [row.get(column) for row in sample if is_date(row.get(column))]
        if (
            2 * len(dates) > len(sample)
            and evidence_of(field_of(["?"], dates, 0)) >= Evidence.LIKELY
        ):
            return column
    return None


def _is_wordy(row: Row) -> bool:
    """As a title or a header is, and not a row of numbers whose date is mistyped."""
    cells = row.entries[1:4] or row.entries
    return not all(is_value(cell) or is_missing(cell) for cell in cells)


def _has_numbers(row: Row, dates: int) -> bool:
    return any(is_number(entry) for column, entry in enumerate(row.entries) if column != dates)
