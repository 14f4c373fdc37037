"""Long-form output, a record to a row, and the choice among all the formats."""

import csv
import io
import json
import math
from collections.abc import Callable, Sequence
from typing import Any

from cvsim.errors import InputError
from cvsim.fields import as_number, choose
from cvsim.report.layout import PRINTED_FORMS, Table
from cvsim.text import printable

Record = dict[str, Any]

FORMATS = (*PRINTED_FORMS, "csv", "json")


def check_format(format: str) -> str:
    try:
        return choose({"md": "markdown", "tex": "latex"}.get(format, format), FORMATS, "formats")
    except ValueError as error:
        raise InputError(f"format: {error}") from None


def render(
    format: str, tables: Callable[[], Sequence[Table]], records: Callable[[], Sequence[Record]]
) -> str:
    format = check_format(format)
    if format in PRINTED_FORMS:
        return "\n".join(map(PRINTED_FORMS[format], tables()))
    return as_csv(records()) if format == "csv" else as_json(records())


def as_json(content: Any) -> str:
    return json.dumps(_plain(content), indent=1, allow_nan=False) + "\n"


def as_csv(records: Sequence[Record]) -> str:
    columns = list(dict.fromkeys(key for record in records for key in record))
    output = io.StringIO()
    writer = csv.writer(output, lineterminator="\n")
    writer.writerow(map(_inert, columns))
    writer.writerows([_inert(_plain(record.get(key))) for key in columns] for record in records)
    return output.getvalue()


def _plain(value: Any) -> Any:
    """Python's own types, with None for NaN."""
    if isinstance(value, dict):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    value = value.item() if hasattr(value, "item") else value
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _inert(value: Any) -> Any:
    """A leading apostrophe keeps a spreadsheet from running text as a formula."""
    if not isinstance(value, str):
        return value
    text = printable(value)
    is_formula = text.lstrip().startswith(("=", "+", "-", "@")) and as_number(text) is None
    return f"'{text}" if is_formula else text


def number(value: float | None, digits: int) -> str:
    return "" if value is None or math.isnan(value) else f"{value:z.{digits}f}"


def pvalue_text(pvalue: float) -> str:
    """With two significant digits at least, so never zero."""
    return f"{pvalue:.4f}" if pvalue >= 0.001 else f"{pvalue:.1e}"


def percent(probability: float) -> str:
    return f"{100 * probability:.10g}%"


def settings(values: dict[str, Any]) -> str:
    return ", ".join(f"{key} = {value}" for key, value in values.items())
