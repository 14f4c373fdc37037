"""Finding the table in a sheet: its header, its dates, and the titles and notes around it."""

import itertools
import re
from collections import Counter
from dataclasses import dataclass, replace

from cvsim.errors import SeriesError, brief, logger
from cvsim.inputs.dates import looks_like_date, names_dates
from cvsim.inputs.files.numbers import Entry, is_missing, is_number
from cvsim.inputs.files.rows import Row, Sheet, text_of

_SAMPLE = 300
_MOST_SKIPPED = 6


@dataclass(frozen=True)
class Layout:
    sheet: Sheet
    headers: list[Row]  # the one with the names first; the others may hold codes or units
    body: list[Row]
    numeric: list[int]  # the columns that hold numbers, but for the dates
    date_column: int | None

    def name(self, column: int) -> str:
        return next(iter(self.names(column)), f"column {column + 1}")

    def names(self, column: int) -> list[str]:
        return [text for row in self.headers if (text := text_of(row.get(column)))]

    def place(self, position: int) -> str:
        return f"{self.sheet.source}, {self.sheet.axis} {self.body[position].number}"


def same_name(left: str, right: str) -> bool:
    """But for case, spacing and underscores."""
    return re.sub(r"[\s_-]+", "", left).casefold() == re.sub(r"[\s_-]+", "", right).casefold()


def _is_date(entry: Entry) -> bool:
    return looks_like_date(text_of(entry))


def _is_value(entry: Entry) -> bool:
    return is_number(entry) or _is_date(entry)


