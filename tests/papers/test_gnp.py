"""The papers' applications to US GNP, on a user's file."""

import json

import numpy as np
import pandas as pd
import pytest

from support.outside import outside
from support.plain_perron import PlainPerron

QUARTERS = pd.period_range("1947Q1", "1989Q4", freq="Q", name="quarter")
LOGS = pd.Series(
    7 + np.random.default_rng(1).normal(0.008, 0.01, 172).cumsum(), QUARTERS, name="gnp"
)


def replicate(cli, paper, file, *flags):
    return cli(
        "replicate", paper, "--data", file, "--replications", 500, "--format", "json", *flags
    )


def test_perrons_us_rows(cli):
    rows = json.loads(replicate(cli, "perron", outside("us_gnp_1982_dollars.csv")).out)
    assert [round(row["at_printed"], 2) for row in rows[:4]] == [-4.39, -3.31, -4.00, -4.03]
    assert [row["lags"] for row in rows] == [11, 12, 10, 2, 2, 2]


def test_christianos_statistics_and_dates(cli):
    rows = json.loads(replicate(cli, "christiano", outside("us_gnp_1982_dollars.csv")).out)
    found = {row["statistic"]: row for row in rows if row["searched"] == "all"}
    assert (round(found["max-f"]["value"], 2), found["max-f"]["date"]) == (6.18, "1950Q1")
    assert found["min-t"]["date"] == found["min-t"]["printed_date"] == "1965Q1"
    assert all(row["pvalue"] > 0.1 for row in rows if row["searched"])


def test_levels_logs_days_and_newest_first_give_the_same(cli):
    np.exp(LOGS).to_csv("levels.csv")
    LOGS[::-1].to_frame().assign(growth=LOGS.diff()).to_csv("logs.csv")
    np.exp(LOGS).to_timestamp().rename_axis("observation_date").to_csv("fred.csv")
    expected = PlainPerron(LOGS[:159], 3).search("min", "min-break-t", kmin=1)[0]
    for file in ("levels.csv", "logs.csv", "fred.csv"):
        assert json.loads(replicate(cli, "perron", file).out)[3]["value"] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("paper", "data", "flags", "message"),
    [
        ("perron", LOGS[4:], [], "has no value for 1947Q1"),
        ("christiano", LOGS[:160], [], "has no value for 1987Q1"),
        ("perron", 2 + LOGS.diff().bfill(), [], "real GNP grew about"),
        ("perron", LOGS.set_axis(range(1800, 1972)).rename_axis("year"), [], "no quarterly dates"),
        ("perron", LOGS.to_frame().assign(gdp=LOGS + 0.1), [], "Add --column"),
        ("kpss", LOGS, [], "is for perron and christiano"),
        ("perron", LOGS, ["--workers", 2], "runs in this process"),
    ],
)
def test_mistakes(cli, paper, data, flags, message):
    data.to_csv("gnp.csv")
    finished = replicate(cli, paper, "gnp.csv", *flags)
    assert finished.status == 2
    assert message in finished.err
