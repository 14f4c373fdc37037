"""Choosing a table's time axis."""

import datetime
from dataclasses import replace

import numpy as np
import pandas as pd

from cvsim.errors import SeriesError, brief
from cvsim.inputs.cells import Place
from cvsim.inputs.choices import Choices
from cvsim.inputs.dates import serials
from cvsim.inputs.dates.calendar import faults
from cvsim.inputs.dates.headings import role_of
from cvsim.inputs.dates.parsing import DateOrder
from cvsim.inputs.tables.evidence import Evidence, evidence_of, numbers_in
from cvsim.inputs.tables.split_dates import joined_dates
from cvsim.inputs.tables.table import Field, Table, matches
from cvsim.inputs.tables.timelines import Axis, read_dates


def wants_no_dates(table: Table, choices: Choices) -> bool:
    named = choices.date_column
    return [name.lower() for name in named] == ["none"] and not matches(table.fields, named[0])


def candidates(table: Table) -> list[Axis]:
    """Every column, or set of columns, that may give the order of time."""
    found = [Axis(field, (field,), evidence_of(field)) for field in table.fields]
    found = [axis for axis in found if axis.evidence]
    dated = [axis.field for axis in found if axis.evidence >= Evidence.LIKELY]
    joined = [Axis(*each, Evidence.DATES) for each in joined_dates(table.fields, dated)]
    return found + [axis for axis in joined if axis.field.distinct > axis.parts[0].distinct]


def find_axis(table: Table, found: list[Axis], choices: Choices) -> Axis | None:
    """The best of the candidates, or the one that the user names."""
    if wants_no_dates(table, choices):
        return None
    if choices.date_column:
        return _named_axis(table, found, choices)
    found = [axis for axis in found if not _is_the_series(table, axis, choices)]
    if not found:
        return None
    strongest = max(axis.evidence for axis in found)
    best = _best(table, [axis for axis in found if axis.evidence == strongest], choices.dates)
    if strongest == Evidence.ROW_LABELS:
        return _as_years(table, best)
    return _own_index(table, found, best, choices.dates) or best


def _own_index(table: Table, found: list[Axis], best: Axis, order: DateOrder | None) -> Axis | None:
    """An index that has a name, or holds the dates' years, stays if it agrees with the dates."""
    indexes = [a for a in found if a.field.is_index and a.field.has_typed_numbers]
    if len(indexes) != 1 or (index := indexes[0]) is best:
        return None
    labels = index.field.cells
    named = index.evidence >= Evidence.COUNTER and not index.field.is_unnamed
    if not (named or _may_be_years(index.field)) or not labels.is_unique or faults(labels):
        return None
    dates = _timeline_if_readable(best, table.place, order)
    if dates is None or len(dates) != len(labels) or faults(dates):
        return None
    if not named:
        same = np.array_equal(labels, getattr(dates, "year", ()))
        return replace(index, evidence=Evidence.LIKELY) if same else None
    return index if np.array_equal(labels.argsort(), dates.argsort()) else None


def _is_the_series(table: Table, axis: Axis, choices: Choices) -> bool:
    """Numbers that only resemble dates are the series, if they are asked for or stand alone."""
    field = axis.field
    if field.is_index or len(axis.parts) > 1 or not field.holds_numbers:
        return False
    others = [each for each in table.fields if each is not field and not each.is_index]
    if role_of(field.name) in ("date", "year") and others:
        return False
    asked = any(matches([field], name) for name in choices.columns)
    return asked or not any(each.holds_numbers for each in others)


def _named_axis(table: Table, found: list[Axis], choices: Choices) -> Axis:
    fields = table.fields_named(choices.date_column, "--date-column")
    if len(fields) == 1:
        own = Axis(fields[0], (fields[0],), Evidence.DATES)
        return _best(table, [own, *(a for a in found if a.parts[0] is fields[0])], choices.dates)
    for dates, parts in joined_dates(fields, fields):
        if len(parts) == len(fields):
            return Axis(dates, parts, Evidence.DATES)
    names = ", ".join(brief(field.name) for field in fields)
    raise SeriesError(
        f"{table.origin}: --date-column: {names} do not make up a date. "
        "Its parts must have names such as year, quarter, month, week, day, date and time."
    )


def _best(table: Table, axes: list[Axis], order: DateOrder | None) -> Axis:
    """The one that tells most rows apart; then an even one, an index, one in words, the first."""
    most = max(axis.field.distinct for axis in axes)
    axes = [axis for axis in axes if axis.field.distinct == most]
    if len(axes) == 1 or axes[0].evidence == Evidence.ROW_LABELS:
        return next((axis for axis in axes if not axis.field.is_index), axes[0])
    axes = axes[:10]
    timelines = {axis: _timeline_if_readable(axis, table.place, order) for axis in axes}

    def merits(axis: Axis) -> tuple[bool, ...]:
        timeline, field = timelines[axis], axis.field
        even = timeline is not None and not faults(timeline)
        return even, field.is_index, not field.holds_numbers, len(axis.parts) == 1

    best = max(axes, key=merits)
    for other in axes:
        as_good = merits(other)[:2] == merits(best)[:2]
        if as_good and _run_opposite(timelines[best], timelines[other]):
            raise SeriesError(
                f"{table.origin}: the dates in {brief(best.field.name)} and in "
                f"{brief(other.field.name)} run in opposite orders. Choose with --date-column."
            )
    return best


def _timeline_if_readable(axis: Axis, place: Place, order: DateOrder | None) -> pd.Index | None:
    try:
        return read_dates(axis.take(np.flatnonzero(~axis.field.blanks)), place, order).timeline
    except SeriesError:
        return None


def _run_opposite(one: pd.Index | None, other: pd.Index | None) -> bool:
    if one is None or other is None:
        return False
    ways = [(each.is_monotonic_increasing, each.is_monotonic_decreasing) for each in (one, other)]
    return sorted(ways) == [(False, True), (True, False)]


def _may_be_years(field: Field) -> bool:
    numbers = numbers_in(field)
    return numbers is not None and field.is_unnamed and serials.are_years(numbers)


def _as_years(table: Table, axis: Axis) -> Axis:
    """Labels of the size of years are taken for years, unless a sort may have left them."""
    field, numbers = axis.field, numbers_in(axis.field)
    assert numbers is not None
    # Row labels come from a frame, whose columns have names.
    by_hand = not any(each.names for each in table.fields if not each.is_index)
    if not (serials.have_four_digits(numbers) if by_hand else serials.are_years(numbers)):
        return axis
    steps = np.diff(numbers)
    # People leave the corner of a sheet blank, over years that start from a recent one.
    recent = not field.is_index and 2000 <= numbers[0] <= datetime.date.today().year + 10
    as_text = field.is_index and not field.has_typed_numbers
    if (steps < 0).all() and not (by_hand or (field.is_unnamed and (recent or as_text))):
        mend = "use .rename_axis('year'). To keep this order, use .reset_index(drop=True)"
        if not field.is_index:
            mend = f"add --date-column {field.position + 1}. Otherwise add --date-column none"
        raise SeriesError(
            f"{table.origin}: {field.name} runs from {numbers[0]:.0f} down to {numbers[-1]:.0f}. "
            "It may hold years, newest first, or the row labels that a sort left. For years, "
            f"{mend}."
        )
    in_order = (steps > 0).all() or (steps < 0).all()
    return (
        replace(axis, evidence=Evidence.LIKELY)
        if in_order or as_text or not field.is_index
        else axis
    )
