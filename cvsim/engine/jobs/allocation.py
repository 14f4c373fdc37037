"""Workers on the nodes of the job that the driver is in, started by srun.

Each node has a job step of its own, so that the loss of one node ends no other node's workers.
"""

import contextlib
import os
import shlex
import subprocess
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from cvsim.engine.jobs.fleet import claim_names
from cvsim.engine.jobs.logs import STARTING, last_lines, quoted_ending
from cvsim.engine.jobs.setup import JobSetup
from cvsim.engine.limits import FILES_A_REMOTE_WORKER, room_for_workers, too_few_files
from cvsim.engine.network.hub import Hub, node_command, open_hub, wait_or_end, worker_variables
from cvsim.engine.pool import Pool, SupervisedPool
from cvsim.engine.slurm.commands import is_passing
from cvsim.engine.slurm.inside import allocated_nodes, this_job
from cvsim.errors import RunError, logger

ATTEMPTS = 3

_PAUSE_SECONDS = 5.0
_WATCHDOG = "cvsim.engine.slurm.watchdog"


@dataclass
class _Node:
    name: str
    log: Path
    step: "subprocess.Popen[bytes] | None" = None
    starts: int = 0
    has_connected: bool = False  # since its last start
    failed_starts: int = 0
    next_start: float = 0.0


class Steps(SupervisedPool):
    def __init__(
        self, hub: Hub, wait: float | None, setup: JobSetup, nodes: list[_Node], afterwards: str
    ) -> None:
        """`afterwards` is shell code that each node runs when its workers have ended."""
        super().__init__(hub.client, wait)
        self._hub, self._setup, self._nodes = hub, setup, nodes
        self._shell = ["sh", "-c", f'"$@"; {afterwards}', "cvsim-node"]

    def advice(self) -> str:
        return (
            "Likely causes: SLURM's controller is not answering srun; or the nodes cannot reach "
            f"the driver's interface, at {', '.join(self._hub.addresses)}. 'cvsim doctor' checks "
            f"the network. The nodes' logs are in {self._setup.folder}."
        )

    def _supervise(self) -> None:
        connected = {name.partition("-")[0] for name in self._hub.worker_names()}
        for position, node in enumerate(self._nodes):
            if node.step and f"node{position}.{node.starts}" in connected:
                node.has_connected, node.failed_starts = True, 0
            if node.step and node.step.poll() is not None:
                self._note_end(node)
            if (
                not node.step
                and node.failed_starts < ATTEMPTS
                and time.monotonic() > node.next_start
            ):
                self._start(position, node)
        if all(node.failed_starts >= ATTEMPTS for node in self._nodes):
            names = ", ".join(node.name for node in self._nodes[:10])
            raise RunError(f"no node could start its workers: {names}.{quoted_ending(node.log)}")

    def _note_end(self, node: _Node) -> None:
        node.step, node.next_start = None, time.monotonic() + _PAUSE_SECONDS
        said_by_srun = [line for line in last_lines(node.log) if line.startswith("srun: ")]
        if node.has_connected:
            logger.warning(f"The workers on node {node.name} have ended. See {node.log}.")
        elif not any(map(is_passing, said_by_srun)):
            node.failed_starts += 1
            if node.failed_starts == ATTEMPTS:
                logger.warning(f"Avoiding node {node.name}.{quoted_ending(node.log)}")

    def _start(self, position: int, node: _Node) -> None:
        profile, hub = self._setup.profile, self._hub
        node.starts, node.has_connected = node.starts + 1, False
        name = f"node{position}.{node.starts}"
        workers = node_command(
            self._setup.python, hub.addresses, name, profile.cores, hub.credentials
        )
        workers += ["--interface", profile.interface] if profile.interface else []
        place = ["--nodes=1", "--ntasks=1", f"--nodelist={node.name}"]
        options = [f"--cpus-per-task={profile.cores}", "--export=ALL", "--mpi=none", "--quiet"]
        with node.log.open("a") as log:
            print(f"{STARTING} {node.name}.", file=log, flush=True)
            node.step = subprocess.Popen(
                ["srun", *place, *options, *self._shell, *workers],
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                # The cores may be held by the step of an interactive shell.
                env=os.environ | worker_variables() | {"SLURM_OVERLAP": "1"},
                start_new_session=True,  # Ctrl-C is for the driver
            )


@contextlib.contextmanager
def allocation_pool(setup: JobSetup, wait: float | None, job_name: str | None) -> Iterator[Pool]:
    profile, (_, stem) = setup.profile, claim_names(setup, job_name)
    nodes = [_Node(n, setup.folder / f"worker-{this_job()}-{n}.log") for n in allocated_nodes()]
    workers = len(nodes) * profile.cores
    if (allowed := room_for_workers(workers, FILES_A_REMOTE_WORKER)) < workers:
        limit = too_few_files(workers, allowed, FILES_A_REMOTE_WORKER)
        raise RunError(f"{limit} Ask for fewer nodes, or use the mode array.")
    credentials = setup.folder / f"credentials-{stem.rstrip('-')}"
    watchdog = [setup.python, "-P", "-m", _WATCHDOG, str(credentials), str(setup.store)]
    watchdog.append(os.environ.get("SLURMD_NODENAME", ""))
    afterwards = f"{shlex.join(watchdog)} 2> /dev/null" if job_name else ""
    try:
        with (
            open_hub(credentials, setup.interface, profile.tls, profile.dashboard) as hub,
            Steps(hub, wait, setup, nodes, afterwards) as steps,
        ):
            yield steps
    finally:  # the workers end with the scheduler
        wait_or_end([node.step for node in nodes if node.step])
