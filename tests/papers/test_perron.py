"""Against the figures that Perron (1990) printed."""

import json

import pandas as pd
import pytest

from cvsim.papers.perron import compare_applications
from cvsim.resources import DATA


@pytest.mark.slow
def test_tables_1_to_5(cli, client):
    command = ["replicate", "perron", "--replications", 100_000, "--stores", "kept"]
    command += ["--cluster", client.scheduler.address]
    cells = pd.DataFrame(json.loads(cli(*command, "--format", "json").out)).dropna(subset="z")
    disputed = cells["disputed"].astype(bool)
    assert (~disputed).sum() == 640
    assert (cells["z"][~disputed].abs() < 3).mean() >= 0.98
    worst = cells.query("table == 'II' and T == 100 and k == 'min' and probability == 0.01")
    assert worst["z"].item() < -4
    assert cli(*command).out.count("printed (disputed)") == 12


def test_tables_6_to_8():
    printed = pd.read_csv(DATA / "perron_nelson_plosser.csv")
    ours, reproducible = pd.DataFrame(compare_applications()), printed["reproduced"] == "yes"
    assert reproducible.sum() == 70
    for column in ("break_year", "lags"):
        assert (ours[column] == printed[column])[reproducible].all()
    assert (ours["statistic"] - printed["statistic"])[reproducible].abs().max() <= 0.01
    assert ours["matches"].tolist() == reproducible.tolist()
