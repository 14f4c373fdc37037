"""The robust p-value, as a user meets it."""

import csv
import io
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

import cvsim
from cvsim.inference import robust as robust_null
from cvsim.inference.robust import RobustNull

from support.specs import ROOT

FILE = ROOT / "cvsim" / "data" / "nelson_plosser.csv"
NELSON_PLOSSER = pd.read_csv(FILE, index_col="year")
GNP = np.log(NELSON_PLOSSER["real_gnp"].dropna())
LAGS = {"kmin": 1, "kmax": 10}
TIME = np.arange(100)


def normals(R, T=100, seed=0):
    return np.random.default_rng(seed).standard_normal((R, T))


def words(result):
    return " ".join(result.summary().split())


# A null that misleads the Gaussian test, and the cause that the sentence should name.
MISLEADING = {
    "a change in volatility, which falls": lambda e: e * np.where(TIME < 20, 3, 1),
    "a jump at 1951": lambda e: e - 8 * (TIME == 50),
    "a negative MA root": lambda e: lfilter([1, -0.7], [1], e),
}


@pytest.mark.slow
@pytest.mark.parametrize("cause", MISLEADING)
def test_it_holds_its_size_where_the_gaussian_test_does_not_and_says_why(cause):
    walks = MISLEADING[cause](normals(150)).cumsum(axis=1)
    results = [cvsim.perron(pd.Series(y, 1901 + TIME), method="atlas") for y in walks]
    misled = [result for result in results if result.reject]
    assert len(misled) > 0.2 * 150
    notes = [result.robust_note for result in misled if not result.robust_reject]
    assert len(misled) - len(notes) <= 0.05 * 150 + 3 * np.sqrt(0.05 * 0.95 * 150)
    assert np.mean([f"because of {cause}" in note for note in notes]) > 0.7
    assert all(note.count(". ") == 0 for note in notes)


def test_the_released_figures_keep_their_meaning_beside_it():
    result, own = cvsim.perron(GNP, **LAGS), cvsim.perron(GNP, null="robust", **LAGS)
    before = result.pvalue, result.reject, result.verdict
    assert (result.reject, result.robust_reject, own.reject) == (True, False, False)
    assert (result.pvalue, result.reject, result.verdict) == before
    assert result.robust_pvalue == own.pvalue == own.robust_pvalue
    assert result.robust_pvalue_std_error == own.pvalue_std_error
    assert result.robust_null == own.null
    assert "an AR(1)" in own.null
    assert (own.stat, own.replications, own.robust_note) == (result.stat, 1_999, None)
    assert own.critical_values[0.05] < own.stat < own.critical_values[0.1]
    assert "The simulated null has no break" not in words(own)


def test_it_is_drawn_on_first_use_and_once(monkeypatch):
    blocks, levels = [], RobustNull._levels
    monkeypatch.setattr(RobustNull, "_levels", lambda *call: blocks.append(call) or levels(*call))
    result = cvsim.adf(GNP)
    assert blocks == []
    first, drawn = result.robust_pvalue, len(blocks)
    assert result.to_dict()["robust_pvalue"] == result.robust_pvalue == first
    assert len(blocks) == drawn > 0


def test_the_seed_decides_it_and_the_threads_and_the_units_do_not(monkeypatch):
    pvalue = cvsim.adf(GNP, "ct").robust_pvalue
    assert cvsim.adf(GNP, "ct", seed=1, replications=999).robust_pvalue != pvalue
    monkeypatch.setattr(robust_null, "thread_count", lambda: 1)
    for scale in (1, 1e-150, -3, 1e150):
        moved = (GNP + 50 + 0.3 * np.arange(len(GNP))) * scale
        tolerance = 0.03 if scale < 0 else 1e-6  # its mirror image has other draws
        assert cvsim.adf(moved, "ct").robust_pvalue == pytest.approx(pvalue, abs=tolerance)


