"""A series beside its corrected self."""

from cvsim.inference.screening import Screening
from cvsim.report.plots.figure import BLUE, Plot, drawing, legend_below
from cvsim.report.plots.outcome import mark_outliers, time_axis


def plot_screening(screening: Screening) -> Plot:
    series = screening.series
    with drawing(f"Outliers in {series.display_name}", 7.5, 5.6) as figure:
        both, effects = figure.subplots(2, height_ratios=[2, 1])
        time = time_axis(both, series)
        both.plot(time, series.values, color="black", linewidth=1, label="series")
        both.plot(time, screening.corrected, color=BLUE, linewidth=1, label="corrected")
        mark_outliers(both, time, series, screening.outliers)
        legend_below(both)
        effects.plot(time_axis(effects, series), series.values - screening.corrected, color=BLUE)
        effects.set_title("The outliers' effect")
    return figure
