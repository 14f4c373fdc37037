"""Results for people: one in full, and several side by side."""

from __future__ import annotations

import math
import textwrap
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

import pandas as pd

from cvsim.inputs.observations import Observations
from cvsim.methods.contract import Procedure
from cvsim.methods.finding import Estimates, Outlier
from cvsim.report import notices
from cvsim.report.layout import Panel, Row, Table
from cvsim.report.records import Record, number, percent, pvalue_text, settings, telling_number
from cvsim.report.tidy import labels
from cvsim.text import printable

if TYPE_CHECKING:
    from cvsim.report.result import Result

_WIDTH = 88
_CONCLUSIONS = {"breaks_sequential": "breaks by the tests", "breaks_bic": "breaks by BIC"}


def title_of(result: Result) -> str:
    return f"{result._wording.title}: {result._series.display_name}"


def shared_title(procedures: Iterable[Procedure]) -> str:
    titles = {procedure.wording().title for procedure in procedures}
    stems = {title.rsplit(", ", 1)[0] for title in titles}
    return titles.pop() if len(titles) == 1 else stems.pop() if len(stems) == 1 else "Test results"


def pvalue_of(result: Result) -> str:
    return pvalue_text(result.pvalue, result.pvalue_is_bound)


def source_notes(results: Sequence[Result]) -> list[str]:
    sources = {result._null.in_words() for result in results}
    methods = " and ".join(sorted({result.method for result in results}))
    way = "robust, for each series" if all(r._robust.is_own for r in results) else f"by {methods}"
    source = sources.pop() if len(sources) == 1 else f"{way}; the JSON or CSV has each one"
    notes = [f"Null distribution, for this T and these options: {source}."]
    if len(results) == 1 and results[0]._robust.text():
        notes.append(f"Robust null: {results[0]._robust.in_words()}.")
    if len(results) == 1:
        notes += _other_sources(results[0])
    return notes + lost_draws(results)


def _other_sources(result: Result) -> list[str]:
    """Where the rows of a result's table could not come from the null that was asked for."""
    asked, rows = result._inference, result._siblings.values() if result._conclusions() else ()
    if asked.store is not None and any(row.method != "store" for row in rows):
        return ["The rows of the table that the store lacks are from the atlas, or simulated."]
    if asked.dgp and any(not row._inference.dgp for row in rows):
        return ["That generator serves the main null only. The table's others are the test's own."]
    return []


def lost_draws(results: Sequence[Result]) -> list[str]:
    lost = sum(result._null.distribution.non_finite for result in results)
    return [f"{lost:,} draws gave no finite statistic, and are left out."] if lost else []


def _unlisted_kmax(results: Sequence[Result]) -> set[int]:
    """The values of kmax that no label shows, as auto gives each series its own."""
    used = (r.options.get("kmax") for r in results if r._varied.get("kmax", "auto") == "auto")
    return {kmax for kmax in used if isinstance(kmax, int)}


def _option_notes(results: Sequence[Result]) -> list[str]:
    """Of one test's results: the options that they share, and their caveats."""
    shared = {
        key: value
        for key, value in results[0].options.items()
        if value is not None and key != "outliers" and all(r.options[key] == value for r in results)
    }
    if results[0]._series.variables and "dummies" in shared:
        shared["dummies"] = textwrap.shorten(shared["dummies"], 3 * _WIDTH, placeholder=" ...")
    caveats = dict.fromkeys(result._caveat for result in results if result._caveat)
    notes = [f"Options: {settings(shared)}."] if shared else []
    if len(numbers := _unlisted_kmax(results)) > 1:
        notes.append(f"kmax is from {min(numbers)} to {max(numbers)}; the JSON has each one.")
    elif numbers and "kmax" not in shared:
        notes.append(f"kmax = auto is {min(numbers)}.")
    return [*notes, *caveats]


def _hypotheses(results: Sequence[Result]) -> list[str]:
    nulls = {f"Null hypothesis: {result.null_hypothesis}." for result in results}
    alternatives = {f"Alternative: {result.alternative_hypothesis}." for result in results}
    return [shared.pop() for shared in (nulls, alternatives) if len(shared) == 1]


def method_notes(results: Sequence[Result]) -> list[str]:
    return source_notes(results) + _option_notes(results)


def notes_on(results: Sequence[Result]) -> list[str]:
    """What a table of several tests says of one of them."""
    return _hypotheses(results) + _option_notes(results)


def outlier_frame(series: Observations, outliers: Sequence[Outlier]) -> pd.DataFrame:
    rows = [(series.label(each.date), each.type, each.size, each.t_ratio) for each in outliers]
    return pd.DataFrame(rows, columns=["date", "type", "size", "t_ratio"])


