"""Keeping worker jobs in the queue for as long as there is work.

Their number is kept here. Dask's adaptive scaling sees only the window of tasks in flight and not
the work that is left, and it never notices a job that dies before its workers connect.
"""

import contextlib
import itertools
import math
import sys
import time
import uuid
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from cvsim.engine.jobs.logs import last_lines, quoted_ending
from cvsim.engine.jobs.receipt import note, read_receipt
from cvsim.engine.jobs.setup import JobSetup, remove_old_credentials
from cvsim.engine.jobs.worker_jobs import OtherJobs, SlurmJobs, WorkerJobs
from cvsim.engine.limits import FILES_A_REMOTE_WORKER, room_for_workers, too_few_files
from cvsim.engine.network.hub import Hub, open_hub
from cvsim.engine.pool import Pool, SupervisedPool
from cvsim.engine.slurm.commands import RefusedError
from cvsim.engine.slurm.directives import clusters_asked, options_in
from cvsim.engine.slurm.queue import DRIVER, WORKERS, Queue, QueuedJob, job_prefix, prefix_of
from cvsim.errors import RunError, logger
from cvsim.simulation.store.manifest import read_manifest

SECONDS_OF_WORK_A_JOB = 120  # an adaptive fleet adds a job only if each core gets this much
FAILED_STARTS = 5  # in a row; the jobs that fail on one node count once

_GRACE_SECONDS = 20  # for a nanny to restart its worker
_QUEUE_SECONDS = (2, 30)  # between looks at the queue: soon after a change, then ever less often
_REST_SECONDS = (10, 300)  # between submissions that fail, likewise
_NOT_THE_NODES_FAULT = ("CANCELLED", "PREEMPTED", "TIMEOUT", "DEADLINE", "OUT_OF_MEMORY")


@dataclass
class _Member:
    job_id: str
    last_seen: float | None = None  # when one of its workers was last connected


class Fleet(SupervisedPool):
    def __init__(self, hub: Hub, wait: float | None, setup: JobSetup, queue: Queue, stem: str):
        super().__init__(hub.client, wait)
        self._hub, self._setup = hub, setup
        self._jobs: WorkerJobs = (
            SlurmJobs(setup, hub, queue, stem, self._closing)
            if setup.is_slurm
            else OtherJobs(setup, hub, stem + WORKERS)
        )
        self._members: dict[int, _Member] = {}
        self._numbers = itertools.count(1)
        self._most = _jobs_with_room(setup)
        self._target = min(setup.profile.jobs.minimum, self._most)
        self._listed: list[QueuedJob] = []
        self._has_dismissed = self._has_submitted = False
        self._queue_pause, self._next_look = 0.0, 0.0
        self._rest, self._next_submission = 0.0, 0.0
        self._bad_nodes: set[str] = set()
        self._failed_starts, self._last_failure = 0, ""

    def tend(self, workers: int, core_seconds_left: float | None) -> None:
        if core_seconds_left is not None:
            jobs, cores = self._setup.profile.jobs, self._setup.profile.cores
            useful = math.ceil(core_seconds_left / (cores * SECONDS_OF_WORK_A_JOB))
            self._target = min(max(useful, jobs.minimum), self._most)
        super().tend(workers, core_seconds_left)

    def advice(self) -> str:
        states = sorted({str(job) for job in self._listed if not job.has_ended})
        return (
            (f"The jobs are {', '.join(states)}. " if states else "")
            + "Likely causes: the queue is busy or cannot give what the profile asks for; the "
            f"nodes cannot reach the driver's interface, at {', '.join(self._hub.addresses)}; or "
            "the workers' environment (prologue, python) lacks cvsim. 'cvsim doctor' tells which. "
            f"Their logs are in {self._setup.folder}."
        )

    def close(self) -> None:
        super().close()
        self._jobs.close()

    def _prepare(self) -> None:
        self._jobs.prepare()

    def _supervise(self) -> None:
        names = (name.partition("-")[0] for name in self._hub.worker_names())
        connected = {int(name.removeprefix("job")) for name in names}
        self._drop_ended_jobs(connected)
        if self._failed_starts >= FAILED_STARTS:
            self._give_up_unless_some_work(bool(connected))
        self._resize()

    def _drop_ended_jobs(self, connected: set[int]) -> None:
        now = time.monotonic()
        for number in connected & self._members.keys():
            if self._members[number].last_seen is None:
                self._failed_starts = 0
            self._members[number].last_seen = now
        absent = {n: member for n, member in self._members.items() if n not in connected}
        if any(now - (member.last_seen or 0) < 1 for member in absent.values()):
            self._queue_changed()
        listed = self._look_at_queue() if absent or self._has_dismissed else None
        for number, member in absent.items():
            ended = listed is not None and all(job.has_ended for job in listed[number])
            if ended or (member.last_seen and now - member.last_seen > _GRACE_SECONDS):
                self._dismiss(number)
            if listed is not None and ended and member.last_seen is None:
                self._note_failed_start(member.job_id, listed[number])

    def _dismiss(self, number: int) -> None:
        """The next look at the queue cancels its job."""
        del self._members[number]
        self._has_dismissed = True
        self._queue_changed()

    def _queue_changed(self) -> None:
        self._queue_pause = _QUEUE_SECONDS[0]
        self._next_look = min(self._next_look, time.monotonic() + self._queue_pause)

    def _look_at_queue(self) -> dict[int, list[QueuedJob]] | None:
        """None if it is too soon to ask, or there is no answer."""
        if time.monotonic() < self._next_look:
            return None
        listed = self._jobs.look(self._members.keys())
        self._queue_pause = min(1.5 * self._queue_pause, _QUEUE_SECONDS[1])
        self._next_look = time.monotonic() + self._queue_pause
        if listed is not None:
            self._listed, self._has_dismissed = [*itertools.chain(*listed.values())], False
        return listed

    def _note_failed_start(self, job_id: str, ended: list[QueuedJob]) -> None:
        log = self._setup.folder / f"worker-{job_id}.log"
        nodes = {job.nodes for job in ended if job.nodes and job.state not in _NOT_THE_NODES_FAULT}
        place = f" on {', '.join(sorted(nodes))}" if nodes else ""
        unshared = f" It wrote no log: the node may not see {self._setup.folder}."
        self._last_failure = f"The last was job {job_id}{place}.{quoted_ending(log) or unshared}"
        if not nodes or not nodes <= self._bad_nodes:
            self._failed_starts += 1
        for node in sorted(nodes - self._bad_nodes):
            why = "".join(last_lines(log, 1)) or "it wrote no log"
            logger.warning(f"Avoiding node {node}, where job {job_id} did not start: {why}")
        self._bad_nodes |= nodes

    def _give_up_unless_some_work(self, some_work: bool) -> None:
        failure = "worker jobs keep ending before they connect."
        if some_work:
            self._failed_starts = FAILED_STARTS - 1
            self._rest_from_submitting(f"{failure} {self._last_failure}")
        elif not any(job.state == "RUNNING" for job in self._listed):
            self._listed = []
            raise RunError(f"{failure} {self.advice()} {self._last_failure}")

    def _rest_from_submitting(self, why: str) -> None:
        if not self._rest:
            logger.warning("Carrying on with fewer jobs for now: %s", why)
        self._rest = min(max(2 * self._rest, _REST_SECONDS[0]), _REST_SECONDS[1])
        self._next_submission = time.monotonic() + self._rest

    def _resize(self) -> None:
        # Jobs that have started stay: the run is near its end, or they would not be surplus.
        unstarted = [n for n, member in self._members.items() if member.last_seen is None]
        for number in unstarted[::-1][: max(len(self._members) - self._target, 0)]:
            self._dismiss(number)
        if len(self._members) >= self._target and not unstarted:
            self._rest = 0
        while len(self._members) < self._target and not self._closing.is_set():
            if time.monotonic() < self._next_submission or self._failed_starts >= FAILED_STARTS:
                return
            self._submit()

    def _submit(self) -> None:
        number = next(self._numbers)
        try:
            self._members[number] = _Member(self._jobs.submit(number, self._bad_nodes))
        except RefusedError as refusal:
            if self._bad_nodes and refusal.finds_no_node:
                self._bad_nodes.clear()  # there is no other node, so try them all again
                self._failed_starts += 1
            elif self._has_submitted:  # such as a limit on queued jobs, which is not worth the run
                self._rest_from_submitting(str(refusal))
            else:
                raise
            return
        self._has_submitted = True
        self._queue_changed()


