"""kmax = auto, wherever kmax can be given."""

import json

import numpy as np
import pandas as pd
import pytest

import cvsim
from cvsim.methods.lags import LaggedProcedure
from cvsim.methods.registry import all_procedures, find_procedure

WALK = np.random.default_rng(3).standard_normal(1600).cumsum()
QUICK = {"replications": 999}

LAG_KEYS = ["k", "kmin", "kmax", "lag_level"]
WINDOW = ["trim", "first_date", "last_date"]
RELEASED = {
    "adf": [*LAG_KEYS, "trend"],
    "dfgls": [*LAG_KEYS, "trend"],
    "robust-adf": [*LAG_KEYS, "trend"],
    "outlier-adf": [*LAG_KEYS, "trend", "order", "d", "types", "delta", "threshold"],
    "perron": [*LAG_KEYS, "model", "break_rule", "break_date", *WINDOW],
    "zivot-andrews": [*LAG_KEYS, "model", "break_rule", "break_date", *WINDOW, "lag_choice"],
    "lee-strazicich": [*LAG_KEYS, "model", *WINDOW, "breaks"],
    "lumsdaine-papell": [*LAG_KEYS, "model", *WINDOW],
}


def dated(T, freq):
    return pd.Series(WALK[:T], pd.period_range("1950-01-01", periods=T, freq=freq))


def kmax_for(series, test=cvsim.adf, **options):
    return test(series, kmax="auto", **options, **QUICK).options["kmax"]


@pytest.mark.parametrize("name", RELEASED)
def test_a_released_test_keeps_its_default_and_its_order_of_keys(name):
    kind = find_procedure(name)
    assert kind().kmax == 5
    assert list(kind.model_fields)[: len(RELEASED[name])] == RELEASED[name]


def test_a_new_test_has_auto_by_default():
    assert LaggedProcedure.model_fields["kmax"].default == "auto"
    for name, kind in all_procedures().items():
        if issubclass(kind, LaggedProcedure) and name not in RELEASED:
            assert kind.model_fields["kmax"].default == "auto", name


def test_it_is_schwerts_rule_or_the_season():
    assert [kmax_for(WALK[:T]) for T in (50, 99, 100, 600, 1599, 1600)] == [10, 11, 12, 18, 23, 24]
    assert kmax_for(WALK[:100], diff=1) == 11
    assert [kmax_for(dated(60, freq)) for freq in ("Y", "Q", "M")] == [10, 10, 12]
    assert [kmax_for(dated(600, freq)) for freq in ("M", "W")] == [18, 52]


def test_it_gives_way_to_the_length_the_dates_and_kmin():
    assert kmax_for(dated(60, "W")) == 28  # 60 - 29 observations for 30 coefficients
    assert kmax_for(WALK[:100], cvsim.perron, break_rule="fixed", break_date=9) == 7
    assert kmax_for(WALK[:100], kmin=15) == 15


@pytest.mark.parametrize("name", RELEASED)
def test_it_makes_no_series_too_short(name):
    kind = find_procedure(name)
    for T in range(1, 60):
        works = kind(kmax=0).length_problem(T) is None
        assert (kind(kmax="auto").length_problem(T) is None) == works
        assert (kind(kmax="auto").at_length(T, 52).length_problem(T) is None) == works


@pytest.mark.parametrize("name", ["adf", "dfgls", "perron", "zivot-andrews"])
def test_it_gives_what_its_number_gives(name):
    y = WALK[:50]
    automatic, numeric = (cvsim.judge(name, y, kmax=kmax, **QUICK) for kmax in ("auto", 10))
    assert automatic.to_dict() == numeric.to_dict()
    assert cvsim.statistic(name, y, kmax="auto") == numeric.stat
    kind = find_procedure(name)
    assert kind(kmax="auto").statistic_key(50) == kind(kmax=10).statistic_key(50)


def test_the_atlas_answers_for_a_number_that_it_covers(cli):
    values = cvsim.critical_values("perron", T=80, kmax="auto")
    assert (values.attrs["method"], values.attrs["kmax"]) == ("atlas", 11)
    assert values.equals(cvsim.critical_values("perron", T=80, kmax=11))
    assert cvsim.adf(dated(60, "M"), kmax="auto").method == "atlas"
    flags = ["--T", "50,100", "--kmax", "auto", "--stat", -3, "--format", "json"]
    assert [row["kmax"] for row in json.loads(cli("lookup", "adf", *flags).out)] == [10, 12]


def test_tables_show_the_number(cli):
    frame = pd.DataFrame({"long": dated(100, "Q"), "short": dated(50, "Q")})
    header, _, long, short = cvsim.adf(frame, kmax="auto").summary().splitlines()[2:6]
    end = header.index("kmax used") + len("kmax used")
    assert (long[end - 2 : end], short[end - 2 : end]) == ("12", "10")
    assert "kmax is from 10 to 12" in cvsim.adf_kpss(frame, kmax="auto", **QUICK).summary()
    table = cvsim.battery(frame, ["adf", "kpss"], kmax=[5, "auto"], **QUICK)
    assert list(table.orders) == ["ADF (kmax = 5)", "ADF (kmax = auto)", "KPSS"]
    frame.rename_axis("quarter").to_csv("data.csv")
    shown = cli("test", "data.csv", "--column", "long", "--test", "adf", "--kmax", "5,auto").out
    assert "kmax = auto is 12." in shown


def test_a_store_is_topped_up_queried_and_read(cli, client):
    spec = {"test": "perron", "T": [30, 50], "kmax": 10, "replications": 1000}
    before = cvsim.run(spec, "store", client)
    cvsim.run(spec | {"kmax": [8, "auto"], "replications": 400}, "store", client)
    cvsim.run(spec | {"kmax": [8, "auto"]}, "store", client)
    sums = cvsim.open_store("store").checksum
    assert sums.sel(kmax="10").values.tolist() == before.checksum.values.tolist()
    assert sums.sel(kmax="auto", T=30) == sums.sel(kmax="8", T=30)
    assert sums.sel(kmax="auto", T=50) == sums.sel(kmax="10", T=50)
    assert len(cvsim.query("store", probability=0.05, kmax="auto")) == 2
    assert "auto" in cli("table", "store").out
    stored = cvsim.perron(WALK[:30], kmax="auto", store="store")
    assert stored.pvalue == cvsim.perron(WALK[:30], kmax=8, replications=1000).pvalue
    with pytest.raises(cvsim.StoreError, match=r"lacks T = 40 \(it has 30, 50\)\."):
        cvsim.perron(WALK[:40], kmax="auto", store="store")
    with pytest.raises(cvsim.StoreError, match="lacks kmax = 12"):  # a store knows no season
        cvsim.perron(dated(50, "M"), kmax="auto", store="store")


def test_power_takes_it(client):
    spec = {"test": "adf", "T": 50, "kmax": [10, "auto"], "replications": 1000}
    rates = cvsim.power(spec | {"dgp": "white-noise"}, client=client)
    assert rates["kmax"].tolist() == [10, "auto"]
    assert rates["rate"][0] == rates["rate"][1] > 0.2


def test_a_surface_leaves_it_out_unless_k_is_fixed(cli, client):
    spec = {"test": "adf", "T": [25, 40, 60, 100], "k": [0, "aic"], "kmax": "auto"}
    cvsim.run(spec | {"replications": 10_000}, "store", client)
    shown = cli("surface", "store")
    assert "k = aic is left out: its kmax jumps with T" in shown.err
    assert "k = 0" in shown.out
    assert "Use a fixed kmax" in cli("surface", "store", "--k", "aic").err
