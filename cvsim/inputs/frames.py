"""pandas' frames as tables, and dated series as a frame."""

import contextlib
import datetime
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from cvsim.errors import SeriesError, brief, logger
from cvsim.inputs.cells import entry_of, text_of
from cvsim.inputs.choices import Choices
from cvsim.inputs.dates.months import month_of
from cvsim.inputs.dates.spans import frequency_of
from cvsim.inputs.numbers import is_missing
from cvsim.inputs.observations import Column, Dating
from cvsim.inputs.sheets.layout import find_tables
from cvsim.inputs.sheets.rows import Sheet, is_date, is_value, trimmed
from cvsim.inputs.sheets.turning import are_dates_across
from cvsim.inputs.tables.evidence import Evidence, evidence_of
from cvsim.inputs.tables.table import Field, Table

_NOTES = "cvsim"  # the key in `attrs` under which `cvsim.read` says what it did


def tables_of(
    data: pd.DataFrame | pd.Series, choices: Choices, source: str = "", labelled: bool = True
) -> list[Table]:
    """`labelled` is false if the index is only what a conversion to pandas added."""
    levels = [data.index.get_level_values(i) for i in range(data.index.nlevels) if labelled]
    fields = [_field(level.name, level, i - len(levels)) for i, level in enumerate(levels)]
    columns = [(data.name, data)] if isinstance(data, pd.Series) else data.items()
    fields += [_field(name, values, i) for i, (name, values) in enumerate(columns)]
    table = Table(fields, np.arange(1, len(data) + 1), source, "row" if source else "observation")
    if not len(table):
        raise SeriesError(f"{table.origin}: holds no column of numbers, as it has no rows.")
    if isinstance(data, pd.DataFrame) and _is_a_raw_sheet(table):
        return find_tables(_as_sheet(table), choices)
    return [table]


def _field(name: object, values: pd.Series | pd.Index, position: int) -> Field:
    return Field(() if name is None else (str(name),), _cells(values), position)


def _cells(values: pd.Series | pd.Index) -> pd.Index:
    """Numbers and dates keep their types, and all else becomes entries."""
    if isinstance(values.dtype, pd.CategoricalDtype):
        codes = np.asarray(values.array.codes)
        if (codes >= 0).all():
            return _cells(values.dtype.categories)[codes]
        return pd.Index([*map(entry_of, values.dtype.categories), ""], dtype=object)[codes]
    if values.dtype.kind in "iuf":
        plain = values.dtype in (np.float64, np.float32, np.int64, np.int32)
        whole = values.dtype.kind != "f" and not values.isna().any()
        if plain:
            return pd.Index(values)
        return pd.Index(
            values.to_numpy(np.int64) if whole else values.to_numpy(float, na_value=np.nan)
        )
    if isinstance(values.dtype, pd.PeriodDtype) or (
        values.dtype.kind in "mM" and not isinstance(values.dtype, pd.ArrowDtype)
    ):
        return pd.Index(values)
    objects = values.tolist()
    if objects and all(isinstance(value, datetime.date) for value in objects):
        with contextlib.suppress(ValueError, TypeError):  # they have different UTC offsets
            return pd.DatetimeIndex(objects)
    return pd.Index([entry_of(value) for value in objects], dtype=object)


def _is_a_raw_sheet(table: Table) -> bool:
    """Whether titles, notes or dates across the top came along, as `read_csv` leaves them."""
    columns = [field for field in table.fields if not field.is_index]
    if any(field.has_typed_dates for field in table.fields):
        return False
    texts = [field for field in table.fields if field.cells.dtype == object]
    if are_dates_across([field.name for field in columns]):
        return _rows_are_series(table)
    if all(is_value(field.name) for field in columns) and any(
        is_date(field.name) and evidence_of(field) >= Evidence.LIKELY for field in columns[:1]
    ):
        return True  # the file had no header, so its first row became one
    numbered = np.zeros(len(table), bool)
    for field in columns:
        numbered |= field.cells.notna() if field.has_typed_numbers else False
    for field in texts:
        if 2 * sum(map(is_value, field.sample)) > len(field.sample):
            words = [
                cell for cell in field.cells.unique() if not (is_value(cell) or is_missing(cell))
            ]
            dated = evidence_of(field) >= Evidence.LIKELY
            if words and (dated or not numbered[field.cells.isin(words)].all()):
                return True
    return False


