"""One tested series: its trend, its statistic by date, and the null density."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from cvsim.inference.outcome import Outcome
from cvsim.procedures.finding import Outlier
from cvsim.report.plots.figure import BLUE, GREEN, ORANGE, RED, Plot, density, drawing, legend_below
from cvsim.report.records import percent, pvalue_text
from cvsim.series.calendar import plain_label
from cvsim.series.observations import Observations


def plot_outcome(outcome: Outcome) -> Plot:
    panels = [_series, *([_by_date] if outcome.finding.by_date else []), _null]
    title = f"{outcome.procedure.title()}: {outcome.series.display_name}"
    with drawing(title, 7.5, 2.9 * len(panels)) as figure:
        axes = figure.subplots(len(panels))
        for draw, panel in zip(panels, axes, strict=True):
            draw(panel, outcome)
            legend_below(panel)
        if outcome.finding.by_date:
            axes[1].set_xlim(axes[0].get_xlim())
    return figure


def time_axis(axes: Axes, series: Observations) -> Any:
    """Positions for the series' dates; labels that are not dates are counted from 1."""
    index = series.index
    if isinstance(index, pd.PeriodIndex):
        return index.to_timestamp().to_numpy()
    if isinstance(index, pd.DatetimeIndex):
        return index.tz_localize(None).to_numpy()
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    return index.to_numpy() if index.dtype.kind in "iuf" else np.arange(1, len(index) + 1)


def _series(axes: Axes, outcome: Outcome) -> None:
    series, finding = outcome.series, outcome.finding
    time = time_axis(axes, series)
    axes.plot(time, series.values, color="black", linewidth=1, label="series")
    if finding.trend is not None:
        axes.plot(time, finding.trend, color=BLUE, label="fitted trend")
    for date in finding.breaks:
        label = f"break after {plain_label(series.label(date))}"
        axes.axvline(time[date - 1], color="grey", linestyle=":", label=label)
    mark_outliers(axes, time, series, finding.outliers or ())
    axes.set_title("The series")


def mark_outliers(axes: Axes, time: Any, series: Observations, outliers: Sequence[Outlier]) -> None:
    for kind, marker in {"AO": "o", "LS": "s", "TC": "^", "IO": "D"}.items():
        if at := [outlier.date - 1 for outlier in outliers if outlier.type == kind]:
            axes.plot(time[at], series.values[at], marker, color=RED, fillstyle="none", label=kind)


def _critical_lines(outcome: Outcome, line: Any) -> None:
    values = outcome.null.distribution.quantile(outcome.probabilities(outcome.level))
    label = f"{percent(outcome.level)} critical value, " + " and ".join(f"{v:.3g}" for v in values)
    for position, value in enumerate(values):
        line(value, color=RED, linestyle="--", linewidth=1, label=None if position else label)


def _by_date(axes: Axes, outcome: Outcome) -> None:
    finding, time = outcome.finding, time_axis(axes, outcome.series)
    assert finding.by_date is not None
    dates, values, name, bounds = finding.by_date(outcome.level)
    axes.plot(time[dates - 1], values, color=BLUE, label=name)
    chosen = dates == finding.breaks[0]
    axes.plot(time[dates[chosen] - 1], values[chosen], "o", color="black", label="chosen date")
    for (what, bound), colour in zip(
        reversed([*bounds.items()]), (RED, ORANGE, GREEN), strict=False
    ):
        line, label = np.broadcast_to(bound, dates.shape), f"{percent(outcome.level)} point {what}"
        axes.plot(time[dates - 1], line, color=colour, linestyle="--", linewidth=1, label=label)
    if not bounds:
        _critical_lines(outcome, axes.axhline)
    axes.set_title(
        f"The {name} at each break date" if name == "statistic" else f"{name} at each break date"
    )


def _null(axes: Axes, outcome: Outcome) -> None:
    counts, statistic = outcome.null.distribution, outcome.finding.statistic
    points, heights = density(counts)
    source = "the atlas" if outcome.null.method == "atlas" else f"{counts.replications:,} draws"
    axes.plot(points, heights, color=BLUE, label=source)
    axes.fill_between(points, heights, color=BLUE, alpha=0.12, linewidth=0)
    _critical_lines(outcome, axes.axvline)
    observed = f"observed {statistic:.3g}, p = {pvalue_text(outcome.pvalue[0])}"
    reach = 2 * (points[-1] - points[0])  # any further, and the density would shrink to a spike
    shown = np.clip(statistic, points[0] - reach, points[-1] + reach)
    axes.axvline(
        shown, color="black", label=observed + " (off the scale)" * int(shown != statistic)
    )
    axes.set_ylim(bottom=0)
    axes.set_title("The statistic's density under the null")
