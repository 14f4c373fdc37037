"""Commands that take specs."""

import contextlib
import functools
import sys
import tempfile
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from cvsim.cli import options as flag
from cvsim.cli.options import text
from cvsim.cli.stopping import stop_on_signals
from cvsim.errors import InputError


def run(
    specs: Annotated[list[str], Argument(metavar="SPEC...", help=flag.SPEC_HELP)],
    store: flag.Store = None,
    T: flag.Sizes = None,
    replications: flag.Replications = None,
    seed: flag.Seed = None,
    precision: flag.Precision = None,
    workers: flag.Workers = None,
    cluster: flag.Cluster = None,
    wait: flag.Wait = None,
    shard: Annotated[flag.Text, text("Run only this share, for 'cvsim merge'.", "I/N")] = None,
    format: flag.Format = "text",
    errors: flag.Errors = False,
    digits: flag.Digits = 2,
    quiet: flag.Quiet = False,
    allow_code: flag.AllowCode = False,
) -> None:
    """Simulate specs and print their tables.

    Only what the store lacks is computed, so the same command resumes, tops up or extends.
    """
    stop_on_signals(resumable=True)
    loaded = [
        flag.spec_with(spec, T, replications=replications, seed=seed, precision=precision)
        for spec in specs
    ]
    from cvsim.simulation.plan.shards import Shard

    share = None if shard is None else Shard.parse(shard)
    suffix = f".part-{share.index}-of-{share.count}" if share else ""
    stores = [flag.store_for(spec, store, suffix) for spec in loaded]
    if len(set(stores)) < len(stores):
        raise InputError(
            "two of the specs would share a store. Give each its own name and leave --store out, "
            "or run them one after the other."
        )
    from cvsim.engine.session import Venue, run_or_help, run_specs
    from cvsim.engine.slurm.inside import shared_step
    from cvsim.report.percentiles import tables
    from cvsim.report.progress import watch

    step = None if share else shared_step()
    venue = Venue(cluster=cluster, workers=workers, wait=flag.seconds(wait), step=step)
    work, watcher = [*zip(loaded, stores, strict=True)], functools.partial(watch, show=not quiet)
    if share:  # it prints no table, as the percentiles of a part are not the result
        run_specs(work, venue, watcher, share)
        if not quiet:
            places = ", ".join(map(str, stores))
            print(f"Shard {share} is in {places}. 'cvsim merge' joins the shards.", file=sys.stderr)
        return
    if (datasets := run_or_help(work, venue, watcher)) is None:
        return
    if not quiet:
        print(f"Stored in {', '.join(map(str, stores))}", file=sys.stderr)
    flag.show(tables(datasets, format, errors, digits))


def plan(
    spec: flag.SpecName,
    store: flag.Store = None,
    T: flag.Sizes = None,
    replications: flag.Replications = None,
    seed: flag.Seed = None,
    precision: flag.Precision = None,
    workers: Annotated[int | None, Option(min=1, help="Cores to plan for. Default: these.")] = None,
    allow_code: flag.AllowCode = False,
) -> None:
    """Check a spec, and estimate its cells, tasks and time."""
    loaded = flag.spec_with(spec, T, replications=replications, seed=seed, precision=precision)
    from cvsim.engine.local import default_workers
    from cvsim.report.forecast import forecast
    from cvsim.simulation.plan.sizing import estimate, worker_bytes
    from cvsim.simulation.spec.outline import Outline
    from cvsim.simulation.store.reading import distributions
    from cvsim.simulation.store.writer import manifest_for

    path = flag.store_for(loaded, store)
    done = dict(distributions(path, manifest_for(path, Outline.of(loaded)).entries))
    cores = workers or default_workers(worker_bytes(loaded))
    flag.show(forecast(loaded, path, estimate(loaded, done), cores))


def replicate(
    paper: Annotated[
        str, Argument(metavar="PAPER", help="perron, kpss, christiano, gil-alana or charles-darne.")
    ],
    replications: flag.Replications = None,
    stores: Annotated[Path | None, text("Keep the stores here, and reuse them.", "FOLDER")] = None,
    workers: flag.Workers = None,
    cluster: flag.Cluster = None,
    format: flag.Format = "text",
    quiet: flag.Quiet = False,
    data: Annotated[Path | None, text("Quarterly US real GNP, with its dates.", "FILE")] = None,
    column: Annotated[flag.Text, text("Its column, if several could be GNP.", "NAME")] = None,
) -> None:
    """Compute a paper's tables beside the printed ones.

    With --data, perron and christiano run their applications to US GNP instead.
    """
    from cvsim.engine.session import Venue, run_specs
    from cvsim.inference.null import Inference
    from cvsim.papers import find_application, find_paper
    from cvsim.report.progress import watch
    from cvsim.resources import shipped_specs

    module, venue = find_paper(paper), Venue(cluster=cluster, workers=workers)
    draws = Inference.parse({"replications": replications}).replications
    if data is not None:
        if cluster or workers or stores:
            raise InputError("--data runs in this process. Drop --cluster, --workers and --stores.")
        flag.show(find_application(paper)(data, column, draws).formatted(format))
        return
    if column is not None:
        raise InputError("--column names a column of the file that --data gives. Add --data.")
    if not module.SPECS and (cluster or workers or stores):
        raise InputError(f"{paper} runs in this process. Drop --cluster, --workers and --stores.")
    if venue.is_profile and stores is None:
        raise InputError("a cluster profile needs a folder that its nodes can see. Add --stores.")
    stop_on_signals(resumable=stores is not None)
    files = [shipped_specs()[name] for name in module.SPECS]
    specs = [flag.spec_with(str(file), replications=replications) for file in files]
    scratch = contextlib.nullcontext(str(stores)) if stores else tempfile.TemporaryDirectory()
    with scratch as folder:
        paths = {spec.name: Path(folder) / f"{spec.name}.zarr" for spec in specs}
        work = [(spec, paths[spec.name]) for spec in specs]
        if work:
            run_specs(work, venue, functools.partial(watch, show=not quiet))
        flag.show(module.replicate(paths, draws).formatted(format))


def schema() -> None:
    """Print the JSON Schema of a spec, for editors."""
    from cvsim.report.records import as_json
    from cvsim.simulation.spec.schema import json_schema

    flag.show(as_json(json_schema()))
