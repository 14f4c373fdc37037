"""Lists, NumPy arrays, and pandas and xarray objects, as columns."""

import datetime
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cvsim.errors import SeriesError, brief
from cvsim.series.dates import looks_like_date, parse_dates
from cvsim.series.observations import Column

_DATE_NAMES = ("date", "year", "time", "period", "quarter", "month")


def as_floats(values: Any, name: str) -> NDArray[np.float64]:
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
    if hasattr(data, "to_series") and hasattr(data, "dims") and data.ndim == 1:  # a DataArray
        if data.dims[0] not in data.coords:
            return [_column(data.name, data.values, None)]
        data = data.to_series()
    if isinstance(data, pd.Series):
        return [_column(data.name, data, data.index)]
    return [_column(None, data, None)]


def _frame_columns(frame: pd.DataFrame) -> list[Column]:
    dates = [
        name
        for name, dtype in frame.dtypes.items()
        if dtype.kind == "M"
        or isinstance(dtype, pd.PeriodDtype)
        or str(name).lower() in _DATE_NAMES
    ]
    if len(dates) == 1 and isinstance(frame.index, pd.RangeIndex):
        frame, dates = frame.set_index(dates[0]), []
    numeric = frame.drop(columns=dates).select_dtypes("number")
    if numeric.columns.empty:
        raise SeriesError("the DataFrame has no column of numbers.")
    return [_column(name, values, frame.index) for name, values in numeric.items()]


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

    def place(position: int) -> str:
        return f"observation {position + 1}"

    if index is not None and len(index) and index.dtype.kind not in "iufM":
        if all(isinstance(label, datetime.date) for label in index):
            index = pd.DatetimeIndex(index)
        elif all(isinstance(label, str) and looks_like_date(label) for label in index):
            index = parse_dates(list(index), place)
    return Column(name, values, index, place)
