"""Keeping worker jobs in the queue for as long as there is work.

dask-jobqueue writes, submits and cancels the jobs. Their number is kept here: Dask's adaptive
scaling sees only the window of tasks in flight and not the work that is left, and it never notices
a job that dies before its workers connect.
"""

import asyncio
import contextlib
import itertools
import math
import os
import shutil
import subprocess
import tempfile
import threading
import time
import uuid
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from distributed import Client, Security

from cvsim.engine.jobs import slurm
from cvsim.engine.jobs.receipt import note_job_folder
from cvsim.engine.jobs.scripts import CERTIFICATE, KEY, JobSetup
from cvsim.engine.local import scheduler_here
from cvsim.engine.pool import Pool
from cvsim.errors import RunError, logger
from cvsim.simulation.store.manifest import read_manifest
from cvsim.text import printable

SECONDS_OF_WORK_A_JOB = 120  # an adaptive fleet adds a job only if each core gets this much
FAILED_STARTS = 3

_GRACE_SECONDS = 20  # for a nanny to restart its worker
_QUEUE_SECONDS = (2, 30)  # between looks at the queue: soon after a change, then ever less often

# Outlives a driver that is killed outright: when the pipe closes, it cleans up.
_REAPER = 'trap "" INT TERM HUP; read -r _; [ -z "$1" ] || scancel --name="$1"; rm -rf -- "$2"'


@dataclass
class _Member:
    job: Any  # a dask-jobqueue Job
    last_seen: float | None = None  # when one of its workers was last connected


class Fleet(Pool):
    """Talks to the batch scheduler from its own thread, so a slow one delays no checkpoint."""

    def __init__(
        self, client: Client, wait: float | None, setup: JobSetup, job_name: str, credentials: Path
    ) -> None:
        super().__init__(client, wait)
        self._setup, self._job_name, self._credentials = setup, job_name, credentials
        self._members: dict[str, _Member] = {}
        self._numbers = itertools.count(1)
        self._target = setup.profile.jobs.minimum
        self._queue: list[slurm.QueuedJob] = []
        self._queue_pause, self._next_look, self._next_submission = 0.0, 0.0, 0.0
        self._failed_starts: list[str] = []
        self._failure: Exception | None = None
        self._closing = threading.Event()
        self._thread = threading.Thread(target=self._supervise, daemon=True)
        self._thread.start()

    def tend(self, workers: int, core_seconds_left: float | None) -> None:
        if self._failure:
            raise self._failure
        if core_seconds_left is not None:
            jobs, cores = self._setup.profile.jobs, self._setup.profile.cores
            useful = math.ceil(core_seconds_left / (cores * SECONDS_OF_WORK_A_JOB))
            self._target = min(max(useful, jobs.minimum), jobs.maximum)
        super().tend(workers, core_seconds_left)

    def advice(self) -> str:
        states = sorted({str(job) for job in self._queue})
        return (
            (f"The jobs are {', '.join(states)}. " if states else "")
            + "Likely causes: the queue is busy or cannot give what the profile asks for; the "
            "nodes cannot reach the driver on this network interface; or the workers' environment "
            f"(prologue, python) lacks cvsim. Their logs are in {self._setup.folder}."
        )

    def close(self) -> None:
        self._closing.set()
        self._thread.join()
        if self._setup.is_slurm:
            with contextlib.suppress(RunError):  # the reaper tries again
                slurm.drain(self._job_name, seconds=10)
        else:
            for name in list(self._members):
                self._dismiss(name)

    def _supervise(self) -> None:
        try:
            while not self._closing.is_set():
                self._drop_ended_jobs()
                self._resize()
                self._closing.wait(0.5)
        except Exception as error:
            self._failure = error

    def _drop_ended_jobs(self) -> None:
        now = time.monotonic()
        workers = self.client.scheduler_info(n_workers=-1)["workers"].values()
        connected = {str(worker["name"]).partition("-")[0] for worker in workers}
        for name in connected & self._members.keys():
            if self._members[name].last_seen is None:
                self._failed_starts.clear()
            self._members[name].last_seen = now
        absent = {name: member for name, member in self._members.items() if name not in connected}
        if any(now - (member.last_seen or 0) < 1 for member in absent.values()):
            self._queue_changed()
        queued = self._look_at_queue() if absent else None
        for name, member in absent.items():
            ended = queued is not None and member.job.job_id not in queued
            if ended or (member.last_seen and now - member.last_seen > _GRACE_SECONDS):
                self._dismiss(name)
                if member.last_seen is None:
                    self._note_failed_start(member.job.job_id, others_work=bool(connected))

    def _queue_changed(self) -> None:
        self._queue_pause = _QUEUE_SECONDS[0]
        self._next_look = time.monotonic() + self._queue_pause

    def _look_at_queue(self) -> set[str] | None:
        """The ids of the live jobs, or None if it is too soon to ask or there is no answer."""
        if not self._setup.is_slurm or time.monotonic() < self._next_look:
            return None
        self._queue_pause = min(1.5 * self._queue_pause, _QUEUE_SECONDS[1])
        self._next_look = time.monotonic() + self._queue_pause
        try:
            self._queue = slurm.queued_jobs(self._job_name)
        except RunError:
            return None  # a busy controller; the workers that we have carry on
        return {job.id for job in self._queue if job.state != "COMPLETING"}

    def _note_failed_start(self, job_id: str, others_work: bool) -> None:
        self._failed_starts.append(job_id)
        if len(self._failed_starts) < FAILED_STARTS:
            return
        log = self._setup.folder / f"worker-{job_id}.log"
        self._queue = []
        message = (
            f"{len(self._failed_starts)} worker jobs in a row ended before they connected. "
            f"{self.advice()}{_last_lines(log)}"
        )
        if not others_work:
            raise RunError(message)
        self._pause_submissions(message)

    def _pause_submissions(self, why: str) -> None:
        if time.monotonic() > self._next_submission:
            logger.warning("Carrying on with fewer jobs for now: %s", why)
        self._next_submission = time.monotonic() + 300

    def _resize(self) -> None:
        # Jobs that have started stay: the run is near its end, or they would not be surplus.
        unstarted = [name for name, member in self._members.items() if member.last_seen is None]
        for name in unstarted[::-1][: max(len(self._members) - self._target, 0)]:
            self._dismiss(name)
        while len(self._members) < self._target and not self._closing.is_set():
            if self._members and time.monotonic() < self._next_submission:
                return
            self._submit()

    def _submit(self) -> None:
        address, number = self.client.scheduler_info()["address"], next(self._numbers)
        job = self._setup.worker_job(address, self._job_name, number, self._credentials)
        try:
            asyncio.run(job.start())
        except RuntimeError as error:
            refusal = slurm.refusal(str(error).rpartition("stderr:")[2])
            if number == 1:
                raise refusal from None
            # A limit on queued jobs, or a busy controller: neither is worth the run.
            self._pause_submissions(str(refusal))
            if not self._members:
                self._closing.wait(_QUEUE_SECONDS[1])
            return
        self._members[job.name] = _Member(job)
        self._queue_changed()

    def _dismiss(self, name: str) -> None:
        asyncio.run(self._members.pop(name).job.close())


