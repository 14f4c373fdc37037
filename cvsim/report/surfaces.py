"""Response surfaces: their limits and fit for people, and their coefficients for programs."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.special import chdtrc

from cvsim.errors import InputError, logger
from cvsim.inference.surfaces import Fitted
from cvsim.report.layout import Panel, Table
from cvsim.report.records import (
    Record,
    as_json,
    check_format,
    number,
    percent,
    pvalue_text,
    render,
    settings,
)
from cvsim.simulation.spec.model import parse_probabilities
from cvsim.simulation.surfaces.curve import PROBABILITIES, holds
from cvsim.simulation.surfaces.fitting import Surface


def shown(fitted: Fitted, probability: Any) -> list[int]:
    """Positions among the fitted probabilities: those asked for, or the tail's usual three."""
    usual = {"lower": [0.01, 0.05, 0.1], "upper": [0.9, 0.95, 0.99]}
    wanted = parse_probabilities(probability or usual.get(fitted.outline.tail, [0.025, 0.5, 0.975]))
    positions = [int(np.abs(PROBABILITIES - p).argmin()) for p in wanted]
    for p, position in zip(wanted, positions, strict=True):
        if abs(PROBABILITIES[position] - p) > 1e-12:
            nearest = f"The nearest is {PROBABILITIES[position]:g}; --at interpolates."
            raise InputError(f"probability: {p:g} has no surface of its own. {nearest}")
    return positions


def term_names(surface: Surface) -> list[str]:
    return surface.form.names(surface.rounding.formula if surface.rounding else "")


def _lack_of_fit(surface: Surface) -> Any:
    return np.maximum(chdtrc(surface.df, surface.chi_squared), 1e-300)


def formatted(fitted: Fitted, probability: Any, format: str) -> str:
    positions = shown(fitted, probability)
    exported = positions if probability else [*range(len(PROBABILITIES))]
    if check_format(format) == "json":
        return as_json([_nested(fitted, *each, exported) for each in fitted.surfaces])
    return render(
        format,
        lambda: [_table(fitted, *each, positions) for each in fitted.surfaces],
        lambda: [row for each in fitted.surfaces for row in _long(fitted, *each, exported)],
    )


def _identity(fitted: Fitted, labels: Record, surface: Surface) -> Record:
    outline, sizes = fitted.outline, surface.points.sizes
    span = {"smallest_T": int(sizes[0]), "largest_T": int(sizes[-1])}
    return {"test": outline.test, "dgp": outline.dgp} | outline.grid.fixed() | labels | span


def _nested(fitted: Fitted, labels: Record, surface: Surface, positions: list[int]) -> Record:
    return _identity(fitted, labels, surface) | {
        "terms": term_names(surface),
        "powers": [0, *surface.form.powers],
        "offset": surface.form.offset,
        "probabilities": PROBABILITIES[positions].tolist(),
        "coefficients": surface.coefficients[positions].tolist(),
        "std_errors": surface.std_errors[positions].tolist(),
        "chi_squared": surface.chi_squared[positions].tolist(),
        "df": surface.df,
        "lack_of_fit_pvalues": _lack_of_fit(surface)[positions].tolist(),
    }


def _long(fitted: Fitted, labels: Record, surface: Surface, positions: list[int]) -> list[Record]:
    identity, offset = _identity(fitted, labels, surface), surface.form.offset
    errors, pvalues = surface.std_errors, _lack_of_fit(surface)
    powers = [0, *surface.form.powers, None]
    return [
        identity
        | {"probability": PROBABILITIES[i], "term": name, "power": powers[j], "offset": offset}
        | {"coefficient": surface.coefficients[i, j], "std_error": errors[i, j]}
        | {"lack_of_fit_pvalue": pvalues[i]}
        for i in positions
        for j, name in enumerate(term_names(surface))
    ]


def _title(fitted: Fitted, labels: Record) -> str:
    return ": ".join(filter(None, [fitted.outline.title or fitted.outline.name, settings(labels)]))


def _table(fitted: Fitted, labels: Record, surface: Surface, positions: list[int]) -> Table:
    rows, sizes = [], surface.points.sizes
    for i in positions:
        fit = [number(surface.chi_squared[i], 1), pvalue_text(_lack_of_fit(surface)[i])]
        coefficients = (f"{b:.5g}" for b in surface.coefficients[i])
        rows.append([percent(PROBABILITIES[i]), *coefficients, *fit])
        rows.append(["", *(f"({error:.2g})" for error in surface.std_errors[i]), "", ""])
    notes = [
        f"Fitted to {len(sizes)} sizes from T = {sizes[0]:,.0f} to {sizes[-1]:,.0f}.",
        "The limit is an extrapolation.",
        "Standard errors, in parentheses, take the choice of terms as given.",
    ]
    header = ["", *term_names(surface), f"chi2({surface.df})", "lack of fit p"]
    return Table(_title(fitted, labels), header, [Panel("", rows)], notes)


def percentiles_at(fitted: Fitted, sizes: Sequence[int], probability: Any, format: str) -> str:
    probabilities = parse_probabilities(probability or PROBABILITIES[shown(fitted, None)])
    if not holds(probabilities):
        raise InputError("probability: a surface reaches from 0.001 to 0.999.")
    records, panels, beyond = [], [], dict[str, None]()
    for labels, surface in fitted.surfaces:
        smallest, largest, rows = *surface.points.sizes[[0, -1]], []
        for T in sizes:
            if smallest > T:
                raise InputError(
                    f"--at: {T} is below the smallest T fitted, {smallest:.0f}. Simulate it."
                )
            if largest < T:
                notice = (
                    f"T = {T} is an extrapolation beyond {largest:.0f}, where the surface's "
                    f"standard error does not hold: add it with 'cvsim run --T {T}'."
                )
                beyond[notice] = None
            curve = surface.curve(T)
            values, errors = curve.quantile(probabilities), curve.std_error(probabilities)
            figures = (f"{v:.4g} ({e:.1g})" for v, e in zip(values, errors, strict=True))
            rows.append([f"T = {T}", *figures])
            records += [
                labels | {"T": T, "probability": p, "critical_value": value, "std_error": error}
                for p, value, error in zip(probabilities, values, errors, strict=True)
            ]
        panels.append(Panel(settings(labels), rows))
    for notice in beyond:
        logger.warning(notice)
    notes = ["From the response surface. Standard errors are in parentheses.", *beyond]
    table = Table(_title(fitted, {}), ["", *map(percent, probabilities)], panels, notes)
    return render(format, lambda: [table], lambda: records)
