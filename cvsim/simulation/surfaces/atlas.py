"""The atlas that ships: a file for each test, which is read when that test is first looked up."""

import functools

from cvsim.resources import DATA
from cvsim.simulation.surfaces.volume import Volume

FOLDER = DATA / "atlas"
SEED = 2026


@functools.cache
def charted_tests() -> tuple[str, ...]:
    return tuple(sorted(file.stem for file in FOLDER.glob("*.npz")))


@functools.cache
def shipped_volume(test: str) -> Volume | None:
    return Volume.read(FOLDER / f"{test}.npz", test) if test in charted_tests() else None


def shipped_volumes() -> dict[str, Volume]:
    return {test: volume for test in charted_tests() if (volume := shipped_volume(test))}
