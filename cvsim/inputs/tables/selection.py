"""The rows and columns that the user asks for."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from cvsim.errors import SeriesError, brief
from cvsim.inputs.cells import filled_forward, items_in, same_name
from cvsim.inputs.choices import Choices
from cvsim.inputs.dates.forms import looks_like_date
from cvsim.inputs.observations import MAX_SERIES, too_many_series
from cvsim.inputs.tables.table import Field, Rows, Table, among, listed, matches

_MOST_LABELS = 5


def with_merged_labels_filled(table: Table) -> Table:
    """A spreadsheet merges a unit's label over its rows, so that only the first has it."""
    fields = list(table.fields)
    for position, field in enumerate(fields[:_MOST_LABELS]):
        if (
            field.cells.dtype != object
            or field.holds_numbers
            or field.distinct < 2
            or looks_like_date(field.texts[0])
        ):
            continue
        labelled = ~field.blanks
        if labelled[0] and not (labelled[1:] & labelled[:-1]).any():
            fields[position] = replace(
                field, cells=pd.Index(filled_forward(field.texts), dtype=object)
            )
    return replace(table, fields=fields)


def filtered(table: Table, choices: Choices) -> Table:
    """By --where. In a table that had its dates across the top, that chooses columns."""
    for name, wanted in choices.where.items():
        if heading := _heading_of_keys(table, name):
            known = [field.keys[heading] for field in table.fields if field.keys]
            values = _values(table, heading, known, wanted)
            fields = [f for f in table.fields if not f.keys or f.keys[heading] in values]
            table = replace(table, fields=fields)
        else:
            field = table.field_named(name, "--where")
            values = _values(table, field.name, field.texts, wanted)
            table = table.take(np.flatnonzero([text in values for text in field.texts]))
    return table


def _heading_of_keys(table: Table, name: str) -> str | None:
    headings = next((list(field.keys) for field in table.fields if field.keys), [])
    found = next((heading for heading in headings if same_name(heading, name)), None)
    if headings and not found:
        hint = among(name, headings, "columns of labels")
        raise SeriesError(f"{table.origin}: no column of labels {brief(name)}. {hint}")
    return found


def _values(table: Table, name: str, texts: Sequence[str], wanted: Sequence[str]) -> set[str]:
    known = list(dict.fromkeys(texts))

    def spelt(value: str) -> list[str]:
        return [value] if value in known else [k for k in known if k.casefold() == value.casefold()]

    found = set()
    for value in items_in(wanted, spelt):
        if not spelt(value):
            raise SeriesError(
                f"{table.origin}: --where: no row has {brief(value)} in {brief(name)}. "
                f"{among(value, known, 'values')}"
            )
        found.update(spelt(value))
    return found


def named_by_keys(table: Table, choices: Choices) -> tuple[Table, Choices]:
    """A table that had its dates across the top has a column for each unit of --by already."""
    headings = [heading for name in choices.by if (heading := _heading_of_keys(table, name))]
    if not headings:
        return table, choices
    fields = [
        replace(f, names=(", ".join(f.keys[h] for h in headings), *f.names)) if f.keys else f
        for f in table.fields
    ]
    for name, count in Counter(field.name for field in fields if field.keys).items():
        if count > 1:
            raise SeriesError(
                f"{table.origin}: {brief(name)} has {count} series. Add --where or another --by."
            )
    return replace(table, fields=fields), replace(choices, by=(), otherwise="every series")


def groups(table: Table, choices: Choices, columns: int) -> dict[str, Rows]:
    """The rows of each unit of --by, in the order in which they first appear."""
    fields = table.fields_named(choices.by, "--by")
    if not fields:
        return {"": np.arange(len(table))}
    keys = [
        ", ".join(t or "(blank)" for t in row)
        for row in zip(*(f.texts for f in fields), strict=True)
    ]
    codes, units = pd.factorize(np.array(keys, dtype=object))
    if len(units) * columns > MAX_SERIES:
        raise too_many_series(len(units) * columns)
    rows = np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes))[:-1])
    return dict(zip(units, rows, strict=True))


def chosen_fields(
    table: Table, series: list[Field], others: list[Field], choices: Choices
) -> list[Field]:
    """`others` are taken only by name, as they hold dates, text or nothing."""
    if choices.columns:
        return _named(table, series, others, choices.columns)
    if not series:
        raise SeriesError(f"{table.origin}: holds no column of numbers{_why_not(others)}.")
    if choices.otherwise != "the only series":
        return series
    varying = [field for field in series if field.distinct > 1] or series
    if len(varying) > 1:
        raise SeriesError(
            f"{table.origin}: choose with --column, or test --all. The columns are "
            f"{listed([field.name for field in series])}."
        )
    return varying


def _why_not(others: list[Field]) -> str:
    texts = [f"{brief(f.name)} starts with {brief(f.sample[0])}" for f in others if f.sample]
    return f": {'; '.join(texts[:3])}" if texts else " beside its dates"


def _named(
    table: Table, series: list[Field], others: list[Field], names: Sequence[str]
) -> list[Field]:
    def find(name: str) -> list[Field]:
        return matches(series, name) or matches(others, name)

    chosen = []
    for name in items_in(names, find):
        found = find(name)
        if len(found) > 1:
            each = [f"{field.position + 1} for {brief(field.name)}" for field in found]
            flag = "Add --where, or use" if found[0].keys else "Use"
            raise SeriesError(
                f"{table.origin}: {brief(name)} names several columns. {flag} --column with a "
                f"number: {listed(each, 8)}."
            )
        if not found:
            hint = among(name, [field.name for field in series], "columns")
            raise SeriesError(
                f"{table.origin}: no column of numbers is named {brief(name)}. {hint}"
            )
        chosen += found
    return list(dict.fromkeys(chosen))
