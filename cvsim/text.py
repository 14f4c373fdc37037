"""Reading users' text files, however they were saved."""

import codecs
import os
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from cvsim.errors import InputError

_MARKS = [  # UTF-32 first: its little-endian mark starts with UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
]
_WESTERN = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
_JOINERS = "\u200c\u200d"  # invisible, but part of some scripts' spelling


def read_bytes(path: str | os.PathLike[str], limit: int, error: type[InputError]) -> bytes:
    """The file's content, refused if it is longer than `limit` bytes."""
    try:
        with Path(path).expanduser().open("rb") as file:
            content = file.read(limit + 1)
    except OSError as cause:
        raise error(f"{path}: cannot be read: {cause.strerror}. Check the path.") from None
    if len(content) > limit:
        raise error(f"{path}: larger than the limit of {limit // 2**20} MiB. Is it the right file?")
    return content


class Decoded(NamedTuple):
    text: str  # with Unix line ends
    guessed: bool  # the bytes were not Unicode, so letters beyond ASCII may be wrong


def decode(content: bytes) -> Decoded | None:
    """None if the bytes are not text. What is not Unicode is read as Windows-1252."""
    encoding, guessed = _marked_encoding(content), False
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding not in (None, "utf-8-sig"):
            return None
        # Byte by byte, so that one stray byte does not garble a file that is otherwise UTF-8.
        text, guessed = content.decode("utf-8", "surrogateescape").translate(_WESTERN), True
    return None if "\0" in text else Decoded(plain_lines(text), guessed)


def plain_lines(text: str) -> str:
    # A final Ctrl-Z ends a DOS file, and joining files leaves their marks inside.
    return text.rstrip("\x1a").replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n")


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:400]
    if start.count(0) > len(start) // 4:  # UTF-16 with no mark: ASCII has a zero in each pair
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    return None


def printable(text: str) -> str:
    """`text` on one line, with nothing in it that a terminal would obey."""
    return "".join(c if c.isprintable() or c in _JOINERS else " " for c in text)


def first_few(names: Sequence[str], most: int) -> str:
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more
