"""Each way of saving a series gives the clean file's values and dates, or names the cause."""

import datetime
import io
import sys
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

import cvsim
from cvsim.inputs.cells import plain_label
from cvsim.inputs.choices import Choices
from cvsim.inputs.files.opening import read_columns
from cvsim.inputs.observations import prepare

N = 40
VALUES = np.round(950 + 4 * np.arange(N) + np.random.default_rng(0).normal(0, 9, N), 1)
YEARS = list(range(1950, 1950 + N))
QUARTERS = pd.period_range("1947Q1", periods=N, freq="Q")
MONTHS = pd.period_range("1998-01", periods=N, freq="M")
DAYS = pd.bdate_range("2001-01-02", periods=N)


def table(dates=YEARS, sep=",", number="{}".format, header=("year", "gdp")):
    rows = [[str(date), number(value)] for date, value in zip(dates, VALUES, strict=True)]
    return "".join(sep.join(row) + "\n" for row in ([header] if header else []) + rows)


def bare(number="{}".format):
    return "".join(number(value) + "\n" for value in VALUES)


def european(value):
    return f"{value:,.1f}".translate(str.maketrans(",.", ".,"))


CLEAN = table()


def read(content, column=None, log=False, **choices):
    if content is not None:
        Path("data").write_bytes(content.encode() if isinstance(content, str) else content)
    (found,) = read_columns("data", Choices((column,) if column else (), **choices))
    return prepare(found, log)


def assert_read(series, dates=YEARS):
    np.testing.assert_array_equal(series.values, VALUES)
    assert [plain_label(label) for label in series.index] == [plain_label(date) for date in dates]


SAME = {
    **{name: CLEAN.encode(name) for name in ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"]},
    **{repr(end): CLEAN.replace("\n", end) for end in ["\r\n", "\r", "\n\n", ",,\n", " \n,\n"]},
    **{repr(sep): table(sep=sep) for sep in ["\t", ";", "|", " ", "    ", " , "]},
    "no final newline": CLEAN.rstrip(),
    "sep line": "sep=;\n" + table(sep=";"),
    "quoted": table([f'"{year}"' for year in YEARS], number='"{}"'.format),
    "decimal commas": table(sep=";", number=lambda v: str(v).replace(".", ",")),
    "quoted decimal commas": table(number=lambda v: f'"{european(v)}"'),
    "thousands points": table(sep=";", number=european),
    "thousands commas": table(number='"{:,}"'.format),
    "thousands spaces": table(sep=";", number=lambda v: european(v).replace(".", "\u202f")),
    "thousands apostrophes": table(number=lambda v: f"{v:,}".replace(",", "'")),
    "exponents": table(number="{:.4E}".format),
    "currency and flags": table(number=lambda v: f"${v} p" if v > 1000 else f"{v}*"),
    "titles and notes": f"Table 1.1, GDP\nBillions of 2012 dollars\n\n{CLEAN}\n"
    "Source: BEA, 2020\n1) Revised\n",
    "metadata rows": f"Source:,FRED\nUpdated:,2020-01-31\nUnits:,Billions\n\n{CLEAN}",
    "comments": "# made by hand, 2020\n" + CLEAN.replace("1960,", "# a new decade\n1960,"),
    "a row of units": CLEAN.replace("gdp\n", "gdp\n,bn\n"),
    "a repeated header": CLEAN.replace("1970,", "year,gdp\n1970,"),
    "a text column": table([f"US,{year}" for year in YEARS], header=("country,year", "gdp")),
    "pandas' index": pd.DataFrame({"year": YEARS, "gdp": VALUES}).to_csv(),
    "R's row names": table([f'"{i}" {y}' for i, y in enumerate(YEARS, 1)], " "),
    "dates last": pd.DataFrame({"gdp": VALUES, "Year": YEARS}).to_csv(index=False),
    "other case": table(header=("YEAR", " GDP ")),
    "a row of codes": CLEAN.replace("gdp\n", "gdp\nTransform:,5\n"),
    "DataBank": "country,"
    + ",".join(f"{y} [YR{y}]" for y in YEARS)
    + "\ngdp,"
    + ",".join(map(str, VALUES)),
    "a marked year": CLEAN.replace("1989,", "1989 (p),"),
    "numbered footnotes": CLEAN.replace("1989,", "1989 2),").replace("1960,", "1960\u00b9,"),
    "dates across": "\t".join(["unit,geo\\time", *map(str, YEARS)])
    + "\ngdp\t"
    + " \t".join(map(str, VALUES)),
    **{
        f"ends marked {mark}": CLEAN.replace("gdp\n", f"gdp\n1948,{mark}\n1949,{mark}\n")
        + f"1990,{mark}\n"
        for mark in ["", ".", ":", "NA", "#N/A", "..", "n/a", ": c", "#DIV/0!"]
    },
}


@pytest.mark.parametrize("name", SAME)
def test_forms_of_one_table(name, caplog):
    series = read(SAME[name], "gdp")
    assert_read(series)
    assert series.name.lower() == "gdp"
    assert not caplog.text


@pytest.mark.parametrize(
    "content",
    [
        bare(),
        "gdp\n" + bare(),
        "Real GDP, billions\n\ngdp\n" + bare(european),
        "gdp\n" + bare(lambda v: str(v).replace(".", ",")),
        bare("{:,}".format),
        pd.Series(VALUES, name="gdp").to_csv().replace(",gdp", "n,gdp"),
    ],
)
def test_a_bare_column(content):
    np.testing.assert_array_equal(read(content).values, VALUES)


def test_negative_numbers_as_accountants_write_them():
    for form in ("({})", "{}-"):
        np.testing.assert_array_equal(read(table(number=form.format)).values, -VALUES)


def test_no_header():
    assert_read(read(table(header=None)))


def test_stdin(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(CLEAN.encode("utf-16"))))
    assert_read(prepare(read_columns("-", Choices())[0], log=False))