def _jobs_with_room(setup: JobSetup) -> int:
    jobs, cores = setup.profile.jobs.maximum, setup.profile.cores
    allowed = room_for_workers(jobs * cores, FILES_A_REMOTE_WORKER)
    if allowed < jobs * cores:
        limit = too_few_files(jobs * cores, allowed, FILES_A_REMOTE_WORKER)
        logger.warning(f"{limit} So fewer jobs will run. The mode array has no such limit.")
    return max(allowed // cores, 1)


def claim_names(setup: JobSetup, job_name: str | None) -> tuple[Queue, str]:
    """The store's queue, and a stem for the names of this run's own jobs and credentials.

    A submitted driver's names start as its `job_name` does, so that its script can find them.
    """
    store = setup.store
    if job_name:
        prefix, stem = prefix_of(job_name), job_name.removesuffix(DRIVER)
    else:
        stem = prefix = job_prefix(store or Path(), read_manifest(store).store_id if store else "")
    queue = Queue(prefix, clusters_asked(options_in(setup.profile.directives)))
    if store:
        receipt = read_receipt(store)
        queue.clusters |= set(receipt.clusters) if receipt and job_name else set()
        if not job_name:
            slurm = {"prefix": prefix if setup.is_slurm else "", "log": "", "job": ""}
            note(store, folder=str(setup.folder), **slurm)
        remove_old_credentials(setup.folder, prefix)
    return queue, f"{stem}{uuid.uuid4().hex[:8]}-"


@contextlib.contextmanager
def fleet_pool(setup: JobSetup, wait: float | None, job_name: str | None) -> Iterator[Pool]:
    profile, (queue, stem) = setup.profile, claim_names(setup, job_name)
    cancel = [sys.executable, "-P", "-m", "cvsim.engine.slurm.ending", "cancel", stem]
    credentials = setup.folder / f"credentials-{stem.rstrip('-')}"
    network = (setup.interface, profile.tls, profile.dashboard)
    with (
        open_hub(credentials, *network, cancel if setup.is_slurm else ()) as hub,
        Fleet(hub, wait, setup, queue, stem) as fleet,
    ):
        yield fleet