def outlier_records(series: Observations, outliers: Sequence[Outlier]) -> list[Record]:
    return [
        {"date": series.plain(date), "type": kind, "size": size, "t_ratio": t_ratio}
        for kind, date, size, t_ratio in outliers
    ]


def outlier_rows(series: Observations, outliers: Sequence[Outlier], digits: int = 2) -> list[Row]:
    rows = outlier_records(series, outliers)
    return [
        [str(r["date"]), r["type"], f"{r['size']:.4g}", number(r["t_ratio"], digits)] for r in rows
    ]


def _date(result: Result, observation: int) -> str:
    return str(result._series.plain(observation))


def _span(result: Result) -> str:
    return f"{_date(result, 1)} to {_date(result, result.T)}" if result._series.dated else ""


def _details(result: Result) -> dict[str, str]:
    shown = {}
    for name, value in result.details.items():
        if value != result.stat:
            text = pvalue_text(value) if name.endswith("pvalue") else f"{value:.4g}"
            shown[name.replace("_", " ").replace("pvalue", "p-value")] = text
    return shown


def critical_text(result: Result, level: float, digits: int | None) -> str:
    values = result.critical_values[result._probabilities(level)]
    texts = [number(value, 3 if digits is None else digits) for value in values]
    return texts[0] if len(texts) == 1 else " and ".join(texts)


def _with_error(pvalue: float, error: float, is_bound: bool) -> str:
    text = pvalue_text(pvalue, is_bound)
    return text if is_bound else f"{text} (Monte Carlo error {error:.1g})"


def _facts(result: Result, digits: int | None) -> list[Row]:
    finding, robust = result._finding, result._robust
    own = _with_error(result.pvalue, result.pvalue_std_error, result.pvalue_is_bound)
    pvalues = [["Robust p-value" if robust.is_own else "P-value", own]]
    if robust.known and not robust.is_own:
        pvalues.append(["Robust p-value", _with_error(*robust.known[:3])])
    rows = [
        ["Sample", ", ".join(filter(None, [_span(result), f"T = {result.T:,}"]))],
        ["Statistic", number(result.stat, 3 if digits is None else digits)],
        *pvalues,
        *(
            [f"{percent(p)} critical value", critical_text(result, p, digits)]
            for p in result._levels
        ),
        *map(list, _details(result).items()),
    ]
    if result.lags is not None:
        rows.append(["Lags", number(result.lags, 0)])
    for count, date in enumerate(finding.breaks, 1):
        which = "the break" if len(finding.breaks) == 1 else f"break {count}"
        rows.append([f"Last date before {which}", _date(result, date)])
        rows.append([f"First date after {which}", _date(result, date + 1)])
    for when, kind, size, t in outlier_rows(result._series, finding.outliers or ()):
        rows.append([f"Outlier at {when}", f"{kind}, size {size} (t = {t})"])
    if finding.outliers == ():
        rows.append(["Outliers", "none"])
    return rows + [[name[0].upper() + name[1:], text] for name, text in conclusions(result).items()]


def conclusions(result: Result) -> dict[str, str]:
    found = result._conclusions().items()
    return {_CONCLUSIONS.get(name, name.replace("_", " ")): str(value) for name, value in found}


def estimates_panel(estimates: Estimates) -> Panel:
    headings = [name.replace("std_", "std. ").replace("t_", "t-") for name in estimates.columns]
    rows = [
        [name, *("none" if math.isnan(value) else f"{value:.5g}" for value in values)]
        for name, values in zip(estimates.rows, estimates.values, strict=True)
    ]
    return Panel(estimates.title, [["", *headings], *rows])


def _grid_lines(grid: Panel) -> list[str]:
    rows = [
        [grid.heading if not grid.rows[0][0] else grid.rows[0][0], *grid.rows[0][1:]],
        *grid.rows[1:],
    ]
    first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    lines = [
        name.ljust(first)
        + "".join(cell.rjust(width + 2) for cell, width in zip(cells, widths, strict=True))
        for name, *cells in rows
    ]
    return [*([grid.heading] if grid.rows[0][0] else []), *map(str.rstrip, lines), ""]


def _coefficient_rows(result: Result) -> list[Row]:
    return [
        [row.term, f"{row.estimate:.5g}", f"{row.std_error:.3g}", number(row.t_ratio, 2)]
        for row in result._finding.coefficients
    ]


def _wrapped(notes: list[str]) -> list[str]:
    return [line for note in notes for line in textwrap.wrap(note, _WIDTH, subsequent_indent="  ")]


