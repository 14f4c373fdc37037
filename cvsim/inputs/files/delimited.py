"""Text files: their encoding and their separator."""

import contextlib
import csv
import io
import itertools
import re
from collections import Counter
from collections.abc import Iterator

from cvsim.errors import SeriesError, brief
from cvsim.inputs.cells import LONGEST_TEXT, Entry
from cvsim.inputs.choices import Choices
from cvsim.inputs.numbers import is_missing, is_number
from cvsim.inputs.sheets.rows import MAX_ENTRIES, MAX_ROWS, Sheet, collect, is_value, too_large
from cvsim.text import Decoded, decode, plain_lines

WIDE_SPACE, SPACE, NO_SEPARATOR = "  ", " ", "\n"

_CANDIDATES = ("\t", ";", "|", ",", WIDE_SPACE, SPACE)
_CODE_PAGES = "cp1252 cp1250 cp1251 cp1253 cp1254 cp1255 cp1256 cp1257 cp874 mac_roman cp850 cp866"
_CODE_PAGES += " koi8_r gb18030 big5 cp932 euc_jp cp949"
_SAMPLE_LINES = 400


def decode_text(source: str, content: bytes, choices: Choices) -> Decoded:
    """A file with no mark of its encoding is read in one that shows the columns asked for."""
    if (encoding := choices.encoding) is not None:
        try:
            return Decoded(plain_lines(content.decode(encoding)), guessed=False)
        except (LookupError, ValueError) as error:
            raise SeriesError(f"{source}: cannot be read as {brief(encoding)}: {error}.") from None
    decoded = decode(content)
    if decoded is None:
        raise SeriesError(
            f"{source}: not text, a workbook, or a Stata or Parquet file. Save it as CSV or xlsx."
        )
    names = [*choices.columns, *(value for values in choices.where.values() for value in values)]
    wanted = [name.casefold() for name in names if not name.isascii()]
    for code_page in _CODE_PAGES.split() if decoded.guessed and wanted else ():
        start = content[:100_000].decode(code_page, "replace").casefold()
        if all(name in start for name in wanted):
            with contextlib.suppress(UnicodeDecodeError):
                return Decoded(plain_lines(content.decode(code_page)), guessed=False)
    return decoded


def read_delimited(source: str, text: str, choices: Choices) -> Sheet:
    if text.count("\n") > 2 * MAX_ROWS or max(map(text.count, "\t;|,")) > 2 * MAX_ENTRIES:
        raise too_large(source)
    separator = choices.separator
    if declared := re.match(r'"?sep=(.)"?\n', text):  # Excel's way of naming it
        separator, text = separator or declared[1], text[declared.end() - 1 :]
    if "#" in text or "`" in text:
        text = re.sub(r"(?m)^(#\s|#$|#[a-z]{4}|```).*", "", text, flags=re.IGNORECASE)
    separator = separator or _find_separator(source, text, choices)
    return Sheet(source, collect(source, _split(source, text, separator)), separator)


def _split(source: str, text: str, separator: str) -> Iterator[tuple[int, list[Entry]]]:
    if separator == WIDE_SPACE:
        text, separator = re.sub(r" {2,}", "\t", _stripped(text)), "\t"
    elif separator == SPACE:
        text = _stripped(text.replace("\t", " "))
    delimiter = "\x1f" if separator == NO_SEPARATOR else separator
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if reader.line_num - line > 20 or (reader.line_num > line and len(cells) == 0):
                raise csv.Error("a quotation mark is not closed")
            # A lone pair of quotes is how a missing value is written in a single column.
            yield line, ["NA"] if cells == [""] and '""' in text else [_clean(c) for c in cells]
            line = reader.line_num + 1
    except csv.Error as error:
        raise SeriesError(f"{source}, row {line}: {error}. Check the quotation marks.") from None


def _stripped(text: str) -> str:
    return "\n".join(line.strip() for line in text.split("\n"))


def _clean(cell: str) -> str:
    cell = " ".join(cell[:LONGEST_TEXT].replace("\u200b", "").split())
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell


def _find_separator(source: str, text: str, choices: Choices) -> str:
    lines = [line for line in text.split("\n", 4 * _SAMPLE_LINES)[:-1] if line.strip()] or [text]
    numeric = [line for line in lines[:_SAMPLE_LINES] if re.search(r"\d", line)]
    whole = [line.strip() for line in numeric if is_number(line.strip().strip('"'))]
    for separator in _CANDIDATES:
        rows = [cells for line in numeric for _, cells in _split(source, line, separator)]
        split = [
            cells
            for cells in rows
            if len(cells) > 1 and any(map(is_value, cells)) and _is_mostly_data(cells, separator)
        ]
        if 2 * len(split) <= len(numeric) - min(len(numeric) // 2, 20):
            continue
        if separator in (",", SPACE) and 5 * len(whole) >= 4 * len(split):
            two_columns = _is_two_columns(source, lines, whole, separator, choices)
            return separator if two_columns else NO_SEPARATOR
        if separator == WIDE_SPACE and _single_spaces_part_columns(lines, numeric):
            return SPACE
        return separator
    return NO_SEPARATOR


def _single_spaces_part_columns(lines: list[str], numeric: list[str]) -> bool:
    """Aligned columns may touch, as 2010 Jan does under YEAR  MON. Then the header has more."""

    def counts(line: str) -> tuple[int, int]:
        return len(re.split(" {2,}", line.strip())), len(line.split())

    wide, words = Counter(map(counts, numeric)).most_common(1)[0][0]
    above = itertools.takewhile(lambda line: counts(line) != (wide, words), lines)
    touching = any(counts(line)[0] < counts(line)[1] == words for line in numeric[1:])
    headed = any(
        counts(line)[0] == counts(line)[1] == words
        for line in above
        if not is_value(line.split()[-1])
    )
    return touching and headed


def _is_mostly_data(cells: list[Entry], separator: str) -> bool:
    """Spaces also split the prose of titles and notes."""
    return " " not in separator or 2 * sum(is_value(c) or is_missing(c) for c in cells) > len(cells)


def _is_two_columns(
    source: str, lines: list[str], numbers: list[str], separator: str, choices: Choices
) -> bool:
    """Whether lines such as 1929,5 or 1 234 are two numbers, and not one."""
    pieces = [line.split(separator) for line in numbers]
    firsts = [int(piece[0]) for piece in pieces if piece[0].isdecimal()]
    steps = Counter(b - a for a, b in itertools.pairwise(firsts))
    if 10 * max(steps[1], steps[-1]) > 9 * len(pieces):
        return True  # the first counts years or observations
    above = list(itertools.takewhile(lambda line: line.strip() != numbers[0], lines))
    if choices.decimal == "," or separator == SPACE or len({len(piece) for piece in pieces}) > 1:
        return False
    if above:
        return len(next(csv.reader(above[-1:]))) == len(pieces[0])
    if any(re.match(r"0\d", piece[-1]) for piece in pieces):
        return False  # no number of its own starts like that
    raise SeriesError(
        f"{source}, row 1: {brief(numbers[0])} is ambiguous, as it may be one number or two. Add a "
        "header row, --separator none or --separator comma."
    )
