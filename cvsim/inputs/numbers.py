"""Numbers as spreadsheets and statistical offices write them."""

import itertools
import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Literal

import numpy as np

from cvsim.errors import SeriesError, brief
from cvsim.inputs.cells import Entry, Place
from cvsim.numerics.arrays import Floats

Mark = Literal[".", ","]

UNCALCULATED = "=?"  # stands for a formula that has no stored value

_MISSING = {"", ".", "..", "...", ":", "-", "--", "na", "n/a", "n.a.", "nan", "nd", "null", "none"}
_SPREADSHEET_ERROR = re.compile(r"#(n/a.*|na|nv|div/0!|value!|num!|ref!|name\?|null!)|<na>")
_FLAGS = re.compile(r" \(?(?!bn)[b-fnpr-suz]{1,3}\)?$|\*+$")  # Eurostat's, but no unit such as bn
_DECORATION = re.compile(r"[$€£¥₹] ?| ?[$€£¥₹%]$")
_DASHES = dict.fromkeys(map(ord, "\u2010\u2011\u2012\u2013\u2014\u2212"), "-")
_PLAIN = re.compile(r"-?\d{1,30}(\.\d{1,30})?", re.ASCII)
_VOTES = 1_000
_EXPONENT = r"(?:e[+-]?\d{1,3})?"


def _pattern(decimal: str, group: str) -> re.Pattern[str]:
    whole = (
        rf"\d+|[1-9]\d{{0,2}}(?:[{group} '\u2019_]\d{{3}})+|[1-9]\d?(?:{group}\d\d)+{group}\d{{3}}"
    )
    return re.compile(rf"[+-]?(?:(?:{whole})(?:{decimal}\d*)?|{decimal}\d+){_EXPONENT}", re.ASCII)


_PATTERNS: dict[Mark, re.Pattern[str]] = {".": _pattern(r"\.", ","), ",": _pattern(",", r"\.")}


def _bare(text: str) -> str:
    if _PLAIN.fullmatch(text):
        return text
    if not text.isascii():
        # Superscripts are footnote marks, and must not become digits.
        text = re.sub("[\u00b9\u00b2\u00b3\u2070-\u2079]+$", "", text)
        text = unicodedata.normalize("NFKC", text).translate(_DASHES)
    text = _DECORATION.sub("", _FLAGS.sub("", text.strip()).lower().removeprefix("'"))
    if re.fullmatch(r"\d[\d.,]*[.,]\d+-", text):  # as accounting systems write it
        return f"-{text[:-1]}"
    return f"-{text[1:-1]}" if text[:1] + text[-1:] == "()" else text


def is_missing(entry: Entry) -> bool:
    if isinstance(entry, float):
        return math.isnan(entry)
    return _bare(entry) in _MISSING or _SPREADSHEET_ERROR.fullmatch(entry.lower()) is not None


def _marks(text: str) -> list[Mark]:
    """The decimal marks under which the bare text is a number."""
    return [
        mark for mark, pattern in _PATTERNS.items() if len(text) < 80 and pattern.fullmatch(text)
    ]


def is_number(entry: Entry) -> bool:
    if isinstance(entry, float):
        return not math.isnan(entry)
    return bool(_PLAIN.fullmatch(entry) or _marks(_bare(entry)))


def evident_mark(entries: Iterable[Entry]) -> Mark | None:
    """The decimal mark that most of the unambiguous entries use."""
    possible = (_marks(_bare(entry)) for entry in entries if isinstance(entry, str))
    votes = list(itertools.islice((marks[0] for marks in possible if len(marks) == 1), _VOTES))
    return Counter(votes).most_common(1)[0][0] if votes else None


def parse_numbers(
    entries: Sequence[Entry], place: Place, mark: Mark | None, fallback: Mark | None
) -> Floats:
    """`mark` is the user's. `fallback` is the file's, for a column that does not show its own."""
    mark = mark or evident_mark(entries) or _unless_ambiguous(entries, place, fallback)
    values = np.full(len(entries), np.nan)
    for position, entry in enumerate(entries):
        if isinstance(entry, float):
            values[position] = entry
        elif mark == "." and _PLAIN.fullmatch(entry):
            values[position] = float(entry)
        elif mark in (marks := _marks(text := _bare(entry))):
            values[position] = float(re.sub(rf"[^\de+\-{mark}]", "", text).replace(",", "."))
        elif marks:
            name = "point" if mark == "." else "comma"
            raise SeriesError(
                f"{place(position)}: {brief(entry)} does not fit the decimal {name} of the rest. "
                "Use one decimal mark throughout."
            )
        elif entry == UNCALCULATED:
            raise uncalculated(place(position))
        elif not is_missing(entry):
            raise SeriesError(
                f"{place(position)}: {brief(entry)} is not a number. Correct it, or if it marks a "
                "missing value, declare it with --missing."
            )
    return values


def uncalculated(place: str) -> SeriesError:
    return SeriesError(
        f"{place}: the workbook has formulas with no stored values, as a program wrote it without "
        "calculating them. Open it in a spreadsheet, let it calculate, and save it."
    )


def _unless_ambiguous(entries: Sequence[Entry], place: Place, fallback: Mark | None) -> Mark:
    """Here every mark is followed by three digits, so 1,234 may be either of two numbers."""
    texts = [_bare(e) if isinstance(e, str) and is_number(e) else "" for e in entries]
    marked = [position for position, text in enumerate(texts) if "." in text or "," in text]
    if not marked:
        return "."
    first = texts[marked[0]]
    # 987 beside 1.012 is far more likely a thousands point than a thousandfold fall.
    hundreds = any(re.fullmatch(r"-?\d{3}", text) for text in texts)
    small = any(re.match(r"-?\d[.,]", texts[position]) for position in marked)
    if fallback and not (fallback in first and hundreds and small):
        return fallback
    raise SeriesError(
        f"{place(marked[0])}: {brief(entries[marked[0]])} is ambiguous, as its mark may separate "
        "decimals or thousands. Add --decimal point or --decimal comma."
    )
