"""The outcome of testing series, for one series in full and for several side by side."""

import math
import textwrap
from collections.abc import Iterable, Sequence
from typing import Any

from cvsim.inference.outcome import Outcome, confidence_sets
from cvsim.procedures.base import Procedure
from cvsim.procedures.finding import Outlier
from cvsim.report.layout import Panel, Row, Table
from cvsim.report.records import (
    Record,
    as_json,
    check_format,
    number,
    percent,
    pvalue_text,
    render,
    settings,
)
from cvsim.series.calendar import plain_label
from cvsim.series.observations import Observations
from cvsim.text import printable

_WIDTH = 88


def formatted(outcomes: Sequence[Outcome], format: str) -> str:
    format, alone = check_format(format), len(outcomes) == 1
    if format == "json":
        records = [record(outcome) for outcome in outcomes]
        return as_json(records[0] if alone else records)
    if format == "text" and alone:
        return _summary(outcomes[0])
    return render(
        format,
        lambda: [_in_full(outcomes[0]) if alone else _side_by_side(outcomes)],
        lambda: [_flat(record(outcome)) for outcome in outcomes],
    )


def _date(outcome: Outcome, observation: int) -> Any:
    return plain_label(outcome.series.label(observation))


def _options(outcome: Outcome) -> Record:
    """With dates as the user would give them."""
    options, T = outcome.procedure.model_dump(), len(outcome.series.values)
    dates = {key: options.get(key) for key in outcome.procedure.date_keys}
    return options | {k: _date(outcome, min(v, T)) for k, v in dates.items() if isinstance(v, int)}


def record(outcome: Outcome) -> Record:
    series, finding, counts = outcome.series, outcome.finding, outcome.null.distribution
    probabilities = sorted(p for level in outcome.levels for p in outcome.probabilities(level))
    first_break = finding.breaks[0] if finding.breaks else None
    return {
        "test": outcome.procedure.name,
        "series": series.name,
        "log": series.logged,
        "T": len(series.values),
        "start": _date(outcome, 1),
        "end": _date(outcome, len(series.values)),
        "stat": finding.statistic,
        "pvalue": outcome.pvalue[0],
        "pvalue_std_error": outcome.pvalue[1],
        "lags": finding.lags,
        "break_date": first_break and _date(outcome, first_break),
        "post_break_date": first_break and _date(outcome, first_break + 1),
        "break_dates": [_date(outcome, date) for date in finding.breaks],
        "level": outcome.level,
        "reject": outcome.reject,
        "verdict": outcome.verdict,
        "null_hypothesis": outcome.procedure.hypotheses()[0],
        "alternative_hypothesis": outcome.procedure.hypotheses()[1],
        "method": outcome.null.method,
        "null": outcome.null.description,
        "replications": counts.replications,
        "non_finite": counts.non_finite,
        "seed": outcome.null.seed,
        "critical_values": {str(p): float(counts.quantile(p)) for p in probabilities},
        "critical_value_std_errors": {str(p): float(counts.std_error(p)) for p in probabilities},
        "options": _options(outcome),
        "details": dict(finding.details),
        "coefficients": [row._asdict() for row in finding.coefficients],
        "outliers": outlier_records(series, finding.outliers or ()),
    }


def _flat(nested: Record) -> Record:
    flat = {key: value for key, value in nested.items() if not isinstance(value, dict | list)}
    if len(nested["break_dates"]) > 1:
        flat["second_break_date"] = nested["break_dates"][1]
    flat |= {f"critical_value_{p}": value for p, value in nested["critical_values"].items()}
    flat |= nested["details"] | {f"option_{key}": v for key, v in nested["options"].items()}
    for row in nested["coefficients"]:
        term = row["term"].replace(" ", "_")
        flat |= {f"coefficient_{term}": row["estimate"], f"t_ratio_{term}": row["t_ratio"]}
    return flat


def outlier_records(series: Observations, outliers: Sequence[Outlier]) -> list[Record]:
    return [
        {"date": None} | o._asdict() | {"date": plain_label(series.label(o.date))} for o in outliers
    ]


