"""A user's own statistic and generator."""

import shutil
import sys
from pathlib import Path

import numpy as np
import pytest

import cvsim
from cvsim.dgp.streams import block_stream

from support.specs import ROOT, checksums, walks, write_yaml

SPEC = "study/variance-ratio.yaml"
QUICK = ["--replications", 3000, "--store", "store"]


@pytest.fixture(autouse=True)
def _study():
    shutil.copytree(ROOT / "docs" / "examples", "study")


@pytest.mark.slow
def test_the_example_gets_seeds_workers_a_resume_tables_and_p_values(cli, client):
    assert cli("run", SPEC, *QUICK, "--allow-code", "--workers", 2).status == 0
    spec = cvsim.load_spec(SPEC, replications=5000)
    topped_up, fresh = (
        cvsim.run(spec, "store", client),
        cvsim.run(spec.replace(keep_draws=True), None, client),
    )
    assert checksums(topped_up) == checksums(fresh)
    y = block_stream(0, "my_tests:laplace_walk", 50, 0).laplace(size=(2048, 50)).cumsum(axis=1)
    expected = (y[:, 8:] - y[:, :-8]).var(axis=1) / 8 / np.diff(y).var(axis=1)
    np.testing.assert_allclose(fresh.draws.sel(T=50, q=8)[:2048], expected)
    assert cvsim.query(
        "store", T=50, q=8, stat=np.quantile(expected, 0.9)
    ).pvalue.item() == pytest.approx(0.2, abs=0.04)
    assert "T = 30" in cli("table", "store", "--T", 30, "--allow-code", "--workers", 1).out


def test_nothing_runs_without_the_flag_and_reading_imports_nothing(cli, client, processes):
    module = Path("study/my_tests.py")
    module.write_text(module.read_text() + "\nopen('ran', 'w').close()\n")
    np.savetxt("y.csv", walks(1, 50)[0])
    for command in (
        ["run", SPEC],
        ["plan", SPEC],
        ["power", SPEC],
        ["test", "y.csv", "--test", "study.my_tests:variance_ratio"],
    ):
        assert "add --allow-code" in cli(*command).err
    assert not Path("ran").exists()
    cvsim.run(cvsim.load_spec(SPEC, replications=500, tail=["lower", "upper"]), "store", client)
    Path("ran").unlink()
    reading = "import cvsim; cvsim.table('store'); print(cvsim.query('store', stat=1).shape)"
    assert processes.python("-c", reading).finish() == (0, "(8, 8)\n")
    assert "add --allow-code" in cli("table", "store", "--T", 30).err
    assert cli("plot", "store").status == cli("status", "store").status == 0
    assert not Path("ran").exists()


def test_an_edit_guards_the_resume_and_the_cache(client, monkeypatch):
    monkeypatch.chdir("study")
    spec = {"test": "my_tests:variance_ratio", "T": 50, "replications": 500}
    cvsim.run(spec, "store", client)
    y = walks(1, 50)[0]
    before = cvsim.judge(spec["test"], y, replications=500)
    assert before.pvalue == cvsim.judge(spec["test"], y, store="store").pvalue
    Path("my_tests.py").write_text("def variance_ratio(y, q=4):\n    return y[:, -1]\n")
    with pytest.raises(
        cvsim.StoreError, match="the source of my_tests:variance_ratio: the store has"
    ):
        cvsim.run(spec, "store", client)
    with pytest.raises(cvsim.StoreError, match="has been edited"):
        cvsim.judge(spec["test"], y, store="store")
    after = cvsim.judge(spec["test"], y, replications=500)
    assert (after.stat, after.critical_values[0.025] < -10) == (y[-1], True)


def test_a_numba_function_with_a_sibling_module(client):
    Path("study/weights.py").write_text("LAST = 2.0\n")
    code = "import numba\nfrom weights import LAST\n@numba.njit\n"
    code += "def end(y, power):\n    return LAST * y[:, -1] ** power\n"
    Path("study/compiled.py").write_text(code)
    spec = write_yaml(
        "study/spec.yaml", {"test": "compiled:end", "power": 1, "T": 25, "probabilities": 0.975}
    )
    assert cvsim.run(spec, client=client).critical_value.item() == pytest.approx(19.6, abs=0.3)
    assert "study" not in str(sys.path)


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("def f(y): return y", r"shape \(3,\).*shape \(3, 20\)"),
        ("def f(y): return y[:, 0] - y.mean()", "axis=1 missing"),
        ("def f(y): return 1 / 0", "raised ZeroDivisionError"),
        ("def f(y, seed=1): ...", "uses the name 'seed'"),
        ("def f(y, q): ...", "the key 'q' is missing"),
        ("def g(y): ...", "has no function 'f'"),
        ("def f(y) return", "cannot be imported: SyntaxError"),
        ("import cvsim\ncvsim.Spec(test='mine:f', T=20)", "starts this run when it is imported"),
        (None, "no module 'mine'"),
    ],
)
def test_mistakes_show_before_any_work(code, message):
    sys.modules.pop("mine", None)
    if code:
        Path("mine.py").write_text(code)
    with pytest.raises(cvsim.SpecError, match=message):
        cvsim.run({"test": "mine:f", "T": 20}, "store")
    assert not Path("store").exists()
