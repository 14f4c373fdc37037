"""One series, written in the many ways in which people have it."""

import csv
import datetime
import io
from dataclasses import dataclass, field

import numpy as np
import openpyxl
import pandas as pd
import xlwt
from babel.dates import format_date

T = 48
VALUES = np.round(100 + np.random.default_rng(5).standard_normal(T).cumsum(), 2)

YEARS = pd.date_range("1971", periods=T, freq="YS")
QUARTERS = pd.date_range("1995", periods=T, freq="QS")
MONTHS = pd.date_range("2010", periods=T, freq="MS")
WEEKS = pd.date_range("2020-11-02", periods=T, freq="7D")
DAYS = pd.bdate_range("2021-01-04", periods=T)
HOURS = pd.date_range("2021-10-30", periods=T, freq="h", tz="Europe/Berlin")
SPRING = pd.date_range("2021-03-27", periods=T, freq="h", tz="Europe/Berlin")
CLOCK = pd.date_range("2021-06-01 05:00", periods=T, freq="h")
TENTHS = pd.date_range("2021-06-01 05:00", periods=T, freq="100ms")


def _named(pattern, language):
    return lambda date: format_date(date, pattern, locale=language)


def _as(pattern):
    return lambda date: date.strftime(pattern)


def _as_number(pattern):
    return lambda date: int(date.strftime(pattern))


# Each form's dates, and how it writes one of them in each of its columns.
DATE_FORMS = {
    "years": (YEARS, {"Year": _as_number("%Y")}),
    "years under another name": (YEARS, {"Jahrgang": _as_number("%Y")}),
    "fiscal years": (YEARS, {"Year": lambda d: f"{d.year}-{(d.year + 1) % 100:02}"}),
    "long fiscal years": (YEARS, {"FY": lambda d: f"{d.year}/{d.year + 1}"}),
    "quarters": (QUARTERS, {"TIME_PERIOD": lambda d: f"{d.year}-Q{d.quarter}"}),
    "quarters with T": (QUARTERS, {"Periodo": lambda d: f"{d.year}T{d.quarter}"}),
    "quarters in German": (QUARTERS, {"Zeit": lambda d: f"{d.quarter}. Quartal {d.year}"}),
    "fiscal quarters": (QUARTERS, {"when": lambda d: f"Q{d.quarter} FY{d.year}"}),
    "short quarters": (QUARTERS, {"when": lambda d: f"{d:%y}Q{d.quarter}"}),
    "YYYYQ": (QUARTERS, {"yq": lambda d: 10 * d.year + d.quarter}),
    "decimal years": (QUARTERS, {"time": lambda d: d.year + (d.quarter - 1) / 4}),
    "quarter and year": (QUARTERS, {"quarter": lambda d: d.quarter, "year": _as_number("%Y")}),
    "months": (MONTHS, {"month": _as("%Y-%m")}),
    "YYYYMM": (MONTHS, {"when": _as_number("%Y%m")}),
    "Shiller's months": (MONTHS, {"Date": lambda d: float(d.strftime("%Y.%m"))}),
    "the BLS's months": (MONTHS, {"Year": _as_number("%Y"), "Period": _as("M%m")}),
    "a month's name and its year": (MONTHS, {"Mois": _named("LLLL", "fr"), "Année": _as("%Y")}),
    "a month beside years with no known name": (
        MONTHS,
        {"J": _as("%Y"), "M": _named("LLLL", "de")},
    ),
    "month first": (MONTHS, {"Date": _as("%m/%d/%Y")}),
    **{
        f"months in {language}": (MONTHS, {"when": _named(pattern, language)})
        for language, pattern in {
            "de": "MMM y",
            "it": "MMM-yy",
            "pt": "MMMM 'de' y",
            "nl": "y MMMM",
            "pl": "LLLL y",
            "ru": "LLLL y",
            "el": "LLLL y",
        }.items()
    },
    "year and week": (WEEKS, {"week": _as_number("%V"), "year": _as_number("%G")}),
    "YYYYWW": (WEEKS, {"week": _as_number("%G%V")}),
    "ISO weeks": (WEEKS, {"when": _as("%G-W%V")}),
    "days": (DAYS, {"observation_date": _as("%Y-%m-%d")}),
    "day first": (DAYS, {"Datum": _as("%d.%m.%Y")}),
    "days in French": (DAYS, {"jour": _named("d MMMM y", "fr")}),
    "weekdays": (DAYS, {"when": _as("%A, %B %d, %Y")}),
    "YYYYMMDD": (DAYS, {"trade_date": _as_number("%Y%m%d")}),
    "DDMMYYYY": (DAYS, {"when": _as_number("%d%m%Y")}),
    "day, month and year": (
        DAYS,
        {"day": _as_number("%d"), "month": _as_number("%m"), "year": _as_number("%Y")},
    ),
    "days of the year": (DAYS, {"YEAR": _as_number("%Y"), "DOY": _as_number("%j")}),
    "SAS's times": (CLOCK, {"when": _as("%d%b%Y:%H:%M:%S")}),
    "Excel's days": (DAYS, {"DATE": lambda d: (d - pd.Timestamp("1899-12-30")).days}),
    "Unix seconds": (DAYS, {"t": lambda d: int(d.timestamp())}),
    "Unix milliseconds": (CLOCK, {"open_time": lambda d: 1000 * int(d.timestamp())}),
    "time and date": (CLOCK, {"Time": _as("%H:%M"), "Date": _as("%d/%m/%Y")}),
    "date and HHMMSS": (CLOCK, {"DATE": _as_number("%Y%m%d"), "TIME": _as_number("%H%M%S")}),
    "date and hour": (CLOCK, {"date": _as("%Y-%m-%d"), "hour": _as_number("%H")}),
    "the clocks go back": (HOURS, {"time": str}),
    "the clocks go forward": (SPRING, {"time": lambda d: d.isoformat()}),
    "tenths of seconds": (TENTHS, {"time": _as("%Y-%m-%d %H:%M:%S.%f")}),
    "an unknown form": (QUARTERS, {"season": lambda d: f"{'ABCD'[d.quarter - 1]}th of {d.year}"}),
}
FORMATS = ["csv", "csv with semicolons", "xlsx", "xls", "ods", "parquet", "dta"]


