"""Response surfaces through their simulated points, and what they leave."""

import numpy as np

from cvsim.errors import InputError
from cvsim.inference.surfaces import Fitted
from cvsim.report.plots.figure import MAX_LINES, MAX_PANELS, Plot, drawing, line_styles, size_axis
from cvsim.report.records import percent, settings
from cvsim.simulation.surfaces.curve import PROBABILITIES


def plot_surfaces(fitted: Fitted, positions: list[int]) -> Plot:
    if len(fitted.surfaces) > MAX_LINES or len(positions) > MAX_PANELS:
        raise InputError(
            f"a plot has room for {MAX_LINES} surfaces and {MAX_PANELS} probabilities."
        )
    sizes = sorted({int(T) for _, surface in fitted.surfaces for T in surface.points.sizes})
    with drawing(fitted.outline.title or fitted.outline.name, 9, 6) as figure:
        panels = figure.subplots(2, len(positions), sharex=True, squeeze=False)
        for (top, bottom), i in zip(panels.T, positions, strict=True):
            bottom.axhspan(-2, 2, color="grey", alpha=0.15, linewidth=0)
            for (labels, surface), style in zip(fitted.surfaces, line_styles(), strict=False):
                points = surface.points
                dots = {"color": style["color"], "marker": "o", "markersize": 3}
                line = np.unique(np.geomspace(points.sizes[0], points.sizes[-1], 200).round())
                curve = surface.terms(line) @ surface.coefficients[i]
                top.plot(line, curve, label=settings(labels), **style)
                margin = 2 * points.errors[:, i]
                top.errorbar(points.sizes, points.quantiles[:, i], margin, linestyle="", **dots)
                bottom.plot(points.sizes, surface.residuals[:, i], linewidth=0.5, **dots)
            top.set_title(f"The {percent(PROBABILITIES[i])} point")
            bottom.set_title("Residuals, in standard errors")
            size_axis(bottom, sizes)
            bottom.set_xlabel("T")
        if fitted.surfaces[0][0]:
            handles, names = panels[0, 0].get_legend_handles_labels()
            figure.legend(handles, names, loc="outside lower center", ncols=3)
    return figure
