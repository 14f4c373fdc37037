import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import cvsim
from cvsim.inference.power import rejection_rate, simulated_bounds
from cvsim.simulation.distribution import Distribution

from support.specs import write_yaml

SPEC = {"test": "adf", "T": 60, "k": 0, "replications": 20_000}


@pytest.mark.parametrize(("tail", "shift"), [("lower", -1.5), ("upper", 1.5), ("two-sided", 2)])
def test_the_rate_and_its_error_for_a_normal_statistic(tail, shift):
    random, found = np.random.default_rng(0), []
    for _ in range(400):
        null, other = (Distribution.of(random.normal(mean, size=3000)) for mean in (0, shift))
        found.append(rejection_rate(other, simulated_bounds(null, 0.05, tail)))
    rates, errors = np.array(found).T
    truth = stats.norm.sf(stats.norm.isf(0.025 if tail == "two-sided" else 0.05) - abs(shift))
    assert rates.mean() == pytest.approx(truth, abs=0.004)
    assert errors.mean() == pytest.approx(rates.std(), rel=0.12)


def test_size_adjusted_and_against_a_given_value(client):
    spec = SPEC | {"dgp": {"name": "near-unit-root", "rho": [0.8, 0.9, 1], "ma": -0.4}}
    adjusted = cvsim.power(spec, {"name": "random-walk", "ma": -0.4}, client=client)
    assert adjusted["rate"].is_monotonic_decreasing
    assert adjusted["rate"].iloc[-1] == pytest.approx(0.05, abs=4 * adjusted["std_error"].iloc[-1])
    given = cvsim.power(spec, critical_value=-2.91, client=client)
    draws = cvsim.run(spec | {"keep_draws": True}, client=client).draws
    np.testing.assert_allclose(given["rate"], (draws < -2.91).mean("replication")[0], atol=3e-4)


@pytest.mark.slow
def test_the_shipped_studies(cli, client):
    def rates(name, *flags):
        options = ["--replications", 4000, "--cluster", client.scheduler.address, "--format", "csv"]
        return pd.read_csv(io.StringIO(cli("power", name, *options, *flags).out))

    size = rates("perron-break-under-null").set_index(["model", "dgp_level_break"])["rate"]
    assert size[1, 0] == pytest.approx(0.05, abs=0.02)
    assert size[1, 10] > 5 * size[1, 0]
    curve = rates("perron-power", "--T", 100, "--plot", "power.svg").query("k == '0'")["rate"]
    assert curve.iloc[0] > 0.9 > 0.15 > curve.iloc[-1]
    assert "rejection rate" in Path("power.svg").read_text()


@pytest.mark.parametrize(
    ("keys", "flags", "message"),
    [
        ({}, ["--critical-value", "-3", "--null", "random-walk"], "not both"),
        ({}, ["--critical-value", "-3", "--critical-value", "3"], "two for a two-sided"),
        ({}, ["--null", "perron-power"], "dgp_ar is a list"),
        ({}, ["--level", "5"], "at most 0.5"),
        ({"k": "0..20"}, ["--plot", "curve.doc"], "must end in"),
        ({"test": "christiano", "k": 2, "statistic": "min-sig"}, [], "calibrated anew"),
    ],
)
def test_mistakes(cli, keys, flags, message):
    outcome = cli("power", write_yaml("spec.yaml", SPEC | keys), *flags)
    assert outcome.status == 2
    assert message in outcome.err
    assert not Path("results").exists()


def test_the_table_against_two_sided_critical_values(cli, client):
    spec = write_yaml("spec.yaml", {"test": "robinson", "T": 200, "replications": 4000})
    flags = ["--critical-value", 1.96, "--cluster", client.scheduler.address]
    rate = cvsim.power(spec, critical_value=[-1.96, 1.96], client=client)["rate"].item()
    assert 0.03 < rate < 0.1
    text = cli("power", spec, *flags).out
    assert all(part in text for part in (f"{rate:.4f}", "-1.960", "critical values given"))


def test_each_null_has_its_store_and_a_thin_tail_is_pointed_out(client, caplog):
    spec = SPEC | {"replications": 1000}
    nulls = ("random-walk", "white-noise", {"name": "random-walk", "ma": -0.5})
    points = {cvsim.power(spec, n, store="s", client=client)["critical_low"].item() for n in nulls}
    assert (len(points), caplog.text) == (3, "")
    cvsim.power(spec, level=0.001, store="s", client=client)
    assert "Fewer than 10 draws" in caplog.text


@pytest.mark.slow
def test_several_tests_are_compared_on_the_same_draws(cli, client):
    dgp = {"name": "near-unit-root", "rho": [0.8, 1]}
    spec = {"test": "adf", "T": 60, "trend": "ct", "kmax": [2, 4], "dgp": dgp, "replications": 3000}
    tests = ["adf", "dfgls", "phillips-perron", "kpss"]
    frame = cvsim.power(spec, tests=tests, client=client, store="s", plot="curves.svg")
    for test in tests:
        own = {key: value for key, value in spec.items() if key != "kmax" or test in tests[:2]}
        alone = cvsim.power(own | {"test": test}, client=client)
        assert frame[frame["test"] == test]["rate"].tolist() == alone["rate"].tolist()
    assert frame["kmax"].tolist()[6:10] == [4, 4, None, None]
    assert "test = kpss" in Path("curves.svg").read_text()

    # With no lags these two are one statistic, so only the same draws give the same rates.
    same = write_yaml("same.yaml", spec | {"k": 0, "kmax": 5})
    flags = ["--test", "adf,phillips-perron", "--cluster", client.scheduler.address]
    lines = cli("power", same, *flags).out.splitlines()
    assert lines[2].split() == ["rho", "adf", "phillips-perron"]
    rates = [line.split()[1:] for line in lines[5:7]]
    assert all(ours == theirs for ours, theirs in rates)
    assert float(rates[0][0]) > 3 * float(rates[1][0])
    assert "not both" in cli("power", same, *flags, "--critical-value", -3).err


def test_a_specs_defaults_and_a_tests_own_options_reach_the_compared_tests(cli, client):
    spec = {"test": "robinson", "T": 40, "trend": "ct", "dgp": "white-noise", "replications": 500}
    flags = ["--test", "adf,kpss", "--kpss-k", 4, "--cluster", client.scheduler.address]
    text = cli("power", write_yaml("spec.yaml", spec), *flags).out
    assert "Settings of kpss: k = 4, trend = ct." in text
    assert "lag_level = 0.1, trend = ct." in text
    assert "5% on random-walk for adf; white-noise for kpss." in text
    assert "Put the key in the spec" in cli("power", "spec.yaml", "--k", 4).err
