"""The flags that say which series of a file to read, and how."""

import re
import sys
from collections.abc import Collection, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from cvsim.cli.options import text
from cvsim.errors import InputError, brief
from cvsim.report.saving import check_destination

if TYPE_CHECKING:
    from cvsim.inputs.choices import Choices
    from cvsim.inputs.observations import Column, Role

_FILE = Argument(metavar="FILE", help="CSV, a workbook, Stata, Parquet, or - for stdin.")
File = Annotated[str, _FILE]
FileAndKeys = Annotated[list[str], _FILE]
Columns = Annotated[list[str] | None, text("A column. May repeat.", "NAME")]
Regressors = Annotated[list[str] | None, text("A regressor's column. May repeat.", "NAME")]
Dummies = Annotated[list[str] | None, text("A dummy's column. May repeat.", "NAME")]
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
    file: str,
    choices: "Choices",
    log: bool,
    levels: list[str] | None,
    regressors: Sequence[str] = (),
    dummies: Sequence[str] = (),
) -> tuple[list["Column"], list[str]]:
    """The columns, and the names of those to log."""
    from cvsim.inputs.files.opening import read_columns

    if choices.columns and choices.otherwise == "every column":
        raise InputError("give --column or --all, not both.")
    if levels and not log:
        raise InputError("--levels needs --log.")
    if regressors and not choices.columns:
        raise InputError("--regressor needs --column, for the dependent variable.")
    if choices.columns:
        choices = replace(choices, columns=(*choices.columns, *regressors, *dummies))
    columns = read_columns(file, choices)
    columns = _in_role(_in_role(columns, "regressor", regressors), "dummy", dummies)
    if regressors and len({c.heading for c in columns if c.role == "series"}) != 1:
        raise InputError("with --regressor, --column names one other column: the dependent.")
    unlogged = _named(columns, "levels", levels or [])
    logged = [c.name for position, c in enumerate(columns) if log and position not in unlogged]
    return columns, logged


def _named(columns: list["Column"], flag: str, given: Sequence[str]) -> set[int]:
    """The positions of the columns that a flag names."""
    from cvsim.inputs.cells import items_in, same_name

    def positions(name: str) -> set[int]:
        spellings = enumerate((column.name, column.heading) for column in columns)
        return {i for i, own in spellings if any(same_name(name, each) for each in own)}

    names = items_in(given, positions)
    for name in names:
        if not positions(name):
            raise InputError(f"--{flag}: {brief(name)} is not among the columns tested.")
    return {position for name in names for position in positions(name)}


def _in_role(columns: list["Column"], role: "Role", given: Sequence[str]) -> list["Column"]:
    named = _named(columns, role, given)
    return [replace(c, role=role) if i in named else c for i, c in enumerate(columns)]


def draw(results: Sequence[tuple[str, Any]], path: Path | None) -> None:
    """Each named result's plot. Several get a number and a name each."""
    for position, (name, result) in enumerate(results if path else (), 1):
        assert path is not None
        stem = f"{path.stem}-{position}-" + re.sub(r"\W+", "_", name)[:60]
        file = path if len(results) == 1 else path.with_stem(stem)
        result.plot(file)
        print(f"Wrote {file}", file=sys.stderr)
