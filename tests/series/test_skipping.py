"""Of several series, one that cannot be tested is listed with its reason."""

import csv
import io
import json

import numpy as np
import pandas as pd
import pytest

import cvsim

from support.layouts import VALUES, T, frame_with

QUICK = {"robust": "never", "replications": 199}
ROW = np.arange(T)
FRAME = frame_with("years").assign(
    holed=np.where(ROW == 9, np.nan, VALUES),
    short=np.where(ROW < 5, VALUES, np.nan),
    line=ROW / 2,
    coded=np.where(ROW < 3, -999, VALUES),
    mistyped=[*map(str, VALUES[:9]), "1O3.5", *map(str, VALUES[10:])],
)
REASONS = {
    "holed": "(1980): the value of 'holed' is missing inside",
    "short": "has 5 observations",
    "line": "straight line",
    "coded": "--missing -999",
    "mistyped": "'1O3.5' is not a number",
}
CALLS = {
    "one test": lambda data: cvsim.adf(data, **QUICK),
    "a battery": lambda data: cvsim.battery(data, ["adf", "kpss"], [0, 1], **QUICK),
    "a joint reading": lambda data: cvsim.adf_kpss(data, **QUICK),
}


@pytest.mark.parametrize("call", CALLS)
def test_the_rest_go_on(call):
    found, alone = CALLS[call](FRAME), CALLS[call](FRAME[["Year", "gdp"]])
    pd.testing.assert_frame_equal(found.to_frame(), alone.to_frame())
    assert list(found.skipped) == list(REASONS)
    assert all(words in found.skipped[name] for name, words in REASONS.items())
    for format in ("text", "markdown", "html", "latex"):
        assert all(f"Skipped {name}: " in found.summary(format) for name in REASONS)
    for records in (json.loads(found.to_json()), list(csv.DictReader(io.StringIO(found.to_csv())))):
        assert {r["series"]: r["skipped"] for r in records if r["skipped"]} == found.skipped
        assert len({frozenset(record) for record in records}) == 1
    with pytest.raises(KeyError, match="was skipped"):
        found["holed"]


def test_if_none_is_left_each_reason_is_given():
    with pytest.raises(cvsim.SeriesError, match=r"(?s)none of the 5 series.*holed.*short.*1O3"):
        cvsim.adf(FRAME.drop(columns="gdp"))


def test_a_mistake_in_the_options_is_not_blamed_on_the_series():
    with pytest.raises(cvsim.SpecError, match=r"^first_date: 1800 is not a date of 'gdp'"):
        cvsim.perron(FRAME[["Year", "gdp", "holed"]], first_date=1800)
    with pytest.raises(cvsim.SpecError, match="trend"):
        cvsim.adf(FRAME, trend="up")


def test_a_unit_with_faulty_dates_is_skipped(cli):
    units = [
        FRAME.assign(geo="A"),
        FRAME.assign(geo="B").drop(20),
        FRAME.assign(geo="C", Year=ROW // 2 + 1950),
    ]
    pd.concat(units).to_csv("data", index=False)
    for command in (["test", "--test", "adf"], ["outliers", "--threshold", 4]):
        status, out, err = cli(
            *command, "data", "--column", "gdp", "--by", "geo", "--format", "json"
        )
        a, b, c = json.loads(out)
        assert (status, a["T"], b["T"], c["T"]) == (0, T, None, None)
        assert "1991 is missing" in b["skipped"]
        assert "duplicate date" in c["skipped"]
        assert "Skipped 'B'" in err


def test_gathered_results_keep_what_was_skipped():
    assert list(cvsim.Results([cvsim.adf(FRAME, **QUICK)]).skipped) == list(REASONS)
