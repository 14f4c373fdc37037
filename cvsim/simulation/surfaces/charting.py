"""From simulated points to a chart of the atlas."""

from dataclasses import replace

import numpy as np

from cvsim.fields import Keys
from cvsim.methods.abilities import rounding_of
from cvsim.methods.contract import Procedure, shortest
from cvsim.numerics.arrays import Floats
from cvsim.simulation.plan.scans import Scan
from cvsim.simulation.surfaces.chart import Chart, Scale, expansion
from cvsim.simulation.surfaces.curve import PROBABILITIES, SCORES
from cvsim.simulation.surfaces.fitting import Points, Surface, fit_surface
from cvsim.simulation.surfaces.form import Form

# A surface gives up its shortest T while its misfit is above this, and that T has a neighbour.
GOOD_FIT = 1.4

_PROBE_DRAWS = 32
_WIDTHS = (10, 14, 20)
_SMOOTH = 0.25  # the mean square, in standard errors, that a Chebyshev series may leave


def probe(procedure: Procedure, T: int) -> float:
    """The median of a few draws, which changes if the kernel's results do."""
    scan = Scan(
        T, 0, procedure.null_generator(), ((),), (procedure,), stream=procedure.default_stream
    )
    return float(np.nanmedian(scan.draw(0, _PROBE_DRAWS)))


def scale_for(points: Points) -> Scale:
    return "log" if points.quantiles.min() > 0 else "asinh"


def rescaled(points: Points, scale: Scale) -> Points:
    q, errors = points.quantiles, points.errors
    if scale == "log":
        return replace(points, quantiles=np.log(q), errors=errors / q)
    return replace(points, quantiles=np.arcsinh(q), errors=errors / np.hypot(q, 1))


def chart_of_points(options: Keys, points: Points, scale: Scale) -> Chart:
    """With no surface. The `points` are on the `scale`, as for `chart_of_surface`."""
    return Chart(
        options=options,
        scale=scale,
        draws=int(points.draws.min()),
        simulated=dict(zip(points.sizes.astype(int).tolist(), points.quantiles, strict=True)),
        corrections={},
        span=None,
        form=Form(()),
        coefficients=np.empty((0, len(PROBABILITIES))),
        spread=np.empty((0, 0)),
        misfit=1.0,
    )


def chart_of_surface(procedure: Procedure, points: Points, scale: Scale) -> Chart:
    sizes, smallest, first = points.sizes.astype(int).tolist(), shortest(procedure) or 1, 0
    while True:
        surface = fit_surface(points.part(slice(first, None)), smallest, rounding_of(procedure))
        worst = (surface.residuals[0] ** 2).mean()
        if max(surface.misfit, worst / 3) <= GOOD_FIT or sizes[first + 1] > sizes[first] + 1:
            break
        first += 1
    return replace(
        with_surface(
            chart_of_points(procedure.model_dump(exclude_defaults=True), points, scale), surface
        ),
        simulated=dict(zip(sizes[:first], points.quantiles, strict=False)),
    )


def with_surface(chart: Chart, surface: Surface) -> Chart:
    """In place of its points."""
    return replace(
        chart,
        simulated={},
        corrections=_corrections(surface) if surface.misfit > GOOD_FIT else {},
        span=(int(surface.points.sizes[0]), int(surface.points.sizes[-1])),
        form=surface.form,
        coefficients=surface.coefficients.T,
        spread=surface.spread(),
        misfit=round(surface.misfit, 3),
    )


def _corrections(surface: Surface) -> dict[int, Floats]:
    """Each point's residuals, shrunk by the share of them that noise explains."""
    kept = np.maximum(1 - 1 / (surface.residuals**2).mean(axis=1, keepdims=True), 0)
    shifts = kept * surface.residuals * surface.points.errors
    return dict(zip(surface.points.sizes.astype(int).tolist(), shifts, strict=True))


def compacted(chart: Chart, points: Points) -> Chart:
    """With the shortest Chebyshev series that follows the `points` to well within their noise."""
    weights = np.exp(-(SCORES**2) / 2) / np.sqrt(PROBABILITIES * (1 - PROBABILITIES))
    for width in _WIDTHS:
        shrink = weights[:, None] * np.linalg.pinv(expansion(width) * weights)
        left = points.quantiles - points.quantiles @ shrink @ expansion(width)
        if np.mean((left / np.maximum(points.errors, 1e-12)) ** 2) < _SMOOTH:
            return replace(
                chart,
                coefficients=chart.coefficients @ shrink,
                simulated={T: row @ shrink for T, row in chart.simulated.items()},
                corrections={T: row @ shrink for T, row in chart.corrections.items()},
            )
    return chart
