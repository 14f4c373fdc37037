"""What a node of an allocation runs when its workers have ended.

    python -m cvsim.engine.slurm.watchdog CREDENTIALS STORE DRIVERS_NODE

The job is meant to outlive a node. But if the driver's node dies, SLURM 22.05 leaves the job on the
other nodes until its walltime, with nothing to do.
"""

import contextlib
import sys
import time
from pathlib import Path

from cvsim.engine.slurm.commands import UNATTENDED, RefusedError, call
from cvsim.engine.slurm.inside import this_job
from cvsim.simulation.store.lock import current_owner

_PAUSE_SECONDS = 10.0


def has_died_with_its_node(credentials: Path, store: Path, node: str) -> bool:
    """However else the driver ends, its credentials are removed."""
    next_look = time.monotonic() + _PAUSE_SECONDS
    while credentials in credentials.parent.iterdir():
        if (owner := current_owner(store)) and owner.is_beating(1):
            return False
        if time.monotonic() > next_look:
            # Not before SLURM has given the node up. It would go on telling that node to end the
            # job, and so might end the job's next start there.
            if node not in UNATTENDED.ask(_nodes_left):
                return True
            next_look = time.monotonic() + _PAUSE_SECONDS
        time.sleep(0.2)
    return False


def _nodes_left() -> list[str]:
    nodes = call("squeue", "--noheader", f"--jobs={this_job()}", "--format=%N").strip()
    return call("scontrol", "show", "hostnames", nodes).split()


def main(credentials: str, store: str, node: str) -> None:
    with contextlib.suppress(RefusedError):  # another node was first
        if has_died_with_its_node(Path(credentials), Path(store), node):
            UNATTENDED.ask(lambda: call("scontrol", "requeue", this_job()))


if __name__ == "__main__":
    main(*sys.argv[1:])
