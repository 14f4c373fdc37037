"""The steps from a table to its dated series."""

import re
from dataclasses import dataclass, replace

from cvsim.errors import SeriesError, brief, logger
from cvsim.inputs.cells import text_of
from cvsim.inputs.choices import Choices
from cvsim.inputs.dates.forms import looks_like_date
from cvsim.inputs.observations import MAX_SERIES, Column, too_many_series
from cvsim.inputs.tables import selection
from cvsim.inputs.tables.axis import candidates, find_axis
from cvsim.inputs.tables.evidence import Evidence, is_no_series
from cvsim.inputs.tables.frequencies import frequencies_in, one_table
from cvsim.inputs.tables.grids import unstacked
from cvsim.inputs.tables.neighbours import side_by_side
from cvsim.inputs.tables.sample import sample_of
from cvsim.inputs.tables.table import Field, Table
from cvsim.inputs.tables.timelines import Axis
from cvsim.inputs.tables.values import usual_mark, values_of
from cvsim.text import first_few

_MOST_NAMED = 20


@dataclass(frozen=True)
class _Part:
    """A table with one time axis, and what its other columns hold."""

    table: Table
    axis: Axis | None
    series: list[Field]
    others: list[Field]


def series_in(tables: list[Table], choices: Choices) -> list[Column]:
    """A series that cannot be read comes with its `refusal`, so that the others can go on."""
    table = selection.with_merged_labels_filled(one_table(tables, choices))
    table = selection.filtered(table, choices)
    table, choices = selection.named_by_keys(table, choices)
    table = unstacked(table, choices)
    parts = [_part(each, choices) for each in _with_own_dates(table, choices)]
    series = [field for part in parts for field in part.series]
    others = [field for part in parts for field in part.others]
    chosen = selection.chosen_fields(table, series, others, choices)
    if len(chosen) > MAX_SERIES:
        raise too_many_series(len(chosen))
    if not choices.columns:
        _mention_left_out(table, [field for field in series + others if field not in chosen])
    columns: dict[Field, list[Column]] = {}
    for part in parts:
        if fields := [field for field in chosen if field in part.series or field in part.others]:
            try:
                columns |= _columns(part, fields, choices, len(chosen) > 1)
            except SeriesError as error:
                if len(fields) == len(chosen):
                    raise
                columns |= {field: [Column.refused(field.name, error)] for field in fields}
    return [column for field in chosen for column in columns[field]]


def _with_own_dates(table: Table, choices: Choices) -> list[Table]:
    parts = [table] if choices.date_column else side_by_side(table)
    if len(parts) == 1 or not choices.frequency:
        return parts
    return [part for part in parts if choices.frequency in frequencies_in(part, choices)] or parts


def _part(table: Table, choices: Choices) -> _Part:
    keys = table.fields_named(choices.by, "--by")
    rest = replace(table, fields=[field for field in table.fields if field not in keys])
    found = candidates(rest)
    axis = find_axis(rest, found, choices)
    fields = [f for f in rest.fields if not f.is_index and not (axis and f in axis.parts)]
    numeric = [field for field in fields if field.holds_numbers]
    evidence = {each.field: each.evidence for each in found}
    series = [f for f in numeric if not is_no_series(f, evidence.get(f, Evidence.NONE))]
    series = series or numeric
    return _Part(table, axis, series, [field for field in fields if field not in series])


def _columns(
    part: _Part, fields: list[Field], choices: Choices, several: bool
) -> dict[Field, list[Column]]:
    sample = sample_of(part.table, part.axis, fields, choices)
    table, fallback = sample.table, usual_mark(part.table, part.series)
    columns: dict[Field, list[Column]] = {field: [] for field in fields}
    reordered, codes_are_values = set(), "none" in map(str.lower, choices.missing)
    for unit, rows in selection.groups(table, choices, len(fields)).items():
        names = {f: f"{f.name} ({unit})" if unit and several else unit or f.name for f in fields}
        try:
            rows, dating = sample.in_time_order(rows)
        except SeriesError as error:
            if not unit:
                raise
            for field in fields:
                refused = Column.refused(names[field], error)
                columns[field].append(replace(refused, unit=unit, heading=field.name))
            continue
        reordered.add(dating.order)
        for field in fields:
            blank = replace(sample.column(names[field], rows, dating, field.name), unit=unit)
            try:
                cells = field.take(sample.rows[rows])
                values = values_of(cells, blank.place, choices, fallback)
                columns[field].append(
                    replace(blank, values=values, codes_are_values=codes_are_values)
                )
            except SeriesError as error:
                columns[field].append(replace(blank, refusal=error))
    what = table.source or (
        brief(fields[0].name) if len(fields) == 1 and fields[0].names else "The table"
    )
    if "reversed" in reordered:
        logger.warning("%s runs newest first, and was put in time order.", what)
    if "sorted" in reordered:
        logger.warning("%s is not in the order of its dates, and was sorted by them.", what)
    return columns


def _mention_left_out(table: Table, fields: list[Field]) -> None:
    """No column is dropped without a word, but for one that has no name and no cells."""
    each = [
        f"{brief(f.name)} ({_what_it_holds(f)})" for f in fields if f.sample or not f.is_unnamed
    ]
    if each:
        logger.warning("%s: left out %s.", table.origin, first_few(each, _MOST_NAMED))


def _what_it_holds(field: Field) -> str:
    if not field.sample:
        return "empty"
    first = text_of(field.sample[0])
    if field.holds_numbers:
        return "constant" if field.distinct == 1 else "dates or row numbers"
    if looks_like_date(first):
        return "dates"
    return f"{brief(first)} is not a number" if re.match(r"\W*\d", first) else "text"
