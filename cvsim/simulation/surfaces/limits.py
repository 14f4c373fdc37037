"""Whether a chart's constant may be shown as the asymptotic distribution."""

from cvsim.methods.abilities import DatesEpisodes, rounding_of
from cvsim.methods.contract import Procedure
from cvsim.simulation.distribution import turning_points
from cvsim.simulation.surfaces.chart import Chart
from cvsim.simulation.surfaces.fitting import POOR_FIT

_SHORTEST = 200  # the largest T from which a limit is estimated
_FEWEST_DRAWS = 2_000  # that it must be worth, which is what many printed tables rest on
_SIZES = (0.03, 0.08)  # between which its 5% test must be at that T


def has_limit(chart: Chart, tail: str, procedure: Procedure | None) -> bool:
    """The constant is an extrapolation, so it must be precise and near the longest series'."""
    if isinstance(procedure, DatesEpisodes):  # its default window shrinks, so it has no limit
        return False
    if chart.span is None or chart.span[1] < _SHORTEST or chart.misfit > POOR_FIT:
        return False
    limit = chart.limit()
    last = chart.curve(chart.span[1], rounding_of(procedure) if procedure else None)
    sizes = [last.pvalue(float(limit.quantile(p)), tail)[0] for p in turning_points(0.05, tail)]
    return limit.replications >= _FEWEST_DRAWS and all(_SIZES[0] < s < _SIZES[1] for s in sizes)
