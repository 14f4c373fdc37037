"""Long-form output, a record to a row, and the choice among all the formats."""

import csv
import io
import json
import math
from collections.abc import Callable, Sequence
from typing import Any

from cvsim.errors import InputError, brief
from cvsim.fields import as_number, choose
from cvsim.report.latex import as_latex
from cvsim.report.layout import Table, as_html, as_markdown, as_text
from cvsim.report.stars import Number
from cvsim.text import printable

Record = dict[str, Any]

PRINTED_FORMS = {"text": as_text, "markdown": as_markdown, "latex": as_latex, "html": as_html}
FORMATS = (*PRINTED_FORMS, "csv", "json")


def check_format(format: str) -> str:
    try:
        return choose({"md": "markdown", "tex": "latex"}.get(format, format), FORMATS, "formats")
    except ValueError as error:
        raise InputError(f"format: {error}") from None


def check_digits(digits: int | None) -> int | None:
    if digits is not None and (not isinstance(digits, int) or digits not in range(13)):
        raise InputError(f"digits must be from 0 to 12, but is {brief(digits)}.")
    return digits


def render(
    format: str, tables: Callable[[], Sequence[Table]], records: Callable[[], Sequence[Record]]
) -> str:
    format = check_format(format)
    if format in PRINTED_FORMS:
        return "\n".join(map(PRINTED_FORMS[format], tables()))
    return as_csv(records()) if format == "csv" else as_json(records())


def as_json(content: object) -> str:
    return json.dumps(plain(content), indent=1, allow_nan=False) + "\n"


def as_csv(records: Sequence[Record]) -> str:
    columns = list(dict.fromkeys(key for record in records for key in record))
    output = io.StringIO()
    writer = csv.writer(output, lineterminator="\n")
    writer.writerow(map(_inert, columns))
    writer.writerows([_inert(plain(record.get(key))) for key in columns] for record in records)
    return output.getvalue()


def plain(value: object) -> object:
    """Python's own types, with None for NaN."""
    if isinstance(value, dict):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    value = value.item() if hasattr(value, "item") else value
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _inert(value: object) -> object:
    """A leading apostrophe keeps a spreadsheet from running text as a formula."""
    if not isinstance(value, str):
        return value
    text = printable(value)
    is_formula = text.lstrip().startswith(("=", "+", "-", "@")) and as_number(text) is None
    return f"'{text}" if is_formula else text


def number(value: float | None, digits: int) -> str:
    return "" if value is None or math.isnan(value) else Number(value, digits)


def telling_number(value: float, digits: int) -> str:
    """With two significant digits at least, so that a small coefficient never reads as zero."""
    return f"{value:z.{digits}f}" if abs(value) >= 10 ** (1 - digits) else f"{value:z#.2g}"


def pvalue_text(pvalue: float, is_bound: bool = False) -> str:
    """With two significant digits at least, so never zero."""
    text = Number(pvalue, 4) if pvalue >= 0.001 else f"{pvalue:.1e}"
    return f"{'<' if pvalue < 0.5 else '>'}{text}" if is_bound else text


def percent(probability: float) -> str:
    return f"{100 * probability:.10g}%"


def settings(values: Record) -> str:
    return ", ".join(f"{key} = {value}" for key, value in values.items())
