"""From a column of written dates to a timeline."""

import datetime
import re
from collections import Counter
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from cvsim.errors import SeriesError, brief
from cvsim.inputs.cells import Place
from cvsim.inputs.dates.calendar import faults
from cvsim.inputs.dates.forms import Kind, Parts, split_date, with_point

DateOrder = Literal["day-first", "month-first"]

_ALIKE: dict[Kind, Kind] = {"either": "day"}


class Dates(NamedTuple):
    timeline: pd.Index  # numbers, periods or timestamps, which have an order and a distance
    labels: pd.Index  # what results call them: the same, but for 1925-26 and the like


def parse_dates(texts: Sequence[str], place: Place, order: DateOrder | None = None) -> Dates:
    """Years become integers, quarters and months periods, and the rest timestamps."""
    parts = read_parts(texts, place)
    if parts[0].kind == "decimal":
        return _own_labels(pd.Index([float(with_point(text)) for text in texts]))
    _refuse_mixed_forms(parts, texts, place)
    parts = _with_centuries(parts)
    if any(part.kind == "either" for part in parts):
        return _day_or_month_first(parts, texts, place, order)
    return _dates(parts, texts, place)


def read_parts(texts: Sequence[str], place: Place) -> list[Parts]:
    """With each kind that only the whole column can show."""
    distinct = dict.fromkeys(texts)
    tenths = any(re.fullmatch(r"\d{4}[.,]09", text) for text in distinct)
    found = {}
    for text in distinct:
        cut = tenths and re.fullmatch(r"\d{4}[.,]1", text)  # a spreadsheet's 1947.10
        if (parts := split_date(text + "0" if cut else text)) is None:
            complaint = f"{brief(text)} is not a date" if text else "the date is missing"
            raise SeriesError(
                f"{place(texts.index(text))}: {complaint}. Write dates like 1929, 1947Q1, Jan 1947 "
                "or 1947-01-31, or name their column with --date-column. If the rows run oldest "
                "first and need no dates, add --date-column none."
            )
        found[text] = parts
    kinds = {parts.kind for parts in found.values()}
    may_be_decimal = "decimal" in kinds or kinds == {"year", "numbered"}
    if may_be_decimal and all(re.fullmatch(r"\d{4}([.,]\d+)?", text) for text in distinct):
        found = {text: parts._replace(kind="decimal") for text, parts in found.items()}
    elif "decimal" in kinds:
        _refuse_mixed_forms([found[text] for text in texts], texts, place)
    if numbered := {text: parts for text, parts in found.items() if parts.kind == "numbered"}:
        kind = _kind_of_numbered(numbered, "fiscal year" in kinds)
        found |= {text: parts._replace(kind=kind) for text, parts in numbered.items()}
    return [found[text] for text in texts]


def _kind_of_numbered(numbered: dict[str, Parts], beside_fiscal_years: bool) -> Kind:
    """2001-02 is a fiscal year if all are like it, and 1947:1 a quarter if none exceeds 4."""
    spans_two_years = all(
        re.match(r"\d{4}[-/]\d\d", text) and parts.n == (parts.year + 1) % 100
        for text, parts in numbered.items()
    )
    if spans_two_years and (beside_fiscal_years or len(numbered) > 1):
        return "fiscal year"
    most = max(parts.n for parts in numbered.values())
    if most > 4 or len({parts.year for parts in numbered.values()}) == 1:
        return "month"
    return "quarter" if most > 2 else "half"


def _refuse_mixed_forms(parts: list[Parts], texts: Sequence[str], place: Place) -> None:
    kinds = [_ALIKE.get(part.kind, part.kind) for part in parts]
    usual = Counter(kinds).most_common(1)[0][0]
    for position, kind in enumerate(kinds):
        if kind != usual:
            raise SeriesError(
                f"{place(position)}: the date {brief(texts[position])} is not written like "
                f"{brief(texts[kinds.index(usual)])}. Keep one form, or choose with --frequency."
            )


def _with_centuries(parts: list[Parts]) -> list[Parts]:
    """Two-digit years: neighbours are close together, and the latest is not far in the future."""
    short = [part.year for part in parts if part.year < 100]
    if not short:
        return parts
    latest = datetime.date.today().year + 1
    years = np.unwrap(short, period=100).astype(int)
    if np.abs(np.diff(years)).max(initial=0) > 10:  # a panel starts again, or the rows are mixed
        years = latest - (latest - np.array(short)) % 100
    years += (latest - years.max()) // 100 * 100
    full = iter(years.tolist())
    return [part._replace(year=next(full)) if part.year < 100 else part for part in parts]


