"""How a command ends early."""

import contextlib
import signal
import sys
from types import FrameType
from typing import NoReturn

from cvsim.text import printable


def fail(message: object, status: int) -> NoReturn:
    lines = "\n".join(map(printable, str(message).splitlines()))
    with contextlib.suppress(OSError):
        print(f"cvsim: {lines}", file=sys.stderr)
    raise SystemExit(status)


def stop_on_signals(*, resumable: bool) -> None:
    """A command is resumable if it keeps a store. Its run holds a signal back until it is saved."""
    advice = " The same command resumes from the last checkpoint." if resumable else ""

    def stop(number: int, frame: FrameType | None) -> NoReturn:
        fail(f"stopped by {signal.Signals(number).name}.{advice}", 128 + number)

    numbers = [signal.SIGINT, signal.SIGTERM]
    if sys.platform == "win32":
        numbers.append(signal.SIGBREAK)
    for number in numbers:
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, stop)
