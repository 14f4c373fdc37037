"""Commands for the atlas."""

import functools
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from cvsim.cli import options as flag
from cvsim.cli.options import text
from cvsim.cli.stopping import stop_on_signals
from cvsim.errors import InputError

_ATLAS_STORES = Path("results/atlas")


def lookup(
    arguments: Annotated[list[str], Argument(metavar="TEST", help=f"{flag.TESTS}.")],
    T: flag.Sizes = None,
    probability: flag.Probabilities = None,
    stat: flag.Statistics = None,
    method: flag.Method = None,
    replications: flag.Replications = None,
    format: flag.Format = "text",
    allow_code: flag.AllowCode = False,
) -> None:
    """Print critical values or a p-value for any sample size: from the atlas, or simulated.

    Every spec key of the test is a flag too, and any may be a list. With TEST, --help lists them.
    """
    import pandas as pd

    from cvsim.api.lookups import lookups_of
    from cvsim.fields import real_number
    from cvsim.report.answers import answers
    from cvsim.report.records import settings
    from cvsim.report.summaries import shared_title

    test, extra = flag.operand_and_keys(arguments, "TEST")
    if "level" in extra:
        raise InputError("--level: give --probability, such as 0.05, or 0.95 for an upper tail.")
    if not T:
        raise InputError("add the sample size: --T 137.")
    if stat and probability:
        raise InputError("give --stat or --probability, not both.")
    keys = flag.option_keys(extra)
    keys |= {"method": method or "auto", "replications": replications}
    lookups, rows = lookups_of(test, flag.sizes(T), keys), []
    for labels, each in lookups:
        for value in flag.items(stat) or ():
            p = each.pvalue(value)
            figures = {"stat": real_number(value), "pvalue": float(p), "std_error": p.std_error}
            rows.append(labels | {"method": p.method} | figures | {"pvalue_is_bound": p.is_bound})
        if not stat:
            values = each.critical_values(flag.items(probability))
            for p, value in values.items():
                figures = {"critical_value": value, "std_error": values.attrs["std_error"][p]}
                rows.append(labels | {"method": values.attrs["method"], "probability": p} | figures)
    labels, first = lookups[0]
    fixed = first.procedure.model_dump(exclude_none=True, exclude=set(labels))
    title = shared_title(each.procedure for _, each in lookups)
    notes = [f"Options: {settings(fixed)}."] if fixed else []
    flag.show(answers(pd.DataFrame(rows), title, format, notes))


def path(
    arguments: Annotated[list[str], Argument(metavar="TEST", help="gsadf.")],
    T: Annotated[flag.Text, text("The sample size.", "T", "--T", "-T")] = None,
    probability: flag.Probabilities = None,
    replications: flag.Replications = None,
    store: Annotated[flag.Text, text("Read them from here.", "PATH")] = None,
    format: flag.Format = "text",
    digits: flag.Digits = 3,
) -> None:
    """Print a test's critical values at each date: simulated, or from a store.

    Every spec key of the test is a flag too.
    """
    from cvsim.api.lookups import critical_path
    from cvsim.report.answers import by_date

    test, extra = flag.operand_and_keys(arguments, "TEST")
    if not T or len(sizes := flag.sizes([T])) > 1:
        raise InputError("give one sample size: --T 137.")
    keys = flag.option_keys(extra) | {"replications": replications, "store": store}
    frame = critical_path(test, sizes[0], probabilities=flag.items(probability), **keys)
    title = f"The {frame.attrs['threshold']} critical values of the path: {test}, T = {sizes[0]:,}"
    flag.show(by_date(frame, title, format, digits))


def atlas(
    output: Annotated[Path | None, text("Make the atlas anew, in this file.", "FILE")] = None,
    stores: Annotated[Path, Option(metavar="FOLDER", help="For its draws.")] = _ATLAS_STORES,
    workers: flag.Workers = None,
    cluster: flag.Cluster = None,
    quiet: flag.Quiet = False,
) -> None:
    """Say what the atlas covers and how it was made; or make it, resuming where it stopped."""
    from cvsim.report.atlas import describe
    from cvsim.simulation.surfaces.atlas import shipped_atlas

    if output is None:
        flag.show(describe(shipped_atlas()))
        return
    from cvsim.api.atlas_building import atlas_specs, build_atlas
    from cvsim.engine.session import Venue
    from cvsim.report.progress import watch

    if output.suffix != ".npz" or not output.parent.is_dir():
        raise InputError(f"{output}: name an .npz file, in a folder that exists.")
    stop_on_signals(resumable=True)
    watcher = functools.partial(watch, show=not quiet)
    made = build_atlas(atlas_specs(), stores, Venue(cluster=cluster, workers=workers), watcher)
    output.write_bytes(made.encode())
    flag.show(describe(made))
