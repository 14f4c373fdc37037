"""One tested series: its trend, its statistic by date, and the null density."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from cvsim.inference.outcome import Outcome
from cvsim.report.outcomes import series_name
from cvsim.report.plots.figure import BLUE, RED, Plot, density, drawing, legend_below
from cvsim.report.records import percent, pvalue_text
from cvsim.series.calendar import plain_label
from cvsim.series.observations import Observations


def plot_outcome(outcome: Outcome) -> Plot:
    panels = [_series, *([_by_date] if outcome.finding.by_date else []), _null]
    title = f"{outcome.procedure.title()}: {series_name(outcome)}"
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
        axes.plot(time, finding.trend, color=BLUE, label="least-squares trend")
    for date in finding.breaks:
        label = f"break after {plain_label(series.label(date))}"
        axes.axvline(time[date - 1], color="grey", linestyle=":", label=label)
    axes.set_title("The series")


def _critical_lines(outcome: Outcome, line: Any) -> None:
    values = outcome.null.distribution.quantile(outcome.probabilities(outcome.level))
    label = f"{percent(outcome.level)} critical value, " + " and ".join(f"{v:.3g}" for v in values)
    for position, value in enumerate(values):
        line(value, color=RED, linestyle="--", linewidth=1, label=None if position else label)


def _by_date(axes: Axes, outcome: Outcome) -> None:
    finding, time = outcome.finding, time_axis(axes, outcome.series)
    assert finding.by_date is not None
    dates, values = finding.by_date()
    axes.plot(time[dates - 1], values, color=BLUE, label="statistic")
    for date in finding.breaks:
        axes.plot(time[date - 1], finding.statistic, "o", color="black", label="chosen date")
    _critical_lines(outcome, axes.axhline)
    axes.set_title("The statistic at each break date")


def _null(axes: Axes, outcome: Outcome) -> None:
    counts, statistic = outcome.null.distribution, outcome.finding.statistic
    points, heights = density(counts)
    axes.plot(points, heights, color=BLUE, label=f"{counts.replications:,} draws")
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
