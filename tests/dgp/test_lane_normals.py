"""The normals that are drawn in lanes, and the option that chooses them."""

import json
import math
import shutil
import zlib

import numpy as np
import pytest
from scipy import stats

import cvsim
from cvsim.dgp.kernels.lane_normals import fill_normals, fill_words
from cvsim.dgp.normals import LaneGenerator, draw_normals, draw_walks
from cvsim.dgp.streams import block_stream

from support.specs import ROOT

KEY = np.random.SeedSequence(7, spawn_key=(zlib.crc32(b"random-walk"), 50, 3))


class Words(np.random.bit_generator.ISeedSequence):
    def __init__(self, words):
        self.words = words

    def generate_state(self, n_words, dtype):
        return self.words


def numpys_words(count):
    """(count, 16), from sixteen of NumPy's own generators, seeded as documented."""
    seeds = KEY.generate_state(51, np.uint64)[3:].reshape(16, 3)
    return np.array([np.random.SFC64(Words(words)).random_raw(count) for words in seeds]).T


def plain_normals(words):
    first, second = words[0::2], words[1::2]
    radius = np.sqrt(-2 * np.log(1 - ((first >> 12) + 0.5) / 2**52))
    angle = (((second >> 12) + 0.5) / 2**52 - 0.5) * np.pi
    side = np.where((second >> 11) & 1, -1, 1)
    return np.hstack([side * radius * np.cos(angle), radius * np.sin(angle)]).ravel()


def test_each_lane_has_numpys_bits():
    words, state = (
        np.empty((2, 5000, 16), np.uint64),
        block_stream(7, "random-walk", 50, 3, "lanes").lanes,
    )
    for part in words:
        fill_words(state, part)
    np.testing.assert_array_equal(words.reshape(-1, 16), numpys_words(10_000))


@pytest.mark.parametrize("n", [1, 31, 32, 33, 1024, 1057, 100_000])
def test_the_normals_are_box_and_mullers(n):
    random, normals = LaneGenerator(KEY), np.empty((2, 1, n))
    for part in normals:
        draw_normals(random, part)
    used = 32 * math.ceil(n / 32)
    expected = plain_normals(numpys_words(used // 8)).reshape(2, 1, used)[..., :n]
    np.testing.assert_allclose(normals, expected, rtol=0, atol=1e-14)


def test_the_extreme_words_give_finite_normals():
    state, normals = np.zeros((4, 16), np.uint64), np.empty(32)
    state[0, :4] = [0, 2**64 - 1, 2**63, 2**64 - 2**13]
    words = np.empty((2, 16), np.uint64)
    fill_words(state.copy(), words)
    fill_normals(state, normals)
    np.testing.assert_allclose(normals, plain_normals(words), rtol=0, atol=1e-14)
    assert np.hypot(normals[1], normals[17]) == pytest.approx(math.sqrt(106 * math.log(2)))


def test_walks_sum_those_normals():
    walks, shocks = np.empty((2, 7, 30))
    draw_walks(LaneGenerator(KEY), 3.0, 0.5, walks)
    draw_normals(LaneGenerator(KEY), shocks)
    np.testing.assert_allclose(walks, 3 + (shocks + 0.5).cumsum(axis=1))


@pytest.mark.full
def test_a_billion_normals():
    """Moments, tails, and products within and between lanes, over many blocks' streams."""
    rows, blocks, cuts = 2**12, 3816, np.array([3, 4, 4.5, 5, 5.5, 6])
    z, n = np.empty((rows, 64)), rows * 64 * blocks  # two rounds of 16 cosines and 16 sines
    powers, tails, products = np.zeros(6), np.zeros((2, 6)), np.zeros((2, 64, 64))
    for block in range(blocks):
        draw_normals(block_stream(0, "normals", 64, block, "lanes"), z)
        flat = z.ravel()
        two = flat * flat
        three = two * flat
        powers += [flat.sum(), two.sum(), three.sum(), two @ two, two @ three, three @ three]
        far = flat[two > 9][:, None]
        tails += [(far > cuts).sum(axis=0), (far < -cuts).sum(axis=0)]
        excess = (two - 1).reshape(z.shape)
        products += [z.T @ z, excess.T @ excess / 2]
    assert n > 10**9
    moments = (powers / n - [0, 1, 0, 3, 0, 15]) / np.sqrt(np.array([1, 2, 15, 96, 945, 10170]) / n)
    expected = n * stats.norm.sf(cuts)
    tail_p = np.minimum(stats.poisson.cdf(tails, expected), stats.poisson.sf(tails - 1, expected))
    pairs = products[:, *np.tril_indices(64, -1)] / math.sqrt(n / 64)
    print(moments.round(2), tails, expected.round(1), np.abs(pairs).max(axis=1), pairs.std(axis=1))
    assert np.abs(moments).max() < 4
    assert tail_p.min() > 1e-4
    assert np.abs(pairs).max() < 5
    assert min(stats.kstest(each, "norm").pvalue for each in pairs) > 1e-3


SPEC = {"test": "adf", "T": 30, "k": 1, "replications": 20_000, "probabilities": 0.05}


def test_a_released_test_takes_lanes_only_when_asked(client):
    usual, named, lanes = (
        cvsim.run(SPEC | keys, store, client)
        for store, keys in {"a": {}, "b": {"stream": "numpy"}, "c": {"stream": "Lanes"}}.items()
    )
    assert usual.checksum == named.checksum != lanes.checksum
    assert abs(usual.critical_value - lanes.critical_value) < 4 * math.sqrt(2) * usual.std_error
    assert (usual.cvsim_format_version, named.cvsim_format_version) == (1, 1)
    assert (lanes.cvsim_format_version, lanes.stream) == (2, "lanes")
    assert cvsim.run(json.loads(lanes.spec), "c", client).checksum == lanes.checksum
    with pytest.raises(cvsim.StoreError, match="stream: the store has lanes, the spec has numpy"):
        cvsim.run(SPEC, "c", client)
    for dataset, stream in [(usual, None), (lanes, "lanes")]:
        assert cvsim.critical_values(**SPEC, stream=stream).item() == dataset.critical_value.item()


def test_a_new_test_records_numpys_stream_too(client):
    spec = SPEC | {"test": "engle-granger", "replications": 100}
    numpy = cvsim.run(spec | {"stream": "numpy"}, "a", client)
    assert json.loads(numpy.spec)["stream"] == "numpy"
    assert numpy.checksum != cvsim.run(spec, "b", client).checksum


def test_the_fixture_of_a_lane_store_opens_and_grows(client):
    shutil.copytree(ROOT / "tests/fixtures/format-2-lanes.zarr", "old")
    old = cvsim.open_store("old")
    spec = json.loads(old.spec)
    assert (cvsim.run(spec, "again", client).checksum == old.checksum).all()
    grown, fresh = (cvsim.run(spec | {"replications": 90}, s, client) for s in ("old", "new"))
    assert (grown.checksum == fresh.checksum).all()
