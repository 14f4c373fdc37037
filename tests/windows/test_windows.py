"""Windows CPython under Wine gives Linux's results. `make test-windows` builds it."""

import json
import subprocess
from pathlib import Path

import pytest
import xarray as xr

import cvsim

from support.processes import PATIENCE, saved
from support.runs import ENDLESS
from support.specs import ROOT, checksums, undisturbed_checksums, write_yaml

pytestmark = pytest.mark.windows

STORE = Path("store.zarr")
PYTHON = ROOT / ".venv" / "wine" / "python"


def on_windows(*arguments):
    command = [PYTHON, *map(str, arguments)]
    done = subprocess.run(command, input="", capture_output=True, text=True, timeout=3 * PATIENCE)
    assert (done.returncode, "Traceback" in done.stderr) == (0, False), done.stderr
    return done.stdout


def command(*arguments):
    return on_windows("-m", "cvsim", *arguments)


def test_the_quick_start_with_its_table_and_plot(cli, client):
    assert on_windows("-c", "import sys; print(sys.platform)") == "win32\n"
    table = command("run", "quickstart", "--store", STORE)
    xr.testing.assert_equal(
        cvsim.open_store(STORE).checksum, cvsim.run("quickstart", "here", client).checksum
    )
    assert table == command("table", STORE) == cli("table", "here").out
    assert command("plot", STORE).strip().endswith("store.png")
    assert Path("store.png").read_bytes().startswith(b"\x89PNG")


def figures(found):
    if isinstance(found, dict | list):
        items = found.values() if isinstance(found, dict) else found
        return [figure for item in items for figure in figures(item)]
    return [found]


def test_testing_a_series(cli):
    file = ROOT / "cvsim" / "data" / "nelson_plosser.csv"
    options = ["--column", "real_gnp", "--log", "--kmax", 4, "--seed", 1, "--robust", "always"]
    there = json.loads(
        command("test", f"Z:{file}", *options, "--format", "json", "--plot", "gnp.png")
    )
    here = json.loads(cli("test", file, *options, "--format", "json").out)
    close = [pytest.approx(x, rel=1e-9) if isinstance(x, float) else x for x in figures(here)]
    assert figures(there) == close
    assert Path("gnp.png").read_bytes().startswith(b"\x89PNG")


def test_a_run_that_is_killed_or_interrupted_resumes():
    spec = write_yaml("spec.yaml", ENDLESS)
    for how in ("kill", "ctrl-c"):
        before = saved(STORE)
        ending = json.loads(
            on_windows(f"Z:{Path(__file__).with_name('interrupt.py')}", how, spec, STORE)
        )
        assert saved(STORE) > before
        assert any(STORE.glob("run/lock/*")) == (how == "kill")
        assert (ending["left"], "Traceback" in ending["said"]) == (0, False), ending["said"]
    assert (ending["status"], "same command resumes" in ending["said"]) == (130, True)
    longer = ENDLESS | {"replications": int(cvsim.open_store(STORE).replications.max()) + 5000}
    command("run", write_yaml("spec.yaml", longer), "--store", STORE)
    assert checksums(cvsim.open_store(STORE)) == undisturbed_checksums(longer)
