"""Submitting and cancelling a fleet's jobs, each of which has a number."""

import asyncio
import contextlib
import threading
from collections.abc import Collection
from typing import Any, Protocol

from cvsim.engine.jobs.receipt import note
from cvsim.engine.jobs.scripts import worker_job
from cvsim.engine.jobs.setup import JobSetup, point_out_ignored_variables
from cvsim.engine.network.hub import Hub
from cvsim.engine.slurm.commands import Patience, RefusedError
from cvsim.engine.slurm.directives import options_of
from cvsim.engine.slurm.ids import JobId
from cvsim.engine.slurm.queue import WORKERS, Queue, QueuedJob
from cvsim.errors import RunError, logger


class WorkerJobs(Protocol):
    def prepare(self) -> None:
        """Once, before the first submission."""

    def submit(self, number: int, avoided: Collection[str]) -> str:
        """Returns the job's id, for messages. It may raise RefusedError."""

    def look(self, wanted: Collection[int]) -> dict[int, list[QueuedJob]] | None:
        """Cancel all but the `wanted`, and list those. None if the scheduler does not tell."""

    def close(self) -> None: ...


class SlurmJobs(WorkerJobs):
    """Waits for the controller as long as the run lasts."""

    def __init__(
        self, setup: JobSetup, hub: Hub, queue: Queue, stem: str, closing: threading.Event
    ) -> None:
        self._setup, self._hub, self._queue, self._stem = setup, hub, queue, stem
        self._patience = Patience(float("inf"), closing)

    def _name(self, number: int) -> str:
        return f"{self._stem}{number}-{WORKERS}"

    def _script(self, setup: JobSetup, number: int) -> str:
        hub = self._hub
        job = worker_job(setup, hub.addresses, self._name(number), number, hub.credentials)
        return str(job.job_script())

    def prepare(self) -> None:
        # A test is stricter than a submission, which waits for nodes that are down.
        with contextlib.suppress(RefusedError):
            self._setup = self._setup.accepted(lambda each: [self._script(each, 0)], self._patience)
        point_out_ignored_variables([self._script(self._setup, 0)])
        self._publish_clusters()
        if self._setup.store:  # we hold its lock, so any other workers are orphans
            with contextlib.suppress(RunError):  # they end by themselves too
                self._queue.drain(0, chosen=lambda job: job.role == WORKERS)

    def submit(self, number: int, avoided: Collection[str]) -> str:
        script = self._script(self._setup, number)
        excluded = ",".join(filter(None, [options_of(script).get("exclude"), *sorted(avoided)]))
        options = [f"--exclude={excluded}"] if avoided else []
        known = set(self._queue.clusters)
        job = self._queue.submit(script, self._name(number), self._patience, *options)
        if self._queue.clusters != known:
            self._publish_clusters()
        return job.number

    def _publish_clusters(self) -> None:
        self._hub.tell_reaper(" ".join(self._queue.clusters))
        if self._setup.store:
            note(self._setup.store, clusters=tuple(sorted(self._queue.clusters)))

    def look(self, wanted: Collection[int]) -> dict[int, list[QueuedJob]] | None:
        numbers = {self._name(number): number for number in wanted}
        found: dict[int, list[QueuedJob]] = {number: [] for number in wanted}
        try:
            ours = [job for job in self._queue.history() if job.name.startswith(self._stem)]
            self._queue.cancel(job for job in ours if job.name not in numbers)
        except RunError:
            return None  # a busy controller; the workers that we have carry on
        for job in ours:
            if job.name in numbers:
                found[numbers[job.name]].append(job)
        return found

    def close(self) -> None:
        try:
            self._queue.drain(10, chosen=lambda job: job.name.startswith(self._stem))
            self._hub.tell_reaper("done")
        except RunError as error:
            logger.warning("%s The worker jobs will be cancelled once it answers.", error)


class OtherJobs(WorkerJobs):
    """For the schedulers whose queue cvsim cannot read."""

    def __init__(self, setup: JobSetup, hub: Hub, name: str) -> None:
        self._setup, self._hub, self._name = setup, hub, name
        self._jobs: dict[int, Any] = {}

    def prepare(self) -> None:
        """There is nothing to ask."""

    def submit(self, number: int, avoided: Collection[str]) -> str:
        hub = self._hub
        job = worker_job(self._setup, hub.addresses, self._name, number, hub.credentials)
        job._job_id_from_submit_output = self._id_in  # its own takes the first digits it sees
        try:
            asyncio.run(job.start())
        except RuntimeError as error:
            raise RefusedError(str(error).rpartition("stderr:")[2]) from None
        self._jobs[number] = job
        return str(job.job_id)

    def _id_in(self, output: str) -> str | None:
        job = JobId.from_submission(output, self._setup.profile.scheduler)
        if job is None:
            logger.warning(
                "The scheduler gave no clear job id, so cvsim will not cancel that job. It ends "
                "by itself once the driver has."
            )
        return job.number if job else None

    def look(self, wanted: Collection[int]) -> None:
        for number in self._jobs.keys() - set(wanted):
            asyncio.run(self._jobs.pop(number).close())

    def close(self) -> None:
        self.look(())