def find_layout(sheet: Sheet, date_column: str | None) -> Layout:
    sheet = _with_dates_down(sheet)
    rows = sheet.rows
    width = max((len(row.entries) for row in rows), default=0)
    filled = [column for column in range(width) if _mostly_values(rows, column)]
    data = [i for i, row in enumerate(rows) if _is_data_row(row, filled)]
    if not data:
        raise SeriesError(f"{sheet.source}: holds no column of numbers.")
    # A title or note can hold a number too, but the table's rows are not alone.
    first = next((a for a, b in itertools.pairwise(data) if b == a + 1), data[0])
    last = next((a for a, b in itertools.pairwise(data[::-1]) if b == a - 1), data[-1])
    headers = _headers(rows[:first], rows[first : last + 1], filled)
    layout = Layout(sheet, headers, rows[first : last + 1], filled, None)
    dates = _date_column(layout, width, date_column)
    if dates is not None:
        like = _is_date if _is_date(rows[(first + last) // 2].get(dates)) else is_number
        # Under dates, a row belongs to the table if it has one, whatever its values look like.
        dated = [i for i in range(first, last + 1) if like(rows[i].get(dates))] or [first, last]
        first, last = dated[0], dated[-1]
        while last + 1 < len(rows) and like(rows[last + 1].get(dates)):
            last += 1
        while first and like(rows[first - 1].get(dates)) and len(rows[first - 1].entries) > 1:
            first -= 1
        headers = _headers(rows[:first], rows[first : last + 1], filled)
    repeats = [row.entries for row in headers]
    body = [row for row in rows[first : last + 1] if row.entries not in repeats]
    layout = Layout(sheet, headers, body, [c for c in filled if c != dates], dates)
    _refuse_ragged_rows(layout)
    _mention_skipped_numbers(layout, rows[:first] + rows[last + 1 :])
    return layout


def _mostly_values(rows: list[Row], column: int) -> bool:
    present = (entry for row in rows if not is_missing(entry := row.get(column)))
    sample = [_is_value(entry) for entry in itertools.islice(present, _SAMPLE)]
    return 2 * sum(sample) >= len(sample) > 0 or sum(sample) >= 20


def _is_data_row(row: Row, filled: list[int]) -> bool:
    entries = [entry for column in filled[:12] if (entry := row.get(column)) != ""]
    text = sum(not (_is_value(entry) or is_missing(entry)) for entry in entries)
    return 2 * text < len(entries)


def _headers(above: list[Row], body: list[Row], filled: list[int]) -> list[Row]:
    """The rows that name most of the columns, likeliest first."""
    wide = [row for row in above[::-1] if 2 * sum(row.get(c) != "" for c in filled) >= len(filled)]
    if len(filled) > 1:
        wide = [
            row
            for row in wide
            if any(row.get(column) != "" for column in filled[1:]) or _lacks_row_names(row, body)
        ]

    def doubts(row: Row) -> tuple[bool, ...]:
        names = [row.get(column) for column in filled[1:] or filled]
        unnamed_dates = not names_dates(text_of(row.get(filled[0])))
        return all(map(_is_value, names)), len(set(names)) < len(names), unnamed_dates

    wide.sort(key=doubts)
    if wide and _lacks_row_names(wide[0], body):
        return [Row(wide[0].number, ["", *wide[0].entries])]
    return wide


def _lacks_row_names(header: Row, body: list[Row]) -> bool:
    """R writes no header over its row names, which count from 1."""
    counts = [text_of(row.get(0)) for row in body[:3]] == ["1", "2", "3"]
    return counts and all(len(row.entries) == len(header.entries) + 1 for row in body)


def _date_column(layout: Layout, width: int, named: str | None) -> int | None:
    if named is not None:
        found = [c for c in range(width) if any(same_name(named, n) for n in layout.names(c))]
        if not found and named.lower() != "none":
            known = ", ".join(map(layout.name, range(width)))
            raise SeriesError(
                f"{layout.sheet.source}: no column {brief(named)}. The columns are {known}."
            )
        return found[0] if found else None
    ranks = {column: _date_rank(layout, column) for column in range(min(width, 50))}
    best = max(ranks, key=ranks.__getitem__)
    return best if ranks[best] and layout.numeric != [best] else None


def _date_rank(layout: Layout, column: int) -> int:
    """How sure it is that the column holds the dates; zero if it does not."""
    texts = [text_of(row.get(column)) for row in layout.body[:_SAMPLE]]
    dates = [text for text in texts if looks_like_date(text)]
    named = names_dates(layout.name(column))
    if 2 * len(dates) > len(texts):
        if sum(not is_number(text) for text in dates) > min(len(dates) / 2, 3):
            return 5
        if named or (column <= 1 and _counts(texts)):  # values of 1000 to 2999 look like years
            return 4 if named else 3
    if named and is_serial(layout.name(column), texts):
        return 4
    if column == 0 and _counts(texts) and (named or not layout.names(column)):
        return 1
    if not named or column in layout.numeric:
        return 0
    return 2 if any(re.search(r"\d", text) for text in texts) else 0


def is_serial(name: str, texts: list[str]) -> bool:
    """Whether these are a spreadsheet's dates that have lost their format."""
    return names_dates(name) and all(re.fullmatch(r"[1-6]\d{4}", text) for text in texts)


def _counts(texts: list[str]) -> bool:
    """Whether nearly all the steps are the same, as they are for years and row numbers."""
    numbers = [float(text) for text in texts if re.fullmatch(r"\d{1,8}(\.\d+)?", text)]
    steps = Counter(round(b - a, 6) for a, b in itertools.pairwise(numbers))
    usual = max((count for step, count in steps.items() if 0 < abs(step) <= 1), default=0)
    return 10 * usual > 7 * (len(texts) - 1)


def _with_dates_down(sheet: Sheet) -> Sheet:
    """Eurostat and the World Bank put the dates across the top, and a series in each row."""
    for position, row in enumerate(sheet.rows[:20]):
        texts = [text_of(entry) for entry in row.entries]
        dates = [text for text in texts if looks_like_date(text)]
        if len(dates) < 8 or not (_counts(dates) or not any(map(is_number, dates))):
            continue
        start = texts.index(dates[0])
        series = [below for below in sheet.rows[position + 1 :] if len(below.entries) > start]
        labels = [[s.get(column) for s in series] for column in range(start)]
        header_rows = [Row(c + 1, ["date", *names]) for c, names in enumerate(labels)][::-1]
        body = [
            Row(column + 1, [row.entries[column], *(s.get(column) for s in series)])
            for column in range(start, len(texts))
        ]
        return replace(sheet, rows=header_rows + body, axis="column")
    return sheet


def _refuse_ragged_rows(layout: Layout) -> None:
    """A stray separator would shift values into the wrong column."""
    separator, lengths = layout.sheet.separator, [len(row.entries) for row in layout.body]
    if separator is None:
        return
    usual = Counter(lengths).most_common(1)[0][0]
    expected = max([len(row.entries) for row in layout.headers], default=usual)
    for position, row in enumerate(layout.body):
        extra = any(map(is_number, row.entries[expected:]))
        if extra or (separator.startswith(" ") and lengths[position] < usual):
            raise SeriesError(
                f"{layout.place(position)}: {lengths[position]} cells where "
                f"{expected if extra else usual} were expected, so the separator is ambiguous. "
                "Quote numbers that hold one, and mark missing values with NA."
            )


def _mention_skipped_numbers(layout: Layout, outside: list[Row]) -> None:
    def has_a_number(row: Row) -> bool:
        texts = [text_of(row.get(column)) for column in layout.numeric]
        labelled = re.match(r"\D+:", text_of(row.get(0)))  # Source: ..., Updated: ...
        return not labelled and any(re.match(r"[+-]?\.?\d", text) for text in texts)

    skipped = [row for row in outside if row not in layout.headers[:1] and has_a_number(row)]
    for row in skipped:
        place = f"{layout.sheet.source}, {layout.sheet.axis} {row.number}"
        text = brief(" ".join(map(text_of, row.entries)))
        if sum(_is_data_row(each, layout.numeric) for each in skipped) > _MOST_SKIPPED:
            raise SeriesError(
                f"{place}: {text} and {len(skipped) - 1} more rows of numbers have no date that "
                "cvsim knows. Correct them, or add --date-column none."
            )
        logger.warning("%s: left out as a title or note, though it has a number: %s", place, text)
