"""Calling SLURM's commands, and waiting out a controller that is busy or down."""

import os
import random
import re
import shutil
import subprocess
import threading
import time
from collections.abc import Callable, Mapping
from typing import TypeVar

from cvsim.errors import RunError, SpecError, logger

Answer = TypeVar("Answer")

PAUSE_SECONDS = (1.0, 10.0)  # the first and the longest

_COMMAND_SECONDS = 120
# SLURM's own words, from its table of errors, for faults that are not the request's.
_PASSING = re.compile(
    "unable to contact slurm controller|socket timed out|zero bytes were transmitted"
    "|connection (refused|reset|timed out|failure)|temporarily un(available|able)"
    "|controller is in standby|backup controller in standby|unexpected message received"
    "|message (send|receive) failure|transport endpoint is not connected"
    "|rate limit exceeded|protocol authentication error|problem talking to the database",
    re.IGNORECASE,
)


class UnansweredError(RunError):
    """SLURM gave no answer, so the request may or may not have been carried out."""


class RefusedError(SpecError):
    def __init__(self, complaint: str) -> None:
        self.complaint = " ".join(complaint.split()).rstrip(".")
        super().__init__(
            f"the scheduler refused the job: {self.complaint}. Check the profile's partition, "
            "account, walltime, cores, memory and directives."
        )

    @property
    def finds_no_node(self) -> bool:
        return "node configuration is not available" in self.complaint


def is_installed() -> bool:
    return shutil.which("squeue") is not None


def is_passing(complaint: str) -> bool:
    return _PASSING.search(complaint) is not None


def call(*command: str, script: str = "", environment: Mapping[str, str] | None = None) -> str:
    """The command's output. It raises UnansweredError, or RefusedError."""
    # The user's own defaults for these commands would hide jobs, or stop to ask.
    unwanted = ("SQUEUE_", "SCANCEL_", "SINFO_", "SACCT_")
    given = os.environ if environment is None else environment
    try:
        done = subprocess.run(
            command,
            input=script,
            capture_output=True,
            text=True,
            errors="replace",
            env={name: value for name, value in given.items() if not name.startswith(unwanted)},
            timeout=_COMMAND_SECONDS,
            start_new_session=True,  # Ctrl-C must not cut a submission off from its id
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise UnansweredError(f"SLURM's {command[0]} hung for {_COMMAND_SECONDS} s.") from None
    except OSError as error:
        raise RefusedError(f"{command[0]}: {error.strerror}") from None
    if not done.returncode:
        return done.stdout
    complaint = " ".join((done.stderr.strip() or done.stdout).split())
    if done.returncode < 0 or is_passing(complaint):
        raise UnansweredError(f"SLURM's {command[0]} got no answer: {complaint.rstrip('.')}.")
    raise RefusedError(complaint)


class Patience:
    """Tries again, ever less often, for `seconds` or until `give_up` is set."""

    def __init__(self, seconds: float, give_up: threading.Event | None = None) -> None:
        self._seconds, self._give_up = seconds, give_up or threading.Event()

    def ask(self, request: Callable[[], Answer]) -> Answer:
        deadline, pause = time.monotonic() + self._seconds, PAUSE_SECONDS[0]
        while True:
            try:
                return request()
            except UnansweredError as error:
                if time.monotonic() + pause > deadline or self._give_up.is_set():
                    raise
                if pause == PAUSE_SECONDS[0]:
                    logger.warning("%s Trying again.", error)
                # At random, or a thousand tasks would greet the controller at once.
                if self._give_up.wait(pause * random.uniform(0.7, 1)):
                    raise
                pause = min(2 * pause, PAUSE_SECONDS[1])


ONCE = Patience(0)
AT_A_TERMINAL = Patience(600)
UNATTENDED = Patience(6 * 3600)
