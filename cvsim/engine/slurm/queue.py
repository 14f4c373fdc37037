"""Finding, submitting and cancelling cvsim's own jobs.

A job is known by its name, which no other job has. Ids are only ever cancelled as the queue has
just listed them, for this user and under such a name.
"""

import contextlib
import hashlib
import math
import os
import re
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path

from cvsim.engine.slurm import directives
from cvsim.engine.slurm.commands import ONCE, Patience, RefusedError, UnansweredError, call
from cvsim.engine.slurm.ids import JobId
from cvsim.errors import RunError

DRIVER, WORKERS, SHARDS, MERGE = "driver", "workers", "shards", "merge"

_WAKING_SECONDS = 90
_ENDED = {"BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED", "NODE_FAIL"}
_ENDED |= {"OUT_OF_MEMORY", "PREEMPTED", "REVOKED", "TIMEOUT"}


@dataclass(frozen=True)
class QueuedJob:
    id: str  # as listed, so perhaps of a part of an array
    name: str
    state: str
    reason: str
    nodes: str = ""
    seconds: int = 0  # for which it has run
    cluster: str | None = None

    @property
    def job_id(self) -> JobId:
        return JobId.from_queue(self.id, self.cluster)

    @property
    def role(self) -> str:
        return self.name.rpartition("-")[2]

    @property
    def has_ended(self) -> bool:
        return self.state in _ENDED

    def __str__(self) -> str:
        waiting = self.state == "PENDING" and self.reason != "None"
        return self.state.lower() + (f" ({self.reason})" if waiting else "")


def job_prefix(store: Path, store_id: str) -> str:
    """Starts the name of each of the store's jobs. A copy of the store gets another."""
    digest = hashlib.sha256(os.fsencode(store.resolve()) + store_id.encode())
    return f"cvsim-{digest.hexdigest()[:10]}-"


def prefix_of(job_name: str) -> str:
    return "-".join(job_name.split("-")[:2]) + "-"


def on_cluster(cluster: str | None) -> list[str]:
    return [f"--clusters={cluster}"] if cluster else []


@dataclass
class Queue:
    """The user's jobs whose names start with `prefix`."""

    prefix: str
    clusters: set[str] = field(default_factory=set)  # to look at; if none, the default one

    def history(self) -> list[QueuedJob]:
        """With the jobs that have ended, which SLURM lists for a few minutes."""
        jobs = []
        for cluster in sorted(self.clusters) or [directives.DEFAULT_CLUSTER]:
            options = ["--noheader", "--all", "--states=all", f"--user={os.getuid()}"]
            try:
                listing = call(
                    "squeue", *options, *on_cluster(cluster), "--format=%j|%i|%T|%r|%N|%M"
                )
            except RefusedError as error:
                raise RunError(f"SLURM's squeue failed: {error.complaint}.") from None
            for line in listing.splitlines():
                if line.startswith(self.prefix) and line.count("|") == 5:
                    name, id, state, reason, nodes, elapsed = line.split("|")
                    place = (nodes, _seconds(elapsed), cluster or None)
                    jobs.append(QueuedJob(id, name, state, reason, *place))
        return jobs

    def jobs(self) -> list[QueuedJob]:
        return [job for job in self.history() if not job.has_ended]

    def submit(self, script: str, name: str, patience: Patience, *options: str) -> JobId:
        """Submits one job, however often it must ask. `name` must be new."""
        assert name.startswith(self.prefix)
        asked = directives.clusters_asked(directives.options_of(script))
        self.clusters |= asked
        requests, accepted = 0, False

        def send_unless_there() -> JobId:
            nonlocal requests, accepted
            # A request that got no answer may have been carried out.
            if requests and (found := self._named(name)):
                return found[0].job_id
            if not accepted:
                requests += 1
                # On the command line the name outranks any directive or variable.
                output = _sbatch(script, "--parsable", f"--job-name={name}", *options)
                accepted = True
                if job := JobId.from_submission(output):
                    if job.cluster:  # which may be the default one, and must not be listed twice
                        self.clusters -= asked & {directives.DEFAULT_CLUSTER}
                        self.clusters.add(job.cluster)
                    return job
                if found := self._named(name):
                    return found[0].job_id
            raise RunError(f"sbatch gave no job id, and the queue has no job named {name}.")

        job = patience.ask(send_unless_there)
        if requests > 1:  # the controller may have got round to an earlier request after all
            with contextlib.suppress(RunError):
                self.cancel(twin for twin in self._named(name) if twin.job_id.number != job.number)
        return job

    def _named(self, name: str) -> list[QueuedJob]:
        return [job for job in self.history() if job.name == name]

    def cancel(self, jobs: Iterable[QueuedJob]) -> None:
        # A merge goes first, or the end of the shards would start it.
        live = [job for job in jobs if not job.has_ended and job.state != "COMPLETING"]
        ids = dict.fromkeys(job.job_id for job in sorted(live, key=lambda job: job.role != MERGE))
        for cluster in {job.cluster for job in ids}:
            numbers = [job.number for job in ids if job.cluster == cluster]
            with contextlib.suppress(RefusedError):  # it complains of jobs that have just ended
                call("scancel", *on_cluster(cluster), *numbers)

    def drain(
        self,
        seconds: float,
        patience: Patience = ONCE,
        chosen: Callable[[QueuedJob], bool] = lambda job: True,
    ) -> list[QueuedJob]:
        """Cancel the jobs until none is left or the time is up, and return those left."""

        def cancel_once() -> list[QueuedJob]:
            jobs = list(filter(chosen, self.jobs()))
            self.cancel(jobs)
            return jobs

        jobs = patience.ask(cancel_once)
        deadline, pause = time.monotonic() + seconds, 0.2
        while jobs and time.monotonic() < deadline:
            time.sleep(pause)
            jobs, pause = patience.ask(cancel_once), min(1.5 * pause, 2)
        return jobs


def check_script(script: str, patience: Patience) -> None:
    """Have SLURM say now, and not in tomorrow's log, if it would refuse the job."""
    unanswered_at = -math.inf

    def ask() -> None:
        nonlocal unanswered_at
        try:
            _sbatch(script, "--test-only")
        except UnansweredError:
            unanswered_at = time.monotonic()
            raise
        except RefusedError as error:
            # A controller that has just come back has not yet heard from its nodes.
            if error.finds_no_node and time.monotonic() < unanswered_at + _WAKING_SECONDS:
                raise UnansweredError(f"SLURM has no node yet: {error.complaint}.") from None
            raise

    patience.ask(ask)


def _seconds(elapsed: str) -> int:
    """From M:S, H:M:S or D-H:M:S."""
    numbers = [int(digits) for digits in re.findall(r"\d+", elapsed)]
    return sum(n * unit for n, unit in zip(numbers[::-1], (1, 60, 3600, 86400), strict=False))


def _sbatch(script: str, *options: str) -> str:
    return call("sbatch", *options, script=script, environment=directives.environment_for(script))
