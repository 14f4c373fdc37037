"""Errors of the file system that pass by themselves."""

import errno
import sys
import time
from collections.abc import Callable
from typing import TypeVar

Outcome = TypeVar("Outcome")

PAUSES = (0.01, 0.05, 0.2, 0.5, 1.0, 2.0)


def retried(action: Callable[[], Outcome]) -> Outcome:
    for pause in PAUSES:
        try:
            return action()
        except OSError as error:
            if not _passes(error):
                raise
        time.sleep(pause)
    return action()


def _passes(error: OSError) -> bool:
    """NFS loses a file that was just replaced. Windows moves no file that a reader has open."""
    in_use = sys.platform == "win32" and isinstance(error, PermissionError)
    return in_use or error.errno == errno.ESTALE
