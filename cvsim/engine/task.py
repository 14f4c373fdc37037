"""What runs on a worker. Drivers call it by name, so its signatures must never change."""

import functools
import hashlib
import pickle
import socket
from pathlib import Path

from cvsim.errors import RunError
from cvsim.plan.scans import Scan, Tally
from cvsim.version import __version__

_DECIDE_THE_NUMBERS = ("kernels", "procedures", "dgp", "plan", "distribution.py")


@functools.cache
def build() -> str:
    """The version and a digest of the code: installations from git can share a version."""
    package, digest = Path(__file__).parents[1], hashlib.sha256()
    for name in _DECIDE_THE_NUMBERS:
        for source in sorted((package / name).rglob("*.py")) or [package / name]:
            digest.update(source.read_text(encoding="utf-8").encode())
    return f"{__version__} (code {digest.hexdigest()[:8]})"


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
