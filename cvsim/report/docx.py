"""A table as a Word document, ruled as journals set it."""

import io
from collections.abc import Sequence

from docx import Document
from docx.document import Document as WordDocument
from docx.enum.section import WD_ORIENT
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Pt
from docx.table import _Cell

from cvsim.report.layout import Table
from cvsim.report.paging import narrow_parts, width_of
from cvsim.report.stars import MOST_STARS, Number
from cvsim.text import printable

# In points.
_FONT, _SMALLEST_FONT, _PAGE_MARGIN, _CELL_MARGIN = 10, 6, 54, 3
# A letter's width over its size, in the widest font that may stand in for ours.
_LETTER = 0.66
_MOST_LETTERS = 170  # across a page on its side, in the smallest font


def as_docx(table: Table) -> bytes:
    document, output = Document(), io.BytesIO()
    about = document.core_properties
    about.title, about.author, about.comments = printable(table.title)[:255], "", ""
    page, parts = document.sections[0], narrow_parts(table, _MOST_LETTERS)
    letters = max(parts, key=width_of).widths()
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Pt(_PAGE_MARGIN)

    def font_for(page_width: float) -> float:
        room = page_width - 2 * _PAGE_MARGIN - 2 * _CELL_MARGIN * len(letters)
        return max(min(room / (_LETTER * sum(letters)), _FONT), _SMALLEST_FONT) // 0.5 * 0.5

    if (font := font_for(612)) < 8:
        page.orientation, page.page_width, page.page_height = WD_ORIENT.LANDSCAPE, Pt(792), Pt(612)
        font = font_for(792)
    style = document.styles["Normal"]
    style.font.name, style.font.size = "Times New Roman", Pt(font)
    style.paragraph_format.space_after, style.paragraph_format.line_spacing = Pt(0), 1

    for number, part in enumerate(parts):
        caption = document.add_paragraph()
        caption.add_run(printable(table.title) + (" (continued)" if number else "")).bold = True
        caption.paragraph_format.space_before = caption.paragraph_format.space_after = Pt(4)
        _add_grid(document, part, font)
    for note in table.notes:
        document.add_paragraph().add_run(printable(note)).font.size = Pt(min(font, 8))
    document.save(output)
    return output.getvalue()


def _add_grid(document: WordDocument, table: Table, font: float) -> None:
    grid = document.add_table(0, len(table.header))
    grid.autofit, margins = False, OxmlElement("w:tblCellMar")
    for side in ("w:left", "w:right"):
        margins.append(OxmlElement(side, {qn("w:w"): str(20 * _CELL_MARGIN), qn("w:type"): "dxa"}))
    grid._tbl.tblPr.insert_element_before(margins, "w:tblLook")
    for column, width in zip(grid.columns, table.widths(), strict=True):
        column.width = Pt(_LETTER * font * width + 2 * _CELL_MARGIN)

    header = grid.add_row()
    header._tr.get_or_add_trPr().append(OxmlElement("w:tblHeader"))  # repeated on each page
    cells = _fill(header.cells, table, table.header)
    _rule(cells, "top")
    for panel in table.panels:
        _rule(cells, "bottom")
        if panel.heading:
            cells = grid.add_row().cells
            heading = cells[0].merge(cells[-1]).paragraphs[0]
            heading.add_run(printable(panel.heading)).italic = True
            heading.paragraph_format.keep_with_next = True
        for row in panel.rows:
            cells = _fill(grid.add_row().cells, table, row)
    _rule(cells, "bottom")


def _fill(cells: Sequence[_Cell], table: Table, row: Sequence[str]) -> Sequence[_Cell]:
    for column, (cell, text) in enumerate(zip(cells, row, strict=True)):
        paragraph = cell.paragraphs[0]
        if not table.is_label(column):
            paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
        if not isinstance(text, Number):
            paragraph.add_run(printable(text))
            continue
        paragraph.add_run(text.rstrip("*").replace("-", "\N{MINUS SIGN}"))
        if text.stars is not None:  # a figure space is as wide as a star, so the decimals line up
            stars = ("*" * text.stars).ljust(MOST_STARS, "\N{FIGURE SPACE}")
            paragraph.add_run(stars).font.superscript = True
    return cells


def _rule(cells: Sequence[_Cell], side: str) -> None:
    for cell in cells:
        properties = cell._tc.get_or_add_tcPr()
        if (borders := properties.find(qn("w:tcBorders"))) is None:
            properties.append(borders := OxmlElement("w:tcBorders"))
        borders.append(OxmlElement(f"w:{side}", {qn("w:val"): "single", qn("w:sz"): "6"}))
