"""The answer to a query of a store."""

from collections.abc import Sequence

import pandas as pd

from cvsim.report.layout import Panel, Table
from cvsim.report.records import number, pvalue_text, render

_FORMS = {
    "probability": "{:.10g}".format,
    "stat": "{:.10g}".format,
    "critical_value": lambda value: number(value, 4),
    "pvalue": pvalue_text,
    "std_error": "{:.2g}".format,
    "replications": "{:,}".format,
    "non_finite": "{:,}".format,
}


def answers(frame: pd.DataFrame, title: str, format: str, notes: Sequence[str] = ()) -> str:
    records = frame.to_dict("records")
    shown = [name for name in frame if name != "non_finite" or frame[name].any()]
    rows = [[_FORMS.get(name, str)(record[name]) for name in shown] for record in records]
    labels = sum(name not in _FORMS for name in shown)
    return render(
        format, lambda: [Table(title, shown, [Panel("", rows)], [*notes], labels)], lambda: records
    )
