"""Finding the tables in a sheet, among its titles and notes."""

import itertools
import re
from collections import Counter
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from cvsim.errors import SeriesError, brief, logger
from cvsim.inputs.cells import Entry, text_of
from cvsim.inputs.choices import Choices
from cvsim.inputs.numbers import is_missing, is_number
from cvsim.inputs.sheets.blocks import blocks
from cvsim.inputs.sheets.headers import column_names, header_rows
from cvsim.inputs.sheets.rows import Row, Sheet, is_date, is_value
from cvsim.inputs.sheets.turning import turned_tables
from cvsim.inputs.tables.axis import candidates, find_axis, wants_no_dates
from cvsim.inputs.tables.neighbours import side_by_side
from cvsim.inputs.tables.split_dates import is_part_of_a_year
from cvsim.inputs.tables.table import SAMPLE, Table, field_of

_MOST_SKIPPED = 6


def find_tables(sheet: Sheet, choices: Choices) -> list[Table]:
    if turned := turned_tables(sheet):
        return turned
    return [_table(replace(sheet, rows=rows), choices) for rows in blocks(sheet.rows)]


def _table(sheet: Sheet, choices: Choices) -> Table:
    rows = sheet.rows
    width = max((len(row.entries) for row in rows), default=0)
    filled = [column for column in range(width) if _mostly_values(rows, column)]
    first = _edge(rows, filled, range(len(rows)))
    last = _edge(rows, filled, range(len(rows))[::-1])
    if first is None or last is None:
        raise SeriesError(f"{sheet.origin}: holds no column of numbers.")
    headers = header_rows(rows[:first], rows[first : last + 1], filled)
    trial = _with_fields(sheet, headers, rows[first : last + 1][: 10 * SAMPLE], filled)
    dates = _date_columns(trial, choices)
    if dates:
        like = is_date if is_date(rows[(first + last) // 2].get(dates[0])) else is_number
        first, last = _dated_span(rows, first, last, dates, like)
        headers = header_rows(rows[:first], rows[first : last + 1], filled)
    while last + 1 < len(rows) and _goes_on_a_year(rows[last + 1], filled):
        last += 1
    repeats = [row.entries for row in headers]
    body = [row for row in rows[first : last + 1] if row.entries not in repeats]
    if not body:
        raise SeriesError(f"{sheet.origin}: holds no column of numbers.")
    _refuse_ragged_rows(sheet, headers, body)
    outside = [row for row in rows[:first] + rows[last + 1 :] if row not in headers[:1]]
    _mention_skipped_numbers(sheet, outside, [column for column in filled if column not in dates])
    table = _with_fields(sheet, headers, body, filled)
    if not dates and not choices.date_column and len(set(np.diff(table.numbers))) > 1:
        _mention_blank_rows(table)
    return replace(table, title=_title(rows[:first], headers))


def _edge(rows: list[Row], filled: list[int], positions: range) -> int | None:
    """The first row of data that is not alone, since a title or note can hold a number too."""
    lone: list[int] = []
    for position in positions:
        if _is_data_row(rows[position], filled):
            if lone and abs(position - lone[-1]) == 1:
                return lone[-1]
            lone.append(position)
    return lone[0] if lone else None


def _with_fields(sheet: Sheet, headers: list[Row], body: list[Row], filled: list[int]) -> Table:
    width = max(len(row.entries) for row in headers + body)
    names = column_names(headers, width, [column for column in filled if column < width])
    fields = [field_of(names[c], [row.get(c) for row in body], c) for c in range(width)]
    numbers = np.array([row.number for row in body], dtype=np.intp)
    return Table(fields, numbers, sheet.source, sheet.axis, separator=sheet.separator)


def _date_columns(table: Table, choices: Choices) -> list[int]:
    """Those whose dates mark the table's rows. Split dates may leave blanks, and do not."""
    columns = []
    for part in [] if wants_no_dates(table, choices) else side_by_side(table):
        try:
            axis = find_axis(part, candidates(part), choices)
        except SeriesError:  # it is raised again if this table is the one that is read
            continue
        columns += [axis.field.position] if axis and axis.field in axis.parts else []
    return columns


def _dated_span(
    rows: list[Row], first: int, last: int, dates: list[int], like: Callable[[Entry], bool]
) -> tuple[int, int]:
    """Under dates, a row belongs to the table if it has one, whatever its values look like."""

    def is_dated(position: int) -> bool:
        cells = [rows[position].get(column) for column in dates]
        return any(map(like if len(cells) == 1 else is_value, cells))

    first, last = (
        next(filter(is_dated, range(first, last + 1)), first),
        next(filter(is_dated, range(last, first - 1, -1)), last),
    )
    while last + 1 < len(rows) and is_dated(last + 1):
        last += 1
    while first and is_dated(first - 1) and len(rows[first - 1].entries) > 1:
        first -= 1
    return first, last


def _goes_on_a_year(row: Row, filled: list[int]) -> bool:
    """As Q2 does, under 2019 Q1."""
    return is_part_of_a_year(row.text(filled[0])) and any(is_number(row.get(c)) for c in filled)


def _title(above: list[Row], headers: list[Row]) -> str:
    titles = [row for row in above if row not in headers and len(row.entries) == 1]
    return titles[-1].text(0) if titles else ""


def _mostly_values(rows: list[Row], column: int) -> bool:
    present = (entry for row in rows if (entry := row.get(column)) != "" and not is_missing(entry))
    sample = [is_value(entry) for entry in itertools.islice(present, SAMPLE)]
    return 2 * sum(sample) >= len(sample) > 0 or sum(sample) >= 20


def _is_data_row(row: Row, filled: list[int]) -> bool:
    entries = [entry for column in filled[:12] if (entry := row.get(column)) != ""]
    values = 0
    for entry in entries:
        values += is_value(entry) or is_missing(entry)
        if 2 * values > len(entries):
            return True
    return False


def _refuse_ragged_rows(sheet: Sheet, headers: list[Row], body: list[Row]) -> None:
    """A stray separator would shift values into the wrong column."""
    if sheet.separator is None:
        return
    usual = Counter(len(row.entries) for row in body).most_common(1)[0][0]
    expected = max([len(row.entries) for row in headers], default=usual)
    for row in body:
        extra = any(map(is_number, row.entries[expected:]))
        if extra or (sheet.separator.startswith(" ") and len(row.entries) < usual):
            raise SeriesError(
                f"{sheet.place(row)}: {len(row.entries)} cells where "
                f"{expected if extra else usual} were expected, so the separator is ambiguous. "
                "Quote numbers that hold one, and mark missing values with NA."
            )


def _mention_skipped_numbers(sheet: Sheet, outside: list[Row], numeric: list[int]) -> None:
    def has_a_number(row: Row) -> bool:
        labelled = re.match(r"\D+:", row.text(0))  # Source: ..., Updated: ...
        numbers = (re.match(r"[+-]?\.?\d", row.text(c)) and not _is_stamp(row, c) for c in numeric)
        return not labelled and any(numbers)

    skipped = [row for row in outside if has_a_number(row)]
    too_many = sum(_is_data_row(row, numeric) for row in skipped) > _MOST_SKIPPED
    for row in skipped[:20]:
        place, text = sheet.place(row), brief(" ".join(map(text_of, row.entries)))
        if too_many:
            raise SeriesError(
                f"{place}: {text} and {len(skipped) - 1} more rows of numbers have no date that "
                "cvsim knows. Correct them, or add --date-column none."
            )
        logger.warning("%s: left out as a title or note, though it has a number: %s", place, text)


def _is_stamp(row: Row, column: int) -> bool:
    return is_date(row.get(column)) and not is_number(row.get(column))


def _mention_blank_rows(table: Table) -> None:
    if not any(len(axis.parts) > 1 for axis in candidates(table)):
        logger.warning("%s has no dates, so its blank rows were skipped.", table.origin)
