"""Commands that read a store."""

import functools
from typing import Annotated

from typer import Context, Option

from cvsim.cli import options as flag
from cvsim.errors import InputError, brief


def table(
    store: flag.StoreName,
    T: flag.Sizes = None,
    format: flag.Format = "text",
    errors: flag.Errors = False,
    digits: flag.Digits = 2,
    workers: flag.Workers = None,
    quiet: flag.Quiet = False,
) -> None:
    """Print a store's percentile table.

    With --T, only those sample sizes. Any that the store lacks are simulated and added to it.
    """
    from cvsim.report.percentiles import check_digits
    from cvsim.report.percentiles import table as percentile_table
    from cvsim.report.records import check_format
    from cvsim.spec.loading import load_spec
    from cvsim.spec.model import parse_sizes
    from cvsim.store.manifest import read_manifest
    from cvsim.store.reading import open_store

    check_format(format)
    check_digits(digits)
    dataset = open_store(store)
    if T:
        sizes = list(parse_sizes(",".join(T)))
        if missing := [size for size in sizes if size not in dataset["T"]]:
            from cvsim.engine.session import Venue, run_specs
            from cvsim.report.progress import watch

            path = store.expanduser()
            spec = load_spec(read_manifest(path).outline.spec_keys(), T=missing)
            watcher = functools.partial(watch, show=not quiet)
            run_specs([(spec, path)], Venue(workers=workers), watcher)
            dataset = open_store(store)
        dataset = dataset.sel(T=sizes)
    flag.show(percentile_table(dataset, format, errors=errors, digits=digits))


def query(
    context: Context,
    store: flag.StoreName,
    T: flag.Sizes = None,
    probability: Annotated[
        list[str] | None, Option(metavar="P,P", help="Percentiles, such as 0.2 or 20%.")
    ] = None,
    stat: Annotated[
        list[str] | None, Option(metavar="X", help="Give this statistic's p-value. May repeat.")
    ] = None,
    format: flag.Format = "text",
) -> None:
    """Print any percentile or p-value from a store's counts.

    Any key of the grid selects cells: --T 100 --k t-sig --break-rule min-t.
    """
    from cvsim.report.answers import answers
    from cvsim.spec.model import parse_sizes
    from cvsim.store.query import query as ask

    selection: dict[str, object] = dict(_key_flags([str(store), *context.args]))
    if T:
        selection["T"] = parse_sizes(",".join(T))
    probabilities = ",".join(probability).split(",") if probability else None
    frame = ask(store, probability=probabilities, stat=stat or None, **selection)
    flag.show(answers(frame, str(store), format))


def _key_flags(arguments: list[str]) -> dict[str, list[str]]:
    """--key a,b and --key=a,b after the store."""
    if arguments[0].startswith("--"):
        raise InputError("put the store first: cvsim query STORE --k t-sig.")
    keys: dict[str, list[str]] = {}
    remaining = iter(arguments[1:])
    for argument in remaining:
        key, equals, value = argument.removeprefix("--").partition("=")
        value = value if equals else next(remaining, "")
        if not argument.startswith("--") or not value or key == "store":
            raise InputError(f"expected --KEY VALUE, such as --k t-sig, at {brief(argument)}.")
        keys.setdefault(key, []).extend(value.split(","))
    return keys
