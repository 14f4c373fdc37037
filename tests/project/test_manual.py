"""The manual's examples run as written, and its links lead somewhere.

Blocks marked `bash` are make targets, which are run apart.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

import cvsim

from support.specs import ROOT

PAGES = [ROOT / "README.md", ROOT / "results" / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
pages = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text())


@pytest.fixture
def _as_in_a_clone():
    Path("cvsim").mkdir()
    for folder in ("cvsim/data", "configs", "docs", "jobs"):
        Path(folder).symlink_to(ROOT / folder)


@pages
@pytest.mark.usefixtures("_as_in_a_clone")
def test_links_specs_and_make_targets(page):
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
        file = page.parent / target if target else page
        assert file.exists(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", file.read_text())
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]
    for text in blocks(page, "yaml"):
        Path("spec.yaml").write_text(text)
        assert cvsim.load_spec("spec.yaml").test == yaml.safe_load(text)["test"]
    for target in re.findall(r"(?m)(?:^|`)make ([a-z-]+)", page.read_text()):
        assert re.search(rf"(?m)^{target}:", (ROOT / "Makefile").read_text())


@pytest.mark.slow
@pages
@pytest.mark.usefixtures("_as_in_a_clone")
def test_examples(page):
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}
    runners = {"sh": ["sh", "-e", "-c"], "python": [sys.executable, "-P", "-c"]}
    for language, runner in runners.items():
        for code in blocks(page, language):
            done = subprocess.run([*runner, code], env=environment, capture_output=True, text=True)
            assert done.returncode == 0, code + done.stderr


def test_the_worked_example_is_the_file():
    assert blocks(ROOT / "docs/own-code.md", "python") == [
        (ROOT / "docs/examples/my_tests.py").read_text()
    ]


@pytest.mark.parametrize(
    ("page", "language", "file"),
    [
        ("example-cluster", "yaml", "no-trend.yaml"),
        ("example-own-test", "text", "ratio-tables.yaml"),
        ("example-own-test", "python", "my_tests.py"),
    ],
)
def test_an_example_quotes_its_file(page, language, file):
    (quoted,) = blocks(ROOT / f"docs/{page}.md", language)
    assert quoted in (ROOT / "docs/examples" / file).read_text()


def test_the_citation_has_this_version():
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text())["version"] == cvsim.__version__
