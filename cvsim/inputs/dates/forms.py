"""The ways to write one date."""

import re
import unicodedata
from typing import Literal, NamedTuple

from cvsim.inputs.cells import folded
from cvsim.inputs.dates.months import month_of

Kind = Literal[
    "year", "half", "quarter", "month", "week", "day",
    "fiscal year", "fiscal quarter",
    "numbered",  # 1947:1, which only its column shows to be a half, a quarter or a month
    "either",  # 01/02/1947, with the day or the month first
    "decimal",
]  # fmt: skip


class Parts(NamedTuple):
    kind: Kind
    year: int
    n: int  # the month, quarter, half or week
    day: int
    nanoseconds: int  # since midnight
    offset: int | None  # minutes east of UTC


_ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4}
_ZONES = {"z": 0, "utc": 0, "gmt": 0, "wet": 0, "west": 1, "bst": 1, "cet": 1, "mez": 1}
_ZONES |= {"cest": 2, "mesz": 2, "eet": 2, "eest": 3, "est": -5, "edt": -4, "pst": -8, "pdt": -7}

_Y, _Y2 = r"(?P<year>[12]\d{3})", r"(?P<year>[12]\d{3}|\d\d)"
_GAP = r"[-:/._ ,']{0,2}"
_NAME = r"(?P<name>[^\W\d_]{2,14})\.?"
_OF = rf"(?:[- ]?(?:de |del |of |d['\u2019])|{_GAP})"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?"
_NTH = r"(?:\.|(?:st|nd|rd|th|er|e|eme|\.?o)(?![^\W\d_]{2}))?"  # not the o of 01oct2000
_QUARTER = r"(?:q|t|k|kw|qtr|quarter|quartal|trim|trimestre|kwartaal|kvartal|kwartal|vj|кв)\.?"
_HALF = r"(?:h|s|hj|half|semester|semestre|halbjahr)"
_FISCAL = rf"(?:fy ?)?{_Y} ?[-/] ?(?P<next>\d\d|[12]\d{{3}})"
_TIME = (
    r"(?:(?:t| |, |:)(?P<time>\d\d?:\d\d(?::\d\d)?)(?:[.,](?P<fraction>\d{1,9})\d*)?"
    rf"(?P<half> ?[ap]m)? ?(?P<zone>{'|'.join(_ZONES)})?(?P<offset>[+-]\d\d(?::?\d\d)?)?)?"
)
_MONTH, _DAY = r"(?P<n>0[1-9]|1[0-2])", r"(?P<day>[0-3]\d)"
_FORMS: list[tuple[Kind, str]] = [
    ("year", rf"{_Y}(?:\.0+| \[yr\d{{4}}\]|jj00|{_GAP}(?:m13|q05|s03|a0?1))?"),  # M13: the BLS's
    ("day", rf"{_Y}[-/.年] ?(?P<n>\d\d?)[-/.月] ?(?P<day>\d\d?)[日.]?{_TIME}"),
    ("day", rf"{_Y}m{_MONTH}d{_DAY}"),
    ("quarter", rf"{_Y}{_GAP}{_QUARTER} ?0?(?P<n>[1-4])"),
    ("quarter", r"(?P<year>\d\d)[- ]?q(?P<n>[1-4])"),
    ("quarter", rf"{_Y}[-:/. ](?P<n>iv|i{{1,3}})"),
    ("quarter", rf"{_QUARTER} ?(?P<n>[1-4]){_GAP}{_Y2}"),
    ("quarter", rf"(?P<n>[1-4]|iv|i{{1,3}}){_NTH} ?{_QUARTER}{_OF}{_Y2}"),
    ("quarter", rf"{_Y}{_GAP}(?P<n>[1-4]|iv|i{{1,3}}){_NTH} ?{_QUARTER}"),
    ("quarter", rf"(?P<n>iv|i{{1,3}})[-/. ]{{1,2}}{_Y}"),
    ("month", rf"{_Y}{_GAP}(?:mm?|年)(?P<n>\d\d?)月?"),
    ("half", rf"{_Y}{_GAP}{_HALF}0?(?P<n>[12])"),
    ("half", rf"{_HALF}(?P<n>[12]){_GAP}{_Y}"),
    ("half", rf"(?P<n>[12]){_NTH} ?{_HALF}{_OF}{_Y}"),
    ("week", rf"{_Y}{_GAP}(?:w|wk|week) ?(?P<n>\d\d?)"),
    ("week", rf"(?:w|wk|week|kw) ?(?P<n>\d\d?)[-/., ]{{1,2}}{_Y}"),
    ("numbered", rf"{_Y}[-:/.](?P<n>0?[1-9]|1[0-2])"),
    ("numbered", rf"(?P<n>0?[1-9]|1[0-2])[-/.]{_Y}"),
    ("numbered", rf"{_Y}{_MONTH}"),
    ("fiscal year", _FISCAL),
    ("fiscal year", rf"fy ?{_Y2}"),
    ("fiscal quarter", rf"{_FISCAL}{_GAP}q(?P<n>[1-4])"),
    ("fiscal quarter", rf"q(?P<n>[1-4]){_GAP}{_FISCAL}"),
    ("fiscal quarter", rf"fy ?{_Y2}{_GAP}q(?P<n>[1-4])"),
    ("fiscal quarter", rf"q(?P<n>[1-4]){_GAP}fy ?{_Y2}"),
    ("month", rf"{_Y}{_GAP}{_NAME}"),
    ("month", rf"{_NAME}{_OF}{_Y2}"),
    ("day", rf"{_Y}{_MONTH}{_DAY}{_TIME}"),
    ("day", rf"{_Y}{_MONTH}{_DAY}[t ]?(?P<clock>(?:[01]\d|2[0-4])(?:[0-5]\d){{0,2}})z?"),
    ("day", rf"{_WEEKDAY}(?P<day>\d\d?){_NTH}{_OF}{_NAME}{_OF}{_Y2}{_TIME}"),
    ("day", rf"{_WEEKDAY}{_NAME}[- ](?P<day>\d\d?){_NTH}(?:,? |[-,]){_Y}{_TIME}"),
    ("day", rf"{_Y}{_GAP}{_NAME}{_GAP}(?P<day>\d\d?)\.?{_TIME}"),
    ("either", rf"{_WEEKDAY}(?P<day>\d\d?)[-/.] ?(?P<n>\d\d?)[-/.] ?{_Y2}{_TIME}"),
    ("either", r"(?P<day>[0-3]?\d)(?P<n>[0-3]\d)(?P<year>(?:19|20)\d\d)"),
    ("decimal", rf"{_Y}\.\d+"),
]
# A date may carry a footnote's mark: 2020*, 2020 (p), 2020 1). Russian adds its word for a year.
_MARK = r"(?: ?(?:\*+|\(\w\)|(?<= )\w\)|\[[\w ]{1,9}\]|[per]|\u0433\.?))?"
_PATTERNS = [(kind, re.compile(form + _MARK)) for kind, form in _FORMS]
_SUPERSCRIPTS = "\u00b9\u00b2\u00b3\u2074\u2075\u2076\u2077\u2078\u2079"
_NO_DIGITS = str.maketrans("123456789", "0" * 9)
_HAS_A_YEAR = re.compile(r"\d\d")
_ONLY_A_NUMBER = re.compile(r"-.*|\d{1,3}(\.\d{0,3}|\.\d{5,})?|\d{5,}\.\d*")


