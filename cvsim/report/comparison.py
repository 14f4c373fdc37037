"""The rejection rates of several tests, side by side."""

from collections.abc import Mapping

import pandas as pd

from cvsim.report.layout import Panel, Table
from cvsim.report.power import axes_of, notes_of
from cvsim.report.records import Record, number, render, settings
from cvsim.simulation.spec.grid import DGP_PREFIX, is_generator_key


def stacked(frames: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """Under a first column `test`. An axis that a test lacks is None in its rows."""
    axes = dict.fromkeys(["test", *(axis for each in frames.values() for axis in axes_of(each))])
    rows = [
        axes | {"test": test} | row
        for test, each in frames.items()
        for row in each.to_dict("records")
    ]
    frame = pd.DataFrame(rows, dtype=object)
    ragged = [axis for axis in axes if frame[axis].isna().any()]
    return frame.infer_objects().assign(**{axis: frame[axis] for axis in ragged})


def comparison_table(frame: pd.DataFrame, format: str) -> str:
    records = frame.to_dict("records")
    return render(format, lambda: [_across(frame, records)], lambda: records)


def _across(frame: pd.DataFrame, records: list[Record]) -> Table:
    """A panel for each T, and a column for each test."""
    varied = [axis for axis in axes_of(frame) if is_generator_key(axis)]
    options = [axis for axis in axes_of(frame) if axis not in ("test", "T", *varied)]
    sizes: dict[int, dict[tuple[str, ...], dict[str, str]]] = {}
    headings: dict[str, None] = {}
    for record in records:
        own = settings({axis: record[axis] for axis in options if record[axis] is not None})
        rows, labels = sizes.setdefault(record["T"], {}), tuple(str(record[a]) for a in varied)
        heading = f"{record['test']}, {own}" if own else record["test"]
        headings[heading] = None
        rows.setdefault(labels, {})[heading] = number(record["rate"], 4)
    panels = [
        Panel(f"T = {T}", [[*labels, *rates.values()] for labels, rates in rows.items()])
        for T, rows in sizes.items()
    ]
    header = [*(axis.removeprefix(DGP_PREFIX) for axis in varied), *headings]
    first = f"Rejection rates on the same draws; standard errors up to {frame.std_error.max():.2g}."
    return Table(frame.attrs["title"], header, panels, [first, *notes_of(frame)], len(varied))
