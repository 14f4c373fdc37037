"""The frame that `cvsim.read` gives, and what it remembers of the reading."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from cvsim.errors import SeriesError, brief
from cvsim.inputs.dates.spans import frequency_of
from cvsim.inputs.observations import Column, Dating

_NOTES = "cvsim"  # the key in the frame's `attrs`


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
        "codes_are_values": first.codes_are_values,
    }
    return frame


def _positions(column: Column) -> pd.Index:
    return pd.RangeIndex(1, len(column.values) + 1) if column.timeline is None else column.timeline


def _refuse_other_frequencies(columns: Sequence[Column]) -> None:
    kinds: dict[object, Column] = {}
    for column in columns:
        timeline = _positions(column)
        if len(timeline) > 2:
            kinds.setdefault((timeline.dtype.kind, frequency_of(timeline)), column)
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
    known = column.codes_are_values or bool(notes.get("codes_are_values"))
    return replace(column, dating=Dating(column.dating.column, order), codes_are_values=known)
