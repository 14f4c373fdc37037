"""One tested series: its trend, its statistic by date, and the null density."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from cvsim.inputs.observations import Observations
from cvsim.methods.finding import DatePath, Outlier
from cvsim.numerics.arrays import Floats
from cvsim.report.plots.figure import BLUE, GREEN, ORANGE, RED, Plot, density, drawing, legend_below
from cvsim.report.records import percent
from cvsim.report.result import Result
from cvsim.report.summaries import pvalue_of, title_of


def plot_result(result: Result) -> Plot:
    path = result._path()
    panels = 2 + (path is not None) + (result._finding.relation is not None)
    with drawing(title_of(result), 7.5, 2.9 * panels) as figure:
        axes = figure.subplots(panels)
        _series(axes[0], result)
        if path is not None:
            _by_date(axes[1], result, path)
        if result._finding.relation is not None:
            _relation(axes[-2], result._series, result._finding.relation)
        for panel in axes[1:-1]:
            panel.set_xlim(axes[0].get_xlim())
        _null(axes[-1], result)
        for panel in axes:
            legend_below(panel)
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


def _series(axes: Axes, result: Result) -> None:
    series, finding = result._series, result._finding
    time = time_axis(axes, series)
    is_system = bool(series.variables) and finding.trend is None
    if is_system:
        scaled = series.values / np.abs(series.values).max(axis=0)
        for name, values in zip(series.variables, scaled.T, strict=True):
            label = f" {name}"  # a legend leaves out a name that starts with an underscore
            axes.plot(time, (values - values.mean()) / values.std(), linewidth=1, label=label)
    else:
        axes.plot(
            time,
            series.values.reshape(len(time), -1)[:, 0],
            color="black",
            linewidth=1,
            label="series",
        )
    if finding.trend is not None:
        axes.plot(
            time,
            finding.trend,
            color=BLUE,
            label="fitted values" if series.variables else "fitted trend",
        )
    for date in finding.breaks:
        label = f"break after {series.plain(date)}"
        axes.axvline(time[date - 1], color="grey", linestyle=":", label=label)
    mark_outliers(axes, time, series, finding.outliers or ())
    _shade(axes, time, result)
    axes.set_title("The variables, standardised" if is_system else "The series")


def _shade(axes: Axes, time: Any, result: Result) -> None:
    label, spans = result._spans()
    for position, (first, last) in enumerate(spans):
        name = None if position else label
        axes.axvspan(time[first - 1], time[last - 1], color=ORANGE, alpha=0.25, label=name)


def _relation(axes: Axes, series: Observations, relation: Floats) -> None:
    label = f"in the units of {series.variables[0]}"
    axes.plot(time_axis(axes, series), relation, color=BLUE, linewidth=1, label=label)
    axes.set_title("The distance from the estimated relation")


def mark_outliers(axes: Axes, time: Any, series: Observations, outliers: Sequence[Outlier]) -> None:
    for kind, marker in {"AO": "o", "LS": "s", "TC": "^", "IO": "D"}.items():
        if at := [outlier.date - 1 for outlier in outliers if outlier.type == kind]:
            axes.plot(time[at], series.values[at], marker, color=RED, fillstyle="none", label=kind)


def _critical_lines(result: Result, line: Callable[..., object]) -> None:
    values = result.critical_values[result._probabilities(result.level)]
    label = f"{percent(result.level)} critical value, " + " and ".join(f"{v:.3g}" for v in values)
    for position, value in enumerate(values):
        line(value, color=RED, linestyle="--", linewidth=1, label=None if position else label)


def _by_date(axes: Axes, result: Result, path: DatePath) -> None:
    (dates, values, name, bounds), time = path, time_axis(axes, result._series)
    axes.plot(time[dates - 1], values, color=BLUE, label=name)
    chosen = np.isin(dates, result._finding.breaks)
    if result._finding.breaks:
        axes.plot(time[dates[chosen] - 1], values[chosen], "o", color="black", label="chosen date")
    _shade(axes, time, result)
    colours = (RED, ORANGE, GREEN)
    for (what, bound), colour in zip(reversed([*bounds.items()]), colours, strict=False):
        line, label = np.broadcast_to(bound, dates.shape), f"{percent(result.level)} point {what}"
        axes.plot(time[dates - 1], line, color=colour, linestyle="--", linewidth=1, label=label)
    if not bounds:
        _critical_lines(result, axes.axhline)
    axes.set_title(f"The {name} at each date")


def _null(axes: Axes, result: Result) -> None:
    counts, statistic = result._null.distribution, result._finding.statistic
    points, heights = density(counts)
    source = "the atlas" if result._null.method == "atlas" else f"{counts.replications:,} draws"
    axes.plot(points, heights, color=BLUE, label=source)
    axes.fill_between(points, heights, color=BLUE, alpha=0.12, linewidth=0)
    _critical_lines(result, axes.axvline)
    observed = f"observed {statistic:.3g}, p-value {pvalue_of(result)}"
    reach = 2 * (points[-1] - points[0])  # any further, and the density would shrink to a spike
    shown = np.clip(statistic, points[0] - reach, points[-1] + reach)
    label = observed if shown == statistic else f"{observed} (off the scale)"
    axes.axvline(shown, color="black", label=label)
    axes.set_ylim(bottom=0)
    null = "robust null" if result._robust.is_own else "null"
    axes.set_title(f"The statistic's density under the {null}")
