"""Which random numbers a replication gets. Stores depend on this: it must never change."""

import functools
import zlib
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from cvsim.dgp.base import Generator
from cvsim.dgp.normals import LaneGenerator, StreamName
from cvsim.errors import RunError
from cvsim.numerics.arrays import Floats

_STREAM_SUMS = (140.70922187896838, 11.620010094133349, 9979.397639353545, 989670)


def block_size(T: int) -> int:
    """Replications in a block: the power of two, from 16 to 2,048, that fills at most 2 MiB."""
    most = max(16, min(2048, 2**18 // T))
    return 1 << (most.bit_length() - 1)


def block_stream(
    seed: int, generator: str, T: int, block: int, stream: StreamName = "numpy"
) -> np.random.Generator:
    """The generator's name is in the key and its parameters are not, so they share shocks."""
    seeds = np.random.SeedSequence(seed, spawn_key=(zlib.crc32(generator.encode()), T, block))
    if stream == "lanes":
        return LaneGenerator(seeds)
    return np.random.Generator(np.random.SFC64(seeds))


@functools.cache
def check_numpy_streams() -> None:
    """NumPy does not promise to keep its streams. If they changed, a resume would mix two."""

    def stream() -> np.random.Generator:
        return block_stream(0, "random-walk", 100, 0)

    size = 20_000  # enough to reach the samplers' rare branches
    sums = [
        stream().standard_normal(size).sum(),
        stream().standard_t(5, size).sum(),
        stream().random(size).sum(),
        stream().integers(0, 100, size).sum(),
    ]
    if not np.allclose(sums, _STREAM_SUMS, rtol=0, atol=1e-7):
        raise RunError(
            f"NumPy {np.__version__} draws other random numbers than those that define cvsim's "
            "seeded results. Upgrade cvsim, or install NumPy 2.4."
        )


def generate(
    generator: Generator,
    seed: int,
    T: int,
    start: int,
    stop: int,
    variables: int | None = None,
    stream: StreamName = "numpy",
) -> Iterator[Floats]:
    """The series of replications start..stop-1, a block at a time, in one reused buffer.

    They are (R, T); or (R, T, variables), with each variable's dates side by side in memory.
    """
    size = block_size(T * (variables or 1))
    rows = np.empty((size, variables, T) if variables else (size, T))
    fill, series = (generator.fill_system, rows.mT) if variables else (generator.fill, rows)
    for first in range(start - start % size, stop, size):
        fill(block_stream(seed, generator.name, T, first // size, stream), rows)
        yield series[max(start - first, 0) : stop - first]


@dataclass(frozen=True)
class PilotStream:
    """Replications so far along the stream that no run reaches them."""

    generator: Generator
    seed: int
    T: int
    stream: StreamName = "numpy"

    def blocks(self, replications: int, variables: int | None = None) -> Iterator[Floats]:
        stop = 2**50 + replications
        return generate(self.generator, self.seed, self.T, 2**50, stop, variables, self.stream)
