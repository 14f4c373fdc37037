"""The rows of a table that make up the sample, with their dates."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd

from cvsim.errors import SeriesError, brief, logger
from cvsim.inputs.cells import plain_label
from cvsim.inputs.choices import Choices
from cvsim.inputs.dates.forms import looks_like_date
from cvsim.inputs.dates.headings import role_of
from cvsim.inputs.dates.parsing import Dates
from cvsim.inputs.dates.spans import Frequency, frequency_of, within
from cvsim.inputs.numbers import is_missing
from cvsim.inputs.observations import UNDATED, Column, Dating
from cvsim.inputs.tables.axis import wants_no_dates
from cvsim.inputs.tables.evidence import Evidence
from cvsim.inputs.tables.frequencies import rows_of_one_frequency
from cvsim.inputs.tables.order import time_order
from cvsim.inputs.tables.table import Field, Rows, Table
from cvsim.inputs.tables.timelines import Axis, coding_of, read_dates


@dataclass(frozen=True)
class Sample:
    table: Table
    rows: Rows  # in the table that it was cut from
    axis: Axis | None  # None if the rows have no dates
    timeline: pd.Index | None = None
    labels: pd.Index | None = None

    def take(self, rows: Rows) -> Self:
        if len(rows) == len(self.rows):
            return self
        return replace(
            self,
            table=self.table.take(rows),
            rows=self.rows[rows],
            axis=self.axis and self.axis.take(rows),
            timeline=None if self.timeline is None else self.timeline[rows],
            labels=None if self.labels is None else self.labels[rows],
        )

    def in_time_order(self, rows: Rows) -> tuple[Rows, Dating]:
        if self.axis is None:
            return rows, UNDATED
        rows, order = time_order(self.table, self.axis, Dates(self.timeline, self.labels), rows)
        return rows, Dating(self.axis.field.name, order)

    def column(self, name: str, rows: Rows, dating: Dating, heading: str) -> Column:
        """With no values yet."""
        return Column(
            name,
            np.empty(0),
            lambda position: self.table.place(rows[position]),
            None if self.timeline is None else self.timeline[rows],
            None if self.labels is None else self.labels[rows],
            dating,
            self.table.source,
            heading,
            given_rows=self.rows[rows],
        )


def sample_of(table: Table, axis: Axis | None, fields: list[Field], choices: Choices) -> Sample:
    """`fields` are the series that are wanted from it."""
    if axis is None or axis.evidence == Evidence.ROW_LABELS:
        sample = _undated(table, axis, choices)
    else:
        sample = _dated(Sample(table, np.arange(len(table)), axis), axis, fields, choices)
    if choices.frequency:
        _refuse_another_frequency(sample, choices.frequency)
    return _cut(sample, choices)


def _refuse_another_frequency(sample: Sample, wanted: Frequency) -> None:
    found = None if sample.timeline is None else frequency_of(sample.timeline)
    if found != wanted:
        are = f"are {found}" if found else "show no frequency"
        raise SeriesError(
            f"{sample.table.origin}: the rows {are}, and cvsim does not make {wanted} data of "
            "them. Change or drop --frequency."
        )


def _dated(sample: Sample, axis: Axis, fields: list[Field], choices: Choices) -> Sample:
    table, undated = sample.table, axis.field.blanks
    for field in fields if undated.any() else ():
        for row, entry in zip(np.flatnonzero(undated), field.take(undated).entries(), strict=True):
            if not is_missing(entry):
                raise SeriesError(
                    f"{table.place(int(row))}: the date is missing in {brief(axis.field.name)}. "
                    "Fill it in, or name another column with --date-column."
                )
    if undated.all():
        raise SeriesError(f"{table.origin}: --date-column: {brief(axis.field.name)} is empty.")
    sample = sample.take(np.flatnonzero(~undated))
    assert sample.axis is not None
    sample = sample.take(rows_of_one_frequency(sample.table, sample.axis, choices.frequency))
    assert sample.axis is not None
    if (coding := coding_of(sample.axis)) == "Excel's day numbers":
        logger.warning("%s: the dates were taken as %s.", table.origin, coding)
    timeline, labels = read_dates(sample.axis, sample.table.place, choices.dates)
    return replace(sample, timeline=timeline, labels=labels)


def _undated(table: Table, row_labels: Axis | None, choices: Choices) -> Sample:
    """The rows keep their order, and any labels that they have."""
    index = [field for field in table.fields if field.is_index]
    varying = [field for field in index if field.distinct > 1]
    labels = None
    if not wants_no_dates(table, choices):
        _refuse_one_date(table, [f for f in table.fields if not (f.is_index and varying)])
        if len(varying) > 1 and not choices.by:
            raise SeriesError("the index has several levels. Select one series, with one index.")
        if row_labels and not row_labels.field.blanks.any():
            numbers = read_dates(row_labels, table.place, None).labels
            labels = row_labels.field.cells if row_labels.field.is_index else numbers
            _mention_odd_labels(table, numbers, choices)
        elif varying and not choices.by:
            labels = varying[0].cells
            logger.warning(
                "The index holds no dates that cvsim knows, so the order was taken as given."
            )
        elif table.source and len(table.fields) > 1:
            notice = "%s has no dates that cvsim knows, so its rows were taken as oldest first."
            logger.warning(notice, table.source)
    return Sample(table, np.arange(len(table)), None, None, labels)


def _refuse_one_date(table: Table, fields: list[Field]) -> None:
    """A column that is simply called date or year, and never changes, marks a cross-section."""
    for field in fields if len(table) > 1 else ():
        plain = role_of(field.name) in ("date", "year", "period") or field.is_index
        if plain and field.distinct == 1 and looks_like_date(date := field.texts[0]):
            raise SeriesError(
                f"{table.origin}: every row has the date {date} in {brief(field.name)}, so they "
                "are no time series. Name another column with --date-column; or, if the rows run "
                "oldest first, add --date-column none."
            )


def _mention_odd_labels(table: Table, labels: pd.Index, choices: Choices) -> None:
    steps = np.diff(labels.to_numpy(float))
    if (steps < 0).all() and (table.source or labels.min() >= 1000):
        notice = "%s: the row labels fall from %s to %s. They are no dates, so the order was kept."
        logger.warning(notice, table.origin, labels[0], labels[-1])
    elif (steps > 0).all() and len(set(steps)) > 1 and not (choices.where or choices.by):
        notice = "%s: the row labels skip after %s. The rows were taken as evenly spaced."
        logger.warning(notice, table.origin, labels[np.argmax(steps > steps.min())])


def _cut(sample: Sample, choices: Choices) -> Sample:
    """By --start and --end, which count the rows from 1 if those have no dates."""
    if choices.start is None and choices.end is None:
        return sample
    if sample.timeline is None and choices.by:
        raise SeriesError(f"{sample.table.origin}: --start and --end need dates, beside --by.")
    numbers = pd.RangeIndex(1, len(sample.rows) + 1)
    dates = (
        Dates(numbers, numbers)
        if sample.timeline is None
        else Dates(sample.timeline, sample.labels)
    )
    kept = np.ones(len(numbers), bool)
    if choices.start is not None:
        kept &= within(dates, "start", choices.start, choices.dates)
    if choices.end is not None:
        kept &= within(dates, "end", choices.end, choices.dates)
    if not kept.any():
        first, last = dates.labels[[dates.timeline.argmin(), dates.timeline.argmax()]]
        raise SeriesError(
            f"{sample.table.origin}: no row lies within --start and --end. The rows run from "
            f"{plain_label(first)} to {plain_label(last)}."
        )
    return sample.take(np.flatnonzero(kept))
