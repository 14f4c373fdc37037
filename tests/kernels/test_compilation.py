"""The disk cache, the GIL and the bounds of the scratch arrays."""

import shutil

import numpy as np
import pytest

from cvsim.kernels import additive, innovational, walk

from support.specs import ROOT

DRAW = """
import numpy as np
from cvsim.kernels.walk import fill_walks
series = np.empty((1, 3))
fill_walks(np.random.default_rng(0), 0.0, 0.0, series)
print(sum(fill_walks.stats.cache_hits.values()), series[0, -1])
"""
LAST_VALUE = np.random.default_rng(0).standard_normal(3).cumsum()[-1]


def cache_hits(process):
    status, output = process.finish()
    assert status == 0, output
    hits, value = output.split()
    assert float(value) == LAST_VALUE
    return int(hits)


def test_kernels_release_the_gil():
    for kernel in (additive.scan_dates, innovational.scan_dates, walk.fill_walks):
        assert kernel.targetoptions["nogil"]


def test_a_cold_cache_shared_by_many_then_damaged(processes, tmp_path):
    env = {"NUMBA_CACHE_DIR": tmp_path / "cache"}
    for process in [processes.python("-c", DRAW, env=env) for _ in range(4)]:
        cache_hits(process)
    assert cache_hits(processes.python("-c", DRAW, env=env)) == 1
    for file in (tmp_path / "cache").rglob("*.nb?"):
        file.write_bytes(file.read_bytes()[:50])
    assert cache_hits(processes.python("-c", DRAW, env=env)) == 0
    assert cache_hits(processes.python("-c", DRAW, env=env)) == 1


def copy_of_the_package(folder):
    shutil.copytree(ROOT / "cvsim", folder / "cvsim", ignore=shutil.ignore_patterns("__pycache__"))
    return folder / "cvsim"


def test_no_writable_cache(processes, tmp_path):
    # A file where each folder should go stops root too, which permissions would not.
    blocked = copy_of_the_package(tmp_path) / "kernels" / "__pycache__"
    blocked.touch()
    env = dict.fromkeys(["NUMBA_CACHE_DIR", "XDG_CACHE_HOME", "HOME"], blocked / "below")
    assert cache_hits(processes.python("-c", DRAW, env=env)) == 0
    assert not list(tmp_path.rglob("*.nbi"))


def test_editing_any_kernel_file_outdates_the_cache(processes, tmp_path):
    edited = copy_of_the_package(tmp_path) / "kernels" / "series.py"
    assert [cache_hits(processes.python("-c", DRAW)) for _ in range(2)] == [0, 1]
    edited.write_text(edited.read_text() + "# an edit\n")
    assert cache_hits(processes.python("-c", DRAW)) == 0


BOUNDS = """
import itertools, numpy as np, pytest
from cvsim.kernels.lanes import LaneArray
from cvsim.kernels.jit import kernel
from cvsim.procedures.perron import Perron

for model, K, extra in itertools.product([1, 2, 3], [0, 1, 6], [0, 1, 30]):
    cells = [Perron(model=model, k=k, kmax=K) for k in (0, K, "f-sig", "maic")]
    T = extra + next(T for T in range(99) if cells[1].length_problem(T) is None)
    Perron.scanner(cells, T)(np.random.default_rng(0).standard_normal((17, T)))

@kernel
def overrun(array):
    array[0] = array[2]

pytest.raises(IndexError, overrun, LaneArray(2))
"""


@pytest.mark.slow
def test_no_index_leaves_its_array(processes):
    status, output = processes.python("-c", BOUNDS, env={"NUMBA_BOUNDSCHECK": 1}).finish()
    assert status == 0, output
