"""Dates as economists write them. A column is read as a whole, since one cell can be ambiguous."""

import calendar
import datetime
import re
import unicodedata
from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from cvsim.errors import SeriesError, brief
from cvsim.inputs.calendar import uneven_steps

DateOrder = Literal["day-first", "month-first"]
Place = Callable[[int], str]  # where the value at a position came from

_NAMES = [
    "january february march april may june july august september october november december",
    "januar februar märz april mai juni juli august september oktober november dezember",
    "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
]
_MONTHS = {
    name[:letters]: month
    for names in _NAMES
    for month, name in enumerate(names.split(), 1)
    for letters in (3, 4, 10)
    if name[:letters] != "jui"  # June or July
}
_DATE_NAME = re.compile(
    r"(observation|time|ref|cal|sas|f)?[ _]?"
    r"(dates?|time|period|years?|yr|quarter|qtr|months?|week|day)"
    r"|t|obs|n|index|datum|jahr|monat|fecha|a[nñ]o|ann[ée]e|anno|yyyy(mm)?",
    re.IGNORECASE,
)
_ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4}

_Y, _Y2 = r"(?P<year>[12]\d{3})", r"(?P<year>[12]\d{3}|\d\d)"
_NAME, _GAP = rf"(?P<name>{'|'.join(_MONTHS)})\.?", r"[-:/._ ,]{0,2}"
_TIME = (
    r"(?:[t ](?P<time>\d\d?:\d\d(?::\d\d)?)(?:\.\d+)?(?P<half> ?[ap]m)? ?(?:z|[+-]\d\d:?\d\d)?)?"
)
_FORMS = [
    ("year", rf"{_Y}(?:\.0+| \[yr\d{{4}}\])?"),
    ("day", rf"{_Y}[-/.年] ?(?P<n>\d\d?)[-/.月] ?(?P<day>\d\d?)日?{_TIME}"),
    ("quarter", rf"{_Y}{_GAP}q0?(?P<n>[1-4])"),
    ("quarter", rf"{_Y}[-:/. ](?P<n>iv|i{{1,3}})"),
    ("quarter", rf"q(?P<n>[1-4]){_GAP}{_Y2}"),
    ("quarter", rf"(?P<n>[1-4])q{_GAP}{_Y2}"),
    ("month", rf"{_Y}{_GAP}[m年](?P<n>\d\d?)月?"),
    ("month", rf"{_Y}{_GAP}{_NAME}"),
    ("month", rf"{_NAME}{_GAP}{_Y2}"),
    ("half", rf"{_Y}{_GAP}[hs](?P<n>[12])"),
    ("week", rf"{_Y}{_GAP}w(?P<n>\d\d?)"),
    ("numbered", rf"{_Y}[-:/.](?P<n>0?[1-9]|1[0-2])"),
    ("numbered", rf"(?P<n>0?[1-9]|1[0-2])[-/.]{_Y}"),
    ("numbered", rf"{_Y}(?P<n>0[1-9]|1[0-2])"),
    ("day", rf"{_Y}(?P<n>0[1-9]|1[0-2])(?P<day>[0-3]\d)"),
    ("day", rf"(?P<day>\d\d?){_GAP}{_NAME}{_GAP}{_Y2}{_TIME}"),
    ("day", rf"{_NAME} (?P<day>\d\d?)(?:st|nd|rd|th)?,? {_Y}{_TIME}"),
    ("either", rf"(?P<day>\d\d?)[-/.] ?(?P<n>\d\d?)[-/.] ?{_Y2}{_TIME}"),
    ("decimal", rf"{_Y}\.\d+"),
]
# A date may carry a footnote's mark: 2020*, 2020 (p), 2020p.
_PATTERNS = [
    (kind, re.compile(rf"{form}(?: ?(?:\*+|\(\w\)|\[\w\]|[per]))?")) for kind, form in _FORMS
]


class _Parts(NamedTuple):
    kind: str
    year: int
    n: int  # the month, quarter, half or week
    day: int
    seconds: int


def _split(text: str) -> _Parts | None:
    if len(text) > 40:
        return None
    tidy = " ".join(unicodedata.normalize("NFKC", text).lower().replace("\u2013", "-").split())
    for kind, pattern in _PATTERNS:
        if match := pattern.fullmatch(tidy):
            found = match.groupdict()
            n = found.get("n") or "1"
            number = _MONTHS.get(found.get("name", "")) or _ROMAN.get(n) or int(n)
            return _Parts(
                kind, int(found["year"]), number, int(found.get("day", 1)), _seconds(found)
            )
    return None


def _seconds(found: dict[str, str]) -> int:
    hours, minutes, seconds, *_ = map(int, f"{found.get('time') or '0:0'}:0".split(":"))
    if half := found.get("half"):
        hours = hours % 12 + 12 * ("p" in half)
    return 3600 * hours + 60 * minutes + seconds


def names_dates(name: str) -> bool:
    return _DATE_NAME.fullmatch(name) is not None


