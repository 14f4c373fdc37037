import json
import math
from pathlib import Path

import numpy as np
import pytest
from statsmodels.tsa.adfvalues import mackinnoncrit

import cvsim
from cvsim.api import atlas_building
from cvsim.methods.abilities import rounding_of
from cvsim.methods.registry import find_procedure
from cvsim.simulation.surfaces.atlas import FOLDER, charted_tests, shipped_volume
from cvsim.simulation.surfaces.curve import PROBABILITIES
from cvsim.simulation.surfaces.plan import PLAN, Part
from cvsim.simulation.surfaces.volume import Volume

from support import left_out
from support.specs import walks

OPTIONS = {"model": 1, "k": "t-sig", "kmax": 8}


def chart_of(test, T, **options):
    volume = shipped_volume(test)
    charts = map(volume.chart, volume.places(find_procedure(test)(**options)))
    return next(chart for chart in charts if T in chart.sizes)


@pytest.mark.slow
@pytest.mark.parametrize("test", charted_tests())
def test_size_against_fresh_draws(test):
    """Within four standard errors. The benchmark has more draws, and longer series."""
    ((_, T, options),) = left_out.combinations([test], 1, longest=200)
    worth = shipped_volume(test).curve(find_procedure(test)(**options), T).replications
    for level, size in zip(
        (0.05, 0.01), left_out.true_sizes(test, T, options, 40_000), strict=True
    ):
        assert size == pytest.approx(level, abs=4 * math.sqrt(level * (1 / 40_000 + 1 / worth)))


@pytest.mark.slow
@pytest.mark.parametrize("test", PLAN)
def test_it_was_made_from_the_plan_by_todays_kernels(test):
    """If this fails, and the new results are the right ones, run `make atlas TEST=...`."""
    made, specs = shipped_volume(test).provenance, [s for part in PLAN[test]() for s in part.specs]
    assert [cvsim.Spec(**keys) for keys in made["specs"]] == specs
    np.testing.assert_allclose([*map(atlas_building.probes, specs)], made["probes"], rtol=1e-6)


def test_it_is_small_and_has_every_planned_test():
    assert sum(file.stat().st_size for file in FOLDER.iterdir()) < 15e6
    assert sorted(charted_tests()) == sorted(PLAN)


@pytest.mark.parametrize("test", PLAN)
def test_it_has_each_tests_defaults(test):
    assert cvsim.critical_values(test, 100).attrs["method"] == "atlas"


@pytest.mark.parametrize(
    ("test", "T", "options"),
    [
        ("adf", 20, {"kmax": "auto"}),
        ("adf", 5000, {"trend": "ct", "k": "aic", "kmax": "auto"}),
        ("kpss", 5000, {"k": "long"}),
        ("perron", 20, {}),
        ("zivot-andrews", 1000, {"k": "aic", "kmax": "auto"}),
        ("johansen", 5000, {"variables": 8, "rank": 7, "k": 4, "case": 5}),
        ("ardl-bounds", 64, {"regressors": 8, "k": 4, "bound": "lower"}),
        ("gsadf", 1680, {}),
    ],
)
def test_the_corners_that_it_promises(test, T, options):
    assert cvsim.critical_values(test, T, method="atlas", **options).is_monotonic_increasing


def test_a_null_that_takes_the_datas_regressors_is_not_read_from_it():
    noise = np.random.default_rng(1).standard_normal((2, 60))
    keys = {"breaks": 1, "robust": "never"}
    assert cvsim.bai_perron(noise[0], **keys).method == "atlas"
    assert cvsim.bai_perron(*noise, **keys).method == "simulation"


@pytest.mark.parametrize("trend", ["n", "c", "ct"])
def test_the_dickey_fuller_limit_is_mackinnons(trend):
    limit = chart_of("adf", 100, trend=trend, k=0).coefficients[0, list(PROBABILITIES).index(0.05)]
    assert limit == pytest.approx(mackinnoncrit(1, trend)[1], abs=0.01)


