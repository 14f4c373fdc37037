"""`cvsim.perron`: its inputs, its result and where its null comes from."""

import json

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
import xarray as xr

import cvsim
from cvsim.inference import cache, null
from cvsim.papers.data import nelson_plosser

from support.plain_perron import PlainPerron
from support.specs import walks

GNP = nelson_plosser("real_gnp")
Y = walks(1, 48, seed=5)[0]
QUICK = {"replications": 2000}


def test_table_6s_real_gnp_row():
    result = cvsim.perron(GNP, model=1, k="t-sig", kmax=10, kmin=1)
    assert (result.break_date, result.post_break_date, result.lags) == (1928, 1929, 8)
    assert round(result.stat, 2) == -5.50
    assert 0.01 < result.pvalue < 0.06
    assert result.critical_values[0.01] < result.stat < result.critical_values[0.1]
    assert result.reject == (result.stat < result.critical_values[0.05])
    assert round(result.coefficients.t_ratio["level change"], 2) == -4.79
    assert round(result.coefficients.estimate["alpha"], 3) == 0.267


@pytest.mark.parametrize("model", [1, 2, 3])
@pytest.mark.parametrize("scale", [1, 1e-200, 1e200])
def test_the_reported_regression_is_the_kernels(model, scale):
    result = cvsim.perron(Y * scale, model, **QUICK)
    fit, ratios = (
        PlainPerron(Y, model).fit(result.break_date, result.lags, result.lags),
        result.coefficients.t_ratio,
    )
    assert ratios["alpha"] == pytest.approx(result.stat, abs=1e-7)
    assert ratios["level change" if model == 1 else "slope change"] == pytest.approx(fit.t_break)
    assert result.coefficients.estimate["alpha"] == pytest.approx(1 + fit.alpha_minus_one)


def test_coefficients_equal_statsmodels():
    result, t = (
        cvsim.perron(Y, 2, k=1, break_rule="fixed", break_date=20, **QUICK),
        np.arange(3, 49),
    )
    design = np.column_stack(
        [t * 0 + 1, t, t > 20, t * (t > 20), t == 21, Y[1:-1], np.diff(Y)[:-1]]
    )
    fit = sm.OLS(Y[2:], design).fit()
    np.testing.assert_allclose(
        result.coefficients[["estimate", "std_error"]].T, [fit.params, fit.bse]
    )


QUARTERS = pd.period_range("1960Q1", periods=48, freq="Q")


@pytest.mark.parametrize(
    ("data", "labels"),
    [
        (Y.tolist(), range(1, 49)),
        (Y[:, None], range(1, 49)),
        ([None, *Y, np.nan], range(1, 49)),
        (pd.Series(Y), range(48)),
        (pd.Series(Y, QUARTERS, dtype="Float64"), QUARTERS),
        (pd.Series(Y, QUARTERS.astype(str)), QUARTERS),
        (pd.Series(Y, QUARTERS.start_time)[::-1], QUARTERS.start_time),
        (
            pd.Series(Y, QUARTERS.start_time.tz_localize("Asia/Tokyo")),
            QUARTERS.start_time.tz_localize("Asia/Tokyo"),
        ),
        (xr.DataArray(Y, {"time": QUARTERS.start_time}), QUARTERS.start_time),
        (pd.Series(Y, range(47, -1, -1)), range(47, -1, -1)),  # row numbers, after a sort
        (pd.Series(Y, pd.CategoricalIndex(range(1950, 1998)))[::-1], range(1950, 1998)),
        (pd.Series(Y, [["US"] * 48, QUARTERS])[::-1], QUARTERS),
        (
            xr.DataArray(Y[None, ::-1], {"id": [1], "time": QUARTERS.start_time[::-1]}),
            QUARTERS.start_time,
        ),
        (xr.DataArray(Y), range(1, 49)),
    ],
)
def test_inputs_and_their_dates(data, labels):
    statistic, date, _ = PlainPerron(Y, 1).search("t-sig")
    result = cvsim.perron(data, **QUICK)
    assert result.stat == pytest.approx(statistic)
    assert (result.break_date, result.post_break_date) == (labels[date - 1], labels[date])
    assert json.loads(result.to_json()) == result.to_dict()


@pytest.mark.parametrize("index", [QUARTERS, QUARTERS.start_time])
@pytest.mark.parametrize("date", ["1965Q2", "1965-q2", pd.Period("1965Q2"), 22, 0.46])
def test_dates_in_options_are_the_series_own(index, date):
    result = cvsim.perron(pd.Series(Y, index), break_rule="fixed", break_date=date, **QUICK)
    assert result.break_date == index[21]


def test_a_table_tests_each_column_on_its_own_span():
    frame = pd.DataFrame({"gnp": np.exp(GNP), "rate": nelson_plosser("interest_rate"), "note": "x"})
    results = cvsim.perron(frame.reset_index(), log=["gnp"], **QUICK)
    assert results.to_frame()["T"].to_dict() == {"gnp": 62, "rate": 71}
    assert results["gnp"].stat == pytest.approx(cvsim.perron(GNP, **QUICK).stat)
    assert [row["series"] for row in json.loads(results.to_json())] == ["gnp", "rate"]
    assert "1900 to 1970" in results.summary()


