"""Size and power studies."""

import contextlib
import functools
import hashlib
import itertools
import os
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from cvsim.api.battery import Tests
from cvsim.api.comparison import specs_to_compare
from cvsim.api.specs import load_spec
from cvsim.engine.session import Venue, run_specs
from cvsim.errors import InputError, SpecError
from cvsim.fields import is_list, real_number
from cvsim.inference.null import Inference
from cvsim.inference.power import given_bounds, rejection_rate, simulated_bounds
from cvsim.methods.abilities import needs_pilot
from cvsim.report.comparison import stacked
from cvsim.report.progress import watch
from cvsim.simulation.distribution import Distribution, turning_points, warn_of_thin_tail
from cvsim.simulation.spec.grid import Value, is_generator_key, split_generator
from cvsim.simulation.spec.loading import SpecSource
from cvsim.simulation.spec.model import Spec, grid_of, procedures_of
from cvsim.simulation.spec.outline import Outline
from cvsim.simulation.store.location import writable
from cvsim.simulation.store.reading import read_counts

if TYPE_CHECKING:
    from distributed import Client


def power(
    spec: SpecSource,
    null: str | Mapping[str, object] | None = None,
    *,
    tests: Tests | None = None,
    level: float = 0.05,
    critical_value: float | Sequence[float | str] | None = None,
    store: str | os.PathLike[str] | None = None,
    client: "Client | None" = None,
    workers: int | None = None,
    cluster: str | os.PathLike[str] | None = None,
    plot: str | os.PathLike[str] | None = None,
    progress: bool | None = None,
) -> pd.DataFrame:
    """How often a test rejects on each of a spec's data generators.

    Parameters
    ----------
    spec
        Its `dgp`, with that one's axes, gives the alternatives.
    null
        The generator whose simulated percentiles are the critical values, so that the rates are
        size-adjusted: a name, or a dict like `dgp`. By default the test's own null.
    tests
        Compare these on the same draws: names, or a dict from each name to its own options. The
        spec's options go to those that take them. Each has a store NAME-TEST.zarr.
    level
        The test's size under `null`.
    critical_value
        Reject beyond this, and simulate no null. A two-sided test takes two, or one for both signs.
    store, client, workers, cluster, progress
        As for `run`. Each null has a store NAME-null-HASH.zarr beside this one.
    plot
        Draw the curve to this .png, .svg or .pdf.

    Returns
    -------
    pandas.DataFrame
        A row a cell: the axes, `rate`, `std_error`, `critical_low`, `critical_high`,
        `replications` and `non_finite`.
    """
    alternatives, level = load_spec(spec), Inference.parse({"level": level}).level
    given = None if critical_value is None else _given(critical_value, null, alternatives)
    if given and (level != 0.05 or tests is not None):
        raise InputError(f"give {'tests' if tests else 'a level'} or a critical value, not both.")
    studies = [alternatives] if tests is None else specs_to_compare(alternatives, tests)
    if any(needs_pilot(procedure) for study in studies for procedure in procedures_of(study)):
        raise SpecError("this statistic is calibrated anew on each generator, so it has no power.")
    nulls = [] if given else [_null_spec(study, null) for study in studies]
    if plot is not None:
        from cvsim.report.plots.power import check_plot

        check_plot(plot, [grid_of(study) for study in studies])
    venue = Venue(client, cluster, workers)
    if venue.is_profile and store is None:
        raise InputError("a cluster profile needs a store that its nodes can see. Name one.")
    with contextlib.ExitStack() as scratch:
        path = writable(
            store or Path(scratch.enter_context(tempfile.TemporaryDirectory()), "power")
        )
        path = path.absolute()
        stores = [path if tests is None else _beside(path, study.test) for study in studies]
        work = [[pair] for pair in zip(studies, stores, strict=True)]
        for pairs, its_null, at in zip(work, nulls, stores, strict=False):
            pairs.append((its_null, _null_store(at, its_null)))
        run_specs(list(itertools.chain(*work)), venue, functools.partial(watch, show=progress))
        frames = [_rates(pairs, level, given) for pairs in work]
    fixed = {study.test: split_generator(grid_of(study).fixed())[0] for study in studies}
    frame = frames[0] if tests is None else stacked(dict(zip(fixed, frames, strict=True)))
    frame.attrs = {
        "title": alternatives.title or alternatives.name if tests is None else "Power of each test",
        "level": None if given else level,
        "null": _in_words(nulls) or None,
        "data": Outline.of(alternatives).describe_data(),
        "settings": fixed[alternatives.test] if tests is None else fixed,
    }
    if plot is not None:
        from cvsim.report.plots.figure import save
        from cvsim.report.plots.power import plot_power

        save(plot_power(frame), plot)
    return frame