def with_subperiods(years: Sequence[str], name: str, parts: Sequence[str]) -> list[str] | None:
    """Dates from years and the quarters or months beside them. A year may stand only once."""
    joints = {"Q": r"q|qtr|quarter", "M": r"m|mon|month", ":": r"period"}
    joint = next((j for j, names in joints.items() if re.fullmatch(names, name.lower())), None)
    if not parts[0].isdecimal():
        joint = " " if looks_like_date(f"{years[0]} {parts[0]}") else None
    if joint is None or not re.fullmatch(r"\d{4}", years[0]):
        return None
    filled = pd.Series(years).replace("", None).ffill()
    return [year + joint + part for year, part in zip(filled, parts, strict=True)]


def looks_like_date(text: str) -> bool:
    return _split(text) is not None


def parse_dates(texts: Sequence[str], place: Place, order: DateOrder | None = None) -> pd.Index:
    """Years become integers, quarters and months periods, and the rest timestamps."""
    if any(re.fullmatch(r"\d{4}\.09", text) for text in texts):  # a spreadsheet cuts 1947.10
        texts = [text + "0" if re.fullmatch(r"\d{4}\.1", text) else text for text in texts]
    parts = []
    for position, text in enumerate(texts):
        if (found := _split(text)) is None:
            raise SeriesError(
                f"{place(position)}: {brief(text)} is not a date. Write dates like 1929, 1947Q1, "
                "1947M01, Jan 1947 or 1947-01-31."
            )
        parts.append(found)
    kinds = {part.kind for part in parts}
    may_be_decimal = "decimal" in kinds or kinds == {"year", "numbered"}
    if may_be_decimal and all(re.fullmatch(r"\d{4}(\.\d+)?", text) for text in texts):
        return pd.Index([float(text) for text in texts])
    for position, part in enumerate(parts):
        if part.kind != parts[0].kind and {part.kind, parts[0].kind} != {"day", "either"}:
            raise SeriesError(
                f"{place(position)}: the date {brief(texts[position])} is not written like "
                f"{brief(texts[0])} before it. Keep one form and one frequency."
            )
    parts = _with_centuries(parts)
    if "either" in kinds:
        return _day_or_month_first(parts, texts, place, order)
    return _index(parts, texts, place)


def _with_centuries(parts: list[_Parts]) -> list[_Parts]:
    """Two-digit years: neighbours are close together, and the latest is not far in the future."""
    if any(part.year >= 100 for part in parts):
        return parts
    years = np.unwrap([part.year for part in parts], period=100).astype(int)
    years += (datetime.date.today().year + 1 - years.max()) // 100 * 100
    return [part._replace(year=int(year)) for part, year in zip(parts, years, strict=True)]


def _index(parts: list[_Parts], texts: Sequence[str], place: Place) -> pd.Index:
    kind, years = parts[0].kind, np.array([part.year for part in parts])
    if kind == "year":
        return pd.Index(years)
    if kind == "numbered":  # 1947:1 is a quarter if no number exceeds 4
        most = max(part.n for part in parts)
        kind = "month" if most > 4 or len(set(years)) == 1 else "quarter" if most > 2 else "half"
    if kind == "quarter":
        quarters = [part.n for part in parts]
        return pd.PeriodIndex.from_fields(year=years, quarter=quarters, freq="Q")
    moments = []
    for position, part in enumerate(parts):
        try:
            moments.append(_moment(kind, part))
        except ValueError:
            message = f"{place(position)}: there is no such date as {brief(texts[position])}."
            raise SeriesError(f"{message} Correct it.") from None
    index = pd.DatetimeIndex(np.array(moments, dtype="datetime64[s]"))
    return index.to_period("M") if kind == "month" else index


def _moment(kind: str, part: _Parts) -> datetime.datetime:
    if kind == "week":
        return datetime.datetime.fromisocalendar(part.year, part.n, calendar.MONDAY + 1)
    month = 6 * part.n - 5 if kind == "half" else part.n
    return datetime.datetime(part.year, month, part.day) + datetime.timedelta(seconds=part.seconds)


def _day_or_month_first(
    parts: list[_Parts], texts: Sequence[str], place: Place, order: DateOrder | None
) -> pd.Index:
    swapped = [p._replace(day=p.n, n=p.day) if p.kind == "either" else p for p in parts]
    readings = {"day-first": parts, "month-first": swapped}
    if order is not None:
        return _index(readings[order], texts, place)
    # The wrong order gives impossible months, or dates that are not evenly spaced.
    impossible = {name: sum(p.n > 12 for p in read) for name, read in readings.items()}
    if any(impossible.values()) or parts == swapped:
        return _index(readings[min(impossible, key=impossible.__getitem__)], texts, place)
    indexes = [_index(read, texts, place) for read in readings.values()]
    even = [index for index in indexes if _is_even(index)]
    if len(even) == 1:
        return even[0]
    position = next(i for i, part in enumerate(parts) if part != swapped[i])
    raise SeriesError(
        f"{place(position)}: the date {brief(texts[position])} is ambiguous, as the day or the "
        "month may come first. Add --dates day-first or --dates month-first."
    )


def _is_even(index: pd.Index) -> bool:
    if index.is_monotonic_decreasing:
        index = index[::-1]
    return index.is_monotonic_increasing and not len(uneven_steps(index))
