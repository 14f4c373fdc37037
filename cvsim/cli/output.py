"""Where the results of `cvsim test` go: to the terminal in a format, or to a file."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from cvsim.cli import files
from cvsim.cli import options as flag
from cvsim.errors import InputError, brief
from cvsim.report.saving import FILE_FORMATS

if TYPE_CHECKING:
    from cvsim.report.printable import Tabular


def printer(
    format: str | None, output: str | None, digits: str | None, data: str
) -> Callable[["Tabular"], None]:
    """Checks the flags before any work is done."""
    from cvsim.report.records import check_digits, check_format

    if format and f".{format.lower()}" in (".xlsx", ".docx") and not output:
        raise InputError(f"format: {format} is a file. Write --output table.{format}.")
    if digits is not None and not digits.isdecimal():
        raise InputError(f"digits must be from 0 to 12, but is {brief(digits)}.")
    decimals = check_digits(None if digits is None else int(digits[:9]))
    if output is None:
        shown = check_format(format or "text")
        return lambda results: flag.show(results.summary(shown, decimals))
    path = files.check_output(Path(output), FILE_FORMATS, data)
    written = FILE_FORMATS[path.suffix.lower()]
    if format and format.lower() != written and check_format(format) != written:
        raise InputError(f"{path}: the name says {written}, but --format {format}. Drop --format.")

    def save(results: "Tabular") -> None:
        results.save(path, decimals)
        print(f"Wrote {path}", file=sys.stderr)

    return save
