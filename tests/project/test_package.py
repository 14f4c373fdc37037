"""The public surface, and the wheel."""

import inspect
import zipfile

import pytest

import cvsim

from support.specs import ROOT

# Released signatures. A later one may add keyword arguments, and change nothing else.
RELEASED = {
    "load_spec": ["source", "overrides"],
    "open_store": ["path"],
    "perron": ["series", "model", "k", "kmax", "kmin", "break_rule", "break_date", "trim"],
    "query": ["store", "probability", "stat", "selection"],
    "run": ["spec", "store", "client", "workers", "cluster", "progress"],
    "statistic": ["test", "y", "options"],
    "table": ["results", "format", "errors", "digits"],
}


@pytest.mark.parametrize("name", RELEASED)
def test_released_arguments_keep_their_names_and_order(name):
    parameters = inspect.signature(getattr(cvsim, name)).parameters
    assert [p for p in parameters if p in RELEASED[name]] == RELEASED[name]


def test_no_submodule_shadows_a_public_name():
    assert not {path.stem for path in (ROOT / "cvsim").iterdir()} & set(cvsim.__all__)
    assert all(hasattr(cvsim, name) for name in cvsim.__all__)


@pytest.mark.slow
def test_the_wheel_replicates_perron_outside_the_checkout(processes, tmp_path):
    options = ["--no-deps", "--no-build-isolation", "--no-index", "--wheel-dir", tmp_path]
    status, output = processes.python("-m", "pip", "wheel", *options, ROOT).finish()
    assert status == 0, output
    zipfile.ZipFile(next(tmp_path.glob("cvsim_econ-*.whl"))).extractall(tmp_path / "site")
    env = {"PYTHONPATH": tmp_path / "site"}
    where = processes.python("-c", "import cvsim.resources as r; print(r.CONFIGS)", env=env)
    assert where.finish()[1].strip() == str(tmp_path / "site" / "cvsim" / "configs")
    status, output = processes.cvsim("replicate", "perron", "--replications", 500, env=env).finish()
    assert status == 0, output
    assert "Table VIII" in output
