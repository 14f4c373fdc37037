"""The time that each date stands for: a sample's frequency, and its first and last dates."""

import re
from typing import Literal, get_args

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cvsim.errors import SeriesError, brief
from cvsim.inputs.dates.forms import split_date
from cvsim.inputs.dates.parsing import DateOrder, Dates, parse_dates
from cvsim.inputs.dates.serials import have_four_digits

Frequency = Literal["annual", "half-yearly", "quarterly", "monthly", "weekly", "daily", "hourly"]
FREQUENCIES: tuple[Frequency, ...] = get_args(Frequency)

_DAYS_APART = dict(zip(FREQUENCIES, (365.25, 182.6, 91.3, 30.4, 7, 1, 1 / 24), strict=True))
_TICK = np.timedelta64(1, "us")

Moments = NDArray[np.datetime64]


def _spans(timeline: pd.Index) -> tuple[Moments, Moments] | None:
    """The first and last moment of each date, or None for numbers that are not years."""
    if isinstance(timeline, pd.PeriodIndex):
        days = (timeline.asfreq("D", how).asi8.astype("datetime64[D]") for how in ("start", "end"))
        if timeline.freqstr[0] in "YQMWDB":
            return next(days).astype("datetime64[us]"), next(days) + 1 - _TICK
        timeline = timeline.to_timestamp()
    if isinstance(timeline, pd.DatetimeIndex):
        moments = timeline.tz_localize(None).to_numpy()
        return moments, moments
    if not have_four_digits(timeline):
        return None
    years, shares = np.divmod(timeline.to_numpy(float) - 1970, 1)
    starts = years.astype("datetime64[Y]")
    if not shares.any():
        return starts.astype("datetime64[us]"), starts + 1 - _TICK
    # A few days on, since 1947.08 is rounded down from February.
    moments = starts + (shares * 361 + 4).astype("timedelta64[D]")
    return moments, moments


def frequency_of(timeline: pd.Index) -> Frequency | None:
    spans = _spans(timeline.dropna().unique().sort_values())
    if spans is None or len(spans[0]) < 2:
        return None
    days = np.quantile(np.diff(spans[0]) / np.timedelta64(1, "D"), 0.4, method="lower")
    return next((name for name, apart in _DAYS_APART.items() if abs(days / apart - 1) < 0.15), None)


def period_numbers(timeline: pd.Index) -> pd.Index:
    """Equal for the same month, quarter or year, however each is written. Other dates stay."""
    months = {"annual": 12, "half-yearly": 6, "quarterly": 3, "monthly": 1}
    frequency, spans = frequency_of(timeline), _spans(timeline)
    if spans is None:
        return timeline
    if frequency in months:
        return pd.Index(spans[0].astype("datetime64[M]").astype(np.int64) // months[frequency])
    if frequency == "daily":
        return pd.DatetimeIndex(spans[0].astype("datetime64[D]"))
    return timeline


def within(
    dates: Dates, side: Literal["start", "end"], bound: str, order: DateOrder | None
) -> NDArray[np.bool_]:
    """The dates from `bound` on, or up to it. A bound of 1990 stands for all of that year."""
    timeline = dates.timeline
    if dates.labels.dtype == object and len(named := timeline[dates.labels == bound]):
        return np.asarray(timeline >= named[0] if side == "start" else timeline <= named[0])
    if timeline.dtype.kind in "iuf" and re.fullmatch(r"-?\d{1,18}(\.\d+)?", bound):
        if side == "start":
            return np.asarray(timeline >= float(bound))
        return np.asarray(timeline <= float(bound) if "." in bound else timeline < int(bound) + 1)
    spans, parts = _spans(timeline), split_date(bound)
    if spans is None or parts is None:
        wanted = "a number, as the rows have no dates" if spans is None else "a date like 1960Q1"
        raise SeriesError(f"--{side}: {brief(bound)} is not {wanted}.")
    if (
        parts.kind == "numbered"
        and re.search("[:.]", bound)
        and frequency_of(timeline) == "quarterly"
    ):
        bound = f"{parts.year}Q{parts.n}"
    own = _spans(parse_dates([bound], lambda _: f"--{side}", order).timeline)
    assert own is not None
    first, last = own[0][0], own[1][0]
    if first == last and ":" not in bound:
        last += np.timedelta64({"week": 7, "half": 181}.get(parts.kind, 1), "D") - _TICK
    if parts.offset is not None and getattr(timeline, "tz", None) is not None:
        first = last = first - np.timedelta64(parts.offset, "m")
        spans = (timeline.tz_convert(None).to_numpy(),) * 2
    return np.asarray(spans[0] >= first if side == "start" else spans[1] <= last)
