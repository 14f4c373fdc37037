"""What only one test does or refuses. tests/contract has what they all share."""

import json

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import cvsim
from cvsim.methods.registry import all_procedures
from cvsim.papers.data import nelson_plosser
from cvsim.report.records import FORMATS
from cvsim.resources import DATA, shipped_specs

from support.specs import checksums, undisturbed_checksums, walks

GNP = nelson_plosser("real_gnp")
FILE = [DATA / "nelson_plosser.csv", "--column", "real_gnp", "--log"]
QUICK = {"replications": 200}
PROCEDURES = all_procedures()


@pytest.mark.slow
@pytest.mark.parametrize("name", sorted({cvsim.load_spec(name).test for name in shipped_specs()}))
def test_a_shipped_spec_runs_on_the_engine(client, name):
    spec = next(
        s for s in map(cvsim.load_spec, shipped_specs()) if s.test == name and not s.precision
    )
    keys = {"T": spec.T[0], "replications": 100} | (
        {"pilot_replications": 5000} if name == "christiano" else {}
    )
    dataset = cvsim.run(spec.replace(**keys), "store", client)
    assert checksums(dataset) == undisturbed_checksums(spec.replace(**keys))
    assert not dataset.non_finite.any()
    assert spec.title in cvsim.table("store")


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("kpss", {"trend": "n"}, "trends are c, ct"),
        ("kpss", {"k": 61}, "smallest T that works is 63"),
        ("kpss", {"k": "t-sig"}, "short, long, auto"),
        ("christiano", {"statistic": "f"}, "needs the date"),
        ("christiano", {"k": 3}, "unless the statistic is a t"),
        ("christiano", {"null_ar": 0.3, "null": "bootstrap"}, "fits its own"),
        ("robinson", {"break_date": 1929}, "unless break_terms"),
        ("robinson", {"frequencies": [0, 0.5], "theta": "separate"}, "Set statistic to R"),
        ("robinson", {"d": "0..9"}, "from -1 to 3"),
        ("lee-strazicich", {"model": 3}, "at most 2"),
        ("outlier-adf", {"order": (1, 1)}, "expected p, d and q"),
        ("outlier-adf", {"outliers": "XO 1921"}, "unknown"),
        ("outlier-adf", {"outliers": "AO 1821"}, "1821.* is not a date"),
        ("outlier-adf", {"threshold": 1.5}, "t-ratio of 2 or more"),
        ("outlier-adf", {"order": (9, 1, 0)}, "p and q must be"),
        ("max-outlier", {"null": "bootstrap"}, "the very outliers"),
        ("zivot-andrews", {"break_rule": "fixed", "break_date": 1910}, "dates from 7"),
        ("adf", {"dgp": "random-walk", "null": "bootstrap"}, "Remove one"),
        ("adf", {"dgp": "random-wlk"}, "Did you mean 'random-walk'"),
    ],
)
def test_mistakes(name, options, message):
    with pytest.raises(cvsim.InputError, match=message):
        cvsim.judge(name, GNP, **options)


@pytest.mark.parametrize("name", PROCEDURES)
def test_default_replications_fall_with_the_cost(name):
    short, long = (PROCEDURES[name]().default_replications(T) for T in (50, 1000))
    assert 100_000 >= short >= long >= 1000


def test_a_grid_of_d_gives_a_confidence_set(cli):
    results = cvsim.robinson(
        GNP, "0..2 by 0.25", break_terms="level", break_date=1929, replications=5000
    )
    frame = results.to_frame().set_index("d")
    np.testing.assert_allclose(frame["R"], frame["r"] ** 2)
    np.testing.assert_allclose(frame["asymptotic_pvalue"], 2 * stats.norm.sf(frame["r"].abs()))
    assert results.confidence_set() == list(frame.index[frame["pvalue"] > 0.05])
    assert 1.25 in results.confidence_set() and 0.5 not in results.confidence_set()  # noqa: PT018
    flags = [
        "--d",
        "0..2:0.25",
        "--break-terms",
        "level",
        "--break-date",
        1929,
        "--replications",
        5000,
    ]
    listed = ", ".join(map(str, results.confidence_set()))
    assert (
        f"95% confidence set for d in real_gnp: {listed}."
        in cli("test", *FILE, "--test", "robinson", *flags).out
    )
    greater = cvsim.robinson(GNP, 0.75, alternative="greater", **QUICK)
    assert greater.details["asymptotic_pvalue"] == pytest.approx(stats.norm.sf(greater.stat))


