"""Making one test's volume of the atlas from its plan."""

import datetime
import hashlib
import itertools
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from cvsim.engine.session import Venue, Watcher, run_specs
from cvsim.errors import InputError
from cvsim.inference.surfaces import read_points
from cvsim.methods.abilities import at_length
from cvsim.methods.contract import Procedure
from cvsim.methods.registry import find_procedure
from cvsim.simulation.spec.model import Spec, procedures_of
from cvsim.simulation.store.manifest import installed_versions
from cvsim.simulation.surfaces import charting
from cvsim.simulation.surfaces.atlas import SEED
from cvsim.simulation.surfaces.chart import Chart
from cvsim.simulation.surfaces.fitting import Points
from cvsim.simulation.surfaces.plan import PLAN, Part
from cvsim.simulation.surfaces.pooling import pooled_charts
from cvsim.simulation.surfaces.routes import routes
from cvsim.simulation.surfaces.volume import Volume, key_of


def probes(spec: Spec) -> list[float]:
    """Of the first and last set of options, at the last short T."""
    T, procedures = max([spec.T[0], *(T for T in spec.T if T <= 60)]), procedures_of(spec)
    return [charting.probe(at_length(each, T), T) for each in (procedures[0], procedures[-1])]


def store_of(spec: Spec, folder: Path) -> Path:
    """Another spec, or a kernel that gives other results, gets another store."""
    text = repr(spec.to_dict()) + " ".join(f"{value:.5g}" for value in probes(spec))
    return folder / spec.test / f"{hashlib.sha256(text.encode()).hexdigest()[:12]}.zarr"


def planned_tests(names: Sequence[str] | None) -> list[str]:
    tests = [find_procedure(name).name for name in names or PLAN]
    for test in (test for test in tests if test not in PLAN):
        raise InputError(f"--test: the atlas's plan has no {test}. It has {', '.join(PLAN)}.")
    return tests


def build_volume(test: str, folder: Path, venue: Venue, watch: Watcher) -> Volume:
    parts = PLAN[test]()
    stores = [[store_of(spec, folder) for spec in part.specs] for part in parts]
    specs = [spec for part in parts for spec in part.specs]
    run_specs(list(zip(specs, itertools.chain(*stores), strict=True)), venue, watch)
    return fit_volume(parts, stores)


def fit_volume(parts: list[Part], stores: list[list[Path]]) -> Volume:
    charts = [
        (key_of(procedure), chart)
        for part, its_stores in zip(parts, stores, strict=True)
        for procedure, chart in _charts(part, _points(its_stores)).items()
    ]
    specs = [spec for part in parts for spec in part.specs]
    provenance = {
        "made": datetime.date.today().isoformat(),
        "seed": SEED,
        "versions": installed_versions(),
        "specs": [spec.to_dict() for spec in specs],
        "probes": [probes(spec) for spec in specs],
    }
    given = [procedure for spec in specs for procedure in procedures_of(spec)]
    return Volume.of(charts, provenance, routes(Volume.of(charts, provenance, []), given))


def _points(stores: list[Path]) -> dict[Procedure, Points]:
    """Options that give the same statistic are kept once."""
    procedures, points = dict[str, Procedure](), defaultdict[str, dict[float, Points]](dict)
    for store in stores:
        outline, groups = read_points(store, {})
        for values, found in groups.items():
            given = find_procedure(outline.test).parse(outline.grid.options((0, *values)))
            for each in found:
                settled = at_length(given, int(each.sizes[0]))
                procedures.setdefault(key := key_of(settled), settled)
                points[key][each.sizes[0]] = each
    return {procedures[key]: Points.join([*found.values()]) for key, found in points.items()}


def _charts(part: Part, points: dict[Procedure, Points]) -> dict[Procedure, Chart]:
    if part.fit == "pooled":
        return pooled_charts(points)
    charts = {}
    for procedure, plain in points.items():
        if part.fit == "plain":
            charts[procedure] = charting.chart_of_surface(procedure, plain, "plain")
            continue
        scaled = charting.rescaled(plain, scale := charting.scale_for(plain))
        if part.fit == "points":
            chart = charting.chart_of_points(
                procedure.model_dump(exclude_defaults=True), scaled, scale
            )
        else:
            chart = charting.chart_of_surface(procedure, scaled, scale)
        charts[procedure] = charting.compacted(chart, scaled)
    return charts
