"""Dates that are split over several columns, in any order."""

import datetime
import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from cvsim.inputs.cells import filled_forward, text_of
from cvsim.inputs.dates.forms import looks_like_date, split_date
from cvsim.inputs.dates.headings import Role, fits, role_of
from cvsim.inputs.dates.months import month_of
from cvsim.inputs.tables.table import Field, field_of

_LETTERS: dict[str, Role] = {"y": "year", "q": "quarter", "m": "month", "w": "week", "d": "day"}
_JOINTS: dict[Role, str] = {"week": "W", "month": "M", "quarter": "Q", "half": "H", "period": ":"}
_MOST_FIELDS = 50
_CLOCK = re.compile(r"\d\d?:\d\d(:\d\d([.,]\d+)?)?( ?[ap]m)?(z|[+-]\d\d:?\d\d)?", re.IGNORECASE)


class Joined(NamedTuple):
    dates: Field
    parts: tuple[Field, ...]


def joined_dates(fields: Sequence[Field], dated: Sequence[Field]) -> Iterator[Joined]:
    """Each way in which the fields make up dates. `dated` hold dates, or years, on their own."""
    roles: dict[Role | None, Field] = {}
    for field in fields:
        roles.setdefault(role_of(field.name) or _LETTERS.get(field.name.lower()), field)
    years = [
        field
        for field in fields[:_MOST_FIELDS]
        if field is roles.get("year") or _counts_years(field)
    ]
    days = []
    for field in dict.fromkeys([*years, *dated, *filter(None, [roles.get("date")])]):
        if _mostly(field, _is_year):
            for joined in _within_years(field, fields, roles):
                days += [joined] if _mostly(joined.dates, _is_day) else []
                yield joined
        elif _mostly(field, _is_day):
            days.append(Joined(field, (field,)))
    yield from filter(None, map(_under_their_years, fields[:2]))
    for joined in days:
        if with_time := _within_days(joined, fields, roles):
            yield with_time


def _mostly(field: Field, holds: Callable[[str], bool]) -> bool:
    texts = [text_of(entry) for entry in field.sample[:50]]
    return 10 * sum(map(holds, texts)) >= 9 * len(texts) > 0


def _is_year(text: str) -> bool:
    parts = split_date(text)
    return parts is not None and parts.kind in ("year", "fiscal year")


def _counts_years(field: Field) -> bool:
    if not _mostly(field, lambda text: re.fullmatch(r"[12]\d{3}", text) is not None):
        return False
    years = sorted({int(text) for text in field.texts if re.fullmatch(r"\d{4}", text)})
    return years[-1] - years[0] < len(years)


def _under_their_years(field: Field) -> Joined | None:
    """One column in which only a year's first date has the year: 1995 Q1, Q2, Q3, Q4, 1996 Q1."""

    def year_in(text: str) -> str:
        parts = split_date(text)
        return str(parts.year) if parts and parts.kind in ("quarter", "month") else ""

    if not field.sample or not year_in(text_of(field.sample[0])) or _mostly(field, looks_like_date):
        return None
    if not _mostly(field, lambda text: bool(year_in(text)) or is_part_of_a_year(text)):
        return None
    own = [year_in(text) for text in field.texts]
    rows = zip(own, filled_forward(own), field.texts, strict=True)
    return _join((field,), [text if has else f"{year} {text}" for has, year, text in rows])


def _is_day(text: str) -> bool:
    parts = split_date(text)
    return parts is not None and parts.kind in ("day", "either") and ":" not in text


def _is_numbered(field: Field, role: Role) -> bool:
    return _mostly(field, lambda text: fits(role, text))


def _join(parts: tuple[Field, ...], texts: list[str]) -> Joined:
    names = [part.name for part in sorted(parts, key=lambda part: part.position)]
    blanked = [text if last else "" for text, last in zip(texts, parts[-1].texts, strict=True)]
    return Joined(field_of([", ".join(names)], blanked, parts[0].position), parts)


def _within_years(
    year: Field, fields: Sequence[Field], roles: dict[Role | None, Field]
) -> Iterator[Joined]:
    joints = {roles[r]: j for r, j in _JOINTS.items() if r in roles and _is_numbered(roles[r], r)}
    for field in fields:  # Jan, Q1 and M01 show what they are under any name
        if field.cells.dtype == object and _mostly(field, is_part_of_a_year):
            joints.setdefault(field, " ")
    below = [f for f in fields if year.position < f.position < 0 and f not in joints][:2]
    if below and _is_numbered(below[0], "period"):  # as groupby([dates.year, dates.month]) gives
        joints[below[0]] = "M" if len(below) > 1 or below[0].distinct > 4 else ":"
        roles = roles if "day" in roles or len(below) < 2 else roles | {"day": below[1]}
    if (count := roles.get("day of the year")) and _is_numbered(count, "day of the year"):
        yield _join((year, count), list(map(_nth_day, filled_forward(year.texts), count.texts)))
    for part, joint in joints.items():
        pairs = zip(filled_forward(year.texts), part.texts, strict=True)
        yield _join((year, part), [first + joint + second for first, second in pairs])
        day = roles.get("day")
        if day and _is_numbered(day, "day") and (joint == "M" or _mostly(part, _is_month)):
            months = [str(month_of(text) or text) for text in filled_forward(part.texts)]
            triples = zip(filled_forward(year.texts), months, day.texts, strict=True)
            yield _join((year, part, day), ["-".join(triple) for triple in triples])


def _nth_day(year: str, day: str) -> str:
    if not (re.fullmatch(r"[12]\d{3}", year) and fits("day of the year", day)):
        return f"{year} day {day}"
    return str(datetime.date(int(year), 1, 1) + datetime.timedelta(int(day) - 1))


def is_part_of_a_year(text: str) -> bool:
    parts = split_date(f"2000 {text}") if not text[:1].isdecimal() or len(text) > 2 else None
    return parts is not None and (parts.kind != "year" or text.upper() == "M13")


def _is_month(text: str) -> bool:
    return month_of(text) is not None


def _within_days(
    day: Joined, fields: Sequence[Field], roles: dict[Role | None, Field]
) -> Joined | None:
    days = filled_forward(day.dates.texts)
    for field in fields:
        if field.cells.dtype == object and _mostly(field, lambda t: bool(_CLOCK.fullmatch(t))):
            texts = [f"{date} {time}" for date, time in zip(days, field.texts, strict=True)]
            return _join((*day.parts, field), texts)
    if (time := roles.get("time")) and _mostly(time, lambda t: bool(re.fullmatch(r"\d{1,6}", t))):
        digits = 2 * ((max(map(len, time.texts)) + 1) // 2)  # HH, HHMM or HHMMSS
        clocks = (
            ":".join(re.findall("..", text.zfill(digits).ljust(6, "0"))) for text in time.texts
        )
        return _join((*day.parts, time), [f"{d} {t}" for d, t in zip(days, clocks, strict=True)])
    clock = []
    for role in ("hour", "minute", "second"):
        if role not in roles or not _is_numbered(roles[role], role):
            break
        clock.append(roles[role])
    if not clock:
        return None
    times = (
        ":".join(text.zfill(2) for text in [*time, "0", "0"][:3])
        for time in zip(*(field.texts for field in clock), strict=True)
    )
    return _join((*day.parts, *clock), [f"{d} {t}" for d, t in zip(days, times, strict=True)])
