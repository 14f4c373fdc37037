"""What replicating a paper yields, and the steps that the papers share."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from cvsim.report.layout import Panel, Row, Table
from cvsim.report.records import Record, render
from cvsim.simulation.distribution import Distribution
from cvsim.simulation.store.reading import read_counts


@dataclass(frozen=True)
class Replication:
    tables: list[Table]
    records: list[Record]

    def formatted(self, format: str) -> str:
        return render(format, lambda: self.tables, lambda: self.records)


def simulated_cells(store: Path) -> Iterator[tuple[Record, Distribution]]:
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


def panels(
    records: Iterable[Record], heading: str, row: str, cell: Callable[[Record], str]
) -> list[Panel]:
    """A panel for each heading, and in it a row of cells for each label. Both are formats."""
    grouped: dict[str, dict[str, Row]] = {}
    for record in records:
        rows, label = grouped.setdefault(heading.format_map(record), {}), row.format_map(record)
        rows.setdefault(label, [label]).append(cell(record))
    return [Panel(name, list(rows.values())) for name, rows in grouped.items()]
