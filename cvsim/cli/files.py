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
    from cvsim.inputs.files.rows import Hints
    from cvsim.inputs.observations import Column

_SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "pipe": "|", "space": " ", "none": "\n"}
_DECIMALS = {"point": ".", "comma": ","}


_FILE = Argument(metavar="FILE", help="CSV, TSV, xlsx, Stata .dta, or - for stdin.")
File = Annotated[str, _FILE]
FileAndKeys = Annotated[list[str], _FILE]
Columns = Annotated[list[str] | None, text("A column. May repeat.", "NAME")]
Every = Annotated[bool, Option("--all", help="Every column of numbers.")]
Log = Annotated[bool, Option("--log", help="Take the logarithm.")]
Levels = Annotated[list[str] | None, text("A column that --log leaves alone.", "NAME")]
Plot = Annotated[Path | None, text("Also draw a .png, .svg or .pdf.", "FILE")]
DateColumn = Annotated[str | None, text("The column of dates, or none.", "NAME")]
Dates = Annotated[str | None, text("day-first or month-first.", "ORDER")]
Decimal = Annotated[str | None, text("point or comma.", "MARK")]
Separator = Annotated[str | None, text(", ".join(_SEPARATORS) + ".", "NAME")]
Encoding = Annotated[str | None, text("Such as cp1251.", "NAME")]
Sheet = Annotated[str | None, text("The workbook's sheet.", "NAME")]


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
    column: list[str] | None,
    every: bool,
    log: bool,
    levels: list[str] | None,
    hints: "Hints",
) -> tuple[list["Column"], list[str]]:
    """The columns, and the names of those to log."""
    from cvsim.inputs.files.columns import read_columns
    from cvsim.inputs.files.layout import same_name

    if every and column:
        raise InputError("give --column or --all, not both.")
    if levels and not log:
        raise InputError("--levels needs --log.")
    columns = read_columns(file, None if every else column or [], hints)
    unlogged = []
    for given in levels or []:
        unlogged += [given] if any(same_name(given, c.name) for c in columns) else given.split(",")
    for name in unlogged:
        if not any(same_name(name, found.name) for found in columns):
            raise InputError(f"--levels: {brief(name)} is not among the columns tested.")
    logged = [c.name for c in columns if log and not any(same_name(n, c.name) for n in unlogged)]
    return columns, logged


def hints(
    date_column: str | None,
    dates: str | None,
    decimal: str | None,
    separator: str | None,
    encoding: str | None,
    sheet: str | None,
) -> "Hints":
    from cvsim.fields import choose
    from cvsim.inputs.files.rows import Hints

    def pick(option: str, value: str | None, meanings: dict[str, str]) -> Any:
        if value is None or value in meanings.values():
            return value
        try:
            return meanings[choose(value, meanings, "choices")]
        except ValueError as error:
            raise InputError(f"--{option}: {error}") from None

    order = pick("dates", dates, {name: name for name in ("day-first", "month-first")})
    marks = pick("decimal", decimal, _DECIMALS), pick("separator", separator, _SEPARATORS)
    return Hints(date_column, order, *marks, encoding, sheet)


def draw(results: Sequence[tuple[str, Any]], path: Path | None) -> None:
    """Each named result's plot. Several get a number and a name each."""
    for position, (name, result) in enumerate(results if path else (), 1):
        assert path is not None
        stem = f"{path.stem}-{position}-" + re.sub(r"\W+", "_", name)[:60]
        file = path if len(results) == 1 else path.with_stem(stem)
        result.plot(file)
        print(f"Wrote {file}", file=sys.stderr)
