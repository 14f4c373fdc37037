"""Lists, NumPy arrays, and pandas and xarray objects, as columns."""

import contextlib
import datetime
from typing import Any

import numpy as np
import pandas as pd

from cvsim.errors import SeriesError, brief, logger
from cvsim.inputs.dates import looks_like_date, names_dates, parse_dates, with_subperiods
from cvsim.inputs.observations import Column
from cvsim.numerics.arrays import Floats


def as_floats(values: Any, name: str) -> Floats:
    """With NaN for None and for masked values."""
    try:
        if isinstance(values, pd.Series) and values.dtype.kind not in "mMc":
            values = values.astype(object).where(values.notna(), np.nan)
        if np.asarray(values).dtype.kind in "mMc":
            raise TypeError("it holds complex numbers or dates")
        return np.asarray(np.ma.filled(np.ma.asarray(values, dtype=np.float64), np.nan))
    except (TypeError, ValueError) as error:
        raise SeriesError(f"{name} must be an array of real numbers: {error}.") from None


def is_table(data: Any) -> bool:
    return isinstance(data, pd.DataFrame) or hasattr(data, "data_vars")


def columns_of(data: Any) -> list[Column]:
    if hasattr(data, "data_vars"):  # an xarray.Dataset
        return [column for array in data.data_vars.values() for column in columns_of(array)]
    if isinstance(data, pd.DataFrame):
        return _frame_columns(data)
    if hasattr(data, "to_series") and hasattr(data, "dims") and data.squeeze().ndim == 1:
        data = data.squeeze()  # a DataArray
        if data.dims[0] not in data.coords:
            return [_column(data.name, data.values, None)]
        data = data.to_series()
    if isinstance(data, pd.Series):
        return [_column(data.name, data, _timeline(data.index))]
    return [_column(None, data, None)]


def _frame_columns(frame: pd.DataFrame) -> list[Column]:
    dates = [name for name, values in frame.items() if _holds_dates(str(name), values)]
    if dates and _numbers_rows(frame.index):
        whole = [name for name in dates if frame[name].dtype.kind in "MO"]  # not a mere part
        frame = frame.set_index(whole[:1] or dates, drop=False)
    columns, index = [], _timeline(frame.index)
    for name, values in frame.drop(columns=dates).items():
        if values.dtype.kind == "O":
            with contextlib.suppress(TypeError, ValueError):  # text that is not numbers
                values = values.astype(object).astype(float)
        if values.dtype.kind in "iuf":
            columns.append(_column(name, values, index))
    if not columns:
        raise SeriesError("the DataFrame has no column of numbers.")
    return columns


def _holds_dates(name: str, values: pd.Series) -> bool:
    if values.dtype.kind == "M" or isinstance(values.dtype, pd.PeriodDtype):
        return True
    if values.dtype.kind == "O":
        texts = [str(value) for value in values.iloc[:20]]
        return all(map(looks_like_date, texts)) and (names_dates(name) or not texts[0].isdecimal())
    return len(name) > 1 and name.lower() != "index" and names_dates(name)


def _numbers_rows(index: pd.Index) -> bool:
    return index.dtype.kind in "iu" and index.name is None and len(index) > 0 and index.min() < 1000


def _place(position: int) -> str:
    return f"observation {position + 1}"


def _timeline(index: pd.Index) -> pd.Index:
    """The dates that an index stands for, or else its labels."""
    if index.empty:
        return index
    if isinstance(index, pd.MultiIndex):
        levels = [index.get_level_values(i) for i in range(index.nlevels)]
        index, *others = [level for level in levels if level.nunique() > 1] or levels[:1]
        texts = [[str(label) for label in level] for level in (index, *others)]
        if len(others) == 1 and (
            joined := with_subperiods(texts[0], str(others[0].name), texts[1])
        ):
            return parse_dates(joined, _place)
        if others:
            raise SeriesError("the dates have several levels. Select one series, with one index.")
    if _numbers_rows(index) and not index.is_monotonic_increasing:
        return index.astype(object)  # what sorting left of the row numbers
    if index.dtype.kind in "iufM" or isinstance(index, pd.PeriodIndex):
        return index
    if all(isinstance(label, datetime.date) for label in index):
        return pd.DatetimeIndex(index)
    if all(looks_like_date(str(label)) for label in index):
        return parse_dates([str(label) for label in index], _place)
    logger.warning("The index holds no dates that cvsim knows, so the order was taken as given.")
    return index


def _column(name: Any, data: Any, index: pd.Index | None) -> Column:
    name = "series" if name is None else str(name)
    values = as_floats(data, brief(name))
    if values.ndim == 2 and 1 in values.shape:
        values = values.ravel()
    if values.ndim != 1:
        raise SeriesError(
            f"a series has one dimension, but this has shape {values.shape}. For several series, "
            "pass a DataFrame."
        )
    return Column(name, values, index, _place)
