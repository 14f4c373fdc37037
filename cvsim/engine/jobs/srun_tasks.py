"""`srun cvsim run` with several tasks: one gets the store and drives, and the rest work for it."""

import contextlib
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from cvsim.engine.jobs.setup import default_job_folder
from cvsim.engine.limits import FILES_A_REMOTE_WORKER, room_for_workers
from cvsim.engine.network.hub import node_command, open_hub, wait_or_end, worker_variables
from cvsim.engine.pool import Pool
from cvsim.errors import RunError
from cvsim.simulation.store.lock import current_owner

_ADDRESSES = "addresses"
_WAIT_SECONDS = 120.0


def workers_of_this_task(on_the_node: int) -> int:
    """`on_the_node` is what a run would take if it had the node to itself."""
    if stated := os.environ.get("SLURM_CPUS_PER_TASK"):
        return min(int(stated), on_the_node)
    alone = os.environ["SLURM_STEP_NUM_TASKS"] == os.environ.get("SLURM_STEP_NUM_NODES")
    return on_the_node if alone else 1


def _folder(store: Path, step: str) -> Path:
    return default_job_folder(store) / f"credentials-step-{step}"


def _start_workers(addresses: list[str], workers: int, folder: Path) -> "subprocess.Popen[bytes]":
    name = f"task{os.environ.get('SLURM_PROCID')}"
    with (folder.parent / f"worker-{os.environ['SLURM_JOB_ID']}-{name}.log").open("ab") as log:
        command = node_command(sys.executable, addresses, name, workers, folder)
        return subprocess.Popen(
            command, stdout=log, stderr=log, env=os.environ | worker_variables()
        )


@contextlib.contextmanager
def leading_pool(store: Path, step: str, workers: int) -> Iterator[Pool]:
    room_for_workers(workers * int(os.environ["SLURM_STEP_NUM_TASKS"]), FILES_A_REMOTE_WORKER)
    folder, own = _folder(store, step), []
    try:
        with open_hub(folder) as hub:
            (folder / "aside").write_text(",".join(hub.addresses))
            (folder / "aside").rename(folder / _ADDRESSES)
            own.append(_start_workers(hub.addresses, workers, folder))
            yield Pool(hub.client, wait=300)
    finally:
        wait_or_end(own)


def work_for_the_leader(stores: list[Path], step: str, workers: int) -> bool | None:
    """True once it has worked; False if the stores are free again; None if no task leads."""
    folder, deadline = _folder(stores[0], step), time.monotonic() + _WAIT_SECONDS
    # By listings, since NFS remembers that a name was absent.
    while folder / _ADDRESSES not in folder.parent.glob("credentials-step-*/*"):
        if not any(map(current_owner, stores)):
            return False
        if time.monotonic() > deadline:
            return None
        time.sleep(0.2)
    try:
        addresses = (folder / _ADDRESSES).read_text().split(",")
    except FileNotFoundError:
        return True
    process = _start_workers(addresses, workers, folder)
    try:
        while process.poll() is None and folder.exists():
            time.sleep(0.5)
    finally:
        wait_or_end([process])
    if process.returncode and folder.exists():
        raise RunError(f"this task's workers have failed. Their log is in {folder.parent}.")
    return True