@pytest.mark.parametrize(
    ("dates", "form"),
    [
        *(
            (QUARTERS, form)
            for form in ["%YQ%q", "%Y:%q", "%Y-Q%q", "%Y q%q", "Q%q %Y", "%Y.%q", "%Y:0%q"]
        ),
        *(
            (MONTHS, form)
            for form in ["%YM%m", "%b %Y", "%B %Y", "%Y-%m", "%m/%Y", "%Y:%m", "%b-%y", "%Y%m"]
        ),
        *(
            (DAYS, form)
            for form in ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%d%b%Y", '"%b %d, %Y"']
        ),
        (DAYS, "%Y-%m-%dT00:00:00"),
        (DAYS, "%Y%m%d"),
        # No day is above 12, so only the spacing tells the order.
        *((QUARTERS.start_time, form) for form in ["%d/%m/%Y", "%m/%d/%Y", "%Y-%m-%d"]),
        (MONTHS.end_time.normalize(), "%d/%m/%Y"),
        (pd.date_range("2020-01-03", periods=N, freq="7D"), "%Y-%m-%d"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_dates(dates, form):
    assert_read(read(table(dates.strftime(form), header=("DATE", "gdp"))), dates)


def test_a_year_column_beside_a_quarter_column():
    assert_read(read(table(QUARTERS.strftime("%Y,%q"), header=("year,quarter", "gdp"))), QUARTERS)


def test_all_columns_names_each_that_it_leaves_out(caplog):
    header = ("year", "gdp,country,debt")
    Path("data").write_text(table(number="{0},US,{0} bn".format, header=header))
    assert [column.name for column in read_columns("data", Choices(otherwise="every column"))] == [
        "gdp"
    ]
    assert caplog.messages == [
        "data: left out 'country' (text), 'debt' ('951.1 bn' is not a number)."
    ]


def test_dates_that_lost_their_format_in_excel(caplog):
    serials = (QUARTERS.start_time - pd.Timestamp("1947-01-01")).days + 17168
    assert_read(read(table(serials, header=("DATE", "gdp"))), QUARTERS.start_time)
    assert "Excel's day numbers" in caplog.text


def test_months_in_german_and_as_a_spreadsheets_decimals():
    names = "Januar Februar März April Mai Juni Juli August September Oktober November Dezember"
    german = [f"{names.split()[month.month - 1]} {month.year}" for month in MONTHS]
    for dates in (german, [float(text) for text in MONTHS.strftime("%Y.%m")]):
        assert_read(read(table(dates, header=("date", "gdp"))), MONTHS)


def test_newest_first(caplog):
    header, *rows = CLEAN.splitlines()
    assert_read(read("\n".join([header, *rows[::-1]])))
    assert "newest first" in caplog.text


def test_holidays_in_daily_data(caplog):
    days = pd.bdate_range("2001-09-03", periods=N + 4).delete([6, 7, 8, 9])
    assert_read(read(table(days.date)), days)
    assert_read(read(table(days.date).replace("2001-09-17", "2001-09-11,.\n2001-09-17")), days)
    assert "taken as holidays, the first at data, row 8" in caplog.text


@pytest.mark.parametrize(
    ("name", "encoding"), [("Année", "cp1252"), ("ВВП", "cp1251"), ("国内総生産", "cp932")]
)
def test_a_code_page_is_found_from_the_column_asked_for(name, encoding):
    content = table(header=("year", name)).encode(encoding)
    assert read(content, name).name == read(content, encoding=encoding).name == name


def test_what_is_left_out_or_assumed_is_mentioned(caplog):
    assert_read(read(CLEAN + "Total,41234.5\n"))
    assert "row 42: left out" in caplog.text
    read(bare().replace("\n", "\n\n", 1))
    assert "blank rows were skipped" in caplog.text
    read(table(range(20144, 20144 - 7 * N, -7), header=("stock", "gdp")), "gdp")
    assert "no dates that cvsim knows" in caplog.text
    read(CLEAN.replace(f"1960,{VALUES[10]}", "1960,-999"))
    assert "row 12 (1960): -999 may stand for a missing value" in caplog.text


def test_a_workbook(caplog):
    book = openpyxl.Workbook()
    book.active.append(["README: downloaded in", 2020])
    sheet = book.create_sheet("Quarterly")
    for row in [
        ["Real GDP"],
        [],
        [None, "date", "GDP", "other"],
        [None, datetime.date(1946, 10, 1), "#N/A", 1],
    ]:
        sheet.append(row)
    for date, value in zip(QUARTERS.start_time, VALUES, strict=True):
        sheet.append([None, date, value, 1])
    sheet.append(["Source: BEA"])
    book.save("data")
    assert_read(read(None, "gdp"), QUARTERS.start_time)
    assert_read(read(None, "gdp", sheet="quarterly"), QUARTERS.start_time)
    with pytest.raises(cvsim.SeriesError, match="The sheets are Sheet, Quarterly"):
        read(None, sheet="Annual")


@pytest.mark.parametrize("version", [114, 118])
def test_stata(version):
    frame = pd.DataFrame({"date": QUARTERS.start_time, "gdp": VALUES.astype("float32"), "c": "US"})
    frame.to_stata("data", convert_dates={"date": "tq"}, write_index=False, version=version)
    assert_read(read(None), QUARTERS)


def with_value(text):
    return CLEAN.replace(f"1960,{VALUES[10]}", f"1960,{text}")


def without(content, date):
    return "".join(line for line in content.splitlines(True) if not line.startswith(date))


def packed(size):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as file:
        file.writestr("xl/worksheets/sheet1.xml", b" " * size)
    return archive.getvalue()


FEW_DAYS = "date,gdp\n" + "".join(f"0{m}/0{m + 1}/{1950 + m},{m}.5\n" for m in (1, 3, 4, 8))
REFUSED = {
    "gap in years": (without(CLEAN, "1960"), r"row 12 \(1961\): a gap.*after 1959"),
    "gap in quarters": (without(table(QUARTERS), "1948Q2"), r"row 7 \(1948Q3\): a gap"),
    "gap in ISO months": (without(table(MONTHS.start_time.date), "1998-05"), "row 6 .*a gap"),
    "a month of days": (
        table(DAYS.where(DAYS[9] > DAYS, DAYS + pd.Timedelta("28D")).date),
        "row 11 .*a gap",
    ),
    "duplicate": (CLEAN.replace("1960,", "1959,"), "row 12 .*duplicate date.*row 11"),
    "out of order": (CLEAN.replace("1960,", "1906,"), "row 12 .*out of order"),
    "missing inside": (with_value("."), r"row 12 \(1960\): .*missing inside"),
    "empty inside": (with_value(""), "row 12 .*missing inside"),
    "missing in a bare column": (bare().replace(f"{VALUES[3]}", '""'), "row 4: .*missing inside"),
    "a typo": (with_value("1O3.5"), "row 12: '1O3.5' is not a number"),
    "a typo in the last row": (CLEAN + "1990,12x\n", "row 42: '12x' is not a number"),
    "not a date": (CLEAN.replace("1960,", "196O,"), "row 12: '196O' is not a date"),
    "no such day": (table(DAYS.date).replace("02-01", "02-30"), "no such date as '2001-02-30'"),
    "mixed frequencies": (table(QUARTERS).replace("1950Q1", "1950"), "row 14: .*not written like"),
    "years, then quarters": (
        table(header=("CDID", "gdp")) + table(QUARTERS, header=None),
        "annual .*quarterly .*--frequency",
    ),
    "pandas' header": (pd.Series(VALUES).to_csv(index=False), "row 1: 0 is far from the next"),
    "a unit": (with_value("1.0 bn"), "row 12: '1.0 bn' is not a number"),
    "day or month": (FEW_DAYS, "row 2: .*ambiguous.*--dates day-first"),
    "point or comma": (
        table(sep=";", number=lambda v: european(round(v))[:-2]),
        "ambiguous.*--decimal",
    ),
    "mixed marks": (table(sep=";").replace(f"{VALUES[10]}", "993,5"), "row 12: .*decimal point"),
    "one number or two": (bare(lambda v: str(v).replace(".", ",")), "one number or two"),
    "unquoted thousands": (table(number="{:,}".format), r"row \d+: 3 cells where 2 were expected"),
    "an open quote": (with_value('"993.5'), "row 12: .*quotation"),
    "several columns": (
        table(number="{0},{0}".format, header=("year", "a,b")),
        "--column.*are a, b",
    ),
    "empty": ("", "no column of numbers"),
    "prose": ("<html>Not found</html>", "no column of numbers"),
    "binary": (b"\x89PNG\r\n\x1a\n\0\0\0\r" + bytes(range(200)), "not text, a workbook"),
    "damaged Excel": (b"\xd0\xcf\x11\xe0" + bytes(99), "cannot be read as a workbook"),
    "damaged Stata": (b"<stata_dta><header>", "cannot be read as a Stata"),
    "too many bytes": (lambda: b"1\n" * (2**24 + 1), "limit of 32 MiB"),
    "too many rows": (lambda: b"1\n" * 500_000, "limit of 200,000 rows"),
    "a zip bomb": (lambda: packed(2**27 + 1), "over the limit"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_refusals_name_the_row_and_the_cause(name):
    content, message = REFUSED[name]
    with pytest.raises(cvsim.SeriesError, match=rf"^data.*{message}"):
        read(content() if callable(content) else content)


def test_each_ambiguity_has_its_flag():
    content, _ = REFUSED["point or comma"]
    np.testing.assert_array_equal(read(content, decimal=",").values, np.round(VALUES))
    content, _ = REFUSED["one number or two"]
    np.testing.assert_array_equal(read(content, separator="\n").values, VALUES)
    assert len(read(without(CLEAN, "1960"), "gdp", date_column=("none",)).values) == N - 1
    with pytest.raises(
        cvsim.SeriesError, match=r"1953-04-03\): a gap|1954-05-04\): a gap|1958-09-08"
    ):
        read(FEW_DAYS, dates="day-first")


def test_a_log_of_zero_and_an_unknown_column():
    with pytest.raises(cvsim.SeriesError, match=r"row 12 \(1960\): .*not positive"):
        read(with_value("0"), log=True)
    with pytest.raises(cvsim.SeriesError, match=r"Did you mean 'gdp'\? The columns are gdp"):
        read(CLEAN, "gnp")
