"""Charles and Darné (2012): outliers and unit-root tests in the extended Nelson-Plosser series."""

from collections.abc import Mapping
from pathlib import Path

from cvsim.api.testing import run_test
from cvsim.inputs.containers import columns_of
from cvsim.papers.data import extended_nelson_plosser, printed
from cvsim.papers.replication import Replication, tally
from cvsim.report.layout import Panel, Table
from cvsim.report.records import Record, number

SPECS = ()
PAPER = "Charles and Darné (2012)"
PRINTED_DRAWS = 10_000
THRESHOLD = 3.0  # the paper gives none, and its smallest printed t-ratio is 3.01
PRINTED_ROBUST_POINT = -3.03

# Other ways to simulate a test's 5% point, each with its options.
_VARIANTS: dict[str, dict[str, Record]] = {
    "balke_fomby": {"k = 0": {"k": 0}, "planted": {"plant_outliers": True}},
    "bradley_jansen": {"not planted": {"plant_outliers": False}},
    "robust": {},
}
_NOTES = {
    "balke_fomby": "The printed outliers. Planted: the simulated walks have them too.",
    "bradley_jansen": "Our outliers, which the simulated walks have too, unless not planted.",
    "robust": "A reconstruction.",
}
_TESTS = {"balke_fomby": "Balke-Fomby", "bradley_jansen": "Bradley-Jansen", "robust": "robust QML"}


def replicate(stores: Mapping[str, Path], replications: int | None) -> Replication:
    records = [compare(row, replications or PRINTED_DRAWS) for row in printed("charles_darne")]
    theirs = [(r, outlier) for r in records for outlier in r["printed_outliers"].split("; ")]
    checks = {
        "Printed outliers found at their date": [o[3:] in r["outliers"] for r, o in theirs],
        "Printed outliers found with their type too": [o in r["outliers"] for r, o in theirs],
    }
    for key, name in _TESTS.items():
        same = [r[f"{key}_rejects"] == r[f"printed_{key}_rejects"] for r in records]
        checks[f"Verdicts, {name}"] = same
    tables = [_outlier_table(records), *(_test_table(key, records) for key in _TESTS)]
    return Replication([*tables, tally(PAPER, checks)], records)


def compare(row: Record, replications: int) -> Record:
    y = extended_nelson_plosser(row["series"])
    kmax, columns = int(12 * (len(y) / 100) ** 0.5), columns_of(y)
    shared = {"trend": row["trend"], "kmax": kmax, "replications": replications}
    model = shared | {"order": row["order"]}
    calls = {
        "balke_fomby": ("outlier-adf", model | {"outliers": row["outliers"]}),
        "bradley_jansen": ("outlier-adf", model | {"threshold": THRESHOLD}),
        "robust": ("robust-adf", shared),
    }
    results = {key: run_test(test, columns, options)[0] for key, (test, options) in calls.items()}
    found = results["bradley_jansen"].outliers
    record: Record = {"series": row["series"], "printed_outliers": row["outliers"]}
    record["outliers"] = "; ".join(found["type"].astype(str) + " " + found["date"].astype(str))
    for key, result in results.items():
        robust = key == "robust"
        statistic = row["robust_statistic" if robust else "statistic"]
        point = PRINTED_ROBUST_POINT if robust else row[key]
        record |= {f"{key}_statistic": result.stat, f"{key}_lags": result.lags}
        record |= {f"{key}_5%": result.critical_values[0.05], f"{key}_rejects": result.reject}
        record |= {f"printed_{key}_statistic": statistic, f"printed_{key}_5%": point}
        record[f"printed_{key}_rejects"] = statistic < point
        for name, keys in _VARIANTS[key].items():
            other = run_test(calls[key][0], columns, calls[key][1] | keys)[0]
            record[f"{key}_5%, {name}"] = other.critical_values[0.05]
    return record


def _outlier_table(records: list[Record]) -> Table:
    panels = [
        Panel(r["series"], [["found", r["outliers"] or "none"], ["printed", r["printed_outliers"]]])
        for r in records
    ]
    note = f"The paper's ARIMA orders, and a threshold of {THRESHOLD:g}. The authors used TRAMO."
    return Table(f"{PAPER}, Tables 5-18: outliers", ["", "outliers"], panels, [note], 2)


def _test_table(key: str, records: list[Record]) -> Table:
    def figures(record: Record, prefix: str) -> list[str]:
        values = [number(record[f"{prefix}{key}_{name}"], 2) for name in ("statistic", "5%")]
        return [*values, "yes" if record[f"{prefix}{key}_rejects"] else "no"]

    header = ["series", "lags", "t", "5%", "reject", "printed: t", "5%", "reject"]
    rows = [
        [r["series"], str(r[f"{key}_lags"]), *figures(r, ""), *figures(r, "printed_")]
        for r in records
    ]
    header += [f"5%, {name}" for name in _VARIANTS[key]]
    for row, record in zip(rows, records, strict=True):
        row += [number(record[f"{key}_5%, {name}"], 2) for name in _VARIANTS[key]]
    notes = ["Lags by t-sig, in the simulation too. The paper does not give its own.", _NOTES[key]]
    return Table(f"{PAPER}: the {_TESTS[key]} test", header, [Panel("", rows)], notes)
