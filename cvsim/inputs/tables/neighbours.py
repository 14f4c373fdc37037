"""Series that each stand beside their own dates, as in: Date, gdp, Date, cpi."""

import re
from dataclasses import replace

from cvsim.inputs.tables.evidence import Evidence, evidence_of
from cvsim.inputs.tables.table import Field, Table


def side_by_side(table: Table) -> list[Table]:
    """A new table starts at dates that follow a series, under the same name or after a blank."""
    fields = table.fields
    starts, first, has_series = [0], None, False
    for position, field in enumerate(fields[:-1]):
        if first is None:
            first = field if _holds_dates(field) else None
            if first and first.is_index:
                break
            continue
        before = fields[position - 1]
        # In a file with no header, a second column of dates may be each period's end.
        again = _stem(field) == _stem(first) and bool(_stem(field) or _stem(fields[position + 1]))
        marked = again or (before.is_unnamed and not before.distinct)
        if has_series and marked and _holds_dates(field) and not field.cells.equals(first.cells):
            starts.append(position)
            has_series = False
        else:
            has_series |= field.holds_numbers
    ends = [*starts[1:], len(fields)]
    return [replace(table, fields=fields[a:b]) for a, b in zip(starts, ends, strict=True)]


def _holds_dates(field: Field) -> bool:
    """However short it is beside the others."""
    return evidence_of(field.take(~field.blanks)) == Evidence.DATES


def _stem(field: Field) -> str:
    """pandas calls a second Date Date.1, and people Date2."""
    return "" if field.is_unnamed else re.sub(r"[._ ]?\d+$", "", field.name).casefold()
