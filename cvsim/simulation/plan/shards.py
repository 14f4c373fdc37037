"""A share of a spec's replications, which can run with no contact with the other shares."""

import re
from dataclasses import dataclass
from typing import Any, Self

from cvsim.errors import InputError, brief
from cvsim.simulation.spec.grid import Cell
from cvsim.simulation.spec.outline import Outline

MAX_SHARDS = 100_000


@dataclass(frozen=True)
class Shard:
    index: int  # from 1
    count: int
    # For each cell in the grid's order, the replications that the whole store had already.
    held: tuple[int, ...] = ()

    def __str__(self) -> str:
        return f"{self.index}/{self.count}"

    @classmethod
    def parse(cls, given: object) -> Self:
        """From "3/50" or (3, 50)."""
        text = "/".join(map(str, given)) if isinstance(given, tuple | list) else str(given)
        found = re.fullmatch(r"\s*([0-9]{1,9})\s*/\s*([0-9]{1,9})\s*", text)
        if not found:
            raise InputError(f"shard: expected I/N, such as 3/50, but found {brief(given)}.")
        index, count = map(int, found.groups())
        if not 1 <= count <= MAX_SHARDS:
            raise InputError(f"shard: N must be from 1 to {MAX_SHARDS:,}, but is {count:,}.")
        if not 1 <= index <= count:
            raise InputError(f"shard: I counts from 1 to N, which is {count}, but is {index}.")
        return cls(index, count)

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Self:
        return cls(data["index"], data["count"], tuple(data["held"]))

    def span(self, held: int, replications: int) -> range:
        """This shard's share of the replications after the first `held`."""
        left = max(replications - held, 0)
        start, stop = (held + left * i // self.count for i in (self.index - 1, self.index))
        return range(start, stop)

    def spans(self, outline: Outline) -> dict[Cell, range]:
        held = zip(outline.grid.cells(), self.held or [0] * outline.grid.size, strict=True)
        return {cell: self.span(first, outline.replications) for cell, first in held}


def check_can_be_sharded(outline: Outline, count: int) -> None:
    if outline.precision is not None:
        raise InputError(
            "precision cannot be sharded: where a cell stops depends on all of its draws. Give "
            "replications in its place; 'cvsim plan' estimates how many. The merged store can "
            "then be topped up to a precision."
        )
    if count > outline.replications:
        raise InputError(
            f"{count:,} shards are more than the {outline.replications:,} replications. Use fewer."
        )
