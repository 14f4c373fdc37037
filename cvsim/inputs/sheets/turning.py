"""Sheets with the dates across the top and a series in each row, as the World Bank's are."""

import itertools
import re
from collections import Counter
from dataclasses import replace

import numpy as np

from cvsim.errors import logger
from cvsim.inputs.dates import serials
from cvsim.inputs.dates.forms import looks_like_date
from cvsim.inputs.dates.headings import names_dates
from cvsim.inputs.numbers import is_missing, is_number
from cvsim.inputs.sheets.rows import Row, Sheet, is_date, is_value
from cvsim.inputs.tables.table import Field, Table, field_of, listed

_FEWEST_DATES = 8
_MOST_TITLES = 50
_PREFIXED = re.compile(r"([^\W\d]+|\D+ )((?:19|20)\d\d(?:[MQK]\d\d?)?)")


def _without_prefix(row: Row) -> Row:
    """R's X1960, the FAO's Y1960 and PxWeb's 'Index 2010M01', after a column of labels."""
    found = [_PREFIXED.fullmatch(row.text(column)) for column in range(len(row.entries))]
    prefixes = Counter(match[1] for match in found[1:] if match)
    if (
        len(prefixes) != 1
        or prefixes.total() < _FEWEST_DATES
        or found[0]
        or is_date(row.entries[-1])
    ):
        return row
    return Row(
        row.number, [m[2] if m else entry for m, entry in zip(found, row.entries, strict=True)]
    )


def are_dates_across(row: Row) -> bool:
    row = _without_prefix(row)
    texts = [row.text(column) for column in range(len(row.entries))]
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
    rows = [*map(_without_prefix, sheet.rows[:_MOST_TITLES]), *sheet.rows[_MOST_TITLES:]]
    top = next((i for i in range(min(len(rows), _MOST_TITLES)) if _heads_a_table(rows, i)), None)
    if top is None:
        return []
    if rows[top] is not sheet.rows[top] and not _are_labelled(rows[top + 1 :], rows[top]):
        return []
    sheet, start = replace(sheet, rows=rows), _first_date(rows[top])
    again = [i for i in range(top + 1, len(rows)) if _same_dates(rows[i], rows[top], start)]
    bounds = [top, *again, len(rows)]
    return [_turned(sheet, first, last) for first, last in itertools.pairwise(bounds)]


def _are_labelled(rows: list[Row], top: Row) -> bool:
    """By words and by no dates. Otherwise columns such as x2001 and x2002 are series themselves."""
    sides = [[row.get(column) for row in rows[:20]] for column in range(_first_date(top))]
    words = any(not any(map(is_value, side)) and len(set(side)) > 1 for side in sides)
    return words and not any(all(map(is_date, side)) for side in sides)


def _first_date(row: Row) -> int:
    return next(column for column, entry in enumerate(row.entries) if is_date(entry))


def _same_dates(row: Row, top: Row, start: int) -> bool:
    return row.entries[start : start + _FEWEST_DATES] == top.entries[start : start + _FEWEST_DATES]


def _heads_a_table(rows: list[Row], position: int) -> bool:
    row = rows[position]
    if not are_dates_across(row):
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
    headings, beneath = _headings(top, below, start)
    # A country that has no data at all still has its labels.
    empty = [row for row in below if len(row.entries) == start > 1 and row is not beneath]
    rows, series = rows + empty, series + empty
    columns = _dated_columns(sheet, top, periods, series, start)
    fields = [field_of(["the top row", "date"], [top.get(c) for c in columns], 0)]
    if periods:
        fields[0] = replace(fields[0], names=("year",))
        fields.append(field_of(["period"], [periods.get(c) for c in columns], 0))
    own_names = _names(series, start)
    numbers = {row.number: position for position, row in enumerate(rows, 1)}
    for row, name in zip(series, own_names, strict=True):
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


def _headings(top: Row, below: list[Row], start: int) -> tuple[list[str], Row]:
    """Of the labels, and their row. Eurostat's workbooks have them beneath the dates."""
    own = top
    if below and len(below[0].entries) <= start and (names_dates(top.text(0)) or not top.text(0)):
        own = below[0]
    texts = [own.text(c) or top.text(c) or f"column {c + 1}" for c in range(start)]
    return [text.partition("\\")[0].removesuffix(" (Labels)") for text in texts], own


def _names(series: list[Row], start: int) -> list[str]:
    """From the first column of words that tells them apart, or the fewest that do together."""

    def names(columns: list[int]) -> list[str]:
        return [", ".join(filter(None, map(row.text, columns))) for row in series]

    def apart(columns: list[int]) -> int:
        return len(set(names(columns)))

    columns = range(min(start, 20))
    words = [c for c in columns if not all(is_value(row.get(c)) for row in series)] or columns
    naming = [column for column in words if apart([column]) == len(series)][:1]
    for column in words:
        naming += [column] if apart([*naming, column]) > apart(naming) else []
    counts = Counter(short := names(naming or list(words[:1])))
    return [
        own if counts[own] == 1 else full
        for own, full in zip(short, names(list(columns)), strict=True)
    ]


def _with_keys(field: Field, headings: list[str], row: Row) -> Field:
    keys: dict[str, str] = {}
    for column, heading in enumerate(headings):
        if "," in heading:  # Eurostat's TSV packs its labels in one cell: unit,geo over PC,FR
            names, values = heading.split(","), row.text(column).split(",")
            keys |= dict.fromkeys(names, "") | dict(zip(names, values, strict=False))
        keys.setdefault(heading, row.text(column))
    return replace(field, keys=keys)
