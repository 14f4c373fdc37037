"""Writing results to a file, in the format that its name says."""

import contextlib
import os
import uuid
from collections.abc import Collection
from pathlib import Path
from typing import TYPE_CHECKING

from cvsim.errors import InputError

if TYPE_CHECKING:
    from cvsim.report.printable import Tabular

FILE_FORMATS = {".xlsx": "xlsx", ".docx": "docx", ".tex": "latex", ".md": "markdown"}
FILE_FORMATS |= {".html": "html", ".txt": "text", ".csv": "csv", ".json": "json"}


def save_results(results: "Tabular", path: str | os.PathLike[str], digits: int | None) -> None:
    file = check_destination(path, FILE_FORMATS)
    format = FILE_FORMATS[file.suffix.lower()]
    results._prepare()
    if format == "xlsx":
        from cvsim.report.xlsx import as_xlsx

        content = as_xlsx(results._table(digits), results._rows())
    elif format == "docx":
        from cvsim.report.docx import as_docx

        content = as_docx(results._table(digits))
    else:
        content = results.summary(format, digits).encode()
    write_whole(file, content)


def check_destination(path: str | os.PathLike[str], suffixes: Collection[str]) -> Path:
    file = Path(path).expanduser()
    if file.suffix.lower() not in suffixes:
        raise InputError(f"{path}: the name must end in {', '.join(suffixes)}.")
    if not file.parent.is_dir():
        raise InputError(f"{path}: the folder {file.parent} does not exist. Make it first.")
    return file


def write_whole(file: Path, content: bytes) -> None:
    """A write that fails leaves the old file as it was."""
    aside = file.resolve().with_name(f".cvsim-{uuid.uuid4().hex}")
    try:
        aside.write_bytes(content)
        if file.exists():
            file.open("ab").close()  # a rename would pass over a read-only file
            aside.chmod(file.stat().st_mode)
        aside.replace(file.resolve())
    except OSError as error:
        raise InputError(f"{file}: cannot be written: {error.strerror}.") from None
    finally:
        with contextlib.suppress(OSError):
            aside.unlink()
