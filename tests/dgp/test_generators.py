"""Each generator beside a plain recursion on the same shocks, or beside its known moments."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from statsmodels.tsa.arima_process import arma_acovf

import cvsim
from cvsim.simulation.spec.model import parse_generator

from support.plain_robinson import PlainRobinson
from support.specs import checksums, walks, write_yaml

T = 30
TIME = np.arange(1, T + 1)
SHOCKS = np.random.default_rng(0).standard_normal((5, T))


def draw(name, R=5, **keys):
    series = np.empty((R, T))
    parse_generator({"name": name, **keys}).fill(np.random.default_rng(0), series)
    return series


def recursion(shocks, root, start=0.0):
    series, last = np.empty_like(shocks), start
    for t in range(T):
        series[:, t] = last = root * last + shocks[:, t]
    return series


@pytest.mark.parametrize(
    ("name", "keys", "expected"),
    [
        ("random-walk", {"drift": 0.5, "initial": 3}, recursion(SHOCKS + 0.5, 1, 3)),
        (
            "random-walk",
            {"drift": 0.5, "initial": 3, "sigma": 2},
            recursion(2 * SHOCKS + 0.5, 1, 3),
        ),
        ("near-unit-root", {"c": -6, "initial": 2, "drift": 1}, recursion(SHOCKS, 0.8, 2) + TIME),
        ("near-unit-root", {"rho": 1.02}, recursion(SHOCKS, 1.02)),
        ("white-noise", {}, SHOCKS),
        ("trend-stationary", {"constant": 2, "slope": -1}, SHOCKS + 2 - TIME),
        (
            "white-noise",
            {"shocks": "variance-shift", "shift_date": 10, "shift_ratio": 3},
            SHOCKS * np.where(TIME > 10, 3, 1),
        ),
        (
            "random-walk",
            {"level_break": 4, "slope_break": -1, "break_date": 0.4},
            recursion(SHOCKS, 1) + (TIME > 12) * (4 - (TIME - 12)),
        ),
        (
            "white-noise",
            {"outlier_type": "ao ls tc", "outlier_date": "3 0.5 20", "outlier_size": 5},
            SHOCKS + 5 * (TIME == 3) + 5 * (TIME >= 15) + 5 * 0.7 ** (TIME - 20.0) * (TIME >= 20),
        ),
        (
            "near-unit-root",
            {"rho": 0.9, "outlier_type": "IO", "outlier_size": -4},
            recursion(SHOCKS - 4 * (TIME == 15), 0.9),
        ),
    ],
)
def test_against_a_plain_recursion(name, keys, expected):
    np.testing.assert_allclose(draw(name, **keys), expected, atol=1e-12)


@pytest.mark.parametrize(
    ("d", "frequencies"), [(0.3, (0,)), (1.6, (0,)), (1, (0, 0.25, 0.5)), ((1, 0.4), (0, 0.1))]
)
def test_fractional_differences_give_the_shocks_back(d, frequencies):
    series = draw("fractional", d=d, frequencies=frequencies)
    np.testing.assert_allclose(series @ PlainRobinson(T, d, frequencies).rho.T, SHOCKS, atol=1e-9)


def test_garch():
    expected, variance = np.empty_like(SHOCKS), 1.0
    for t in range(T):
        expected[:, t] = SHOCKS[:, t] * np.sqrt(variance)
        variance = 0.1 + 0.3 * expected[:, t] ** 2 + 0.6 * variance
    np.testing.assert_allclose(
        draw("white-noise", shocks="garch", garch_alpha=0.3, garch_beta=0.6), expected
    )


@pytest.mark.parametrize(
    ("ar", "ma"), [([0.9], None), (None, [-0.6]), ([1.34, -0.38], [0.5, 0.2, 0.1])]
)
def test_arma_errors_are_stationary_from_the_first_observation(ar, ma):
    series = draw("trend-stationary", 100_000, ar=ar, ma=ma, sigma=2)
    expected = arma_acovf([1, *(-a for a in ar or [])], [1, *(ma or [])], 4, sigma2=4)
    for start in (0, 20):
        found = np.cov(series[:, start : start + 4].T)[0]
        np.testing.assert_allclose(found, expected, atol=0.02 * expected[0])


def test_student_t_and_the_local_level():
    shocks = draw("white-noise", 2000, shocks="student_t", df=4).ravel()
    assert stats.kstest(shocks, stats.t(4, scale=0.5**0.5).cdf).pvalue > 0.001
    series = draw("local-level", 100_000, signal_to_noise=0.25)
    np.testing.assert_allclose(series.var(axis=0), 1 + 0.25 * TIME, rtol=0.02)


@pytest.mark.parametrize(
    ("dgp", "message"),
    [
        ({"name": "random-walk", "ar": [1.34, -0.38]}, "not a stationary.*with spaces"),
        ({"name": "random-walk", "df": 4}, "unless shocks is 'student-t'"),
        ({"name": "random-walk", "break_date": 9}, "unless level_break"),
        ({"name": "random-walk", "level_break": 1, "break_date": 60}, "T = 50 does not work"),
        ({"name": "random-walk", "outlier_type": "AO"}, "needs both"),
        (
            {"name": "random-walk", "outlier_type": "AO LS", "outlier_size": "1 2 3"},
            "differ in length",
        ),
        ({"name": "random-walk", "shocks": "garch", "garch_alpha": 0.2}, "below 1"),
        ("near-unit-root", "either rho"),
        ({"name": "near-unit-root", "rho": 2}, "swamps"),
        ({"name": "fractional", "d": "1 1", "frequencies": "0 1/4 1/2"}, "one for each"),
        ({"name": "fractional", "frequencies": 4}, "cycles an observation"),
        ("resampled", "Add 'file"),
        ({"name": "resampled", "file": "absent.csv"}, "absent.csv: cannot be read"),
        ({"name": "resampled", "series": [*range(50)]}, "straight line"),
    ],
)
def test_mistakes(dgp, message):
    with pytest.raises(cvsim.SpecError, match=f"dgp: .*{message}"):
        cvsim.load_spec({"test": "adf", "T": 50, "dgp": dgp})


def test_parameters_and_ranges_are_axes(client):
    dgp = {"name": "random-walk", "ar": [[0.5, 0.2], 0.3], "level_break": "0..1 by 0.5"}
    dataset = cvsim.run(
        {"test": "adf", "T": 40, "k": ["0..1", "aic"], "dgp": dgp, "replications": 500}, "s", client
    )
    assert dataset.dgp_ar.values.tolist() == ["0.5 0.2", "0.3"]
    assert dataset.dgp_level_break.values.tolist() == [0, 0.5, 1]
    assert dataset.k.values.tolist() == ["0", "1", "aic"]
    assert len(set(checksums(dataset))) == 18
    assert len(cvsim.query("s", dgp_ar="0.5 0.2", probability=0.05)) == 9


@pytest.mark.slow
def test_a_users_file_is_resampled_and_kept_in_the_store(cli, client):
    Path("study").mkdir()
    y = np.exp(walks(1, 60)[0] / 10)
    pd.DataFrame({"gdp": y, "other": 1}).to_csv("study/data.csv", index=False)
    dgp = {
        "name": "resampled",
        "file": "data.csv",
        "column": "gdp",
        "log": True,
        "scheme": ["iid", "wild"],
    }
    spec = write_yaml(
        "study/spec.yaml",
        {"test": "adf", "trend": "ct", "T": 60, "dgp": dgp, "replications": 20_000},
    )
    stored = cvsim.run(spec, "store", client).sel(T=60, dgp_scheme="wild", probability=0.05)
    direct = cvsim.adf(y, "ct", log=True, null="bootstrap", bootstrap="wild", replications=20_000)
    assert direct.critical_values[0.05] == pytest.approx(
        stored.critical_value.item(), abs=6 * stored.std_error.item()
    )
    pd.DataFrame({"gdp": y[::-1], "other": 1}).to_csv("study/data.csv", index=False)
    with pytest.raises(cvsim.StoreError, match="dgp's data: the store has"):
        cvsim.run(spec, "store", client)
    Path("study/data.csv").unlink()
    assert "T = 30" in cli("table", "store", "--T", 30, "--workers", 1).out
