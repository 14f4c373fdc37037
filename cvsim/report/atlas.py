"""What the atlas holds."""

import statistics
from collections import defaultdict

from cvsim.report.layout import Panel, Table, as_text
from cvsim.simulation.surfaces.atlas import Atlas, Chart


def describe(atlas: Atlas) -> str:
    by_test: dict[str, list[Chart]] = defaultdict(list)
    for chart in atlas.charts.values():
        by_test[chart.options["test"]].append(chart)
    rows, specs = [], atlas.provenance["specs"]
    for test, charts in by_test.items():
        sizes = [T for chart in charts for T in (*chart.simulated, *chart.span)]
        draws = min(spec["replications"] for spec in specs if spec["test"] == test)
        misfits = [chart.misfit for chart in charts]
        fit = [f"{statistics.median(misfits):.2f}", str(sum(bool(c.corrections) for c in charts))]
        rows.append([test, str(len(charts)), f"{min(sizes)} to {max(sizes):,}", f"{draws:,}", *fit])
    versions = ", ".join(map(" ".join, atlas.provenance["versions"].items()))
    notes = [
        "Misfit is chi-squared for each degree of freedom, over all quantiles: 1 is pure noise.",
        "A surface that fits poorly is corrected by its residuals, between the design points.",
        f"Made on {atlas.provenance['made']} with seed {atlas.provenance['seed']}, by {versions}.",
    ]
    header = ["test", "sets of options", "T", "draws a point", "median misfit", "corrected"]
    return as_text(Table("The atlas", header, [Panel("", rows)], notes))
