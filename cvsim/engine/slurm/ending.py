"""What a job's script runs last: it sees to a successor, and to the workers that are left.

python -m cvsim.engine.slurm.ending resubmit SCRIPT RESTARTS_LEFT
python -m cvsim.engine.slurm.ending requeue
python -m cvsim.engine.slurm.ending cancel PREFIX [CLUSTER...]
"""

import os
import signal
import sys
import uuid
from pathlib import Path

from cvsim.engine.slurm import directives
from cvsim.engine.slurm.commands import UNATTENDED, RefusedError, call
from cvsim.engine.slurm.inside import this_job
from cvsim.engine.slurm.queue import DRIVER, WORKERS, Queue, on_cluster, prefix_of
from cvsim.errors import InputError, RunError


def resubmit(script_file: str, restarts_left: str) -> None:
    script = Path(script_file).read_text()
    prefix = prefix_of(os.environ["SLURM_JOB_NAME"])
    name = f"{prefix}{uuid.uuid4().hex[:8]}-{DRIVER}"
    options = [f"--dependency=afterany:{this_job()}"]
    if any(directives.clusters_asked(directives.options_of(script))):
        options += on_cluster(os.environ.get("SLURM_CLUSTER_NAME"))
    job = Queue(prefix).submit(script, name, UNATTENDED, *options, script_file, restarts_left)
    print(f"cvsim: the walltime is near, so job {job.number} goes on from here.", flush=True)


def requeue() -> None:
    print("cvsim: the walltime is near, so this job goes back into the queue.", flush=True)
    try:
        UNATTENDED.ask(lambda: call("scontrol", "requeue", this_job()))
    except RefusedError as error:
        raise RunError(
            f"the walltime ran out, and SLURM did not requeue the job: {error.complaint}. Submit "
            "it again."
        ) from None


def cancel(prefix: str, *clusters: str) -> None:
    queue = Queue(prefix, {*clusters, directives.DEFAULT_CLUSTER})
    queue.drain(0, UNATTENDED, lambda job: job.role == WORKERS)


def main(action: str, *arguments: str) -> None:
    # A controller that comes back after the walltime ends the job, but leaves time for this.
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    try:
        if action == "resubmit":
            resubmit(*arguments)
        elif action == "requeue":
            requeue()
        else:
            cancel(*arguments)
    except (InputError, RunError) as error:
        sys.exit(f"cvsim: {error}")


if __name__ == "__main__":
    main(*sys.argv[1:])
