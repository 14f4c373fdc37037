"""The two streams of normals: NumPy's own, and those drawn in lanes."""

from typing import Annotated, Literal

import numpy as np

from cvsim.fields import Options, one_of
from cvsim.numerics.arrays import Floats

StreamName = Literal["numpy", "lanes"]
Stream = Annotated[StreamName, one_of(StreamName, "streams")]

_LANES = 16  # part of the stream's definition
_WARM_UP = 12  # outputs that NumPy's SFC64 throws away


class StreamKey(Options):
    """Apart from a spec's other keys, since a user's function may have one of this name."""

    stream: Stream | None = None
    """How normals are drawn: numpy, or the faster lanes. By default the test's own."""


class LaneGenerator(np.random.Generator):
    """NumPy's generator, which also carries the lanes' state for `draw_normals`."""

    def __init__(self, seeds: np.random.SeedSequence) -> None:
        from cvsim.dgp.kernels.lane_normals import fill_words

        super().__init__(np.random.SFC64(seeds))  # which takes the first three words
        self.lanes = np.ones((4, _LANES), np.uint64)
        self.lanes[:3] = seeds.generate_state(3 + 3 * _LANES, np.uint64)[3:].reshape(-1, 3).T
        fill_words(self.lanes, np.empty((_WARM_UP, _LANES), np.uint64))


def draw_normals(random: np.random.Generator, series: Floats) -> None:
    """Overwrite `series` (R, T), which is C-ordered."""
    if isinstance(random, LaneGenerator):
        from cvsim.dgp.kernels.lane_normals import fill_normals

        assert series.flags.c_contiguous
        fill_normals(random.lanes, series.reshape(-1))
    else:
        from cvsim.dgp.kernels.walk import fill_noise

        fill_noise(random, series)


def draw_walks(random: np.random.Generator, initial: float, drift: float, series: Floats) -> None:
    if isinstance(random, LaneGenerator):
        from cvsim.dgp.kernels.lane_normals import accumulate

        draw_normals(random, series)
        accumulate(initial, drift, series)
    else:
        from cvsim.dgp.kernels.walk import fill_walks

        fill_walks(random, initial, drift, series)
