"""What the atlas holds."""

import statistics
from collections.abc import Mapping

from cvsim.report.layout import Panel, Table, as_text
from cvsim.simulation.surfaces.volume import Volume


def describe(volumes: Mapping[str, Volume]) -> str:
    rows, made = [], dict[str, None]()
    for test, volume in volumes.items():
        charts, about = [volume.chart(place) for place in range(len(volume))], volume.provenance
        sizes = f"{min(c.sizes[0] for c in charts)} to {max(c.sizes[-1] for c in charts):,}"
        misfit = statistics.median(chart.misfit for chart in charts if chart.span)
        corrected = sum(bool(chart.corrections) for chart in charts)
        draws = statistics.median_low(spec["replications"] for spec in about["specs"])
        options = f"{len(volume.routes):,}"
        rows.append([test, options, sizes, f"{draws:,}", f"{misfit:.2f}", str(corrected)])
        versions = ", ".join(map(" ".join, about["versions"].items()))
        made[f"Made on {about['made']} with seed {about['seed']}, by {versions}."] = None
    notes = [
        "Not every set of options has every T. The calculator, `cvsim page`, lists them all.",
        "The draws are those of the test's median spec.",
        "Misfit is chi-squared for each degree of freedom, over all quantiles: 1 is pure noise.",
        "A surface that fits poorly is corrected by its residuals, between the design points.",
        *made,
    ]
    header = ["test", "sets of options", "T", "draws a point", "median misfit", "corrected"]
    return as_text(Table("The atlas", header, [Panel("", rows)], notes))
