import json
import re
from pathlib import Path

import pytest

import cvsim

from support.specs import assert_same_numbers, small, snapshot, write_yaml

STORE = "results/spec.zarr"


@pytest.fixture
def run(cli, client):
    write_yaml("spec.yaml", small())
    return lambda *options: cli("run", "spec.yaml", "--cluster", client.scheduler.address, *options)


def test_results_go_to_stdout_and_progress_to_stderr(run, cli):
    outcome = run("--T", "75,120", "--replications", "1e3", "--format", "json")
    assert {(r["T"], r["replications"]) for r in json.loads(outcome.out)} == {
        (75, 1000),
        (120, 1000),
    }
    assert "100.0%" in outcome.err
    assert cli("table", STORE, "--format", "json").out == outcome.out
    assert run("--quiet").err == ""


@pytest.mark.slow
def test_table_simulates_new_sample_sizes(run, cli, client):
    run()
    outcome = cli("table", STORE, "--T", "40,55", "--workers", 1)
    assert re.findall(r"T = \d+", outcome.out) == ["T = 40", "T = 55"]
    assert_same_numbers(cvsim.run(small(T=[30, 40, 55]), client=client), cvsim.open_store(STORE))


def test_query(run, cli):
    run()
    selection = ["--T", 40, "--k", "t_sig", "--break-rule=min-t"]
    (row,) = json.loads(
        cli("query", STORE, *selection, "--probability", "7%", "--format", "json").out
    )
    text = cli("query", STORE, *selection, "--stat", row["critical_value"], "--stat", -99).out
    near, beyond = (line.split()[3] for line in text.splitlines() if line.startswith("40"))
    assert (float(near), beyond) == (pytest.approx(0.07, abs=0.001), "<3.3e-04")


def test_plan_writes_nothing_and_knows_what_is_left(run, cli):
    text = cli("plan", "spec.yaml", "--replications", "1e8", "--workers", 100).out
    assert "4 (2 T x 2 k), in 2 shared scans" in text
    assert re.search(r"200,000,000 series\n.*tasks +about \d.*\n.*on one core, or .* on 100", text)
    assert not Path("results").exists()
    run()
    assert "2,000 series" in cli("plan", "spec.yaml", "--replications", 4000).out
    assert "standard errors reach 0.01" in cli("plan", "spec.yaml", "--precision", 0.01).out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["run", "spec.yaml", "--T", "8"], "spec.yaml: T = 8 does not work"),
        (["run", "spec.yaml", "--seed", "3"], "contradicts the store"),
        (["run", "spec.yaml", "--replications", "9000", "--format", "pdf"], "The formats are"),
        (["run", "quickstart", "missing.yaml"], "missing.yaml: no such file"),
        (["run", "spec.yaml", "quickstart", "--store", "one"], "share a store"),
        (["run", "spec.yaml", "--wait", "5"], "give the unit"),
        (["run", "results"], "cannot be read"),
        (["table", "spec.yaml"], "not a cvsim store"),
        (["table", STORE, "--T", "6"], "smallest T that works"),
        (["query", STORE, "--kmx", "2"], "Did you mean 'kmax'"),
        (["query", STORE, "--k"], "lacks its value"),
        (["query", STORE, "--stat", "nan"], "expected a number"),
        (["query", STORE, "--probability", "5"], "below 1"),
        (["status", "nowhere"], "no such store"),
        (["replicate", "peron"], "Did you mean 'perron'"),
    ],
)
def test_a_mistake_exits_2_and_harms_nothing(run, cli, tmp_path, arguments, message):
    run()
    before, outcome = snapshot(tmp_path), cli(*arguments)
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err
    assert snapshot(tmp_path) == before


def test_help_loads_nothing_heavy(processes):
    status, output = processes.python("-X", "importtime", "-m", "cvsim", "--help").finish()
    imported = {line.split("|")[-1].strip() for line in output.splitlines()}
    assert (status, "typer" in imported) == (0, True)
    assert not imported & {"numba", "dask", "distributed", "numpy", "pydantic"}
