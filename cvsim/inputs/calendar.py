"""Whether dates are evenly spaced, and how to print them."""

import datetime
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

# Markets close for up to about this long, as at the Lunar New Year.
LONGEST_HOLIDAY_DAYS = 14

_DAY = np.timedelta64(1, "D")


def is_timeline(index: pd.Index) -> bool:
    """Whether the labels have an order and a distance."""
    return isinstance(index, pd.PeriodIndex | pd.DatetimeIndex) or index.dtype.kind in "iuf"


def _moments(index: pd.Index) -> NDArray[np.datetime64] | None:
    """Wall-clock times, or None for labels that count whole periods."""
    if isinstance(index, pd.PeriodIndex) and index.freqstr in ("D", "B"):
        index = index.to_timestamp()
    if not isinstance(index, pd.DatetimeIndex):
        return None
    return np.asarray(index.tz_localize(None).to_numpy())


def is_daily(index: pd.Index) -> bool:
    moments = _moments(index)
    if moments is None or len(moments) < 2:
        return False
    return bool(np.quantile(np.diff(moments.astype("datetime64[D]")) / _DAY, 0.4) == 1)


def uneven_steps(index: pd.Index) -> NDArray[np.intp]:
    """The positions, in an ascending timeline, that do not follow evenly on the one before."""
    if len(index) < 3:
        return np.array([], dtype=np.intp)
    moments = _moments(index)
    if moments is None:
        steps = np.diff(index.asi8 if isinstance(index, pd.PeriodIndex) else index.to_numpy(float))
        # Months as decimal years are rounded: 1947.08, 1947.17, 1947.25.
        uneven = _off(steps, 0.2 * _usual(steps) if index.dtype.kind == "f" else 0)
    else:
        uneven = _uneven_moments(moments, is_daily(index))
    return np.flatnonzero(uneven) + 1


def _uneven_moments(moments: NDArray[np.datetime64], daily: bool) -> NDArray[np.bool_]:
    days = np.diff(moments.astype("datetime64[D]")) / _DAY
    if daily:
        return np.asarray((days < 1) | (days > LONGEST_HOLIDAY_DAYS))
    if _usual(days) == 0:  # within a day; nights and weekends may be left out
        steps = np.diff(moments) / _DAY
        return np.where(days == 0, _off(steps, 0.01 * _usual(steps)), days > LONGEST_HOLIDAY_DAYS)
    if _usual(days) < 28 or not _off(days, 0).any():  # a holiday can move a week's date
        return _off(days, (_usual(days) - 1) // 2)
    return _off(np.diff(moments.astype("datetime64[M]").astype(np.int64)), 0)


def _usual(steps: NDArray[Any]) -> float:
    return float(np.quantile(steps, 0.5, method="lower"))


def _off(steps: NDArray[Any], tolerance: float) -> NDArray[np.bool_]:
    return np.asarray(np.abs(steps - _usual(steps)) > tolerance)


def plain_label(label: Any) -> int | float | str | None:
    """A label as JSON and people take it: 1928, '1947Q1', '1947-01-31'."""
    label = label.item() if isinstance(label, np.generic) else label
    if label is None or isinstance(label, int | float):
        return label
    if isinstance(label, pd.Period) and label.freqstr.startswith("Y"):
        return int(label.year)
    if isinstance(label, datetime.datetime) and label.time() == datetime.time():
        return label.date().isoformat()
    return str(label)
