"""The command that tests users' series."""

import re
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from cvsim.cli import options as flag
from cvsim.errors import InputError, brief

if TYPE_CHECKING:
    from cvsim.api.result import Results
    from cvsim.readers.rows import Hints

_SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "pipe": "|", "space": " ", "none": "\n"}
_DECIMALS = {"point": ".", "comma": ","}


def _text(help: str, metavar: str) -> Any:
    return Option(help=help, metavar=metavar, show_default=False)


def judge(
    arguments: Annotated[
        list[str], Argument(metavar="FILE", help="CSV, TSV, xlsx, Stata .dta, or - for stdin.")
    ],
    column: Annotated[list[str] | None, _text("A column to test. May repeat.", "NAME")] = None,
    every: Annotated[bool, Option("--all", help="Test every column of numbers.")] = False,
    log: Annotated[bool, Option("--log", help="Test the logarithm.")] = False,
    levels: Annotated[list[str] | None, _text("A column that --log leaves alone.", "NAME")] = None,
    test: Annotated[str, Option(metavar="NAME", help="The test.")] = "perron",
    model: Annotated[str | None, _text("What breaks: 1 level, 2 both, 3 slope.", "N")] = None,
    k: Annotated[str | None, _text("Lags, or a rule such as t-sig or bic.", "K")] = None,
    kmin: Annotated[str | None, _text("The rule's smallest order. Default: 0.", "N")] = None,
    kmax: Annotated[str | None, _text("The rule's largest order. Default: 5.", "N")] = None,
    level: Annotated[str | None, _text("The verdict's level. Default: 0.05.", "P")] = None,
    null: Annotated[str | None, _text("simulated, the default, or bootstrap.", "NAME")] = None,
    bootstrap: Annotated[str | None, _text("iid, the default, or wild.", "NAME")] = None,
    replications: flag.Replications = None,
    seed: Annotated[str | None, _text("Default: 0.", "N")] = None,
    store: Annotated[Path | None, Option(help="Read the null distribution from here.")] = None,
    format: flag.Format = "text",
    plot: Annotated[Path | None, _text("Also draw a .png, .svg or .pdf.", "FILE")] = None,
    date_column: Annotated[str | None, _text("The column of dates, or none.", "NAME")] = None,
    dates: Annotated[str | None, _text("day-first or month-first.", "ORDER")] = None,
    decimal: Annotated[str | None, _text("point or comma.", "MARK")] = None,
    separator: Annotated[str | None, _text(", ".join(_SEPARATORS) + ".", "NAME")] = None,
    encoding: Annotated[str | None, _text("Such as cp1251.", "NAME")] = None,
    sheet: Annotated[str | None, _text("The workbook's sheet.", "NAME")] = None,
) -> None:
    """Test the series in a file, with a p-value simulated for its length and your options.

    Every spec key of the test is a flag too: --break-rule fixed --break-date 1929, --trim 0.15.
    Dates are the file's own.
    """
    from cvsim.api.judging import judge_columns
    from cvsim.readers.columns import read_columns
    from cvsim.readers.layout import same_name
    from cvsim.report.records import check_format

    file, extra = flag.operand_and_keys(arguments, "FILE")
    check_format(format)
    if plot:
        from cvsim.report.plots.figure import check_destination

        check_destination(plot)
    if (every and column) or (levels and not log):
        raise InputError(
            "give --column or --all, not both." if every and column else "--levels needs --log."
        )
    hints = _hints(date_column, dates, decimal, separator, encoding, sheet)
    columns = read_columns(file, None if every else column or [], hints)
    unlogged = [name for given in levels or [] for name in given.split(",")]
    for name in unlogged:
        if not any(same_name(name, found.name) for found in columns):
            raise InputError(f"--levels: {brief(name)} is not among the columns tested.")
    logged = [c.name for c in columns if log and not any(same_name(n, c.name) for n in unlogged)]

    given = {"model": model, "k": k, "kmin": kmin, "kmax": kmax, "level": level, "null": null}
    given |= {"bootstrap": bootstrap, "replications": replications, "seed": seed}
    keys: dict[str, Any] = {key: value for key, value in given.items() if value is not None}
    keys |= {key: values[-1] for key, values in extra.items()}
    results = judge_columns(test, columns, keys | {"log": logged, "store": store})
    flag.show(results.summary(format))
    if plot:
        _draw(results, plot)


def _hints(
    date_column: str | None,
    dates: str | None,
    decimal: str | None,
    separator: str | None,
    encoding: str | None,
    sheet: str | None,
) -> "Hints":
    from cvsim.fields import choose
    from cvsim.readers.rows import Hints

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


def _draw(results: "Results", path: Path) -> None:
    for position, result in enumerate(results, 1):
        name = re.sub(r"\W+", "_", result.name)[:60]
        file = path if len(results) == 1 else path.with_stem(f"{path.stem}-{position}-{name}")
        result.plot(file)
        print(f"Wrote {file}", file=sys.stderr)
