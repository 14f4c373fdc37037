"""A column's cells as numbers, with the user's codes for missing values."""

import contextlib
from collections.abc import Sequence

import numpy as np

from cvsim.errors import SeriesError
from cvsim.inputs.cells import Entry, Place, items_in, text_of
from cvsim.inputs.choices import Choices
from cvsim.inputs.numbers import Mark, evident_mark, is_number, parse_numbers
from cvsim.inputs.tables.table import SAMPLE, Field, Table
from cvsim.numerics.arrays import Floats


def usual_mark(table: Table, series: Sequence[Field]) -> Mark | None:
    """The table's decimal mark, for a column that does not show its own."""
    written = [field for field in series if field.cells.dtype == object][:50]
    entries = [entry for field in written for entry in field.cells[:SAMPLE]]
    if mark := evident_mark(entries):
        return mark
    # Semicolons come from places that write decimal commas, but not only from them.
    commas = any("," in text_of(entry) for entry in entries)
    return "." if table.separator == "," or (table.separator != ";" and not commas) else None


def values_of(field: Field, place: Place, choices: Choices, fallback: Mark | None) -> Floats:
    """With NaN where one is missing."""
    codes = items_in(choices.missing, is_number)  # -99,99 is one code, and -99.99,-999 two
    if field.has_typed_numbers:
        values: Floats = field.cells.to_numpy(float, na_value=np.nan, copy=True)
    else:
        spelt = {code.casefold() for code in codes}
        entries: list[Entry] = list(field.entries())
        if spelt:
            entries = ["" if text_of(entry).casefold() in spelt else entry for entry in entries]
        values = parse_numbers(entries, place, choices.decimal, fallback)
    for code in codes:
        with contextlib.suppress(SeriesError):  # a code need not be a number
            (number,) = parse_numbers([code], place, None, ".")
            values[np.isclose(values, number, rtol=1e-7, atol=0)] = np.nan  # float32 rounds it
    return values
