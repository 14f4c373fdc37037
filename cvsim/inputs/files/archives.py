"""Downloads that come packed: .gz, .bz2, .xz and .zip."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
from dataclasses import replace
from pathlib import PurePosixPath
from typing import IO

from cvsim.errors import SeriesError, brief, logger
from cvsim.inputs.choices import Choices
from cvsim.inputs.files.damage import reading
from cvsim.inputs.sheets.rows import MAX_BYTES
from cvsim.inputs.tables.table import listed

_WORKBOOK_PARTS = ("[Content_Types].xml", "content.xml")


def unpacked(source: str, content: bytes, choices: Choices) -> tuple[bytes, Choices]:
    """The file inside, or else the content as it is. In a zip of several, --sheet names one."""
    packed = io.BytesIO(content)
    with reading(source, "a compressed file or a workbook"):
        if content.startswith(b"\x1f\x8b"):
            return _limited(source, gzip.GzipFile(fileobj=packed)), choices
        if re.match(rb"BZh\d1AY&SY", content):
            return _limited(source, bz2.BZ2File(packed)), choices
        if content.startswith(b"\xfd7zXZ\0"):
            return _limited(source, lzma.LZMAFile(packed)), choices
        if not content.startswith(b"PK\3\4"):
            return content, choices
        archive = zipfile.ZipFile(packed)
        if any(name in _WORKBOOK_PARTS or name.startswith("xl/") for name in archive.namelist()):
            return content, choices
        member, choices = _member(source, archive, choices)
        return _limited(source, archive.open(member)), choices


def _member(
    source: str, archive: zipfile.ZipFile, choices: Choices
) -> tuple[zipfile.ZipInfo, Choices]:
    files = [
        f for f in archive.infolist() if not f.is_dir() and not f.filename.startswith("__MACOSX")
    ]
    if len(files) == 1:
        return files[0], choices
    if choices.sheet is None:
        largest = max(files, key=lambda file: file.file_size)
        logger.warning(
            "%s: reading %s. Choose another with --sheet.", source, brief(largest.filename)
        )
        return largest, choices
    for file in files:
        path = PurePosixPath(file.filename.casefold())
        if choices.sheet.casefold() in (str(path), path.name, path.stem):
            return file, replace(choices, sheet=None)
    known = listed([file.filename for file in files])
    raise SeriesError(f"{source}: no file {brief(choices.sheet)}. The files are {known}.")


def _limited(source: str, file: IO[bytes] | io.BufferedIOBase) -> bytes:
    with file:
        content = file.read(MAX_BYTES + 1)
    if len(content) > MAX_BYTES:
        raise SeriesError(f"{source}: unpacks to over the limit of {MAX_BYTES // 2**20} MiB.")
    return content