def outlier_rows(series: Observations, outliers: Sequence[Outlier]) -> list[Row]:
    rows = outlier_records(series, outliers)
    return [[str(r["date"]), r["type"], f"{r['size']:.4g}", number(r["t_ratio"], 2)] for r in rows]


def _other_figures(outcome: Outcome) -> list[tuple[str, float]]:
    finding = outcome.finding
    return [(name, value) for name, value in finding.details.items() if value != finding.statistic]


def _detail(name: str, value: float) -> list[str]:
    shown = pvalue_text(value) if name.endswith("pvalue") else f"{value:.4g}"
    return [name.replace("_", " ").replace("pvalue", "p-value"), shown]


def _span(outcome: Outcome) -> str:
    return f"{_date(outcome, 1)} to {_date(outcome, len(outcome.series.values))}"


def _critical(outcome: Outcome, level: float) -> str:
    values = outcome.null.distribution.quantile(outcome.probabilities(level))
    return " and ".join(number(value, 3) for value in values)


def _pvalue(outcome: Outcome) -> str:
    p, error = outcome.pvalue
    bound = "" if math.isfinite(error) else " or less" if p < 0.5 else " or more"
    return pvalue_text(p) + bound


def _facts(outcome: Outcome) -> list[Row]:
    series, finding, error = outcome.series, outcome.finding, outcome.pvalue[1]
    T = f"T = {len(series.values):,}"
    rows = [
        ["Sample", f"{_span(outcome)}, {T}" if series.dated else T],
        ["Statistic", number(finding.statistic, 3)],
        ["P-value", _pvalue(outcome) + f" (Monte Carlo error {error:.1g})" * math.isfinite(error)],
        *(
            [f"{percent(level)} critical value", _critical(outcome, level)]
            for level in outcome.levels
        ),
        *(_detail(name, value) for name, value in _other_figures(outcome)),
    ]
    if finding.lags is not None:
        rows.append(["Lags", str(finding.lags)])
    for count, date in enumerate(finding.breaks, 1):
        which = "the break" if len(finding.breaks) == 1 else f"break {count}"
        rows.append([f"Last date before {which}", str(_date(outcome, date))])
        rows.append([f"First date after {which}", str(_date(outcome, date + 1))])
    for when, kind, size, t in outlier_rows(series, finding.outliers or ()):
        rows.append([f"Outlier at {when}", f"{kind}, size {size} (t = {t})"])
    if finding.outliers == ():
        rows.append(["Outliers", "none"])
    return rows


def _words(outcome: Outcome) -> list[str]:
    null, alternative = outcome.procedure.hypotheses()
    return [f"Null hypothesis: {null}.", f"Alternative: {alternative}."]


def method_notes(outcomes: Sequence[Outcome]) -> list[str]:
    nulls = [outcome.null for outcome in outcomes]
    sources = {null.in_words() for null in nulls}
    methods = " and ".join(sorted({null.method for null in nulls}))
    source = sources.pop() if len(sources) == 1 else f"by {methods}; the JSON or CSV has each one"
    each = [_options(outcome) | {"outliers": None} for outcome in outcomes]  # listed elsewhere
    options = {k: v for k, v in each[0].items() if v is not None and all(o[k] == v for o in each)}
    notes = [f"Null distribution, for this T and these options: {source}."]
    if lost := sum(null.distribution.non_finite for null in nulls):
        notes.append(f"{lost:,} draws gave no finite statistic, and are left out.")
    return [*notes, f"Options: {settings(options)}.", *filter(None, [outcomes[0].caveat])]


def _coefficient_rows(outcome: Outcome) -> list[Row]:
    return [
        [row.term, f"{row.estimate:.5g}", f"{row.std_error:.3g}", number(row.t_ratio, 2)]
        for row in outcome.finding.coefficients
    ]


def shared_title(procedures: Iterable[Procedure]) -> str:
    titles = {procedure.title() for procedure in procedures}
    return titles.pop() if len(titles) == 1 else titles.pop().split(", ")[0]


