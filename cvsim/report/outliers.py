"""A series' outliers, and its residuals' diagnostics before and after."""

from collections.abc import Mapping, Sequence

from cvsim.inference.diagnostics import LONGEST_FOR_BDS
from cvsim.inference.outliers import OutlierSearch
from cvsim.report.layout import Panel, Table
from cvsim.report.notices import on_dates
from cvsim.report.records import (
    PRINTED_FORMS,
    Record,
    as_csv,
    as_json,
    number,
    percent,
    pvalue_text,
)
from cvsim.report.skipped import with_notes, with_records
from cvsim.report.summaries import outlier_records, outlier_rows

_TYPES = "AO lasts one period, LS for good, TC dies away, and IO follows the ARIMA."


def formatted(
    searches: Sequence[OutlierSearch],
    format: str,
    digits: int = 2,
    skipped: Mapping[str, str] | None = None,
) -> str:
    if format == "json":
        records = with_records([record(search) for search in searches], skipped or {})
        return as_json(records[0] if len(records) == 1 else records)
    if format == "csv" and not any(each.outliers for each in searches):
        return "series,date,type,size,t_ratio\n"
    if format == "csv":
        found = [(each.series, each.outliers) for each in searches]
        return as_csv([{"series": s.name} | row for s, o in found for row in outlier_records(s, o)])
    tables = [table(each, digits) for each in searches for table in (_outliers, _diagnostics)]
    tables[-1] = with_notes(tables[-1], skipped or {})
    return "\n".join(map(PRINTED_FORMS[format], tables))


def record(search: OutlierSearch) -> Record:
    return {
        "series": search.series.name,
        "log": search.series.logged,
        "T": len(search.corrected),
        "order": list(search.order),
        "parameters": search.parameters,
        "threshold": search.threshold,
        "outliers": outlier_records(search.series, search.outliers),
        "diagnostics": {
            name: {"before": before._asdict(), "after": search.after[name]._asdict()}
            for name, before in search.before.items()
        },
        "corrected": search.corrected.tolist(),
        "date_column": search.series.dating.column,
        "row_order": search.series.dating.order,
    }


def corrected_csv(searches: Sequence[OutlierSearch]) -> str:
    """Long form, with a row for each series and date."""
    rows = []
    for each in searches:
        name = each.series.display_name
        dates = map(each.series.plain, range(1, len(each.corrected) + 1))
        for date, y, z in zip(dates, each.series.values, each.corrected, strict=True):
            rows.append({"series": name, "date": date, "observed": y, "corrected": z})
    return as_csv(rows)


def _outliers(search: OutlierSearch, digits: int) -> Table:
    source = f", the simulated {percent(search.level)} point" if search.level else ""
    fitted = ", ".join(f"{name} {value:.4g}" for name, value in search.parameters.items())
    notes = [
        f"ARIMA{search.order}: {fitted}.",
        f"Threshold for the t-ratio: {search.threshold:.3g}{source}.",
        _TYPES if search.outliers else "No outlier was found.",
        on_dates([search.series]),
    ]
    if search.is_cut_short:
        notes += ["The search stopped at its limit on outliers. The model may not suit the series."]
    rows = outlier_rows(search.series, search.outliers, digits)
    title = f"Outliers in {search.series.display_name}"
    return Table(title, ["date", "type", "size", "t-ratio"], [Panel("", rows)], notes, 2)


def _diagnostics(search: OutlierSearch, digits: int) -> Table:
    rows = [[name] for name in search.before]
    for diagnostics in (search.before, search.after):
        for row in rows:
            value, pvalue = diagnostics[row[0]]
            row += [number(value, digits), pvalue_text(pvalue)]
    notes = ["The p-values are asymptotic."]
    if not any(name.startswith("BDS") for name in search.before):
        notes.append(f"The BDS test needs statsmodels, and up to {LONGEST_FOR_BDS:,} observations.")
    header = ["", "before", "p-value", "after", "p-value"]
    title = "The ARIMA's residuals, before and after correction"
    return Table(title, header, [Panel("", rows)], notes)
