"""Christiano (1988): Tables 2, 3, 4 and 6, and the same analysis of today's US GDP."""

import math
from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from cvsim.api.testing import run_test
from cvsim.inputs.cells import plain_label
from cvsim.inputs.containers import columns_of
from cvsim.methods.trend_break.christiano import Christiano, naive_critical_value
from cvsim.papers.data import printed
from cvsim.papers.replication import Replication, panels, simulated_cells, tally
from cvsim.report.layout import Table
from cvsim.report.records import Record, number, percent, pvalue_text
from cvsim.resources import DATA
from cvsim.simulation.distribution import Distribution
from cvsim.simulation.spec.grid import split_generator

SPECS = tuple(f"christiano-{name}" for name in ("known-dates", "any-date", "1970s", "oil-shock"))
PAPER = "Christiano (1988)"
SIZES = (0.01, 0.05, 0.1, 0.2)

_TITLES = {
    2: "critical values of F at a known date",
    3: "true size of tests that ignore the search; max-f is read against F(2, 152)",
    4: "critical values adjusted for the search; min-sig is in percent",
    6: "critical values of t",
}
_TOLERANCES = {"F under DS": 0.7, "F under TS": 1.1, "t": 0.2}
_SEARCHES = ["max-f", "min-sig", "min-t", "t-at-max-f", "lr-at-max-f", "lr-at-min-t"]


def replicate(stores: Mapping[str, Path], replications: int | None) -> Replication:
    records, applied = compare(stores), analyse_gdp(replications)
    tables = [_table(table, [r for r in records if r["table"] == table]) for table in _TITLES]
    checks = {
        f"5, 10 and 20% points of {kind} within {tolerance}": [
            abs(r["simulated"] - r["printed"]) <= tolerance
            for r in records
            if _kind(r) == kind and r["size"] > 0.01 and not math.isnan(r["printed"])
        ]
        for kind, tolerance in _TOLERANCES.items()
    }
    cells = [r | {"text": text} for r in applied for text in _gdp_cells(r)]
    gdp = Table(
        f"{PAPER}: his tests on log US real GDP, 1959Q1 to 2009Q3",
        ["statistic", "value", "break after", "p-value"],
        panels(cells, "{null_model}, bootstrapped", "{statistic}", "{text}".format_map),
        ["Data: FRED. For his own application, give a file of US GNP with --data."],
    )
    return Replication([*tables, gdp, tally(PAPER, checks)], records + applied)


def compare(stores: Mapping[str, Path]) -> list[Record]:
    cells = {}
    for store in stores.values():
        for keys, counts in simulated_cells(store):
            T = keys.pop("T")
            test = Christiano.parse(split_generator(keys)[0])
            # The paper's dates, and its whole range for the t-ratio, which has none at the first.
            first, last = (date - 1 for date in test.dates(T))
            first = first if test.known_date or test.first_date else 3
            cells[test.null_model, test.statistic, first, last] = counts, test.rejection_tail
    records = []
    for row in printed("christiano"):
        what = {key: row[key] for key in ("null_model", "statistic", "first_date", "last_date")}
        counts, tail = cells[tuple(what.values())]
        for size in SIZES:
            figures = {"size": size, "simulated": _figure(row, counts, tail, size)}
            figures |= {"printed": row[f"size_{round(100 * size)}"], "replications": counts.finite}
            records.append({"table": row["table"]} | what | figures)
    return records


def _figure(row: Record, counts: Distribution, tail: str, size: float) -> float:
    if row["table"] == 3:
        return counts.pvalue(naive_critical_value(size, 152) if tail == "upper" else size, tail)[0]
    value = float(counts.quantile(1 - size if tail == "upper" else size))
    return 100 * value if row["statistic"] == "min-sig" else value


def _kind(record: Record) -> str | None:
    if record["table"] == 3 or record["statistic"] == "min-sig":
        return None
    return "t" if record["table"] == 6 else f"F under {record['null_model'].upper()}"


def analyse_gdp(replications: int | None) -> list[Record]:
    gdp = np.log(pd.read_csv(DATA / "us_quarterly.csv", index_col="quarter")["real_gdp"])
    options = {"null_model": ["ds", "ts"], "statistic": _SEARCHES, "replications": replications}
    return [
        {key: result.options[key] for key in ("null_model", "statistic")}
        | {"value": result.stat, "break_date": plain_label(result.break_date)}
        | {"pvalue": result.pvalue, "pvalue_is_bound": result.pvalue_is_bound}
        for result in run_test("christiano", columns_of(gdp), options)
    ]


def _gdp_cells(record: Record) -> list[str]:
    pvalue = pvalue_text(record["pvalue"], record["pvalue_is_bound"])
    return [f"{record['value']:.4g}", str(record["break_date"]), pvalue]


def _table(table: int, records: list[Record]) -> Table:
    def dates(record: Record) -> Record:
        ends = dict.fromkeys(str(record[key]) for key in ("first_date", "last_date"))
        return {"dates": " to ".join(ends)}

    def pair(record: Record) -> str:
        theirs = number(record["printed"], 2 if table in (3, 6) else 1) or "unreadable"
        return f"{number(record['simulated'], 2)} ({theirs})"

    return Table(
        f"{PAPER}, Table {table}: {_TITLES[table]}",
        ["his dates", *map(percent, SIZES)],
        panels([r | dates(r) for r in records], "{null_model}, {statistic}", "{dates}", pair),
        [f"{records[0]['replications']:,} replications. The paper's 1,000 are in parentheses."],
    )
