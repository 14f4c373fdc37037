"""The command, run in this process."""

import contextlib
import io
import logging
import signal
import sys
from typing import NamedTuple
from unittest import mock

from cvsim.cli import main


class Finished(NamedTuple):
    status: int
    out: str
    err: str


def call_cvsim(*arguments):
    out, err = io.StringIO(), io.StringIO()
    handlers = {number: signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)}
    try:
        with (
            mock.patch.object(sys, "argv", ["cvsim", *map(str, arguments)]),
            contextlib.redirect_stdout(out),
            contextlib.redirect_stderr(err),
        ):
            main()
    except SystemExit as exit:
        return Finished(exit.code or 0, out.getvalue(), err.getvalue())
    finally:
        logging.getLogger("cvsim").handlers.clear()
        for number, handler in handlers.items():
            signal.signal(number, handler)
    raise AssertionError("the command returned without an exit status")
