"""What all figures share."""

import contextlib
import io
import os
import textwrap
import warnings
from collections.abc import Iterator
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from cvsim.errors import logger
from cvsim.numerics.arrays import Floats
from cvsim.report.saving import check_destination, write_whole
from cvsim.simulation.distribution import Distribution
from cvsim.simulation.surfaces.curve import QuantileCurve
from cvsim.text import printable

SUFFIXES = (".png", ".svg", ".pdf")

# Okabe and Ito's colours, which readers with any common colour blindness can tell apart.
BLUE, RED, GREEN = "#0072B2", "#D55E00", "#009E73"
ORANGE, PURPLE, SKY = "#E69F00", "#CC79A7", "#56B4E9"
PALETTE = (BLUE, RED, GREEN, ORANGE, PURPLE, SKY, "black", "grey")
MAX_LINES = 2 * len(PALETTE)
MAX_PANELS = 5


class Plot(Figure):
    """A figure that a notebook shows even where pyplot was never imported."""

    def _repr_png_(self) -> bytes:
        output = io.BytesIO()
        self.savefig(output, format="png")
        return output.getvalue()


@contextlib.contextmanager
def drawing(title: str, width: float, height: float) -> Iterator[Plot]:
    """Text made in here stays text: no dollar sign starts mathematics, and TeX never runs."""
    with mpl.rc_context(
        {
            "text.parse_math": False,
            "text.usetex": False,
            "axes.spines.top": False,
            "axes.spines.right": False,
            "axes.titlelocation": "left",
            "axes.titlesize": 10,
            "font.size": 9,
            "legend.frameon": False,
        }
    ):
        figure = Plot(figsize=(width, height), layout="constrained")
        heading = textwrap.fill(printable(title), round(11 * width), max_lines=3)
        figure.suptitle(heading, fontsize=11, fontweight="bold")
        yield figure


def line_styles() -> list[dict[str, Any]]:
    return [{"color": colour, "linestyle": style} for style in ("-", "--") for colour in PALETTE]


def size_axis(axes: Axes, sizes: list[int]) -> None:
    """Ticks at up to five of the ascending sample sizes, evenly spread."""
    logarithmic = sizes[-1] > 10 * sizes[0]
    if logarithmic:
        axes.set_xscale("log")
        axes.minorticks_off()
    places = (np.geomspace if logarithmic else np.linspace)(sizes[0], sizes[-1], 5)
    ticks = sorted({sizes[np.abs(np.array(sizes) - place).argmin()] for place in places})
    axes.set_xticks(ticks, [str(T) for T in ticks])


def legend_below(axes: Axes) -> None:
    """Outside the frame, where it can hide nothing."""
    labels = axes.get_legend_handles_labels()[1]
    columns = 6 if sum(map(len, labels)) < 80 else 3
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.16), ncols=columns)


def density(counts: Distribution | QuantileCurve) -> tuple[Floats, Floats]:
    """A histogram's midpoints and heights over the central 99.8%."""
    low, high = counts.quantile([0.001, 0.999])
    edges = np.linspace(low, high, int(np.clip(1.3 * counts.finite ** (1 / 3), 12, 150)) + 1)
    with np.errstate(invalid="ignore"):  # one draw has no width
        heights = np.diff(counts.count_below(edges)) / np.diff(edges) / counts.finite
    return (edges[1:] + edges[:-1]) / 2, heights


def save(figure: Figure, path: str | os.PathLike[str]) -> None:
    file, output = check_destination(path, SUFFIXES), io.BytesIO()
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        figure.savefig(output, format=file.suffix[1:].lower(), dpi=150)
    if any("missing from" in str(warning.message) for warning in caught):
        notice = "%s: the font lacks some letters. Set font.family in matplotlibrc."
        logger.warning(notice, path)
    write_whole(file, output.getvalue())
