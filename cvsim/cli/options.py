"""The arguments and flags that commands share."""

import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from cvsim import consent
from cvsim.errors import InputError, brief
from cvsim.methods import TEST_MODULES

if TYPE_CHECKING:
    from cvsim.simulation.spec.model import Spec

SPEC_HELP = "A YAML spec, or the name of a shipped one, such as perron-table-1."
FORMATS = "text, markdown, latex, html, csv or json."
TESTS = ", ".join(TEST_MODULES)

SpecName = Annotated[str, Argument(metavar="SPEC", help=SPEC_HELP)]
_STORE = Argument(metavar="STORE", help="A store that 'cvsim run' made.")
StoreName = Annotated[str, _STORE]
StoreAndKeys = Annotated[list[str], _STORE]

Text = str | None
Texts = list[str] | None


def text(help: str, metavar: str, *names: str) -> Any:
    return Option(*names, help=help, metavar=metavar, show_default=False)


def _format(name: str) -> str:
    from cvsim.report.records import check_format

    return check_format(name)


def _digits(digits: int) -> int | None:
    from cvsim.report.records import check_digits

    return check_digits(digits)


Store = Annotated[Text, text("The store. Default: results/NAME.zarr.", "PATH")]
Sizes = Annotated[Texts, text("Sample sizes, such as 75,120.", "T,T", "--T", "-T")]
Replications = Annotated[Text, text("Draws a cell, such as 1e6.", "N")]
Seed = Annotated[Text, text("Replaces the spec's seed.", "N")]
Precision = Annotated[Text, text("Run until the standard errors are this small.", "SE")]
Workers = Annotated[int | None, Option(help="Local worker processes. Default: one a core.")]
Cluster = Annotated[Text, text("A cluster profile, or a Dask scheduler.", "FILE|ADDRESS")]
Wait = Annotated[Text, text("Give up after this long without a worker, such as 90s or 2h.", "TIME")]
Probabilities = Annotated[Texts, text("Percentiles, such as 0.2 or 20%.", "P,P")]
Statistics = Annotated[Texts, text("Give this statistic's p-value. May repeat.", "X")]
Format = Annotated[str, Option(metavar="NAME", help=FORMATS, callback=_format)]
Method = Annotated[Text, text("auto, the default; atlas; or simulate.", "NAME")]
Errors = Annotated[bool, Option("--errors", help="Show each percentile's standard error.")]
Digits = Annotated[int, Option(help="Decimals in the table.", callback=_digits)]
Quiet = Annotated[bool, Option("--quiet", "-q", help="Show no progress.")]


def _allow_code(wanted: bool) -> bool:
    if wanted:
        consent.give()
    return wanted


_ALLOW_HELP = "Run the module:function that is named."
AllowCode = Annotated[bool, Option("--allow-code", callback=_allow_code, help=_ALLOW_HELP)]


def spec_with(source: str, T: list[str] | None = None, **flags: str | None) -> "Spec":
    from cvsim.api.specs import load_spec

    given = {"T": ",".join(T) if T else None, **flags}
    return load_spec(source, **{key: value for key, value in given.items() if value is not None})


def store_for(spec: "Spec", store: str | None, suffix: str = "") -> Path:
    from cvsim.simulation.store.location import writable

    return Path("results", f"{spec.name}{suffix}.zarr") if store is None else writable(store)


def operand_and_keys(arguments: list[str], what: str) -> tuple[str, dict[str, list[str]]]:
    """The one operand, and the values of each --key VALUE or --key=VALUE around it."""
    operands, keys, remaining = [], dict[str, list[str]](), iter(arguments)
    for argument in remaining:
        if not argument.startswith("--"):
            operands.append(argument)
            continue
        key, equals, value = argument[2:].partition("=")
        value = value if equals else next(remaining, "")
        if not value or value.startswith("--"):
            raise InputError(f"{brief(argument)} is not a flag, or lacks its value. See --help.")
        keys.setdefault(key, []).append(value)
    if len(operands) != 1:
        raise InputError(
            f"expected one {what}, but found {', '.join(map(brief, operands)) or 'none'}."
        )
    return operands[0], keys


def option_keys(flags: dict[str, list[str]]) -> dict[str, Any]:
    """A repeated flag is a list. Those of the generator, such as --dgp-ma, are gathered."""
    keys: dict[str, Any] = {key: ",".join(values) for key, values in flags.items()}
    for key in flags:
        if found := re.fullmatch(r"((?:.+[-_])?dgp)[-_](.+)", key):  # perhaps of one test alone
            if found[1] not in keys:
                raise InputError(f"name the generator too, as in --{found[1]} random-walk.")
            named = keys[found[1]] if isinstance(keys[found[1]], dict) else {"name": keys[found[1]]}
            keys[found[1]] = named | {found[2]: keys.pop(key)}
    return keys


def sizes(values: list[str]) -> tuple[int, ...]:
    from cvsim.simulation.spec.model import parse_sizes

    return parse_sizes(",".join(values))


def items(values: list[str] | None) -> list[str] | None:
    return ",".join(values).split(",") if values else None


def seconds(wait: str | None) -> float | None:
    from cvsim.engine.jobs.profile import parse_duration

    if wait is not None and wait.strip().isdigit():
        raise InputError(f"--wait: give the unit too, such as {wait}s or {wait}m.")
    try:
        return None if wait is None else parse_duration(wait)
    except ValueError as error:
        raise InputError(f"--wait: {error}.") from None


def show(text: str) -> None:
    print(text, end="", flush=True)
