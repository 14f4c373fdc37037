import csv
import io
import json
import re
from xml.etree import ElementTree

import pytest
from markdown_it import MarkdownIt

import cvsim

from support.specs import small

HOSTILE = r"=1+1 <b>&</b> | *x* _y_ [a](b) $5 50% #1 {z} \input{x} ~^"


@pytest.fixture(scope="module")
def dataset(client):
    spec = small(name="=cmd", title=HOSTILE, probabilities=[0.025, 0.5], model=[1, 3])
    return cvsim.run(spec, client=client)


def expected_rows(dataset):
    for T in (30, 40):
        for model in (1, 3):
            yield [f"T = {T}, model = {model}"]
            for k in ("0", "t-sig"):
                values = dataset.critical_value.sel(T=T, model=model, k=k).values
                yield [f"k = {k}", *(f"{value:.2f}" for value in values)]


def rows_of(html):
    rows = ElementTree.fromstring(f"<page>{html}</page>").findall(".//tbody/tr")
    return [[text for cell in row if (text := "".join(cell.itertext()))] for row in rows]


def test_text(dataset):
    lines = [line for line in cvsim.table(dataset).splitlines()[1:] if line.strip("-=")]
    assert lines[0].split() == ["2.5%", "50%"]
    assert [re.split(r"\s{2,}", line) for line in lines[1:13]] == list(expected_rows(dataset))


def test_html(dataset):
    html = cvsim.table(dataset, "html")
    assert rows_of(html) == list(expected_rows(dataset))
    assert ElementTree.fromstring(html).find("caption").text == HOSTILE


def test_markdown(dataset):
    html = MarkdownIt().enable("table").render(cvsim.table(dataset, "markdown"))
    assert rows_of(html) == list(expected_rows(dataset))
    assert ElementTree.fromstring(f"<page>{html}</page>").find("p/strong").text == HOSTILE


def test_latex(dataset):
    latex = cvsim.table(dataset, "latex")
    rows = [
        line.removesuffix(r" \\").replace("$-$", "-")
        for line in latex.splitlines()
        if line.startswith("k =")
    ]
    assert [row.split(" & ") for row in rows] == [r for r in expected_rows(dataset) if len(r) > 1]
    assert [latex.count(rule) for rule in (r"\toprule", r"\midrule", r"\bottomrule")] == [1, 4, 1]
    assert r"\$5 50\% \#1 \{z\} \textbackslash{}input\{x\}" in latex


def test_long_forms_keep_every_digit(dataset):
    records = json.loads(cvsim.table(dataset, "json"))
    rows = list(csv.DictReader(io.StringIO(cvsim.table(dataset, "csv"))))
    assert len(records) == len(rows) == dataset.critical_value.size
    for record, row in zip(records, rows, strict=True):
        cell = dataset.sel({key: record[key] for key in ("T", "model", "k", "probability")})
        for name in ("critical_value", "std_error", "replications"):
            assert record[name] == float(row[name]) == cell[name]
    assert (records[0]["name"], rows[0]["name"]) == ("=cmd", "'=cmd")


def test_errors_digits_and_a_selection(dataset):
    cell = dataset.sel(T=30, model=3, k="0", probability=0.5)
    text = cvsim.table(cell, errors=True, digits=3)
    assert re.search(
        rf"T = 30 +{float(cell.critical_value):.3f}\n +\({float(cell.std_error):.4f}\)", text
    )


def test_mistakes(dataset):
    with pytest.raises(cvsim.InputError, match="Did you mean 'latex'"):
        cvsim.table(dataset, "latx")
    with pytest.raises(cvsim.InputError, match="digits"):
        cvsim.table(dataset, digits=-1)