def _rows_are_series(table: Table) -> bool:
    """Under dates across the top, the rows may be countries; or days, for a column to each year."""
    labels = [field for field in table.fields[:20] if not is_date(field.name)]
    if any(evidence_of(field) >= Evidence.LIKELY for field in labels):
        return False
    texts = [f.texts for f in labels if f.cells.dtype == object and not f.holds_numbers]
    names = [" ".join(row) for row in zip(*texts, strict=True)]
    words = {re.sub(r"[\W\d]+", "", name) for name in names}
    if len(table) > 12 and (len(words) == 1 or all(map(month_of, words))):  # 01-31, day 31, 31 Jan
        return False
    if 2 * len(set(names)) <= len(table):
        return False
    logger.warning("%s has its dates across the top, so each row is a series.", table.origin)
    return True


def _as_sheet(table: Table) -> Sheet:
    fields = [
        f
        for f in table.fields
        if not (f.is_index and evidence_of(f) <= Evidence.ROW_LABELS and f.has_typed_numbers)
    ]
    names = ["" if field.is_unnamed else text_of(entry_of(field.name)) for field in fields]
    if names == [str(position) for position in range(len(names))]:  # read with header=None
        names = []
    rows = [list(names), *map(list, zip(*(field.entries() for field in fields), strict=True))]
    kept = [row for number, cells in enumerate(rows) if (row := trimmed(number, cells)).entries]
    return Sheet(table.source, kept, axis=table.axis)


def frame_of(columns: Sequence[Column]) -> pd.DataFrame:
    """On the union of their dates, with a note of where those came from."""
    first = columns[0]
    timelines = [_positions(column) for column in columns]
    if all(timeline.equals(timelines[0]) for timeline in timelines):
        index = timelines[0] if first.labels is None else first.labels
        frame = pd.DataFrame(np.column_stack([column.values for column in columns]), index)
    else:
        _refuse_other_frequencies(columns)
        series = [pd.Series(c.values, t) for c, t in zip(columns, timelines, strict=True)]
        frame = pd.concat(series, axis=1, sort=True)
        if first.timeline is not None and not first.timeline.equals(first.labels):
            labels = pd.concat(pd.Series(c.labels, c.timeline, dtype=object) for c in columns)
            frame.index = pd.Index(labels[~labels.index.duplicated()][frame.index], dtype=object)
    frame.columns = [column.name for column in columns]
    frame.index = frame.index.rename(first.dating.column)
    frame.attrs[_NOTES] = {
        "date_column": first.dating.column,
        "row_order": {c.name: c.dating.order for c in columns if c.dating.order != "as given"},
        "codes_are_known": first.codes_are_known,
    }
    return frame


def _positions(column: Column) -> pd.Index:
    return pd.RangeIndex(1, len(column.values) + 1) if column.timeline is None else column.timeline


def _refuse_other_frequencies(columns: Sequence[Column]) -> None:
    kinds: dict[object, Column] = {}
    for column in columns:
        timeline = _positions(column)
        if len(timeline) > 2:
            kinds.setdefault(
                (type(timeline).__name__.replace("Range", ""), frequency_of(timeline)), column
            )
    if len(kinds) > 1:
        one, other, *_ = kinds.values()
        raise SeriesError(
            f"{one.title} and {brief(other.name)} have different frequencies, so they do not fit "
            "in one frame. Choose with --frequency or --column."
        )


def remembered(data: pd.DataFrame | pd.Series, column: Column) -> Column:
    """With what `cvsim.read` did, if the data came from it."""
    notes = data.attrs.get(_NOTES)
    if not isinstance(notes, dict) or column.dating.column != notes.get("date_column"):
        return column
    order = notes.get("row_order", {}).get(column.name, column.dating.order)
    known = column.codes_are_known or bool(notes.get("codes_are_known"))
    return replace(column, dating=Dating(column.dating.column, order), codes_are_known=known)
