"""A result as one row of another result's table of statistics."""

from collections.abc import Mapping, Sequence

from cvsim.report.layout import Panel, Row
from cvsim.report.records import Record, number, percent
from cvsim.report.result import Result
from cvsim.report.summaries import critical_text, pvalue_of


def statistic_text(result: Result, digits: int | None) -> str:
    return number(result.stat, 3 if digits is None else digits)


def with_robust(rows: list[Row], results: Sequence[Result]) -> list[Row]:
    texts = [result._robust.text() for result in results]
    if not any(texts):
        return rows
    return [[*row, text] for row, text in zip(rows, ["robust p", *texts], strict=True)]


def tests_panel(
    heading: str, corner: str, tests: Mapping[str, Result], digits: int | None
) -> Panel:
    """A row for each of the labelled `tests`, which share a level."""
    level = next(iter(tests.values())).level
    rows = [[corner, "statistic", f"{percent(level)} point", "p-value"]]
    for label, each in tests.items():
        rows.append(
            [
                label,
                statistic_text(each, digits),
                critical_text(each, level, digits),
                pvalue_of(each),
            ]
        )
    return Panel(heading, with_robust(rows, list(tests.values())))


def row_record(result: Result) -> Record:
    robust = result._robust.known
    return result._varied | {
        "stat": result.stat,
        "pvalue": result.pvalue,
        "pvalue_std_error": result.pvalue_std_error,
        "reject": result.reject,
        "critical_values": result.critical_values.rename(str).to_dict(),
        "robust_pvalue": robust.pvalue if robust else None,
    }
