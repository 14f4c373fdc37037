"""Reading users' text files, however they were saved."""

import codecs
import os
from pathlib import Path

from cvsim.errors import InputError

_MARKS = [  # UTF-32 first: its little-endian mark starts with UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
]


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


def decode(content: bytes) -> str | None:
    """The text, with Unix line ends, or None if the bytes are not text."""
    for encoding in _likely_encodings(content):
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" in text:
            return None
        # A final Ctrl-Z ends a DOS file, and joining files leaves their marks inside.
        text = text.rstrip("\x1a").replace("\ufeff", "")
        return text.replace("\r\n", "\n").replace("\r", "\n")
    return None


def _likely_encodings(content: bytes) -> list[str]:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return [encoding]
    start = content[:400]
    if start.count(0) > len(start) // 4:  # UTF-16 with no mark: ASCII has a zero in each pair
        return ["utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"]
    return ["utf-8", "cp1252", "latin-1"]


def printable(text: str) -> str:
    """`text` on one line, with nothing in it that a terminal would obey."""
    return "".join(character if character.isprintable() else " " for character in text)