def _own_labels(timeline: pd.Index) -> Dates:
    return Dates(timeline, timeline)


def _dates(parts: list[Parts], texts: Sequence[str], place: Place) -> Dates:
    kind = parts[0].kind
    years, numbers = np.array([part.year for part in parts]), np.array([part.n for part in parts])
    if kind in ("year", "fiscal year"):
        timeline = pd.Index(years)
    elif kind in ("quarter", "fiscal quarter"):
        timeline = pd.PeriodIndex.from_ordinals(4 * (years - 1970) + numbers - 1, freq="Q")
    else:
        days = pd.DatetimeIndex(np.array(_days(parts, texts, place), dtype="datetime64[s]"))
        return _own_labels(days.to_period("M")) if kind == "month" else _at_their_times(days, parts)
    return Dates(timeline, pd.Index(texts, dtype=object) if "fiscal" in kind else timeline)


def _days(parts: list[Parts], texts: Sequence[str], place: Place) -> list[datetime.date]:
    days = []
    for position, part in enumerate(parts):
        try:
            if part.kind == "week":
                days.append(datetime.date.fromisocalendar(part.year, part.n, 1))
            else:
                month = 6 * part.n - 5 if part.kind == "half" else part.n
                days.append(datetime.date(part.year, month, part.day))
        except ValueError:
            message = f"{place(position)}: there is no such date as {brief(texts[position])}."
            raise SeriesError(f"{message} Correct it.") from None
    return days


def _at_their_times(days: pd.DatetimeIndex, parts: list[Parts]) -> Dates:
    """The clock's whole seconds, unless fractions or UTC offsets space the dates more evenly."""
    nanoseconds = np.array([part.nanoseconds for part in parts])
    clock = days + (nanoseconds // 10**9).astype("timedelta64[s]")
    if (nanoseconds % 10**9).any():
        exact = days + (nanoseconds // 1000).astype("timedelta64[us]")
        clock = exact if _is_better(exact, clock) else clock
    offsets = [part.offset for part in parts if part.offset is not None]
    if len(offsets) < len(parts) or len(set(offsets)) < 2:
        return _own_labels(clock)
    universal = (clock - np.array(offsets).astype("timedelta64[m]")).tz_localize("UTC")
    if not _is_better(universal, clock):
        return _own_labels(clock)
    zones = {
        offset: datetime.timezone(datetime.timedelta(minutes=offset)) for offset in set(offsets)
    }
    local = [
        date.tz_convert(zones[offset]) for date, offset in zip(universal, offsets, strict=True)
    ]
    return Dates(universal, pd.Index(local, dtype=object))


def _is_better(finer: pd.Index, coarser: pd.Index) -> bool:
    return finer.nunique() > coarser.nunique() or faults(finer) < faults(coarser)


def _day_or_month_first(
    parts: list[Parts], texts: Sequence[str], place: Place, order: DateOrder | None
) -> Dates:
    swapped = [p._replace(day=p.n, n=p.day) if p.kind == "either" else p for p in parts]
    readings = {"day-first": parts, "month-first": swapped}
    if order is not None:
        return _dates(readings[order], texts, place)
    # The wrong order gives impossible months, or dates that are less evenly spaced.
    impossible = {name: sum(p.n > 12 for p in read) for name, read in readings.items()}
    if any(impossible.values()) or parts == swapped:
        return _dates(readings[min(impossible, key=impossible.__getitem__)], texts, place)
    both = [_dates(read, texts, place) for read in readings.values()]
    doubts = [(faults(dates.timeline), _turns(dates.timeline)) for dates in both]
    if doubts[0] != doubts[1] and 10 * min(doubts)[0] <= len(set(texts)):
        return both[doubts.index(min(doubts))]
    position = next(i for i, part in enumerate(parts) if part != swapped[i])
    raise SeriesError(
        f"{place(position)}: the date {brief(texts[position])} is ambiguous, as the day or the "
        "month may come first. Add --dates day-first or --dates month-first."
    )


def _turns(timeline: pd.Index) -> bool:
    distinct = timeline.unique()
    return not (distinct.is_monotonic_increasing or distinct.is_monotonic_decreasing)
