"""The four outcomes of testing both a unit root and stationarity (Kwiatkowski et al. 1991)."""

from collections.abc import Sequence

from cvsim.inference.outcome import Outcome
from cvsim.report.layout import Panel, Table
from cvsim.report.outcomes import method_notes, record
from cvsim.report.records import Record, as_json, check_format, number, percent, pvalue_text, render

# By whether the unit root is rejected, and whether stationarity is.
READINGS = {
    (False, True): ("unit root", "Only stationarity is rejected: the series has a unit root."),
    (True, False): ("stationary", "Only the unit root is rejected: the series is stationary."),
    (False, False): ("uninformative", "Neither is rejected: the data cannot tell the two apart."),
    (True, True): ("conflicting", "Both are rejected: consider breaks or fractional integration."),
}

Pair = tuple[Outcome, Outcome]


def formatted(pairs: Sequence[Pair], format: str) -> str:
    if check_format(format) == "json":
        records = [_reading(pair) | {o.procedure.name: record(o) for o in pair} for pair in pairs]
        return as_json(records[0] if len(records) == 1 else records)
    return render(format, lambda: [_table(pairs)], lambda: [*map(_flat, pairs)])


def _reading(pair: Pair) -> Record:
    outcome, verdict = READINGS[pair[0].reject, pair[1].reject]
    return {"series": pair[0].series.name, "outcome": outcome, "verdict": verdict}


def _flat(pair: Pair) -> Record:
    keys = ("stat", "lags", "pvalue", "pvalue_std_error", "reject")
    return _reading(pair) | {f"{o.procedure.name}_{k}": record(o)[k] for o in pair for k in keys}


def _table(pairs: Sequence[Pair]) -> Table:
    def figures(outcome: Outcome) -> list[str]:
        finding = outcome.finding
        return [number(finding.statistic, 3), str(finding.lags), pvalue_text(outcome.pvalue[0])]

    rows = [
        [
            pair[0].series.display_name,
            _reading(pair)["outcome"],
            *figures(pair[0]),
            *figures(pair[1]),
        ]
        for pair in pairs
    ]
    notes = [*dict.fromkeys(_reading(pair)["verdict"] for pair in pairs)]
    for name, outcomes in zip(("ADF", "KPSS"), zip(*pairs, strict=True), strict=True):
        notes += [f"{name}: {note}" for note in method_notes(outcomes)]
    header = ["series", "reading", "ADF", "lags", "p-value", "KPSS", "lags", "p-value"]
    title = f"ADF and KPSS together, at the {percent(pairs[0][0].level)} level"
    return Table(title, header, [Panel("", rows)], notes, 2)
