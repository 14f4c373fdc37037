"""A table: named columns of cells, from a file or a frame."""

import itertools
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cvsim.errors import SeriesError, brief, suggest
from cvsim.inputs.cells import Entry, entry_of, items_in, same_name, text_of
from cvsim.inputs.numbers import UNCALCULATED, is_missing, is_number

Rows = NDArray[np.intp]

SAMPLE = 300  # the cells that show what a column holds

_NO_NAME = re.compile(r"|Unnamed: \d+|__index_level_\d+__|\.\.\.1")  # pandas', Arrow's and R's


@dataclass(frozen=True, eq=False)
class Field:
    """One column. Its cells have a type of pandas' own, or are entries."""

    names: tuple[str, ...]  # the likeliest first; the others may be codes or units
    cells: pd.Index
    position: int  # from 0; a frame's index comes before that
    keys: Mapping[str, str] = field(default_factory=dict)  # a turned row's labels, by heading

    @property
    def name(self) -> str:
        if self.is_index:
            return self.names[0] if self.names else "the index"
        return self.names[0] if self.names else f"column {self.position + 1}"

    @property
    def is_index(self) -> bool:
        return self.position < 0

    @property
    def is_unnamed(self) -> bool:
        return all(map(_NO_NAME.fullmatch, self.names))

    @property
    def has_typed_numbers(self) -> bool:
        return bool(self.cells.dtype.kind in "iuf")

    @property
    def has_typed_dates(self) -> bool:
        return isinstance(self.cells, pd.DatetimeIndex | pd.PeriodIndex | pd.TimedeltaIndex)

    def entries(self) -> Iterator[Entry]:
        return iter(self.cells) if self.cells.dtype == object else map(entry_of, self.cells)

    @cached_property
    def texts(self) -> list[str]:
        return [text_of(entry) for entry in self.entries()]

    @property
    def blanks(self) -> NDArray[np.bool_]:
        return np.asarray(self.cells == "" if self.cells.dtype == object else self.cells.isna())

    @cached_property
    def sample(self) -> list[Entry]:
        """The first cells that are not missing."""
        present = self if self.cells.dtype == object else self.take(self.cells.notna())
        return list(itertools.islice(itertools.filterfalse(is_missing, present.entries()), SAMPLE))

    @cached_property
    def distinct(self) -> int:
        """How many different cells it has, but for blanks."""
        cells = self.cells.dropna().unique()
        return len(cells) - int(cells.dtype == object and "" in cells)

    @cached_property
    def holds_numbers(self) -> bool:
        if self.cells.dtype != object:
            return self.has_typed_numbers and bool(self.cells.notna().any())
        numbers = sum(is_number(entry) or entry == UNCALCULATED for entry in self.sample)
        return 2 * numbers >= len(self.sample) > 0 or numbers >= 20

    def take(self, rows: Rows | NDArray[np.bool_] | slice) -> Self:
        return replace(self, cells=self.cells[rows])


def field_of(names: Sequence[str], entries: Sequence[Entry], position: int) -> Field:
    return Field(tuple(names), pd.Index(entries, dtype=object), position)


@dataclass(frozen=True, eq=False)
class Table:
    fields: list[Field]
    numbers: Rows  # of the rows, as an editor or a spreadsheet shows them
    source: str = ""  # the file, if there is one
    axis: str = "observation"  # what those numbers count
    title: str = ""
    separator: str | None = None

    def __len__(self) -> int:
        return len(self.numbers)

    @property
    def origin(self) -> str:
        return self.source or "the data"

    def place(self, position: int) -> str:
        where = f"{self.axis} {self.numbers[position]}"
        return f"{self.source}, {where}" if self.source else where

    def take(self, rows: Rows) -> Self:
        fields = [each.take(rows) for each in self.fields]
        return replace(self, fields=fields, numbers=self.numbers[rows])

    def field_named(self, name: str, flag: str) -> Field:
        if found := matches(self.fields, name):
            return found[0]
        hint = among(name, [each.name for each in self.fields], "columns")
        raise SeriesError(f"{self.origin}: {flag}: no column {brief(name)}. {hint}")

    def fields_named(self, given: Sequence[str], flag: str) -> list[Field]:
        names = items_in(given, lambda name: matches(self.fields, name))
        return [self.field_named(name, flag) for name in names]


def matches(fields: Sequence[Field], name: str) -> list[Field]:
    """By the name as it is; or by any of its names, loosely; or by its number."""
    name = text_of(entry_of(name))
    return (
        [each for each in fields if each.name == name]
        or [each for each in fields if any(same_name(name, known) for known in each.names)]
        or [f for f in fields if name in (str(f.position + 1), f"column {f.position + 1}")]
    )


def listed(names: Sequence[str], most: int = 60) -> str:
    return ", ".join(name[:80] for name in names[:most]) + (", ..." if len(names) > most else "")


def among(wanted: str, known: Sequence[str], what: str) -> str:
    """The nearest of the known names, and then the first of them all."""
    hint = suggest(wanted, [name[:100] for name in known[:5000]], what)
    return f"{hint + ' ' if hint.endswith('?') else ''}The {what} are {listed(known)}."
