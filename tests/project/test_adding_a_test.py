"""The recipe of docs/architecture.md, followed in a copy of the checkout; and what it refreshes."""

import importlib.util
import json
import re
import shutil
from pathlib import Path

import pytest

from support.specs import ROOT, snapshot


def test_what_comes_from_the_registry_is_not_stale():
    spec = importlib.util.spec_from_file_location("refresh", ROOT / "tools" / "refresh.py")
    spec.loader.exec_module(refresh := importlib.util.module_from_spec(spec))
    stale = [path for path, text in refresh.contents().items() if (ROOT / path).read_text() != text]
    assert stale == [], "run `make refresh`"


@pytest.mark.slow
def test_the_recipe(processes):
    def python(*arguments):
        return processes.python(*arguments, env={"PYTHONPATH": Path.cwd()}).finish(600)

    for folder in ("cvsim", "configs", "docs", "tests", "tools", ".mypy_cache"):
        if (ROOT / folder).exists():  # with the compiled kernels, which saves a minute
            shutil.copytree(ROOT / folder, folder)
    shutil.copy(ROOT / "pyproject.toml", ".")
    before = snapshot("cvsim")

    recipe = (ROOT / "docs" / "architecture.md").read_text()
    steps = re.findall(r"\]\((examples/\w+\.py)\)\s+as\s+`(\S+)`", recipe)
    assert len(steps) == 2
    for example, place in steps:
        shutil.copy(Path("docs", example), place)
    with Path("docs/unit-root-tests.md").open("a") as page:
        page.write("\n`breitung` needs no lags.\n")
    assert python("-m", "pytest", "tests/project", "-k", "not_stale")[0] == 1
    assert python("tools/refresh.py") == (0, "")

    changed = {str(path) for path, text in snapshot("cvsim").items() if before.get(path) != text}
    changed = {path for path in changed if "__pycache__" not in path}
    assert changed == {"cvsim/methods/unit_root/breitung.py", "cvsim/__init__.pyi"}
    chosen = ["-m", "", "-k", "breitung or not_stale"]
    status, output = python("-m", "pytest", "tests/contract", "tests/project", *chosen)
    assert (status, "16 passed" in output) == (0, True), output
    assert python("-m", "mypy")[0] == 0

    use = "import cvsim; print(cvsim.breitung(range(50, 0, -1) * (-1.0) ** np.arange(50)).reject)"
    assert python("-c", f"import numpy as np; {use}") == (0, "True\n")
    data = ["cvsim/data/nelson_plosser.csv", "--column", "cpi", "--log", "--format", "json"]
    table = python("-m", "cvsim", "test", *data, "--test", "adf,breitung", "--diff", "0,1")[1]
    assert [row["test"] for row in json.loads(table)] == ["adf", "breitung"] * 2
    assert "breitung" in python("-m", "cvsim", "lookup", "--help")[1]
    assert '"breitung"' in Path("configs/spec.schema.json").read_text()
