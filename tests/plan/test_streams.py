import zlib

import numpy as np
import pytest

import cvsim
from cvsim.dgp.random_walk import RandomWalk
from cvsim.dgp.streams import block_size, generate
from cvsim.simulation.plan.scans import scans_of

from support.specs import small


def series(start, stop, T=50, seed=7, generator=RandomWalk()):  # noqa: B008
    return np.concatenate([block.copy() for block in generate(generator, seed, T, start, stop)])


def test_the_stream_is_the_documented_one():
    key = np.random.SeedSequence(7, spawn_key=(zlib.crc32(b"random-walk"), 50, 3))
    shocks = np.random.Generator(np.random.SFC64(key)).standard_normal((2048, 50))
    np.testing.assert_array_equal(series(3 * 2048, 4 * 2048), shocks.cumsum(axis=1))


def test_block_sizes_are_the_documented_ones():
    sizes = {T: block_size(T) for T in (5, 128, 129, 1000, 16_384, 100_000)}
    assert sizes == {5: 2048, 128: 2048, 129: 1024, 1000: 256, 16_384: 16, 100_000: 16}


@pytest.mark.parametrize(("start", "stop"), [(0, 1), (100, 2048), (2047, 2049), (17, 4500)])
def test_a_replication_is_the_same_in_any_range(start, stop):
    np.testing.assert_array_equal(series(start, stop), series(0, 5000)[start:stop])


def test_parameters_share_the_shocks():
    moved = series(0, 5, generator=RandomWalk(drift=0.5, initial=3))
    np.testing.assert_allclose(moved, series(0, 5) + 3 + 0.5 * np.arange(1, 51))


def test_rules_share_a_scan_and_models_do_not():
    spec = cvsim.Spec(**small(model=[1, 3], break_rule=["min-t", "max-f"]))
    assert [len(scan.cells) for scan in scans_of(spec)] == [4, 4, 4, 4]