def _given(critical_value: object, null: object, spec: Spec) -> list[float]:
    if null is not None:
        raise InputError("give a null or a critical value, not both.")
    try:
        listed = critical_value if is_list(critical_value) else [critical_value]
        values = [real_number(value) for value in listed]
    except ValueError as error:
        raise InputError(f"critical_value: {error}.") from None
    if len(values) not in ((1, 2) if Outline.of(spec).tail == "two-sided" else (1,)):
        raise InputError("critical_value: give one, or two for a two-sided test.")
    return values


def _null_spec(alternatives: Spec, null: object) -> Spec:
    # Another seed, as generators of one name share their shocks and the errors assume otherwise.
    keys = {"name": f"{alternatives.name[:190]}-null", "seed": (alternatives.seed + 1) % 2**63}
    spec = load_spec(alternatives, dgp=null, keep_draws=False, **keys)
    if axes := list(filter(is_generator_key, grid_of(spec).axes)):
        raise SpecError(f"the null must be one generator, but {axes[0]} is a list.")
    return spec


def _in_words(nulls: Sequence[Spec]) -> str:
    described = {null.test: Outline.of(null).describe_data() for null in nulls}
    if len(set(described.values())) == 1:
        return described[nulls[0].test]
    return "; ".join(f"{null} for {test}" for test, null in described.items())


def _null_store(path: Path, null: Spec) -> Path:
    generator = hashlib.sha256(repr(null.to_dict().get("dgp")).encode()).hexdigest()[:8]
    return _beside(path, f"null-{generator}")


def _beside(path: Path, suffix: str) -> Path:
    return path.with_name(f"{path.name.removesuffix('.zarr')}-{suffix.replace(':', '-')}.zarr")


Labels = tuple[tuple[str, Value], ...]
Cells = dict[Labels, Distribution]


def _cells(spec: Spec, store: Path) -> Cells:
    """The spec's own cells, by their keys and values."""
    grid = grid_of(spec)
    _, counts = read_counts(store, lambda _: set(grid.cells()))
    return {tuple(grid.named(cell).items()): counts[cell] for cell in grid.cells()}


def _rates(runs: list[tuple[Spec, Path]], level: float, given: list[float] | None) -> pd.DataFrame:
    """`runs` are the alternatives and, unless critical values are given, their null."""

    def options(cell: Labels) -> tuple[object, ...]:
        return tuple(split_generator(dict(cell))[0].values())

    outline, cells, rows = Outline.of(runs[0][0]), [_cells(*run) for run in runs], []
    nulls = {options(cell): counts for cell, counts in cells[-1].items()}
    warned = bool(given)
    for cell, counts in cells[0].items():
        named = dict(cell)
        tail = outline.tail_of(tuple(named.values()))
        null = nulls[options(cell)]
        warned = warned or warn_of_thin_tail(turning_points(level, tail)[0], null.finite)
        bounds = given_bounds(given, tail) if given else simulated_bounds(null, level, tail)
        sides = {bound.upper: bound.value for bound in bounds}
        rows.append(
            {axis: named[axis] for axis in outline.grid.axes}
            | dict(zip(("rate", "std_error"), rejection_rate(counts, bounds), strict=True))
            | {"critical_low": sides.get(False), "critical_high": sides.get(True)}
            | {"replications": counts.replications, "non_finite": counts.non_finite}
        )
    return pd.DataFrame(rows).astype({"critical_low": float, "critical_high": float})
