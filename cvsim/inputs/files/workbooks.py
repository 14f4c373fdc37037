"""Workbooks: .xlsx, .xls, .xlsb and .ods."""

import contextlib
import datetime
import io
import os
import pickle
import subprocess
import sys
import tempfile
import threading
import time
import zipfile
from collections.abc import Callable, Iterator
from typing import Any

from cvsim.errors import SeriesError, brief, logger
from cvsim.inputs.cells import Entry, entry_of, text_of
from cvsim.inputs.choices import Choices
from cvsim.inputs.files import workbook_process
from cvsim.inputs.files.damage import damaged, reading
from cvsim.inputs.files.lost_cells import lost_cells
from cvsim.inputs.numbers import is_number
from cvsim.inputs.sheets import rows as limits
from cvsim.inputs.sheets.rows import Sheet, collect, is_date, too_large
from cvsim.inputs.tables.table import SAMPLE, listed

_SECONDS = 120
_MOST_SHEETS = 500
_MOST_PLACES = 5 * limits.MAX_ENTRIES  # in a sheet's rectangle, blank or not
_WHAT = "a workbook"
_LACKS_MEMORY = (b"memory allocation", b"MemoryError", b"limit exceeded", b"capacity overflow")


def is_workbook(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def read_workbook(source: str, content: bytes, choices: Choices) -> Sheet:
    """The named sheet, or the first that has the columns asked for, or the first with numbers."""
    archive = None
    if content.startswith(b"PK"):
        with reading(source, _WHAT):
            archive = zipfile.ZipFile(io.BytesIO(content))
        if sum(member.file_size for member in archive.infolist()) > limits.MAX_UNPACKED_BYTES:
            raise too_large(source)
    with _calamine(source) as ask:
        names, previews = ask(content, choices.sheet and choices.sheet.casefold())
        if not previews:
            wanted = brief(choices.sheet or "of cells")
            raise SeriesError(f"{source}: no sheet {wanted}. The sheets are {listed(names)}.")
        name = _best_sheet(source, previews, choices)
        values = ask(name)
    cells: list[list[Entry]] = [[entry_of(value) for value in row] for row in values]
    times = {
        (r, c)
        for r, row in enumerate(values)
        for c, v in enumerate(row)
        if isinstance(v, datetime.time)
    }
    with reading(source, _WHAT):
        lost = lost_cells(archive, name, times) if archive else {}
    if lost and (max(r for r, _ in lost) + 1) * (max(c for _, c in lost) + 1) > _MOST_PLACES:
        raise too_large(source)
    for (row, column), entry in lost.items():
        cells += [[] for _ in range(row + 1 - len(cells))]
        cells[row] += [""] * (column + 1 - len(cells[row]))
        cells[row][column] = entry
    sheet = Sheet(source, collect(source, enumerate(cells, 1)))
    _refuse_blank_formulas(sheet, archive)
    return sheet


def _best_sheet(source: str, previews: dict[str, list[object]], choices: Choices) -> str:
    def score(name: str) -> tuple[bool, int, bool]:
        """Whether its first rows hold a run of numbers; the columns asked for; its frequency."""
        entries = [entry_of(cell) for cell in previews[name]]
        texts = {text_of(entry).casefold() for entry in entries}
        return (
            sum(map(is_number, entries)) >= 8,
            sum(column.casefold() in texts for column in choices.columns),
            name.casefold().startswith(choices.frequency or "?"),
        )

    scores = {name: score(name) for name in previews}
    best = max(scores, key=scores.__getitem__)
    if (sum(filled for filled, _, _ in scores.values()) or len(scores)) > 1:
        logger.warning("%s: reading the sheet %s. Choose with --sheet.", source, brief(best))
    return best


def _refuse_blank_formulas(sheet: Sheet, archive: zipfile.ZipFile | None) -> None:
    """In .xls and .ods such a cell is simply blank, so only a whole table of them shows."""
    if archive and "content.xml" not in archive.namelist():
        return
    last = sheet.rows[-8:]
    only_dates = len(last) == 8 and all(len(r.entries) == 1 and is_date(r.get(0)) for r in last)
    beside = [entry for row in sheet.rows[:SAMPLE] for entry in row.entries[1:]]
    if only_dates and beside and not any(map(is_number, beside)):
        raise SeriesError(
            f"{sheet.source}: holds no column of numbers beside its dates. If it has formulas, "
            "they have no stored values: open it in a spreadsheet, let it calculate, and save it."
        )


@contextlib.contextmanager
def _calamine(source: str) -> Iterator[Callable[..., Any]]:
    """Yields a function that sends its arguments to the reading process, and gives its reply."""
    limit = str(_MOST_PLACES)
    command = [sys.executable, "-S", "-P", workbook_process.__file__, limit, str(_MOST_SHEETS)]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    pipes: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with tempfile.TemporaryFile() as errors:
        process = subprocess.Popen(command, stderr=errors, env=environment, **pipes)
        deadline, timer = time.monotonic() + _SECONDS, threading.Timer(_SECONDS, process.kill)

        def ask(*requests: object) -> Any:
            assert process.stdin is not None
            assert process.stdout is not None
            try:
                for request in requests:
                    pickle.dump(request, process.stdin)
                process.stdin.flush()
                return pickle.load(process.stdout)
            except (EOFError, OSError, pickle.UnpicklingError):
                status = process.wait()
            if time.monotonic() >= deadline:
                raise SeriesError(f"{source}: not read within {_SECONDS} seconds. Save it as CSV.")
            errors.seek(0)
            raise _failure(source, status, errors.read())

        timer.start()
        try:
            yield ask
        finally:
            timer.cancel()
            process.kill()
            with contextlib.suppress(OSError):
                process.communicate()


def _failure(source: str, status: int, said: bytes) -> Exception:
    if b"ModuleNotFoundError" in said:
        return ModuleNotFoundError("workbooks are read by python-calamine, which is not installed")
    if status == workbook_process.TOO_LARGE or any(words in said for words in _LACKS_MEMORY):
        return too_large(source)
    return damaged(source, _WHAT)
