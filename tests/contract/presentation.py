"""The checks of what a user sees of a test."""

import csv
import doctest
import inspect
import io
import json
import re
from xml.etree import ElementTree

import docx
import numpy as np
import openpyxl
import pandas as pd
import pytest
from markdown_it import MarkdownIt
from scipy import stats

import cvsim
from cvsim.api.functions import function_for
from cvsim.methods.abilities import HasPath, HasRobustNull

from support.commands import call_cvsim

QUICK = {"replications": 1999, "robust": "always"}


def one_result(subject):
    values, years = subject.under_null(1, 60)[0], range(1901, 1961)
    y = (
        pd.Series(values, years, name="gnp")
        if values.ndim == 1
        else pd.DataFrame(values, years, ["gnp", "m1", "cpi"])
    )
    return y, cvsim.judge(subject.name, y, **subject.options, **QUICK)


def cells_of(results, format):
    """The rows of a printed or saved table, read back by that format's own parser."""
    if format in ("xlsx", "docx"):
        results.save(f"table.{format}", digits=4)
    if format == "xlsx":
        rows = openpyxl.load_workbook("table.xlsx").active.iter_rows(values_only=True)
        return [[f"{v:.4f}" if isinstance(v, float) else str(v) for v in row] for row in rows]
    if format == "docx":
        rows = docx.Document("table.docx").tables[0].rows
        return [[cell.text.replace("\N{MINUS SIGN}", "-") for cell in row.cells] for row in rows]
    text = results.summary(format, digits=4)
    if format == "text":
        return [re.split(r"\s{2,}", line) for line in text.splitlines()]
    if format == "latex":
        return [
            line.replace("$-$", "-").removesuffix(r" \\").split(" & ") for line in text.splitlines()
        ]
    html = MarkdownIt().enable("table").render(text) if format == "markdown" else text
    rows = ElementTree.fromstring(f"<page>{html}</page>").iter("tr")
    return [["".join(cell.itertext()) for cell in row] for row in rows]


def prints_in_every_format(subject):
    y, result = one_result(subject)
    assert result.stat == cvsim.statistic(subject.name, y, **subject.options)
    if y.ndim == 1:
        frame = pd.DataFrame({"gnp": y, "later": y[5:]})
        several = cvsim.judge(subject.name, frame, **subject.options, **QUICK)
    else:
        later = cvsim.judge(subject.name, y[5:].add_suffix("2"), **subject.options, **QUICK)
        several = cvsim.Results([result, later])
    for format in ("text", "markdown", "html", "latex", "xlsx", "docx"):
        facts = {row[0]: row[1] for row in cells_of(result, format) if len(row) > 1}
        assert facts["Statistic"] == f"{result.stat:.4f}", format
        assert facts["P-value"].startswith(f"{result.pvalue:.4f}"), format
        if issubclass(subject.kind, HasRobustNull):
            assert facts["Robust p-value"].startswith(f"{result.robust_pvalue:.4f}"), format
        assert facts["Sample"] == "1901 to 1960, T = 60"
        rows = cells_of(several, format)
        for each in several:
            cells = {cell for row in rows if row[0] == each.name for cell in row}
            assert {f"{each.stat:.4f}", f"{each.pvalue:.4f}"} <= cells, format
    assert json.loads(result.to_json()) == result.to_dict()
    for row, each in zip(csv.DictReader(io.StringIO(several.to_csv())), several, strict=True):
        assert (row["test"], float(row["stat"])) == (subject.name, each.stat)
        for probability, value in each.critical_values.items():
            assert float(row[f"critical_value_{probability}"]) == value
    assert all(words in " ".join(result.summary().split()) for words in result._wording)


def plots_its_own_numbers(subject):
    y, result = one_result(subject)
    series, *by_date, density = result.plot("plot.png").axes
    if y.ndim == 1:
        np.testing.assert_array_equal(series.lines[0].get_data(), [y.index, y])
    else:
        for line, name in zip(series.lines, y, strict=False):
            np.testing.assert_allclose(line.get_data(), [y.index, stats.zscore(y[name])])
        np.testing.assert_array_equal(by_date.pop().lines[0].get_ydata(), result._finding.relation)
    marked = [line.get_xdata()[0] for line in series.lines if "break" in line.get_label()]
    assert tuple(marked) == result.break_dates
    middles, heights = density.lines[0].get_data()
    assert heights.sum() * (middles[1] - middles[0]) == pytest.approx(0.998, abs=0.002)
    assert density.lines[-1].get_xdata()[0] == result.stat
    assert density.lines[1].get_xdata()[0] in result.critical_values.values
    for axes in by_date:
        assert issubclass(subject.kind, HasPath)
        path = dict(zip(*axes.lines[0].get_data(), strict=True))
        at = result.break_date or max(path, key=path.get)
        assert path[at] == pytest.approx(result.stat)


def runs_as_a_command(subject):
    y, result = one_result(subject)
    y.rename_axis("year").to_csv("data.csv")
    keys = subject.options | QUICK | {"test": subject.name, "format": "json"}
    flags = [f"--{key.replace('_', '-')}={value}" for key, value in keys.items()]
    found = json.loads(call_cvsim("test", "data.csv", *flags).out or "{}")
    np.testing.assert_equal(found, result.to_dict() | {"date_column": "year"})
    expected = {f"--{key.replace('_', '-')}" for key in subject.kind.model_fields}
    for command in (["test", "--test", subject.name], ["lookup", subject.name]):
        listed = call_cvsim(*command, "--help").out.partition(f"Keys of {subject.name}")[2]
        assert set(re.findall(r"(?m)^  (--\S+)", listed)) == expected


def describes_itself(subject):
    function, fields = function_for(subject.name), subject.kind.model_fields
    parameters = inspect.signature(function).parameters
    assert {key: parameters[key].default for key in fields} == subject.kind().model_dump()
    assert [key for key in fields if not fields[key].description] == []
    assert re.search(r"\nReferences\n-+\n.*\(\d{4}\)", function.__doc__)
    names = {"np": np, function.__name__: function}
    example = doctest.DocTestParser().get_doctest(function.__doc__, names, subject.name, None, 0)
    assert any(f"{function.__name__}(" in line.source for line in example.examples)
    assert any(line.want for line in example.examples)
    assert doctest.DocTestRunner().run(example).failed == 0


def refuses_what_it_cannot_test(subject):
    y = subject.under_null(1, 60)[0]
    line = y.copy()
    line.reshape(60, -1)[:, 0] = np.arange(60.0)
    for series, cause in [(y[:4], "smallest T that works"), (line, "straight line")]:
        try:
            cvsim.judge(subject.name, series, **subject.options, **QUICK)
        except cvsim.SeriesError as error:
            message = str(error)
        else:
            message = "it gave a result"
        assert cause in message
