"""What a process knows of the SLURM job that it runs in."""

import os
import socket

from cvsim.engine.slurm.commands import RefusedError, UnansweredError, call, is_installed

_PEERS = 8


def is_in_a_job() -> bool:
    return "SLURM_JOB_ID" in os.environ


def this_job() -> str:
    """As scontrol takes it. The plain id of an array's last task would mean the whole array."""
    if task := os.environ.get("SLURM_ARRAY_TASK_ID"):
        return f"{os.environ['SLURM_ARRAY_JOB_ID']}_{task}"
    return os.environ["SLURM_JOB_ID"]


def shared_step() -> str | None:
    """The job step, if srun has started this process as one of several tasks."""
    is_a_terminal = "SLURM_PTY_PORT" in os.environ  # under --pty the other tasks do nothing
    if is_in_a_job() and not is_a_terminal and int(os.environ.get("SLURM_STEP_NUM_TASKS", "1")) > 1:
        restarts = os.environ.get("SLURM_RESTART_COUNT", "0")
        return f"{os.environ['SLURM_JOB_ID']}.{os.environ.get('SLURM_STEP_ID')}.{restarts}"
    return None


def allocated_nodes() -> list[str]:
    return call("scontrol", "show", "hostnames", os.environ["SLURM_JOB_NODELIST"]).split()


def other_nodes() -> list[str]:
    """The addresses of a few other hosts of the cluster. With no controller, those of this job."""
    if not is_installed():
        return []
    try:
        listing = call("sinfo", "--noheader", "--Node", "--format=%N %o")
        known = {row[0]: row[1] for row in map(str.split, listing.splitlines()) if len(row) == 2}
    except (RefusedError, UnansweredError):
        names = [
            os.environ.get("SLURM_SUBMIT_HOST", ""),
            *(allocated_nodes() if is_in_a_job() else []),
        ]
        known = {name: name for name in names if name}
    here = (os.environ.get("SLURMD_NODENAME"), socket.gethostname())
    return [address for name, address in known.items() if name not in here][:_PEERS]
