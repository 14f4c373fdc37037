"""A series' outliers, and its residuals' diagnostics before and after."""

from collections.abc import Sequence

from cvsim.inference.diagnostics import LONGEST_FOR_BDS
from cvsim.inference.screening import Screening
from cvsim.report.layout import Panel, Table
from cvsim.report.outcomes import outlier_records, outlier_rows
from cvsim.report.records import (
    Record,
    as_csv,
    as_json,
    check_format,
    number,
    percent,
    pvalue_text,
    render,
)
from cvsim.series.calendar import plain_label

_TYPES = "AO lasts one period, LS for good, TC dies away, and IO follows the ARIMA."


def formatted(screenings: Sequence[Screening], format: str) -> str:
    if check_format(format) == "json":
        records = [record(screening) for screening in screenings]
        return as_json(records[0] if len(records) == 1 else records)
    if check_format(format) == "csv" and not any(each.outliers for each in screenings):
        return "series,date,type,size,t_ratio\n"
    return render(
        format,
        lambda: [table for each in screenings for table in (_outliers(each), _diagnostics(each))],
        lambda: [
            {"series": each.series.name} | row
            for each in screenings
            for row in outlier_records(each.series, each.outliers)
        ],
    )


def record(screening: Screening) -> Record:
    return {
        "series": screening.series.name,
        "log": screening.series.logged,
        "T": len(screening.corrected),
        "order": list(screening.order),
        "parameters": screening.parameters,
        "threshold": screening.threshold,
        "outliers": outlier_records(screening.series, screening.outliers),
        "diagnostics": {
            name: {"before": before._asdict(), "after": screening.after[name]._asdict()}
            for name, before in screening.before.items()
        },
        "corrected": screening.corrected.tolist(),
    }


def corrected_csv(screenings: Sequence[Screening]) -> str:
    """Long form, with a row for each series and date."""
    return as_csv(
        [
            {
                "series": each.series.display_name,
                "date": plain_label(date),
                "observed": y,
                "corrected": z,
            }
            for each in screenings
            for date, y, z in zip(
                each.series.index, each.series.values, each.corrected, strict=True
            )
        ]
    )


def _outliers(screening: Screening) -> Table:
    source = f", the simulated {percent(screening.level)} point" if screening.level else ""
    fitted = ", ".join(f"{name} {value:.4g}" for name, value in screening.parameters.items())
    notes = [
        f"ARIMA{screening.order}: {fitted}.",
        f"Threshold for the t-ratio: {screening.threshold:.3g}{source}.",
        _TYPES if screening.outliers else "No outlier was found.",
    ]
    if screening.is_cut_short:
        notes.append(
            "The search stopped at its limit on outliers. The model may not suit the series."
        )
    rows = outlier_rows(screening.series, screening.outliers)
    title = f"Outliers in {screening.series.display_name}"
    return Table(title, ["date", "type", "size", "t-ratio"], [Panel("", rows)], notes, 2)


def _diagnostics(screening: Screening) -> Table:
    rows = [
        [
            name,
            *(
                text
                for d in (before, screening.after[name])
                for text in (number(d.value, 2), pvalue_text(d.pvalue))
            ),
        ]
        for name, before in screening.before.items()
    ]
    notes = ["The p-values are asymptotic."]
    if not any(name.startswith("BDS") for name in screening.before):
        notes.append(f"The BDS test needs statsmodels, and up to {LONGEST_FOR_BDS:,} observations.")
    header = ["", "before", "p-value", "after", "p-value"]
    return Table(
        "The ARIMA's residuals, before and after correction", header, [Panel("", rows)], notes
    )
