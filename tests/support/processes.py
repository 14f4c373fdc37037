"""Real processes for tests."""

import contextlib
import json
import os
import subprocess
import sys
import time

import psutil

import cvsim

PATIENCE = 180  # seconds; only a hang should reach it


def wait_for(condition, what, pause=0.05):
    deadline = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < deadline, f"timed out waiting for {what}"
        time.sleep(pause)
    return found


def saved(store):
    """Replications in the store, or 0 before it exists."""
    return int(cvsim.open_store(store).replications.sum()) if store.exists() else 0


def is_gone(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def listening_addresses(process):
    family = [process, *process.children(recursive=True)]
    sockets = [socket for member in family for socket in member.net_connections()]
    return {socket.laddr.ip for socket in sockets if socket.status == psutil.CONN_LISTEN}


class Started(psutil.Popen):
    def finish(self, seconds=PATIENCE):
        """The exit status and all that it printed."""
        return self.wait(seconds), self.log.read_text()


class Processes:
    def __init__(self, folder):
        self.folder, self.started = folder, []

    def start(self, *command, env=None):
        log = self.folder / f"process-{len(self.started)}.log"
        with log.open("w") as output:
            process = Started(
                [*map(str, command)],
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                env=os.environ | {k: str(v) for k, v in (env or {}).items()},
                start_new_session=True,
            )
        process.log = log
        self.started.append(process)
        return process

    def python(self, *arguments, env=None):
        return self.start(sys.executable, *arguments, env=env)

    def cvsim(self, *arguments, env=None):
        return self.python("-m", "cvsim", *arguments, env=env)

    def scheduler(self):
        """`dask scheduler` on loopback. Returns the process and its address."""
        file = self.folder / f"scheduler-{len(self.started)}.json"
        options = ["--port", 0, "--scheduler-file", file, *_LOOPBACK]
        process = self.python("-m", "dask", "scheduler", *options)
        wait_for(lambda: file.exists() and file.read_text().endswith("}"), "the scheduler")
        return process, json.loads(file.read_text())["address"]

    def worker(self, address, env=None):
        options = ["--nthreads", 1, "--no-nanny", "--local-directory", self.folder, *_LOOPBACK]
        return self.python("-m", "dask", "worker", address, *options, env=env)

    def end_all(self):
        for process in self.started:
            with contextlib.suppress(psutil.NoSuchProcess):
                for member in [*process.children(recursive=True), process]:
                    with contextlib.suppress(psutil.NoSuchProcess):
                        member.kill()
                process.wait(PATIENCE)


_LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
