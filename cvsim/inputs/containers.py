"""Lists, arrays and frames, as columns. A frame takes the same path as a file."""

import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from cvsim.errors import SeriesError, brief
from cvsim.inputs.choices import Choices
from cvsim.inputs.dated_frame import remembered
from cvsim.inputs.frames import tables_of
from cvsim.inputs.observations import MAX_SERIES, Column, Role
from cvsim.inputs.tables.series import series_in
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
    if isinstance(data, pd.DataFrame) or hasattr(data, "data_vars"):
        return True
    if (frame := _other_frame(data)) is None:
        return False
    # NumPy takes such a frame of one column of numbers for an array, and so for one series.
    types = frame.collect_schema().dtypes()
    return hasattr(frame, "collect") or len(types) != 1 or not types[0].is_numeric()


def _other_frame(data: Any) -> Any:
    """A frame of polars, pyarrow or another library that narwhals knows; or None."""
    if isinstance(data, np.ndarray | pd.Series | list | tuple | str) or hasattr(data, "dims"):
        return None
    import narwhals

    frame = narwhals.from_native(data, pass_through=True)
    return frame if isinstance(frame, narwhals.DataFrame | narwhals.LazyFrame) else None


def columns_of(data: Any) -> list[Column]:
    if hasattr(data, "data_vars"):  # an xarray.Dataset
        return [column for array in data.data_vars.values() for column in columns_of(array)]
    if hasattr(data, "to_series") and hasattr(data, "dims") and data.squeeze().ndim == 1:
        data = data.squeeze()  # a DataArray
        if data.dims[0] not in data.coords:
            return [_bare_column(data.name, data.values)]
        data = data.to_series()
    if isinstance(data, pd.Series) or is_table(data):
        return frame_columns(data, Choices(otherwise="every series"))
    return [_bare_column(None, data)]


def variables_in(data: Any, unnamed: str, role: Role = "series") -> list[Column]:
    """Also from an array (T, variables), a dict, or a list of series."""
    if is_table(data) and (frame := _other_frame(data)) is not None:
        data = (frame.collect() if hasattr(frame, "collect") else frame).to_pandas()
    if isinstance(data, pd.DataFrame):  # a dummy is often true or false
        data = data.astype({name: float for name, kind in data.dtypes.items() if kind.kind == "b"})
    parts: dict[str, Any] = {unnamed: data}
    if isinstance(data, Mapping) and not is_table(data):
        parts = {str(name): values for name, values in data.items()}
    elif isinstance(data, list | tuple) and data and all(getattr(each, "ndim", 0) for each in data):
        parts = {f"{unnamed}{i}": each for i, each in enumerate(data, 1)}
    elif not (isinstance(data, pd.Series | str | os.PathLike) or is_table(data)):
        values = as_floats(data, unnamed)
        if values.ndim == 2 and 1 not in values.shape:
            parts = {f"{unnamed}{i}": each for i, each in enumerate(values.T[: MAX_SERIES + 1], 1)}
    columns = []
    for name, part in parts.items():
        for column in columns_of(part):
            own = name if column.name == "series" or isinstance(data, dict) else column.name
            columns.append(replace(column, name=own, heading=own, role=role))
    return columns


def frame_columns(data: Any, choices: Choices) -> list[Column]:
    """Of a pandas Series, or of any library's frame."""
    if isinstance(data, pd.Series):
        return [remembered(data, column) for column in _series_columns(data, choices)]
    labelled = isinstance(data, pd.DataFrame)
    if not labelled:
        if (frame := _other_frame(data)) is None:
            raise SeriesError(f"expected a path or a frame, but found a {type(data).__name__}.")
        data = (frame.collect() if hasattr(frame, "collect") else frame).to_pandas()
        labelled = not isinstance(data.index, pd.RangeIndex)
    tables = tables_of(data, choices, labelled=labelled)
    return [remembered(data, column) for column in series_in(tables, choices)]


def _series_columns(series: pd.Series, choices: Choices) -> list[Column]:
    name = "series" if series.name is None else str(series.name)
    if series.dtype.kind != "O" or not any(isinstance(value, str) for value in series):
        series = pd.Series(as_floats(series, brief(name)), series.index, name=series.name)
    if series.empty:
        raise SeriesError(f"{brief(name)} holds no numbers.")
    # Asked for by its number, it is the series whatever its name and its values resemble.
    columns = series_in(tables_of(series, choices), replace(choices, columns=("1",)))
    return columns if choices.by else [replace(columns[0], name=name, heading=name)]


def _bare_column(name: object, data: Any) -> Column:
    name = "series" if name is None else str(name)
    if isinstance(data, str | os.PathLike):
        raise SeriesError(
            f"{brief(name)} must be an array of real numbers. For a file, pass cvsim.read(path)."
        )
    values = as_floats(data, brief(name))
    if values.ndim == 2 and 1 in values.shape:
        values = values.ravel()
    if values.ndim != 1:
        raise SeriesError(
            f"a series has one dimension, but this has shape {values.shape}. For several series, "
            "pass a DataFrame."
        )
    return Column(name, values, lambda position: f"observation {position + 1}")
