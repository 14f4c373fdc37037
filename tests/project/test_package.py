"""The public surface, and the wheel."""

import zipfile

import pytest

import cvsim

from support.specs import ROOT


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
