"""The public surface, and the wheel."""

import shutil
import subprocess

import pytest

import cvsim

from support.specs import ROOT


def test_no_submodule_shadows_a_public_name():
    assert not {path.stem for path in (ROOT / "cvsim").iterdir()} & set(cvsim.__all__)
    assert all(hasattr(cvsim, name) for name in cvsim.__all__)


def git_url(folder):
    """Of a repository of the working tree's tracked files, so that it needs no commit here."""
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@localhost"]
    files = subprocess.run(
        [*git, "ls-files", "-z"], cwd=ROOT, capture_output=True, check=True, text=True
    )
    for name in filter(None, files.stdout.split("\0")):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, folder / name)
    for command in (["init"], ["add", "."], ["commit", "-m", "Copy"]):
        subprocess.run([*git, *command], cwd=folder, capture_output=True, check=True)
    return f"git+{folder.as_uri()}"


@pytest.mark.slow
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_copy_works_outside_the_checkout(processes, tmp_path, source):
    def succeeds(process):
        status, output = process.finish()
        assert status == 0, output
        return output

    offline = ["--no-deps", "--no-build-isolation", "--no-index"]
    if source == "wheel":
        succeeds(processes.python("-m", "pip", "wheel", *offline, "--wheel-dir", tmp_path, ROOT))
    package = git_url(tmp_path / "repository") if source == "git" else next(tmp_path.glob("*.whl"))
    succeeds(processes.python("-m", "pip", "install", *offline, "--target", "site", package))

    env = {"PYTHONPATH": tmp_path / "site"}
    where = succeeds(
        processes.python("-c", "import cvsim.resources as r; print(r.CONFIGS)", env=env)
    )
    assert where.strip() == str(tmp_path / "site" / "cvsim" / "configs")
    assert "T = 120" in succeeds(processes.cvsim("run", "quickstart", env=env))
    assert "atlas" in succeeds(processes.cvsim("lookup", "johansen", "--T", 80, env=env))
    succeeds(processes.cvsim("page", env=env))
    assert (tmp_path / "calculator.html").stat().st_size > 1e6
    if source == "wheel":
        assert "Table VIII" in succeeds(
            processes.cvsim("replicate", "perron", "--replications", 500, env=env)
        )
