"""Simulated null distributions, kept in the user's cache folder. Losing one only costs time."""

import contextlib
import hashlib
import os
import uuid
from collections.abc import Callable
from pathlib import Path

import numpy as np
import platformdirs

from cvsim.simulation.distribution import Distribution
from cvsim.simulation.plan.build import build

MAX_FILES = 2_000


def cache_folder() -> Path:
    return Path(os.environ.get("CVSIM_CACHE_DIR") or platformdirs.user_cache_dir("cvsim")) / "nulls"


def cached(key: str, compute: Callable[[], Distribution]) -> Distribution:
    """`key` must say everything that decides the draws; the code's own digest is added here."""
    file = cache_folder() / f"{hashlib.sha256((build() + key).encode()).hexdigest()[:32]}.npz"
    with contextlib.suppress(Exception), np.load(file) as saved:  # absent, or damaged in any way
        distribution = Distribution(saved["buckets"], saved["counts"], int(saved["non_finite"]))
        if distribution.checksum == saved["checksum"]:
            return distribution
    distribution = compute()
    with contextlib.suppress(OSError):
        _save(file, distribution)
    return distribution


def _save(file: Path, distribution: Distribution) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    aside = file.with_name(f"{uuid.uuid4().hex}.npz")
    try:
        np.savez_compressed(aside, checksum=distribution.checksum, **vars(distribution))
        aside.replace(file)
    finally:
        aside.unlink(missing_ok=True)
    if len(files := list(file.parent.glob("*.npz"))) > MAX_FILES:
        for old in sorted(files, key=lambda path: path.stat().st_mtime)[: MAX_FILES // 10]:
            old.unlink(missing_ok=True)
