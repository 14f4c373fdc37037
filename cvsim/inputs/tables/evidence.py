"""How sure it is that a column gives the order of time."""

import re
from enum import IntEnum

import numpy as np
import pandas as pd

from cvsim.inputs.cells import text_of
from cvsim.inputs.dates import serials
from cvsim.inputs.dates.forms import looks_like_date, with_point
from cvsim.inputs.dates.headings import mentions_dates, names_a_stamp, names_dates, role_of
from cvsim.inputs.dates.months import month_of
from cvsim.inputs.numbers import is_number
from cvsim.inputs.tables.table import SAMPLE, Field
from cvsim.numerics.arrays import Floats

_HAS_A_DATE = re.compile(r"(?<![\d.,])(1[6-9]|20)\d\d(?![\d.,]*\d)|\d\d?[-/.]\d\d?[-/.]\d\d")


class Evidence(IntEnum):
    NONE = 0
    ROW_LABELS = 1  # which never reorder the rows
    REPEATED_STAMP = 2
    COUNTER = 3  # such as t = 1, 2, 3
    UNREADABLE = 4  # it looks like dates, in a form that is not known
    LIKELY = 5  # years under no such name, or a stamp that differs from row to row
    DATES = 6


def numbers_in(field: Field) -> Floats | None:
    """Its cells that are plain numbers, if nearly all are."""
    if field.has_typed_numbers:
        numbers = field.cells.to_numpy(float, na_value=np.nan)
    elif field.cells.dtype == object and field.holds_numbers:
        cells = field.cells
        if any("," in text_of(entry) for entry in field.sample):
            cells = pd.Index([with_point(text) for text in field.texts], dtype=object)
        numbers = np.asarray(pd.to_numeric(cells, errors="coerce"), float)
    else:
        return None
    numbers = numbers[np.isfinite(numbers)]
    enough = 2 * len(numbers) > len(field.cells) or (len(numbers) > 0 and names_dates(field.name))
    return numbers if enough else None


def evidence_of(field: Field) -> Evidence:
    if field.has_typed_numbers and not _may_be_dates(field):
        return Evidence.NONE  # at once, since a frame may have a thousand such columns
    if field.distinct < 2:
        return Evidence.NONE
    stamp, found = names_a_stamp(field.name), _by_content(field)
    if not stamp or found <= Evidence.ROW_LABELS:
        return found
    if found == Evidence.UNREADABLE:
        return Evidence.NONE
    return Evidence.LIKELY if 2 * field.distinct > len(field.cells) else Evidence.REPEATED_STAMP


def _may_be_dates(field: Field) -> bool:
    if field.is_index or field.position <= 1 or role_of(field.name) or mentions_dates(field.name):
        return True
    return not (
        np.nan_to_num(field.cells[:20].to_numpy(float, na_value=0), posinf=0, neginf=0) % 1
    ).any()


def _by_content(field: Field) -> Evidence:
    if field.has_typed_dates:
        is_duration = isinstance(field.cells, pd.TimedeltaIndex) and not field.is_index
        sparse = 2 * field.cells.isna().sum() > len(field.cells)
        return Evidence.NONE if is_duration or sparse else Evidence.DATES
    texts = [text_of(entry) for entry in field.sample]
    written = [text for text in texts if not is_number(text) and looks_like_date(text)]
    if len(written) > min(len(texts) / 2, 3) and 2 * sum(map(looks_like_date, texts)) > len(texts):
        return Evidence.DATES if _is_filled(field) else Evidence.NONE
    if (numbers := numbers_in(field)) is not None:
        return _of_numbers(field, numbers)
    if mentions_dates(field.name) and not field.holds_numbers:
        unreadable = 2 * sum(bool(re.search(r"\d", text)) for text in texts) > len(texts)
    else:
        unreadable = 2 * sum(bool(_HAS_A_DATE.search(text)) for text in texts) > len(texts)
        unreadable &= not field.holds_numbers and 2 * field.distinct > min(len(field.cells), 20)
    unreadable |= field.holds_numbers and role_of(field.name) in ("date", "year")
    return Evidence.UNREADABLE if unreadable or _months_run_back(texts) else Evidence.NONE


