"""Commands for runs that go on without the user."""

import shlex
import sys
from collections import Counter
from dataclasses import asdict
from typing import Annotated

from typer import Option

from cvsim.cli import options as flag
from cvsim.errors import InputError


def submit(
    spec: flag.SpecName,
    cluster: Annotated[str, Option(metavar="FILE", help="A SLURM cluster profile.")],
    store: flag.Store = None,
    T: flag.Sizes = None,
    replications: flag.Replications = None,
    seed: flag.Seed = None,
    precision: flag.Precision = None,
    dry_run: Annotated[bool, Option("--dry-run", help="Print the job scripts instead.")] = False,
    allow_code: flag.AllowCode = False,
) -> None:
    """Send the whole run to SLURM, and print its job id."""
    loaded = flag.spec_with(spec, T, replications=replications, seed=seed, precision=precision)
    from cvsim.engine.jobs.submission import Submission
    from cvsim.engine.remote import is_address

    if is_address(cluster):
        raise InputError("submit needs a cluster profile. For an address, use 'cvsim run'.")
    path = flag.store_for(loaded, store)
    submission = Submission(loaded, path, cluster)
    if dry_run:
        flag.show(f"# The driver's job\n{submission.driver_script()}\n")
        flag.show(f"# Each worker job\n{submission.worker_script()}")
        return
    flag.show(f"{submission.send()}\n")
    follow = f"Follow it with: cvsim status {shlex.quote(str(path))}"
    print(f"Logs go to {submission.setup.folder}. {follow}", file=sys.stderr)


def status(
    store: flag.StoreName,
    format: Annotated[str, Option(metavar="NAME", help="text or json.")] = "text",
) -> None:
    """Show a run's progress, rate, time left and jobs."""
    from cvsim.engine.control import status_of
    from cvsim.report.forecast import facts
    from cvsim.report.progress import pace, share
    from cvsim.report.records import as_json

    if format not in ("text", "json"):
        raise InputError("format: status prints text or json.")
    now = status_of(store.expanduser())
    if format == "json":
        fields = asdict(now) | {"logs": now.logs and str(now.logs)}
        flag.show(as_json(fields.pop("progress") | fields))
        return
    workers = Counter(str(job) for job in now.jobs if not job.is_driver)
    resume = "; the same command resumes it" if now.state == "stopped" else ""
    lines = {
        "state": now.state + resume,
        "progress": share(now.progress),
        "saved": f"{now.saved:,} replications",
        "rate": now.writer and pace(now.progress),
        "writer": now.writer and f"{now.writer}, with {now.progress.workers} workers",
        "driver job": ", ".join(f"{job.id}, {job}" for job in now.jobs if job.is_driver),
        "worker jobs": ", ".join(f"{count} {state}" for state, count in workers.items()),
        "logs": str(now.logs or ""),
    }
    flag.show(facts(now.name, lines))


def cancel(store: flag.StoreName) -> None:
    """Stop a store's run and its SLURM jobs. The work so far is kept."""
    from cvsim.engine.control import cancel_run

    stopped = cancel_run(store.expanduser())
    flag.show(f"Stopped {', '.join(stopped)}.\n" if stopped else "Nothing is running.\n")
