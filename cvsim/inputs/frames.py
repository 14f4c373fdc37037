"""pandas' frames as tables."""

import contextlib
import datetime
import re

import numpy as np
import pandas as pd

from cvsim.errors import SeriesError, logger
from cvsim.inputs.cells import Entry, entry_of, text_of
from cvsim.inputs.choices import Choices
from cvsim.inputs.dates.months import month_of
from cvsim.inputs.numbers import is_missing
from cvsim.inputs.sheets.layout import find_tables
from cvsim.inputs.sheets.rows import Row, Sheet, is_date, is_value, trimmed
from cvsim.inputs.sheets.turning import are_dates_across
from cvsim.inputs.tables.evidence import Evidence, evidence_of
from cvsim.inputs.tables.table import Field, Table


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
    if values.dtype in (np.float64, np.float32, np.int64, np.int32):
        return pd.Index(values)
    if values.dtype.kind in "iu" and not values.isna().any():
        return pd.Index(values.to_numpy(np.int64))
    if values.dtype.kind in "iuf":
        return pd.Index(values.to_numpy(float, na_value=np.nan))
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
    if not columns or any(field.has_typed_dates for field in table.fields):
        return False
    if are_dates_across(Row(0, [field.name for field in columns])):
        return _rows_are_series(table)
    headless = is_date(columns[0].name) and all(is_value(field.name) for field in columns)
    if headless and evidence_of(columns[0]) >= Evidence.LIKELY:
        return True  # the file's first row of data became its header
    with_numbers = np.zeros(len(table), bool)
    for field in columns:
        with_numbers |= field.cells.notna() if field.has_typed_numbers else False
    for field in table.fields:
        if words := _words_among_values(field):
            # Beside other numbers, a word among the values is only a slip in its own column.
            is_slip = with_numbers[field.cells.isin(words)].all()
            if not is_slip or evidence_of(field) >= Evidence.LIKELY:
                return True
    return False


def _words_among_values(field: Field) -> list[Entry]:
    if field.cells.dtype != object or 2 * sum(map(is_value, field.sample)) <= len(field.sample):
        return []
    return [cell for cell in field.cells.unique() if not (is_value(cell) or is_missing(cell))]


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
    labels = [f for f in table.fields if f.is_index and f.has_typed_numbers]
    labels = [field for field in labels if evidence_of(field) <= Evidence.ROW_LABELS]
    fields = [field for field in table.fields if field not in labels]
    names = ["" if field.is_unnamed else text_of(entry_of(field.name)) for field in fields]
    if names == [str(position) for position in range(len(names))]:  # read with header=None
        names = []
    rows = [list(names), *map(list, zip(*(field.entries() for field in fields), strict=True))]
    kept = [row for number, cells in enumerate(rows) if (row := trimmed(number, cells)).entries]
    return Sheet(table.source, kept, axis=table.axis)
