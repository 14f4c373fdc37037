"""SLURM's commands, and the names by which a store's jobs are found again."""

import hashlib
import os
import re
import shutil
import subprocess
import time
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from cvsim.errors import RunError, SpecError

DRIVER = "driver"

_COMMAND_SECONDS = 120


@dataclass(frozen=True)
class QueuedJob:
    id: str
    name: str
    state: str
    reason: str

    @property
    def is_driver(self) -> bool:
        return self.name.endswith(f"-{DRIVER}")

    def __str__(self) -> str:
        waiting = self.state == "PENDING" and self.reason != "None"
        return self.state.lower() + (f" ({self.reason})" if waiting else "")


def job_prefix(store: Path, store_id: str) -> str:
    """Starts the name of each of the store's jobs. A copy of the store gets another."""
    digest = hashlib.sha256(os.fsencode(store.resolve()) + store_id.encode())
    return f"cvsim-{digest.hexdigest()[:10]}-"


def is_installed() -> bool:
    return shutil.which("squeue") is not None


def _call(*command: str, script: str | None = None) -> subprocess.CompletedProcess[str]:
    # The user's own defaults for squeue and scancel would hide jobs, or stop to ask.
    environment = {k: v for k, v in os.environ.items() if not k.startswith(("SQUEUE_", "SCANCEL_"))}
    try:
        return subprocess.run(
            command,
            input=script or "",
            capture_output=True,
            text=True,
            errors="replace",
            env=environment,
            timeout=_COMMAND_SECONDS,
            start_new_session=True,  # Ctrl-C must not cut a submission off from its id
            check=False,
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise RunError(f"SLURM's {command[0]} did not answer: {error}") from None


def queued_jobs(prefix: str) -> list[QueuedJob]:
    """The user's unfinished jobs whose names start with `prefix`."""
    done = _call("squeue", "--noheader", "--all", f"--user={os.getuid()}", "--format=%j|%i|%T|%r")
    if done.returncode:
        raise RunError(f"SLURM's squeue failed: {done.stderr.strip()}")
    rows = (line.split("|", 3) for line in done.stdout.splitlines() if line.startswith(prefix))
    return [QueuedJob(id, name, state, reason) for name, id, state, reason in rows]


def check(script: str) -> None:
    """Have SLURM say now, and not in tomorrow's log, if it would refuse the job."""
    done = _call("sbatch", "--test-only", script=script)
    if done.returncode:
        raise refusal(done.stderr)


def submit(script: str) -> str:
    done = _call("sbatch", "--parsable", script=script)
    job = re.search(r"^\d+", done.stdout, re.MULTILINE)
    if done.returncode or not job:
        raise refusal(done.stderr)
    return job[0]


def refusal(complaint: str) -> SpecError:
    return SpecError(
        f"the scheduler refused the job: {' '.join(complaint.split())}. Check the profile's "
        "partition, account, walltime, cores, memory and directives."
    )


def cancel(jobs: Iterable[QueuedJob]) -> None:
    if ids := [job.id for job in jobs]:
        _call("scancel", *ids)  # it complains of jobs that have just ended


def drain(prefix: str, seconds: float, spare_drivers: bool = False) -> list[QueuedJob]:
    """Cancel the jobs until none is left or the time is up, and return those left."""
    deadline, pause = time.monotonic() + seconds, 0.2
    while True:
        jobs = [job for job in queued_jobs(prefix) if not (spare_drivers and job.is_driver)]
        cancel(job for job in jobs if job.state != "COMPLETING")
        if not jobs or time.monotonic() >= deadline:
            return jobs
        time.sleep(pause)
        pause = min(1.5 * pause, 2)
