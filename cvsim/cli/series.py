"""Commands for users' series."""

import re
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from cvsim.cli import files
from cvsim.cli import options as flag
from cvsim.cli.batteries import plot_names, results_for
from cvsim.cli.key_help import DEFAULT_TEST
from cvsim.cli.options import Text, Texts, text
from cvsim.cli.output import printer
from cvsim.report.saving import FILE_FORMATS, write_whole

if TYPE_CHECKING:
    from cvsim.inputs.choices import Otherwise

_TEST_HELP = f"{flag.TESTS}; or adf+kpss. Default: {DEFAULT_TEST}."


def run_tests(
    arguments: files.FileAndKeys,
    column: files.Columns = None,
    every: files.Every = False,
    log: files.Log = False,
    levels: files.Levels = None,
    where: files.Where = None,
    by: files.By = None,
    frequency: files.Frequency = None,
    start: files.Start = None,
    end: files.End = None,
    missing: files.Missing = None,
    test: Annotated[Texts, text(_TEST_HELP, "NAME,NAME")] = None,
    diff: Annotated[Texts, text("Differences to take, such as 0,1.", "N,N")] = None,
    level: Annotated[Text, text("The verdict's level. Default: 0.05.", "P")] = None,
    method: flag.Method = None,
    null: Annotated[Text, text("simulated, the default; robust; or bootstrap.", "NAME")] = None,
    bootstrap: Annotated[Text, text("iid, the default, or wild.", "NAME")] = None,
    robust: Annotated[Text, text("Show the robust p-value: auto, always or never.", "WHEN")] = None,
    robust_ma: Annotated[Text, text("no rules out MA terms, for more power.", "YES|NO")] = None,
    robust_root: Annotated[Text, text("KPSS's largest root. Default: 0.9.", "X")] = None,
    robust_season: Annotated[Text, text("Its length. Default: from the dates.", "N")] = None,
    replications: flag.Replications = None,
    seed: Annotated[Text, text("Default: 0.", "N")] = None,
    store: Annotated[flag.Text, text("Read the null distribution from here.", "PATH")] = None,
    format: Annotated[Text, text(flag.FORMATS, "NAME")] = None,
    output: Annotated[Text, text(f"Write a {', '.join(FILE_FORMATS)}.", "FILE")] = None,
    digits: Annotated[Text, text("Decimals of the statistics.", "N")] = None,
    plot: files.Plot = None,
    date_column: files.DateColumn = None,
    dates: files.Dates = None,
    decimal: files.Decimal = None,
    separator: files.Separator = None,
    encoding: files.Encoding = None,
    sheet: files.Sheet = None,
    table: files.Table = None,
    allow_code: flag.AllowCode = False,
    regressor: files.Regressors = None,
    dummy: files.Dummies = None,
) -> None:
    """Test the series in a file, with a p-value simulated for its length and your options.

    Several tests, or several values of --diff, give the table of a paper. Each option goes to the
    tests that take it, or with a test's name in front to that one alone: --kpss-k 8. But adf,kpss
    with no --diff is their joint reading, as adf+kpss is, in which --k is the ADF's alone.

    Every spec key of a test is a flag too; with --test, --help lists them. Dates are the file's
    own. A list or a range gives a row for each value: --d 0..2:0.25. Another null is
    --dgp random-walk --dgp-ma -0.5.
    """
    from cvsim.inputs.choices import parse_choices
    from cvsim.methods.registry import find_procedure

    file, extra = flag.operand_and_keys(arguments, "FILE")
    tests = list(dict.fromkeys(test or [DEFAULT_TEST]))
    flags = {"diff": ",".join(diff) if diff else None, "digits": digits, "output": output}
    rows = {"where": where, "by": by, "frequency": frequency, "start": start, "end": end}
    rows |= {"missing": missing, "table": table, "regressor": regressor, "dummy": dummy}
    if len(tests) == 1 and not re.search("[,+]", tests[0]):
        for key in find_procedure(tests[0]).model_fields:  # a user's function may have these keys
            if value := flags.pop(key, None) or rows.get(key):
                extra[key] = value if isinstance(value, list) else [value]
                rows |= {key: None} if key in rows else {}
    show = printer(format, flags.get("output"), flags.get("digits"), file)
    files.check_plot(plot)
    roles = [rows.pop("regressor") or (), rows.pop("dummy") or ()]
    choices = parse_choices(
        "every column" if every else _unless_named(tests, extra),
        column=column,
        **rows,
        date_column=date_column,
        dates=dates,
        decimal=decimal,
        separator=separator,
        encoding=encoding,
        sheet=sheet,
    )
    columns, logged = files.read(file, choices, log, levels, *roles)

    given = {"level": level, "method": method, "null": null, "bootstrap": bootstrap, "seed": seed}
    given |= {"replications": replications, "diff": flags.get("diff")}
    given |= {"robust": robust, "robust_ma": robust_ma, "robust_root": robust_root}
    given |= {"robust_season": robust_season}
    keys = flag.option_keys(extra) | {k: v for k, v in given.items() if v is not None}
    keys |= {"log": logged, "store": store}
    found = results_for(tests, columns, keys, flags.get("diff"))
    show(found)
    files.draw(plot_names(found), plot)


