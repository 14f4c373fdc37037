"""Which code made a number."""

import functools
import hashlib
from pathlib import Path

from cvsim.version import __version__

_DECIDE_THE_NUMBERS = ("kernels", "procedures", "dgp", "plan", "distribution.py", "fields.py")


@functools.cache
def build() -> str:
    """The version and a digest of the code: installations from git can share a version."""
    package, digest = Path(__file__).parents[1], hashlib.sha256()
    for name in _DECIDE_THE_NUMBERS:
        for source in sorted((package / name).rglob("*.py")) or [package / name]:
            digest.update(source.read_text(encoding="utf-8").encode())
    return f"{__version__} (code {digest.hexdigest()[:8]})"
