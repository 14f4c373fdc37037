"""The US GNP applications of Christiano (1988) and Perron (1990), on a file of the user's."""

import math
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from cvsim.api.reading import read
from cvsim.api.testing import run_test
from cvsim.errors import InputError, SeriesError, brief
from cvsim.fields import Keys
from cvsim.inputs.containers import columns_of
from cvsim.methods.trend_break.perron import Perron
from cvsim.papers.data import printed
from cvsim.papers.replication import Replication, tally
from cvsim.report.layout import Panel, Row, Table
from cvsim.report.records import Record, number, pvalue_text
from cvsim.report.result import Result

# The rise in the logarithm over either sample is about 1.3. That of nominal GNP is about 2.9.
_LEAST_RISE, _MOST_RISE = 0.7, 2.0
_VINTAGE = (
    "The paper's figures are in parentheses. Its vintage of the data differs from later ones."
)


class Gnp(NamedTuple):
    logs: pd.Series
    source: str  # a note on the table


def read_gnp(file: Path, column: str | None, first: str, last: str) -> Gnp:
    """With no `column`, the one that covers the paper's quarters and grows as real GNP did."""
    frame, quarters = read(file, column), pd.period_range(first, last, freq="Q")
    index = frame.index.to_period("Q") if isinstance(frame.index, pd.DatetimeIndex) else frame.index
    is_quarterly = isinstance(index, pd.PeriodIndex) and index.freqstr == quarters.freqstr
    if not is_quarterly or not index.is_unique:
        raise SeriesError(f"{file.name} has no quarterly dates, such as {first}.")
    frame, found, faults = frame.set_axis(index).reindex(quarters), [], []
    for name, values in frame.items():
        try:
            logs, form = _as_logs(values)
        except SeriesError as error:
            faults.append(f"{brief(name)} {error}")
        else:
            found.append(Gnp(logs, f"Data: {form} {name} in {file.name}, {first} to {last}."))
    if not found:
        raise SeriesError(
            f"{file.name} has no US real GNP from {first} to {last}: {'; '.join(faults[:5])}."
        )
    if len(found) > 1:
        names = ", ".join(brief(each.logs.name) for each in found[:5])
        raise InputError(
            f"{file.name} has several series that could be GNP: {names}. Add --column."
        )
    return found[0]


def _as_logs(values: pd.Series) -> tuple[pd.Series, str]:
    if values.isna().any():
        raise SeriesError(f"has no value for {values.index[values.isna()][0]}")
    start, end = values.iloc[[0, -1]]
    if values.min() > 0 and _LEAST_RISE < math.log(end / start) < _MOST_RISE:
        return np.log(values), "the log of"
    if _LEAST_RISE < end - start < _MOST_RISE and values.diff().abs().max() < 0.1:
        return values, "the logs in"
    raise SeriesError(f"goes from {start:g} to {end:g}, while real GNP grew about 3.6 times")


def _result(test: str, gnp: Gnp, options: Keys) -> Result:
    (result,) = run_test(test, columns_of(gnp.logs), options | {"robust": "never"})
    return result


def _beside(result: Result, date: object, row: Record, value: str, printed_date: str) -> Record:
    return {
        "value": result.stat,
        "date": str(date),
        "pvalue": result.pvalue,
        "pvalue_is_bound": result.pvalue_is_bound,
        "printed_value": row[value],
        "printed_date": row[printed_date],
        "printed_pvalue": row["pvalue"],
    }


def _cells(record: Record) -> Row:
    pvalue = pvalue_text(record["pvalue"], record["pvalue_is_bound"])
    theirs = "" if math.isnan(record["printed_pvalue"]) else f" ({record['printed_pvalue']:g})"
    return [
        f"{record['date']} ({record['printed_date']})",
        f"{number(record['value'], 2)} ({number(record['printed_value'], 2)})",
        pvalue + theirs,
    ]


