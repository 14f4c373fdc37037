"""A test's statistic on the user's series, by the simulation's own kernel."""

from typing import TypeGuard

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from cvsim.dgp.streams import PilotStream
from cvsim.errors import SeriesError, SpecError
from cvsim.fields import Keys, is_list, refuse_ignored_keys
from cvsim.inference.differencing import Differencing
from cvsim.inputs.containers import as_floats
from cvsim.inputs.dates.calendar import season_of
from cvsim.methods.abilities import TakesSeason, calibrated, joins_columns, with_variables
from cvsim.methods.contract import Procedure, check_length
from cvsim.methods.lags import with_numeric_kmax
from cvsim.methods.registry import find_procedure, keys_of
from cvsim.numerics.arrays import Floats
from cvsim.usercode import names_code

NO_STATISTIC = (
    "has no statistic: it is constant or a straight line, or the test's regression fits it "
    "exactly or is singular"
)


def statistic(test: str, y: ArrayLike, **options: object) -> float | Floats:
    """The statistic of `test`, computed by the kernel that the simulations use.

    Parameters
    ----------
    test
        The test's name.
    y
        One series (T,), or one in each row (R, T). Oldest first, with no missing values.
        A test of several variables takes (T, variables) or (R, T, variables), with any dependent
        variable first.
    **options
        The test's spec keys, each with one value; and `diff`.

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
    kind = find_procedure(test)
    keys = keys_of(kind, options, ["diff"])
    given = 0 if "diff" in kind.model_fields else keys.pop("diff", 0)
    diff = Differencing.parse_value("diff", given)
    series, dimensions = _finite(y), 2 if joins_columns(kind, keys) else 1
    if series.ndim not in (dimensions, dimensions + 1):
        shapes = "(T,) or (R, T)" if dimensions == 1 else "(T, variables) or (R, T, variables)"
        raise SeriesError(f"y must have shape {shapes}, but has shape {series.shape}.")
    if dimensions == 2:
        keys = with_variables(kind, keys, series.shape[-1])
    if issubclass(kind, TakesSeason) and _is_dated(y):
        keys = kind.with_season(keys, season_of(y.index))
    alone = series.ndim == dimensions
    rows = np.diff(series[None] if alone else series, diff, axis=1)
    R, T = rows.shape[:2]
    procedure = procedure_for(test, keys)
    check_dummy_rows(keys, T)
    try:
        check_length(procedure, T)
    except SpecError as error:
        hint = " Series go in rows: transpose y if they are in columns." if max(T, 1) < R else ""
        raise SeriesError(f"{error}{hint}") from None
    procedure = with_numeric_kmax(procedure, T)
    if not names_code(procedure.name):  # which is about to be run anyway
        procedure.try_out(T)
    procedure = calibrated(procedure, PilotStream(procedure.null_generator(), 0, T))
    values = procedure.scanner([procedure], T)(rows)[0]
    if not np.isfinite(values).all():
        row = np.flatnonzero(~np.isfinite(values))[0]
        raise SeriesError(f"{'y' if alone else f'y[{row}]'} {NO_STATISTIC}.")
    return float(values[0]) if alone else values


def procedure_for(test: str, options: Keys) -> Procedure:
    procedure = find_procedure(test).parse(options)
    refuse_ignored_keys([procedure])
    return procedure


def check_dummy_rows(options: Keys, T: int) -> None:
    """Once they are parsed, dummies no longer know their length."""
    dummies = options.get("dummies")
    for column in dummies.values() if isinstance(dummies, dict) else [dummies]:
        if is_list(column) and len(column) != T:
            raise SpecError(
                f"dummies: {len(column):,} rows do not fit T = {T:,}. Give a row for each "
                "observation, or dates as text: '20; 30 to end'."
            )


def _finite(y: ArrayLike) -> Floats:
    series = as_floats(y, "y")
    if not np.isfinite(series).all():
        place = ", ".join(map(str, np.argwhere(~np.isfinite(series))[0]))
        raise SeriesError(f"y[{place}] is missing or infinite. Trim the series, or fill the gap.")
    return series


def _is_dated(y: object) -> TypeGuard[pd.Series]:
    return isinstance(y, pd.Series) and isinstance(y.index, pd.PeriodIndex | pd.DatetimeIndex)
