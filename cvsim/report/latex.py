"""A table in LaTeX, which needs booktabs alone and compiles with pdflatex."""

import re
import unicodedata

from cvsim.errors import logger
from cvsim.report.layout import Row, Table
from cvsim.report.paging import height_of, narrow_parts, pages, width_of
from cvsim.report.stars import is_starred
from cvsim.text import printable

_ROWS, _LETTERS = 48, 120  # a float cannot break, so a larger table is continued in another

_ESCAPES = {character: "\\" + character for character in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    # At the start of a row, these would be read as arguments of the \\ before it.
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
}
_SYMBOLS = {"\N{MINUS SIGN}": "-", "\N{INCREMENT}": r"\Delta", "∞": r"\infty", "∂": r"\partial"}
_SYMBOLS |= {"≤": r"\leq", "≥": r"\geq", "≈": r"\approx", "≠": r"\neq", "√": r"\surd"}
_SYMBOLS |= {chr(0x2080 + digit): f"_{digit}" for digit in range(10)}
# LaTeX has no command for a Greek letter that looks like a Latin one.
_GREEK = {"omicron": "o", "lamda": r"\lambda", "Lamda": r"\Lambda", "final sigma": r"\varsigma"}
_GREEK |= {n: rf"\mathrm{{{n[0]}}}" for n in ["Alpha", "Beta", "Epsilon", "Zeta", "Iota", "Kappa"]}
_GREEK |= {n: rf"\mathrm{{{n[0]}}}" for n in ["Mu", "Nu", "Omicron", "Tau", "Yot"]}
_GREEK |= {"Eta": r"\mathrm{H}", "Rho": r"\mathrm{P}", "Chi": r"\mathrm{X}"}
# What pdflatex reads as UTF-8: with any font encoding, and only with T1.
_READ_AS_IT_IS = re.compile(r"(?![ĦħĸĿŀŉŦŧ])[\xa1-\u017eȘ-ț\u2013\u2014\u2018\u2019“”†‡•…‰€™]")
_NEEDS_T1 = "«»ÐðÞþĄąĐđĘęĮįŊŋŲų„\u201a\u2039\u203a"


def _character(character: str) -> str:
    if character.isascii():
        return _ESCAPES.get(character, character)
    if character in _NEEDS_T1:
        return rf"{{\ifdefined\Umathcode\else\fontencoding{{T1}}\selectfont\fi {character}}}"
    if _READ_AS_IT_IS.match(character):
        return character
    if character in _SYMBOLS:
        return f"${_SYMBOLS[character]}$"
    base = unicodedata.normalize("NFKD", character)[0]  # without its accent
    if "\u0391" <= base <= "\u03c9":
        case, _, name = unicodedata.name(base).removeprefix("GREEK ").partition(" LETTER ")
        name = name.title() if case == "CAPITAL" else name.lower()
        return "${}$".format(_GREEK.get(name, "\\" + name))
    return rf"\ifdefined\Umathcode {character}\else ?\fi{{}}"  # only Unicode engines have that


def _latex(text: str) -> str:
    if is_starred(text):
        stars = f"$^{{{'*' * text.stars}}}$" if text.stars else ""
        return rf"{_latex(text.rstrip('*'))}\makebox[1.4em][l]{{{stars}}}"
    escaped = "".join(map(_character, unicodedata.normalize("NFC", printable(text))))
    return re.sub(r"(?<![\w-])-(?=\.?\d)", "$-$", escaped)


def as_latex(table: Table) -> str:
    parts = [page for part in narrow_parts(table, _LETTERS) for page in pages(part, _ROWS)]
    # The notes share the last page, which holds 64 lines of 90 letters in the smallest type.
    room = 64 - len(" ".join(table.notes)) // 90
    parts[-1:] = pages(parts[-1], max(room, 10))
    floats = [_float(part, n > 0, n == len(parts) - 1) for n, part in enumerate(parts)]
    latex = "% Needs \\usepackage{booktabs}\n" + "\\clearpage\n".join(floats)
    if r"\else ?\fi" in latex:
        notice = "pdflatex will print ? for some letters. Use XeLaTeX and a font that has them."
        logger.warning(notice)
    return latex


def _float(table: Table, continued: bool, with_notes: bool) -> str:
    def row(cells: Row) -> str:
        return " & ".join(map(_latex, cells)) + r" \\"

    columns, notes = len(table.header), " ".join(map(_latex, table.notes)) if with_notes else ""
    sides = "".join("l" if table.is_label(i) else "r" for i in range(columns))
    # In letters and lines, against the narrow page of the standard classes.
    width, height = width_of(table), height_of(table.panels) + len(notes) / 90
    large = width > 80 or height > 42
    size = r"\scriptsize" if width > 100 or height > 50 else r"\footnotesize"
    lines = [r"\begin{table}", r"\centering" + (size if large else r"\small")]
    if large:
        lines.append(r"\setlength{\tabcolsep}{4pt}")
    if continued:
        lines.append(r"\addtocounter{table}{-1}")
    lines.append(rf"\caption{{{_latex(table.title)}{' (continued)' if continued else ''}}}")
    lines += [r"\makebox[\linewidth]{%"] if large else []  # any excess goes into both margins
    lines += [rf"\begin{{tabular}}{{{sides}}}", r"\toprule", row(table.header)]
    for panel in table.panels:
        lines.append(r"\midrule")
        if heading := _latex(panel.heading):
            lines.append(rf"\multicolumn{{{columns}}}{{l}}{{\textit{{{heading}}}}} \\")
        lines += map(row, panel.rows)
    lines += [r"\bottomrule", r"\end{tabular}}" if large else r"\end{tabular}"]
    if notes:
        small = size if large else r"\footnotesize"
        lines.append(rf"\par\smallskip\parbox{{\linewidth}}{{{small} {notes}}}")
    return "\n".join([*lines, r"\end{table}"]) + "\n"