def _summary(paper: str, records: list[Record]) -> Table:
    searched = [r for r in records if r["searched"]]
    scored = [r for r in records if not math.isnan(r["printed_pvalue"])]
    checks = {
        "searches that find the printed date": [r["date"] == r["printed_date"] for r in searched],
        "statistics within 5%": [abs(r["value"] / r["printed_value"] - 1) <= 0.05 for r in records],
        "the same verdict at 5%": [
            (r["pvalue"] <= 0.05) == (r["printed_pvalue"] <= 0.05) for r in scored
        ],
    }
    return tally(paper, checks)


def christiano(file: Path, column: str | None, replications: int | None) -> Replication:
    gnp, records = read_gnp(file, column, "1948Q1", "1987Q4"), []
    for row in printed("christiano_gnp"):
        # His dates follow the break.
        first, last = (pd.Period(row[key]) - 1 for key in ("first_date", "last_date"))
        window = (
            {"break_date": first} if first == last else {"first_date": first, "last_date": last}
        )
        keys = {key: row[key] for key in ("statistic", "null_model")}
        options = keys | ({} if pd.isna(first) else window) | {"replications": replications}
        result = _result("christiano", gnp, options)
        dates = "all" if pd.isna(first) else f"{first + 1} to {last + 1}"
        records.append(
            {"source": row["source"], "searched": "" if first == last else dates}
            | keys
            | _beside(result, result.post_break_date, row, "value", "date")
        )
    rows: dict[str, list[Row]] = {}
    for r in records:
        rows.setdefault(r["source"], []).append(
            [r["statistic"], r["searched"], r["null_model"], *_cells(r)]
        )
    table = Table(
        "Christiano (1988): US real GNP",
        ["statistic", "dates searched", "null", "first date after", "value", "p-value"],
        [Panel(*each) for each in rows.items()],
        [gnp.source, _VINTAGE, "The p-values are bootstrapped, as his 1,000 draws were."],
        label_columns=3,
    )
    return Replication([table, _summary("Christiano (1988)", records)], records)


def perron(file: Path, column: str | None, replications: int | None) -> Replication:
    gnp, records = read_gnp(file, column, "1947Q1", "1986Q3"), []
    for row in printed("perron_gnp"):
        keys = {"break_rule": row["break_rule"], "k": row["lag_rule"], "kmax": row["kmax"]}
        result = _result(
            "perron", gnp, keys | {"model": 3, "kmin": 1, "replications": replications}
        )
        lags = None if math.isnan(row["lags"]) else int(row["lags"])
        records.append(
            {
                "table": row["table"],
                "searched": "all",
                **keys,
                "lags": result.lags,
                "printed_lags": lags,
            }
            | _beside(result, result.break_date, row, "statistic", "break_date")
            | {"at_printed": None if lags is None else _at(gnp, row["break_date"], lags)}
        )
    rows: dict[str, list[Row]] = {}
    for r in records:
        heading = f"Table {r['table']}: {r['break_rule']}, kmax = {r['kmax']}"
        orders = f"{r['lags']} ({r['printed_lags'] or 'unreadable'})"
        rows.setdefault(heading, []).append(
            [r["k"], orders, *_cells(r), number(r["at_printed"], 2)]
        )
    table = Table(
        "Perron (1990), Tables IX and X: US real GNP, Model 3",
        ["k", "lags", "last date before", "t", "p-value", "t at his date and lags"],
        [Panel(*each) for each in rows.items()],
        [
            gnp.source,
            _VINTAGE,
            "His p-values are for kmax = 5, and ours for the kmax that is used.",
        ],
    )
    return Replication([table, _summary("Perron (1990)", records)], records)


def _at(gnp: Gnp, date: str, lags: int) -> float:
    observation = gnp.logs.index.get_loc(date) + 1
    test = Perron(model=3, k=lags, break_rule="fixed", break_date=observation)
    return test.examine(gnp.logs.to_numpy()).statistic