def frame_with(form, values=VALUES):
    dates, columns = DATE_FORMS[form]
    written = {name: [write(date) for date in dates] for name, write in columns.items()}
    return pd.DataFrame(written | {"gdp": values})


def rows_of(frame):
    cells = frame.astype(object).where(frame.notna(), None)
    return [list(frame.columns), *cells.values.tolist()]


def as_csv(rows, separator=","):
    def written(cell):
        return str(cell).replace(".", ",") if isinstance(cell, float) and separator == ";" else cell

    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows([map(written, row) for row in rows])
    return text.getvalue().encode()


def as_xlsx(rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(file)
    return file.getvalue()


def as_xls(rows):
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Data")
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            form = "YYYY-MM-DD" if isinstance(cell, datetime.date) else "general"
            if cell is not None:
                sheet.write(number, column, cell, xlwt.easyxf(num_format_str=form))
    book.save(file)
    return file.getvalue()


def as_ods(rows):
    file = io.BytesIO()
    width = max(map(len, rows))
    cells = [[*row, *[None] * (width - len(row))] for row in rows]
    pd.DataFrame(cells, dtype=object).to_excel(file, engine="odf", header=False, index=False)
    return file.getvalue()


def as_bytes(frame, format, above=(), below=()):
    """`above` and `below` are rows around the table, which only a sheet can have."""
    if format == "parquet":
        return frame.to_parquet()
    if format == "dta":
        frame.to_stata(file := io.BytesIO(), write_index=False, version=118)
        return file.getvalue()
    rows = [*above, *rows_of(frame), *below]
    if format.startswith("csv"):
        return as_csv(rows, ";" if "semicolons" in format else ",")
    return {"xlsx": as_xlsx, "xls": as_xls, "ods": as_ods}[format](rows)


@dataclass
class Arrangement:
    """A frame that holds the series, and the arguments of `cvsim.read` that pick it out."""

    frame: pd.DataFrame
    choices: dict = field(default_factory=dict)
    steps: list = field(default_factory=list)  # what was done, for a failure's message


def random_arrangement(random):
    def pick(*options):
        done.steps.append(chosen := options[random.integers(len(options))])
        return chosen

    done = Arrangement(None)
    form = pick(*DATE_FORMS)
    frame = frame_with(form)
    panel = pick("one unit", "one unit", "units in turn", "units mixed")
    if panel != "one unit":
        units = {"AAA": VALUES[::-1] + 7, "BBB": VALUES, "CCC": VALUES * 2 % 31}
        frame = pd.concat([frame_with(form, y).assign(geo=geo) for geo, y in units.items()])
        frame = frame.sort_index(kind="stable") if panel == "units mixed" else frame
        done.choices["where"] = {"geo": "BBB"}
    frame = frame.reset_index(drop=True)
    order = pick("oldest first", "newest first", "newest first", "shuffled")
    if order != "oldest first":
        frame = (
            frame[::-1] if order == "newest first" else frame.sample(frac=1, random_state=random)
        )
    if pick("", "a stamp"):
        frame.insert(0, "LAST UPDATE", "20/02/23 23:00:00")
    if pick("", "", "an unnamed stamp"):
        frame.insert(0, "as of", "2023-02-20")
    if pick("", "flags"):
        frame["flag"] = random.choice(["", "p", "e"], len(frame))
    if pick("", "", "numbers as text"):
        frame["gdp"] = frame["gdp"].map("{:,.2f}".format)
    if pick("", "another series"):
        frame["volume"] = random.integers(1500, 2500, len(frame))
    if pick("", "columns in any order"):
        frame = frame[random.permutation(frame.columns)]
    first = pick(0, 1, 1000, 1930, 1990, 5000, 200_001, 20_210_101)
    labels = first + pick(1, 1, 3) * np.arange(len(frame))
    frame.index = labels[::-1] if pick("labels rise", "labels fall") == "labels fall" else labels
    done.frame = frame
    return done
