"""A table of text in panels, and its four printed forms. Every string stays text in each."""

import html
import re
from collections.abc import Callable
from dataclasses import dataclass, field

from cvsim.text import printable

Row = list[str]


@dataclass(frozen=True)
class Panel:
    heading: str
    rows: list[Row]


@dataclass(frozen=True)
class Table:
    title: str
    header: Row
    panels: list[Panel]
    notes: list[str] = field(default_factory=list)
    label_columns: int = 1  # these are set left, and the numbers after them right

    def is_label(self, column: int) -> bool:
        return column < self.label_columns


def _padded(table: Table, rows: list[Row]) -> Callable[[Row], Row]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return lambda row: [
        cell.ljust(width) if table.is_label(i) else cell.rjust(width)
        for i, (cell, width) in enumerate(zip(row, widths, strict=True))
    ]


def as_text(table: Table) -> str:
    pad = _padded(table, [table.header, *(row for panel in table.panels for row in panel.rows)])
    header = "  ".join(pad(table.header))
    lines = [table.title, "=" * len(header), header]
    for panel in table.panels:
        lines += ["-" * len(header), *filter(None, [panel.heading])]
        lines += ["  ".join(pad(row)) for row in panel.rows]
    lines += ["=" * len(header), *table.notes]
    return "".join(printable(line).rstrip() + "\n" for line in lines)


def _markdown(text: str) -> str:
    # An underscore inside a word is not emphasis, and is left readable.
    return re.sub(r"[\\`*\[\]<>|&~$#]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", printable(text))


def as_markdown(table: Table) -> str:
    rows = [[_markdown(cell) for cell in table.header]]
    for panel in table.panels:
        if panel.heading:
            rows.append([f"**{_markdown(panel.heading)}**"] + [""] * (len(table.header) - 1))
        rows += [[_markdown(cell) for cell in row] for row in panel.rows]
    rows.insert(1, [":--" if table.is_label(i) else "--:" for i in range(len(table.header))])
    pad = _padded(table, rows)
    lines = [f"**{_markdown(table.title)}**", "", *(f"| {' | '.join(pad(r))} |" for r in rows)]
    if table.notes:
        lines += ["", *map(_markdown, table.notes)]
    return "\n".join(lines) + "\n"


def as_html(table: Table) -> str:
    def row(cells: Row, tag: str) -> str:
        sides = ("left" if table.is_label(i) else "right" for i in range(len(cells)))
        pairs = zip(sides, map(_html, cells), strict=True)
        return "".join(f'<{tag} style="text-align:{side}">{text}</{tag}>' for side, text in pairs)

    def across(text: str, tag: str) -> str:
        span = f'colspan="{len(table.header)}" style="text-align:left"'
        return f"<tr><{tag} {span}>{_html(text)}</{tag}></tr>"

    lines = ['<table class="cvsim">', f"<caption>{_html(table.title)}</caption>"]
    lines.append(f"<thead><tr>{row(table.header, 'th')}</tr></thead>")
    for panel in table.panels:
        lines += ["<tbody>", *([across(panel.heading, "th")] if panel.heading else [])]
        lines += [*(f"<tr>{row(cells, 'td')}</tr>" for cells in panel.rows), "</tbody>"]
    lines += ["<tfoot>", *(across(note, "td") for note in table.notes), "</tfoot>", "</table>"]
    return "\n".join(lines) + "\n"


def _html(text: str) -> str:
    """In ASCII, so that the fragment reads the same in a page of any encoding."""
    return html.escape(printable(text)).encode("ascii", "xmlcharrefreplace").decode()


_LATEX = {character: "\\" + character for character in "&%$#_{}"} | {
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


def _latex(text: str) -> str:
    escaped = "".join(_LATEX.get(character, character) for character in printable(text))
    return re.sub(r"(?<![\w-])-(?=\.?\d)", "$-$", escaped)


def as_latex(table: Table) -> str:
    def row(cells: Row) -> str:
        return " & ".join(map(_latex, cells)) + r" \\"

    columns = len(table.header)
    sides = "".join("l" if table.is_label(i) else "r" for i in range(columns))
    lines = [r"% Needs \usepackage{booktabs}", r"\begin{table}", r"\centering\small"]
    lines += [rf"\caption{{{_latex(table.title)}}}", rf"\begin{{tabular}}{{{sides}}}", r"\toprule"]
    lines.append(row(table.header))
    for panel in table.panels:
        lines.append(r"\midrule")
        if panel.heading:
            lines.append(
                rf"\multicolumn{{{columns}}}{{l}}{{\textit{{{_latex(panel.heading)}}}}} \\"
            )
        lines += map(row, panel.rows)
    lines += [r"\bottomrule", r"\end{tabular}"]
    if table.notes:
        notes = " ".join(map(_latex, table.notes))
        lines.append(rf"\par\smallskip\parbox{{\linewidth}}{{\footnotesize {notes}}}")
    return "\n".join([*lines, r"\end{table}"]) + "\n"


PRINTED_FORMS: dict[str, Callable[[Table], str]] = {
    "text": as_text,
    "markdown": as_markdown,
    "latex": as_latex,
    "html": as_html,
}
