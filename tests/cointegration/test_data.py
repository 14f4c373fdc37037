"""From frames and files to one system: alignment, dummies and refusals."""

import json

import numpy as np
import pandas as pd
import polars as pl
import pytest

import cvsim

from plain._series import one_relation

QUICK = {"k": 1, "replications": 500, "robust": "never"}
FLAGS = ["--k=1", "--replications=500", "--robust=never", "--format=json"]
DATES = pd.period_range("1990Q1", periods=60, freq="Q", name="date")
FRAME = pd.DataFrame(50 + one_relation(np.random.default_rng(0), 1, 60)[0], DATES, ["y", "a", "b"])
Y, X = FRAME["y"], FRAME[["a", "b"]]
SHUFFLED = np.random.default_rng(0).permutation(60)
STRIKE = pd.Series(1.0 * DATES.year.isin([1995, 1996]), DATES, name="strike")


def stat(y, x=None, **keys):
    return cvsim.ardl_bounds(y, x, **QUICK | keys).stat


@pytest.mark.parametrize(
    ("y", "x"),
    [
        (FRAME, None),
        (FRAME.values, None),
        (Y.tolist(), X.values.tolist()),
        (Y, X.values),
        (Y.values, X),
        (Y, [X["a"], X["b"].values]),
        (Y, {"a": X["a"], "b": X["b"]}),
        (Y[::-1], X.to_timestamp(how="start")),
        (Y.to_timestamp(), X.set_axis(DATES.to_timestamp(how="end").normalize())),
        (Y[::-1], X.values[::-1]),
        (Y.iloc[SHUFFLED].values, X.iloc[SHUFFLED]),
        (FRAME.reset_index()[["date", "y"]], X.reset_index(drop=True)),
        (pl.from_pandas(FRAME), None),
        (FRAME.to_timestamp().to_xarray(), None),
    ],
)
def test_every_container_gives_the_same_statistic(y, x):
    assert stat(y, x) == cvsim.statistic("ardl-bounds", FRAME.values, k=1)


def test_variables_are_cut_to_their_common_dates_with_a_notice(caplog):
    ragged = X[4:].assign(b=X["b"][:-2])
    result = cvsim.engle_granger(Y.mask(DATES == "1990Q2"), ragged, **QUICK)
    assert result.stat == cvsim.statistic("engle-granger", FRAME.values[4:-2], k=1)
    notice = "cut to their 54 common dates, 1991Q1 to 2004Q2: 'y' loses 5, 'a' loses 2."
    assert notice in result.notices[0]
    assert notice in caplog.text
    assert cvsim.engle_granger(Y, X, **QUICK).notices == ()


def test_slices_of_an_undated_frame_are_aligned_by_their_numbers():
    plain = FRAME.reset_index(drop=True)
    assert stat(plain["y"][5:], plain[["a", "b"]][:-5]) == stat(FRAME[5:-5])


def test_markets_with_different_holidays():
    daily = FRAME.set_axis(pd.bdate_range("2020-01-06", periods=60))
    y, x = daily["y"].drop(daily.index[10]), daily[["a", "b"]].drop(daily.index[31])
    assert stat(y, x) == stat(np.delete(FRAME.values, [10, 31], axis=0))


@pytest.mark.parametrize(
    ("y", "x", "keys", "message"),
    [
        (Y, X.assign(one=1.0), {}, "'one' is constant or a straight line"),
        (Y, X.assign(c=X["a"] - 2 * X["b"] + 3), {}, "'c' is collinear with 'a', 'b'"),
        (Y, X.assign(copy=Y), {}, "'copy' is collinear with 'y'"),
        (Y[:9], X, {}, "9 observations.*3 variables with k = 1.*smallest T that works is 12"),
        (Y, X.assign(a=X["a"].mask(DATES == "1995Q2")), {}, "1995Q2.*'a' is missing"),
        (Y, X.drop(DATES[20]), {}, "^'a': .*1995Q1 is missing"),
        (Y[:20], X[30:], {}, "no date in common"),
        (Y, X.set_axis(pd.period_range("1990-01", periods=60, freq="M")), {}, "frequencies"),
        (Y.values, X.values[1:], {}, "60 rows and 'x1' has 59"),
        (Y, None, {}, "needs a regressor"),
        (FRAME, X, {}, "must be one column"),
        (FRAME.values.T, None, {}, "limit of 20.*not rows"),
        (Y, X, {"regressors": 3}, "the data have 2"),
        (Y, X, {"q": [1, 2, 3]}, "3 orders, but there are 2 regressors"),
        (Y, X, {"k": "aic", "q": "bic"}, "one rule"),
        (Y, X, {"k": "t-sig"}, "aic, bic, hqic"),
        (Y, X, {"dummies": "early = 1990Q1"}, "'early' is zero, or collinear"),
        (Y, X, {"dummies": pd.DataFrame({"s": STRIKE, "t": 1 - STRIKE})}, "'t' is zero, or coll"),
        (Y, X, {"dummies": 0 * STRIKE}, "'strike' is zero throughout"),
        (Y, X, {"dummies": "late = 2030Q1"}, "'2030Q1' is not a date"),
        (Y, X, {"dummies": "back = 1996Q1 to 1995Q1"}, "'back' are not in order"),
        (Y, X, {"dummies": "x*1995Q1"}, "dummies: expected a number"),
    ],
)
def test_refusals_come_before_any_work(monkeypatch, y, x, keys, message):
    monkeypatch.delattr("cvsim.inference.null.simulate_here")
    with pytest.raises(cvsim.InputError, match=message):
        stat(y, x, **keys)


