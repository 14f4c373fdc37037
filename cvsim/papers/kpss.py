"""Kwiatkowski, Phillips and Schmidt (1991): Table 1, and the Nelson-Plosser statistics."""

import math
from collections.abc import Mapping
from pathlib import Path

from cvsim.inference.statistic import statistic
from cvsim.papers.data import nelson_plosser, printed
from cvsim.papers.replication import Replication, panels, simulated_cells, tally
from cvsim.report.layout import Table
from cvsim.report.records import Record, percent

SPECS = ("kpss-table-1",)
PAPER = "Kwiatkowski, Phillips and Schmidt (1991)"
PRINTED_DRAWS = 50_000


def replicate(stores: Mapping[str, Path], replications: int | None) -> Replication:
    simulated, applied = compare_percentiles(stores[SPECS[0]]), compare_applications()
    percentiles = Table(
        f"{PAPER}, Table 1: simulated (printed) critical values at T = 2,000",
        ["trend", *dict.fromkeys(percent(1 - record["probability"]) for record in simulated)],
        panels(simulated, "", "{trend}", "{simulated:.3f} ({printed:.3f})".format_map),
        [f"{simulated[0]['replications']:,} replications, beside the paper's {PRINTED_DRAWS:,}."],
    )
    statistics = Table(
        f"{PAPER}: the Nelson-Plosser series, by truncation",
        ["series", *dict.fromkeys(str(record["lags"]) for record in applied)],
        panels(applied, "trend = {trend}", "{series}", _figure),
        ["The printed figure follows in parentheses where it differs."],
    )
    checks = {
        "Critical values within three standard errors and rounding": simulated,
        "Statistics within one unit of the last digit": applied,
    }
    summary = tally(PAPER, {what: [r["matches"] for r in rows] for what, rows in checks.items()})
    return Replication([percentiles, statistics, summary], simulated + applied)


def compare_percentiles(store: Path) -> list[Record]:
    counts, records = {keys["trend"]: found for keys, found in simulated_cells(store)}, []
    for row in printed("kpss_percentiles"):
        draws, p = counts[row["trend"]], row["probability"]
        value, error = float(draws.quantile(p)), float(draws.std_error(p))
        margin = 3 * error * math.sqrt(1 + draws.finite / PRINTED_DRAWS) + 0.0005
        records.append(
            {"trend": row["trend"], "probability": p, "simulated": value, "printed": row["value"]}
            | {"std_error": error, "replications": draws.replications}
            | {"matches": abs(value - row["value"]) <= margin}
        )
    return records


def compare_applications() -> list[Record]:
    records = []
    for row in printed("kpss_nelson_plosser", "statistic"):
        y = nelson_plosser(row["series"])
        value = float(statistic("kpss", y, trend=row["trend"], k=row["lags"]))
        digits, theirs = len(row["statistic"].partition(".")[2]), float(row["statistic"])
        matches = abs(round(value, digits) - theirs) < 1.5 * 10.0**-digits
        figures = {"statistic": value, "printed": theirs, "digits": digits, "matches": matches}
        records.append(row | figures)
    return records


def _figure(record: Record) -> str:
    ours, theirs = (f"{record[key]:.{record['digits']}f}" for key in ("statistic", "printed"))
    return ours if ours == theirs else f"{ours} ({theirs})"
