"""A series beside its corrected self."""

from cvsim.inference.outliers import OutlierSearch
from cvsim.report.plots.figure import BLUE, Plot, drawing, legend_below
from cvsim.report.plots.result import mark_outliers, time_axis


def plot_outliers(search: OutlierSearch) -> Plot:
    series = search.series
    with drawing(f"Outliers in {series.display_name}", 7.5, 5.6) as figure:
        both, effects = figure.subplots(2, height_ratios=[2, 1])
        time = time_axis(both, series)
        both.plot(time, series.values, color="black", linewidth=1, label="series")
        both.plot(time, search.corrected, color=BLUE, linewidth=1, label="corrected")
        mark_outliers(both, time, series, search.outliers)
        legend_below(both)
        effects.plot(time_axis(effects, series), series.values - search.corrected, color=BLUE)
        effects.set_title("The outliers' effect")
    return figure
