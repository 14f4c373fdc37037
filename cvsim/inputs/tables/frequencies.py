"""Files that hold several frequencies, or several tables."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from cvsim.errors import SeriesError, brief, logger
from cvsim.inputs.choices import Choices
from cvsim.inputs.dates.forms import Kind, shape_of
from cvsim.inputs.dates.parsing import read_parts
from cvsim.inputs.dates.spans import Frequency, frequency_of
from cvsim.inputs.tables.axis import candidates, find_axis
from cvsim.inputs.tables.evidence import Evidence
from cvsim.inputs.tables.table import Rows, Table, listed, matches
from cvsim.inputs.tables.timelines import Axis, coding_of, read_dates

_BY_KIND: dict[Kind, Frequency] = {
    "year": "annual",
    "fiscal year": "annual",
    "half": "half-yearly",
    "quarter": "quarterly",
    "fiscal quarter": "quarterly",
    "month": "monthly",
    "week": "weekly",
}
_FEWEST_ROWS = 2  # a lone date of another form is a slip, and is refused as one


def _written_frequencies(table: Table, axis: Axis) -> list[Frequency | None]:
    """Each row's, as far as the form of its date shows it."""
    if axis.field.has_typed_dates or axis.evidence < Evidence.LIKELY or coding_of(axis):
        return [None] * len(table)
    shapes = set(map(shape_of, axis.field.texts))
    if len(shapes) == 1 and not any(map(str.isalpha, shapes.pop().replace("T", ""))):
        return [None] * len(table)
    try:
        return [_BY_KIND.get(parts.kind) for parts in read_parts(axis.field.texts, table.place)]
    except SeriesError:  # reading the dates will say why, if they are not plain numbers
        return [None] * len(table)


def rows_of_one_frequency(table: Table, axis: Axis, wanted: Frequency | None) -> Rows:
    """Statistical offices stack the years, quarters and months of a series in one column."""
    written = _written_frequencies(table, axis)
    counts = Counter(written)
    stacked = {each: rows for each, rows in counts.items() if rows >= _FEWEST_ROWS}
    choice = wanted if wanted in counts else None
    if len(counts) > 1 and wanted and choice in counts:
        return np.flatnonzero([each == choice for each in written])
    if len(stacked) > 1:
        found = ", ".join(f"{each or 'daily'} ({rows:,} rows)" for each, rows in stacked.items())
        raise SeriesError(
            f"{table.origin}: the dates in {brief(axis.field.name)} have several frequencies: "
            f"{found}. Choose one with --frequency."
        )
    return np.arange(len(table))


def frequencies_in(table: Table, choices: Choices) -> set[Frequency]:
    try:
        axis = find_axis(table, candidates(table), choices)
        if axis is None or axis.evidence < Evidence.LIKELY:
            return set()
        rows = np.flatnonzero(~axis.field.blanks)
        table, axis = table.take(rows), axis.take(rows)
        written = set(_written_frequencies(table, axis))
        if written == {None}:
            written = {frequency_of(read_dates(axis, table.place, choices.dates).timeline)}
    except SeriesError:
        return set()
    return {frequency for frequency in written if frequency}


def one_table(tables: Sequence[Table], choices: Choices) -> Table:
    """Of those that a file has under one another."""
    numbered = dict(enumerate(tables, 1))
    kept = _titled(numbered, choices.table) if choices.table else numbered
    if len(tables) == 1 and kept:
        return tables[0]
    frequencies = {number: frequencies_in(table, choices) for number, table in numbered.items()}
    if choices.frequency:
        kept = {n: table for n, table in kept.items() if choices.frequency in frequencies[n]}
    having = {
        number: table
        for number, table in kept.items()
        if all(matches(table.fields, name) for name in choices.columns)
    }
    if len(having) == 1 < len(kept):
        notice = "%s holds %d tables, and only table %d has that column. Choose with --table."
        logger.warning(notice, tables[0].origin, len(tables), *having)
    kept = having or kept
    if len(kept) == 1:
        return kept.popitem()[1]
    shown = kept or numbered
    each = [
        " ".join([f"{number}:", *sorted(frequencies[number]), _described(table)])
        for number, table in shown.items()
    ]
    differ = len({frozenset(frequencies[number]) for number in shown}) > 1
    problem = f"holds {len(kept)} tables" if kept else "has no such table"
    raise SeriesError(
        f"{tables[0].origin}: {problem}. Choose with {'--frequency or ' if differ else ''}--table. "
        f"The tables are {'; '.join(each[:12])}{'; ...' if len(each) > 12 else ''}."
    )


def _titled(tables: dict[int, Table], wanted: str) -> dict[int, Table]:
    by_number = {number: table for number, table in tables.items() if wanted == str(number)}
    return by_number or {n: t for n, t in tables.items() if wanted.casefold() in t.title.casefold()}


def _described(table: Table) -> str:
    what = brief(table.title) if table.title else listed([f.name for f in table.fields[1:]], 3)
    return f"{what} from {table.axis} {table.numbers[0]}"
