"""What the trial job runs on each node: python -m cvsim.engine.doctor.trial FOLDER

It reads the plan from that folder, and leaves its report there.
"""

import contextlib
import importlib
import json
import os
import socket
import sys
import time
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from cvsim.engine.limits import FILES_A_REMOTE_WORKER, room_for_workers
from cvsim.engine.network.addresses import LOOPBACK, interfaces, obstacles
from cvsim.engine.slurm.commands import Patience, RefusedError
from cvsim.engine.slurm.queue import check_script
from cvsim.errors import RunError
from cvsim.simulation.plan.build import check_build

PLAN = "plan.json"

_PEER_SECONDS = 25.0


@dataclass(frozen=True)
class Plan:
    build: str
    login: dict[str, str]  # where the login host listens, by interface
    markers: list[str]  # files on the other disks that the nodes must see
    script: str  # for sbatch to judge
    workers: int


@dataclass(frozen=True)
class Report:
    unseen: list[str]  # of the markers
    login: list[str]  # the login host's interfaces that this node reaches
    peers: dict[str, list[str]]  # the other nodes' interfaces that it reaches
    sbatch_refusal: str | None
    workers: int  # that its limit on open files allows


@contextlib.contextmanager
def listening() -> Iterator[dict[str, str]]:
    """An address on each interface. A connection is accepted by the system, and told nothing."""
    with contextlib.ExitStack() as sockets:
        addresses = {}
        for name, host in interfaces().items():
            with contextlib.suppress(OSError):
                server = sockets.enter_context(socket.create_server((host, 0)))
                addresses[name] = f"{host}:{server.getsockname()[1]}"
        yield addresses


def _reached(addresses: Mapping[str, str]) -> list[str]:
    outward = {name: at for name, at in addresses.items() if not at.startswith(LOOPBACK)}
    tried = outward or addresses
    return [n for n, why in zip(tried, obstacles([*tried.values()]), strict=True) if why is None]


def _share(folder: Path, node: str, kind: str, content: Any) -> dict[str, Any]:
    """Leave `content` for the other nodes, and return theirs."""
    (folder / f"{node}.aside").write_text(json.dumps(content))
    (folder / f"{node}.aside").rename(folder / f"{node}.{kind}")
    deadline, nodes = time.monotonic() + _PEER_SECONDS, int(os.environ["SLURM_JOB_NUM_NODES"])
    while len(files := [*folder.glob(f"*.{kind}")]) < nodes and time.monotonic() < deadline:
        if any(folder.glob("*.failed")):
            break
        time.sleep(0.2)
    return {file.stem: json.loads(file.read_text()) for file in files if file.stem != node}


def _sbatch_refusal(script: str) -> str | None:
    try:
        check_script(script, Patience(0))
    except RefusedError as error:
        return error.complaint
    except RunError as error:
        return str(error)
    return None


def main(folder: Path) -> None:
    plan, node = Plan(**json.loads((folder / PLAN).read_text())), os.environ["SLURMD_NODENAME"]
    check_build(plan.build)
    for library in ("numba", "distributed", "zarr"):
        importlib.import_module(library)
    importlib.import_module("cvsim.dgp.streams").check_numpy_streams()
    with listening() as addresses:
        peers = _share(folder, node, "listening", addresses)
        report = Report(
            [marker for marker in plan.markers if not Path(marker).exists()],
            _reached(plan.login),
            {peer: _reached(theirs) for peer, theirs in peers.items()},
            _sbatch_refusal(plan.script),
            room_for_workers(plan.workers, FILES_A_REMOTE_WORKER),
        )
        _share(folder, node, "report", asdict(report))  # listening until the others have tried


if __name__ == "__main__":
    try:
        main(Path(sys.argv[1]))
    except RunError as error:
        sys.exit(f"cvsim: {error}")
