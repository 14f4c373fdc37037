"""One cell of a file or a frame."""

import datetime
import decimal
import math
import numbers
import re
import unicodedata
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
import pandas as pd

Entry = str | float  # a cell: text, or a number that the file itself typed
Place = Callable[[int], str]  # where the value at a position came from

LONGEST_TEXT = 1_000  # a longer cell is neither a name, a date nor a number, and is cut


def entry_of(value: object) -> Entry:
    """Any Python value as a cell. A missing one is blank."""
    if isinstance(value, str):
        return " ".join(unicodedata.normalize("NFC", value[:LONGEST_TEXT]).split())
    if value is None or value is pd.NaT or value is pd.NA:
        return ""
    if isinstance(value, numbers.Real | decimal.Decimal) and not isinstance(value, bool):
        try:
            return "" if math.isnan(value) else float(value)
        except (OverflowError, ValueError):  # too large for a float, or a signalling NaN
            return "out of range"
    if isinstance(value, datetime.datetime) and value.tzinfo:
        return str(value)  # midnight too keeps its offset
    return " ".join(str(plain_label(value))[:LONGEST_TEXT].split())


def text_of(entry: Entry) -> str:
    if isinstance(entry, str):
        return entry
    return format(entry, ".0f" if 1e15 <= abs(entry) < 1e20 else ".15g")


def plain_label(label: Any) -> int | float | str | None:
    """A label as JSON and people take it: 1928, '1947Q1', '1947-01-31'."""
    label = label.item() if isinstance(label, np.generic) else label
    if label is None or isinstance(label, int | float):
        return label
    if isinstance(label, pd.Period) and label.freqstr.startswith("Y"):
        return int(label.year)
    if isinstance(label, datetime.datetime) and label.time() == datetime.time():
        return label.isoformat().partition("T")[0]
    return str(label)


def items_in(given: Iterable[str], is_one: Callable[[str], object]) -> list[str]:
    """An option's values, parted at their commas unless the comma belongs to a name or a number."""
    return [
        item
        for text in given
        for item in ([text] if is_one(text) else map(str.strip, text.split(",")))
    ]


def filled_forward(texts: Iterable[str]) -> list[str]:
    """A year, or a cell that is merged, has its text only in the first of its places."""
    filled, last = [], ""
    for text in texts:
        last = text or last
        filled.append(last)
    return filled


def same_name(left: str, right: str) -> bool:
    """But for case, spacing and underscores."""
    return re.sub(r"[\s_-]+", "", left).casefold() == re.sub(r"[\s_-]+", "", right).casefold()


def folded(text: str) -> str:
    """In lower case and without accents, which people often leave out."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))
