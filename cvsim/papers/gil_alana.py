"""Gil-Alana (2000): Robinson's r for the Nelson-Plosser series, with a break after 1929."""

from collections.abc import Mapping
from pathlib import Path

from cvsim.inference.statistic import statistic
from cvsim.papers.data import nelson_plosser, printed
from cvsim.papers.replication import Replication, panels, tally
from cvsim.report.layout import Table
from cvsim.report.records import Record, number

SPECS = ()
PAPER = "Gil-Alana (2000)"
TOLERANCE = 0.15


def replicate(stores: Mapping[str, Path], replications: int | None) -> Replication:
    records, tables, checks = compare(), [], {}
    for order, errors in enumerate(("white-noise", "AR(1)", "AR(2)")):
        rows = [record for record in records if record["ar_order"] == order]
        checks[f"Within {TOLERANCE} with {errors} errors"] = [record["matches"] for record in rows]
        title = f"{PAPER}, Table {order + 1}: r with {errors} errors, by d"
        header = ["series", *dict.fromkeys(f"{record['d']:g}" for record in rows)]
        body = panels(rows, "break_terms = {break_terms}", "{series}", _figure)
        note = f"Where the printed figure is over {TOLERANCE} away, it follows in parentheses."
        tables.append(Table(title, header, body, [note]))
    return Replication([*tables, tally(PAPER, checks)], records)


def compare() -> list[Record]:
    records = []
    for row in printed("robinson_nelson_plosser"):
        y = nelson_plosser(row["series"])
        keys = {key: row[key] for key in ("break_terms", "ar_order", "d")}
        value = float(statistic("robinson", y, break_date=y.index.get_loc(1929) + 1, **keys))
        difference = value - row["statistic"]
        records.append(
            {"series": row["series"], **keys, "statistic": value, "printed": row["statistic"]}
            | {"difference": difference, "matches": abs(difference) <= TOLERANCE}
        )
    return records


def _figure(record: Record) -> str:
    theirs = "" if record["matches"] else f" ({number(record['printed'], 2)})"
    return number(record["statistic"], 2) + theirs
