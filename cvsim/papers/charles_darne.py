"""Charles and Darné (2012): outliers and unit-root tests in the extended Nelson-Plosser series."""

from collections.abc import Mapping
from pathlib import Path
from statistics import fmean

from cvsim.api.testing import run_test
from cvsim.inputs.containers import columns_of
from cvsim.papers.data import extended_nelson_plosser, printed
from cvsim.papers.replication import Replication, tally
from cvsim.report.layout import Panel, Table
from cvsim.report.records import Record, number
from cvsim.report.result import Result

SPECS = ()
PAPER = "Charles and Darné (2012)"
PRINTED_DRAWS = 10_000
THRESHOLD = 3.0  # the paper gives none, and its smallest printed t-ratio is 3.01
PRINTED_ROBUST_POINT = -3.03

# What the walks of the Bradley-Jansen simulation might have been. The paper does not say.
READINGS = {
    "planted": "the walks have our outliers, and are searched at the threshold",
    "not planted": "plain walks are searched at the threshold",
    "m largest": "plain walks give their m largest outliers, where the paper prints m",
}
# The other ways to simulate each test's 5% point.
_VARIANTS = {"balke_fomby": ["k = 0", "planted"], "bradley_jansen": [*READINGS], "robust": []}
_NOTES = {
    "balke_fomby": "The printed outliers. Planted: the simulated walks have them too.",
    "bradley_jansen": "Our outliers, under the reading that is nearest to the printed 5% points.",
    "robust": "A reconstruction.",
}
_TESTS = {"balke_fomby": "Balke-Fomby", "bradley_jansen": "Bradley-Jansen", "robust": "robust QML"}

# By test and variant. A test's own call has the variant "".
Runs = dict[tuple[str, str], Result]


def replicate(stores: Mapping[str, Path], replications: int | None) -> Replication:
    rows = printed("charles_darne")
    pairs = [(row, run_all(row, replications or PRINTED_DRAWS)) for row in rows]
    distances = {
        name: fmean(
            abs(_point(r["bradley_jansen", name]) - row["bradley_jansen"]) for row, r in pairs
        )
        for name in READINGS
    }
    nearest = min(distances, key=distances.__getitem__)
    shared: Record = {"bradley_jansen_reading": nearest}
    shared |= {f"bradley_jansen_distance, {name}": value for name, value in distances.items()}
    records = [compare(row, results, nearest) | shared for row, results in pairs]
    theirs = [(r, outlier) for r in records for outlier in r["printed_outliers"].split("; ")]
    checks = {
        "Printed outliers found at their date": [o[3:] in r["outliers"] for r, o in theirs],
        "Printed outliers found with their type too": [o in r["outliers"] for r, o in theirs],
    }
    for key, name in _TESTS.items():
        same = [r[f"{key}_rejects"] == r[f"printed_{key}_rejects"] for r in records]
        checks[f"Verdicts, {name}"] = same
    tables = [_outlier_table(records), *(_test_table(key, records) for key in _TESTS)]
    tables.append(_reading_table(distances, nearest))
    return Replication([*tables, tally(PAPER, checks)], records)


def run_all(row: Record, replications: int) -> Runs:
    y = extended_nelson_plosser(row["series"])
    kmax, columns = int(12 * (len(y) / 100) ** 0.5), columns_of(y)
    shared = {"trend": row["trend"], "kmax": kmax, "replications": replications}
    held = shared | {"order": row["order"], "outliers": row["outliers"]}
    sought = shared | {"order": row["order"], "plant_outliers": False}
    calls = {
        ("balke_fomby", ""): held,
        ("balke_fomby", "k = 0"): held | {"k": 0},
        ("balke_fomby", "planted"): held | {"plant_outliers": True},
        ("bradley_jansen", "planted"): sought | {"threshold": THRESHOLD, "plant_outliers": True},
        ("bradley_jansen", "not planted"): sought | {"threshold": THRESHOLD},
        ("bradley_jansen", "m largest"): sought | {"outlier_count": row["outliers"].count(";") + 1},
    }
    runs = {key: run_test("outlier-adf", columns, options)[0] for key, options in calls.items()}
    return runs | {("robust", ""): run_test("robust-adf", columns, shared)[0]}


def compare(row: Record, runs: Runs, reading: str) -> Record:
    found = runs["bradley_jansen", "not planted"].outliers
    record: Record = {"series": row["series"], "printed_outliers": row["outliers"]}
    record["outliers"] = "; ".join(found["type"].astype(str) + " " + found["date"].astype(str))
    for key in _TESTS:
        result = runs[key, reading if key == "bradley_jansen" else ""]
        robust = key == "robust"
        statistic = row["robust_statistic" if robust else "statistic"]
        point = PRINTED_ROBUST_POINT if robust else row[key]
        record |= {f"{key}_statistic": result.stat, f"{key}_lags": result.lags}
        record |= {f"{key}_5%": _point(result), f"{key}_rejects": result.reject}
        record |= {f"printed_{key}_statistic": statistic, f"printed_{key}_5%": point}
        record[f"printed_{key}_rejects"] = statistic < point
        record |= {f"{key}_5%, {name}": _point(runs[key, name]) for name in _VARIANTS[key]}
    for name in ("planted", "m largest"):  # newer than the other columns, so they go last
        record[f"bradley_jansen_5%, {name}"] = record.pop(f"bradley_jansen_5%, {name}")
    return record


def _point(result: Result) -> float:
    return float(result.critical_values[0.05])


def _reading_table(distances: Mapping[str, float], nearest: str) -> Table:
    rows = [
        [name, number(d, 2), "yes" if name == nearest else "no"] for name, d in distances.items()
    ]
    notes = ["The distance is the mean absolute difference from the printed 5% points."]
    notes += [f"Under '{name}', {meaning}." for name, meaning in READINGS.items()]
    title = f"{PAPER}: readings of the Bradley-Jansen test"
    return Table(title, ["reading", "distance", "used"], [Panel("", rows)], notes)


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