@pytest.mark.parametrize(
    "dates",
    [
        {"observation_date": QUARTERS.astype(str)},
        {"year": QUARTERS.year, "quarter": QUARTERS.quarter},
    ],
)
def test_a_frames_own_columns_of_dates(dates):
    (result,) = cvsim.perron(pd.DataFrame({**dates, "y": Y.astype(str)})[::-1], **QUICK)
    assert result.break_date == QUARTERS[cvsim.perron(Y, **QUICK).break_date - 1]


def test_the_summary_says_it_in_words_and_never_prints_zero():
    result = cvsim.perron(np.random.default_rng(0).standard_normal(300), replications=50_000)
    assert result.pvalue == 1 / 50_001
    for text in (result.summary(), result._repr_html_(), result.to_latex()):
        assert "2.0e-05" in text
        assert all(
            words in text for words in ("has a unit root", "stationary around", "Reject the unit")
        )


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (np.where(np.arange(48) == 7, np.nan, Y), {}, "observation 8: .*missing inside"),
        (np.append(Y, np.inf), {}, "observation 49: .*infinite"),
        (GNP.drop(1940), {}, r"\(1941\): a gap"),
        (Y, {"log": True}, "not positive"),
        (np.arange(48.0), {}, "constant or a straight line"),
        (Y[:12], {}, "has 12 observations.*smallest T that works is 17"),
        (np.zeros(100_001), {}, "limit of 100,000"),
        (walks(3, 48), {}, "pass a DataFrame"),
        ([], {}, "no numbers"),
        ("gdp.csv", {}, "real numbers"),
        (GNP, {"first_date": 1890}, "1890 is not a date.*1909 to 1970"),
        (Y, {"replicatons": 5}, "Did you mean 'replications'"),
        (pd.Series(Y, [["a", "b"] * 24, [*range(48)]]), {}, "several levels"),
        (Y, {"level": 0.001, "replications": 300}, "under 1,000 replications"),
        (Y, {"level": 5}, "at most 0.5"),
        (Y, {"bootstrap": "wild"}, "unless null is 'bootstrap'"),
        (Y, {"null": "bootstrap", "bootstrap_order": 30}, "from 0 to 14"),
        (Y, {"store": "x", "seed": 1}, "its own draws"),
    ],
)
def test_mistakes(data, options, message):
    with pytest.raises(cvsim.InputError, match=message):
        cvsim.perron(data, **options)


def test_the_null_is_seeded_cached_and_survives_a_bad_cache(monkeypatch, tmp_path):
    monkeypatch.setenv("CVSIM_CACHE_DIR", str(tmp_path / "cache"))
    calls, simulate = [], null.simulate_here
    monkeypatch.setattr(null, "simulate_here", lambda *a: calls.append(1) or simulate(*a))
    first = cvsim.perron(Y, **QUICK).to_dict()
    assert (cvsim.perron(Y, **QUICK).to_dict(), len(calls)) == (first, 1)
    (file,) = cache.cache_folder().iterdir()
    file.write_bytes(file.read_bytes()[:300])
    assert (cvsim.perron(Y, **QUICK).to_dict(), len(calls)) == (first, 2)
    others = [{"seed": 1}, {"lag_level": 0.3}, {"trim": 0.3}, {"model": 2}, {"replications": 2001}]
    values = {cvsim.perron(Y, **QUICK | options).critical_values[0.1] for options in [{}, *others]}
    assert len(values) == 6
    monkeypatch.setenv("CVSIM_CACHE_DIR", str(file / "unwritable"))
    assert cvsim.perron(Y, **QUICK).to_dict() == first


def test_a_store_gives_the_same_null_or_says_what_it_lacks(client):
    cvsim.run({"test": "perron", "T": [40, 48], "k": [2, "t-sig"], **QUICK}, "store", client)
    for options in ({}, {"k": 2, "kmax": 9}):
        stored, here = (
            cvsim.perron(Y, store="store", **options),
            cvsim.perron(Y, **options, **QUICK),
        )
        assert (stored.pvalue, *stored.critical_values) == (here.pvalue, *here.critical_values)
    with pytest.raises(cvsim.StoreError, match=r"lacks T = 47 \(it has 40, 48\); kmax = 4"):
        cvsim.perron(Y[1:], kmax=4, store="store")


@pytest.mark.parametrize("model", [1, 2, 3])
@pytest.mark.parametrize(
    "method",
    [
        pytest.param("simulate", marks=pytest.mark.full),
        pytest.param("atlas", marks=pytest.mark.slow),
    ],
)
def test_size_on_fresh_random_walks(model, method):
    rejections = [cvsim.perron(y, model, method=method).reject for y in walks(5000, 83, seed=model)]
    print(model, method, np.mean(rejections))
    assert 0.04 <= np.mean(rejections) <= 0.06
