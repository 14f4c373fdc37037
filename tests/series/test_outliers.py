import json
import sys

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from statsmodels.stats.diagnostic import het_arch

import cvsim
from cvsim.dgp.streams import generate
from cvsim.inference.diagnostics import automatic_portmanteau, diagnostics
from cvsim.methods.outliers._detection import Detection
from cvsim.papers.data import extended_nelson_plosser
from cvsim.simulation.plan.scans import scans_of
from cvsim.simulation.spec.model import parse_generator

from support.specs import walks

CLEAN = pd.Series(walks(1, 80)[0], range(1901, 1981), name="gnp")
Y = CLEAN + 9 * (CLEAN.index == 1921) - 9 * (CLEAN.index >= 1950)


def test_the_list_the_corrected_series_and_the_plot():
    found = cvsim.detect_outliers(Y)
    assert found.outliers[["date", "type"]].values.tolist() == [[1921, "AO"], [1950, "LS"]]
    sizes = found.outliers["size"]
    removed = sizes[0] * (Y.index == 1921) + sizes[1] * (Y.index >= 1950)
    np.testing.assert_allclose(found.corrected, Y - removed, atol=1e-12)
    np.testing.assert_allclose(sizes, [9, -9], atol=2.5)
    normality = found.diagnostics.loc["Jarque-Bera"]
    assert normality["before_pvalue"] < 1e-6 < 0.05 < normality["after_pvalue"]
    np.testing.assert_array_equal(found.plot().axes[0].lines[1].get_ydata(), found.corrected)
    assert cvsim.detect_outliers(CLEAN).corrected.equals(CLEAN)


def test_the_command(cli):
    Y.rename_axis("year").to_csv("gnp.csv")
    flags = ["--order", "0,1,0", "--types", "ao,ls", "--threshold", 3.5]
    text = cli("outliers", "gnp.csv", *flags, "--corrected", "out.csv", "--plot", "out.pdf").out
    assert all(part in text for part in ("1921  AO", "ARIMA(0, 1, 0)", "BDS(0.5, 2)"))
    found = json.loads(cli("outliers", "gnp.csv", *flags, "--format", "json").out)
    np.testing.assert_allclose(pd.read_csv("out.csv")["corrected"], found["corrected"])
    assert cli("outliers", "gnp.csv", *flags, "--format", "csv").out.count("\n") == 3
    assert "the data's own file" in cli("outliers", "gnp.csv", "--corrected", "gnp.csv").err


def test_diagnostics(monkeypatch):
    e = np.random.default_rng(0).standard_t(5, 150)
    found = diagnostics(e)
    assert found["Jarque-Bera"] == pytest.approx(tuple(stats.jarque_bera(e)))
    assert found["ARCH LM(4)"] == pytest.approx(tuple(het_arch(e, 4, result_object=False)[:2]))
    white = np.random.default_rng(1).standard_normal((2000, 500))
    rejected = [automatic_portmanteau(row) > stats.chi2.isf(0.05, 1) for row in white]
    assert 0.04 < np.mean(rejected) < 0.08
    assert automatic_portmanteau(white[0, 3:] + 0.5 * white[0, :-3]) > 30
    monkeypatch.setitem(sys.modules, "statsmodels.tsa.stattools", None)
    assert list(diagnostics(e)) == list(found)[:6]


def test_both_calibrations_have_one_statistic_and_their_own_nulls():
    options = {"order": (0, 1, 0), "replications": 2000}
    searched = cvsim.outlier_adf(Y, **options)
    fixed = cvsim.outlier_adf(Y, calibration="balke-fomby", **options)
    given = cvsim.outlier_adf(Y, outliers=[("ls", 1950), ("AO", 1921)], **options)
    planted = cvsim.outlier_adf(Y, outliers="AO 1921; LS 1950", plant_outliers=True, **options)
    assert searched.stat == fixed.stat == given.stat == planted.stat
    assert (fixed.null, fixed.pvalue) == ("random-walk", given.pvalue)
    assert "outlier_date = 21 50" in searched.null
    assert planted.critical_values[0.05] == pytest.approx(searched.critical_values[0.05], abs=0.5)
    assert planted.critical_values[0.05] < fixed.critical_values[0.05] - 1
    assert "but no outliers" in fixed.summary()
    with pytest.raises(cvsim.SpecError, match="holds outliers fixed"):
        cvsim.Spec(test="outlier-adf", T=80, calibration="balke-fomby")


