"""Commands for the atlas."""

import functools
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from cvsim.cli import options as flag
from cvsim.cli.options import text
from cvsim.cli.stopping import stop_on_signals
from cvsim.errors import InputError

_ATLAS_STORES, _PAGE = Path("results/atlas"), Path("calculator.html")
_ATLAS_OUTPUT = "Make the atlas anew: a file for each test in this folder, or one .npz file."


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
    output: Annotated[Path | None, text(_ATLAS_OUTPUT, "PATH")] = None,
    stores: Annotated[Path, Option(metavar="FOLDER", help="For its draws.")] = _ATLAS_STORES,
    workers: flag.Workers = None,
    cluster: flag.Cluster = None,
    quiet: flag.Quiet = False,
    test: Annotated[flag.Texts, text("Make only these tests' parts.", "NAME,NAME")] = None,
) -> None:
    """Say what the atlas covers and how it was made; or make it, resuming where it stopped."""
    from cvsim.report.atlas import describe
    from cvsim.simulation.surfaces.atlas import shipped_volumes

    if output is None:
        if test:
            raise InputError("--test says which parts to make. Add --output.")
        flag.show(describe(shipped_volumes()))
        return
    from cvsim.api.atlas_building import build_volume, planned_tests
    from cvsim.engine.session import Venue
    from cvsim.report.progress import watch
    from cvsim.report.saving import write_whole
    from cvsim.simulation.surfaces.volume import encode

    if not output.is_dir() and (output.suffix != ".npz" or not output.parent.is_dir()):
        raise InputError(f"{output}: name a folder, or an .npz file in a folder that exists.")
    names, venue = planned_tests(flag.items(test)), Venue(cluster=cluster, workers=workers)
    stop_on_signals(resumable=True)
    made = {}
    for name in names:
        made[name] = build_volume(name, stores, venue, functools.partial(watch, show=not quiet))
        if output.is_dir():
            write_whole(output / f"{name}.npz", encode([(name, made[name])]))
    if not output.is_dir():
        write_whole(output, encode(made.items()))
    flag.show(describe(made))


def page(
    store: Annotated[flag.Text, Argument(metavar="[STORE]", help="By default, the atlas.")] = None,
    output: Annotated[Path, Option("--output", "-o", metavar="FILE", help="The page.")] = _PAGE,
    title: Annotated[flag.Text, text("By default the store's.", "TEXT")] = None,
    test: Annotated[flag.Texts, text("Only these tests of the atlas.", "NAME,NAME")] = None,
) -> None:
    """Write a calculator of critical values and p-values: one web page, which works offline."""
    from cvsim.report.page.catalogue import of_the_atlas
    from cvsim.report.page.document import as_html
    from cvsim.report.page.of_a_store import of_a_store
    from cvsim.report.saving import write_whole

    if output.suffix.lower() not in (".html", ".htm") or not output.parent.is_dir():
        raise InputError(f"{output}: name an .html file, in a folder that exists.")
    if store is not None and test:
        raise InputError("a store holds one test. Drop --test.")
    catalogue = of_the_atlas(flag.items(test)) if store is None else of_a_store(store)
    write_whole(output, as_html(catalogue._replace(title=title or catalogue.title)).encode())
    flag.show(f"{output}\n")
