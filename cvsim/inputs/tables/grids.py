"""One series as a grid, with the years down and the months or quarters across."""

import itertools
import re
from dataclasses import replace

import numpy as np
import pandas as pd

from cvsim.errors import logger
from cvsim.inputs.choices import Choices
from cvsim.inputs.dates.forms import split_date
from cvsim.inputs.dates.serials import have_four_digits
from cvsim.inputs.tables.axis import candidates
from cvsim.inputs.tables.evidence import Evidence, numbers_in
from cvsim.inputs.tables.table import Field, Table, field_of, listed, matches

_FREQUENCIES = {12: "monthly", 4: "quarterly"}


def unstacked(table: Table, choices: Choices) -> Table:
    """The grid as one long column; or the table as it is, if it is no grid or is wanted so."""
    periods = _periods(table)
    year = _year_field(table, periods) if periods else None
    if year is None:
        return table
    frequency = _FREQUENCIES[len(periods)]
    named = [name for given in choices.columns for name in given.split(",")]
    if any(matches(table.fields, name) for name in named) or choices.frequency not in (
        None,
        frequency,
    ):
        return table
    # In a frame, an index of years is the user's own arrangement, and Q1 may be a quartile.
    in_words = not any(re.fullmatch(r"[A-Z]?\d+|[IV]+", f.name, re.IGNORECASE) for f in periods)
    plainly = bool(table.source) or (in_words and not year.is_index)
    across = f"{periods[0].name} to {periods[-1].name}"
    if not choices.frequency and (choices.otherwise == "every column" or not plainly):
        notice = "%s: %s were taken as separate series. To join them, give the frequency as %s."
        logger.warning(notice, table.origin, across, frequency)
        return table
    keys = table.fields_named(choices.by, "--by")
    others = [f for f in table.fields if f not in (*periods, year, *keys) and not f.is_index]
    left = listed([field.name for field in others if field.holds_numbers])
    notice = "%s: %s were read as one %s series%s. The frequency annual keeps them apart."
    logger.warning(notice, table.origin, across, frequency, f", without {left}" if left else "")
    return _long(
        table, year, periods, keys + [field for field in others if not field.holds_numbers]
    )


def _periods(table: Table) -> list[Field]:
    """The columns of January to December, or of the four quarters, in that order; or none."""
    fields = [field for field in table.fields if not field.is_index and field.names]
    if not 4 <= len(fields) <= 40:
        return []
    names = [re.sub(r"^(\d\d?)$", r"M\1", field.name) for field in fields]
    if any(re.fullmatch(r"Q0?5|M0|M14", name, re.IGNORECASE) for name in names):
        return []
    dates = [split_date(f"2000 {name}") for name in names]
    for kind, count in (("month", 12), ("quarter", 4)):
        found = [(d.n, f) for d, f in zip(dates, fields, strict=True) if d and d.kind == kind]
        if sorted(n for n, _ in found) == list(range(1, count + 1)):
            turns = {(b - a) % count for (a, _), (b, _) in itertools.pairwise(found)}
            if turns == {1} and found[0][0] != 1:  # such as April to March, which fall in two years
                notice = "%s: the columns from %s on may be a fiscal year's, and were not joined."
                logger.warning(notice, table.origin, found[0][1].name)
                return []
            return [field for _, field in sorted(found, key=lambda each: each[0])]
    return []


def _year_field(table: Table, periods: list[Field]) -> Field | None:
    rest = replace(table, fields=[field for field in table.fields if field not in periods])
    found = [axis for axis in candidates(rest) if axis.evidence >= Evidence.ROW_LABELS]
    best = max(found, key=lambda axis: (axis.evidence, axis.field.distinct), default=None)
    if best is None or (years := numbers_in(best.field)) is None or (years % 1).any():
        return None
    return best.field if have_four_digits(years) else None


def _long(table: Table, year: Field, periods: list[Field], labels: list[Field]) -> Table:
    count, years = len(periods), numbers_in(year)
    assert years is not None
    rows, turn = np.repeat(np.arange(len(table)), count), np.tile(np.arange(count), len(table))
    if (np.diff(years) < 0).mean() > 0.5:  # newest first throughout, and not by years alone
        turn = count - 1 - turn
    joint, columns = "M" if count == 12 else "Q", [list(field.entries()) for field in periods]
    cells = list(zip(rows.tolist(), turn.tolist(), strict=True))
    dates = [year.texts[row] and f"{year.texts[row]}{joint}{n + 1}" for row, n in cells]
    values = pd.Index([columns[n][row] for row, n in cells], dtype=object)
    fields = [
        field_of([year.name], dates, year.position),
        Field(("value",), values, periods[0].position),
        *(field.take(rows) for field in labels),
    ]
    return replace(table, fields=fields, numbers=table.numbers[rows])
