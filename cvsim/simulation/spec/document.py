"""Safe YAML with line numbers and limits.

Scalars stay text until a field reads them, so YAML's own guesses never apply: `no` is not false,
010 is not 8, and 1:00:00 is not 3600.
"""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import yaml

from cvsim.errors import SpecError, brief, logger
from cvsim.fields import word
from cvsim.text import decode, read_bytes

MAX_BYTES = 2**20
MAX_NODES = 100_000  # with every alias counted at its expanded size
MAX_DEPTH = 10

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_NULLS = {"", "~", "null", "Null", "NULL"}

KeyPath = tuple[str | int, ...]


@dataclass(frozen=True)
class Document:
    path: str
    content: dict[str, Any]
    lines: dict[KeyPath, int]

    @contextmanager
    def locating_errors(self) -> Iterator[None]:
        """Put the file and line in front of any `SpecError`."""
        try:
            yield
        except SpecError as error:
            key = tuple(word(part) if isinstance(part, str) else part for part in error.key)
            while key and key not in self.lines:
                key = key[:-1]
            place = f"{self.path}, line {self.lines[key]}" if key else self.path
            raise SpecError(f"{place}: {error}", error.key) from None


def read_document(path: str | os.PathLike[str]) -> Document:
    decoded = decode(read_bytes(path, MAX_BYTES, SpecError))
    if decoded is None:
        raise SpecError(f"{path}: not a text file. Save it as plain-text YAML.")
    # Web pages leave no-break spaces, and editors tabs, where YAML wants plain spaces.
    text = decoded.text.replace("\u00a0", " ").expandtabs(4)
    text = re.sub(r"(?m)^```\w* *$", "", text)  # the fence of a pasted example
    builder = _Builder(str(path), yaml.parse(text, Loader=_LOADER))
    try:
        content = builder.document()
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        start = error.context_mark.line + 1 if error.context_mark else line
        since = f" ({error.context} from line {start})" if start != line else ""
        raise SpecError(
            f"{path}, line {line}: not valid YAML: {error.problem}{since}. Write each line as "
            "'key: value', indent with spaces, close each bracket, and quote text that holds a "
            f"colon.{' Save the file as UTF-8.' if decoded.guessed else ''}"
        ) from None
    except yaml.YAMLError:
        raise SpecError(f"{path}: holds a control character. Save it as plain text.") from None
    if not isinstance(content, dict):
        found = "it is empty" if content is None else f"found {brief(content)}"
        raise SpecError(f"{path}: expected lines of 'key: value', but {found}.")
    if decoded.guessed and not str(content).isascii():
        advice = "If its text looks wrong, save it as UTF-8."
        logger.warning("%s is not UTF-8, and was read as Windows-1252. %s", path, advice)
    return Document(str(path), content, builder.lines)


def _line(event: Any) -> int:
    return int(event.start_mark.line) + 1


class _Builder:
    """Builds values from the parser's events, so that it can stop at a limit at once."""

    def __init__(self, path: str, events: Iterator[Any]) -> None:
        self.path, self.events = path, events
        self.lines: dict[KeyPath, int] = {}
        self.anchors: dict[str, tuple[Any, int]] = {}
        self.nodes = 0

    def document(self) -> Any:
        content = None
        for event in self.events:
            if isinstance(event, yaml.NodeEvent):
                value = self._value(event, ())
                if content is not None and value is not None:
                    raise self._error(event, "a second document starts. Keep one in each file")
                content = content if value is None else value
        return content

    def _error(self, event: Any, message: str) -> SpecError:
        return SpecError(f"{self.path}, line {_line(event)}: {message}.")

    def _count(self, event: Any, nodes: int) -> None:
        self.nodes += nodes
        if self.nodes > MAX_NODES:
            raise self._error(event, f"over the limit of {MAX_NODES:,} values, aliases expanded")

    def _value(self, event: Any, key: KeyPath) -> Any:
        if len(key) > MAX_DEPTH:
            raise self._error(event, f"nested deeper than the limit of {MAX_DEPTH} levels")
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise self._error(event, f"the alias {brief(event.anchor)} is not defined above")
            value, nodes = self.anchors[event.anchor]
            self._count(event, nodes)
            return value
        if event.tag:
            raise self._error(event, f"YAML tags are not read. Remove {brief(event.tag)}")
        nodes_before = self.nodes
        self._count(event, 1)
        if isinstance(event, yaml.ScalarEvent):
            value = None if event.value in _NULLS and not event.style else event.value
        elif isinstance(event, yaml.SequenceStartEvent):
            value = self._sequence(key)
        else:
            value = self._mapping(key)
        if event.anchor:
            self.anchors[event.anchor] = (value, self.nodes - nodes_before)
        return value

    def _sequence(self, key: KeyPath) -> list[Any]:
        items: list[Any] = []
        while not isinstance(event := next(self.events), yaml.SequenceEndEvent):
            self.lines[*key, len(items)] = _line(event)
            items.append(self._value(event, (*key, len(items))))
        return items

    def _mapping(self, key: KeyPath) -> dict[str, Any]:
        mapping = {}
        while not isinstance(event := next(self.events), yaml.MappingEndEvent):
            if not isinstance(event, yaml.ScalarEvent):
                raise self._error(event, "a key must be a plain name")
            inner = (*key, word(event.value))
            if inner in self.lines:
                repeat = f"the key {brief(event.value)} is already on line {self.lines[inner]}"
                raise self._error(event, f"duplicate key: {repeat}. Remove one of them")
            self.lines[inner] = _line(event)
            mapping[event.value] = self._value(next(self.events), inner)
        return mapping
