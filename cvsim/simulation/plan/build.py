"""Which code made a number."""

import functools
import hashlib
import socket
from pathlib import Path

from cvsim.errors import RunError
from cvsim.version import __version__

_DECIDE_THE_NUMBERS = "numerics methods dgp simulation/plan simulation/distribution.py fields.py"


@functools.cache
def build() -> str:
    """The version and a digest of the code: installations from git can share a version."""
    package, digest = Path(__file__).parents[2], hashlib.sha256()
    for name in _DECIDE_THE_NUMBERS.split():
        for source in sorted((package / name).rglob("*.py")) or [package / name]:
            digest.update(source.read_text(encoding="utf-8").encode())
    return f"{__version__} (code {digest.hexdigest()[:8]})"


def check_build(drivers_build: str) -> None:
    if drivers_build != build():
        raise RunError(
            f"a worker on {socket.gethostname()} runs cvsim {build()}, but the driver runs "
            f"{drivers_build}. Install the same version on both, and restart the workers."
        )