def _is_filled(field: Field) -> bool:
    return names_dates(field.name) or 2 * int((field.cells == "").sum()) < len(field.cells)


def _months_run_back(texts: list[str]) -> bool:
    """Months with no year give no dates, but they do show a table that is newest first."""
    if len(set(texts)) != 12 or not all(months := [month_of(text) or 0 for text in texts]):
        return False
    return bool((np.diff(months) % 12 == 11).mean() > 0.5)


def _of_numbers(field: Field, numbers: Floats) -> Evidence:
    role, named = role_of(field.name), names_dates(field.name)
    distinct = pd.unique(numbers)
    texts = [text_of(number) for number in distinct[:SAMPLE].tolist()]
    whole = not (numbers % 1).any()
    if _are_coded_dates(field, numbers, texts):
        return Evidence.DATES
    # A time may be a duration, of the size of a year.
    spelt = named and 2 * sum(map(looks_like_date, texts)) > len(texts)
    if spelt and (role != "time" or whole or serials.count_evenly(np.sort(distinct))):
        return Evidence.DATES
    if whole and _labels_rows(field, numbers):
        return Evidence.ROW_LABELS
    if field.is_index:
        return Evidence.LIKELY if serials.are_years(numbers) or not whole else Evidence.COUNTER
    if role != "row" and _count_years(field, numbers, distinct):
        return Evidence.LIKELY
    if (named and _mostly_in_order(numbers)) or (
        role == "counter" and serials.count_evenly(numbers)
    ):
        return Evidence.COUNTER
    unreadable = role in ("date", "period", "year", "quarter", "month", "week")
    return Evidence.UNREADABLE if unreadable else Evidence.NONE


def _are_coded_dates(field: Field, numbers: Floats, texts: list[str]) -> bool:
    mentioned = mentions_dates(field.name)
    if (mentioned or len(texts) >= 8) and serials.are_compact_dates(texts):
        return True
    if len(texts) >= 8 and serials.are_quarters(numbers):
        return True
    if (seconds := serials.unix_seconds(numbers)) is not None:
        return names_dates(field.name) or serials.tick_like_a_clock(seconds)
    if all(re.fullmatch(r"\d\d\.\d{4}", text_of(entry)) for entry in field.sample):  # 01.1950
        return any(text_of(entry).startswith("0") for entry in field.sample)
    return is_in_day_numbers(field, numbers)


def is_in_day_numbers(field: Field, numbers: Floats) -> bool:
    whole_or_dated = role_of(field.name) == "date" or not (numbers % 1).any()
    return names_dates(field.name) and whole_or_dated and serials.are_day_numbers(numbers)


def _labels_rows(field: Field, numbers: Floats) -> bool:
    """pandas and R write their row labels first, under no name."""
    is_row = role_of(field.name) == "row"
    if field.is_index:
        return field.is_unnamed or is_row
    if len(np.unique(numbers)) < len(numbers) or not (is_row or field.is_unnamed):
        return False
    steps = np.abs(np.diff(numbers))
    regular = serials.count_evenly(numbers) or bool((steps == steps[0]).all())
    return regular and (is_row or field.position == 0)


def _count_years(field: Field, numbers: Floats, distinct: Floats) -> bool:
    if not 1000 <= numbers.min() <= numbers.max() < 3000:
        return False
    if field.position <= 1 and serials.count_evenly(numbers):
        return True
    # In a panel each year comes about as often as the next, unlike the values of a slow series.
    _, repeats = np.unique(numbers, return_counts=True)
    balanced = 2 * np.bincount(repeats).max() > len(repeats) >= 8
    in_turn = serials.count_evenly(distinct) or (np.diff(np.sort(distinct)) == 1).all()
    return bool(balanced and in_turn and serials.are_years(numbers))


def _mostly_in_order(numbers: Floats) -> bool:
    steps = np.diff(numbers)
    rising, falling = (steps > 0).sum(), (steps < 0).sum()
    return bool(10 * min(rising, falling) <= rising + falling)