def _unless_named(tests: list[str], keys: dict[str, list[str]]) -> "Otherwise":
    """Tests of several variables take them all."""
    from cvsim.methods.abilities import joins_columns
    from cvsim.methods.registry import find_procedure

    kinds = [find_procedure(name) for each in tests for name in re.split("[,+]", each)]
    return "every series" if all(joins_columns(kind, keys) for kind in kinds) else "the only series"


def outliers(
    file: files.File,
    column: files.Columns = None,
    every: files.Every = False,
    log: files.Log = False,
    levels: files.Levels = None,
    where: files.Where = None,
    by: files.By = None,
    frequency: files.Frequency = None,
    start: files.Start = None,
    end: files.End = None,
    missing: files.Missing = None,
    order: Annotated[Text, text("The ARIMA, such as 0,1,1. Default: bic.", "P,D,Q")] = None,
    d: Annotated[Text, text("The differences under bic. Default: 1.", "N")] = None,
    threshold: Annotated[Text, text("A t-ratio, or a level. Default: 5%.", "X")] = None,
    types: Annotated[Text, text("Default: AO,LS,TC,IO.", "NAMES")] = None,
    delta: Annotated[Text, text("The decay of a TC. Default: 0.7.", "X")] = None,
    corrected: Annotated[Path | None, text("Write the corrected series as CSV.", "FILE")] = None,
    format: flag.Format = "text",
    plot: files.Plot = None,
    date_column: files.DateColumn = None,
    dates: files.Dates = None,
    decimal: files.Decimal = None,
    separator: files.Separator = None,
    encoding: files.Encoding = None,
    sheet: files.Sheet = None,
    table: files.Table = None,
) -> None:
    """List the outliers of a series, with diagnostics before and after their removal."""
    from cvsim.api.outliers import Outliers
    from cvsim.api.skipping import Batch
    from cvsim.inference.outliers import search_outliers
    from cvsim.inputs.choices import parse_choices
    from cvsim.report.outliers import corrected_csv, formatted

    files.check_plot(plot)
    choices = parse_choices(
        "every column" if every else "the only series",
        column=column,
        where=where,
        by=by,
        frequency=frequency,
        start=start,
        end=end,
        missing=missing,
        date_column=date_column,
        dates=dates,
        decimal=decimal,
        separator=separator,
        encoding=encoding,
        sheet=sheet,
        table=table,
    )
    batch = Batch(*files.read(file, choices, log, levels))
    corrected = corrected and files.check_output(corrected, [".csv"], file)
    given = {"order": order, "d": d, "threshold": threshold, "types": types, "delta": delta}
    keys = {key: value for key, value in given.items() if value is not None}
    searches = []
    for position, series in dict(batch.series).items():
        with batch.trying(position):
            searches.append(search_outliers(series, keys))
    flag.show(formatted(searches, format, skipped=batch.skipped()))
    if corrected:
        write_whole(corrected, corrected_csv(searches).encode())
        print(f"Wrote {corrected}", file=sys.stderr)
    files.draw([(each.series.name, Outliers(each)) for each in searches], plot)
