"""One fit over T, the lags and the rank, for the tests of several variables.

A sheet is the sets of options that share a limit. Its terms are those of one form in T, each times
a power of the lags and of the rank. So each chart is still that form, with its own coefficients.
"""

import itertools
from collections import defaultdict
from collections.abc import Hashable
from dataclasses import replace

import numpy as np

from cvsim.methods.contract import Procedure, shortest
from cvsim.numerics.arrays import Floats
from cvsim.simulation.surfaces import charting
from cvsim.simulation.surfaces.chart import Chart
from cvsim.simulation.surfaces.curve import PROBABILITIES
from cvsim.simulation.surfaces.fitting import Points
from cvsim.simulation.surfaces.form import FADING, Form

_POWERS = (1, 2, 3)
_HIGHEST = 4  # power of the lags and the rank together
_PENALTY = 2.0  # for each term, as in AIC
_JUDGED = (PROBABILITIES >= 0.01) & (PROBABILITIES <= 0.99)


def pooled_charts(points: dict[Procedure, Points]) -> dict[Procedure, Chart]:
    sheets: dict[Hashable, dict[Procedure, Points]] = defaultdict(dict)
    for procedure, its_points in points.items():
        sheets[_sheet_of(procedure)][procedure] = its_points
    return {p: chart for sheet in sheets.values() for p, chart in _fit_sheet(sheet).items()}


def _sheet_of(procedure: Procedure) -> Hashable:
    """Johansen's limit depends on the variables less the rank."""
    keys = procedure.model_dump(exclude={"kmax", "rank"})
    keys["k"] = keys["k"] if isinstance(keys["k"], str) else None
    if "variables" in keys:
        keys["variables"] -= dict(procedure)["rank"]
    return tuple(keys.items())


def _factors(procedure: Procedure) -> Floats:
    keys = dict(procedure)
    lags, rank = keys["kmax" if isinstance(keys["k"], str) else "k"], keys.get("rank", 0)
    pairs = itertools.product(range(_HIGHEST + 1), repeat=2)
    return np.array([float(lags) ** a * rank**b for a, b in pairs if a + b <= _HIGHEST])


def _fit_sheet(plain: dict[Procedure, Points]) -> dict[Procedure, Chart]:
    scale = charting.scale_for(Points.join([*plain.values()]))
    sheet = {procedure: charting.rescaled(points, scale) for procedure, points in plain.items()}
    forms = {p: Form(_POWERS, (shortest(p) or 1) - 1, pooled=True) for p in sheet}
    designs = {p: np.kron(forms[p].terms(sheet[p].sizes, 0), _factors(p)) for p in sheet}
    quantiles, errors, draws = (
        np.concatenate([getattr(points, name) for points in sheet.values()])
        for name in ("quantiles", "errors", "draws")
    )
    # An error is about its point's factor times its probability's.
    by_probability = np.exp(np.log(errors).mean(axis=0))
    weights = 1 / np.exp(np.log(errors / by_probability)[:, _JUDGED].mean(axis=1, keepdims=True))
    design = np.vstack([*designs.values()]) * weights
    first = next(iter(sheet))
    per_term = len(_factors(first))
    if isinstance(dict(first)["k"], int):  # no fixed lags and no rank may move the limit
        design[:, 1:per_term] = 0
    targets = (quantiles * weights / by_probability)[:, _JUDGED]
    # A greedy choice among more terms can end worse, so it is also made without the fading ones.
    _, kept = min(_select(each, targets) for each in (design, design[:, : -len(FADING) * per_term]))
    solver = np.linalg.pinv(design[:, kept] / (sizes := np.linalg.norm(design[:, kept], axis=0)))
    solver /= sizes[:, None]
    coefficients = np.zeros((design.shape[1], len(PROBABILITIES)))
    coefficients[kept] = solver @ (quantiles * weights)
    left = targets - design[:, kept] @ (solver @ targets)
    misfit = float((left**2).mean() * len(left) / (len(left) - len(kept)))
    worths = draws / ((design[:, kept] * solver.T).sum(axis=1) * max(misfit, 1))

    charts, start, longest = {}, 0, max(points.sizes[-1] for points in sheet.values())
    for procedure, points in sheet.items():
        factors, stop = _factors(procedure), start + len(points.sizes)
        own = factors @ coefficients.reshape(-1, len(factors), len(PROBABILITIES))
        spread = np.zeros((len(own), len(own)))
        spread[0, 0] = float(f"{np.quantile(worths[start:stop], 0.25):.1g}") ** -0.5
        last = longest if isinstance(dict(procedure)["k"], int) else points.sizes[-1]
        chart = replace(
            charting.chart_of_points(procedure.model_dump(exclude_defaults=True), points, scale),
            simulated={},
            span=(int(points.sizes[0]), int(last)),
            form=forms[procedure],
            coefficients=own,
            spread=spread,
            misfit=round(misfit, 3),
        )
        charts[procedure], start = charting.compacted(chart, points), stop
    return charts


def _select(design: Floats, targets: Floats) -> tuple[float, list[int]]:
    """A penalised chi-squared and its terms: the constant, then the best while one lowers it."""
    sizes = np.linalg.norm(design, axis=0)
    columns, kept, best = design / np.where(sizes > 0, sizes, 1), list[int](), 0
    while len(kept) < len(design) / 2:
        kept.append(best)
        unit = columns[:, [best]] / np.linalg.norm(columns[:, best])
        columns, targets = columns - unit @ (unit.T @ columns), targets - unit @ (unit.T @ targets)
        squares = (columns**2).sum(axis=0)
        gains = ((columns.T @ targets) ** 2).mean(axis=1) / np.where(
            squares > 1e-8, squares, np.inf
        )
        if gains[best := int(gains.argmax())] < _PENALTY:
            break
    return float((targets**2).sum(axis=0).mean()) + _PENALTY * len(kept), kept
