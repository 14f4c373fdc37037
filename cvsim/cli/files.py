"""The flags that say which series of a file to read, and how."""

import re
import sys
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from cvsim.cli.options import text
from cvsim.errors import InputError, brief
from cvsim.report.saving import check_destination

if TYPE_CHECKING:
    from cvsim.inputs.choices import Choices
    from cvsim.inputs.observations import Column

_FILE = Argument(metavar="FILE", help="CSV, a workbook, Stata, Parquet, or - for stdin.")
File = Annotated[str, _FILE]
FileAndKeys = Annotated[list[str], _FILE]
Columns = Annotated[list[str] | None, text("A column. May repeat.", "NAME")]
Every = Annotated[bool, Option("--all", help="Every column of numbers.")]
Log = Annotated[bool, Option("--log", help="Take the logarithm.")]
Levels = Annotated[list[str] | None, text("A column that --log leaves alone.", "NAME")]
Plot = Annotated[Path | None, text("Also draw a .png, .svg or .pdf.", "FILE")]
Where = Annotated[list[str] | None, text("Keep these rows. May repeat.", "COLUMN=VALUE")]
By = Annotated[list[str] | None, text("Test each unit of this column. May repeat.", "NAME")]
Frequency = Annotated[str | None, text("annual, quarterly, monthly, and so on.", "NAME")]
Start = Annotated[str | None, text("The first date to keep.", "DATE")]
End = Annotated[str | None, text("The last date to keep.", "DATE")]
Missing = Annotated[list[str] | None, text("A code for a missing value, or none.", "CODE")]
DateColumn = Annotated[str | None, text("The column or columns of dates, or none.", "NAME")]
Dates = Annotated[str | None, text("day-first or month-first.", "ORDER")]
Decimal = Annotated[str | None, text("point or comma.", "MARK")]
Separator = Annotated[str | None, text("comma, semicolon, tab, pipe, space or none.", "NAME")]
Encoding = Annotated[str | None, text("Such as cp1251.", "NAME")]
Sheet = Annotated[str | None, text("The workbook's sheet.", "NAME")]
Table = Annotated[str | None, text("One of several tables, by number or title.", "NAME")]


def check_plot(plot: Path | None) -> None:
    if plot:
        from cvsim.report.plots.figure import SUFFIXES

        check_destination(plot, SUFFIXES)


def check_output(output: Path, suffixes: Collection[str], data: str) -> Path:
    output, source = check_destination(output, suffixes), Path(data).expanduser()
    if output.exists() and source.exists() and output.samefile(source):
        raise InputError(f"{output}: that is the data's own file. Name another.")
    return output


def read(
    file: str, choices: "Choices", log: bool, levels: list[str] | None
) -> tuple[list["Column"], list[str]]:
    """The columns, and the names of those to log."""
    from cvsim.inputs.cells import items_in, same_name
    from cvsim.inputs.files.opening import read_columns

    def is_named(column: "Column", name: str) -> bool:
        return same_name(name, column.name) or same_name(name, column.heading)

    if choices.columns and choices.otherwise == "every column":
        raise InputError("give --column or --all, not both.")
    if levels and not log:
        raise InputError("--levels needs --log.")
    columns = read_columns(file, choices)
    unlogged = items_in(levels or [], lambda name: any(is_named(c, name) for c in columns))
    for name in unlogged:
        if not any(is_named(column, name) for column in columns):
            raise InputError(f"--levels: {brief(name)} is not among the columns tested.")
    logged = [c.name for c in columns if log and not any(is_named(c, name) for name in unlogged)]
    return columns, logged


def draw(results: Sequence[tuple[str, Any]], path: Path | None) -> None:
    """Each named result's plot. Several get a number and a name each."""
    for position, (name, result) in enumerate(results if path else (), 1):
        assert path is not None
        stem = f"{path.stem}-{position}-" + re.sub(r"\W+", "_", name)[:60]
        file = path if len(results) == 1 else path.with_stem(stem)
        result.plot(file)
        print(f"Wrote {file}", file=sys.stderr)
