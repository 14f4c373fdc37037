"""The names of a table's columns, which may stand in several rows."""

import itertools
import re

from cvsim.inputs.cells import filled_forward
from cvsim.inputs.dates.headings import names_dates
from cvsim.inputs.sheets.rows import Row, is_value

# What the first cell says of a row that describes the series, and does not name them.
_METADATA = re.compile(
    r".*:|units?|unit mult.*|multiplier|scale|currency|decimals|frequency|last update.*|updated|"
    r"sources?( dataset.*)?|comment.*|(important )?notes?|(next )?release.*|publication date|"
    r"seasonal.*|time format.*|category|type|preunit|einheit|dimension|stand vom|quelle",
    re.IGNORECASE,
)
_LABEL_OF_NAMES = re.compile(r"cdid|title|series (id|code|name|description)", re.IGNORECASE)
_MOST_ROWS = 50


def header_rows(above: list[Row], body: list[Row], filled: list[int]) -> list[Row]:
    """The likeliest first. `filled` are the columns that hold numbers or dates."""
    above = above[::-1][:_MOST_ROWS]
    wide = [row for row in above if 2 * sum(row.get(c) != "" for c in filled) >= len(filled)]
    if len(filled) > 1:
        wide = [
            row
            for row in wide
            if any(row.get(column) != "" for column in filled[1:]) or _lacks_row_names(row, body)
        ]

    def doubts(row: Row) -> tuple[bool, ...]:
        names = [row.get(column) for column in filled[1:] or filled]
        is_short = row.get(0) == "" and len(row.entries) < widest
        return (
            all(map(is_value, names)),
            len(set(names)) < len(names),
            not names_dates(row.text(filled[0])),
            _is_metadata(row),
            is_short,
        )

    widest = max((len(row.entries) for row in wide), default=0)
    wide.sort(key=doubts)
    if wide and _lacks_row_names(wide[0], body):
        return [Row(wide[0].number, ["", *wide[0].entries])]
    # Names may be staggered, each in a row of its own. A title has only its first cell.
    block = itertools.takewhile(lambda row: len(row.entries) > 1 or names_dates(row.text(0)), above)
    narrow = [row for row in block if row not in wide and not _is_metadata(row)]
    named = sum(any(row.get(column) != "" for row in narrow) for column in filled[1:])
    return wide + narrow if len(filled) > 1 and (wide or 2 * named >= len(filled) - 1) else wide


def _is_metadata(row: Row) -> bool:
    return _METADATA.fullmatch(row.text(0)[:100]) is not None


def _lacks_row_names(header: Row, body: list[Row]) -> bool:
    """R writes no header over its row names, which count from 1."""
    if not all(len(row.entries) == len(header.entries) + 1 for row in body):
        return False
    return [row.text(0) for row in body[:3]] == ["1", "2", "3"]


def column_names(headers: list[Row], width: int, filled: list[int]) -> list[list[str]]:
    """Each column's names, the likeliest first."""
    names = [[text for row in headers if (text := row.text(c))] for c in range(width)]
    if len(filled) > 1 and headers:
        names[filled[0]] = _names_over_dates(headers, filled[0])
    rows = sorted((row for row in headers if not _is_metadata(row)), key=lambda row: row.number)
    series = filled[1:]
    if len(rows) < 2 or not series:
        return names
    stacked = {c: " ".join(filter(None, (row.text(c) for row in rows))) for c in series}
    grouped = _under_their_groups(rows, series)
    firsts = [names[column][0] for column in series if names[column]]
    repeated = len(set(firsts)) < len(firsts) and len(set(grouped.values())) == len(series)
    for column in series:
        first = [grouped[column]] if repeated else []
        names[column] = [*filter(None, [*first, *names[column], stacked[column], grouped[column]])]
    return names


def _names_over_dates(headers: list[Row], column: int) -> list[str]:
    """Over the first column, titles and rows of metadata have their own labels."""
    own = [text for row in headers if (text := row.text(column))]
    if dates := [name for name in own if names_dates(name)]:
        return [*dates, *own]
    if not headers[0].text(column):
        return []
    only_labels = column == 0 and _LABEL_OF_NAMES.fullmatch(headers[0].text(0))
    return [f"column {column + 1}", *own] if only_labels else own


def _under_their_groups(rows: list[Row], columns: list[int]) -> dict[int, str]:
    """A cell that is merged over several columns has its text only in the first."""
    words: dict[int, list[str]] = {column: [] for column in columns}
    for row in rows:
        texts = [row.text(column) for column in columns]
        if row is not rows[-1]:
            texts = filled_forward(texts)
        for column, text in zip(columns, texts if len(set(texts)) > 1 else (), strict=False):
            words[column] += [text] if text else []
    return {column: " ".join(its) for column, its in words.items()}
