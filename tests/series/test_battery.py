"""`battery`, `diff`, and results of several tests together."""

import io
import json
import re
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

import cvsim
from cvsim.methods.contract import STATIONARITY, UNIT_ROOT
from cvsim.report.battery import implied_order
from cvsim.report.records import FORMATS
from cvsim.resources import DATA

from support.specs import walks

NOISE = np.random.default_rng(0).standard_normal((3, 150))
FRAME = pd.DataFrame(
    {"zero": NOISE[0], "one": NOISE[1].cumsum(), "two": NOISE[2].cumsum().cumsum()},
    pd.period_range("1970Q1", periods=150, freq="Q"),
)
FILE = [DATA / "nelson_plosser.csv", "--column", "real_gnp,cpi", "--log"]
QUICK = {"replications": 2000}


@pytest.mark.slow
def test_each_cell_is_its_tests_own_result():
    tests = ["adf", "phillips-perron", "kpss", "zivot-andrews"]
    table = cvsim.battery(
        FRAME, tests, [0, 1], trend="ct", kmax=3, kpss_k=6, robust="always", **QUICK
    )
    own = dict.fromkeys(tests[:3], {"trend": "ct"})  # noqa: RUF024
    own |= {
        "adf": {"trend": "ct", "kmax": 3},
        "kpss": {"trend": "ct", "k": 6},
        tests[3]: {"kmax": 3},
    }
    panels = re.split(r"\n-+\n", table.summary(digits=3))[1:3]
    for diff, panel in enumerate(panels):
        for name, line in zip(FRAME, panel.splitlines()[1:], strict=True):
            y, expected = (
                FRAME[name].diff().dropna() if diff else FRAME[name],
                [name, str(150 - diff)],
            )
            for test in tests:
                alone = cvsim.judge(test, y, **own[test], **QUICK)
                stars = "*" * sum(alone.pvalue <= level for level in (0.1, 0.05, 0.01))
                expected += [
                    f"{alone.stat:.3f}{stars}",
                    str(alone.lags),
                    *map(str, alone.break_dates),
                    "<0.001" if alone.robust_pvalue < 0.001 else f"{alone.robust_pvalue:.4f}",
                ]
            assert line.split() == expected
    assert [panel.splitlines()[0] for panel in panels] == ["Levels", "First differences"]


def test_the_order_of_integration():
    table = cvsim.battery(FRAME, ["adf", "kpss", "robinson"], [0, 1, 2], k=0, level=0.01, **QUICK)
    assert table.orders["ADF"].tolist() == table.orders["KPSS"].tolist() == ["I(0)", "I(1)", "I(2)"]
    assert not table.orders["Robinson"].any()
    assert re.search(r"at the 1% level\nzero +I\(0\) +I\(0\)\n", table.summary())
    assert cvsim.battery(FRAME, "adf", [0, 1], k=0).orders.at["two", "ADF"] == "I(2+)"


@pytest.mark.parametrize(
    ("stationary", "order"),
    [
        ({0: False}, "I(1+)"),
        ({0: True, 1: False}, "I(0)?"),
        ({1: True}, "I(0-1)"),
        ({0: False, 2: True}, "I(1-2)"),
        ({1: False, 2: True}, "I(2)"),
    ],
)
@pytest.mark.parametrize("null", [UNIT_ROOT, STATIONARITY])
def test_an_order_claims_no_more_than_was_tested(null, stationary, order):
    wording = SimpleNamespace(null_in_brief=null)
    results = {
        diff: SimpleNamespace(_wording=wording, reject=found == (null == UNIT_ROOT))
        for diff, found in stationary.items()
    }
    assert implied_order(results) == order


def test_options_go_to_the_tests_that_take_them(caplog):
    tests = {"adf": {"trend": ["c", "ct"]}, "kpss": {}, "perron": {"model": 2}}
    table = cvsim.battery(FRAME["one"], tests, k="bic", trend="c", perron_k=1)
    assert list(table.orders) == ["ADF (c)", "ADF (ct)", "KPSS", "Perron"]
    assert [result.options["k"] for result in table] == ["bic", "bic", "auto", 1]
    assert caplog.messages[0] == "kpss cannot take k = bic, and has auto."