@pytest.mark.slow
def test_its_monte_carlo_error_is_the_spread_over_seeds():
    keys = {"trend": "ct", "null": "robust", "replications": 999}
    results = [cvsim.adf(GNP, seed=seed, **keys) for seed in range(80)]
    spread = np.std([result.pvalue for result in results])
    assert np.mean([r.pvalue_std_error for r in results]) == pytest.approx(spread, rel=0.25)


@pytest.mark.slow
def test_ruling_out_ma_terms_gives_power_back():
    keys = {"null": "robust", "replications": 199}
    rates = [
        np.mean([cvsim.perron(y, robust_ma=ma, **keys).reject for y in normals(60)])
        for ma in (True, False)
    ]
    assert rates[1] > max(0.9, rates[0] + 0.2)
    assert "MA terms ruled out" in cvsim.perron(GNP, robust_ma="no", **keys).null


def test_the_dates_or_an_option_give_the_season():
    y = lfilter([1], [1, *[0] * 5, 0.6], normals(1, 240)[0]).cumsum()
    assert "at lag 6" not in cvsim.adf(y).robust_null
    assert "at lag 6" in cvsim.adf(y, robust_season=6).robust_null
    y = lfilter([1], [1, *[0] * 11, 0.5], normals(1, 240)[0]).cumsum()
    monthly = pd.Series(y, pd.period_range("2000-01", periods=240, freq="M"))
    assert "at lag 12" in cvsim.adf(y).robust_null
    assert "at lag 12" in cvsim.adf(monthly).robust_null
    assert "seasonal" not in cvsim.adf(pd.Series(y, range(1701, 1941))).robust_null
    assert "seasonal" not in cvsim.adf(monthly, robust_season=1).robust_null


@pytest.mark.slow
def test_kpss_bounds_its_root_and_says_so():
    keys = {"null": "robust", "replications": 199}
    persistent = lfilter([1], [1, -0.9], normals(300, 400))[:, 200:]
    walks = normals(100, 200).cumsum(axis=1)

    def rate(rows, **more):
        return np.mean([cvsim.kpss(y, seed=i, **keys, **more).reject for i, y in enumerate(rows)])

    assert rate(persistent) < 0.05 + 3 * np.sqrt(0.05 * 0.95 / 300)
    assert rate(np.exp(normals(600))) < 0.05 + 3 * np.sqrt(0.05 * 0.95 / 600)
    assert rate(walks, robust_root=0.7) > rate(walks) > 0.4
    assert "AR roots of at most 0.7" in words(cvsim.kpss(walks[0], robust_root=0.7))


def test_kpss_warns_at_each_use_of_its_bootstrap(caplog):
    for _ in range(2):
        cvsim.kpss(GNP, null="bootstrap", replications=199)
    assert sum("Use null = robust" in record.message for record in caplog.records) == 2


def test_every_format_shows_both_pvalues(cli):
    result = cvsim.perron(GNP, **LAGS, robust="always")
    for format in ("text", "markdown", "html", "latex"):
        text = " ".join(result.summary(format).split())
        assert f"{result.pvalue:.4f}" in text
        assert f"{result.robust_pvalue:.4f}" in text
        assert "because of a change in volatility, which falls after 194" in text
    command = "test", FILE, "--column", "real_gnp", "--log", "--kmin", 1, "--kmax", 10
    record = json.loads(cli(*command, "--format", "json").out)
    (row,) = csv.DictReader(io.StringIO(cli(*command, "--format", "csv").out))
    assert record["robust_pvalue"] == float(row["robust_pvalue"]) == result.robust_pvalue
    assert record["robust_note"] == row["robust_note"] == result.robust_note
    assert json.loads(cli(*command, "--null=robust", "--format=json").out)["reject"] is False
    assert "obust" not in cli(*command, "--robust", "never").out


