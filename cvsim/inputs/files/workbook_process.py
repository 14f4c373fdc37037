"""Reads a workbook with calamine, as a program of its own: bytes in, pickled sheets out.

calamine allocates a sheet's whole rectangle, and a failed allocation ends the process. So a small
file could take all the memory of the user's session, or end it. This file imports none of cvsim.
"""

import contextlib
import io
import pickle
import sys

MEMORY_BYTES = 2 * 2**30
TOO_LARGE = 3  # the exit status

_PREVIEW_ROWS, _PREVIEW_COLUMNS = 200, 200


def main(most_cells: int, most_sheets: int) -> None:
    """Writes each sheet's name and first rows, then reads a name and writes that sheet."""
    with contextlib.suppress(ImportError, ValueError, OSError):  # Windows has no such limit
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    requests, replies = sys.stdin.buffer, sys.stdout.buffer
    book = CalamineWorkbook.from_filelike(io.BytesIO(pickle.load(requests)))
    names = [each.name for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
    wanted = pickle.load(requests)
    previews = {}
    for name in [name for name in names if wanted in (None, name.casefold())][:most_sheets]:
        sheet = book.get_sheet_by_name(name)
        rows = sheet.to_python(nrows=_PREVIEW_ROWS)
        previews[name] = [cell for row in rows for cell in row[:_PREVIEW_COLUMNS] if cell != ""]
    pickle.dump((names, previews), replies)
    replies.flush()
    chosen = pickle.load(requests)
    if chosen != name:
        sheet = book.get_sheet_by_name(chosen)
    if sheet.end is not None and (sheet.end[0] + 1) * (sheet.end[1] + 1) > most_cells:
        sys.exit(TOO_LARGE)
    pickle.dump(sheet.to_python(skip_empty_area=False), replies)
    replies.flush()


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