@pytest.mark.parametrize(
    ("tests", "options", "message"),
    [
        ([], {}, "one name or more"),
        (["adf", "ADF"], {}, "listed twice"),
        (["adf", "kps"], {}, "Did you mean 'kpss'"),
        (["adf", "kpss"], {"model": 2}, "none of adf, kpss takes 'model'"),
        (["adf", "kpss"], {"kmx": 2}, "Did you mean 'kmax'"),
        (["adf", "kpss"], {"k": "bick"}, "Did you mean 'bic'"),
        (["adf", "kpss"], {"kpss_kmax": 2}, "not of kpss"),
        (["adf", "kpss"], {"kpss_level": 0.1}, "the same for all"),
        (["adf", "kpss"], {"dgp": "random-walk"}, "Write adf_dgp"),
        (["kpss", "adf"], {"kmax": 90}, "adf: 'zero' has 150 observations"),
        ({"adf": "ct"}, {}, "a dict of options"),
        ({"adf": {"k": 1}}, {"adf_k": 3}, "given twice"),
        (["adf", "kpss"], {"trend": ["c", "cc"]}, "'cc' is unknown"),
        (["adf"], {"diff": 4}, "at most 3"),
        (["adf"], {"diff": [1, 1]}, "listed twice"),
    ],
)
def test_mistakes(tests, options, message):
    with pytest.raises(cvsim.InputError, match=message):
        cvsim.battery(FRAME, tests, **options)


def test_two_columns_of_one_name_would_share_a_row():
    with pytest.raises(cvsim.SeriesError, match="2 columns are called 'x'"):
        cvsim.battery(FRAME.set_axis(["x", "x", "y"], axis=1))


def test_the_tidy_frame_has_the_test_the_critical_values_and_every_date():
    table = cvsim.battery(FRAME["one"], ["kpss", "lumsdaine-papell"], [0, 1], k=0, **QUICK)
    frame, flat = table.to_frame(), pd.read_csv(io.StringIO(table.to_csv()))
    nested = pd.DataFrame(json.loads(table.to_json()))
    for key in ("test", "diff", "stat", "order_of_integration"):
        assert frame[key].tolist() == pytest.approx(flat[key].tolist())
        assert frame[key].tolist() == nested[key].tolist()
    assert frame["break_dates"].tolist() == [result.break_dates for result in table]
    assert frame["critical_value_0.95"].iloc[0] == table[0].critical_values[0.95]
    assert frame["critical_value_0.05"].iloc[1] == table[1].critical_values[0.05]


def test_results_of_mixed_tests_name_each():
    y = FRAME["one"]
    mixed = [cvsim.perron(y), cvsim.kpss(y, level=0.1), cvsim.robinson(y, [1], **QUICK)[0]]
    results = cvsim.Results(mixed)
    title, _, header, _, *rows = results.summary().splitlines()
    assert (title, header.split()[:2]) == ("Test results", ["series", "test"])
    for row, name, result in zip(rows, ["Perron", "KPSS", "Robinson"], mixed, strict=False):
        assert (row.split()[1], f"{result.stat:.2f}" in row.split()) == (name, True)
    assert "KPSS: Null hypothesis: the series is stationary" in results.summary()
    assert all("kpss" in results.summary(format).lower() for format in FORMATS)
    assert results.to_frame()["test"].tolist() == ["perron", "kpss", "robinson"]


@pytest.mark.parametrize("dated", [True, False])
def test_a_date_means_the_same_in_levels_and_differences(dated):
    y = FRAME["one"] + 9 * np.maximum(np.arange(1, 151) - 60, 0)
    y, date = (y, y.index[59]) if dated else (y.to_numpy(), 60)
    found = cvsim.zivot_andrews(y, k=0, diff=1)
    assert (found.break_date, found.T, found.diff) == (date, 149, 1)
    for given in (date, 60):
        known = cvsim.zivot_andrews(y, k=0, diff=1, break_rule="fixed", break_date=given, **QUICK)
        assert (known.break_date, known.stat) == (date, found.stat)


