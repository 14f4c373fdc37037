"""From several columns to one system of variables, on the dates that they share."""

import functools
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from cvsim.errors import SeriesError, brief, logger
from cvsim.inputs.dates import calendar
from cvsim.inputs.dates.spans import frequency_of, period_numbers
from cvsim.inputs.observations import Column, Observations, prepare
from cvsim.text import first_few

_MOST_NAMED = 6


def system_of(columns: Sequence[Column], is_logged: Callable[[Column], bool]) -> Observations:
    """Columns are cut before they are checked, so a fault outside the common dates is harmless."""
    for column in columns:
        if column.refusal or np.isnan(column.values).all():
            raise column.refusal or SeriesError(f"{column.title} holds no numbers.")
    if all(map(_is_numbered, columns)):
        cut = _on_common_dates(columns, [column.labels for column in columns])
    else:
        dated = _with_dates(columns)
        cut = _on_common_dates(dated, _comparable_dates(dated))
    each = [_prepared(column, column.role != "dummy" and is_logged(column)) for column in cut]
    for column, series in zip(cut, each, strict=True):
        if len(series.values) != len(each[0].values):
            raise SeriesError(f"{cut[0].title} and {brief(column.name)} have different dates.")
    pairs = [
        (c, replace(s, name=c.heading) if c.unit else s) for c, s in zip(cut, each, strict=True)
    ]
    variables = [series for column, series in pairs if column.role != "dummy"]
    names, unit = tuple(series.levels_name for series in variables), columns[0].unit
    name = ", ".join(names) + (f" ({unit})" if unit else "")
    system = replace(
        variables[0],
        name=name,
        title=f"{columns[0].source}, {brief(name)}".removeprefix(", "),
        values=np.column_stack([series.values for series in variables]),
        logged=False,
        variables=names,
        dummies={series.name: series.values for column, series in pairs if column.role == "dummy"},
    )
    notice = _losses(columns, system)
    if notice:
        logger.warning("%s%s", f"{unit}: " if unit else "", notice)
    return replace(system, cut_notice=notice)


def _prepared(column: Column, log: bool) -> Observations:
    try:
        return prepare(column, log)
    except SeriesError as error:
        if brief(column.name) in str(error):
            raise
        raise SeriesError(f"{brief(column.name)}: {error}") from None


def _is_numbered(column: Column) -> bool:
    """As by years, or by the row numbers that a slice of a frame keeps."""
    labels = column.labels
    return labels is not None and labels.dtype.kind in "iu" and bool((np.diff(labels) == 1).all())


def _with_dates(columns: Sequence[Column]) -> list[Column]:
    guide = next((column for column in columns if column.timeline is not None), columns[0])
    return [_beside(guide, column) if column.timeline is None else column for column in columns]


def _beside(guide: Column, column: Column) -> Column:
    """A column with no dates takes the guide's, row for row as both were given."""
    if len(column.values) != len(guide.values):
        raise SeriesError(
            f"{guide.title} has {len(guide.values):,} rows and {brief(column.name)} has "
            f"{len(column.values):,}, with no dates to align them by. Cut them to one length."
        )
    labels = column.labels
    if (
        labels is not None
        and guide.timeline is not None
        and labels.equals(pd.RangeIndex(len(labels)))
    ):
        labels = None  # pandas' default says nothing
    if not (labels is None or guide.labels is None or labels.equals(guide.labels)):
        raise SeriesError(
            f"{guide.title} and {brief(column.name)} have different labels, and not both have "
            "dates to align them by. Give both their dates, or pass them in one frame."
        )
    if guide.given_rows is not None:
        column = column.take(guide.given_rows.argsort().argsort())
    return replace(column, timeline=guide.timeline, labels=guide.labels, dating=guide.dating)


def _comparable_dates(columns: list[Column]) -> list[pd.Index]:
    keys = [_keys(column) for column in columns]
    for column, its in zip(columns, keys, strict=True):
        if _kind(column, its) != _kind(columns[0], keys[0]):
            raise SeriesError(
                f"{columns[0].title} and {brief(column.name)} have different frequencies, or "
                "different kinds of date. Give them the same."
            )
    return keys


def _on_common_dates(columns: Sequence[Column], keys: list[pd.Index]) -> list[Column]:
    present = (its[~np.isnan(c.values)] for c, its in zip(columns, keys, strict=True))
    shared = functools.reduce(pd.Index.intersection, present)
    if shared.empty:
        names = first_few([brief(column.name) for column in columns], _MOST_NAMED)
        raise SeriesError(f"{names} have no date in common. Check their dates, or leave one out.")
    # Markets have different holidays. Any other hole stays in, to be refused with its date.
    if calendar.is_daily(keys[0]) and not len(calendar.uneven_steps(shared.sort_values())):
        kept = [its.isin(shared) for its in keys]
    else:
        kept = [(its >= shared.min()) & (its <= shared.max()) for its in keys]
    return [column.take(np.flatnonzero(rows)) for column, rows in zip(columns, kept, strict=True)]


def _keys(column: Column) -> pd.Index:
    if column.timeline is None:
        return pd.RangeIndex(len(column.values))
    return period_numbers(column.timeline)


def _kind(column: Column, keys: pd.Index) -> tuple[object, ...]:
    frequency = None if column.timeline is None else frequency_of(column.timeline)
    return (
        frequency,
        keys.dtype.kind in "iuf",
        type(keys.dtype) if keys.dtype.kind in "MO" else None,
    )


def _losses(columns: Sequence[Column], system: Observations) -> str:
    T = len(system.values)
    counts = [(c, int((~np.isnan(c.values)).sum()) - T) for c in columns if c.role != "dummy"]
    losses = [f"{brief(column.name)} loses {lost:,}" for column, lost in counts if lost]
    if not losses:
        return ""
    span = f", {system.plain(1)} to {system.plain(T)}" if system.dated else ""
    which = first_few(losses, _MOST_NAMED)
    return f"The variables are cut to their {T:,} common dates{span}: {which}."
