"""What replicating a paper yields, and the steps that the papers share."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from cvsim.report.layout import Panel, Table
from cvsim.report.records import Record, render
from cvsim.simulation.distribution import Distribution
from cvsim.simulation.store.reading import read_counts


@dataclass(frozen=True)
class Replication:
    tables: list[Table]
    records: list[Record]

    def formatted(self, format: str) -> str:
        return render(format, lambda: self.tables, lambda: self.records)


def simulated_cells(store: Path) -> Iterator[tuple[dict[str, Any], Distribution]]:
    """The keys and counts of each cell of the spec that was last run."""
    manifest, cells = read_counts(store)
    grid = manifest.requested.grid
    return ((grid.named(cell), cells[cell]) for cell in grid.cells())


def tally(paper: str, checks: Mapping[str, Iterable[bool]]) -> Table:
    rows = []
    for what, outcomes in checks.items():
        agree, count = sum(outcomes := list(outcomes)), len(outcomes)
        rows.append([what, str(agree), str(count), f"{agree / count:.1%}"])
    return Table(f"{paper}: summary", ["", "agree", "of", "share"], [Panel("", rows)])


def panels(records: Iterable[Record], heading: Any, row_key: Any, cell: Any) -> list[Panel]:
    """A panel for each `heading(record)`, and in it a row of `cell`s for each `row_key`."""
    grouped: dict[str, dict[str, list[str]]] = {}
    for record in records:
        grouped.setdefault(heading(record), {}).setdefault(row_key(record), []).append(cell(record))
    return [
        Panel(name, [[key, *row] for key, row in rows.items()]) for name, rows in grouped.items()
    ]
