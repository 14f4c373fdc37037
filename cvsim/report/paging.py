"""Cutting a table that is too long or too wide for a page."""

from collections.abc import Iterator
from dataclasses import replace

from cvsim.errors import logger
from cvsim.report.layout import Panel, Table
from cvsim.report.stars import is_starred


def width_of(table: Table) -> int:
    """In letters, with two between columns."""
    return sum(table.widths()) + 2 * len(table.header)


def height_of(panels: list[Panel]) -> int:
    return sum(len(panel.rows) + 1 for panel in panels)


def narrow_parts(table: Table, letters: int) -> list[Table]:
    """Parts that each repeat the labels. A starred statistic stays with the columns after it."""
    rows = [row for panel in table.panels for row in panel.rows]
    columns, labels = range(table.label_columns, len(table.header)), [*range(table.label_columns)]
    starts = [c for c in columns if any(is_starred(row[c]) for row in rows)] or list(columns)
    parts = [[*labels, *range(table.label_columns, min(starts, default=0))]]
    fixed = list(parts[0])
    for start, stop in zip(starts, [*starts[1:], len(table.header)], strict=False):
        wider = [*parts[-1], *range(start, stop)]
        if parts[-1] != fixed and width_of(_with_columns(table, wider)) > letters:
            parts.append([*fixed, *range(start, stop)])
        else:
            parts[-1] = wider
    tables = [_with_columns(table, part) for part in parts]
    if any(width_of(each) > letters for each in tables):
        logger.warning("The table is too wide for the page. Use shorter names.")
    return tables


def _with_columns(table: Table, kept: list[int]) -> Table:
    panels = [Panel(p.heading, [[row[c] for c in kept] for row in p.rows]) for p in table.panels]
    return replace(table, header=[table.header[c] for c in kept], panels=panels)


def pages(table: Table, rows: int) -> Iterator[Table]:
    page: list[Panel] = []
    for panel in table.panels:
        for start in range(0, max(len(panel.rows), 1), rows - 1):
            part = Panel(panel.heading, panel.rows[start : start + rows - 1])
            if page and height_of([*page, part]) > rows:
                yield replace(table, panels=page)
                page = []
            page.append(part)
    yield replace(table, panels=page)
