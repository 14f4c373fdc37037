"""A table of text in panels, and three of its printed forms. Every string stays text in each."""

import html
import re
from dataclasses import dataclass, field

from cvsim.report.stars import aligned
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

    def widths(self) -> list[int]:
        rows = [self.header, *(row for panel in self.panels for row in panel.rows)]
        return [max(len(aligned(cell)) for cell in column) for column in zip(*rows, strict=True)]


def _padded(table: Table, row: Row, widths: list[int]) -> Row:
    return [
        cell.ljust(width) if table.is_label(i) else aligned(cell).rjust(width)
        for i, (cell, width) in enumerate(zip(row, widths, strict=True))
    ]


def as_text(table: Table) -> str:
    widths = table.widths()
    header = "  ".join(_padded(table, table.header, widths))
    lines = [table.title, "=" * len(header), header]
    for panel in table.panels:
        lines += ["-" * len(header), *filter(None, [panel.heading])]
        lines += ["  ".join(_padded(table, row, widths)) for row in panel.rows]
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
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = [f"**{_markdown(table.title)}**", ""]
    lines += [f"| {' | '.join(_padded(table, row, widths))} |" for row in rows]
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
