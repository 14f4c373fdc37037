"""Holding Ctrl-C and SIGTERM back until the run has saved its work."""

import signal
import threading
from types import FrameType
from typing import Any, Self


class DeferredSignals:
    """Notes a signal, and delivers it on exit. A second Ctrl-C does not wait."""

    def __init__(self) -> None:
        self.received: int | None = None
        self._previous: dict[int, Any] = {}

    def __enter__(self) -> Self:
        if threading.current_thread() is threading.main_thread():
            for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
                if signal.getsignal(number) not in (signal.SIG_IGN, None):  # as under nohup
                    self._previous[number] = signal.signal(number, self._note)
        return self

    def _note(self, number: int, frame: FrameType | None) -> None:
        if number == self.received == signal.SIGINT:
            self.received = None
            raise KeyboardInterrupt
        self.received = self.received or number

    def __exit__(self, *exception: object) -> None:
        for number, handler in self._previous.items():
            signal.signal(number, handler)
        if self.received:
            signal.raise_signal(self.received)
