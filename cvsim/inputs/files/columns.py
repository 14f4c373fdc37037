"""The columns that the user asked for, from a file of any kind."""

import itertools
import re
import sys
import unicodedata
from collections.abc import Sequence

import numpy as np
import pandas as pd

from cvsim.errors import SeriesError, brief, logger, suggest
from cvsim.inputs.dates import looks_like_date, parse_dates, with_subperiods
from cvsim.inputs.files.binary import is_stata, is_workbook, read_stata, read_workbook
from cvsim.inputs.files.delimited import decode_text, read_delimited
from cvsim.inputs.files.layout import Layout, find_layout, is_serial, same_name
from cvsim.inputs.files.numbers import Mark, evident_mark, is_number, parse_numbers
from cvsim.inputs.files.rows import MAX_BYTES, Hints, text_of
from cvsim.inputs.observations import Column
from cvsim.text import read_bytes


def read_columns(path: str, names: Sequence[str] | None, hints: Hints) -> list[Column]:
    """`names` is None for every column of numbers, and empty for the only one. '-' is stdin."""
    source = "stdin" if path == "-" else path
    content = _read_stdin() if path == "-" else read_bytes(path, MAX_BYTES, SeriesError)
    guessed = False
    if hints.sheet is not None and not is_workbook(content):
        raise SeriesError(f"{source}: not a workbook, so it has no sheets. Drop --sheet.")
    if is_workbook(content):
        sheet = read_workbook(source, content, hints.sheet, names or ())
    elif is_stata(content):
        sheet = read_stata(source, content)
    else:
        text, guessed = decode_text(source, content, hints.encoding, names or ())
        sheet = read_delimited(source, unicodedata.normalize("NFC", text), hints)
    layout = find_layout(sheet, hints.date_column)
    index, date_columns = _dates(layout, hints)
    candidates = [c for c in layout.numeric if c not in date_columns and _holds_series(layout, c)]
    chosen = _choose(layout, candidates, names)
    if names is None:
        _mention_numbers_left_out(layout, source, [*layout.numeric, *date_columns])
    if guessed and not "".join(map(layout.name, chosen)).isascii():
        logger.warning("%s is not UTF-8. If its names look wrong, add --encoding.", source)
    if index is None and hints.date_column is None:
        _mention_what_dates_would_show(layout)
    fallback = _mark_of_the_file(layout)
    columns = []
    for position in chosen:
        entries = [row.get(position) for row in layout.body]
        values = parse_numbers(entries, layout.place, hints.decimal, fallback)
        columns.append(Column(layout.name(position), values, index, layout.place, source))
    if not layout.headers and index is None:
        for position, column in zip(chosen, columns, strict=True):
            _refuse_a_numbered_header(layout, position, column)
    return columns


def _refuse_a_numbered_header(layout: Layout, position: int, column: Column) -> None:
    """pandas heads unnamed columns 0, 1, 2."""
    steps = np.abs(np.diff(column.values))
    numbered = text_of(layout.body[0].get(position)) == str(position)
    if numbered and len(steps) > 2 and steps[0] > 2 * np.nanmax(steps[1:], initial=0):
        raise SeriesError(
            f"{layout.place(0)}: {position} is far from the next value, and may be a header. Give "
            f"the column a name; or, if it is an observation, write it as {position}.0."
        )


def _read_stdin() -> bytes:
    if sys.stdin is None or sys.stdin.isatty():
        raise SeriesError("stdin: nothing is piped in. Name a file, or pipe one to cvsim.")
    content = sys.stdin.buffer.read(MAX_BYTES + 1)
    if len(content) > MAX_BYTES:
        raise SeriesError(f"stdin: larger than the limit of {MAX_BYTES // 2**20} MiB.")
    return content


