"""Commands for runs that go on without the user."""

import shlex
import sys
from typing import Annotated

from typer import Option

from cvsim.cli import options as flag
from cvsim.errors import InputError, RunError

ProfileName = Annotated[str, Option(metavar="FILE", help="A SLURM cluster profile.")]
TextOrJson = Annotated[str, Option(metavar="NAME", help="text or json.")]

_TITLES = {"driver": "The driver's job", "workers": "Each worker job"}
_TITLES |= {"shards": "The array of shards", "merge": "The merge, which waits for the array"}


def submit(
    spec: flag.SpecName,
    cluster: ProfileName,
    store: flag.Store = None,
    T: flag.Sizes = None,
    replications: flag.Replications = None,
    seed: flag.Seed = None,
    precision: flag.Precision = None,
    dry_run: Annotated[bool, Option("--dry-run", help="Print the job scripts instead.")] = False,
    allow_code: flag.AllowCode = False,
) -> None:
    """Send the whole run to SLURM, in the profile's mode, and print its job id."""
    loaded = flag.spec_with(spec, T, replications=replications, seed=seed, precision=precision)
    from cvsim.engine.jobs.submission import Submission
    from cvsim.engine.remote import is_address

    if is_address(cluster):
        raise InputError("submit needs a cluster profile. For an address, use 'cvsim run'.")
    path = flag.store_for(loaded, store)
    submission = Submission(loaded, path, cluster)
    if dry_run:
        scripts = submission.scripts().items()
        flag.show("\n".join(f"# {_TITLES[role]}\n{script}" for role, script in scripts))
        return
    flag.show(f"{submission.send().number}\n")
    follow = f"Follow it with: cvsim status {shlex.quote(str(path))}"
    print(f"Logs go to {submission.setup.folder}. {follow}", file=sys.stderr)


def status(store: flag.StoreName, format: TextOrJson = "text") -> None:
    """Show a run's progress, rate, time left and jobs; or why it ended."""
    from cvsim.cli.runs import status_report
    from cvsim.engine.status import status_of
    from cvsim.simulation.store.location import writable

    _check_format(format, "status")
    flag.show(status_report(status_of(writable(store)), format))


def cancel(store: flag.StoreName) -> None:
    """Stop a store's run and its SLURM jobs. The work so far is kept."""
    from cvsim.engine.cancelling import cancel_run
    from cvsim.simulation.store.location import writable

    stopped = cancel_run(writable(store))
    flag.show(f"Stopped {', '.join(stopped)}.\n" if stopped else "Nothing is running.\n")


def doctor(
    cluster: ProfileName,
    store: Annotated[str, Option(metavar="PATH", help="Where the stores will be.")] = "results",
    wait: Annotated[str, Option(metavar="TIME", help="How long the job may be queued.")] = "15m",
    format: TextOrJson = "text",
) -> None:
    """Try a cluster with a short job, and advise a mode and an interface.

    The job checks the environment, the shared disk and the network on two nodes.
    """
    from cvsim.cli.runs import doctor_report
    from cvsim.engine.doctor.diagnosis import diagnose
    from cvsim.engine.doctor.visit import visit
    from cvsim.engine.jobs.profile import load_profile
    from cvsim.simulation.store.location import writable

    _check_format(format, "doctor")
    profile = load_profile(cluster)
    diagnosis = diagnose(visit(profile, writable(store), flag.seconds(wait) or 0), profile)
    flag.show(doctor_report(diagnosis, format))
    if not diagnosis.modes:
        raise RunError("no mode can work until that is mended.")


def _check_format(format: str, command: str) -> None:
    if format not in ("text", "json"):
        raise InputError(f"format: {command} prints text or json.")
