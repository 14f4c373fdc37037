"""`die_in_checkpoint.py N ARGUMENT...` runs cvsim, and SIGKILLs it inside a checkpoint.

A checkpoint lasts milliseconds, so a signal from outside would seldom hit one. This dies before
the Nth write or rename of a staged file, counted from the first write of new counts.
"""

import os
import signal
import sys

from cvsim.cli import main


def die_at(fatal_step):
    steps = 0

    def count(event, arguments):
        nonlocal steps
        paths = str(arguments[:2]) if event in ("open", "os.rename") else ""
        if "/stage/" in paths and (steps or ("/stage/counts/" in paths and "/c/" in paths)):
            steps += 1
            if steps == fatal_step:
                os.kill(os.getpid(), signal.SIGKILL)

    sys.addaudithook(count)


if __name__ == "__main__":
    die_at(int(sys.argv.pop(1)))
    main()
