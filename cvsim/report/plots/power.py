"""Rejection rates as curves."""

import os
import textwrap
from collections.abc import Mapping

import pandas as pd

from cvsim.errors import InputError
from cvsim.report.plots.figure import MAX_LINES, Plot, check_destination, drawing, line_styles
from cvsim.report.power import axes_of, basis
from cvsim.report.records import settings
from cvsim.spec.grid import DGP_PREFIX, Grid, is_generator_key
from cvsim.text import printable


def _across(lengths: Mapping[str, int]) -> str:
    """The generator's longest axis; or, if it has none, the longest."""
    return max(
        lengths, key=lambda axis: (is_generator_key(axis) and lengths[axis] > 1, lengths[axis])
    )


def check_plot(path: str | os.PathLike[str], grid: Grid) -> None:
    check_destination(path)
    across = _across(dict(zip(grid.axes, grid.shape, strict=True)))
    if (lines := grid.size // len(grid.values[across])) > MAX_LINES:
        raise InputError(f"{path}: {lines} curves are over the limit of {MAX_LINES}. Use fewer.")


def plot_power(frame: pd.DataFrame) -> Plot:
    across = _across({axis: frame[axis].nunique(dropna=False) for axis in axes_of(frame)})
    others = [axis for axis in axes_of(frame) if axis != across]
    names = [settings(row) for row in frame[others].to_dict("records")] or [""] * len(frame)
    with drawing(frame.attrs["title"], 7.5, 4.5) as figure:
        axes = figure.subplots()
        for (name, curve), style in zip(
            frame.groupby(pd.Series(names), sort=False), line_styles(), strict=False
        ):
            x = curve[across] if curve[across].dtype.kind in "iuf" else curve[across].map(str)
            label = name.replace(DGP_PREFIX, "") or None
            axes.errorbar(
                x,
                curve["rate"],
                2 * curve["std_error"],
                marker="o",
                markersize=3,
                label=label,
                **style,
            )
        if frame.attrs["level"] is not None:
            axes.axhline(frame.attrs["level"], color="grey", linestyle=":", label="level")
        axes.set(ylim=(0, 1.02), xlabel=across.removeprefix(DGP_PREFIX), ylabel="rejection rate")
        axes.set_title(
            textwrap.fill(printable(f"{basis(frame)} Bars are two standard errors."), 90)
        )
        if axes.get_legend_handles_labels()[0]:
            axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), fontsize=8)
    return figure
