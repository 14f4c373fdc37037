"""How sure it is that a column gives the order of time."""

import re
from enum import IntEnum

import numpy as np
import pandas as pd

from cvsim.inputs.cells import text_of
from cvsim.inputs.dates import serials
from cvsim.inputs.dates.forms import looks_like_date, with_point
from cvsim.inputs.dates.headings import fits, mentions_dates, names_a_stamp, names_dates, role_of
from cvsim.inputs.dates.months import month_of
from cvsim.inputs.numbers import is_number
from cvsim.inputs.tables.table import SAMPLE, Field
from cvsim.numerics.arrays import Floats

_HAS_A_DATE = (
    r"(?<![\d.,])(1[6-9]|20)\d\d(?![\d.,]*\d)|\d\d?[-/.]\d\d?[-/.]\d\d"
    r"|^\d\d?[-/]\d\d$|(?i:^\d\d?\W?(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*$)"
)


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
    start = field.cells[:20].to_numpy(float, na_value=np.nan)
    return not (start[np.isfinite(start)] % 1).any()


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
    return Evidence.UNREADABLE if _resembles_dates(field, texts) else Evidence.NONE


def _resembles_dates(field: Field, texts: list[str]) -> bool:
    def mostly(pattern: str) -> bool:
        return 2 * sum(bool(re.search(pattern, text)) for text in texts) > len(texts)

    if _months_run_back(texts):
        return True
    if field.is_index and _never_fall(texts):
        return False
    if field.holds_numbers:
        return names_dates(field.name) and role_of(field.name) in ("date", "year")
    if mentions_dates(field.name):
        return mostly(r"\d")
    return mostly(_HAS_A_DATE) and 2 * field.distinct > min(len(field.cells), 20)


def _never_fall(labels: list[str]) -> bool:
    """Such as 09:30 or 'Spring 1990', in an index that the user has put in order."""
    numbers = [[int(digits) for digits in re.findall(r"\d{1,9}", label)] for label in labels]
    if all(re.fullmatch(r"\d\d[-/]\d\d", label) for label in labels):  # sorted text, if mm/yy
        return numbers == sorted(numbers) and len({day for _, day in numbers}) >= 20
    return numbers == sorted(numbers)


def _is_filled(field: Field) -> bool:
    return names_dates(field.name) or 2 * int(field.blanks.sum()) < len(field.cells)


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
    spelt = mentions_dates(field.name) and 2 * sum(map(looks_like_date, texts)) > len(texts)
    if spelt and ((named and (whole or role in ("date", "year"))) or _are_parts_of_years(numbers)):
        return Evidence.DATES
    if (
        whole
        and not (field.is_index and field.cells.dtype.kind == "f")
        and _labels_rows(field, numbers)
    ):
        return Evidence.ROW_LABELS
    if field.is_index:
        return Evidence.LIKELY if serials.are_years(numbers) or not whole else Evidence.COUNTER
    if role != "row" and _count_years(field, numbers, distinct):
        return Evidence.LIKELY
    in_order = _mostly_in_order(numbers)
    if (named or role == "counter") and in_order and serials.step_evenly(numbers):
        return Evidence.COUNTER
    # A column of durations may be called time or day, but its values seldom all rise.
    unreadable = named and (in_order or role == "date" or (whole and role not in ("time", "day")))
    return Evidence.UNREADABLE if unreadable or _fall_like_a_calendar(numbers) else Evidence.NONE


def _fall_like_a_calendar(numbers: Floats) -> bool:
    """Such as 210104 or a week's 202053, newest first: mostly down by one, and then by a jump."""
    falling = (np.diff(numbers) < 0).all() and 10_000 <= numbers.min() <= numbers.max() < 1e8
    return bool(falling and not (numbers % 1).any() and serials.count_evenly(numbers))


def _are_coded_dates(field: Field, numbers: Floats, texts: list[str]) -> bool:
    mentioned = mentions_dates(field.name)
    if serials.are_compact_dates(texts):
        return mentioned or (len(texts) >= 8 and _come_like_dates(numbers))
    if len(texts) >= 8 and serials.are_quarters(numbers) and _come_like_dates(numbers):
        return True
    if (seconds := serials.unix_seconds(numbers)) is not None:
        return names_dates(field.name) or serials.tick_like_a_clock(seconds)
    if all(re.fullmatch(r"\d\d\.\d{4}", text_of(entry)) for entry in field.sample):  # 01.1950
        return any(text_of(entry).startswith("0") for entry in field.sample)
    return is_in_day_numbers(field, numbers)


def is_no_series(field: Field, evidence: Evidence) -> bool:
    """Whether numbers that are not the time axis still only count the rows or the calendar."""
    role = role_of(field.name)
    if names_dates(field.name) and all(fits(role, text_of(entry)) for entry in field.sample):
        return True
    if evidence == Evidence.ROW_LABELS or (role == "year" and field.distinct == 1):
        return True
    if evidence == Evidence.NONE or (numbers := numbers_in(field)) is None:
        return False
    if evidence == Evidence.UNREADABLE:
        return role == "date"
    texts = [text_of(entry) for entry in field.sample]
    if serials.are_compact_dates(texts) or serials.are_quarters(numbers):
        return True
    if (numbers % 1).any():
        return serials.are_years(numbers) and _are_parts_of_years(numbers)
    return len(set(np.diff(np.unique(numbers)))) == 1 and _come_like_dates(numbers)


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
    if not serials.have_four_digits(numbers):
        return False
    if field.position <= 1 and serials.count_evenly(numbers):
        return serials.are_years(numbers) or (
            len(distinct) == len(numbers) and not (numbers % 1).any()
        )
    in_turn = serials.count_evenly(distinct) or (np.diff(np.sort(distinct)) == 1).all()
    return bool(
        len(distinct) >= 8 and in_turn and serials.are_years(numbers) and _are_balanced(numbers)
    )


def _come_like_dates(numbers: Floats) -> bool:
    return _mostly_in_order(numbers) or _are_balanced(numbers)


def _are_balanced(numbers: Floats) -> bool:
    """In a panel each date comes about as often as the next, unlike the values of a slow series."""
    _, repeats = np.unique(numbers, return_counts=True)
    return bool(np.bincount(repeats).max() >= 0.9 * len(repeats))


def _are_parts_of_years(numbers: Floats) -> bool:
    return serials.step_evenly(numbers) and bool(np.median(np.diff(np.unique(numbers))) <= 1)


def _mostly_in_order(numbers: Floats) -> bool:
    steps = np.diff(numbers)
    rising, falling = (steps > 0).sum(), (steps < 0).sum()
    return bool(10 * min(rising, falling) <= rising + falling)
