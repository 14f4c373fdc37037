"""Where a run's results go, and the kind that stays in memory."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Protocol

import numpy as np
import xarray as xr

from cvsim.numerics.arrays import Floats
from cvsim.simulation.distribution import Distribution
from cvsim.simulation.spec.grid import Cell
from cvsim.simulation.spec.outline import Outline
from cvsim.simulation.store.dataset import Summary, build_dataset, with_draws
from cvsim.simulation.store.manifest import installed_versions


@dataclass
class Update:
    """A cell's counts so far, and any kept draws since it was last saved."""

    distribution: Distribution
    new_draws: list[Floats] = field(default_factory=list)


class Results(Protocol):
    def load(self, cells: Iterable[Cell]) -> Iterator[tuple[Cell, Distribution]]:
        """The saved counts of those `cells` that have any."""

    def save(self, updates: Mapping[Cell, Update], interim: bool = False) -> None:
        """Keep all of the updates, or none. Another save will follow an `interim` one."""

    def publish(self, progress: dict[str, Any]) -> None:
        """Tell other processes how the run is going."""

    def stop_requested(self) -> bool: ...

    def dataset(self) -> xr.Dataset:
        """The cells of the spec that is being run."""

    def close(self) -> None: ...


class MemoryResults(Results):
    def __init__(self, outline: Outline) -> None:
        self._outline = outline
        self._distributions: dict[Cell, Distribution] = {}
        self._draws: dict[Cell, list[Floats]] = defaultdict(list)

    def load(self, cells: Iterable[Cell]) -> Iterator[tuple[Cell, Distribution]]:
        return ((cell, self._distributions[cell]) for cell in cells if cell in self._distributions)

    def save(self, updates: Mapping[Cell, Update], interim: bool = False) -> None:
        for cell, update in updates.items():
            self._distributions[cell] = update.distribution
            self._draws[cell] += update.new_draws

    def publish(self, progress: dict[str, Any]) -> None:
        """No other process can see these results."""

    def stop_requested(self) -> bool:
        return False

    def dataset(self) -> xr.Dataset:
        outline = self._outline
        counted = self._distributions.items()
        summaries = {cell: Summary.of(counts, outline.probabilities) for cell, counts in counted}
        dataset = build_dataset(outline, summaries, [installed_versions()])
        if not outline.keep_draws:
            return dataset
        return with_draws(dataset, outline, lambda cell: np.concatenate(self._draws[cell])).load()

    def close(self) -> None:
        """There is nothing to release."""
