"""A test's statistic on the user's series, by the simulation's own kernel."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cvsim.errors import SeriesError, SpecError
from cvsim.fields import refuse_ignored_keys
from cvsim.plan.streams import PilotStream
from cvsim.procedures import find_procedure
from cvsim.procedures.base import Procedure
from cvsim.series.containers import as_floats

NO_STATISTIC = (
    "has no statistic: it is constant or a straight line, or the test's regression fits it "
    "exactly or is singular"
)


def statistic(test: str, y: ArrayLike, **options: Any) -> float | NDArray[np.float64]:
    """The statistic of `test`, computed by the kernel that the simulations use.

    Parameters
    ----------
    test
        The test's name.
    y
        One series (T,), or one in each row (R, T). Oldest first, with no missing values.
    **options
        The test's spec keys, each with one value.

    Returns
    -------
    float or numpy.ndarray
        A float for one series, and an array (R,) for several.

    Examples
    --------
    >>> y = np.random.default_rng(1).standard_normal((3, 100)).cumsum(axis=1)
    >>> statistic("perron", y, model=1, k="t-sig", kmax=5).shape
    (3,)
    """
    procedure = procedure_for(test, options)
    series = _finite_series(y)
    rows = np.atleast_2d(series)
    check_length(procedure, rows.shape)
    if procedure.needs_pilot:
        procedure = procedure.calibrated(PilotStream(procedure.null_generator(), 0, rows.shape[1]))
    values = procedure.scanner([procedure], rows.shape[1])(rows)[0]
    if not np.isfinite(values).all():
        row = np.flatnonzero(~np.isfinite(values))[0]
        raise SeriesError(f"{'y' if series.ndim == 1 else f'y[{row}]'} {NO_STATISTIC}.")
    return float(values[0]) if series.ndim == 1 else values


def procedure_for(test: str, options: dict[str, Any]) -> Procedure:
    procedure = find_procedure(test).parse(options)
    refuse_ignored_keys([procedure])
    return procedure


def _finite_series(y: ArrayLike) -> NDArray[np.float64]:
    series = as_floats(y, "y")
    if series.ndim not in (1, 2):
        raise SeriesError(f"y must have shape (T,) or (R, T), but has shape {series.shape}.")
    if not np.isfinite(series).all():
        place = ", ".join(map(str, np.argwhere(~np.isfinite(series))[0]))
        raise SeriesError(f"y[{place}] is missing or infinite. Trim the series, or fill the gap.")
    return series


def check_length(procedure: Procedure, shape: tuple[int, ...]) -> None:
    R, T = shape
    try:
        procedure.check_length(T)
    except SpecError as error:
        hint = " Series go in rows: transpose y if they are in columns." if max(T, 1) < R else ""
        raise SeriesError(f"{error}{hint}") from None
