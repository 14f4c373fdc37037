"""What runs on a worker. Drivers call it by name, so its signatures must never change."""

import pickle
import socket

from cvsim.errors import RunError
from cvsim.simulation.plan.build import build
from cvsim.simulation.plan.scans import Scan, Tally


def simulate(drivers_build: str, pickled_scan: bytes, start: int, stop: int) -> Tally:
    if drivers_build != build():
        raise RunError(
            f"a worker on {socket.gethostname()} runs cvsim {build()}, but the driver runs "
            f"{drivers_build}. Install the same version on both, and restart the workers."
        )
    scan: Scan = pickle.loads(pickled_scan)
    return scan.simulate(start, stop)


def merge(*tallies: Tally) -> Tally:
    return Tally.merge(*tallies)
