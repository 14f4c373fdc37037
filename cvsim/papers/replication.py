"""What replicating a paper yields."""

from dataclasses import dataclass

from cvsim.report.layout import Table
from cvsim.report.records import Record, render


@dataclass(frozen=True)
class Replication:
    tables: list[Table]
    records: list[Record]

    def formatted(self, format: str) -> str:
        return render(format, lambda: self.tables, lambda: self.records)
