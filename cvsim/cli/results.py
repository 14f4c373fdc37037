"""Commands that read a store."""

import functools
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from cvsim.cli import files
from cvsim.cli import options as flag
from cvsim.cli.options import Texts, text
from cvsim.cli.stopping import stop_on_signals

if TYPE_CHECKING:
    from cvsim.simulation.store.location import Location

_PLOT_HELP = "A .png, .svg or .pdf. Default: beside the store, or here for a URL."


def table(
    store: flag.StoreName,
    T: flag.Sizes = None,
    format: flag.Format = "text",
    errors: flag.Errors = False,
    digits: flag.Digits = 2,
    workers: flag.Workers = None,
    quiet: flag.Quiet = False,
    allow_code: flag.AllowCode = False,
) -> None:
    """Print a store's percentile table.

    With --T, only those sample sizes. Any that the store lacks are simulated and added to it.
    """
    from cvsim.api.specs import load_spec
    from cvsim.report.percentiles import table as percentile_table
    from cvsim.simulation.store.manifest import read_manifest
    from cvsim.simulation.store.reading import open_store

    dataset = open_store(store)
    if T:
        sizes = list(flag.sizes(T))
        if missing := [size for size in sizes if size not in dataset["T"]]:
            from cvsim.engine.session import Venue, run_specs
            from cvsim.report.progress import watch
            from cvsim.simulation.store.location import writable

            stop_on_signals(resumable=True)
            path = writable(store)
            spec = load_spec(read_manifest(path).outline.spec_keys(), T=missing)
            watcher = functools.partial(watch, show=not quiet)
            run_specs([(spec, path)], Venue(workers=workers), watcher)
            dataset = open_store(store)
        dataset = dataset.sel(T=sizes)
    flag.show(percentile_table(dataset, format, errors=errors, digits=digits))


def query(
    arguments: flag.StoreAndKeys,
    T: flag.Sizes = None,
    probability: flag.Probabilities = None,
    stat: flag.Statistics = None,
    format: flag.Format = "text",
) -> None:
    """Print any percentile or p-value from a store's counts.

    Any key of the grid selects cells: --T 100 --k t-sig --break-rule min-t.
    """
    from cvsim.report.answers import answers
    from cvsim.simulation.store.query import query_cells

    store, selection = _store_and_selection(arguments, T)
    frame = query_cells(store, flag.items(probability), flag.items(stat), selection)
    flag.show(answers(frame, str(store), format))


def plot(
    arguments: flag.StoreAndKeys,
    T: flag.Sizes = None,
    probability: flag.Probabilities = None,
    output: Annotated[Path | None, text(_PLOT_HELP, "FILE", "--output", "-o")] = None,
) -> None:
    """Draw a store's densities, and its critical values against T.

    Any key of the grid selects cells: --k 0,t-sig.
    """
    from cvsim.report.plots.figure import save
    from cvsim.report.plots.store import plot_store

    store, selection = _store_and_selection(arguments, T)
    figure = plot_store(store, flag.items(probability), selection)
    name = store.absolute().name.removesuffix(".zarr")
    folder = store.absolute().parent if isinstance(store, Path) else Path()
    output = output or folder / f"{name}.png"
    save(figure, output)
    flag.show(f"{output}\n")


def surface(
    arguments: flag.StoreAndKeys,
    T: flag.Sizes = None,
    at: Annotated[Texts, text("Print the fitted percentiles at these sizes.", "T,T")] = None,
    probability: flag.Probabilities = None,
    format: flag.Format = "text",
    plot: Annotated[Path | None, text("Draw the fits and residuals.", "FILE")] = None,
) -> None:
    """Fit a store's percentiles as functions of T.

    csv and json hold the coefficients of every percentile from 0.1% to 99.9%. Any key of the grid
    selects cells: --k t-sig.
    """
    from cvsim.inference.surfaces import fit_store
    from cvsim.report import surfaces

    files.check_plot(plot)
    fitted, asked = fit_store(*_store_and_selection(arguments, T)), flag.items(probability)
    if at:
        flag.show(surfaces.percentiles_at(fitted, flag.sizes(at), asked, format))
    else:
        flag.show(surfaces.formatted(fitted, asked, format))
    if plot:
        from cvsim.report.plots.figure import save
        from cvsim.report.plots.surfaces import plot_surfaces

        save(plot_surfaces(fitted, surfaces.shown(fitted, None if at else asked)), plot)


def merge(
    parts: Annotated[list[str], Argument(metavar="PART...", help="The store of every shard.")],
    store: Annotated[str, Option(metavar="PATH", help="The whole store.")],
    format: flag.Format = "text",
    errors: flag.Errors = False,
    digits: flag.Digits = 2,
    quiet: flag.Quiet = False,
) -> None:
    """Join the parts of 'cvsim run --shard', and print the table.

    The result is the store that a single run would have made. The parts are left as they are.
    """
    from cvsim.api.merging import merge as merge_parts
    from cvsim.report.percentiles import tables

    dataset = merge_parts(parts, store)
    if not quiet:
        print(f"Stored in {store}", file=sys.stderr)
    flag.show(tables([dataset], format, errors, digits))


def copy(
    store: flag.StoreName,
    destination: Annotated[str, Argument(metavar="DESTINATION", help="A new folder or URL.")],
) -> None:
    """Copy a finished store to a URL, such as s3://bucket/table.zarr, or from one."""
    from cvsim.simulation.store.copying import copy_store
    from cvsim.simulation.store.location import locate

    copy_store(store, destination)
    print(f"Copied to {locate(destination)}, and checked.", file=sys.stderr)


def _store_and_selection(arguments: list[str], T: Texts) -> tuple["Location", dict[str, object]]:
    from cvsim.simulation.store.location import locate

    store, keys = flag.operand_and_keys(arguments, "STORE")
    selection: dict[str, object] = {key: flag.items(values) for key, values in keys.items()}
    return locate(store), selection | ({"T": flag.sizes(T)} if T else {})
