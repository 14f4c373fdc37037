"""Grouping cells into scans, and simulating a range of a scan's replications."""

import functools
import time
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from cvsim.dgp.base import Generator
from cvsim.dgp.normals import StreamName
from cvsim.dgp.streams import PilotStream, block_size, generate
from cvsim.methods.abilities import calibrated, generator_for, variables_of
from cvsim.methods.contract import Procedure
from cvsim.methods.lags import with_numeric_kmax
from cvsim.numerics.arrays import Floats
from cvsim.simulation.distribution import Distribution
from cvsim.simulation.spec.grid import Cell, split_generator
from cvsim.simulation.spec.model import (
    Spec,
    generator_type,
    grid_of,
    own_data,
    procedure_type,
    stream_of,
)

# A scan's draws and counts travel together, so a very wide one is split to bound their size.
MAX_SCAN_CELLS = 256
MAX_HELD_DRAWS = 2**23  # 64 MiB of statistics


@dataclass(frozen=True)
class Tally:
    """What a range of replications gave, for each cell of a scan."""

    distributions: list[Distribution]
    draws: Floats | None  # (cells, replications)
    seconds_each: float  # a replication's cost, at its lowest

    @classmethod
    def merge(cls, *tallies: Self) -> Self:
        """Join the tallies of consecutive ranges."""
        by_cell = zip(*(tally.distributions for tally in tallies), strict=True)
        draws = [tally.draws for tally in tallies if tally.draws is not None]
        return cls(
            [Distribution.merge(parts) for parts in by_cell],
            np.concatenate(draws, axis=1) if draws else None,
            min(tally.seconds_each for tally in tallies),
        )


@dataclass(frozen=True)
class Scan:
    """Cells that see the same series and share one pass over them."""

    T: int
    seed: int
    generator: Generator
    cells: tuple[Cell, ...]
    procedures: tuple[Procedure, ...]
    keep_draws: bool = False
    stream: StreamName = "numpy"

    @property
    def observations(self) -> int:
        """In one replication."""
        return self.T * (variables_of(self.procedures[0]) or 1)

    @property
    def block_size(self) -> int:
        return block_size(self.observations)

    def only(self, positions: Sequence[int]) -> Self:
        cells = tuple(self.cells[i] for i in positions)
        return replace(self, cells=cells, procedures=tuple(self.procedures[i] for i in positions))

    def draw(self, start: int, stop: int) -> Floats:
        """The statistics (cells, stop - start) of replications start..stop-1."""
        pilot = PilotStream(self.generator, self.seed, self.T, self.stream)
        procedures = [calibrated(procedure, pilot) for procedure in self.procedures]
        scanner = procedures[0].scanner(procedures, self.T)
        draws, filled = np.empty((len(self.cells), stop - start)), 0
        variables = variables_of(procedures[0])
        blocks = generate(self.generator, self.seed, self.T, start, stop, variables, self.stream)
        for series in blocks:
            draws[:, filled : filled + len(series)] = scanner(series)
            filled += len(series)
        return draws

    def simulate(self, start: int, stop: int) -> Tally:
        """A long range is counted a piece at a time, so that memory does not grow with it."""
        began = time.perf_counter()
        piece = 1 << ((MAX_HELD_DRAWS // len(self.cells)).bit_length() - 1)  # whole blocks
        edges = [start, *range(start - start % piece + piece, stop, piece), stop]
        tally = functools.reduce(Tally.merge, map(self._count, edges, edges[1:]))
        return replace(tally, seconds_each=(time.perf_counter() - began) / (stop - start))

    def _count(self, start: int, stop: int) -> Tally:
        draws = self.draw(start, stop)
        return Tally([Distribution.of(row) for row in draws], draws if self.keep_draws else None, 0)


def scans_of(spec: Spec) -> list[Scan]:
    grid, test, model = grid_of(spec), procedure_type(spec), generator_type(spec)
    generators = functools.cache(lambda **parameters: model(**parameters, **own_data(spec)))
    groups: dict[tuple[int, Generator, Hashable], dict[Cell, Procedure]] = defaultdict(dict)
    for cell in grid.cells():
        options, parameters = split_generator(grid.named(cell))
        T = options.pop("T")
        procedure = with_numeric_kmax(test(**options), T)
        generator = generator_for(procedure, generators(**parameters))
        groups[T, generator, (variables_of(procedure), procedure.scan_group())][cell] = procedure
    scans, stream = [], stream_of(spec)
    for (T, generator, _), members in groups.items():
        cells, procedures = (*members,), (*members.values(),)
        whole = Scan(T, spec.seed, generator, cells, procedures, spec.keep_draws, stream)
        scans += [whole.only(part) for part in _slices(len(members))]
    return scans


def _slices(count: int) -> Iterable[range]:
    return (range(i, min(i + MAX_SCAN_CELLS, count)) for i in range(0, count, MAX_SCAN_CELLS))
