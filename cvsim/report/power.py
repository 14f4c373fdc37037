"""A table of rejection rates."""

import itertools

import pandas as pd

from cvsim.report.layout import Panel, Table
from cvsim.report.records import Record, number, percent, render, settings
from cvsim.simulation.spec.grid import DGP_PREFIX, is_generator_key


def axes_of(frame: pd.DataFrame) -> list[str]:
    return list(frame.columns[: frame.columns.get_loc("rate")])


def basis(frame: pd.DataFrame) -> str:
    if frame.attrs["level"] is None:
        return "Against the critical values given."
    return f"Size-adjusted: {percent(frame.attrs['level'])} on {frame.attrs['null']}."


def power_table(frame: pd.DataFrame, format: str) -> str:
    records = frame.to_dict("records")
    return render(format, lambda: [_panels(frame, records)], lambda: records)


def _panels(frame: pd.DataFrame, records: list[Record]) -> Table:
    varied = [axis for axis in axes_of(frame) if is_generator_key(axis)]

    def heading(record: Record) -> str:
        bounds = (number(record[key], 3) for key in ("critical_low", "critical_high"))
        options = settings({axis: record[axis] for axis in axes_of(frame) if axis not in varied})
        return f"{options}; critical value {' and '.join(filter(None, bounds))}"

    def row(record: Record) -> list[str]:
        figures = [number(record[key], 4) for key in ("rate", "std_error")]
        return [*(str(record[axis]) for axis in varied), *figures]

    groups = itertools.groupby(records, heading)
    panels = [Panel(name, [row(record) for record in group]) for name, group in groups]
    header = [*(axis.removeprefix(DGP_PREFIX) for axis in varied), "rejection rate", "std. error"]
    return Table(frame.attrs["title"], header, panels, notes_of(frame), len(varied))


def notes_of(frame: pd.DataFrame) -> list[str]:
    fixed = frame.attrs["settings"]
    by_test = {f" of {test}": fixed[test] for test in fixed} if "test" in frame else {"": fixed}
    notes = [
        basis(frame),
        f"Data: {frame.attrs['data']}; {frame['replications'].min():,} replications or more.",
        *(f"Settings{whose}: {settings(values)}." for whose, values in by_test.items()),
    ]
    if lost := frame["non_finite"].sum():
        notes.append(f"{lost:,} draws gave no finite statistic, and are left out.")
    return notes
