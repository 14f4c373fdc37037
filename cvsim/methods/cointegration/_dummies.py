"""A user's dummies as text, which can label a cell: 'strike = 17 to 24; blip = 41 + -1*42'."""

import itertools
import re
from collections.abc import Callable, Iterator, Mapping
from typing import Annotated, Any, NamedTuple

import numpy as np
from pydantic import BeforeValidator

from cvsim.errors import brief
from cvsim.fields import date_or_share, is_list, observation, real_number
from cvsim.numerics.arrays import Floats
from cvsim.text import printable

MOST_DUMMIES, MOST_SPELLS = 50, 1_000
_END = "end"


class Spell(NamedTuple):
    value: str
    first: str
    last: str

    def __str__(self) -> str:
        dates = self.first if self.first == self.last else f"{self.first} to {self.last}"
        return dates if real_number(self.value) == 1 else f"{self.value}*{dates}"


def _spells(text: str) -> Iterator[tuple[str, list[Spell]]]:
    for number, dummy in enumerate(filter(str.strip, text.split(";")), 1):
        name, _, terms = dummy.rpartition("=")
        spells = []
        for term in re.split(r"\s\+\s", terms):
            value, _, dates = term.rpartition("*")
            first, _, last = map(str.strip, dates.partition(" to "))
            spells.append(Spell(value.strip() or "1", first, last or first))
        yield _tidy_name(name) or f"dummy {number}", spells


def _tidy_name(name: object) -> str:
    return " ".join(re.sub("[;={}]", " ", printable(str(name))).split())


def with_dates(text: str, convert: Callable[[str], object]) -> str:
    """The same dummies, with `convert(date)` in place of each date."""

    def moved(spell: Spell) -> str:
        first, last = (_END if d.lower() == _END else str(convert(d)) for d in spell[1:])
        return str(Spell(f"{real_number(spell.value)!r}".removesuffix(".0"), first, last))

    dummies = (f"{name} = {' + '.join(map(moved, spells))}" for name, spells in _spells(text))
    return "; ".join(dummies)


def as_text(columns: Mapping[Any, Any]) -> str:
    dummies = []
    for name, column in columns.items():
        values = np.asarray(column, np.float64)
        if values.ndim != 1 or not np.isfinite(values).all():
            raise ValueError(f"{brief(name)} must have one finite number for each observation")
        if not values.any():
            raise ValueError(f"{brief(name)} is zero throughout the sample. Remove it")
        edges = [0, *(np.flatnonzero(np.diff(values)) + 1), len(values)]
        runs = [(a, b) for a, b in itertools.pairwise(edges) if values[a]]
        spells = (str(Spell(repr(float(values[a])), str(a + 1), str(b))) for a, b in runs)
        dummies.append(f"{_tidy_name(name)} = {' + '.join(spells)}")
    return "; ".join(dummies)


def _parse(value: Any) -> str:
    if hasattr(value, "columns") or isinstance(value, Mapping):
        value = as_text({name: value[name] for name in getattr(value, "columns", value)})
    elif is_list(value):
        columns = np.asarray(value, np.float64).reshape(len(value), -1).T
        value = as_text({f"dummy {i}": column for i, column in enumerate(columns, 1)})
    dummies = list(_spells(str(value)))
    if not 0 < len(dummies) <= MOST_DUMMIES:
        raise ValueError(f"expected from 1 to {MOST_DUMMIES} dummies, but found {len(dummies):,}")
    if sum(len(spells) for _, spells in dummies) > MOST_SPELLS:
        raise ValueError(f"they change value more than the limit of {MOST_SPELLS:,} times")
    if len(dict(dummies)) < len(dummies):
        raise ValueError("two have the same name. Rename one")
    try:
        return with_dates(str(value), date_or_share)
    except ValueError as error:
        raise ValueError(
            f"{error}. Write them as in 'strike = 17 to 24; shift = 41 to end'"
        ) from None


Dummies = Annotated[str, BeforeValidator(_parse)]


def _span(spell: Spell, T: int) -> tuple[int, int]:
    first, last = (T if date == _END else observation(float(date), T) for date in spell[1:])
    return first, last


def misplaced(text: str | None, T: int) -> str | None:
    """The name of a dummy whose dates are not in order inside the sample."""
    for name, spells in _spells(text or ""):
        if not all(1 <= first <= last <= T for first, last in (_span(s, T) for s in spells)):
            return name
    return None


def count_of(text: str | None) -> int:
    return text.count(";") + 1 if text else 0


def columns_of(text: str | None, T: int) -> dict[str, Floats]:
    columns = {}
    for name, spells in _spells(text or ""):
        columns[name] = np.zeros(T)
        for spell in spells:
            first, last = _span(spell, T)
            columns[name][first - 1 : last] += float(spell.value)
    return columns
