"""LaTeX, xlsx and docx. The slow tests open them with pdflatex and LibreOffice."""

import re
import subprocess
from pathlib import Path

import docx
import openpyxl
import pandas as pd
import pytest

import cvsim
from cvsim.report.latex import as_latex
from cvsim.report.layout import Panel, Table
from cvsim.resources import DATA

from support.specs import snapshot, walks

NAMES = ["=1+1", "@SUM(A1)", "π", "Δy_t & 5%", "spożycie będzie", "ВВП", "a\x07b"]
SHOWN = [name.replace("\x07", " ") for name in NAMES]
FILE = [DATA / "nelson_plosser.csv", "--all", "--log", "--levels", "interest_rate"]
WHOLE = ["--test", "adf,phillips-perron,kpss,zivot-andrews", "--diff", "0,1", "--robust", "never"]


@pytest.fixture(scope="module")
def table():
    frame = pd.DataFrame(walks(len(NAMES), 60).T, range(1941, 2001), NAMES)
    return cvsim.battery(frame, ["adf", "perron"], [0, 1], k=0, replications=2000)


def test_a_workbook_has_numbers_with_stars_and_names_as_text(table):
    table.save("table.xlsx", digits=3)
    printed, results = openpyxl.load_workbook("table.xlsx")
    assert [cell.data_type for sheet in (printed, results) for row in sheet for cell in row].count(
        "f"
    ) == 0
    assert [row[0].value for row in printed[4 : 3 + len(NAMES)]] == SHOWN
    differenced = printed.cell(5 + len(NAMES), 3)
    assert differenced.value == pytest.approx(table[2].stat, rel=1e-15)
    assert differenced.number_format == r"0.000\*\*\*"
    rows = pd.read_excel("table.xlsx", "Results", engine="openpyxl")
    assert rows["pvalue"].tolist() == pytest.approx([result.pvalue for result in table])


def test_a_document_has_the_printed_table(table):
    table.save("table.docx")
    rows = docx.Document("table.docx").tables[0].rows
    assert [row.cells[0].text for row in rows[2 : 2 + len(NAMES)]] == SHOWN
    last = [
        cell.text.replace("\N{MINUS SIGN}", "-").strip() for cell in rows[2 + 2 * len(NAMES)].cells
    ]
    assert last[1:] == table.summary().splitlines()[6 + 2 * len(NAMES)].split()[2:]


def test_latex_spells_greek_out_and_says_what_pdflatex_lacks(table, caplog):
    latex = table.to_latex()
    assert r"$\pi$ &" in latex
    assert r"$\Delta$y\_t \& 5\%" in latex
    assert "Use XeLaTeX" in caplog.text


@pytest.mark.parametrize(
    ("suffix", "format"), [("tex", "latex"), ("md", "markdown"), ("CSV", "csv"), ("txt", "text")]
)
def test_the_name_of_the_output_gives_its_format(cli, suffix, format):
    command = ["test", FILE[0], "--column", "cpi,wages", "--test", "adf,perron", "--digits", 1]
    assert cli(*command, "--output", f"out.{suffix}") == (0, "", f"Wrote out.{suffix}\n")
    assert Path(f"out.{suffix}").read_text() == cli(*command, "--format", format).out


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--output", "data.csv"], "the data's own file"),
        (["--output", "out.pdf"], "must end in .xlsx, .docx"),
        (["--output", "nowhere/out.tex"], "does not exist"),
        (["--output", "folder.tex"], "cannot be written"),
        (["--output", "old.tex", "--format", "csv"], "Drop --format"),
        (["--output", "old.tex", "--kmax", "90"], "smallest T"),
        (["--format", "xlsx"], "--output table.xlsx"),
        (["--digits", "13"], "from 0 to 12"),
        (["--digits", "two"], "from 0 to 12"),
    ],
)
def test_a_mistake_harms_no_file(cli, flags, message):
    pd.DataFrame({"y": walks(1, 60)[0]}).to_csv("data.csv", index=False)
    Path("old.tex").write_text("old")
    Path("folder.tex").mkdir()
    before, (status, _, error) = snapshot("."), cli("test", "data.csv", *flags)
    assert (status, snapshot(".")) == (2, before)
    assert message in error


def run(*command):
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=300)
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr
    return done.stdout


def typeset(latex):
    """The log, and the text of the pages."""
    head = r"\documentclass{article}\usepackage{booktabs}\begin{document}"
    Path("paper.tex").write_text(f"{head}\n{latex}\\end{{document}}\n")
    log = run("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper.tex")
    return log, run("pdftotext", "-layout", "paper.pdf", "-")


def opened_in_libreoffice(file):
    profile = f"-env:UserInstallation={Path('profile').absolute().as_uri()}"
    run("soffice", profile, "--headless", "--convert-to", "pdf", file)
    return run("pdftotext", "-raw", Path(file).with_suffix(".pdf"), "-")


@pytest.mark.slow
@pytest.mark.parametrize("suffix", ["tex", "xlsx", "docx"])
def test_the_real_programs_show_the_table(cli, table, suffix):
    def shown():
        if suffix != "tex":
            return opened_in_libreoffice(f"table.{suffix}")
        log, text = typeset(Path("table.tex").read_text())
        assert not re.search("Overfull|too large", log)
        return text

    assert cli("test", *FILE, *WHOLE, "--output", f"table.{suffix}").status == 0
    printed, opened = (
        re.findall(
            r"\d\.\d\d\**", text.partition("Order of")[0].replace("\N{ASTERISK OPERATOR}", "*")
        )
        for text in (cli("test", *FILE, *WHOLE).out, shown())
    )
    assert (opened, len(printed)) == (printed, 14 * 8)
    table.save(f"table.{suffix}")
    assert len(re.findall(r"(?m)^\s*=1\+1 ", shown())) >= 3


@pytest.mark.slow
def test_the_robust_pvalues_and_their_notes_fit_on_the_page(cli):
    flags = [*WHOLE[:-1], "always", "--format", "latex"]
    log, text = typeset(cli("test", *FILE, *flags).out)
    assert not re.search("Overfull|too large", log)
    assert len(re.findall(r"\d\.\d{4}|0\.001\b", text)) >= 14 * 8


@pytest.mark.slow
def test_pdflatex_compiles_any_letter_and_loses_no_row_of_a_long_table():
    letters = [chr(code) for code in [*range(32, 0x530), *range(0x1E00, 0x2300), 0x4E2D, 0x1F600]]
    rows = [["".join(letters[i : i + 20]), f"row{i}"] for i in range(0, len(letters), 20)]
    log, text = typeset(as_latex(Table("Letters", ["name", "row"], [Panel("", rows)], ["A note."])))
    assert "too large" not in log
    assert re.findall(r"row\d+", text) == [row[1] for row in rows]
    assert text.count("Table 1:") > 1


@pytest.mark.slow
@pytest.mark.parametrize("suffix", ["tex", "docx"])
def test_a_wide_table_loses_no_column(suffix):
    frame = pd.DataFrame(walks(2, 60).T, columns=["industrial_production", "wages"])
    wide = cvsim.battery(
        frame, ["adf", "kpss", "perron"], k=range(5), replications=2000, robust="never"
    )
    wide.save(f"wide.{suffix}", digits=5)
    text = (
        typeset(Path("wide.tex").read_text())[1]
        if suffix == "tex"
        else opened_in_libreoffice("wide.docx")
    )
    assert sorted(re.findall(r"\d\.\d{5}", text)) == sorted(f"{abs(r.stat):.5f}" for r in wide)
    assert text.count("wages") == 2 * (1 + text.count("(continued)")) > 2