def test_an_unknown_date_is_found_and_r_is_not_its_square(client):
    y = walks(1, 80)[0] + 9 * (np.arange(80) >= 30)
    assert cvsim.robinson(y, break_terms="level", **QUICK).break_date == 30
    cvsim.run({"test": "robinson", "T": 40, "statistic": ["r", "R"], **QUICK}, "store", client)
    low = {
        name: cvsim.query("store", statistic=name, probability=0.1).critical_value.item()
        for name in "rR"
    }
    assert low["r"] < 0 < low["R"]


def test_christianos_figure_2():
    result = cvsim.christiano(GNP, null_model="ts", replications=10_000)
    lines = {line.get_label(): line.get_ydata() for line in result.plot().axes[1].lines}
    assert lines["F"].max() == result.stat
    assert lines["5% point of F(2, 54)"][0] == pytest.approx(stats.f.isf(0.05, 2, 54))
    assert lines["5% point adjusted for the search"][0] == pytest.approx(
        result.critical_values[0.95], rel=0.05
    )
    known = cvsim.christiano(GNP, "f", "ts", break_date=1940, replications=10_000)
    assert lines["5% point for a known date"][1940 - 1912] == pytest.approx(
        known.critical_values[0.95], rel=0.06
    )
    assert known.details["naive_pvalue"] == pytest.approx(stats.f.sf(known.stat, 2, 54))
    assert cvsim.christiano(GNP, null_ar=0.37, **QUICK).null == "random-walk, ar = 0.37"
    fitted = cvsim.christiano(GNP, null="simulated", **QUICK).options["null_ar"]
    changes = np.diff(GNP)
    assert float(fitted) == pytest.approx(np.polyfit(changes[:-1], changes[1:], 1)[0], abs=1e-5)


def test_two_breaks_have_two_dates():
    time = np.arange(1, 81)
    y = np.random.default_rng(0).standard_normal(80) + 9 * (time > 25) - 9 * (time > 55)
    result = cvsim.lumsdaine_papell(pd.Series(y, time + 1900), k=0, **QUICK)
    assert (result.break_dates, result.reject) == ((1925, 1955), True)
    assert "Last date before break 2    1955" in result.summary()


def test_the_four_joint_outcomes(cli):
    noise, walk = np.random.default_rng(1).standard_normal(200), walks(1, 200)[0]
    series = {
        "stationary": noise,
        "unit root": walk + 0.3 * np.arange(200),
        "conflicting": noise + 1.0 * (np.arange(200) > 100),
        "uninformative": np.sin(np.arange(24) / 2.5) + 0.2 * noise[:24],
    }
    for outcome, y in series.items():
        assert cvsim.adf_kpss(y, k=0, replications=2000).outcome == outcome
    flags = ["--test", "adf+kpss", "--trend", "ct", "--kpss-k", 8, "--replications", 2000]
    found = json.loads(cli("test", *FILE, *flags, "--format", "json").out)
    assert (found["kpss"]["lags"], found["adf"]["options"]["trend"]) == (8, "ct")
    assert found["verdict"] in cli("test", *FILE, *flags).out
    joint = cvsim.adf_kpss(noise, k=0, replications=2000)
    assert all("stationary" in joint.summary(form) for form in FORMATS)


@pytest.mark.parametrize("index", [pd.period_range, pd.date_range])
def test_a_plot_has_the_series_own_dates(index):
    y = pd.Series(walks(1, 60)[0], index("2001-01-01", periods=60, freq="D"))
    result = cvsim.perron(y, break_rule="min-break-t", **QUICK)
    assert result.plot().axes[0].lines[0].get_xdata()[-1] == np.datetime64("2001-03-01")
    assert "fall in its level" in result.alternative_hypothesis
