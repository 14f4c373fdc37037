"""What users see of Perron's other forms, MDF, Ng-Perron, HEGY and the Fourier tests."""

import json

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

import cvsim
from cvsim.dgp.streams import generate
from cvsim.simulation.spec.model import parse_generator

from support import published_family as published
from support.specs import walks

QUICK = {"replications": 2000, "robust": "never"}
WALK = walks(1, 120)[0]
NOISE = np.random.default_rng(1).standard_normal(120)


def dated(y, frequency):
    return pd.Series(y, pd.period_range("1990-01", periods=len(y), freq=frequency), name="sales")


@pytest.mark.parametrize(("frequency", "period", "rows"), [("Q", 4, 5), ("M", 12, 9)])
def test_hegy_takes_its_period_from_the_dates_and_lists_every_root(frequency, period, rows):
    y = walks(1, 30 * period)[0]
    result = cvsim.hegy(dated(y, frequency), **QUICK)
    assert (result.options["period"], result.null) == (period, f"seasonal-walk, period = {period}")
    assert result.stat == cvsim.statistic("hegy", y, period=period)
    listed, summary = json.loads(result.to_json())["statistics"], result.summary()
    assert [row["stat"] for row in listed] == result.statistics["stat"].tolist()
    assert len(listed) == rows
    assert all(f"{row['stat']:.3f}" in summary for row in listed)
    assert [row["reject"] for row in listed] == [False] + [True] * (rows - 1)


@pytest.mark.parametrize("y", [WALK, dated(WALK, "Y")])
def test_hegy_does_not_guess_a_period(y):
    with pytest.raises(cvsim.SeriesError, match="Give period"):
        cvsim.hegy(y)


def test_hegy_takes_a_list_of_periods():
    results = cvsim.hegy(dated(WALK, "M"), period=[3, 4], k=0, **QUICK)
    assert [each.options["period"] for each in results] == [3, 4]


def test_a_seasonal_walk_and_a_dated_statistic_take_the_right_period(client):
    keys = {"period": 12, "k": 0, "replications": 500}
    own = cvsim.critical_values("hegy", 120, **keys)
    assert cvsim.critical_values("hegy", 120, dgp="seasonal-walk", **keys).equals(own)
    spec = cvsim.Spec(test="hegy", T=120, dgp="seasonal-walk", probabilities=0.95, **keys)
    assert cvsim.run(spec, client=client).critical_value.item() == own[0.95]
    assert cvsim.statistic("hegy", dated(WALK, "M")) == cvsim.statistic("hegy", WALK, period=12)


def test_a_table_and_its_headline_share_their_robust_draws():
    result = cvsim.ng_perron(WALK, k=0, replications=500, robust="never")
    assert result.to_dict()["statistics"][1]["robust_pvalue"] is None
    assert result.robust_pvalue == result.to_dict()["statistics"][1]["robust_pvalue"]


@pytest.mark.parametrize("trend", ["c", ["c", "ct"]])
def test_a_battery_keeps_perrons_trend_where_its_slope_breaks(trend, caplog):
    table = cvsim.battery(WALK, ["adf", "perron"], trend=trend, model=2, k=0, robust="never")
    assert [each.options["trend"] for each in table if each.test == "perron"] == ["ct"]
    assert "perron cannot take trend" in caplog.text


def test_the_seasonal_walk_follows_its_equation():
    def drawn(rho):
        generator = parse_generator({"name": "seasonal-walk", "period": 5, "rho": rho})
        return next(iter(generate(generator, 1, 23, 0, 3))).copy()

    np.testing.assert_allclose(drawn(0.9), lfilter([1], [1, 0, 0, 0, 0, -0.9], drawn(0)))


def test_ng_perrons_summary_has_all_five():
    result = cvsim.ng_perron(WALK, **QUICK)
    rows = [line.split()[:2] for line in result.summary().splitlines()]
    for label, value in zip(
        ["MZ(alpha)", "MZ(t)", "MSB", "MP(T)", "P(T)"], result.statistics["stat"], strict=True
    ):
        assert [label, f"{value:.3f}"] in rows


def test_the_command_gives_frequency_to_the_fourier_test(cli):
    dated(WALK, "Q").rename_axis("quarter").to_csv("data.csv")
    found = cli(
        "test",
        "data.csv",
        "--test",
        "fourier-adf",
        "--frequency",
        2,
        "--format",
        "json",
        "--replications",
        500,
    )
    assert json.loads(found.out)["stat"] == cvsim.statistic("fourier-adf", WALK, frequency=2)


