"""Any mix of results as one tidy table, with a row for each."""

from collections import defaultdict
from collections.abc import Sequence
from typing import TYPE_CHECKING

import pandas as pd

from cvsim.report.columns import later_options
from cvsim.report.records import Record
from cvsim.report.robust import draw_what_is_quick

if TYPE_CHECKING:
    from cvsim.report.result import Result

_LEADING = ("T", "stat", "pvalue", "pvalue_std_error", "lags", "break_date", "reject")
_CONTEXT = ("test", "log", "diff", "start", "end", "level", "method", "pvalue_is_bound")
_DATING = ("date_column", "row_order")
_ROBUST = ("robust_pvalue", "robust_pvalue_std_error", "robust_reject")


def rows(results: Sequence["Result"]) -> list[Record]:
    """Every column, in plain values. Programs read them by position, so new ones go last."""
    records = [result._record() for result in results]
    last = [{key: record.pop(key) for key in ("diff", "pvalue_is_bound")} for record in records]
    for more, record in zip(last, records, strict=True):
        more["break_dates"] = "; ".join(map(str, record["break_dates"]))
        more |= {key: record.pop(key) for key in list(record) if key.startswith("robust_")}
        more["notices"] = " ".join(record["notices"])
        later = later_options(record["test"], record["options"])
        more |= {f"option_{key}": record["options"].pop(key) for key in later}
    dating = [{key: record.pop(key) for key in _DATING} for record in records]
    return _beside(_beside([_flat(record) for record in records], last), dating)


def frame(results: Sequence["Result"]) -> pd.DataFrame:
    """Without the words and the regressions, and with the series' own labels as dates."""
    draw_what_is_quick(results)
    leading = [r._varied | {key: getattr(r, key) for key in _LEADING} | r.details for r in results]
    others = [
        {key: row[key] for key in _CONTEXT}
        | {"post_break_date": result.post_break_date, "break_dates": result.break_dates}
        | {key: value for key, value in row.items() if key.startswith("critical_value_")}
        | label
        | result._conclusions()
        | {key: row[key] for key in (*_ROBUST, *_DATING)}
        for result, row, label in zip(results, rows(results), labels(results), strict=True)
    ]
    names = pd.Index([result.name for result in results], name="series")
    return pd.DataFrame(_beside(leading, others), names)


def labels(results: Sequence["Result"]) -> list[Record]:
    """The options that were lists, and others in which results of one test and series differ."""
    alike: dict[object, list[Record]] = defaultdict(list)
    for result in results:
        alike[result.test, result.name, result.diff, *result._varied.items()].append(result.options)
    differing = {
        key
        for first, *rest in alike.values()
        for key in first
        for other in rest
        if other[key] != first[key]
    }
    return [r._varied | {k: v for k, v in r.options.items() if k in differing} for r in results]


def _beside(left: list[Record], right: list[Record]) -> list[Record]:
    blank = dict.fromkeys(key for row in left for key in row)
    return [blank | first | second for first, second in zip(left, right, strict=True)]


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
