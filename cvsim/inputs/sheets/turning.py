"""Sheets with the dates across the top and a series in each row, as the World Bank's are."""

import itertools
import re
from dataclasses import replace

import numpy as np

from cvsim.errors import logger
from cvsim.inputs.dates import serials
from cvsim.inputs.dates.forms import looks_like_date
from cvsim.inputs.numbers import is_missing, is_number
from cvsim.inputs.sheets.rows import Row, Sheet, is_date, is_value
from cvsim.inputs.tables.table import Field, Table, field_of, listed

_FEWEST_DATES = 8
_MOST_TITLES = 50


def are_dates_across(texts: list[str]) -> bool:
    dates = list(dict.fromkeys(text for text in texts[:2000] if looks_like_date(text)))
    if len(dates) < _FEWEST_DATES:
        return False
    numbers = [text for text in dates if is_number(text)]
    if 2 * len(numbers) < len(dates) or serials.are_compact_dates(numbers):
        return True
    years = [float(text) for text in numbers if re.fullmatch(r"\d{4}(\.\d+)?", text)]
    return 2 * len(years) > len(dates) and serials.count_evenly(np.array(years))


def turned_tables(sheet: Sheet) -> list[Table]:
    """With the dates down. There are none if the sheet has them down already."""
    rows = sheet.rows
    top = next((i for i in range(min(len(rows), _MOST_TITLES)) if _heads_a_table(rows, i)), None)
    if top is None:
        return []
    start = _first_date(rows[top])
    again = [i for i in range(top + 1, len(rows)) if _same_dates(rows[i], rows[top], start)]
    bounds = [top, *again, len(rows)]
    return [_turned(sheet, first, last) for first, last in itertools.pairwise(bounds)]


def _first_date(row: Row) -> int:
    return next(column for column, entry in enumerate(row.entries) if is_date(entry))


def _same_dates(row: Row, top: Row, start: int) -> bool:
    return row.entries[start : start + _FEWEST_DATES] == top.entries[start : start + _FEWEST_DATES]


def _heads_a_table(rows: list[Row], position: int) -> bool:
    row = rows[position]
    if not are_dates_across([row.text(column) for column in range(len(row.entries))]):
        return False
    start, below = _first_date(row), rows[position + 1 : position + 21]
    # Dates down the side too are the time axis, and those across are vintages.
    sides = [{each.text(column) for each in below} for column in range(min(start + 1, 10))]
    written = [sum(looks_like_date(t) and not is_number(t) for t in side) for side in sides]
    return 2 * max(written) <= len(below)


def _turned(sheet: Sheet, first: int, last: int) -> Table:
    top, below = sheet.rows[first], sheet.rows[first + 1 : last]
    start = _first_date(top)
    rows = [row for row in below if len(row.entries) > start]
    periods = rows[0] if rows and _are_periods(rows[0], start) else None
    series = [row for row in rows if row is not periods and _holds_values(row, start)]
    columns = _dated_columns(sheet, top, periods, series, start)
    fields = [field_of(["the top row", "date"], [top.get(c) for c in columns], 0)]
    if periods:
        fields[0] = replace(fields[0], names=("year",))
        fields.append(field_of(["period"], [periods.get(c) for c in columns], 0))
    headings = _headings(top, below, start)
    naming = _naming_columns(series, start)
    numbers = {row.number: position for position, row in enumerate(rows, 1)}
    for row in series:
        name = ", ".join(filter(None, map(row.text, naming)))
        names = filter(None, [name, *map(row.text, range(start))])
        field = field_of(list(names), [row.get(c) for c in columns], numbers[row.number])
        fields.append(_with_keys(field, headings, row))
    title = sheet.rows[first - 1] if first else None
    return Table(
        fields,
        np.array(columns, dtype=np.intp) + 1,
        sheet.source,
        "column",
        title.text(0) if title and len(title.entries) == 1 else "",
        sheet.separator,
    )


def _are_periods(row: Row, start: int) -> bool:
    """Quarters or months in a row of their own, under their years."""
    texts = [row.text(column) for column in range(start, start + _FEWEST_DATES)]
    if all(re.fullmatch(r"\d\d?", text) for text in texts):
        steps = np.diff([int(text) for text in texts])
        return not row.text(0) and set(steps) <= {1, -3, -11}
    return all(text and looks_like_date(f"2000 {text}") for text in texts)


def _holds_values(row: Row, start: int) -> bool:
    """Unlike the legend of the flags beneath a table."""
    cells = row.entries[start:]
    return any(map(is_value, cells)) or all(map(is_missing, cells))


def _dated_columns(
    sheet: Sheet, top: Row, periods: Row | None, series: list[Row], start: int
) -> list[int]:
    """Not the flags between the dates, nor the averages after them."""
    if periods:
        return [column for column in range(start, len(periods.entries)) if periods.text(column)]
    dated = [is_date(entry) for entry in top.entries]
    end = len(dated) - dated[::-1].index(True)

    def holds_numbers(column: int) -> bool:
        return any(is_number(row.get(column)) for row in series)

    if after := [top.text(c) for c in range(end, len(dated)) if holds_numbers(c)]:
        logger.warning("%s: left out %s, after the last date.", sheet.origin, listed(after, 20))
    return [column for column in range(start, end) if dated[column] or holds_numbers(column)]


def _headings(top: Row, below: list[Row], start: int) -> list[str]:
    """Of the labels. Eurostat's workbooks have them in the row beneath the dates."""
    own = below[0] if below and len(below[0].entries) <= start else top
    texts = [own.text(c) or top.text(c) or f"column {c + 1}" for c in range(start)]
    return [text.partition("\\")[0].removesuffix(" (Labels)") for text in texts]


def _naming_columns(series: list[Row], start: int) -> list[int]:
    """The first column of labels that tells the series apart, or the fewest that do together."""

    def apart(columns: list[int]) -> int:
        return len({tuple(map(row.text, columns)) for row in series})

    columns = sorted(range(min(start, 20)), key=lambda c: all(is_value(r.get(c)) for r in series))
    if alone := [column for column in columns if apart([column]) == len(series)]:
        return alone[:1]
    naming: list[int] = []
    for column in columns:
        naming += [column] if apart([*naming, column]) > apart(naming) else []
    return naming


def _with_keys(field: Field, headings: list[str], row: Row) -> Field:
    keys: dict[str, str] = {}
    for column, heading in enumerate(headings):
        if "," in heading:  # Eurostat's TSV packs its labels in one cell: unit,geo over PC,FR
            names, values = heading.split(","), row.text(column).split(",")
            keys |= dict.fromkeys(names, "") | dict(zip(names, values, strict=False))
        keys.setdefault(heading, row.text(column))
    return replace(field, keys=keys)