def _title(outcome: Outcome) -> str:
    return f"{outcome.procedure.title()}: {outcome.series.display_name}"


def _summary(outcome: Outcome) -> str:
    def wrapped(notes: list[str]) -> list[str]:
        return [
            line for note in notes for line in textwrap.wrap(note, _WIDTH, subsequent_indent="  ")
        ]

    lines = [
        _title(outcome),
        "=" * min(len(_title(outcome)), _WIDTH),
        *wrapped(_words(outcome)),
        "",
    ]
    lines += [f"{name:<28}{value}" for name, value in _facts(outcome)]
    lines += ["", outcome.verdict, ""]
    if rows := _coefficient_rows(outcome):
        rows.insert(0, ["Regression", "estimate", "std. error", "t-ratio"])
        lines += [f"{term:<22}{b:>14}{error:>12}{t:>10}" for term, b, error, t in rows]
        lines += [*wrapped([outcome.finding.regression_note]), ""]
    return "".join(printable(line) + "\n" for line in lines + wrapped(method_notes([outcome])))


def _in_full(outcome: Outcome) -> Table:
    panels = [Panel("", _facts(outcome))]
    if rows := _coefficient_rows(outcome):
        pairs = [[term, f"{estimate} ({t})"] for term, estimate, _, t in rows]
        panels.append(Panel("Regression, with t-ratios in parentheses", pairs))
    notes = [
        *_words(outcome),
        outcome.verdict,
        outcome.finding.regression_note,
        *method_notes([outcome]),
    ]
    return Table(_title(outcome), ["", outcome.series.display_name], panels, [*filter(None, notes)])


def _side_by_side(outcomes: Sequence[Outcome]) -> Table:
    first, level = outcomes[0], percent(outcomes[0].level)
    records = []
    for outcome in outcomes:
        finding = outcome.finding
        cells = {
            "series": outcome.series.display_name,
            "sample": _span(outcome) if outcome.series.dated else "",
            "T": str(len(outcome.series.values)),
            **{f"{key} =": str(value) for key, value in outcome.varied.items()},
            "break after": ", ".join(str(_date(outcome, date)) for date in finding.breaks),
            "lags": "" if finding.lags is None else str(finding.lags),
        }
        if finding.outliers is not None:
            cells["outliers"] = str(len(finding.outliers))
        cells |= dict(_detail(*item) for item in _other_figures(outcome))
        estimates = {row.term: row for row in finding.coefficients}
        for term in outcome.procedure.headline_terms:
            row = estimates.get(term)
            shown = f"{row.estimate:.3f}" if row else ""
            cells[term] = shown + (f" ({row.t_ratio:.2f})" if row and term != "alpha" else "")
        cells |= {
            "statistic": number(finding.statistic, 2),
            f"{level} point": _critical(outcome, outcome.level),
            "p-value": _pvalue(outcome),
            "reject": "yes" if outcome.reject else "no",
        }
        records.append(cells)
    header = [*dict.fromkeys(name for cells in records for name in cells if cells[name])]
    header.sort(key=lambda name: max(list(c).index(name) for c in records if name in c))
    largest = max(filter(math.isfinite, (outcome.pvalue[1] for outcome in outcomes)), default=0)
    notes = [*_words(first)] if len({each.procedure.hypotheses() for each in outcomes}) == 1 else []
    notes.append(f"Monte Carlo errors of the p-values are up to {largest:.1g}.")
    if any("(" in records[0].get(term, "") for term in first.procedure.headline_terms):
        notes[-1] += " t-ratios are in parentheses."
    for name, kept in confidence_sets(outcomes).items():
        what = f"{percent(1 - first.level)} confidence set for {first.procedure.inverted_key}"
        notes.append(f"{what} in {name}: {', '.join(map(str, kept)) or 'none of these values'}.")
    rows = [[cells.get(name, "") for name in header] for cells in records]
    title = shared_title(each.procedure for each in outcomes)
    header = [name.removesuffix(" =") for name in header]
    return Table(title, header, [Panel("", rows)], notes + method_notes(outcomes))