@pytest.mark.slow
def test_tables_show_it_and_a_battery_can_take_its_stars_from_it():
    frame = NELSON_PLOSSER[["real_gnp", "industrial_production"]]
    keys = {"tests": ["perron", "kpss"], "log": True, **LAGS}
    table, robust = cvsim.battery(frame, **keys), cvsim.battery(frame, null="robust", **keys)
    rows, robust_rows = table.to_frame(), robust.to_frame()
    assert list(rows["robust_pvalue"]) == list(robust_rows["pvalue"])
    assert list(rows["stars"])[::2] == ["**", "***"]
    assert list(robust_rows["stars"])[::2] == ["*", "**"]
    assert "log(real_gnp) in Perron: The robust p-value does not reject" in words(table)
    assert "robust p" not in words(robust)
    for shown in (table, cvsim.Results(table)):
        assert all(f"{result.robust_pvalue:.4f}" in words(shown) for result in table[::2])
    joint = cvsim.adf_kpss(GNP)
    assert joint.to_frame()["kpss_robust_pvalue"].item() == joint.kpss.robust_pvalue
    assert f"{joint.adf.robust_pvalue:.4f}" in words(joint)


def test_a_summary_leaves_out_what_is_slow_and_says_how_to_ask(monkeypatch):
    seconds = {"adf": 0.5, "kpss": 1.5, "dfgls": 2.5}
    monkeypatch.setattr(RobustNull, "seconds", lambda self, _: seconds[self.procedure.name])
    slow = cvsim.dfgls(GNP, replications=999)
    assert slow.to_dict()["robust_pvalue"] is None
    assert "--robust always" in words(slow)
    assert f"{slow.robust_pvalue:.4f}" in words(slow)
    assert "--robust always" not in words(slow)
    asked = cvsim.dfgls(GNP, replications=999, robust="always")
    assert asked.to_dict()["robust_pvalue"] == slow.robust_pvalue

    table = cvsim.battery(NELSON_PLOSSER.iloc[:, :3], tests=["kpss", "adf"])
    assert table.to_frame().groupby("test")["robust_pvalue"].count().to_dict() == {
        "adf": 3,
        "kpss": 0,
    }
    assert "KPSS: The robust p-value would take" in words(table)


def test_a_very_long_series_is_not_even_fitted_for_a_summary(monkeypatch):
    monkeypatch.setattr(robust_null, "thread_count", lambda: 1)
    result = cvsim.adf(normals(1, 100_000)[0].cumsum(), k=0, replications=99)
    assert "is left out" in words(result)
    assert "model" not in vars(result._robust.source)


def test_where_there_is_none_a_summary_still_prints():
    short = cvsim.adf(GNP[:15], k=0)
    assert short.robust_pvalue is None
    assert "There is no robust p-value: the robust null needs 20" in words(short)
    outliers = cvsim.max_outlier(GNP, order="0,1,0", replications=99)
    assert (outliers.robust_pvalue, outliers.robust_note) == (None, None)
    assert "obust" not in words(outliers)


@pytest.mark.parametrize(
    "y",
    [
        np.repeat([1.0, 2.0, 1.5], [30, 40, 30]),
        np.where(TIME == 50, 1.0, 0.0),
        np.tile([1.0, 3.0, 2.0, 5.0], 25),
        1.05**TIME + normals(1)[0],
        1e12 + normals(1)[0].cumsum(),
    ],
    ids=["steps", "one spike", "all season", "explosive", "far from zero"],
)
@pytest.mark.parametrize("test", ["phillips-perron", "kpss"])
def test_an_odd_series_gives_a_pvalue_or_a_reason(test, y, recwarn):
    result = cvsim.judge(test, y, replications=199)
    record = result.to_dict()
    assert 0 < (record["robust_pvalue"] or 0) <= 1 or "no shocks" in record["robust_note"]
    assert [w for w in recwarn if w.category is RuntimeWarning] == []


