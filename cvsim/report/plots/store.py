"""A store's densities, and its critical values against T."""

from collections import defaultdict
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from cvsim.errors import InputError, StoreError
from cvsim.fields import Keys
from cvsim.report.plots.figure import (
    MAX_LINES,
    MAX_PANELS,
    PALETTE,
    Plot,
    density,
    drawing,
    line_styles,
    size_axis,
)
from cvsim.report.records import percent, settings
from cvsim.simulation.distribution import Distribution
from cvsim.simulation.spec.grid import Cell
from cvsim.simulation.spec.model import parse_probabilities
from cvsim.simulation.spec.outline import Outline
from cvsim.simulation.store.location import Location
from cvsim.simulation.store.query import select
from cvsim.simulation.store.reading import read_counts

Curves = dict[str, dict[int, Distribution]]  # by the other axes' labels, then by T


def plot_store(path: Location, probability: object, selection: Keys) -> Plot:
    def wanted(outline: Outline) -> set[Cell]:
        grid = select(path, outline.grid, selection)
        if (lines := grid.size // len(grid.values["T"])) > MAX_LINES:
            flags = ", ".join(f"--{axis.replace('_', '-')}" for axis in grid.axes[1:])
            raise InputError(
                f"{path}: {lines} lines are over the limit of {MAX_LINES}. Use {flags}."
            )
        return set(grid.cells())

    manifest, cells = read_counts(path, wanted)
    outline, grid = manifest.outline, manifest.outline.grid
    curves: Curves = defaultdict(dict)
    drawn = [cell for cell in grid.cells() if cell in cells and cells[cell].finite]
    for cell in drawn:
        labels: dict[str, Any] = {axis: grid.named(cell)[axis] for axis in grid.axes}
        T = labels.pop("T")
        curves[settings(labels)][T] = cells[cell]
    if not curves:
        raise StoreError(f"{path}: those cells have no replications yet. Run a spec that has them.")
    if probability is None:
        upper = outline.tail_of(drawn[0]) == "upper"
        probability = [0.9, 0.95, 0.99] if upper else [0.01, 0.05, 0.1]
    probabilities = parse_probabilities(probability)
    if len(probabilities) > MAX_PANELS:
        raise InputError(f"probability: a plot has room for {MAX_PANELS}.")

    with drawing(outline.title or outline.name, 9, 7) as figure:
        top, bottom = figure.subfigures(2, squeeze=False).flat
        _densities(top.subplots(), curves)
        panels = bottom.subplots(1, len(probabilities), squeeze=False)[0]
        for axes, p in zip(panels, probabilities, strict=True):
            _against_sample_size(axes, curves, p)
        bottom.supxlabel("T. Bands and bars are two Monte Carlo standard errors.", fontsize=9)
    return figure


def _densities(axes: Axes, curves: Curves) -> None:
    sizes = sorted({T for by_size in curves.values() for T in by_size})
    # Many rules are compared at the largest T; a single rule is shown across T.
    if len(curves) > 1:
        lines = {
            name if max(by_size) == sizes[-1] else f"{name}, T = {max(by_size)}": by_size
            for name, by_size in curves.items()
        }
        axes.set_title(f"Densities at T = {sizes[-1]}")
    else:
        ((name, by_size),) = curves.items()
        spread = np.unique(np.linspace(0, len(sizes) - 1, len(PALETTE)).round().astype(int))
        lines = {f"T = {sizes[i]}": {sizes[i]: by_size[sizes[i]]} for i in spread}
        axes.set_title(f"Densities, {name}" if name else "Densities")
    for (name, by_size), style in zip(lines.items(), line_styles(), strict=False):
        axes.plot(*density(by_size[max(by_size)]), label=name, linewidth=1.2, **style)
    axes.set_ylim(bottom=0)
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), fontsize=8)


def _against_sample_size(axes: Axes, curves: Curves, p: float) -> None:
    for by_size, style in zip(curves.values(), line_styles(), strict=False):
        sizes = sorted(by_size)
        values = np.array([by_size[T].quantile(p) for T in sizes])
        margin = 2 * np.array([by_size[T].std_error(p) for T in sizes])
        axes.errorbar(sizes, values, margin, marker="o", markersize=3, linewidth=1.2, **style)
        band = values - margin, values + margin
        axes.fill_between(sizes, *band, color=style["color"], alpha=0.2, linewidth=0)
    size_axis(axes, sorted({T for by_size in curves.values() for T in by_size}))
    axes.set_title(f"The {percent(p)} point")
