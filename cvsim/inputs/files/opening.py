"""The series that the user asks for, from a file of any kind."""

import sys
import unicodedata

import numpy as np

from cvsim.errors import SeriesError, logger
from cvsim.inputs.choices import Choices
from cvsim.inputs.files.archives import unpacked
from cvsim.inputs.files.delimited import decode_text, read_delimited
from cvsim.inputs.files.typed import is_parquet, is_stata, read_parquet, read_stata
from cvsim.inputs.files.workbooks import is_workbook, read_workbook
from cvsim.inputs.frames import tables_of
from cvsim.inputs.observations import Column
from cvsim.inputs.sheets.layout import find_tables
from cvsim.inputs.sheets.rows import MAX_BYTES
from cvsim.inputs.tables.series import series_in
from cvsim.inputs.tables.table import Table
from cvsim.text import read_bytes


def read_columns(path: str, choices: Choices) -> list[Column]:
    """The path '-' is stdin."""
    source = "stdin" if path == "-" else path
    content = _read_stdin() if path == "-" else read_bytes(path, MAX_BYTES, SeriesError)
    content, choices = unpacked(source, content, choices)
    if is_workbook(content):
        return _of_a_sheet(find_tables(read_workbook(source, content, choices), choices), choices)
    if choices.sheet is not None:
        raise SeriesError(f"{source}: not a workbook, so it has no sheets. Drop --sheet.")
    if is_stata(content):
        return series_in(tables_of(read_stata(source, content), choices, source, False), choices)
    if is_parquet(content):
        frame = read_parquet(source, content)
        labelled = frame.index.name is not None or frame.index.dtype.kind != "i"
        return series_in(tables_of(frame, choices, source, labelled), choices)
    text, guessed = decode_text(source, content, choices)
    sheet = read_delimited(source, unicodedata.normalize("NFC", text), choices)
    columns = _of_a_sheet(find_tables(sheet, choices), choices)
    if guessed and not "".join(column.name for column in columns).isascii():
        logger.warning("%s is not UTF-8. If its names look wrong, add --encoding.", source)
    return columns


def _of_a_sheet(tables: list[Table], choices: Choices) -> list[Column]:
    columns = series_in(tables, choices)
    for field in tables[0].fields if not any(field.names for field in tables[0].fields) else ():
        for column in columns:
            if column.name == field.name and column.labels is None:
                _refuse_a_numbered_header(column, field.position, field.texts[0])
    return columns


def _refuse_a_numbered_header(column: Column, position: int, first: str) -> None:
    """pandas heads unnamed columns 0, 1, 2."""
    steps = np.abs(np.diff(column.values))
    numbered = first == str(position) and len(steps) > 2
    if numbered and steps[0] > 2 * np.nanmax(steps[1:], initial=0):
        raise SeriesError(
            f"{column.place(0)}: {position} is far from the next value, and may be a header. Give "
            f"the column a name; or, if it is an observation, write it as {position}.0."
        )


def _read_stdin() -> bytes:
    if sys.stdin is None or sys.stdin.isatty():
        raise SeriesError("stdin: nothing is piped in. Name a file, or pipe one to cvsim.")
    content = sys.stdin.buffer.read(MAX_BYTES + 1)
    if len(content) > MAX_BYTES:
        raise SeriesError(f"stdin: larger than the limit of {MAX_BYTES // 2**20} MiB.")
    return content