def _dates(layout: Layout, hints: Hints) -> tuple[pd.Index | None, list[int]]:
    """The dates, and the columns that they take up."""
    column = layout.date_column
    if column is None:
        return None, []
    texts = [text_of(row.get(column)) for row in layout.body]
    if is_serial(layout.name(column), texts):
        logger.warning("%s: the dates were taken as Excel's day numbers.", layout.sheet.source)
        days = np.datetime64("1899-12-30", "s") + np.array(texts, int) * np.timedelta64(1, "D")
        return pd.DatetimeIndex(days), [column]
    if not looks_like_date(texts[0]) and all(text.isdecimal() and len(text) < 10 for text in texts):
        return pd.Index([int(text) for text in texts]), [column]
    beside = [text_of(row.get(column + 1)) for row in layout.body]
    repeats = len(set(texts)) < 0.8 * len(texts)
    if repeats and (joined := with_subperiods(texts, layout.name(column + 1), beside)):
        return parse_dates(joined, layout.place), [column, column + 1]
    return parse_dates(texts, layout.place, hints.dates), [column]


def _holds_series(layout: Layout, column: int) -> bool:
    """Not a second column of dates, nor the unnamed row numbers that pandas and R write."""
    entries = [row.get(column) for row in layout.body]
    counted = [text_of(entry) for entry in entries[:3]] in (["0", "1", "2"], ["1", "2", "3"])
    row_numbers = counted and column == 0 and not layout.names(0) and len(layout.numeric) > 1
    return any(map(is_number, entries)) and not row_numbers


def _choose(layout: Layout, candidates: list[int], names: Sequence[str] | None) -> list[int]:
    source, known = layout.sheet.source, [layout.name(column) for column in candidates]
    listed = ", ".join(known[:60]) + (", ..." if len(known) > 60 else "")
    if not candidates:
        raise SeriesError(f"{source}: holds no column of numbers beside its dates.")
    if names is None or (not names and len(candidates) == 1):
        return candidates
    if not names:
        raise SeriesError(
            f"{source}: choose with --column, or test --all. The columns are {listed}."
        )
    chosen = []
    for given in names:
        parts = [given] if _matches(layout, candidates, given) else given.split(",")
        for name in parts:
            matches = _matches(layout, candidates, name.strip())
            if len(matches) > 1:
                numbers = " or ".join(f"--column {column + 1}" for column in matches)
                raise SeriesError(f"{source}: {brief(name)} names several columns. Use {numbers}.")
            if not matches:
                hint = suggest(name, known, "columns")
                hint = f"{hint} " if hint.endswith("?") else ""
                raise SeriesError(
                    f"{source}: no column of numbers is named {brief(name)}. {hint}The columns "
                    f"are {listed}."
                )
            chosen += matches
    return list(dict.fromkeys(chosen))


def _matches(layout: Layout, candidates: list[int], name: str) -> list[int]:
    name = unicodedata.normalize("NFC", name)
    return (
        [column for column in candidates if layout.name(column) == name]
        or [c for c in candidates if any(same_name(name, known) for known in layout.names(c))]
        or [column for column in candidates if name in (str(column + 1), f"column {column + 1}")]
    )


def _mark_of_the_file(layout: Layout) -> Mark | None:
    entries = [row.get(column) for row in layout.body[:300] for column in layout.numeric[:50]]
    if mark := evident_mark(entries):
        return mark
    # Semicolons come from places that write decimal commas, but not only from them.
    separator = layout.sheet.separator
    commas = any("," in text_of(entry) for entry in entries)
    return "." if separator == "," or (separator != ";" and not commas) else None


def _mention_numbers_left_out(layout: Layout, source: str, understood: Sequence[int]) -> None:
    for position in range(len(layout.body[0].entries)):
        entry = text_of(layout.body[0].get(position))
        if position not in understood and re.match(r"\W*\d", entry):
            name = brief(layout.name(position))
            logger.warning("%s: %s is left out, as %s is not a number.", source, name, brief(entry))


def _mention_what_dates_would_show(layout: Layout) -> None:
    numbers = [row.number for row in layout.body]
    steps = {b - a for a, b in itertools.pairwise(numbers)}
    if len(steps) > 1:
        logger.warning("%s has no dates, so its blank rows were skipped.", layout.sheet.source)
    elif len(layout.body[0].entries) > 1:
        notice = "%s has no dates that cvsim knows, so its rows were taken as oldest first."
        logger.warning(notice, layout.sheet.source)
