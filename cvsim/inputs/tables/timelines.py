"""A table's time axis, and the dates that its cells stand for."""

import re
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd

from cvsim.inputs.cells import Place
from cvsim.inputs.dates import serials
from cvsim.inputs.dates.calendar import faults
from cvsim.inputs.dates.forms import looks_like_date
from cvsim.inputs.dates.headings import role_of
from cvsim.inputs.dates.parsing import DateOrder, Dates, parse_dates
from cvsim.inputs.numbers import UNCALCULATED, uncalculated
from cvsim.inputs.tables.evidence import Evidence, is_in_day_numbers, numbers_in
from cvsim.inputs.tables.table import SAMPLE, Field, Rows
from cvsim.numerics.arrays import Floats

_YEAR_AND_WEEK = re.compile(r"(19|20)\d\d[-/]?[0-5]\d")


@dataclass(frozen=True)
class Axis:
    field: Field  # joined, if the dates are split over columns
    parts: tuple[Field, ...]  # the columns that it takes up
    evidence: Evidence

    def take(self, rows: Rows) -> Self:
        return replace(self, field=self.field.take(rows))


def coding_of(axis: Axis) -> str | None:
    """How numbers stand for the dates, if they do not simply spell them."""
    field, numbers = axis.field, numbers_in(axis.field)
    if numbers is None or len(numbers) < len(field.cells) or axis.evidence < Evidence.DATES:
        return None
    if serials.are_quarters(numbers):
        return "quarters"
    if is_in_day_numbers(field, numbers):
        return "Excel's day numbers"
    compact = serials.are_compact_dates(field.take(slice(SAMPLE)).texts)
    return "Unix times" if not compact and serials.unix_seconds(numbers) is not None else None


def read_dates(axis: Axis, place: Place, order: DateOrder | None) -> Dates:
    """Of an axis that has no blanks."""
    cells = axis.field.cells
    if isinstance(cells, pd.TimedeltaIndex):
        return Dates(pd.Timestamp("1970-01-05") + cells, cells)  # from a Monday
    if axis.field.has_typed_dates:
        return Dates(cells, cells)
    dates = _decoded(axis, place, order)
    # An index of evenly spaced numbers keeps them as its labels, whatever they spell.
    even = axis.field.is_index and axis.field.has_typed_numbers and not faults(cells)
    if even or (axis.field.is_index and axis.evidence == Evidence.COUNTER):
        return Dates(dates.timeline, cells)
    return dates


def _decoded(axis: Axis, place: Place, order: DateOrder | None) -> Dates:
    field, numbers = axis.field, numbers_in(axis.field)
    if role_of(field.name) == "week" and all(map(_YEAR_AND_WEEK.fullmatch, field.texts)):
        return parse_dates([f"{text[:4]}W{text[-2:]}" for text in field.texts], place)
    if numbers is not None and len(numbers) == len(field.cells):
        timeline = _of_numbers(axis, numbers)
        if timeline is not None:
            return Dates(timeline, timeline)
    if UNCALCULATED in field.texts:
        raise uncalculated(place(field.texts.index(UNCALCULATED)))
    return parse_dates(field.texts, place, order)


def _of_numbers(axis: Axis, numbers: Floats) -> pd.Index | None:
    """None if they are to be read as text, as 194701 and 1947.01 are."""
    coding, field = coding_of(axis), axis.field
    if coding == "quarters":
        return serials.as_quarters(numbers)
    if coding == "Excel's day numbers":
        return serials.as_days(numbers)
    if coding and (seconds := serials.unix_seconds(numbers)) is not None:
        return serials.as_moments(seconds)
    whole = not (numbers % 1).any() and np.abs(numbers).max() < 2**53
    plain = pd.Index(numbers.astype(np.int64) if whole else numbers)
    if whole and np.abs(numbers).max() < 10_000:
        return plain
    texts = field.take(slice(SAMPLE)).texts
    spelt = sum(map(looks_like_date, texts))
    if axis.evidence > Evidence.COUNTER and 2 * spelt > len(texts):
        decimal = all(re.fullmatch(r"\d{4}(\.\d+)?", text) for text in texts)
        return plain if field.has_typed_numbers and decimal and not faults(plain) else None
    return None if axis.evidence == Evidence.UNREADABLE else plain