@contextlib.contextmanager
def fleet_pool(setup: JobSetup, wait: float | None) -> Iterator[Pool]:
    store, profile = setup.store, setup.profile
    prefix = slurm.job_prefix(store or Path(), read_manifest(store).store_id if store else "")
    if setup.is_slurm and store:
        slurm.drain(prefix, seconds=0, spare_drivers=True)  # we hold the lock, so these are orphans
    # A submitted driver's script knows this name, and cancels it should the driver die.
    submitted = os.environ.get("SLURM_JOB_NAME") == prefix + slurm.DRIVER
    run = os.environ["SLURM_JOB_ID"] if submitted else uuid.uuid4().hex[:8]
    job_name = f"{prefix}{run}-workers"

    security = Security.temporary() if profile.tls else None
    network = {"interface": setup.interface} if setup.interface else {"host": ""}
    with (
        _private_folder(setup, job_name, security) as credentials,
        scheduler_here(profile.dashboard, n_workers=0, security=security, **network) as client,
        contextlib.closing(Fleet(client, wait, setup, job_name, credentials)) as fleet,
    ):
        yield fleet


@contextlib.contextmanager
def _private_folder(setup: JobSetup, job_name: str, security: Any) -> Iterator[Path]:
    """Holds the credentials, for the owner alone. It and the jobs end when this process does."""
    with contextlib.ExitStack() as cleanup:
        try:
            setup.folder.mkdir(parents=True, exist_ok=True)
            if setup.store:
                note_job_folder(setup.store, setup.folder)
            folder = Path(tempfile.mkdtemp(prefix="credentials-", dir=setup.folder))
            cleanup.callback(shutil.rmtree, folder, ignore_errors=True)
            command = ["sh", "-c", _REAPER, "cvsim-reaper", job_name * setup.is_slurm, str(folder)]
            quiet: dict[str, Any] = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
            cleanup.enter_context(
                subprocess.Popen(command, stdin=subprocess.PIPE, start_new_session=True, **quiet)
            )
            if security is not None:
                secrets = {CERTIFICATE: security.tls_worker_cert, KEY: security.tls_worker_key}
                for name, secret in secrets.items():
                    (folder / name).touch(mode=0o600)
                    (folder / name).write_text(secret)
        except OSError as error:
            message = f"{setup.folder}: cannot be written: {error.strerror}. Set log_directory."
            raise RunError(message) from None
        yield folder


def _last_lines(log: Path) -> str:
    try:
        lines = log.read_text(errors="replace").splitlines()[-5:]
    except OSError:
        return ""
    return f"\n{log} ends:" + "".join(f"\n  {printable(line)[:300]}" for line in lines)
