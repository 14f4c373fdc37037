"""Which column gives the dates, and that a series is never tested backwards."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import polars
import pytest
from babel.dates import format_date

import cvsim
from cvsim.inputs.dates.months import LANGUAGES

from support.layouts import DATE_FORMS, DAYS, MONTHS, VALUES, T, as_bytes, frame_with

YEARS = np.arange(1971, 1971 + T)
READABLE = [form for form in DATE_FORMS if form != "an unknown form"]


def result_for(data):
    found = cvsim.adf(data, k=1, robust="never")
    return found if isinstance(found, cvsim.Result) else found["gdp"]


def assert_clean(data, date_column, row_order):
    result = result_for(data)
    assert result.stat == result_for(VALUES).stat
    assert (result.date_column, result.row_order) == (date_column, row_order)


@pytest.mark.parametrize("form", READABLE)
def test_each_form_gives_its_dates_in_a_frame_and_a_file(form):
    dates, columns = DATE_FORMS[form]
    Path("data").write_bytes(as_bytes(frame_with(form)[::-1], "csv"))
    for frame in (cvsim.read("data"), cvsim.read(frame_with(form)[::-1])):
        assert_clean(frame, ", ".join(columns), "reversed")
        index = frame.index
        if "fiscal" in form:
            assert list(index) == list(frame_with(form).iloc[:, 0])
        elif index.dtype.kind in "if":
            assert list(index) == list(dates.year + (dates.month - 1) / 12)
        else:
            assert list(index.start_time if isinstance(index, pd.PeriodIndex) else index) == list(
                dates
            )


@pytest.mark.parametrize("first", [0, 1000, 1971, 2000, 200_001])
@pytest.mark.parametrize("step", [1, -1, 12])
def test_a_date_column_beats_row_labels_of_any_size(first, step):
    labels = (first + abs(step) * np.arange(T))[:: np.sign(step)]
    frame = pd.DataFrame({"year": YEARS, "gdp": VALUES}, labels)
    assert_clean(frame, "year", "as given")
    assert_clean(frame[::-1], "year", "reversed")
    assert_clean(frame[::-1].reset_index(), "year", "reversed")


@pytest.mark.parametrize("first", [0, 1056, 2500, 50_000])
def test_a_sort_is_not_undone_by_row_labels(first):
    sorted_by_the_user = pd.Series(VALUES, first + np.arange(T)[::-1], name="gdp")
    assert_clean(sorted_by_the_user, None, "as given")
    assert_clean(sorted_by_the_user.to_frame(), None, "as given")
    sorted_by_the_user.to_csv("data")
    assert_clean(cvsim.read("data"), None, "as given")


def test_falling_labels_of_the_size_of_years():
    by_hand = pd.Series(VALUES, YEARS)[::-1]
    assert_clean(by_hand, "the index", "reversed")
    with pytest.raises(cvsim.SeriesError, match=r"2018 down to 1971.*rename_axis.*reset_index"):
        result_for(by_hand.rename("gdp"))
    assert_clean(by_hand.rename("gdp").rename_axis("year"), "year", "reversed")


def test_falling_years_under_a_blank_header():
    pd.Series(VALUES, YEARS, name="gdp")[::-1].to_csv("data")
    assert_clean(cvsim.read("data"), "column 1", "reversed")
    pd.Series(VALUES, YEARS - 30, name="gdp")[::-1].to_csv("data")
    for data in ("data", pd.read_csv("data")):
        with pytest.raises(cvsim.SeriesError, match=r"1988 down to 1941.*--date-column 1"):
            cvsim.read(data)
    assert_clean(cvsim.read("data", date_column=1), "column 1", "reversed")


@pytest.mark.parametrize("pattern", ["%Y%m", "%Y%m%d"])
def test_integer_dates_as_an_unnamed_index(pattern):
    series = pd.Series(VALUES, MONTHS.strftime(pattern).astype(int), name="gdp")
    assert_clean(series[::-1], "the index", "reversed")
    with pytest.raises(cvsim.SeriesError, match="2010-05 is missing"):
        result_for(series.drop(series.index[4]))


def test_an_index_of_years_and_months_from_groupby():
    series = pd.Series(VALUES, MONTHS.rename("date"))
    for dates in (series.index, MONTHS):
        found = cvsim.read(series.groupby([dates.year, dates.month]).mean()[::-1])
        assert found.index.equals(MONTHS.to_period("M"))
    with pytest.raises(cvsim.SeriesError, match="'01/10' is not a date"):  # sorted as text
        cvsim.adf(series.groupby(MONTHS.strftime("%m/%y")).mean())


def test_stamps_are_not_the_dates():
    stamps = {
        "realtime_start": "2024-01-31",
        "updated": DAYS[::-1],
        "as of": DAYS[np.arange(T) // 30],
    }
    assert_clean(pd.DataFrame({**stamps, "when": MONTHS, "gdp": VALUES}), "when", "as given")
    assert_clean(pd.DataFrame({"downloaded": "2024-01-31", "gdp": VALUES}), None, "as given")


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        (frame_with("an unknown form")[["season"]], "'Ath of 1995' is not a date"),
        ({"date": [f"w{week:02}y21" for week in range(T)]}, "'w00y21' is not a date"),
        ({"k": DAYS[::-1].strftime("%y%m%d").astype(int)}, "'210226' is not a date"),
        ({"month": MONTHS.strftime("%b")[::-1]}, "'Dec' is not a date"),
        ({"obs": MONTHS.strftime("%m/%y")}, "'01/10' is not a date"),
        ({"year": 2020}, "every row has the date 2020"),
        ({"a": MONTHS, "b": MONTHS[::-1]}, "opposite orders"),
        ({"date": MONTHS.where(MONTHS[7] != MONTHS)}, "observation 8: the date is missing"),
        ({"date": np.random.default_rng(0).permutation(DAYS)}, "out of order"),
    ],
)
def test_an_order_is_never_assumed(columns, message):
    frame = pd.DataFrame({"gdp": VALUES, **columns})
    with pytest.raises(cvsim.SeriesError, match=f"{message}.*--date-column.*date_column="):
        result_for(frame)
    assert_clean(cvsim.read(frame, "gdp", date_column="none"), None, "as given")


def test_the_user_names_the_dates():
    frame = pd.DataFrame({"a": MONTHS, "b": MONTHS[::-1], "gdp": VALUES[::-1]})
    assert_clean(cvsim.read(frame, date_column="b"), "b", "reversed")
    split = frame_with("day, month and year").assign(date=MONTHS[::-1])
    assert_clean(cvsim.read(split, date_column="year,month,day"), "day, month, year", "as given")
    with pytest.raises(cvsim.SeriesError, match="do not make up a date"):
        cvsim.read(split, date_column=["day", "gdp"])


def test_evenly_spaced_dates_in_no_order_are_sorted():
    assert_clean(frame_with("months").sample(frac=1, random_state=0), "month", "sorted")


def test_local_times_with_no_offset_name_the_clock_change():
    for form in ("the clocks go back", "the clocks go forward"):
        local = DATE_FORMS[form][0].tz_localize(None)
        with pytest.raises(cvsim.SeriesError, match="clocks may have changed"):
            result_for(pd.Series(VALUES, local))


def test_a_true_gap_at_a_clock_change_is_refused():
    for frame in (frame_with("the clocks go back"), frame_with("the clocks go forward")):
        with pytest.raises(cvsim.SeriesError, match="a gap"):
            result_for(frame.drop(30))


def test_daily_dates_keep_the_clock_when_their_offsets_change():
    days = pd.bdate_range("2021-03-01", periods=T, tz="America/New_York")
    frame = cvsim.read(pd.DataFrame({"Date": days.astype(str), "gdp": VALUES}))
    assert frame.index.tolist() == days.tz_localize(None).tolist()


@pytest.mark.parametrize(
    "values",
    [
        np.round(1.1 + VALUES / 1000, 4),  # 1.2001 could be January 2001
        np.round(1900 + VALUES),
        np.round(np.sort(1e9 + 1e7 * VALUES)),
        np.round(200_000 + 100 * VALUES),
    ],
)
def test_values_that_resemble_dates_are_values(values):
    frame = cvsim.read(pd.DataFrame({"gdp": values, "other": VALUES}))
    assert (list(frame), frame.index.name) == (["gdp", "other"], None)
    np.testing.assert_array_equal(frame["gdp"], values)


@pytest.mark.parametrize(
    "name", ["AR", "kW", "mm", "m", "HR", "fy", "period", "time", "population"]
)
@pytest.mark.parametrize(
    "values",
    [
        np.round(VALUES - 70),
        np.round(2500 - VALUES.cumsum() / 4, 1),
        np.round(VALUES.cumsum() / 40) * 2e6,
    ],
)
def test_a_series_is_one_whatever_its_name(name, values):
    for frame in (
        pd.DataFrame({"year": YEARS, "gdp": VALUES}),
        pd.DataFrame({"gdp": VALUES}, YEARS),
    ):
        if name in ("period", "time") and "year" not in frame:
            continue  # with only row labels beside it, such a column may well be the dates
        found = cvsim.read(frame.assign(**{name: values}))
        assert list(found.index) == list(YEARS)
        np.testing.assert_array_equal(found.to_numpy().T, [VALUES, values])


@pytest.mark.parametrize("middle", [1.12, 1.3, 1000])
def test_a_bare_column_that_resembles_dates_is_read_whole(middle):
    values = np.round(middle * (1 + np.sin(np.arange(250) / 9) / 50), 4 if middle < 2 else 0)
    Path("data").write_text("rate\n" + "\n".join(f"{value:g}" for value in values))
    np.testing.assert_array_equal(cvsim.read("data", "rate")["rate"], values)


@pytest.mark.parametrize("language", LANGUAGES.split())
def test_every_month_in_every_language(language):
    for pattern in ("ddMMMy", "d MMMM y", "d-MMM-yy"):
        dates = [format_date(date, pattern, locale=language) for date in MONTHS]
        assert (
            cvsim.read(pd.DataFrame({"date": dates, "gdp": VALUES})).index.tolist()
            == MONTHS.tolist()
        )


def test_an_index_that_has_a_name_keeps_labelling_the_rows():
    frame = pd.DataFrame({"date": MONTHS, "gdp": VALUES}).rename_axis("t")
    assert_clean(frame, "t", "as given")
    assert_clean(frame[::-1].reset_index(drop=True).rename_axis("t"), "date", "reversed")


@pytest.mark.slow
def test_every_format_says_where_the_dates_came_from(cli):
    frame_with("quarters with T")[::-1].to_csv("data", index=False)
    words = "Dates: from Periodo; the rows ran newest first, and were reversed."
    for test in ("adf", "adf+kpss", "adf,kpss,dfgls"):
        flags = ["test", "data", "--test", test, "--robust", "never", "--replications", 199]
        assert words in cli(*flags).out
        assert words in cli(*flags, "--format", "latex").out
        assert ",Periodo,reversed" in cli(*flags, "--format", "csv").out
    assert words in cli("outliers", "data", "--threshold", 4).out
    record = json.loads(result_for(VALUES).to_json())
    assert (record["date_column"], record["row_order"]) == (None, "as given")
    assert "Dates: none; the rows kept their order." in result_for(VALUES).summary()


def test_frames_of_other_libraries():
    frame = polars.DataFrame({"day": DAYS.date.tolist(), "gdp": VALUES}).reverse()
    for data in (
        frame,
        frame.lazy(),
        frame.to_arrow(),
        frame.to_pandas(use_pyarrow_extension_array=True),
    ):
        assert_clean(data, "day", "reversed")
    assert result_for(frame.select("gdp", other="gdp")).to_dict()["start"] == 1
    assert isinstance(cvsim.adf(frame.select("gdp")), cvsim.Result)
    assert list(cvsim.read(frame.select("gdp"))) == ["gdp"]
    with pytest.raises(cvsim.SeriesError, match="a path or a frame, but found a list"):
        cvsim.read([1, 2])
