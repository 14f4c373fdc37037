"""Watching and stopping a run from another process."""

import time
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from cvsim.engine.jobs import slurm
from cvsim.engine.jobs.receipt import job_folder_of
from cvsim.errors import RunError, logger
from cvsim.simulation.distribution import Distribution
from cvsim.simulation.plan.progress import Progress
from cvsim.simulation.plan.stopping import StoppingRule
from cvsim.simulation.store.lock import Owner, current_owner
from cvsim.simulation.store.manifest import Manifest, read_manifest
from cvsim.simulation.store.reading import read_cells

_PATIENCE_SECONDS = 3.0
_STOP_SECONDS = 60.0

State = Literal["running", "queued", "complete", "stopped"]


@dataclass(frozen=True)
class Status:
    name: str
    state: State
    progress: Progress
    saved: int  # replications that are in the store
    writer: str | None
    jobs: list[slurm.QueuedJob]
    logs: Path | None


def status_of(store: Path) -> Status:
    """Progress is that of the last spec run on the store."""
    manifest = read_manifest(store)
    owner, jobs = _live_owner(store), _jobs(store, manifest)
    cells = _done_and_goals(store, manifest)
    saved, total = sum(done for done, _ in cells), sum(goal for _, goal in cells)
    live = owner.heartbeat().get("progress") if owner else None
    progress = Progress(**live) if live else Progress(saved, total, 0.0, None, 0)
    state: State = "stopped"
    if owner:
        state = "running"
    elif saved >= total:
        state = "complete"
    elif any(job.is_driver for job in jobs):
        state = "queued"
    writer = str(owner) if owner else None
    return Status(manifest.outline.name, state, progress, saved, writer, jobs, job_folder_of(store))


def cancel_run(store: Path) -> list[str]:
    """Stop the store's writer and its SLURM jobs, and say what was stopped."""
    manifest = read_manifest(store)
    owner, jobs = _live_owner(store), _jobs(store, manifest)
    stopped = [f"job {job.id}" for job in jobs]
    if owner:
        owner.ask_to_stop()
        stopped.insert(0, str(owner))
        deadline = time.monotonic() + _STOP_SECONDS
        while owner.folder.exists() and owner.is_alive(_PATIENCE_SECONDS):
            if time.monotonic() > deadline:
                if jobs:
                    break
                raise RunError(f"{store}: {owner} has not stopped. It may be suspended.")
            time.sleep(0.1)
    if jobs and (left := slurm.drain(slurm.job_prefix(store, manifest.store_id), _STOP_SECONDS)):
        ids = ", ".join(job.id for job in left)
        raise RunError(f"{store}: SLURM has not yet ended the cancelled jobs {ids}.")
    return stopped


def _done_and_goals(store: Path, manifest: Manifest) -> list[tuple[int, int]]:
    wanted = manifest.requested
    rule = StoppingRule(wanted.replications, wanted.precision, wanted.probabilities)
    cells = set(wanted.grid.cells())
    _, found = read_cells(
        store, lambda _, __, counts: (counts.replications, rule.goal(counts)), lambda _: cells
    )
    fresh = (0, rule.goal(Distribution.of([])))
    return [found.get(cell, fresh) for cell in cells]


def _live_owner(store: Path) -> Owner | None:
    owner = current_owner(store)
    return owner if owner and owner.is_alive(_PATIENCE_SECONDS) else None


def _jobs(store: Path, manifest: Manifest) -> list[slurm.QueuedJob]:
    if not slurm.is_installed() or not job_folder_of(store):
        return []
    try:
        return slurm.queued_jobs(slurm.job_prefix(store, manifest.store_id))
    except RunError as error:
        logger.warning("The jobs' state is unknown: %s", error)
        return []
