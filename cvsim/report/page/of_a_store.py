"""The catalogue of a store. It offers only the sample sizes that the store holds."""

from collections import defaultdict

from cvsim.dgp import find_generator
from cvsim.errors import StoreError, logger
from cvsim.inference.surfaces import procedure_of, surface_of
from cvsim.methods.abilities import generator_for, ties_of
from cvsim.methods.contract import Procedure
from cvsim.methods.registry import find_procedure
from cvsim.report.page import words
from cvsim.report.page.catalogue import Catalogue, Choice, Menu, keys_of
from cvsim.report.records import settings
from cvsim.simulation.distribution import Distribution
from cvsim.simulation.spec.grid import Cell, label, split_generator
from cvsim.simulation.spec.outline import Outline
from cvsim.simulation.store.location import locate
from cvsim.simulation.store.reading import read_cells
from cvsim.simulation.surfaces import charting
from cvsim.simulation.surfaces.chart import Chart
from cvsim.simulation.surfaces.fitting import FEWEST_DRAWS, FEWEST_SIZES, Points
from cvsim.simulation.surfaces.limits import has_limit
from cvsim.simulation.surfaces.volume import Route, Volume
from cvsim.usercode import names_code

_FEW_LOST = 0.001  # a share of draws with no statistic that is too small to move a p-value


def of_a_store(store: str) -> Catalogue:
    """Reading it imports none of a user's code."""
    path = locate(store)
    manifest, found = read_cells(path, _points_and_loss)
    outline, groups = manifest.outline, defaultdict[Cell, list[tuple[Points, float]]](list)
    for cell in outline.grid.cells():
        if (kept := found.get(cell)) is not None:
            groups[cell[1:]].append(kept)
    needs = f"the {FEWEST_DRAWS:,} replications that a page needs"
    if not groups:
        raise StoreError(f"{path}: no cell has {needs}.")
    if thin := outline.grid.size - sum(map(len, groups.values())):
        logger.warning(f"{thin:,} of {outline.grid.size:,} cells are left out: they lack {needs}.")

    charts = list[Chart]()
    choices = [_choice(outline, (0, *values), cells, charts) for values, cells in groups.items()]
    is_own_code = names_code(outline.test)
    known = {} if is_own_code else keys_of(find_procedure(outline.test))
    menu = Menu(
        name=outline.test,
        citation="" if is_own_code else outline.citation,
        command=[
            "cvsim",
            "query",
            path.name,
        ],  # a published page does not tell its author's folders
        keys={key: {"help": known.get(key, {}).get("help")} for key in choices[0].labels},
        fixed={key: str(value) for key, value in outline.grid.fixed().items() if key != "T"},
        choices=choices,
        volume=Volume.of([("", chart) for chart in charts], {}, []),
        roundings={},
        orders={},
    )
    return Catalogue(outline.title or outline.name, "these tables", [menu])


def _points_and_loss(_: Outline, cell: Cell, counts: Distribution) -> tuple[Points, float] | None:
    if counts.finite < FEWEST_DRAWS:
        return None
    return Points.at(int(str(cell[0])), counts), counts.non_finite / counts.replications


def _choice(
    outline: Outline, cell: Cell, cells: list[tuple[Points, float]], charts: list[Chart]
) -> Choice:
    """Its own charts are added to the `charts`."""
    procedure, tail, spans = procedure_of(outline, cell), outline.tail_of(cell), []
    parts, lost = [points for points, _ in cells], max(share for _, share in cells)
    for points in parts:
        spans.append((int(points.sizes[0]), int(points.sizes[0]), len(charts)))
        charts.append(charting.chart_of_points({}, points, "plain"))
    limit = None
    if len(parts) >= FEWEST_SIZES and (surface := surface_of(procedure, parts)):
        chart = charting.with_surface(charts[-1], surface)
        if has_limit(chart, tail, procedure):
            limit = len(charts)
            charts.append(chart)

    said = _words(outline, cell, procedure)
    if lost > _FEW_LOST:
        loss = f" Up to {lost:.1%} of the draws gave no finite statistic, and are left out."
        said = said._replace(caveat=said.caveat + loss)
    named = outline.grid.named(cell)
    labels: dict[str, str | None] = {axis: label(named[axis]) for axis in outline.grid.axes[1:]}
    ties = ties_of(procedure) if procedure else ()
    return Choice(labels, tail, ties, said, Route({}, sorted(spans), limit))


def _words(outline: Outline, cell: Cell, procedure: Procedure | None) -> words.Words:
    parameters = split_generator(outline.grid.named(cell))[1]
    if names_code(outline.dgp) or outline.attached.get("data"):
        described = ", ".join(filter(None, [outline.dgp, settings(parameters)]))
    else:
        generator = find_generator(outline.dgp)(**parameters)
        if procedure and generator_for(procedure, generator) == procedure.null_generator():
            return words.of_its_own_null(procedure)
        described = generator.describe()
    title = procedure.wording().title if procedure else outline.test
    return words.of_a_generator(title, described, procedure is not None)
