import json

import numpy as np
import pytest
from statsmodels.tsa.adfvalues import mackinnoncrit

import cvsim
from cvsim.api import atlas_building
from cvsim.inference.null import simulate_here
from cvsim.methods.contract import shortest
from cvsim.methods.registry import find_procedure
from cvsim.resources import DATA
from cvsim.simulation.plan.scans import scans_of
from cvsim.simulation.surfaces.atlas import Atlas, key_of, shipped_atlas
from cvsim.simulation.surfaces.charting import probes
from cvsim.simulation.surfaces.curve import PROBABILITIES

from support.specs import walks

OPTIONS = {"model": 1, "k": "t-sig", "kmax": 8}

LEFT_OUT = [
    ("perron", 137, OPTIONS),
    ("perron", 44, {"model": 2, "k": "f-sig", "kmax": 12}),
    ("perron", 57, {"model": 3, "k": "min", "kmax": 10}),
    ("perron", 83, {"model": 1, "k": "bic", "kmax": 4, "break_rule": "min-break-t"}),
    ("perron", 190, {"model": 3, "k": "aic", "kmax": 6, "break_rule": "min-break-t"}),
    ("perron", 790, {"model": 1, "k": 0}),
    ("perron", 50, {"model": 2, "k": 7}),
    ("perron", 450, {"model": 3, "k": 2}),
    ("zivot-andrews", 46, {"model": 1, "k": "t-sig", "kmax": 8}),
    ("zivot-andrews", 100, {"model": 2, "k": "aic", "kmax": 12}),
    ("zivot-andrews", 59, {"model": 3, "k": 1}),
    ("adf", 45, {"trend": "ct", "k": "aic", "kmax": 12}),
    ("adf", 300, {"trend": "n", "k": 3}),
    ("kpss", 67, {"trend": "c", "k": "auto"}),
    ("kpss", 150, {"trend": "ct", "k": "auto"}),
    ("kpss", 105, {"trend": "ct", "k": "long"}),
]


def procedure_of(chart):
    options = dict(chart.options)
    return find_procedure(options.pop("test")).parse(options)


@pytest.mark.slow
@pytest.mark.parametrize(("test", "T", "options"), LEFT_OUT)
def test_size_against_fresh_draws(test, T, options):
    assert not any(T in spec.T for spec in atlas_building.atlas_specs() if spec.test == test)
    (scan,) = scans_of(cvsim.Spec(test=test, T=T, seed=9, **options))
    (fresh,), tail = simulate_here(scan, 400_000), scan.procedures[0].rejection_tail
    points = cvsim.critical_values(test, T, method="atlas", **options).sort_index(
        ascending=tail == "lower"
    )
    one, _, five, _ = (fresh.pvalue(value, tail)[0] for value in points)
    print(f"{test} {T} {options}: {five:.3%} {one:.3%}")
    assert 0.048 <= five <= 0.052
    assert 0.009 <= one <= 0.011


def test_the_kernels_still_give_what_made_the_atlas():
    """If this fails, and the new results are the right ones, run `make atlas`."""
    charts = shipped_atlas().charts.values()
    assert probes([*map(procedure_of, charts)]) == pytest.approx(
        [c.probe for c in charts], abs=1e-9
    )


def test_it_is_small_made_from_the_specs_and_complete():
    atlas = shipped_atlas()
    assert (DATA / "atlas.npz").stat().st_size < 5e6
    for made, spec in zip(atlas.provenance["specs"], atlas_building.atlas_specs(), strict=True):
        assert cvsim.Spec(**made) == spec
        assert spec.replications >= 100_000
    assert len(atlas.charts) == 5 * 73 + 3 * 49 + 3 * 49 + 2 * 23
    for key, chart in atlas.charts.items():
        procedure = procedure_of(chart)
        assert key_of(procedure) == key
        assert [*chart.simulated, chart.span[0]] == [
            *range(max(30, shortest(procedure)), chart.span[0] + 1)
        ]
        assert chart.span[1] == 1000


@pytest.mark.parametrize("trend", ["n", "c", "ct"])
def test_the_dickey_fuller_limit_is_mackinnons(trend):
    chart = shipped_atlas().charts[key_of(find_procedure("adf")(trend=trend, k=0))]
    limit = chart.coefficients[list(PROBABILITIES).index(0.05), 0]
    assert limit == pytest.approx(mackinnoncrit(1, trend)[1], abs=0.01)


@pytest.mark.parametrize(
    ("T", "options", "part"),
    [(40, {"k": 21}, "simulated"), (55, {"k": 21}, "corrections"), (55, {}, "corrections")],
)
def test_where_no_smooth_surface_fits(T, options, part):
    procedure = find_procedure("kpss")(trend="ct", **options)
    assert getattr(shipped_atlas().charts[key_of(procedure)], part)
    point = cvsim.critical_values("kpss", T, trend="ct", method="atlas", **options)[0.95]
    size = cvsim.pvalue("kpss", point, T, trend="ct", seed=9, **options)
    assert size == pytest.approx(0.05, abs=4 * size.std_error)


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
        {"T": 29},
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
    assert cvsim.critical_values("adf", 1001, k=0).attrs["method"] == "simulation"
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
    assert "add the sample size" in cli("lookup", "perron").err


def test_making_an_atlas(cli, client, monkeypatch, tmp_path):
    spec = cvsim.Spec(test="adf", T="20..40", k=[0, 7], trend="ct", replications=10_000)
    monkeypatch.setattr(atlas_building, "atlas_specs", lambda: [spec])
    assert (
        "20 to 40"
        in cli("atlas", "--output", "small.npz", "--cluster", client.scheduler.address).out
    )
    made, test = Atlas.read(tmp_path / "small.npz"), find_procedure("adf")
    curve = made.curve(test(trend="ct", k=0), 30)
    assert curve.quantile(0.05) == pytest.approx(
        mackinnoncrit(1, "ct", 29)[1], abs=4 * curve.std_error(0.05)
    )
    assert made.curve(test(trend="ct", k=0), 41) is made.curve(test(trend="c", k=0), 30) is None
