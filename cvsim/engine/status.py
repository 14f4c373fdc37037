"""How a run is going, or why it ended, as another process sees it."""

import time
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from cvsim.engine.jobs.array import ArrayPlan
from cvsim.engine.jobs.logs import quoted_ending
from cvsim.engine.jobs.receipt import Receipt, read_receipt
from cvsim.engine.slurm.commands import is_installed
from cvsim.engine.slurm.queue import DRIVER, SHARDS, WORKERS, Queue, QueuedJob, job_prefix
from cvsim.errors import RunError
from cvsim.simulation.plan.progress import Progress
from cvsim.simulation.store.lock import Owner, current_owner
from cvsim.simulation.store.manifest import Manifest, read_manifest
from cvsim.simulation.store.reading import done_and_goal

PATIENCE_SECONDS = 3.0
_STARTING_SECONDS = 300  # a driver that has not taken the store by then is stalled

State = Literal["running", "queued", "complete", "stopped", "stalled", "unknown"]


@dataclass(frozen=True)
class Status:
    name: str
    state: State
    progress: Progress
    saved: int  # replications that are in the store, or in the parts of its array
    writer: str | None
    jobs: list[QueuedJob]
    logs: Path | None
    reason: str | None  # why it is not running, or its jobs are not known


def queue_of(store: Path, manifest: Manifest) -> Queue | None:
    """None if the store has had no SLURM jobs. It raises RunError if they cannot be seen here."""
    receipt, prefix = read_receipt(store), job_prefix(store, manifest.store_id)
    if receipt and is_installed():
        return Queue(prefix, set(receipt.clusters))
    if receipt and receipt.prefix == prefix:
        raise RunError("the store has had SLURM jobs, but squeue is not on the PATH here.")
    return None


def status_of(store: Path) -> Status:
    """Progress is that of the last spec run on the store."""
    manifest, receipt = read_manifest(store), read_receipt(store)
    history, trouble = list[QueuedJob](), None
    try:
        history = queue.history() if (queue := queue_of(store, manifest)) else []
    except RunError as error:
        trouble = f"The jobs' state is unknown: {error}"
    jobs = [job for job in history if not job.has_ended]
    owner = current_owner(store)
    is_beating = owner is not None and _is_beating(owner)
    saved, total = done_and_goal(store)
    is_complete, shards = saved >= total, list[Progress]()
    array = None if is_complete else ArrayPlan.read(store)
    has_running_shards = any(job.role == SHARDS and job.state == "RUNNING" for job in jobs)
    if array and array.outline.has_the_cells_and_replications_of(manifest.requested):
        saved = min(max(saved, array.saved()), total)
        shards = array.running() if has_running_shards else []
    live = owner.heartbeat().get("progress") if owner and is_beating else None
    progress = Progress(**live) if live else _together(saved, total, shards)

    state: State
    reason = trouble
    if is_beating or has_running_shards:
        state = "running"
    elif is_complete:
        state = "complete"
    elif stall := _stall(owner, jobs):
        state, reason = "stalled", stall + _ending(receipt)
    elif any(job.role != WORKERS for job in jobs):
        state = "queued"
    elif trouble:
        state = "unknown"
    else:
        state, reason = "stopped", _why_it_ended(receipt, history, array)
    writer = str(owner) if is_beating else None
    logs = Path(receipt.folder) if receipt else None
    return Status(manifest.outline.name, state, progress, saved, writer, jobs, logs, reason)


def _is_beating(owner: Owner) -> bool:
    return owner.has_process() is not False and owner.is_beating(PATIENCE_SECONDS)


def _together(saved: int, total: int, shards: list[Progress]) -> Progress:
    rate, workers = sum((s.rate for s in shards), 0.0), sum(s.workers for s in shards)
    return Progress(saved, total, rate, (total - saved) / rate if rate else None, workers)


def _stall(owner: Owner | None, jobs: list[QueuedJob]) -> str | None:
    """For a store with no heartbeat."""
    silent = owner if owner and owner.folder.exists() else None
    for job in jobs:
        if job.role == DRIVER and job.state in ("RUNNING", "SUSPENDED", "STOPPED"):
            began = time.time() - job.seconds - PATIENCE_SECONDS - 2
            if silent and (silent.identity.get("started", 0) > began or job.state != "RUNNING"):
                return f"Job {job.id} is {job} on {job.nodes}, but {silent} has gone silent."
            if job.seconds > _STARTING_SECONDS and not silent:
                return f"Job {job.id} has run for {job.seconds} s, but has not taken the store."
    return (
        f"{silent} is suspended or hung.".capitalize() if silent and silent.has_process() else None
    )


def _ending(receipt: Receipt | None) -> str:
    return quoted_ending(Path(receipt.folder, receipt.log)) if receipt and receipt.log else ""


def _why_it_ended(
    receipt: Receipt | None, history: list[QueuedJob], array: ArrayPlan | None
) -> str | None:
    if not receipt or not receipt.job:
        return None
    last = next((job for job in history if job.id == receipt.job), None)
    place = f" on {last.nodes}" if last and last.nodes else ""
    reason = f"Job {receipt.job} ended" + (f" as {last.state}{place}." if last else ".")
    reason += _ending(receipt) or (
        " It wrote no log. Either it never started, or its node does not share the disk that has "
        f"{receipt.folder}."
    )
    missing = array.missing() if array else []
    if missing and (logs := [*Path(receipt.folder).glob(f"shard-*_{missing[0]}.log")]):
        reason += quoted_ending(max(logs, key=lambda log: log.stat().st_mtime))
    return reason