def test_every_way_to_give_a_dummy():
    expected = cvsim.statistic("ardl-bounds", FRAME.values, k=1, dummies="21 to 28")
    assert expected != stat(Y, X)
    for given in (
        STRIKE,
        STRIKE.values,
        STRIKE.astype(bool),
        STRIKE.to_frame(),
        "1995Q1 to 1996:4",
    ):
        assert stat(Y, X, dummies=given) == expected
    assert stat(FRAME.assign(strike=STRIKE), dummies="strike") == expected
    assert stat(Y, X.assign(strike=STRIKE > 0), dummies=["strike"]) == expected
    assert stat(FRAME[::-1], dummies=STRIKE.values[::-1].tolist()) == expected
    both = stat(FRAME, dummies="21 to 28; 41")
    for given in (
        {"strike": STRIKE, "blip": DATES[40]},
        pd.DataFrame({"strike": STRIKE > 0, "blip": DATES == "2000Q1"}),
        ["1995Q1 to 1996Q4", DATES[40]],
    ):
        assert stat(FRAME, dummies=given) == pytest.approx(both, abs=1e-12)  # in either order
    seasons = pd.get_dummies(DATES.quarter, drop_first=True)
    assert stat(FRAME, dummies=seasons) == pytest.approx(stat(FRAME, season=4))
    with pytest.raises(cvsim.SpecError, match="2 rows do not fit T = 60"):
        cvsim.critical_values("johansen", 60, dummies=[20, 30])
    assert stat(Y[4:], X, dummies=STRIKE) == stat(FRAME[4:], dummies="1995Q1 to 1996Q4")
    assert stat(Y, X, dummies=STRIKE, diff=1) == stat(FRAME.diff()[1:], dummies=STRIKE)
    logged = cvsim.ardl_bounds(Y, X, dummies=STRIKE, log=["y", "a"], **QUICK)
    assert logged.name == "log(y), log(a), b"
    assert logged.options["dummies"] == "strike = 1995Q1 to 1996Q4"


def test_level_breaks_are_in_the_series_dates():
    result = cvsim.johansen(FRAME, level_breaks=["1994Q4", pd.Period("2000Q1")], **QUICK)
    assert result.stat == cvsim.statistic("johansen", FRAME, k=1, level_breaks=[20, 41])
    assert result.options["level_breaks"] == "1994Q4 2000Q1"


def test_the_command(cli):
    FRAME.assign(strike=STRIKE)[["b", "strike", "y", "a"]].to_csv("data.csv")
    named = ["--column=y", "--regressor=a", "--regressor=b", "--dummy=strike", "--log"]
    found = json.loads(cli("test", "data.csv", "--test=ardl-bounds", *named, *FLAGS).out)
    assert found["stat"] == pytest.approx(stat(np.log(FRAME), dummies=STRIKE), abs=1e-9)
    assert list(found["long_run"]) == ["log(a)", "log(b)"]
    found = json.loads(cli("test", "data.csv", "--test=johansen", "--dummy=strike", *FLAGS).out)
    assert (found["series"], found["options"]["variables"]) == ("b, y, a", 3)
    rows = json.loads(cli("test", "data.csv", "--test=adf,ardl-bounds", *named, *FLAGS).out)
    assert [row["test"] for row in rows] == ["adf", "adf", "adf", "ardl-bounds"]
    for flags, message in [
        (["--test=adf", "--column=y", "--regressor=a"], "adf takes one series"),
        (["--test=engle-granger", "--regressor=a"], "needs --column"),
        (["--test=engle-granger", "--column=y", "--regressor=y"], "names one other column"),
        (["--test=engle-granger", "--dummy=strike"], "takes none"),
    ]:
        assert message in cli("test", "data.csv", *flags).err


def test_each_unit_of_a_panel_is_a_system(cli):
    units = {"FR": FRAME, "DE": FRAME[5:] ** 2, "IT": FRAME.assign(b=FRAME["a"])}
    pd.concat(units, names=["country"]).to_csv("panel.csv")
    done = cli("test", "panel.csv", "--test=engle-granger", "--by=country", *FLAGS)
    fr, de, _ = json.loads(done.out)
    assert (fr["series"], de["series"], de["T"]) == ("y, a, b (FR)", "y, a, b (DE)", 55)
    assert de["stat"] == pytest.approx(cvsim.statistic("engle-granger", units["DE"], k=1))
    assert "Skipped 'IT'" in done.err
