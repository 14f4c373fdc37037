"""From simulated points to a chart of the atlas."""

from collections.abc import Sequence

import numpy as np

from cvsim.methods.abilities import rounding_of
from cvsim.methods.contract import Procedure, shortest
from cvsim.numerics.arrays import Floats
from cvsim.simulation.plan.scans import Scan
from cvsim.simulation.surfaces.atlas import Chart
from cvsim.simulation.surfaces.fitting import Points, Surface, fit_surface

# A surface gives up its shortest T while its misfit is above this, and that T has a neighbour.
GOOD_FIT = 1.4

_PROBE_T, _PROBE_DRAWS = 41, 32


def probes(procedures: Sequence[Procedure]) -> list[float]:
    def mean(procedure: Procedure) -> float:
        null, stream = procedure.null_generator(), procedure.default_stream
        scan = Scan(_PROBE_T, 0, null, ((),), (procedure,), stream=stream)
        return float(scan.draw(0, _PROBE_DRAWS).mean())

    return [mean(procedure) for procedure in procedures]


def chart(procedure: Procedure, points: Points, probe: float) -> Chart:
    sizes, smallest, first = points.sizes.astype(int).tolist(), shortest(procedure) or 1, 0
    while True:
        surface = fit_surface(points.part(slice(first, None)), smallest, rounding_of(procedure))
        worst = (surface.residuals[0] ** 2).mean()
        if max(surface.misfit, worst / 3) <= GOOD_FIT or sizes[first + 1] > sizes[first] + 1:
            break
        first += 1
    return Chart(
        options={"test": procedure.name} | procedure.model_dump(exclude_defaults=True),
        draws=int(points.draws.min()),
        simulated=dict(zip(sizes[:first], points.quantiles, strict=False)),
        corrections=_corrections(surface) if surface.misfit > GOOD_FIT else {},
        span=(sizes[first], sizes[-1]),
        form=surface.form,
        coefficients=surface.coefficients,
        spread=surface.spread(),
        misfit=round(surface.misfit, 3),
        probe=probe,
    )


def _corrections(surface: Surface) -> dict[int, Floats]:
    """Each point's residuals, shrunk by the share of them that noise explains."""
    kept = np.maximum(1 - 1 / (surface.residuals**2).mean(axis=1, keepdims=True), 0)
    shifts = kept * surface.residuals * surface.points.errors
    return dict(zip(surface.points.sizes.astype(int).tolist(), shifts, strict=True))