def as_prose(result: Result, digits: int | None) -> str:
    title = title_of(result)
    lines = [title, "=" * min(len(title), _WIDTH), *_wrapped(_hypotheses([result])), ""]
    lines += [f"{name:<28}{value}" for name, value in _facts(result, digits)]
    lines += ["", result.verdict, *_wrapped(notices.of_one(result)), ""]
    lines += [line for grid in result._grids(digits) for line in _grid_lines(grid)]
    if rows := _coefficient_rows(result):
        width = max(22, *(len(row[0]) for row in rows))
        rows.insert(0, ["Regression", "estimate", "std. error", "t-ratio"])
        lines += [f"{term:<{width}}{b:>14}{error:>12}{t:>10}" for term, b, error, t in rows]
        lines += [*_wrapped([result._finding.regression_note]), ""]
    notes = [notices.on_dates([result._series]), *method_notes([result])]
    return "".join(printable(line) + "\n" for line in lines + _wrapped(notes))


def in_full(result: Result, digits: int | None) -> Table:
    panels = [Panel("", _facts(result, digits)), *result._grids(digits)]
    if rows := _coefficient_rows(result):
        pairs = [[term, f"{estimate} ({t})"] for term, estimate, _, t in rows]
        panels.append(Panel("Regression, with t-ratios in parentheses", pairs))
    notes = [*_hypotheses([result]), result.verdict, *notices.of_one(result)]
    notes += [*filter(None, [result._finding.regression_note]), notices.on_dates([result._series])]
    notes += method_notes([result])
    width = max(len(panel.rows[0]) for panel in panels)

    def padded(row: Row) -> Row:
        return row + [""] * (width - len(row))

    panels = [Panel(panel.heading, list(map(padded, panel.rows))) for panel in panels]
    return Table(title_of(result), padded(["", result._series.display_name]), panels, notes)


def _columns(result: Result, label: Record, digits: int | None) -> list[dict[str, str]]:
    """In groups, so that the columns of different tests fall into one order."""
    found = {"break after": ", ".join(map(str, result._plain_break_dates()))}
    found["lags"] = number(result.lags, 0)
    found["kmax used"] = str(result.options.get("kmax", ""))
    if result._finding.outliers is not None:
        found["outliers"] = str(len(result.outliers))
    is_robust = result._robust.is_own
    terms = dict.fromkeys(result._procedure.headline_terms, "")
    for term, estimate, _, t_ratio in result._finding.coefficients:
        if term in terms:
            ratio = "" if term == "alpha" else f" ({number(t_ratio, 2)})"
            terms[term] = telling_number(estimate, 3 if digits is None else digits) + ratio
    return [
        {"series": result._series.display_name, "test": result._procedure.short_name},
        {"sample": _span(result), "T": number(result.T, 0)},
        {key: str(value) for key, value in label.items()},
        found | _details(result),
        terms,
        {"statistic": number(result.stat, 2 if digits is None else digits)},
        {f"{percent(result.level)} point": critical_text(result, result.level, digits)},
        {"p-value": "" if is_robust else pvalue_of(result)},
        {"reject": "yes" if result.reject else "no"} | conclusions(result),
        {"robust p-value": pvalue_of(result) if is_robust else result._robust.text()},
    ]


def side_by_side(results: Sequence[Result], digits: int | None, sets: Sequence[str]) -> Table:
    """`sets` are the notes on any confidence sets."""
    by_test: dict[str, list[Result]] = defaultdict(list)
    for result in results:
        by_test[result.test].append(result)
    records = [
        {(place, name): text for place, group in enumerate(groups) for name, text in group.items()}
        for groups in (
            _columns(*each, digits) for each in zip(results, labels(results), strict=True)
        )
    ]
    used = {key for record in records for key, text in record.items() if text}
    used -= {(0, "test")} if len(by_test) == 1 else set()
    if all(len(_unlisted_kmax(each)) < 2 for each in by_test.values()):
        used = {key for key in used if key[1] != "kmax used"}
    every = dict.fromkeys(key for record in records for key in record if key in used)
    keys = sorted(every, key=lambda key: (key[0], key[1] == "alpha"))
    largest = max(filter(math.isfinite, (r.pvalue_std_error for r in results)), default=0)
    notes = [f"Monte Carlo errors of the p-values are up to {largest:.1g}."]
    if any(name.endswith(" change") for _, name in keys):
        notes[0] += " t-ratios are in parentheses."
    notes += [*sets, *notices.of_several(results)]
    if len(by_test) == 1:
        notes = _hypotheses(results) + notes + method_notes(results)
    else:
        each = [[f"{r[0]._procedure.short_name}:", *notes_on(r)] for r in by_test.values()]
        notes = [*map(" ".join, each), *notes, *source_notes(results)]
    rows = [[record.get(key, "") for key in keys] for record in records]
    title, left = shared_title(r._procedure for r in results), 1 if len(by_test) == 1 else 2
    return Table(title, [name for _, name in keys], [Panel("", rows)], notes, left)
