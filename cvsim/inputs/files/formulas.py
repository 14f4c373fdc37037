"""The cells of an .xlsx sheet that calamine gives as blanks: errors, and formulas with no value."""

import html
import posixpath
import re
import zipfile

from cvsim.inputs.numbers import UNCALCULATED

# The start of a cell that holds a formula or an error, then its formula and its value if any.
_CELL = re.compile(
    rb"<(?:\w+:)?c\s([^<>]*)>\s*(<(?:\w+:)?f\b[^<>]*(?:/>|>[^<]*</(?:\w+:)?f>))?\s*"
    rb"(?:<(?:\w+:)?v>([^<]*))?"
)
_ANY = re.compile(rb'<(?:\w+:)?f[\s>/]|t="e"')


def unread_cells(archive: zipfile.ZipFile, sheet: str) -> dict[tuple[int, int], str]:
    """By row and column, from 0."""
    if "xl/workbook.xml" not in archive.namelist():
        return {}
    book = archive.read("xl/workbook.xml")
    path = _path_of(archive, book, sheet)
    if path not in archive.namelist() or not _ANY.search(content := archive.read(path)):
        return {}
    found, zeros, calculated = {}, {}, False
    for attributes, formula, value in (match.groups() for match in _CELL.finditer(content)):
        is_error = b't="e"' in attributes
        place = (
            re.search(rb'\br="([A-Z]{1,3})(\d{1,7})"', attributes) if formula or is_error else None
        )
        if place is None:
            continue
        column = sum((letter - 64) * 26**power for power, letter in enumerate(place[1][::-1]))
        cell = (int(place[2]) - 1, column - 1)
        if is_error:
            found[cell] = "#N/A"
        elif not value and b't="str"' not in attributes:  # a formula may give an empty text
            found[cell] = UNCALCULATED
        elif value == b"0":
            zeros[cell] = UNCALCULATED
        else:
            calculated = True
    # XlsxWriter stores a zero for every formula, and asks the spreadsheet to calculate.
    return found if calculated or b'fullCalcOnLoad="1"' not in book else found | zeros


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
