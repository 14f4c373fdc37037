"""Excel workbooks and Stata files."""

import contextlib
import datetime
import io
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from cvsim.errors import SeriesError, brief, logger
from cvsim.inputs.calendar import plain_label
from cvsim.inputs.files.numbers import Entry, is_number
from cvsim.inputs.files.rows import MAX_BYTES, MAX_ENTRIES, Sheet, collect, text_of, too_large

_UNPACKED_BYTES = 4 * MAX_BYTES
_STATA_PERIODS = {"%tq": "Q", "%tm": "M", "%ty": "Y"}


def is_workbook(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def is_stata(content: bytes) -> bool:
    """Since Stata 13 a tag; before, the format's number, the byte order and a one."""
    old = len(content) > 3 and 104 <= content[0] <= 115 and content[1:3] in (b"\1\1", b"\2\1")
    return old or content.startswith(b"<stata_dta>")


@contextlib.contextmanager
def _reading(source: str, what: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and labels that we never use
            yield
    except SeriesError:
        raise
    except Exception as error:  # these libraries raise whatever the damage happens to cause
        raise SeriesError(
            f"{source}: cannot be read as {what}. If it is an old .xls, an .ods, a zip or has a "
            "password, save it as plain xlsx or CSV; otherwise it is damaged."
        ) from error


def _entry(value: Any) -> Entry:
    if pd.isna(value):
        return ""
    if isinstance(value, np.float32):
        return float(str(value))  # 116.8 as it was typed, and not 116.80000305
    if isinstance(value, int | float | np.number) and not isinstance(value, bool):
        return float(value)
    if isinstance(value, datetime.date | pd.Period):
        return str(plain_label(value))
    return " ".join(str(value).split())


def read_workbook(source: str, content: bytes, sheet: str | None, names: Sequence[str]) -> Sheet:
    """The named sheet, or the first that has the columns asked for, or the first with numbers."""
    import openpyxl

    with _reading(source, "an xlsx workbook"):
        members = zipfile.ZipFile(io.BytesIO(content)).infolist()
        if sum(member.file_size for member in members) > _UNPACKED_BYTES:
            raise too_large(source)
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        pages = book.worksheets
        if sheet is not None:
            pages = [page for page in pages if page.title.casefold() == sheet.casefold()]
            if not pages:
                known = ", ".join(book.sheetnames)
                raise SeriesError(f"{source}: no sheet {brief(sheet)}. The sheets are {known}.")
        filled = [page for page in pages if _score(page, ())] or pages
        page = max(filled, key=lambda page: _score(page, names))
        if len(filled) > 1:
            logger.warning("%s: reading the sheet %r. Choose with --sheet.", source, page.title)
        return Sheet(source, collect(source, _workbook_rows(page)))


def _workbook_rows(page: Any, limit: int | None = None) -> Iterator[tuple[int, list[Entry]]]:
    page.reset_dimensions()  # some writers state them wrongly
    for number, row in enumerate(page.iter_rows(max_row=limit, values_only=True), 1):
        yield number, [_entry(value) for value in row]


def _score(page: Any, names: Sequence[str]) -> int:
    """Zero unless its first rows hold a run of numbers; more for each name among them."""
    entries = [entry for _, row in _workbook_rows(page, 200) for entry in row]
    texts = {text_of(entry).casefold() for entry in entries}
    return (sum(map(is_number, entries)) >= 8) * (1 + sum(n.casefold() in texts for n in names))


def read_stata(source: str, content: bytes) -> Sheet:
    with _reading(source, "a Stata file"):
        reader = pd.read_stata(io.BytesIO(content), convert_categoricals=False, iterator=True)
        with reader:
            frame = reader.read()
            formats = getattr(reader, "_fmtlist", [])  # pandas has no public way to them
        if frame.size > MAX_ENTRIES:
            raise too_large(source)
        for name, shown in zip(frame.columns, formats, strict=False):
            if period := _STATA_PERIODS.get(shown.replace("-", "")[:3]):
                frame[name] = frame[name].dt.to_period(period)
        columns = [
            map(_entry, values.array if values.dtype.kind in "MO" else values.to_numpy())
            for _, values in frame.items()
        ]
        rows = (
            [entry if entry != "" else "." for entry in row] for row in zip(*columns, strict=True)
        )
        return Sheet(source, collect(source, enumerate([list(frame.columns), *rows])))