def with_point(text: str) -> str:
    """A decimal year, or Shiller's 1947.01, as it is written where decimals follow a comma."""
    return text.replace(",", ".") if "," in text and re.fullmatch(r"\d{4},\d+", text) else text


def shape_of(text: str) -> str:
    """Dates of one shape have one form, so a long column need not be read to see that."""
    return text.translate(_NO_DIGITS)


def split_date(text: str) -> Parts | None:
    if len(text) > 60 or _ONLY_A_NUMBER.fullmatch(text) or not _HAS_A_YEAR.search(text):
        return None
    text = text.rstrip(_SUPERSCRIPTS)  # footnote marks, which must not become digits
    tidy = " ".join(folded(unicodedata.normalize("NFKC", text)).replace("\u2013", "-").split())
    tidy = with_point(tidy)
    for kind, pattern in _PATTERNS:
        if (match := pattern.fullmatch(tidy)) and (parts := _parts(kind, match.groupdict())):
            return parts
    return None


def looks_like_date(text: str) -> bool:
    return split_date(text) is not None


def _parts(kind: Kind, found: dict[str, str]) -> Parts | None:
    year, n = int(found["year"]), found.get("n", "1")
    number = month_of(found["name"]) if "name" in found else _ROMAN.get(n) or int(n)
    if number is None or (
        "next" in found and int(found["next"]) not in (year + 1, (year + 1) % 100)
    ):
        return None
    return Parts(
        kind, year, number, int(found.get("day", 1)), _since_midnight(found), _offset(found)
    )


def _since_midnight(found: dict[str, str]) -> int:
    if not found.get("time") and not found.get("clock"):
        return 0
    pieces = re.findall(r"\d\d?", found.get("time") or found["clock"])
    hours, minutes, seconds, *_ = map(int, [*pieces, "0", "0"])
    if half := found.get("half"):
        hours = hours % 12 + (12 if "p" in half else 0)
    fraction = int((found.get("fraction") or "").ljust(9, "0"))
    return (3600 * hours + 60 * minutes + seconds) * 10**9 + fraction


def _offset(found: dict[str, str]) -> int | None:
    if offset := found.get("offset"):
        minutes = 60 * int(offset[1:3]) + int(offset[3:].lstrip(":") or 0)
        return (-1 if offset[0] == "-" else 1) * (minutes % (24 * 60))
    return 60 * _ZONES[found["zone"]] if found.get("zone") else None
