"""`cvsim test` and the plots."""

import csv
import io
import json
import re
import signal
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

import cvsim
from cvsim.resources import DATA

from support.plain_perron import PlainPerron
from support.processes import wait_for
from support.specs import small, walks

NELSON_PLOSSER = DATA / "nelson_plosser.csv"
PAPER = ["--log", "--kmin", 1, "--kmax", 10]
QUICK = ["--replications", 1000]
HOSTILE = "=SUM(A1) <i>&</i> $\\frac{ 50% _x_ \x1b[31m"


def test_table_6s_real_gnp_row(cli):
    outcome = cli("test", NELSON_PLOSSER, "--column", "Real_GNP", *PAPER, "--format", "json")
    found = json.loads(outcome.out)
    assert (found["break_date"], found["lags"], round(found["stat"], 2)) == (1928, 8, -5.5)
    assert 0.01 < found["pvalue"] < 0.06
    text = cli("test", NELSON_PLOSSER, "--column", "real_gnp", *PAPER).out
    assert re.search(r"before the break +1928\nFirst date after the break +1929", text)


def test_several_columns_and_all(cli):
    command = ["test", NELSON_PLOSSER, *PAPER, *QUICK]
    found = json.loads(cli(*command, "--column", "cpi,wages", "--format", "json").out)
    assert [(row["series"], row["T"], row["lags"]) for row in found] == [
        ("cpi", 111, 5),
        ("wages", 71, 7),
    ]
    rows = pd.read_csv(
        io.StringIO(cli(*command, "--all", "--levels", "interest_rate", "--format", "csv").out)
    )
    assert len(rows) == 14
    rate = rows.set_index("series").loc["interest_rate"]
    assert (rate["log"], rate["break_date"], round(rate["stat"], 2)) == (False, 1963, -1.35)
    assert re.search(r"log\(real_gnp\) +1909 to 1970 +62 +1928 +8", cli(*command, "--all").out)


def test_any_spec_key_is_a_flag_in_the_files_own_dates(cli):
    flags = ["--break-rule", "fixed", NELSON_PLOSSER, "--break-date=1929", "--column", "cpi"]
    assert json.loads(cli("test", *flags, *QUICK, "--format", "json").out)["break_date"] == 1929


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ([], "choose with --column"),
        (["--column", "gdp"], "The columns are real_gnp, nominal_gnp"),
        (["--column", "cpi", "--kmx", 3], "Did you mean 'kmax'"),
        (["--column", "cpi", "--logs"], "not a flag"),
        (["--column", "cpi", "--plot", "cpi.docx"], "must end in .png"),
        (["--column", "cpi", "--test", "peron"], "Did you mean 'perron'"),
        (["--column", "cpi", "--decimal", "dot"], "point, comma"),
        (["--all", "--kmax", 60], "'real_gnp' has 62 observations"),
        (["--all", "--log", "--levels", "rate"], "not among the columns"),
    ],
)
def test_mistakes(cli, flags, message):
    outcome = cli("test", NELSON_PLOSSER, *flags)
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err


def test_a_columns_name_stays_text(cli):
    pd.DataFrame({HOSTILE: walks(1, 40)[0]}).to_csv("data.csv", index=False)
    shown = HOSTILE.replace("\x1b", " ")

    def output(*flags):
        return cli("test", "data.csv", *QUICK, *flags).out

    assert shown in output("--plot", "plot.svg")
    assert shown in ElementTree.fromstring(output("--format", "html")).find("caption").text
    assert r"\$\textbackslash{}frac\{ 50\% \_x\_" in output("--format", "latex")
    assert next(csv.DictReader(io.StringIO(output("--format", "csv"))))["series"] == "'" + shown
    assert json.loads(output("--format", "json"))["series"] == HOSTILE
    assert "frac{ 50% _x_" in Path("plot.svg").read_text()


@pytest.mark.parametrize(
    ("suffix", "mark"), [("png", b"\x89PNG"), ("pdf", b"%PDF"), ("svg", b"<?xml")]
)
def test_plot_files(cli, client, suffix, mark):
    cli("test", NELSON_PLOSSER, "--column", "cpi,wages", *QUICK, "--plot", f"np.{suffix}")
    cvsim.run(small(), "store.zarr", client)
    cli("plot", "store.zarr", "--k", "t-sig", "--output", f"store.{suffix}")
    for name in ("np-1-cpi", "np-2-wages", "store"):
        assert Path(f"{name}.{suffix}").read_bytes().startswith(mark)


def test_the_plot_shows_the_results_numbers():
    y = walks(1, 40)[0]
    result = cvsim.perron(y, k=1, replications=20_000)
    series, by_date, null = result.plot().axes
    np.testing.assert_array_equal(series.lines[0].get_ydata(), y)
    jumps = np.abs(np.diff(series.lines[1].get_ydata(), 2))
    assert np.flatnonzero(jumps > 1e-9).tolist() == [result.break_date - 2, result.break_date - 1]
    expected = [PlainPerron(y, 1).fit(date, 1, 1).t_alpha for date in range(3, 39)]
    np.testing.assert_allclose(by_date.lines[0].get_ydata(), expected)
    assert by_date.lines[-1].get_ydata()[0] == result.critical_values[0.05]
    assert np.trapezoid(*null.lines[0].get_data()[::-1]) == pytest.approx(1, abs=0.01)
    assert null.lines[-1].get_xdata()[0] == result.stat


def test_testing_a_series_starts_no_cluster(processes):
    command = ["-X", "importtime", "-m", "cvsim", "test", NELSON_PLOSSER, "--column", "cpi", *QUICK]
    status, output = processes.python(*command).finish()
    imported = {line.split("|")[-1].strip() for line in output.splitlines()}
    assert status == 0
    assert not imported & {
        "dask",
        "distributed",
        "zarr",
        "xarray",
        "matplotlib",
        "scipy.stats",
        "docx",
    }


def test_an_interrupted_test_promises_no_checkpoint(processes):
    run = processes.cvsim("test", NELSON_PLOSSER, "--column", "cpi", "--replications", "1e9")
    wait_for(lambda: "Simulating" in run.log.read_text(), "the simulation to start")
    run.send_signal(signal.SIGINT)
    status, output = run.finish()
    assert (status, output.splitlines()[-1]) == (130, "cvsim: stopped by SIGINT.")
