"""Putting a series' rows in time order, and saying why that cannot be done."""

import numpy as np
import pandas as pd

from cvsim.errors import SeriesError, brief
from cvsim.inputs.cells import plain_label
from cvsim.inputs.dates.calendar import clock_change_hint, is_daily, is_within_days, uneven_steps
from cvsim.inputs.dates.parsing import Dates
from cvsim.inputs.observations import RowOrder
from cvsim.inputs.tables.evidence import Evidence
from cvsim.inputs.tables.table import Field, Rows, Table, listed
from cvsim.inputs.tables.timelines import Axis


def time_order(table: Table, axis: Axis, dates: Dates, rows: Rows) -> tuple[Rows, RowOrder]:
    """The table's `rows`, oldest first."""
    timeline = dates.timeline[rows]

    def at(position: int) -> str:
        return f"{table.place(rows[position])} ({plain_label(dates.labels[rows[position]])})"

    if timeline.has_duplicates:
        second = int(np.argmax(timeline.duplicated()))
        first = rows[np.argmax(timeline == timeline[second])]
        hint = clock_change_hint(timeline[second]) or _mend_duplicates(table, axis, timeline, rows)
        raise SeriesError(
            f"{at(second)}: duplicate date; it is also at {table.place(first)}. {hint}"
        )
    if timeline.is_monotonic_increasing:
        return rows, "as given"
    if timeline.is_monotonic_decreasing:
        return rows[::-1], "reversed"
    if axis.evidence == Evidence.DATES and _leaves_no_room(timeline.sort_values()):
        return rows[timeline.argsort()], "sorted"
    rising = np.asarray(timeline[1:] > timeline[:-1])
    position = int(np.argmax(rising != (rising.mean() >= 0.5))) + 1
    before = plain_label(dates.labels[rows[position - 1]])
    raise SeriesError(
        f"{at(position)}: the date is out of order after {before}. Correct it, or sort the rows by "
        f"date. {_other_column(axis)}"
    )


def _other_column(axis: Axis) -> str:
    return (
        f"If the dates are not in {brief(axis.field.name)}, name their column with --date-column."
    )


def _leaves_no_room(timeline: pd.Index) -> bool:
    """Whether a mistyped date would show as a gap. It could hide in a weekend or a night."""
    if is_daily(timeline) or is_within_days(timeline):
        return len(set(np.diff(timeline.asi8))) == 1
    return not len(uneven_steps(timeline))


def _mend_duplicates(table: Table, axis: Axis, timeline: pd.Index, rows: Rows) -> str:
    taken = {part.position for part in axis.parts}
    fields = [field.take(rows) for field in table.fields if field.position not in taken]
    keys = _keys(fields, pd.factorize(timeline)[0])
    if not keys:
        return f"Keep one row for each date. {_other_column(axis)}"
    values = [list(dict.fromkeys(key.texts)) for key in keys]
    apart = [f"{brief(key.name)} ({listed(its, 5)})" for key, its in zip(keys, values, strict=True)]
    where = [f"--where {_word(f'{key.name}={key.texts[0]}')}" for key in keys]
    by = [f"--by {_word(key.name)}" for key in keys]
    return (
        f"The rows hold several series, told apart by {' and '.join(apart)}. Choose one, as in "
        f"{' '.join(where)}, or test each with {' '.join(by)}."
    )


def _word(text: str) -> str:
    return text if len(text) < 60 and text.replace("=", "_").isidentifier() else brief(text)


def _keys(fields: list[Field], dates: Rows) -> list[Field]:
    """The few columns that, with the dates, tell all the rows apart; or none."""
    codes = {
        f: pd.factorize(f.cells)[0] + 1 for f in fields[:100] if 1 < f.distinct <= len(dates) / 3
    }
    keys: list[Field] = []
    while codes and len(keys) < 5:
        joint = {f: pd.factorize(dates * (len(dates) + 1) + own)[0] for f, own in codes.items()}
        # Text before numbers, or a series that has few values would pass for a key.
        gains = {f: (not f.holds_numbers, both.max(), -f.distinct) for f, both in joint.items()}
        useful = [field for field in codes if joint[field].max() > 1.05 * dates.max()]
        if not useful:
            break
        keys.append(max(useful, key=gains.__getitem__))
        dates = joint[keys[-1]]
    return keys if dates.max() + 1 > 0.9 * len(dates) else []