def test_the_log_comes_before_the_difference():
    y = np.exp(FRAME["one"] / 10)
    result = cvsim.adf(y, log=True, diff=2)
    assert result.stat == pytest.approx(cvsim.statistic("adf", np.diff(np.log(y), 2)))
    assert result.stat == pytest.approx(cvsim.statistic("adf", np.log(y), diff=2))
    assert "diff2(log(one))" in result.summary()


@pytest.mark.parametrize("y", [1e6 + 0.1 * np.arange(80), 0.1 * np.arange(80.0) ** 2])
def test_rounding_is_not_tested_as_a_difference(y):
    with pytest.raises(cvsim.SeriesError, match="diff = 1 is constant or a straight line"):
        cvsim.kpss(y, diff=1)


def test_the_joint_reading_of_a_frame():
    pairs = cvsim.adf_kpss(FRAME[["zero", "two"]], k=0)
    assert pairs.to_frame()["outcome"].to_dict() == {"zero": "stationary", "two": "unit root"}
    assert pairs["two"].kpss.stat == cvsim.kpss(FRAME["two"]).stat
    assert [pair.adf.diff for pair in cvsim.adf_kpss(FRAME["one"], diff=[0, 1])] == [0, 1]
    assert isinstance(cvsim.adf_kpss(FRAME[["one"]]), cvsim.JointResult)


@pytest.mark.parametrize(
    ("flags", "cells"),
    [
        (["--test", "adf", "--test", "kpss"], [("adf", 0), ("kpss", 0)]),
        (["--test", "adf,kpss", "--diff", "1"], [("adf", 1), ("kpss", 1)]),
        (["--test", "adf", "--diff", "0", "--diff", "1"], [("adf", 0), ("adf", 1)]),
    ],
)
def test_the_command_runs_every_test_that_it_names(cli, flags, cells):
    rows = json.loads(cli("test", *FILE, *flags, "--format", "json").out)
    assert [(row["test"], row["diff"]) for row in rows] == cells * 2
    assert "order_of_integration" in rows[0]


def test_the_command_prints_the_functions_table(cli):
    frame = pd.read_csv(FILE[0], index_col="year")[["real_gnp", "cpi"]]
    table = cvsim.battery(frame, ["adf", "perron"], [0, 1], log=True, adf_trend="ct", model=2)
    flags = ["--test", "adf,perron", "--diff", "0,1", "--adf-trend", "ct", "--model", 2]
    assert cli("test", *FILE, *flags, "--digits", 3).out == table.summary(digits=3)


def test_a_key_of_another_test_is_named_as_such(cli):
    message = "'trend' is a key of .*adf.*, but not of zivot-andrews, whose keys are k, kmin"
    assert re.search(message, cli("test", *FILE, "--test", "zivot-andrews", "--trend", "ct").err)
    assert re.search(message, cli("lookup", "zivot-andrews", "--T", 50, "--trend", "ct").err)
    with pytest.raises(cvsim.SpecError, match=message):
        cvsim.Spec(test="zivot-andrews", T=50, trend="ct")


def test_a_small_slope_change_keeps_its_digits():
    results = cvsim.perron(pd.DataFrame(walks(2, 60).T * 1e-4), model=2)
    for result, line in zip(results, results.summary().splitlines()[4:], strict=False):
        shown = float(re.findall(r"(\S+) \(", line)[1])
        assert shown == pytest.approx(result.coefficients.estimate["slope change"], rel=0.05)


