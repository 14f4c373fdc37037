"""Commands for users' series."""

import sys
from pathlib import Path
from typing import Annotated

from typer import Option

from cvsim.cli import files
from cvsim.cli import options as flag
from cvsim.cli.files import text
from cvsim.errors import InputError


def judge(
    arguments: files.FileAndKeys,
    column: files.Columns = None,
    every: files.Every = False,
    log: files.Log = False,
    levels: files.Levels = None,
    test: Annotated[str, Option(metavar="NAME", help=f"{flag.TESTS}; or adf+kpss.")] = "perron",
    model: Annotated[list[str] | None, text("What breaks: 1 level, 2 both, 3 slope.", "N")] = None,
    k: Annotated[list[str] | None, text("Lags, or a rule such as t-sig or bic.", "K")] = None,
    kmin: Annotated[list[str] | None, text("The rule's smallest order. Default: 0.", "N")] = None,
    kmax: Annotated[list[str] | None, text("The rule's largest order. Default: 5.", "N")] = None,
    level: Annotated[str | None, text("The verdict's level. Default: 0.05.", "P")] = None,
    method: flag.Method = None,
    null: Annotated[str | None, text("simulated or bootstrap.", "NAME")] = None,
    bootstrap: Annotated[str | None, text("iid, the default, or wild.", "NAME")] = None,
    replications: flag.Replications = None,
    seed: Annotated[str | None, text("Default: 0.", "N")] = None,
    store: Annotated[Path | None, Option(help="Read the null distribution from here.")] = None,
    format: flag.Format = "text",
    plot: files.Plot = None,
    date_column: files.DateColumn = None,
    dates: files.Dates = None,
    decimal: files.Decimal = None,
    separator: files.Separator = None,
    encoding: files.Encoding = None,
    sheet: files.Sheet = None,
    allow_code: flag.AllowCode = False,
) -> None:
    """Test the series in a file, with a p-value simulated for its length and your options.

    Every spec key of the test is a flag too: --break-rule fixed --break-date 1929, --trim 0.15.
    Dates are the file's own. A list or a range gives a row for each value: --d 0..2:0.25.
    Another null is --dgp random-walk --dgp-ma -0.5.
    """
    from cvsim.api import joint
    from cvsim.api.judging import judge_columns
    from cvsim.report.records import check_format

    file, extra = flag.operand_and_keys(arguments, "FILE")
    check_format(format)
    files.check_plot(plot)
    hints = files.hints(date_column, dates, decimal, separator, encoding, sheet)
    columns, logged = files.read(file, column, every, log, levels, hints)

    lists = {"model": model, "k": k, "kmin": kmin, "kmax": kmax}
    keys = flag.option_keys({key: values for key, values in lists.items() if values} | extra)
    given = {"level": level, "method": method, "null": null, "bootstrap": bootstrap, "seed": seed}
    keys |= {key: value for key, value in given.items() if value is not None}
    keys |= {"replications": replications, "log": logged, "store": store}
    if sorted(test.lower().replace(",", "+").split("+")) == joint.NAME.split("+"):
        pairs = joint.judge_jointly(columns, keys)
        flag.show(joint.joint_summary(pairs, format))
        files.draw([(f"{r.name} {r.test}", r) for p in pairs for r in (p.adf, p.kpss)], plot)
        return
    results = judge_columns(test, columns, keys)
    flag.show(results.summary(format))
    files.draw([(result.name, result) for result in results], plot)


def outliers(
    file: files.File,
    column: files.Columns = None,
    every: files.Every = False,
    log: files.Log = False,
    levels: files.Levels = None,
    order: Annotated[str | None, text("The ARIMA, such as 0,1,1. Default: bic.", "P,D,Q")] = None,
    d: Annotated[str | None, text("The differences under bic. Default: 1.", "N")] = None,
    threshold: Annotated[str | None, text("A t-ratio, or a level. Default: 5%.", "X")] = None,
    types: Annotated[str | None, text("Default: AO,LS,TC,IO.", "NAMES")] = None,
    delta: Annotated[str | None, text("The decay of a TC. Default: 0.7.", "X")] = None,
    corrected: Annotated[
        Path | None, text("Write the corrected series to this CSV.", "FILE")
    ] = None,
    format: flag.Format = "text",
    plot: files.Plot = None,
    date_column: files.DateColumn = None,
    dates: files.Dates = None,
    decimal: files.Decimal = None,
    separator: files.Separator = None,
    encoding: files.Encoding = None,
    sheet: files.Sheet = None,
) -> None:
    """List the outliers of a series, with diagnostics before and after their removal."""
    from cvsim.api.judging import prepare_all
    from cvsim.api.outliers import Outliers
    from cvsim.inference.screening import screen
    from cvsim.report.records import check_format
    from cvsim.report.screenings import corrected_csv, formatted

    check_format(format)
    files.check_plot(plot)
    hints = files.hints(date_column, dates, decimal, separator, encoding, sheet)
    series = prepare_all(*files.read(file, column, every, log, levels, hints))
    corrected = corrected and corrected.expanduser()
    if corrected and corrected.suffix.lower() != ".csv":
        raise InputError(f"{corrected}: the corrected series is written as CSV. End it in .csv.")
    if (
        corrected
        and corrected.exists()
        and file != "-"
        and corrected.samefile(Path(file).expanduser())
    ):
        raise InputError(f"{corrected}: that is the data's own file. Name another.")
    given = {"order": order, "d": d, "threshold": threshold, "types": types, "delta": delta}
    keys = {key: value for key, value in given.items() if value is not None}
    screenings = [screen(one, keys) for one in series]
    flag.show(formatted(screenings, format))
    if corrected:
        try:
            corrected.write_text(corrected_csv(screenings), encoding="utf-8")
        except OSError as error:
            raise InputError(f"{corrected}: cannot be written: {error.strerror}.") from None
        print(f"Wrote {corrected}", file=sys.stderr)
    files.draw([(each.series.name, Outliers(each)) for each in screenings], plot)
