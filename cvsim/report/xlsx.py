"""A table as a workbook. Figures are numbers, and text is never a formula."""

import io
from collections.abc import Sequence

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Border, Font, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from cvsim.report.layout import Table
from cvsim.report.records import Record, plain
from cvsim.report.stars import MOST_STARS, Number
from cvsim.text import printable

_RULE = Side(style="thin")
_LINE_POINTS = 12


def as_xlsx(table: Table, rows: Sequence[Record]) -> bytes:
    """The first sheet has the table, and the second every figure behind it."""
    workbook, output = Workbook(), io.BytesIO()
    workbook.active.title = "Table"
    _lay_out(workbook.active, table)
    sheet = workbook.create_sheet("Results")
    columns = list(dict.fromkeys(key for row in rows for key in row))
    header: Record = dict(zip(columns, columns, strict=True))
    for line, row in enumerate([header, *rows], 1):
        for column, key in enumerate(columns, 1):
            _put(sheet, line, column, plain(row.get(key)))
    sheet.freeze_panes = "A2"
    for each in workbook:
        each.sheet_properties.pageSetUpPr.fitToPage, each.page_setup.fitToHeight = True, 0
    workbook.save(output)
    return output.getvalue()


def _put(sheet: Worksheet, line: int, column: int, value: object) -> Cell:
    cell = sheet.cell(line, column)
    if isinstance(value, Number):
        cell.value, cell.number_format = value.value, f"0.{'0' * value.digits}".rstrip(".")
        if value.stars is not None:  # "_*" leaves the room of a star, so the decimals line up
            cell.number_format += "\\*" * value.stars + "_*" * (MOST_STARS - value.stars)
    elif isinstance(value, str):
        if value:
            cell.value, cell.data_type, cell.quotePrefix = printable(value), "s", True
    else:
        cell.value = value
    return cell


def _lay_out(sheet: Worksheet, table: Table) -> None:
    widths = [min(width, 60) + 3 for width in table.widths()]
    for column, width in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(column)].width = width
    _put(sheet, 1, 1, table.title).font = Font(bold=True)
    line, ruled = 2, [2]
    _put_row(sheet, line, table, table.header)
    for panel in table.panels:
        ruled.append(line + 1)
        if panel.heading:
            line += 1
            _put(sheet, line, 1, panel.heading).font = Font(italic=True)
        for row in panel.rows:
            line += 1
            _put_row(sheet, line, table, row)
    for top in [*ruled, line + 1]:
        for column in range(1, len(widths) + 1):
            sheet.cell(top, column).border = Border(top=_RULE)
    for below, note in enumerate(table.notes, line + 1):
        cell = _put(sheet, below, 1, note)
        cell.font, cell.alignment = Font(size=9), Alignment(wrap_text=True, vertical="top")
        sheet.merge_cells(start_row=below, end_row=below, start_column=1, end_column=len(widths))
        # Spreadsheets do not fit a merged row's height to its text.
        sheet.row_dimensions[below].height = _LINE_POINTS * (len(note) // sum(widths) + 1)
    sheet.freeze_panes, sheet.sheet_view.showGridLines = "A3", False


def _put_row(sheet: Worksheet, line: int, table: Table, row: Sequence[str]) -> None:
    for column, text in enumerate(row):
        side = "left" if table.is_label(column) else "right"
        _put(sheet, line, column + 1, text).alignment = Alignment(horizontal=side)