def test_with_lagged_terms_planting_changes_nothing():
    options = {"outliers": "AO 1921; LS 1950", "lagged_terms": True, "replications": 2000}
    plain, planted = (cvsim.outlier_adf(Y, plant_outliers=p, **options) for p in (False, True))
    assert planted.null != plain.null
    assert planted.critical_values[0.05] == pytest.approx(plain.critical_values[0.05], abs=1e-6)
    assert plain.stat == pytest.approx(cvsim.outlier_adf(CLEAN, **options).stat, abs=1e-7)
    assert "but no outliers" not in plain.summary()
    assert "known beforehand" in plain.summary()
    assert "LS 50 lag 1" in plain.summary()


def test_a_count_of_outliers_replaces_the_threshold():
    options = {"order": (0, 1, 0), "outlier_count": 3, "replications": 200}
    searched = cvsim.outlier_adf(Y, **options)
    held = cvsim.outlier_adf(Y, calibration="balke-fomby", **options)
    assert len(searched.outliers) == 3
    assert {1921, 1950} < set(searched.outliers["date"])
    assert "threshold" not in searched.details
    assert held.stat == pytest.approx(searched.stat, abs=1e-9)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"outlier_count": 0}, "at least 1"),
        ({"outlier_count": 17}, "over a fifth"),
        ({"outlier_count": 2, "threshold": 3}, "unless outlier_count is left out"),
        ({"outlier_count": 2, "outliers": "AO 1921"}, "unless calibration"),
        ({"outlier_count": 12, "lagged_terms": True}, "no degrees of freedom"),
        ({"lagged_terms": True, "io_term": "pulse"}, "Use step"),
    ],
)
def test_mistakes_with_a_count_or_lagged_terms(options, message):
    with pytest.raises(cvsim.InputError, match=message):
        cvsim.outlier_adf(Y, **options)


def test_options_newer_than_the_first_release_follow_its_columns():
    result = cvsim.outlier_adf(Y, outliers="LS 1950", replications=200)
    header = result.summary("csv").splitlines()[0].split(",")
    assert header[-4:-2] == ["option_lagged_terms", "option_outlier_count"]
    assert header.index("option_io_term") < header.index("coefficient_alpha")
    assert "lagged_terms" in result.to_dict()["options"]


def test_robust_adf_warns_when_its_share_is_on_the_bound(caplog):
    assert cvsim.robust_adf(Y, replications=200).details["outlier_share"] < 0.25
    assert not caplog.messages
    result = cvsim.robust_adf(extended_nelson_plosser("industrial_production"), replications=200)
    assert result.details["outlier_share"] == 0.25
    (message,) = caplog.messages
    assert f"{result.stat:.2f} is unreliable" in message


def test_the_sandwich_stands_early_volatility_better():
    shocks = np.random.default_rng(4).standard_normal((2000, 100))
    rows = (shocks * np.where(np.arange(100) < 30, 3, 1)).cumsum(axis=1)

    def size(standard_error):
        options = {"k": 0, "standard_error": standard_error}
        point = cvsim.critical_values("robust-adf", 100, replications=5000, **options)[0.05]
        return np.mean(cvsim.statistic("robust-adf", rows, **options) < point)

    assert size("sandwich") < 0.1 < 0.2 < size("weighted")


def test_failed_fits_are_counted():
    """Shocks that are nearly all rounded away leave no robust sigma."""
    series = [0.0] * 30 + [1.0, 3.0, 2.0] * 6
    dgp = {"name": "resampled", "series": series, "order": 0}
    (scan,) = scans_of(
        cvsim.load_spec(
            {"test": "outlier-adf", "T": 30, "order": [0, 1, 0], "threshold": 3, "dgp": dgp}
        )
    )
    assert 0 < scan.simulate(0, 200).distributions[0].non_finite < 200


MODELS = {"0,1,0": {}, "0,1,1": {"ma": 0.5}, "1,1,0": {"ar": 0.5}, "1,1,1": {"ar": 0.5, "ma": 0.3}}


def search(order, R, **keys):
    detection, generator = (
        Detection(order=order),
        parse_generator({"name": "random-walk", **MODELS[order], **keys}),
    )
    series = np.vstack([block.copy() for block in generate(generator, 7, 100, 0, R)])
    return detection.detect(series, detection.t_threshold(0.05, 100))


@pytest.mark.slow
@pytest.mark.parametrize("order", MODELS)
@pytest.mark.parametrize("R", [2000, pytest.param(10_000, marks=pytest.mark.slow)])
def test_six_sigma_is_found_and_clean_series_seldom_raise_an_alarm(order, R):
    assert 0.035 <= (search(order, R).counts > 0).mean() <= 0.065
    for kind in ("AO", "IO", "LS", "TC"):
        found = search(order, R // 5, outlier_type=kind, outlier_date=50, outlier_size=6)
        listed = np.arange(found.outliers.shape[1]) < found.counts[:, None]
        assert (listed & (found.outliers[:, :, 1] == 50)).any(axis=1).mean() >= 0.9
