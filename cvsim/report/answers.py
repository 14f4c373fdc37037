"""The answer to a lookup, or to a query of a store."""

from collections.abc import Sequence

import pandas as pd

from cvsim.report.layout import Panel, Table
from cvsim.report.records import Record, number, percent, pvalue_text, render, settings

_FORMS = {"probability": ".10g", "stat": ".10g", "std_error": ".2g"}
_FORMS |= {"replications": ",", "non_finite": ","}


def answers(frame: pd.DataFrame, title: str, format: str, notes: Sequence[str] = ()) -> str:
    records = frame.to_dict("records")
    shown = [name for name in frame if name != "non_finite" or frame[name].any()]
    shown = [name for name in shown if name != "pvalue_is_bound"]
    rows = [[_text(record, name) for name in shown] for record in records]
    labels = sum(name not in (*_FORMS, "critical_value", "pvalue") for name in shown)
    table = Table(title, shown, [Panel("", rows)], list(notes), labels)
    return render(format, lambda: [table], lambda: records)


def by_date(frame: pd.DataFrame, title: str, format: str, digits: int) -> str:
    """`frame` has a row for each date, and a column for each probability."""
    rows = [
        [str(date), *(number(v, digits) for v in values)] for date, *values in frame.itertuples()
    ]
    note = f"Monte Carlo standard errors up to {max(frame.attrs['std_error'].values()):.2g}."
    table = Table(
        title,
        ["date", *map(percent, frame.columns)],
        [Panel("", rows)],
        [f"Options: {settings(frame.attrs['options'])}.", note],
    )
    long = frame.stack().rename("critical_value").reset_index()
    return render(format, lambda: [table], lambda: long.to_dict("records"))


def _text(record: Record, name: str) -> str:
    if name == "pvalue":
        return pvalue_text(record[name], record["pvalue_is_bound"])
    if name == "critical_value":
        return number(record[name], 4)
    return f"{record[name]:{_FORMS.get(name, '')}}"
