"""Perron (1990): Tables I-V by simulation, and Tables VI-VIII from the Nelson-Plosser series."""

import math
from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from cvsim.methods.trend_break.perron import Perron
from cvsim.papers.data import nelson_plosser
from cvsim.papers.replication import Replication, tally
from cvsim.report.layout import Panel, Row, Table
from cvsim.report.records import Record, number, percent
from cvsim.resources import DATA
from cvsim.simulation.store.reading import read_counts

_TABLES = ("I", "II", "III", "IV", "V")
SPECS = tuple(f"perron-table-{i}" for i in range(1, 6))

PRINTED_DRAWS = 2_000


def replicate(stores: Mapping[str, Path], replications: int | None) -> Replication:
    paths = {table: stores[name] for table, name in zip(_TABLES, SPECS, strict=True)}
    simulated = [record for t in _TABLES for record in compare_percentiles(t, paths[t])]
    applied = compare_applications()
    tables = [_percentile_table(t, [r for r in simulated if r["table"] == t]) for t in _TABLES]
    for table in ("VI", "VII", "VIII"):
        tables.append(_application_table(table, [r for r in applied if r["table"] == table]))
    return Replication([*tables, _summary(simulated, applied)], simulated + applied)


def compare_percentiles(table: str, store: Path) -> list[Record]:
    """z = (F(printed) - p) / sqrt(p(1-p)(1/2000 + 1/R)), for F simulated from R draws."""
    printed = pd.read_csv(DATA / "perron_percentiles.csv", dtype={"lag_rule": str})
    printed = printed[printed["table"] == table]
    manifest, cells = read_counts(store)
    grid, records = manifest.requested.grid, []
    for cell in grid.cells():
        T, k, counts = grid.named(cell)["T"], grid.named(cell)["k"], cells[cell]
        row = printed[(printed["T"] == T) & (printed["lag_rule"] == k)]
        values = dict(zip(row["probability"], row["value"], strict=True))
        for p in manifest.requested.probabilities:
            value, z = values.get(p), None
            if value is not None:
                error = math.sqrt(p * (1 - p) * (1 / PRINTED_DRAWS + 1 / counts.finite))
                z = (float(counts.count_below(value)) / counts.finite - p) / error
            records.append(
                {"table": table, "T": T, "k": k, "probability": p}
                | {"simulated": float(counts.quantile(p)), "printed": value, "z": z}
                | {"disputed": bool((row["disputed"] == "yes").any())}
                | {"std_error": float(counts.std_error(p)), "replications": counts.replications}
            )
    return records


def compare_applications() -> list[Record]:
    records = []
    for row in pd.read_csv(DATA / "perron_nelson_plosser.csv").to_dict("records"):
        y = nelson_plosser(row["series"])
        options = {key: row[key] for key in ("model", "break_rule", "kmin", "kmax")}
        test = Perron.parse(options | {"k": row["lag_rule"]})
        found = test.examine(y.to_numpy())
        statistic = found.statistic
        ours = {"break_year": int(y.index[found.breaks[0] - 1]), "lags": found.lags}
        # A difference of one in the last printed digit is rounding. NaN is an unreadable figure.
        close = not abs(statistic - row["statistic"]) > 0.01 + 1e-9
        records.append(
            {"table": row["table"], "series": row["series"], "T": len(y), "k": row["lag_rule"]}
            | options
            | ours
            | {"statistic": statistic}
            | {f"printed_{key}": row[key] for key in ("break_year", "lags", "statistic")}
            | {"matches": close and all(row[key] == value for key, value in ours.items())}
        )
    return records


def _percentile_table(table: str, records: list[Record]) -> Table:
    probabilities = list(dict.fromkeys(record["probability"] for record in records))
    panels: dict[int, list[Row]] = {}
    for start in range(0, len(records), len(probabilities)):
        cell = records[start : start + len(probabilities)]
        label = f"k = {cell[0]['k']}"
        for name, digits in (("simulated", 2), ("printed", 2), ("z", 1)):
            if name == "simulated" or any(record[name] is not None for record in cell):
                source = name + (" (disputed)" if name == "printed" and cell[0]["disputed"] else "")
                figures = [number(record[name], digits) for record in cell]
                panels.setdefault(cell[0]["T"], []).append([label, source, *figures])
                label = ""
    notes = [
        f"{min(record['replications'] for record in records):,} replications, beside the paper's "
        f"{PRINTED_DRAWS:,}. A blank is unreadable in the scan."
    ]
    if any(record["disputed"] for record in records):
        notes += ["Disputed rows do not reproduce; the cause is unknown. Use the simulated ones."]
    title = f"Perron (1990), Table {table}: simulated and printed percentiles"
    body = [Panel(f"T = {T}", rows) for T, rows in panels.items()]
    return Table(title, ["", "", *map(percent, probabilities)], body, notes, label_columns=2)


def _application_table(table: str, records: list[Record]) -> Table:
    def found(record: Record, prefix: str) -> Row:
        whole = (str(record[prefix + key]) for key in ("break_year", "lags"))
        return [*whole, number(record[prefix + "statistic"], 2)]

    rows = [[r["series"], r["k"], str(r["T"]), str(r["kmax"]), *found(r, "")] for r in records]
    for row, record in zip(rows, records, strict=True):
        row += [*found(record, "printed_"), "yes" if record["matches"] else "NO"]
    header = ["series", "k", "T", "kmax", "break", "lags", "t"]
    header += ["printed: break", "lags", "t", "same"]
    title = f"Perron (1990), Table {table}: Model {records[0]['model']}, {records[0]['break_rule']}"
    note = "Data: Nelson and Plosser (1982). kmin = 1. The break follows the year shown."
    return Table(title, header, [Panel("", rows)], [note], label_columns=2)


def _summary(simulated: list[Record], applied: list[Record]) -> Table:
    scored = [record for record in simulated if record["z"] is not None]
    checks = {
        f"{kind} cells with abs(z) < 3": [abs(r["z"]) < 3 for r in scored if r["disputed"] == d]
        for kind, d in (("Undisputed", False), ("Disputed", True))
    }
    checks["Nelson-Plosser rows that match"] = [record["matches"] for record in applied]
    return tally("Perron (1990)", checks)