def test_a_chosen_frequency_has_a_critical_value_of_its_own():
    chosen, *given = (
        cvsim.critical_values("fourier-adf", 100, k=0, frequency=f, replications=20_000)[0.05]
        for f in (None, 1, 2)
    )
    assert chosen < min(given) - 0.05


def test_fourier_kpss_keeps_its_wave_in_the_robust_null():
    wave = 5 * np.sin(6 * np.pi * np.arange(1, 121) / 120)
    result = cvsim.fourier_kpss(NOISE + wave, null="robust")
    given = cvsim.critical_values("fourier-kpss", 120, frequency=3, replications=20_000)[0.9]
    chosen = cvsim.critical_values("fourier-kpss", 120, replications=20_000)[0.9]
    assert "the fitted wave" in result.null
    assert abs(result.critical_values[0.9] - given) < abs(result.critical_values[0.9] - chosen)


def test_without_a_trend_the_robust_null_has_no_drift_and_a_trend_is_noticed():
    result = cvsim.perron(WALK + np.arange(120), trend="c", null="robust", replications=99)
    assert not result._robust.source.model.mean.any()
    assert "set trend to ct" in " ".join(result.notices)


@pytest.mark.parametrize("fall", [0, 0.5, 1, 2])
def test_mdf_keeps_its_size_when_the_drift_falls(fall):
    rows = walks(4000, 250) - fall * np.maximum(np.arange(1, 251) - 125, 0)
    point = cvsim.critical_values("mdf", 250, k=0, replications=20_000)[0.05]
    assert 0.025 < np.mean(cvsim.statistic("mdf", rows, k=0) < point) <= 0.075


@pytest.mark.parametrize(
    "options",
    [
        {"trend": "c"},
        {"trend": "c", "form": "additive"},
        {"form": "additive"},
        {"model": 2, "form": "additive"},
        {"model": 3, "form": "innovational"},
    ],
)
def test_perrons_other_forms_have_size_and_power(options):
    point = cvsim.critical_values("perron", 80, k=1, replications=20_000, **options)[0.05]
    after = np.maximum(np.arange(80) - 39, 0)
    broken = np.diff(walks(200, 81)) + (
        0.3 * after if options.get("model") == 3 else 4 * (after > 0)
    )
    size, power = (
        np.mean(cvsim.statistic("perron", rows, k=1, **options) < point)
        for rows in (walks(20_000, 80), broken)
    )
    assert size == pytest.approx(0.05, abs=0.009)  # four standard errors
    assert power > 0.9


@pytest.mark.parametrize(
    ("test", "T", "keys", "message"),
    [
        ("perron", 100, {"model": 2, "trend": "c"}, "needs trend = ct"),
        ("perron", 100, {"form": "ao"}, "additive"),
        ("hegy", 100, {"period": 7, "statistic": "t-nyquist"}, "even period"),
        ("hegy", 100, {"statistic": "f-pair", "harmonic": 2}, "below half the period"),
        ("hegy", 100, {"harmonic": 2}, "unless statistic is f-pair"),
        ("hegy", 30, {"period": 12}, "smallest T that works is 37"),
        ("hegy", 100, {"k": "maic"}, "is unknown"),
        ("fourier-adf", 100, {"frequency": 1, "max_frequency": 3}, "the frequency is given"),
        ("fourier-adf", 100, {"max_frequency": 0.5}, "Lower the step"),
        ("fourier-kpss", 10, {}, "too short for a frequency of 5"),
        ("mdf", 100, {"breaks": 2, "trim": 0.4}, "no date to search"),
        ("mdf", 2001, {"breaks": 2}, "limit for two breaks is 2,000"),
        ("perron", 6, {"model": 2, "form": "additive", "k": 0}, "no degrees of freedom"),
        ("clemente", 6, {"form": "additive", "k": 0}, "no degrees of freedom"),
        ("clemente", 2001, {}, "limit for two breaks is 2,000"),
    ],
)
def test_mistakes(test, T, keys, message):
    with pytest.raises(cvsim.SpecError, match=message):
        cvsim.critical_values(test, T, **keys)


# The accuracy page explains why the others differ.
AGREEING = [
    p for p in published.POINTS if p.test.startswith("fourier") or p.options == {"trend": "c"}
]


@pytest.mark.slow
@pytest.mark.parametrize("point", AGREEING, ids=str)
def test_a_published_point(point):
    assert published.agrees(point, published.ours(point, 100_000))
