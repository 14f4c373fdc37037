"""`interrupt.py kill|ctrl-c SPEC STORE`, on Windows: stops a run once it has saved new work."""

import ctypes
import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil


def saved(store):
    try:
        cells = json.loads((store / "counts" / "zarr.json").read_text())["attributes"]["store"][
            "cells"
        ]
    except OSError:
        return 0
    return sum(entry[0] for _, entry in cells if entry)


def main(how, spec, store):
    kernel = ctypes.windll.kernel32
    kernel.FreeConsole()
    assert kernel.AllocConsole()  # Ctrl-C goes to every process of a console
    kernel.SetConsoleCtrlHandler(None, False)
    before, deadline = saved(Path(store)), time.monotonic() + 500
    command = [sys.executable, "-m", "cvsim", "run", spec, "--store", store, "--workers", "2"]
    run = psutil.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
    )
    try:
        while saved(Path(store)) == before:
            assert run.poll() is None, run.stdout.read()
            assert time.monotonic() < deadline
            time.sleep(0.1)
        workers = run.children(recursive=True)
        assert len(workers) >= 2
        if how == "kill":
            run.kill()
        else:
            signal.signal(signal.SIGINT, signal.SIG_IGN)
            os.kill(0, signal.CTRL_C_EVENT)
        said = run.communicate(timeout=120)[0].decode()
    finally:
        if run.poll() is None:
            run.kill()
    left = psutil.wait_procs(workers, timeout=60)[1]
    print(json.dumps({"status": run.returncode, "said": said, "left": len(left)}))


if __name__ == "__main__":
    main(*sys.argv[1:])
