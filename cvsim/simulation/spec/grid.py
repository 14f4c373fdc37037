"""The grid of cells that a spec's lists span. It is plain data, and knows no test."""

import itertools
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Self

MAX_CELLS = 50_000

DGP_PREFIX = "dgp_"

Value = int | float | str | None
Cell = tuple[Value, ...]  # one value for each of the grid's keys, in order


@dataclass(frozen=True)
class Grid:
    """Each key's values: T, then the test's options, then the generator's under `DGP_PREFIX`."""

    values: dict[str, tuple[Value, ...]]
    axes: tuple[str, ...]  # the keys that were given as lists, and T

    @classmethod
    def of(cls, settings: Mapping[str, Any]) -> Self:
        axes = tuple(key for key, value in settings.items() if isinstance(value, list | tuple))
        values = {key: _ordered(v) if key in axes else (v,) for key, v in settings.items()}
        return cls(values, axes)

    def settings(self) -> dict[str, Any]:
        """The inverse of `of`."""
        return {key: list(v) if key in self.axes else v[0] for key, v in self.values.items()}

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(len(self.values[axis]) for axis in self.axes)

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    def cells(self) -> Iterator[Cell]:
        """In C order over the axes."""
        return itertools.product(*self.values.values())

    def named(self, cell: Cell) -> dict[str, Value]:
        return dict(zip(self.values, cell, strict=True))

    def options(self, cell: Cell) -> dict[str, Any]:
        """The test's keys alone."""
        return {k: v for k, v in self.named(cell).items() if k != "T" and not is_generator_key(k)}

    def fixed(self) -> dict[str, Value]:
        """The keys that are not axes, and are set."""
        return {k: v[0] for k, v in self.values.items() if k not in self.axes and v[0] is not None}

    def describe(self, cell: Cell) -> str:
        named = self.named(cell)
        return ", ".join(f"{axis} = {label(named[axis])}" for axis in self.axes)

    def union(self, other: Self) -> Self:
        """The smallest grid that holds both. They must have the same keys."""
        merged = {}
        for key, mine in self.values.items():
            both = tuple(dict.fromkeys(mine + other.values[key]))
            is_axis = len(both) > 1 or key in self.axes or key in other.axes
            merged[key] = both if is_axis else both[0]
        return self.of(merged)


def label(value: object) -> str:
    return "none" if value is None else str(value)


def split_generator(settings: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """The settings that are not the generator's, and those that are, without their prefix."""
    generator = {k.removeprefix(DGP_PREFIX): v for k, v in settings.items() if is_generator_key(k)}
    return {k: v for k, v in settings.items() if not is_generator_key(k)}, generator


def is_generator_key(key: str) -> bool:
    return key.startswith(DGP_PREFIX)


def _ordered(values: Any) -> tuple[Value, ...]:
    """Numbers ascend, so that xarray can slice them. Names keep the order given."""
    numeric = all(isinstance(value, int | float) for value in values)
    return tuple(sorted(values) if numeric else values)
