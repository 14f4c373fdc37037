"""The disk cache, the GIL and the bounds of the scratch arrays."""

import importlib
import shutil

import numpy as np
import pytest
from numba.extending import is_jitted

from support.specs import ROOT

DRAW = """
import numpy as np
from cvsim.dgp.kernels.walk import fill_walks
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
    files = [*ROOT.glob("cvsim/numerics/[a-z]*.py"), *ROOT.glob("cvsim/**/kernels/[a-z]*.py")]
    modules = [".".join(file.relative_to(ROOT).with_suffix("").parts) for file in files]
    functions = {
        f for name in modules for f in vars(importlib.import_module(name)).values() if is_jitted(f)
    }
    entries = [f for f in functions if not f.targetoptions.get("no_cpython_wrapper")]
    assert len(entries) > 15
    assert all(f.targetoptions["nogil"] for f in entries)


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
    blocked = copy_of_the_package(tmp_path) / "dgp" / "kernels" / "__pycache__"
    blocked.touch()
    env = dict.fromkeys(["NUMBA_CACHE_DIR", "XDG_CACHE_HOME", "HOME"], blocked / "below")
    assert cache_hits(processes.python("-c", DRAW, env=env)) == 0
    assert not list(tmp_path.rglob("*.nbi"))


@pytest.mark.parametrize("file", ["numerics/series.py", "methods/outliers/kernels/arima.py"])
def test_editing_any_kernel_file_outdates_the_cache(processes, tmp_path, file):
    edited = copy_of_the_package(tmp_path) / file
    assert [cache_hits(processes.python("-c", DRAW)) for _ in range(2)] == [0, 1]
    edited.write_text(edited.read_text() + "# an edit\n")
    assert cache_hits(processes.python("-c", DRAW)) == 0


BOUNDS = """
import itertools, numpy as np, pytest
from cvsim import Spec, SpecError
from cvsim.simulation.plan.scans import scans_of
from cvsim.numerics.lanes import LaneArray
from cvsim.numerics.jit import kernel
from cvsim.methods.trend_break.perron import Perron

for model, K, extra in itertools.product([1, 2, 3], [0, 1, 6], [0, 1, 30]):
    cells = [Perron(model=model, k=k, kmax=K) for k in (0, K, "f-sig", "maic")]
    T = extra + next(T for T in range(99) if cells[1].length_problem(T) is None)
    Perron.scanner(cells, T)(np.random.default_rng(0).standard_normal((17, T)))

GRIDS = [
    {"test": "adf", "trend": ["n", "ct"], "k": [0, 3, "maic"]},
    {"test": "robust-adf", "k": [0, "bic"]},
    {"test": "kpss", "k": [0, 3, "auto"]},
    {"test": "phillips-perron", "k": [0, 3, "auto"]},
    {"test": "zivot-andrews", "model": [1, 2, 3], "k": [0, 4, "maic"], "trim": 0},
    {"test": "lumsdaine-papell", "model": [1, 2, 3], "k": [0, 4, "maic"], "trim": 0},
    {"test": "lee-strazicich", "model": [1, 2], "breaks": [1, 2], "k": [0, 4, "maic"], "trim": 0},
    {"test": "perron", "trend": "c", "form": ["innovational", "additive"], "k": [0, 4, "maic"]},
    {"test": "perron", "model": [1, 2], "form": "additive", "k": [0, 4, "maic"], "trim": 0},
    {"test": "perron", "model": 3, "form": "innovational", "k": [0, 4, "maic"], "trim": 0},
    {"test": "clemente", "form": ["innovational", "additive"], "k": [0, 4, "maic"], "trim": 0},
    {"test": "mdf", "breaks": [1, 2], "k": [0, 4, "maic"], "trim": 0},
    {"test": "ng-perron", "k": [0, 3, "maic"], "statistic": ["mz-t", "p-t"]},
    {"test": "hegy", "period": [4, 7], "k": [0, 3, "aic"], "statistic": ["t-zero", "f-all"]},
    {"test": "fourier-adf", "frequency": [None, 2], "k": [0, 3, "aic"]},
    {"test": "fourier-kpss", "frequency": [None, 2], "k": [0, 3]},
    {"test": "christiano", "statistic": ["min-sig", "lr-at-max-f"], "pilot_replications": 5000},
    {"test": "robinson", "d": [0.4, 1], "ar_order": [0, 2], "break_terms": ["none", "both"]},
    {"test": "outlier-adf", "order": ["bic", "0,0,0", "2,2,1"], "threshold": 2, "k": [0, "bic"]},
    {"test": "johansen", "variables": [1, 3], "case": [1, 4], "k": [0, 2, "aic"], "kmax": 3},
    {"test": "ardl-bounds", "regressors": [0, 3], "k": [0, "bic"], "q": ["none", 2, "bic"]},
    {"test": "engle-granger", "regressors": [1, 3], "k": [0, 4, "maic"]},
    {"test": "phillips-ouliaris", "k": [0, 3, "auto"]},
    {"test": "gregory-hansen", "model": ["level", "regime-trend"], "k": [0, 4, "maic"], "trim": 0,
     "statistic": ["adf", "z-alpha"]},
    {"test": "gsadf", "k": [0, 2, "bic"], "kmax": 2, "statistic": ["gsadf", "sadf", "bsadf"]},
    {"test": "bai-perron", "trend": "ct", "regressors": 1, "fixed": [None, "trend"], "trim": 0.25,
     "statistic": ["ud-max", "sequential"], "breaks": 2, "covariance": ["classical", "hac"]},
]
for keys in GRIDS:
    shortest = int(str(pytest.raises(SpecError, Spec, T=3, **keys).value).split()[-1][:-1])
    for scan in scans_of(Spec(T=[shortest, shortest + 1, 45], **keys)):
        scan.draw(0, 17)

@kernel
def overrun(array):
    array[0] = array[2]

pytest.raises(IndexError, overrun, LaneArray(2))
"""


@pytest.mark.slow
def test_no_index_leaves_its_array(processes):
    checked = {"NUMBA_BOUNDSCHECK": 1, "NUMBA_OPT": 0}  # optimising would only take time
    status, output = processes.python("-c", BOUNDS, env=checked).finish(600)
    assert status == 0, output
