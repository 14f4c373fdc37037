"""Stopping a run from another process."""

import contextlib
import time
from pathlib import Path

from cvsim.engine.jobs.receipt import read_receipt
from cvsim.engine.jobs.setup import remove_old_credentials
from cvsim.engine.slurm.commands import Patience
from cvsim.engine.slurm.queue import QueuedJob, job_prefix
from cvsim.engine.status import PATIENCE_SECONDS, queue_of
from cvsim.errors import RunError
from cvsim.simulation.store.lock import Owner, current_owner
from cvsim.simulation.store.manifest import read_manifest

STOP_SECONDS = 60.0
CONTROLLER_SECONDS = 20.0


def cancel_run(store: Path) -> list[str]:
    """Stop the store's writer and its SLURM jobs, and say what was stopped.

    It raises RunError unless it has seen that all are gone.
    """
    manifest, owner = read_manifest(store), current_owner(store)
    owner = owner if owner and owner.is_alive(PATIENCE_SECONDS) else None
    found: dict[str, None] = {str(owner): None} if owner else {}

    def note_it(job: QueuedJob) -> bool:
        found[f"job {job.job_id.number}"] = None
        return True

    with contextlib.suppress(RunError):  # the writer can be stopped without SLURM
        if owner and (queue := queue_of(store, manifest)):
            all(map(note_it, queue.jobs()))
    if owner:
        owner.ask_to_stop()
        _wait_for_the_end(owner)
    try:
        queue = queue_of(store, manifest)
        left = queue.drain(STOP_SECONDS, Patience(CONTROLLER_SECONDS), note_it) if queue else []
    except RunError as error:
        raise RunError(f"{store}: its jobs may still be there: {error} Try again.") from None
    if left:
        ids = ", ".join(job.id for job in left)
        raise RunError(f"{store}: SLURM has not yet ended the cancelled jobs {ids}.")
    if owner and _still_writes(owner):
        raise RunError(f"{store}: {owner} has not stopped. It may be suspended.")
    if receipt := read_receipt(store):
        remove_old_credentials(Path(receipt.folder), job_prefix(store, manifest.store_id))
    return list(found)


def _still_writes(owner: Owner) -> bool:
    return owner.folder.exists() and owner.is_alive(PATIENCE_SECONDS)


def _wait_for_the_end(owner: Owner) -> None:
    deadline = time.monotonic() + STOP_SECONDS
    while _still_writes(owner) and time.monotonic() < deadline:
        time.sleep(0.1)
