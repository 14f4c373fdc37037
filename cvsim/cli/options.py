"""The arguments and flags that commands share."""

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
StoreName = Annotated[Path, Argument(metavar="STORE", help="A store that 'cvsim run' made.")]
StoreAndKeys = Annotated[
    list[str], Argument(metavar="STORE", help="A store that 'cvsim run' made.")
]

Store = Annotated[Path | None, Option(help="The store. Default: results/NAME.zarr.")]
Sizes = Annotated[
    list[str] | None, Option("--T", "-T", metavar="T,T", help="Sample sizes, such as 75,120.")
]
Replications = Annotated[str | None, Option(metavar="N", help="Draws a cell, such as 1e6.")]
Seed = Annotated[str | None, Option(metavar="N", help="Replaces the spec's seed.")]
Precision = Annotated[
    str | None, Option(metavar="SE", help="Run until the standard errors are this small.")
]
Workers = Annotated[int | None, Option(help="Local worker processes. Default: one a core.")]
Cluster = Annotated[
    str | None, Option(metavar="FILE|ADDRESS", help="A cluster profile, or a Dask scheduler.")
]
Wait = Annotated[
    str | None,
    Option(metavar="TIME", help="Give up after this long without a worker, such as 90s or 2h."),
]
Probabilities = Annotated[
    list[str] | None, Option(metavar="P,P", help="Percentiles, such as 0.2 or 20%.")
]
Statistics = Annotated[
    list[str] | None, Option(metavar="X", help="Give this statistic's p-value. May repeat.")
]
Format = Annotated[str, Option(metavar="NAME", help=FORMATS)]
Method = Annotated[
    str | None, Option(metavar="NAME", help="auto, the default; atlas; or simulate.")
]
Errors = Annotated[bool, Option("--errors", help="Show each percentile's standard error.")]
Digits = Annotated[int, Option(help="Decimals in the table.")]
Quiet = Annotated[bool, Option("--quiet", "-q", help="Show no progress.")]


def _allow_code(wanted: bool) -> bool:
    if wanted:
        consent.give()
    return wanted


AllowCode = Annotated[
    bool,
    Option("--allow-code", callback=_allow_code, help="Run the module:function that is named."),
]


def spec_with(source: str, T: list[str] | None = None, **flags: str | None) -> "Spec":
    from cvsim.api.specs import load_spec

    given = {"T": ",".join(T) if T else None, **flags}
    return load_spec(source, **{key: value for key, value in given.items() if value is not None})


def store_for(spec: "Spec", store: Path | None) -> Path:
    return store.expanduser() if store else Path("results") / f"{spec.name}.zarr"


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
    parameters = {key[4:]: keys.pop(key) for key in flags if key.startswith(("dgp-", "dgp_"))}
    if parameters and "dgp" not in keys:
        raise InputError("name the generator too, as in --dgp random-walk.")
    return keys | ({"dgp": {"name": keys["dgp"], **parameters}} if parameters else {})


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