@pytest.mark.parametrize(
    ("test", "keys", "message"),
    [
        ("adf", {"dgp": "random-walk"}, "dgp has no effect when null is 'robust'"),
        ("adf", {"store": "a.zarr"}, "a store has its own draws"),
        ("adf", {"method": "atlas"}, "the atlas has its own draws"),
        ("adf", {"bootstrap": "wild"}, "bootstrap has no effect"),
        ("christiano", {"bootstrap_order": 1}, "bootstrap_order has no effect"),
        ("adf", {"robust": "never"}, "Remove one"),
        ("adf", {"replications": 10**8}, "limit for the robust null is 10,000,000"),
        ("kpss", {"robust_root": 1}, "robust_root"),
        ("adf", {"robust_ma": "perhaps"}, "robust_ma"),
        ("max-outlier", {"order": "0,1,0"}, "max-outlier has no robust null"),
    ],
)
def test_mistakes_are_named(test, keys, message):
    with pytest.raises(cvsim.SpecError, match=message):
        cvsim.judge(test, GNP, null="robust", **keys)


def test_a_short_series_is_refused_by_name():
    with pytest.raises(cvsim.SeriesError, match=r"real_gnp.*needs 20 observations"):
        cvsim.adf(GNP[:19], k=0, null="robust")


def test_a_users_function_keeps_a_parameter_called_robust(cli, monkeypatch):
    code = "def last(series, robust=False):\n    return series[:, -1] * (2 if robust else 1)\n"
    Path("own_robust.py").write_text(code)
    monkeypatch.syspath_prepend(".")
    result = cvsim.judge("own_robust:last", GNP, robust=True, replications=99)
    assert (result.stat, result.robust_pvalue) == (2 * GNP.iloc[-1], None)
    flags = "--column real_gnp --log --test own_robust:last --allow-code --replications 99"
    printed = cli("test", FILE, *flags.split(), "--robust", "true", "--format", "json")
    assert json.loads(printed.out)["stat"] == result.stat


@pytest.mark.slow
def test_it_says_when_its_null_may_be_the_alternative_in_disguise():
    noises, walks = normals(40, 60), normals(40).cumsum(axis=1)
    notes = [r.robust_note for r in map(cvsim.adf, noises) if r.reject and not r.robust_reject]
    assert len(notes) > 10
    assert np.mean(["a stationary series can look the same" in note for note in notes]) > 0.9
    notes = [r.robust_note for r in map(cvsim.kpss, walks) if r.reject and not r.robust_reject]
    assert np.mean(["(robust_root lowers it)" in note for note in notes]) > 0.5
    table = cvsim.battery(pd.DataFrame(noises[:8].T), tests="adf", null="robust")
    assert "in ADF: The fitted null has a strongly negative MA root" in words(table)
    assert "strongly negative" not in words(cvsim.adf(GNP, null="robust"))


def test_a_lone_step_is_not_kept_in_every_draw():
    result = cvsim.adf(np.repeat([0.0, 1.0], 50), k=0, null="robust")
    assert "jump" not in result.null
    assert result.critical_values[0.01] < result.critical_values[0.1]


def test_a_table_never_shows_a_robust_pvalue_as_the_gaussian_one():
    own = cvsim.kpss(GNP, null="robust")
    lines = cvsim.Results([cvsim.adf(GNP), own]).summary("markdown").splitlines()
    header, _, _, row = ([c.strip() for c in line.split("|")] for line in lines if "|" in line)
    cells = dict(zip(header, row, strict=True))
    assert (cells["p-value"], cells["robust p-value"]) == ("", f"{own.pvalue:.4f}")


def test_robinsons_robust_set_is_not_bisected():
    results = cvsim.robinson(GNP, [1, 2], null="robust", replications=199)
    assert results.confidence_set() == [1]
    with pytest.raises(cvsim.InputError, match="other than the robust one"):
        results.confidence_interval()
