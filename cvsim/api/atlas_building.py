"""Making the atlas from the specs in configs/atlas."""

import datetime
import hashlib
from collections import defaultdict
from pathlib import Path

from cvsim.api.specs import load_spec
from cvsim.engine.session import Venue, Watcher, run_specs
from cvsim.inference.surfaces import read_points
from cvsim.methods.registry import find_procedure
from cvsim.resources import CONFIGS
from cvsim.simulation.spec.model import Spec, procedures_of
from cvsim.simulation.store.manifest import installed_versions
from cvsim.simulation.surfaces.atlas import Atlas, key_of
from cvsim.simulation.surfaces.charting import chart, probes
from cvsim.simulation.surfaces.fitting import Points

# The specs for the shortest T also hold combinations that the others leave out.
FEWEST_SIZES = 15


def atlas_specs() -> list[Spec]:
    return [load_spec(file) for file in sorted((CONFIGS / "atlas").glob("*.yaml"))]


def build_atlas(specs: list[Spec], folder: Path, venue: Venue, watch: Watcher) -> Atlas:
    procedures = {key_of(each): each for spec in specs for each in procedures_of(spec)}
    probe = dict(zip(procedures, probes([*procedures.values()]), strict=True))
    # Kernels that give other results get another folder, so old draws are never mixed in.
    digest = hashlib.sha256(" ".join(f"{value:.5g}" for value in probe.values()).encode())
    work = [(spec, folder / digest.hexdigest()[:8] / f"{spec.name}.zarr") for spec in specs]
    run_specs(work, venue, watch)

    points: dict[str, dict[float, Points]] = defaultdict(dict)
    for _, store in work:
        outline, groups = read_points(store, {})
        for values, parts in groups.items():
            key = key_of(find_procedure(outline.test).parse(outline.grid.options((0, *values))))
            points[key] |= {part.sizes[0]: part for part in parts}
    charts = {
        key: chart(procedure, Points.join([*points[key].values()]), probe[key])
        for key, procedure in procedures.items()
        if len(points[key]) >= FEWEST_SIZES
    }
    provenance = {
        "made": datetime.date.today().isoformat(),
        "seed": specs[0].seed,
        "versions": installed_versions(),
        "specs": [spec.to_dict() for spec in specs],
    }
    return Atlas(charts, provenance)
