"""How a table of results lists the series that could not be tested."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from cvsim.errors import suggest
from cvsim.report.layout import Table
from cvsim.report.records import Record

_MOST_NOTES = 10


def with_notes(table: Table, skipped: Mapping[str, str]) -> Table:
    notes = [f"Skipped {name}: {reason}" for name, reason in skipped.items()]
    if len(notes) > _MOST_NOTES:
        notes[_MOST_NOTES:] = [
            f"Skipped {len(notes) - _MOST_NOTES:,} more; the JSON or CSV has each."
        ]
    return replace(table, notes=notes + table.notes)


def with_records(records: Sequence[Record], skipped: Mapping[str, str]) -> list[Record]:
    """A skipped series has the keys of the others, with nothing but its name and its reason."""
    if not skipped:
        return list(records)
    blank = dict.fromkeys(key for record in records for key in record)
    rest = [blank | {"series": name, "skipped": reason} for name, reason in skipped.items()]
    return [record | {"skipped": None} for record in records] + rest


def no_such_series(name: str, tested: Sequence[str], skipped: Mapping[str, str]) -> KeyError:
    if name in skipped:
        return KeyError(f"{name!r} was skipped: {skipped[name]}")
    return KeyError(f"no series {name!r}. {suggest(name, tested, 'series')}")
