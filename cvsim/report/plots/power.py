"""Rejection rates as curves."""

import os
import textwrap
from collections.abc import Mapping, Sequence

import pandas as pd

from cvsim.errors import InputError
from cvsim.report.plots.figure import MAX_LINES, SUFFIXES, Plot, drawing, line_styles
from cvsim.report.power import axes_of, basis
from cvsim.report.records import settings
from cvsim.report.saving import check_destination
from cvsim.simulation.spec.grid import DGP_PREFIX, Grid, is_generator_key
from cvsim.text import printable


def _across(lengths: Mapping[str, int]) -> str:
    """The generator's longest axis; or, if it has none, the longest."""
    return max(lengths, key=lambda a: (is_generator_key(a) and lengths[a] > 1, lengths[a]))


def check_plot(path: str | os.PathLike[str], grids: Sequence[Grid]) -> None:
    check_destination(path, SUFFIXES)
    across = _across({a: n for grid in grids for a, n in zip(grid.axes, grid.shape, strict=True)})
    lines = sum(grid.size // len(grid.values.get(across, [None])) for grid in grids)
    if lines > MAX_LINES:
        raise InputError(f"{path}: {lines} curves are over the limit of {MAX_LINES}. Use fewer.")


def plot_power(frame: pd.DataFrame) -> Plot:
    lengths = {axis: frame[axis].nunique(dropna=False) for axis in axes_of(frame) if axis != "test"}
    across = _across(lengths)
    others = [axis for axis in axes_of(frame) if axis != across]
    rows = frame.to_dict("records")
    names = [settings({a: row[a] for a in others if row[a] is not None}) for row in rows]
    with drawing(frame.attrs["title"], 7.5, 4.5) as figure:
        axes = figure.subplots()
        curves = frame.groupby(pd.Series(names), sort=False)
        for (name, curve), style in zip(curves, line_styles(), strict=False):
            x = curve[across] if curve[across].dtype.kind in "iuf" else curve[across].map(str)
            style |= {"marker": "o", "markersize": 3, "label": name.replace(DGP_PREFIX, "") or None}
            axes.errorbar(x, curve["rate"], 2 * curve["std_error"], **style)
        if frame.attrs["level"] is not None:
            axes.axhline(frame.attrs["level"], color="grey", linestyle=":", label="level")
        axes.set(ylim=(0, 1.02), xlabel=across.removeprefix(DGP_PREFIX), ylabel="rejection rate")
        caption = printable(f"{basis(frame)} Bars are two standard errors.")
        axes.set_title(textwrap.fill(caption, 90))
        if axes.get_legend_handles_labels()[0]:
            axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), fontsize=8)
    return figure
