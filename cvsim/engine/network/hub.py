"""A scheduler in this process that workers on other nodes can join."""

import contextlib
import json
import shutil
import subprocess
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from distributed import Client, Scheduler
from distributed.utils import get_ip_interface

from cvsim.engine.local import scheduler_here
from cvsim.engine.network.addresses import LOOPBACK, candidates
from cvsim.engine.network.certificates import CERTIFICATE, KEY, Credentials
from cvsim.engine.pool import DASK_SETTINGS, WORKER_ENVIRONMENT
from cvsim.engine.slurm.inside import other_nodes
from cvsim.errors import RunError
from cvsim.simulation.plan.build import build

NODE_PROGRAM = "cvsim.engine.network.node"
CONNECT_SECONDS = 60

# Outlives a driver that is killed outright. When the pipe closes it removes the credentials, and
# runs a command with the words that it has read, unless the last is "done".
_REAPER = (
    'trap "" INT TERM HUP; words=$(cat); rm -rf -- "$1"; shift; '
    'case $words in *done) ;; *) [ $# -eq 0 ] || exec "$@" $words;; esac'
)


@dataclass(frozen=True)
class Hub:
    client: Client
    addresses: list[str]  # in the order in which workers should try them
    credentials: Path | None  # their folder, under TLS
    tell_reaper: Callable[[str], None]

    def worker_names(self) -> list[str]:
        """Far cheaper than Dask's `scheduler_info`, which has every worker's metrics."""
        return list(self.client.run_on_scheduler(_names))


def _names(dask_scheduler: Scheduler) -> list[str]:
    return [str(worker.name) for worker in dask_scheduler.workers.values()]


@contextlib.contextmanager
def open_hub(
    folder: Path,
    interface: str | None = None,
    tls: bool = True,
    dashboard: str | None = None,
    after_a_kill: Sequence[str] = (),
) -> Iterator[Hub]:
    """`folder` is made for the credentials, and ends when this process does."""
    hosts = [get_ip_interface(interface)] if interface else candidates(other_nodes)
    credentials = Credentials.new() if tls else None
    security = credentials.security() if credentials else None
    with (
        _private_folder(folder, credentials, after_a_kill) as tell_reaper,
        # Each address by name: for "all of them", Dask would guess ours from a public one.
        scheduler_here(dashboard, hosts, n_workers=0, security=security) as client,
    ):
        addresses = client.run_on_scheduler(_addresses)
        yield Hub(client, addresses, folder if tls else None, tell_reaper)


def _addresses(dask_scheduler: Scheduler) -> list[str]:
    return [listener.contact_address for listener in dask_scheduler.listeners]


@contextlib.contextmanager
def _private_folder(
    folder: Path, credentials: Credentials | None, after_a_kill: Sequence[str]
) -> Iterator[Callable[[str], None]]:
    with contextlib.ExitStack() as cleanup:
        try:
            folder.parent.mkdir(parents=True, exist_ok=True)
            folder.mkdir(mode=0o700)
            cleanup.callback(shutil.rmtree, folder, ignore_errors=True)
            reaper = subprocess.Popen(
                ["sh", "-c", _REAPER, "cvsim-reaper", str(folder), *after_a_kill],
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                bufsize=0,
                start_new_session=True,
            )
            cleanup.callback(_dismiss, reaper)
            if credentials:
                credentials.write(folder)
        except OSError as error:
            message = f"{folder.parent}: cannot be written: {error.strerror}. Set log_directory."
            raise RunError(message) from None

        def tell(word: str) -> None:
            assert reaper.stdin is not None
            with contextlib.suppress(OSError):
                reaper.stdin.write(f"{word}\n".encode())

        yield tell


def _dismiss(reaper: "subprocess.Popen[bytes]") -> None:
    with contextlib.suppress(subprocess.TimeoutExpired):  # it may wait on for the controller
        reaper.communicate(timeout=2)


def worker_options(workers: int, credentials: Path | None) -> list[str]:
    """For the node's program, after the addresses."""
    options = ["--build", build(), "--nworkers", str(workers)]
    options += ["--no-dashboard", "--dashboard-address", f"{LOOPBACK}:0"]
    if credentials:
        certificate, key = str(credentials / CERTIFICATE), str(credentials / KEY)
        options += ["--tls-ca-file", certificate, "--tls-cert", certificate, "--tls-key", key]
    return options


def node_command(
    python: str, addresses: Sequence[str], name: str, workers: int, credentials: Path | None
) -> list[str]:
    """Starts single-threaded workers. The batch scheduler limits their memory."""
    options = ["--name", name, "--nthreads", "1", "--memory-limit", "0"]
    options += ["--death-timeout", str(CONNECT_SECONDS), *worker_options(workers, credentials)]
    return [python, "-P", "-m", NODE_PROGRAM, ",".join(addresses), *options]


def worker_variables() -> dict[str, str]:
    settings = DASK_SETTINGS | {"distributed.nanny.pre-spawn-environ": WORKER_ENVIRONMENT}
    return {
        "DASK_" + key.upper().replace(".", "__").replace("-", "_"): (
            json.dumps(value) if isinstance(value, dict) else str(value)
        )
        for key, value in settings.items()
        if ".scheduler." not in key
    }


def wait_or_end(processes: Sequence["subprocess.Popen[bytes]"], seconds: float = 5) -> None:
    for end in (subprocess.Popen.terminate, subprocess.Popen.kill):
        deadline = time.monotonic() + seconds
        for process in processes:
            try:
                process.wait(max(deadline - time.monotonic(), 0))
            except subprocess.TimeoutExpired:
                end(process)
