"""Lists, arrays and frames, as columns. A frame takes the same path as a file."""

import os
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from cvsim.errors import SeriesError, brief
from cvsim.inputs.choices import Choices
from cvsim.inputs.frames import remembered, tables_of
from cvsim.inputs.observations import Column
from cvsim.inputs.tables.series import series_in
from cvsim.numerics.arrays import Floats

_EVERY_SERIES = Choices(otherwise="every series")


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
    return not isinstance(data, pd.Series) and _other_frame(data) is not None


def _other_frame(data: Any) -> Any:
    """A frame of polars, pyarrow or another library that narwhals knows; or None."""
    if isinstance(data, np.ndarray | list | tuple | str) or hasattr(data, "dims"):
        return None
    import narwhals

    frame = narwhals.from_native(data, pass_through=True)
    if (
        isinstance(frame, narwhals.DataFrame)
        and frame.shape[1] == 1
        and frame.schema.dtypes()[0].is_numeric()
    ):
        return None  # NumPy takes it for one series
    return frame if isinstance(frame, narwhals.DataFrame | narwhals.LazyFrame) else None


def columns_of(data: Any, choices: Choices = _EVERY_SERIES) -> list[Column]:
    if hasattr(data, "data_vars"):  # an xarray.Dataset
        return [each for array in data.data_vars.values() for each in columns_of(array, choices)]
    if hasattr(data, "to_series") and hasattr(data, "dims") and data.squeeze().ndim == 1:
        data = data.squeeze()  # a DataArray
        if data.dims[0] not in data.coords:
            return [_bare_column(data.name, data.values)]
        data = data.to_series()
    if isinstance(data, pd.Series):
        return _series_columns(data, choices)
    if not isinstance(data, pd.DataFrame):
        if (frame := _other_frame(data)) is None:
            return [_bare_column(None, data)]
        data = (frame.collect() if hasattr(frame, "collect") else frame).to_pandas()
        return _frame_columns(data, choices, labelled=not isinstance(data.index, pd.RangeIndex))
    return _frame_columns(data, choices, labelled=True)


def _frame_columns(frame: pd.DataFrame, choices: Choices, labelled: bool) -> list[Column]:
    tables = tables_of(frame, choices, labelled=labelled)
    return [remembered(frame, column) for column in series_in(tables, choices)]


def _series_columns(series: pd.Series, choices: Choices) -> list[Column]:
    """It is the series, whatever its name and its numbers resemble."""
    name = "series" if series.name is None else str(series.name)
    if series.dtype.kind != "O" or not any(isinstance(value, str) for value in series):
        series = pd.Series(
            as_floats(series, brief(name)), series.index, name=series.name
        ).__finalize__(series)
    if series.empty:
        raise SeriesError(f"{brief(name)} holds no numbers.")
    (table,) = tables_of(series, choices)
    columns = series_in([table], replace(choices, columns=(table.fields[-1].name,)))
    return [
        remembered(series, each if choices.by else replace(each, name=name, heading=name))
        for each in columns
    ]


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