def test_a_p_value_at_the_floor_prints_as_a_bound(cli):
    result = cvsim.adf(FRAME["zero"], k=0, replications=999)
    assert (result.pvalue, result.pvalue_is_bound) == (0.001, True)
    pair = cvsim.adf_kpss(FRAME["zero"], k=0, replications=999)
    for each in (result, cvsim.Results([result, result]), pair):
        assert " <0.0010" in each.summary()
    assert result.plot().axes[-1].lines[-1].get_label().count("<0.0010") == 1
    assert "<0.0010" in cli("lookup", "adf", "--T", 50, "--stat", -20, "--replications", 999).out
    assert cvsim.pvalue("robinson", 50, 60, replications=999).is_bound
    # One draw beyond the statistic gives 2 / 1,000, which is a two-sided floor but no bound here.
    first, second = cvsim.critical_values(
        "adf", 50, probabilities=[1e-9, 1 / 998], replications=999
    )
    p = cvsim.pvalue("adf", (first + second) / 2, 50, replications=999)
    assert (p, p.is_bound) == (0.002, False)


def test_each_test_gets_the_items_of_a_list_that_suit_it():
    table = cvsim.battery(FRAME["one"], ["adf", "kpss"], trend=["n", "ct"])
    assert list(table.orders) == ["ADF (n)", "ADF (ct)", "KPSS (ct)"]
    assert len(table["one"]) == 3


def test_results_that_were_run_apart_fall_into_their_own_columns():
    zero, one = FRAME["zero"], FRAME["one"]
    apart = [
        cvsim.adf(zero),
        cvsim.kpss(FRAME[["one", "zero"]]),
        cvsim.adf(one),
        cvsim.adf(one, "ct"),
    ]
    assert cvsim.Results(apart).to_frame()["trend"].tolist() == ["c"] * 4 + ["ct"]
    assert "trend" in cvsim.Results(apart).summary().splitlines()[2]
    table = cvsim.Battery(apart)
    assert list(table.orders) == ["ADF (c)", "KPSS (c)", "ADF (ct)"]
    row = table.summary().splitlines()[6].replace("*", "").split()
    assert row[2::3] == [f"{each.stat:.2f}" for each in (apart[2], apart[1][0], apart[3])]
    with pytest.raises(cvsim.InputError, match="in the battery twice"):
        cvsim.Battery([cvsim.adf(one), cvsim.adf(one)])
    with pytest.raises(cvsim.InputError, match="cannot hold a JointResult"):
        cvsim.Results([cvsim.adf_kpss(one)])


def test_users_own_functions_in_a_battery(cli):
    Path("mine.py").write_text(
        "def gap(y, diff=3):\n    return y[:, diff] - y[:, 0]\n"
        "def gap_long(y, q=9):\n    return y[:, q] - y[:, 0]\n"
    )
    y, tests = FRAME["one"], ["mine:gap", "mine:gap_long"]
    table = cvsim.battery(y, tests, **{"mine:gap_long_q": 5}, **QUICK)
    assert [result.stat for result in table] == [y.iloc[3] - y.iloc[0], y.iloc[5] - y.iloc[0]]
    with pytest.raises(cvsim.SpecError, match="mine:gap has a parameter of that name"):
        cvsim.battery(y, tests, diff=[0, 1])
    assert "--q" in cli("test", "--test", "mine:gap_long", "--allow-code", "--help").out
    assert "add --allow-code" in cli("test", "--test", "mine:gap_long", "--help").err


def test_options_that_the_joint_reading_lacks_make_a_battery(cli):
    flags = [
        "--test",
        "adf,kpss",
        "--adf-dgp",
        "random-walk",
        "--adf-dgp-ma",
        0.5,
        "--format",
        "json",
    ]
    nulls = [row["null"] for row in json.loads(cli("test", *FILE, *flags).out)]
    assert nulls == ["random-walk, ma = 0.5", "white-noise"] * 2


def test_a_confidence_set_and_a_plot_say_that_the_series_was_differenced(cli):
    results = cvsim.robinson(FRAME["one"], [0, 1], diff=1, **QUICK)
    assert "for d in one, diff = 1: 0.0." in results.summary()
    cli("test", *FILE, "--test", "adf", "--diff", "0,1", "--plot", "p.svg")
    assert Path("p-2-real_gnp_diff_1.svg").exists()


def test_kpss_warns_of_its_bootstrap(caplog):
    cvsim.kpss(FRAME["one"], null="bootstrap", **QUICK)
    assert "almost no power" in caplog.text
