"""Importing dask-jobqueue without its Ctrl-C handler.

Its import installs one that exits with status 0, and fails outside the main thread for that reason.
"""

import functools
import importlib
import signal
from typing import Any


@functools.cache
def job_class_of(scheduler: str) -> Any:
    install = signal.signal

    def install_unless_jobqueues(signalnum: int, handler: Any) -> Any:
        if str(getattr(handler, "__module__", "")).startswith("dask_jobqueue"):
            return signal.getsignal(signalnum)
        return install(signalnum, handler)

    signal.signal = install_unless_jobqueues
    try:
        module = importlib.import_module(f"dask_jobqueue.{scheduler}")
    finally:
        signal.signal = install
    classes = {name.lower(): value for name, value in vars(module).items()}
    return classes[f"{scheduler}job"]
