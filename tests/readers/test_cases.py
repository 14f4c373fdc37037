"""Files that are easy to misread. cases/cases.csv has each one's call and its right result."""

import json
import re
import shlex
from pathlib import Path

import pandas as pd
import polars
import pytest

import cvsim

CASES = Path(__file__).parent / "cases"
ROWS = pd.read_csv(CASES / "cases.csv", dtype=str).set_index("file")
QUICK = {"k": 1, "robust": "never"}

# The same choices as the arguments of cvsim.read, and what pandas needs to open the file at all.
CHOICES = {
    "panel-row-labels.csv": {"where": {"country": "Zed"}},
    "missing-codes.csv": {"column": "Beta", "missing": -99.99},
    "numbers-as-text.csv": {"column": "Price"},
    "missing-month.csv": {"start": "2011-02"},
    "stacked-frequencies.csv": {"frequency": "monthly"},
    "long-format.csv": {"where": {"LOCATION": "AAA"}},
    "one-bad-column.csv": {"column": "good"},
    "flag-columns.xlsx": {"column": "Northland"},
    "staggered-header.xlsx": {"column": "Energy"},
}
FOR_PANDAS = {"quarters-with-t.csv": {"sep": ";"}, "missing-codes.csv": {"skiprows": 3}}
REFUSED_WITHOUT_THEM = {
    "panel-row-labels.csv": "--where country=C00.*--by country",
    "missing-codes.csv": "--missing -99.99",
    "missing-month.csv": "gap.* 2011-01 is missing.*--start",
    "stacked-frequencies.csv": "--frequency",
    "long-format.csv": "--where LOCATION=AAA.*--by LOCATION",
}


def assert_right(record, file, dated=True):
    right = ROWS.loc[file]
    assert record["T"] == int(right["T"])
    assert record["stat"] == pytest.approx(float(right["adf_c_k1"]), abs=5e-6)
    for found, date in [(record["start"], right["first"]), (record["end"], right["last"])] * dated:
        if file != "clock-change.csv" and str(found) != date:  # 2010-01 may be 2010-01-01
            assert pd.Timestamp(found) == pd.Timestamp(date)
        else:
            assert str(found) == date


def record_of(found, file):
    name = CHOICES.get(file, {}).get("column")
    return (found[name] if name else found[0]).to_dict()


def flags_for(file):
    for key, value in CHOICES.get(file, {}).items():
        yield f"--{key}"
        yield "=".join(*value.items()) if key == "where" else value


def by_command(cli, file, *flags):
    status, out, err = cli("test", CASES / file, *flags, "--robust", "never", "--format", "json")
    assert status == 0, err
    return json.loads(out)


def diff_of(file):
    return int(file == "first-difference.csv")


def test_every_file_has_a_row():
    assert {*ROWS.index, "cases.csv"} == {path.name for path in CASES.iterdir()}


@pytest.mark.parametrize("file", [f for f in ROWS.index if ROWS.call[f].startswith("cvsim test")])
def test_the_command_of_the_row(cli, file):
    flags = shlex.split(ROWS.call[file].partition(" ;")[0])[3:]
    flags += ["--start", "2011-02"] if file == "missing-month.csv" else []
    found = by_command(cli, file, *flags)
    if file == "one-bad-column.csv":
        found, holed = found
        assert (found["series"], holed["series"], holed["stat"]) == ("good", "holed", None)
        assert "row 7 (2010-06)" in holed["skipped"]
    assert_right(found, file)
    if "--column" in flags:
        assert found["series"] == flags[flags.index("--column") + 1]


def in_berlin(d):
    return pd.Series(d.load.values, pd.to_datetime(d.time, utc=True).dt.tz_convert("Europe/Berlin"))


CALLS = {
    "panel-row-labels.csv": lambda file, d: d[d.country == "Zed"],
    "integer-dates.csv": lambda file, d: d,
    "quarters-with-t.csv": lambda file, d: pd.read_csv(file, sep=";", decimal=","),
    "numbers-as-text.csv": lambda file, d: d,
    "clock-change.csv": lambda file, d: in_berlin(d),
    "holidays-dropped.csv": lambda file, d: d.RATE.dropna(),
    "plain-monthly.csv": lambda file, d: polars.read_csv(file, try_parse_dates=True),
}


@pytest.mark.parametrize("file", CALLS)
def test_the_python_call_of_the_row(file):
    found = cvsim.adf(CALLS[file](CASES / file, pd.read_csv(CASES / file)), **QUICK)
    record = found.to_dict() if isinstance(found, cvsim.Result) else record_of(found, file)
    assert_right(record, file, dated=file != "holidays-dropped.csv")


def test_each_call_in_python_is_made():
    assert {f for f in ROWS.index if "cvsim.adf" in ROWS.call[f]} <= set(CALLS)


@pytest.mark.parametrize("file", ROWS.index)
def test_the_command_read_and_pandas_agree(cli, file):
    choices, options = CHOICES.get(file, {}), QUICK | {"diff": diff_of(file)}
    flags = [*flags_for(file), "--test", "adf", "--k", 1, "--diff", diff_of(file)]
    assert_right(command := by_command(cli, file, *flags), file)
    opener = pd.read_csv if file.endswith(".csv") else pd.read_excel
    keys = FOR_PANDAS.get(file, {}) if file.endswith(".csv") else {"engine": "calamine"}
    frame = opener(CASES / file, **keys)
    ways = [cvsim.read(CASES / file, **choices), cvsim.read(frame, **choices)]
    ways += [frame] if set(choices) <= {"column"} else []
    for data in ways:
        record = record_of(cvsim.adf(data, **options), file)
        for key in ("stat", "T", "start", "end", "row_order", "pvalue"):
            assert record[key] == command[key], key


@pytest.mark.parametrize("file", REFUSED_WITHOUT_THEM)
def test_a_refusal_names_the_flag_that_mends_it(cli, file):
    column = CHOICES[file].get("column")
    status, out, err = cli("test", CASES / file, *(["--column", column] if column else []))
    assert (status, out) == (2, "")
    assert re.search(REFUSED_WITHOUT_THEM[file], err)
    frame = pd.read_csv(CASES / file, **FOR_PANDAS.get(file, {}))
    with pytest.raises(
        cvsim.SeriesError, match=rf"{REFUSED_WITHOUT_THEM[file]}.*cvsim\.read\(data"
    ):
        cvsim.adf(frame[["Unnamed: 0", column]] if column else frame)
