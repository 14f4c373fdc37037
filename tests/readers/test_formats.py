"""Workbooks, Parquet and packed files, and the limits on each."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import xlwt

import cvsim
from cvsim.inputs.files import workbooks

from support.layouts import (
    FORMATS,
    MONTHS,
    VALUES,
    as_bytes,
    as_ods,
    as_xls,
    as_xlsx,
    frame_with,
    rows_of,
)

CSV = as_bytes(frame_with("months"), "csv")


def read(content, *column, **choices):
    Path("data").write_bytes(content)
    return cvsim.read("data", *column, **choices)


def zipped(files):
    with zipfile.ZipFile(
        file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1
    ) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return file.getvalue()


def edited(content, part, pattern, replacement):
    archive = zipfile.ZipFile(io.BytesIO(content))
    files = {name: archive.read(name) for name in archive.namelist()}
    files[part], count = re.subn(pattern, replacement, files[part])
    assert count
    return zipped(files)


@pytest.mark.parametrize("format", FORMATS)
def test_dates_that_have_a_type(format):
    frame = read(as_bytes(pd.DataFrame({"when": MONTHS, "gdp": VALUES})[::-1], format))
    assert frame.index.tolist() == MONTHS.tolist()
    np.testing.assert_array_equal(frame["gdp"], VALUES)


@pytest.mark.parametrize("format", ["xlsx", "ods"])
def test_a_workbooks_dates_before_1900(format):
    dates = pd.date_range("1897-07", periods=len(VALUES), freq="MS")
    assert (
        read(as_bytes(pd.DataFrame({"date": dates, "gdp": VALUES}), format)).index.tolist()
        == dates.tolist()
    )


def test_parquet_keeps_an_index_of_periods_and_names_what_it_leaves(caplog):
    frame = pd.DataFrame({"gdp": VALUES, "tags": [["a"]] * len(VALUES)}, MONTHS.to_period("M"))
    assert read(frame.to_parquet()).index.equals(frame.index)
    assert "left out 'tags'" in caplog.text


@pytest.mark.parametrize(
    "pack", [gzip.compress, bz2.compress, lzma.compress, lambda c: zipped({"a.csv": c})]
)
def test_packed_files(pack):
    np.testing.assert_array_equal(read(pack(CSV))["gdp"], VALUES)
    with pytest.raises(cvsim.SeriesError, match="unpacks to over the limit of 32 MiB"):
        read(pack(b"0" * (2**25 + 1)))


def test_a_zip_of_several_files(caplog):
    content = zipped({"notes.txt": "Made up.", "all/data.csv": CSV, "few.csv": CSV[:100]})
    assert len(read(content)) == len(VALUES)
    assert "reading 'all/data.csv'" in caplog.text
    assert len(read(content, sheet="few")) < 10
    with pytest.raises(cvsim.SeriesError, match=r"no file 'many'. The files are notes\.txt"):
        read(content, sheet="many")


def with_formulas(rows):
    return [[*row, "twice" if n == 1 else f"=2*B{n}"] for n, row in enumerate(rows, 1)]


def test_formulas_with_no_stored_values():
    content = as_xlsx(with_formulas(rows_of(frame_with("years"))))
    as_xlsxwriter_does = edited(
        content, "xl/worksheets/sheet1.xml", rb"<v ?/>|<v></v>", b"<v>0</v>"
    )
    for each in (content, as_xlsxwriter_does):
        np.testing.assert_array_equal(read(each, "gdp")["gdp"], VALUES)
        with pytest.raises(cvsim.SeriesError, match=r"row 2: .*formulas with no stored values"):
            read(each, "twice")
    calculated = edited(
        content, "xl/worksheets/sheet1.xml", rb"B(\d+)</f>(<v ?/>|<v></v>)", rb"B\1</f><v>\1</v>"
    )
    assert read(calculated, "twice")["twice"].tolist() == list(range(2, len(VALUES) + 2))


def test_a_formula_in_the_last_row_is_not_taken_for_a_blank():
    with pytest.raises(cvsim.SeriesError, match=r"row 50: .*no stored values"):
        read(as_xlsx([*rows_of(frame_with("years")), [2019, "=B49"]]))


def test_an_old_workbook_of_formulas():
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Data")
    sheet.write(0, 0, "year")
    sheet.write(0, 1, "gdp")
    for row in range(1, 40):
        sheet.write(row, 0, 1970 + row)
        sheet.write(row, 1, xlwt.Formula(f"A{row + 1}*2"))
    book.save(file)
    with pytest.raises(cvsim.SeriesError, match="no stored values"):
        read(file.getvalue())


def test_a_bare_column_under_a_title_is_not_taken_for_formulas():
    rows = [["Source:", "made up"], ["gdp"], *([value] for value in VALUES)]
    np.testing.assert_array_equal(read(as_xls(rows)).iloc[:, 0], VALUES)


def test_an_error_in_a_bare_column_is_a_missing_value():
    frame = read(as_xlsx([["gdp"], *([value] for value in [*VALUES[:9], "#DIV/0!", *VALUES[9:]])]))
    with pytest.raises(cvsim.SeriesError, match=r"observation 10 .*missing inside"):
        cvsim.adf(frame)


def parquet(table, **options):
    pq.write_table(pa.table(table), file := io.BytesIO(), **options)
    return file.getvalue()


def far_corner(cell):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"] = book.active[cell] = 1
    book.save(file)
    return file.getvalue()


def repeated_rows(times):
    repeat = f'<table:table-row table:number-rows-repeated="{times}"'.encode()
    return edited(as_ods([[1.5, 2.5] * 5]), "content.xml", b"<table:table-row", repeat)


def stata(rows):
    pd.DataFrame({"x": np.zeros(rows, "int8")}).to_stata(file := io.BytesIO(), write_index=False)
    return file.getvalue()


TOO_LARGE = {
    "Parquet rows": lambda: parquet({"x": np.zeros(200_001)}),
    "Parquet cells": lambda: parquet({f"x{i}": np.zeros(100_000, "int8") for i in range(21)}),
    "Parquet text": lambda: parquet(
        {"x": ["0" * 2**20] * 129}, compression="zstd", use_dictionary=False
    ),
    "Stata rows": lambda: stata(200_001),
    "a sheet's last cell": lambda: far_corner("XFD1048576"),
    "a cell that calamine would allocate for": lambda: far_corner("CA1048576"),
    "a far cell": lambda: far_corner("Z500000"),
    "repeated rows in ods": lambda: repeated_rows(300_000),
    "many more repeated rows": lambda: repeated_rows(1_000_000_000),
    "an ods that unpacks too far": lambda: zipped({"content.xml": b" " * (2**27 + 1)}),
    "rows in gzip": lambda: gzip.compress(b"1\n" * 300_000),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", TOO_LARGE)
def test_a_small_file_with_too_much_in_it(name):
    content = TOO_LARGE[name]()
    assert len(content) < 2**20
    with pytest.raises(cvsim.SeriesError, match="over the limit of 200,000 rows"):
        read(content)


def test_a_text_that_every_row_repeats_is_held_once():
    note = pa.DictionaryArray.from_arrays(np.zeros(100_000, "int32"), ["x" * 2**20])
    content = parquet(
        {"note": note, "y": np.arange(100_000) / 7},
        store_schema=False,
        dictionary_pagesize_limit=2**22,
    )
    assert read(content).shape == (100_000, 1)


def test_a_workbook_that_takes_too_long_is_given_up(monkeypatch):
    Path("stuck.py").write_text("import threading\nthreading.Event().wait()\n")
    monkeypatch.setattr(workbooks.workbook_process, "__file__", "stuck.py")
    monkeypatch.setattr(workbooks, "_SECONDS", 0.1)
    with pytest.raises(cvsim.SeriesError, match=r"not read within 0\.1 seconds"):
        read(as_bytes(frame_with("years"), "xlsx"))