@pytest.mark.parametrize(
    ("test", "plain", "more"),
    [
        ("johansen", {"variables": 3}, {"variables": 7, "rank": 4}),
        ("ardl-bounds", {"regressors": 6}, {"regressors": 6}),
    ],
)
def test_neither_lags_nor_relations_move_a_systems_limit(test, plain, more):
    first, second = chart_of(test, 5000, k=0, **plain), chart_of(test, 5000, k=4, **more)
    assert second.limit().quantile(0.95) == pytest.approx(first.limit().quantile(0.95), rel=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize("T", [150, 900])
def test_size_where_johansens_surface_bends_and_beyond_its_own_points(T):
    options = {"variables": 7, "rank": 3, "k": 3, "case": 4, "statistic": "max-eigen"}
    size, _ = left_out.true_sizes("johansen", T, options, 40_000)
    assert size == pytest.approx(0.05, abs=4 * math.sqrt(0.05 * (1 / 40_000 + 1 / 80_000)))


@pytest.mark.parametrize(
    ("T", "options", "part"),
    [(40, {"k": 21}, "simulated"), (55, {"k": 21}, "corrections"), (55, {}, "corrections")],
)
def test_where_no_smooth_surface_fits(T, options, part):
    assert getattr(chart_of("kpss", T, trend="ct", **options), part)
    point = cvsim.critical_values("kpss", T, trend="ct", method="atlas", **options)[0.95]
    size = cvsim.pvalue("kpss", point, T, trend="ct", seed=9, **options)
    assert size == pytest.approx(0.05, abs=4 * size.std_error)


@pytest.mark.slow
@pytest.mark.parametrize("test", PLAN)
def test_no_surface_loses_its_precision_between_its_points(test):
    """The terms of a long form nearly cancel, and a surface with too few points swings."""
    volume = shipped_volume(test)
    for chart in (chart for chart in map(volume.chart, range(len(volume))) if chart.span):
        rounding = rounding_of(find_procedure(test)(**chart.options))
        for T in np.geomspace(*chart.span, 5)[1:-1].astype(int).tolist():
            assert chart.curve(T, rounding).replications >= 20_000, (chart.options, T)


def test_p_values_invert_the_critical_values():
    values = cvsim.critical_values(
        "perron", 137, probabilities=[0.001, 0.033, 0.5, 0.97], **OPTIONS
    )
    found = [cvsim.pvalue("perron", value, 137, **OPTIONS) for value in values]
    assert found == pytest.approx(values.index.tolist(), abs=1e-9)
    assert {p.method for p in found} == {"atlas"}


@pytest.mark.parametrize(
    "keys",
    [
        {"T": 19},
        {"kmin": 1},
        {"trim": 0.1},
        {"lag_level": 0.05},
        {"k": "hqic"},
        {"probabilities": 0.0005},
        {"seed": 1},
    ],
)
def test_what_it_does_not_cover_is_simulated_or_refused(keys):
    keys = {"T": 40, "kmax": 2} | keys
    assert cvsim.critical_values("perron", **keys).attrs["method"] == "simulation"
    with pytest.raises(cvsim.SpecError, match="the atlas"):
        cvsim.critical_values("perron", method="atlas", **keys)


def test_a_date_window_is_not_mistaken_for_trimming():
    def method(date):
        return cvsim.critical_values("zivot-andrews", 100, k=0, first_date=date).attrs["method"]

    assert (method(16), method(17)) == ("atlas", "simulation")


def test_it_never_extrapolates_in_silence(caplog):
    assert cvsim.critical_values("kpss", 19, k=0).attrs["method"] == "simulation"
    far = cvsim.pvalue("adf", -9, 50, k=0)
    assert (far, far.method) == (1 / 100_001, "simulation")
    assert cvsim.pvalue("adf", -9, 50, k=0, method="atlas") == pytest.approx(0.001)
    assert "only a bound" in caplog.text
    cvsim.critical_values("adf", 50, k=0, probabilities=1e-9)
    assert "Fewer than 10 draws lie beyond probability 1e-09" in caplog.text


@pytest.mark.parametrize("test", ["adf", "kpss"])
def test_a_bound_is_shown_as_one_and_rejects_at_its_own_level(test):
    y = np.diff(walks(1, 121)[0]) if test == "adf" else np.arange(120.0) ** 2
    result = cvsim.judge(test, y, k=0, method="atlas", level=0.001)
    assert (result.pvalue, result.reject) == (0.001, True)
    assert " <0.0010\n" in result.summary()
    assert json.loads(result.summary("json"))["pvalue_std_error"] is None


def test_the_ties_of_kpss_are_counted(caplog):
    noise = np.random.default_rng(0).standard_normal((100_000, 30))
    draws = cvsim.statistic("kpss", noise, trend="ct")
    tied = np.isclose(draws, 0.5, rtol=1e-9)
    assert tied.mean() > 0.02
    result = cvsim.kpss(noise[tied][0], "ct")
    assert (result.lags, result.method) == (29, "simulation")
    assert result.pvalue == pytest.approx((tied | (draws > 0.5)).mean(), abs=0.003)
    assert "0.5 for any series" in caplog.text


def test_the_command_takes_lists(cli):
    flags = ["--T", "50,90", "--model", "1,3", "--k", "0..2", "--probability", 0.05]
    rows = json.loads(cli("lookup", "perron", *flags, "--format", "json").out)
    assert len(rows) == 12
    for row in rows:
        alone = cvsim.critical_values("perron", row["T"], model=row["model"], k=row["k"])
        assert row["critical_value"] == alone[0.05]
    assert "Model 1" not in cli("lookup", "perron", *flags).out


def test_a_series_says_which_answered():
    y = walks(1, 83)[0]
    looked_up, simulated = cvsim.perron(y), cvsim.perron(y, method="simulate")
    assert (looked_up.method, simulated.method) == ("atlas", "simulation")
    assert "from the atlas" in looked_up.summary()
    assert looked_up.pvalue == cvsim.pvalue("perron", looked_up.stat, 83)
    error = np.hypot(looked_up.pvalue_std_error, simulated.pvalue_std_error)
    assert looked_up.pvalue == pytest.approx(simulated.pvalue, abs=4 * error)
    assert np.trapezoid(*looked_up.plot().axes[2].lines[0].get_data()[::-1]) == pytest.approx(
        1, abs=0.01
    )


def test_the_command_loads_neither_numba_nor_dask(cli, processes):
    command = ["lookup", "perron", "--T", 137, "--kmax", 8]
    (row,) = json.loads(cli(*command, "--stat", -5.1, "--format", "json").out)
    assert (row["pvalue"], row["method"]) == (cvsim.pvalue("perron", -5.1, 137, **OPTIONS), "atlas")
    status, output = processes.python("-X", "importtime", "-m", "cvsim", *command).finish()
    imported = {line.split("|")[-1].strip() for line in output.splitlines()}
    assert (status, imported & {"numba", "dask", "distributed", "zarr"}) == (0, set())
    assert f"{cvsim.critical_values('perron', 137, **OPTIONS)[0.05]:.4f}" in cli(*command).out
    assert "zivot-andrews" in cli("atlas").out
    assert "plan has no christiano" in cli("atlas", "--output", ".", "--test", "christiano").err
    assert "add the sample size" in cli("lookup", "perron").err


def test_a_lookup_reads_only_its_own_tests_file(monkeypatch):
    opened, load = [], np.load
    monkeypatch.setattr(np, "load", lambda path: opened.append(path.name) or load(path))
    shipped_volume.cache_clear()
    cvsim.critical_values("johansen", 80, k=1)
    cvsim.critical_values("johansen", 90, k=2)
    assert opened == ["johansen.npz"]


@pytest.mark.slow
def test_making_an_atlas_and_remaking_one_test(cli, client, monkeypatch, tmp_path):
    keys = {"T": [20, 21, 22, 25, 30, 40, 60, 100], "replications": 10_000}
    systems = [cvsim.Spec(test="johansen", k=k, seed=k, rank=[0, 1], **keys) for k in (0, 1, 2)]
    plan = {
        "adf": lambda: [Part("", [cvsim.Spec(test="adf", k=[0, 5], trend="ct", **keys)])],
        "johansen": lambda: [Part("", systems, "pooled")],
    }
    monkeypatch.setattr(atlas_building, "PLAN", plan)
    cluster = ["--cluster", client.scheduler.address]
    assert "20 to 100" in cli("atlas", "--output", "small.npz", *cluster).out
    made, test = Volume.read(tmp_path / "small.npz", "adf"), find_procedure("adf")
    curve = made.curve(test(trend="ct", k=0), 33)
    assert curve.quantile(0.05) == pytest.approx(
        mackinnoncrit(1, "ct", 32)[1], abs=4 * curve.std_error(0.05)
    )
    assert made.curve(test(trend="ct", k=0), 101) is made.curve(test(trend="c", k=0), 30) is None

    Path("parts").mkdir()
    assert cli("atlas", "--output", "parts", "--test", "johansen", *cluster).status == 0
    assert [file.name for file in Path("parts").iterdir()] == ["johansen.npz"]
    curve = Volume.read(Path("parts/johansen.npz"), "johansen").curve(
        find_procedure("johansen")(k=1), 33
    )
    size = cvsim.pvalue("johansen", float(curve.quantile(0.95)), 33, k=1, seed=9)
    assert size == pytest.approx(0.05, abs=4 * math.sqrt(0.05 * (1e-5 + 1 / curve.replications)))
