"""The cells of an .xlsx sheet that calamine loses.

It gives errors and formulas with no stored value as blanks, and dates before 1900 as times.
"""

import datetime
import html
import posixpath
import re
import zipfile
from collections.abc import Set

from cvsim.inputs.cells import plain_label
from cvsim.inputs.numbers import UNCALCULATED

Cell = tuple[int, int]  # its row and column, from 0

# A cell's attributes, then its formula and its value if any.
_CELL = re.compile(
    rb"<(?:\w+:)?c\s([^<>]*)>\s*(<(?:\w+:)?f\b[^<>]*(?:/>|>[^<]*</(?:\w+:)?f>))?\s*"
    rb"(?:<(?:\w+:)?v>([^<]*))?"
)
_ANY = re.compile(rb'<(?:\w+:)?f[\s>/]|t="e"')


def lost_cells(archive: zipfile.ZipFile, sheet: str, times: Set[Cell]) -> dict[Cell, str]:
    """`times` are the cells in which calamine found a time of day."""
    if "xl/workbook.xml" not in archive.namelist():
        return {}
    book = archive.read("xl/workbook.xml")
    path = _path_of(archive, book, sheet)
    content = archive.read(path) if path in archive.namelist() else b""
    if not times and not _ANY.search(content):
        return {}
    found, zeros, calculated = {}, {}, False
    for attributes, formula, value in (match.groups(b"") for match in _CELL.finditer(content)):
        is_error, is_negative = b't="e"' in attributes, bool(times) and value.startswith(b"-")
        if not (formula or is_error or is_negative) or (cell := _cell_of(attributes)) is None:
            continue
        if is_error:
            found[cell] = "#N/A"
        elif is_negative and cell in times:
            found[cell] = _early_date(float(value), book)
        elif formula and not value and b't="str"' not in attributes:  # it may give an empty text
            found[cell] = UNCALCULATED
        elif formula and value == b"0":
            zeros[cell] = UNCALCULATED
        elif formula:
            calculated = True
    # XlsxWriter stores a zero for every formula, and asks the spreadsheet to calculate.
    return found if calculated or b'fullCalcOnLoad="1"' not in book else found | zeros


def _cell_of(attributes: bytes) -> Cell | None:
    place = re.search(rb'\br="([A-Z]{1,3})([1-9]\d{0,6})"', attributes)
    if place is None:
        return None
    column = sum((letter - 64) * 26**power for power, letter in enumerate(place[1][::-1]))
    return int(place[2]) - 1, column - 1


def _early_date(days: float, book: bytes) -> str:
    from_1904 = re.search(rb'date1904="(1|true)"', book)
    start = datetime.datetime(1904, 1, 1) if from_1904 else datetime.datetime(1899, 12, 30)
    return str(plain_label(start + datetime.timedelta(seconds=round(86_400 * days))))


def _attributes(content: bytes, tag: str) -> list[dict[str, str]]:
    elements = re.findall(rf"<(?:\w+:)?{tag}\s([^<>]*)>", content.decode("utf-8", "replace"))
    pairs = (re.findall(r'(\w+)="([^"]*)"', element[:2000]) for element in elements)
    return [{name: html.unescape(value) for name, value in each} for each in pairs]


def _path_of(archive: zipfile.ZipFile, book: bytes, sheet: str) -> str:
    ids = [each.get("id") for each in _attributes(book, "sheet") if each.get("name") == sheet]
    for relation in _attributes(archive.read("xl/_rels/workbook.xml.rels"), "Relationship"):
        if relation.get("Id") in ids:
            return posixpath.normpath(posixpath.join("xl", relation.get("Target", ""))).lstrip("/")
    return ""
