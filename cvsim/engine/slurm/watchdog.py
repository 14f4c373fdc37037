"""What a node of an allocation runs when its workers have ended.

    python -m cvsim.engine.slurm.watchdog CREDENTIALS STORE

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

_SILENCE_SECONDS = 30.0


def has_died_with_its_node(credentials: Path, store: Path) -> bool:
    """However else the driver ends, its credentials are removed."""
    deadline = time.monotonic() + _SILENCE_SECONDS
    while credentials in credentials.parent.iterdir():
        if time.monotonic() > deadline:
            return True
        if (owner := current_owner(store)) and owner.is_beating(1):
            return False
        time.sleep(0.2)
    return False


if __name__ == "__main__" and has_died_with_its_node(*map(Path, sys.argv[1:])):
    with contextlib.suppress(RefusedError):  # another node was first
        UNATTENDED.ask(lambda: call("scontrol", "requeue", this_job()))
