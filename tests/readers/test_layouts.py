"""Panels, stacked tables, grids and headers; and the flags that pick a series from them."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import cvsim

from support.layouts import DAYS, MONTHS, QUARTERS, VALUES, T, as_csv, as_xlsx, frame_with

OTHER = np.round(VALUES[::-1] * 3, 2)
YEARS = list(range(1971, 1971 + T))
QUICK = ["--test", "adf", "--k", 1, "--robust", "never"]


def saved(rows, write=as_csv):
    Path("data").write_bytes(write(rows))
    return "data"


def assert_holds(frame, **columns):
    assert list(frame) == [name.replace("_", " ") for name in columns]
    np.testing.assert_array_equal(frame.to_numpy().T, list(columns.values()))


def panel():
    cells = {
        ("FR", "gdp"): VALUES,
        ("DE", "gdp"): OTHER,
        ("FR", "cpi"): -VALUES,
        ("DE", "cpi"): -OTHER,
    }
    frames = [
        pd.DataFrame({"geo": geo, "item": item, "year": YEARS, "value": values})
        for (geo, item), values in cells.items()
    ]
    return pd.concat(frames, ignore_index=True)


def test_long_data():
    with pytest.raises(
        cvsim.SeriesError, match=r"--where geo=FR --where item=gdp.*--by geo --by item"
    ):
        cvsim.read(panel())
    assert_holds(cvsim.read(panel(), where={"GEO": "de", "item": "gdp"}), value=OTHER)
    assert_holds(cvsim.read(panel(), where={"item": "gdp"}, by="geo"), FR=VALUES, DE=OTHER)
    indexed = panel().set_index(["geo", "item", "year"])["value"]
    assert_holds(cvsim.read(indexed, where={"geo": "FR"}, by="item"), gdp=VALUES, cpi=-VALUES)
    assert list(cvsim.read(panel(), by=["geo", "item"]))[:2] == ["FR, gdp", "DE, gdp"]
    with pytest.raises(cvsim.SeriesError, match=r"told apart by 'item'"):
        cvsim.read(panel(), by="geo")


def test_units_keep_their_own_spans(cli):
    frame = (
        panel()
        .query("item == 'gdp' and (geo == 'FR' or year > 1980)")
        .assign(rate=lambda d: -d.value)
    )
    frame.to_csv("data", index=False)
    out = cli(
        "test",
        "data",
        "--all",
        "--by",
        "geo",
        "--log",
        "--levels",
        "rate",
        *QUICK,
        "--format",
        "json",
    ).out
    found = [(each["series"], each["T"], each["log"]) for each in json.loads(out)]
    assert found == [
        ("value (FR)", 48, True),
        ("value (DE)", 38, True),
        ("rate (FR)", 48, False),
        ("rate (DE)", 38, False),
    ]
    assert cvsim.read("data", "value", by="geo").count().to_dict() == {"FR": 48, "DE": 38}


@pytest.mark.parametrize(
    ("choices", "message"),
    [
        ({"where": {"geo": "FRA"}}, "no row has 'FRA' in 'geo'. Did you mean 'FR'"),
        ({"where": {"country": "FR"}}, "--where: no column 'country'.* geo, item"),
        ({"where": "FR"}, "COLUMN=VALUE"),
        ({"by": "nation"}, "--by: no column 'nation'"),
        ({"by": "geo,item", "start": 2030}, "no row lies within.*1971 to 2018"),
        ({"by": "geo,item", "end": "soon"}, "--end: 'soon' is not a date"),
        ({"by": "geo,item", "frequency": "monthly"}, "rows are annual"),
        ({"frequency": "often"}, "--frequency: 'often' is unknown"),
        ({"table": 2}, "no such table"),
    ],
)
def test_mistakes(choices, message):
    with pytest.raises(cvsim.InputError, match=message):
        cvsim.read(panel(), **choices)


def test_too_many_units_are_refused_at_once():
    frame = pd.DataFrame({"unit": np.arange(2002) // 2, "year": [2000, 2001] * 1001, "y": 0.5})
    with pytest.raises(cvsim.SeriesError, match="1,001 series are over the limit"):
        cvsim.read(frame, by="unit")


@pytest.mark.parametrize(
    ("form", "start", "end", "rows"),
    [
        ("years", 1980, "1990", (9, 20)),
        ("years", "1980Q2", "1990-11", (10, 19)),
        ("fiscal years", "1980-81", "2001-02", (9, 31)),
        ("quarters", "1996:2", 2000, (5, 24)),
        ("quarters", pd.Period("1996Q2"), pd.Timestamp("2000-12-31"), (5, 24)),
        ("decimal years", "1996Q2", 2000, (5, 24)),
        ("months", "2010Q2", "Feb 2012", (3, 26)),
        ("month first", "2010-04", 2011, (3, 24)),
        ("days", "2021-01-09", "2021-02", (5, 40)),
        ("time and date", "2021-06-01 07:00", "2021-06-02", (2, 43)),
        ("the clocks go back", "2021-10-31 02:00+01:00", None, (27, T)),
    ],
)
def test_start_and_end(form, start, end, rows):
    frame = cvsim.read(frame_with(form)[::-1], start=start, end=end)
    assert_holds(frame, gdp=VALUES[slice(*rows)])


def test_start_and_end_count_rows_that_have_no_dates():
    assert_holds(cvsim.read(pd.DataFrame({"gdp": VALUES}), start=3, end=10), gdp=VALUES[2:10])


def test_faults_outside_the_sample_do_not_matter():
    frame = frame_with("years").astype({"gdp": object})
    frame.loc[2, "gdp"], frame.loc[4, "Year"] = "oops", 1974
    assert_holds(cvsim.read(frame, start=1980), gdp=VALUES[9:])


def french(title, dates, values):
    return [
        [],
        [title],
        ["", "Lo", "Hi"],
        *([d, v, -v] for d, v in zip(dates, values, strict=True)),
    ]


def test_several_tables_in_one_file():
    months = MONTHS.strftime("%Y%m")
    rows = [["This file was made from the 202401 database."]]
    rows += french("Value Weighted -- Monthly", months, VALUES)
    rows += french("Equal Weighted -- Monthly", months, OTHER)
    rows += french("Value Weighted -- Annual", YEARS, VALUES + 1)
    file = saved([*rows, [], ["Copyright 2024"]])
    with pytest.raises(cvsim.SeriesError, match=r"3 tables.*--frequency or --table.*3: annual"):
        cvsim.read(file)
    with pytest.raises(cvsim.SeriesError, match=r"2 tables. Choose with --table"):
        cvsim.read(file, frequency="monthly")
    assert_holds(cvsim.read(file, "Lo", frequency="annual"), Lo=VALUES + 1)
    assert_holds(cvsim.read(file, "Lo", table="equal"), Lo=OTHER)
    assert_holds(cvsim.read(file, table=1), Lo=VALUES, Hi=-VALUES)
    assert_holds(cvsim.read(file, "Lo", table="value", frequency="monthly"), Lo=VALUES)


def test_the_bls_adds_each_years_average_as_a_thirteenth_month():
    averages = pd.DataFrame({"Year": [2010, 2011, 2012, 2013], "Period": "M13", "gdp": OTHER[:4]})
    frame = pd.concat([frame_with("the BLS's months"), averages]).sort_values(["Year", "Period"])
    assert_holds(cvsim.read(frame, frequency="monthly"), gdp=VALUES)
    assert_holds(cvsim.read(frame, frequency="annual"), gdp=OTHER[:4])


def test_series_side_by_side_have_their_own_dates():
    left = zip(MONTHS.date[:30], VALUES, strict=False)
    rows = [
        [*next(left, (None, None)), *right]
        for right in zip(DAYS.date[::-1], OTHER[::-1], strict=True)
    ]
    file = saved([["Date", "gdp", "Date", "price"], *rows])
    for data in (file, pd.read_csv(file)):
        assert_holds(cvsim.read(data, "price"), price=OTHER)
        assert_holds(cvsim.read(data, frequency="monthly"), gdp=VALUES[:30])
        with pytest.raises(cvsim.SeriesError, match="different frequencies"):
            cvsim.read(data)
    assert [r.row_order for r in cvsim.adf(pd.read_csv(file), k=1)] == ["as given", "reversed"]


@pytest.mark.parametrize("newest_first", [False, True])
@pytest.mark.parametrize(
    "names",
    [
        ["Jan", "Feb", "Mär", "Apr", "Mai", "Jun", "Jul", "Aug", "Sep", "Okt", "Nov", "Dez"],
        list(range(1, 13)),
        ["Q1", "Q2", "Q3", "Q4"],
    ],
)
def test_a_grid_is_one_series(names, newest_first, caplog):
    grid = VALUES.reshape(-1, len(names))
    rows = [[2000 + i, *row, row.mean()] for i, row in enumerate(grid)]
    file = saved([["Year", *names, "Average"], *(rows[::-1] if newest_first else rows)])
    frame = cvsim.read(file)
    assert_holds(frame, value=VALUES)
    assert frame.index[0].start_time == pd.Timestamp("2000")
    assert "without Average" in caplog.text
    np.testing.assert_array_equal(cvsim.read(file, str(names[1])).iloc[:, 0], grid[:, 1])
    assert cvsim.read(file, frequency="annual").shape == (len(grid), len(names) + 1)


def test_a_grid_with_the_years_across():
    grid = VALUES.reshape(12, 4)
    rows = [["", *range(2000, 2012)], *([f"Q{q + 1}", *grid[:, q]] for q in range(4))]
    assert_holds(cvsim.read(saved(rows)), value=VALUES)


def test_a_frames_own_arrangement_is_kept_unless_asked(caplog):
    frame = pd.DataFrame(VALUES.reshape(12, 4), range(2000, 2012), ["Q1", "Q2", "Q3", "Q4"])
    assert list(cvsim.read(frame)) == ["Q1", "Q2", "Q3", "Q4"]
    assert "frequency as quarterly" in caplog.text
    assert_holds(cvsim.read(frame, frequency="quarterly"), value=VALUES)


def test_dates_across_the_top():
    header = ["Country Name", "Country Code", "Indicator Name", *YEARS, ""]
    rows = [
        ["France", "FRA", "GDP", *VALUES],
        ["France", "FRA", "CPI", *-VALUES],
        ["Italy", "ITA", "GDP", *OTHER],
    ]
    file = saved([["Data Source", "made up"], [], header, *rows])
    for data in (file, pd.read_csv(file, skiprows=2)):
        assert list(cvsim.read(data)) == ["France, GDP", "France, CPI", "Italy, GDP"]
        assert_holds(
            cvsim.read(data, where={"Indicator Name": "GDP"}, by="Country Code"),
            FRA=VALUES,
            ITA=OTHER,
        )
        with pytest.raises(cvsim.SeriesError, match=r"'France' names several columns. Add --where"):
            cvsim.read(data, "France")


@pytest.mark.parametrize("prefix", ["", "X", "Price index "])
def test_a_first_country_with_no_data_and_dates_with_a_prefix(prefix, caplog):
    header = ["Country", "Code", *(f"{prefix}{year}" for year in YEARS)]
    file = saved([header, ["Aruba", "ABW"], ["France", "FRA", *VALUES], ["Italy", "ITA", *OTHER]])
    for data in (file, pd.read_csv(file)):
        assert_holds(cvsim.read(data, by="Code"), FRA=VALUES, ITA=OTHER)
        assert_holds(cvsim.read(data, where={"Code": "ITA"}), Italy=OTHER)
    assert "'ABW' (empty)" in caplog.text


def test_series_whose_names_end_in_years_are_not_turned():
    frame = pd.DataFrame(
        {"year": YEARS, "note": "x"} | {f"x{y}": VALUES for y in range(2001, 2010)}
    )
    frame.to_csv("data", index=False)
    assert cvsim.read("data").shape == cvsim.read(frame).shape == (T, 9)


def test_labels_that_a_spreadsheet_merged():
    panel().set_index(["geo", "item", "year"]).to_excel("data.xlsx")
    assert_holds(cvsim.read("data.xlsx", where={"item": "gdp"}, by="geo"), FR=VALUES, DE=OTHER)


def test_aligned_columns_that_touch():
    rows = [f"{d:%Y %b}  {a:6.2f}  {b:6.2f}" for d, a, b in zip(MONTHS, VALUES, OTHER, strict=True)]
    for header in ("YEAR  MON   gdp     cpi", "Month       gdp     cpi"):
        Path("data").write_text("\n".join([header, *rows]))
        assert_holds(cvsim.read("data"), gdp=VALUES, cpi=OTHER)


def test_a_grids_months_in_the_order_of_the_alphabet_or_of_a_fiscal_year(caplog):
    grid = pd.DataFrame(VALUES.reshape(4, 12), YEARS[:4], MONTHS[:12].strftime("%b"))
    assert_holds(cvsim.read(grid.sort_index(axis=1), frequency="monthly"), value=VALUES)
    assert cvsim.read(grid[np.roll(grid.columns, -3)].reset_index(names="Year")).shape == (4, 12)
    assert "from Apr on may be a fiscal year's" in caplog.text


def test_eurostats_packed_labels():
    lines = ["\t".join(["unit,geo\\TIME_PERIOD", *map(str, YEARS[::-1])])]
    lines += [
        "\t".join([key, *(f"{v} p" for v in y[::-1])])
        for key, y in [("PC,FR", VALUES), ("PC,DE", OTHER)]
    ]
    Path("data").write_text("\n".join(lines))
    assert_holds(cvsim.read("data", by="geo"), FR=VALUES, DE=OTHER)


def test_quarters_in_a_row_under_their_years():
    years = [date.year if date.quarter == 1 else None for date in QUARTERS]
    rows = [
        ["Line", "", *years],
        ["", "", *(f"Q{q}" for q in QUARTERS.quarter)],
        [1, "GDP", *VALUES],
    ]
    frame = cvsim.read(saved(rows, as_xlsx))
    assert_holds(frame, GDP=VALUES)
    assert frame.index.equals(QUARTERS.to_period("Q"))


def test_a_year_that_stands_only_at_its_first_quarter():
    quarters = pd.period_range("1990Q1", periods=2 * T, freq="Q")
    one, two = [["Period", "gdp"]], [["Year", "Quarter", "gdp"]]
    for date, value in zip(quarters, [*VALUES, *OTHER], strict=True):
        year = date.year if date.quarter == 1 else ""
        one.append([f"{year} Q{date.quarter}".strip(), value])
        two.append([year, date.quarter, value])
    for rows in (one, two):
        for data in (saved(rows), pd.read_csv("data")):
            assert cvsim.read(data).index.equals(quarters)


def test_each_periods_end_is_no_second_table():
    starts = pd.date_range("2021", periods=T).as_unit("ms").asi8
    assert cvsim.read(
        saved(zip(starts, VALUES, starts + 86_399_999, OTHER, strict=True))
    ).shape == (T, 2)


def test_dates_down_beat_vintages_across():
    vintages = {str(day): VALUES + i for i, day in enumerate(DAYS.date[:9])}
    pd.DataFrame({"date": MONTHS, **vintages}).to_csv("data", index=False)
    assert cvsim.read("data").shape == cvsim.read(pd.read_csv("data")).shape == (T, 9)


def test_a_column_for_each_year_with_days_down_is_not_turned():
    frame = pd.DataFrame(
        {year: VALUES + year for year in range(2000, 2010)}, DAYS.strftime("%m-%d")
    )
    assert (
        cvsim.read(frame).shape
        == cvsim.read(frame.reset_index(drop=True).assign(note="x")).shape
        == (T, 10)
    )


def test_notes_that_start_with_years_are_no_second_table():
    rows = [
        ["year", "gdp"],
        *zip(YEARS, VALUES, strict=True),
        ["Notes"],
        [1973, "oil"],
        [1979, "oil"],
    ]
    assert_holds(cvsim.read(saved(rows)), gdp=VALUES)


def test_names_under_merged_cells():
    header = [["Year", "France", None, "Italy", None], [None, "GDP", "CPI", "GDP", "CPI"]]
    file = saved([*header, *zip(YEARS, VALUES, -VALUES, OTHER, -OTHER, strict=True)], as_xlsx)
    assert_holds(
        cvsim.read(file), France_GDP=VALUES, France_CPI=-VALUES, Italy_GDP=OTHER, Italy_CPI=-OTHER
    )


def test_a_file_with_no_header_loses_no_row_to_pandas():
    file = saved(zip(MONTHS.date, VALUES, strict=True))
    np.testing.assert_array_equal(cvsim.read(pd.read_csv(file)).iloc[:, 0], VALUES)


def test_no_column_is_dropped_without_a_word(caplog):
    frame = frame_with("months").assign(
        name="x", blank=np.nan, year=MONTHS.year, size=[f"{v}K" for v in VALUES], up=VALUES > 100
    )
    assert list(cvsim.read(frame)) == ["gdp"]
    assert all(f"'{name}' (" in caplog.text for name in ["name", "blank", "year", "size", "up"])


@pytest.mark.parametrize("code", [-99.99, -999, -9999])
@pytest.mark.parametrize("dtype", ["float64", "float32", "str"])
def test_a_repeated_code_is_refused_until_it_is_declared(code, dtype):
    series = pd.Series([code, code, *VALUES], name="gdp").astype(dtype)
    for call in (cvsim.read, cvsim.adf):
        with pytest.raises(cvsim.SeriesError, match=rf"comes 2 times.*--missing {code};"):
            call(series)
    assert cvsim.adf(cvsim.read(series, missing=code))[0].T == T
    assert cvsim.adf(cvsim.read(series, missing="none"))[0].T == T + 2


def test_declaring_one_code_does_not_excuse_another():
    series = pd.Series([-99.99, -99.99, *VALUES, -999, -999])
    with pytest.raises(cvsim.SeriesError, match="--missing -999;"):
        cvsim.read(series, missing=-99.99)
    assert cvsim.read(series, missing=[-99.99, -999]).count().item() == T


def test_a_code_among_its_neighbours_is_a_value():
    balance = np.round(-999 + 3 * (VALUES - 100))
    balance[[3, 30]] = -999
    assert cvsim.adf(balance).T == T


def test_codes_in_words_and_with_decimal_commas(cli):
    frame = frame_with("years").astype({"gdp": object})
    frame.loc[[0, 1, 2], "gdp"] = ["secret", -99.5, -7.0]
    saved([list(frame), *frame.values], lambda rows: as_csv(rows, ";"))
    assert "--missing" in cli("test", "data").err
    flags = ["--missing", "Secret,-7", "--missing", "-99,5"]
    assert json.loads(cli("test", "data", *flags, *QUICK, "--format", "json").out)["T"] == T - 3


def test_a_function_keeps_a_parameter_that_has_a_flags_name(cli):
    Path("own_start.py").write_text("def last(y, start=0):\n    return y[:, -1] - y[:, start]\n")
    frame_with("years").to_csv("data", index=False)
    flags = ["--test", "own_start:last", "--allow-code", "--replications", 199, "--format", "json"]
    record = json.loads(cli("test", "data", *flags, "--start", 5, "--end", 2010).out)
    assert (record["T"], record["stat"]) == (40, pytest.approx(VALUES[39] - VALUES[5]))
