"""Dates that are written as plain numbers."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from cvsim.inputs.dates.forms import looks_like_date
from cvsim.numerics.arrays import Floats

_DAY_SECONDS = 86_400
_COMPACT = re.compile(r"(1[6-9]|2[01])\d\d(\d\d){1,5}|\d{3,4}(19|20)\d\d")


def are_compact_dates(texts: Sequence[str]) -> bool:
    """YYYYMM, YYYYMMDD, DDMMYYYY and the like. Few other numbers hold a year and a month."""
    longer = [text for text in texts if len(text) != 4]  # a file may add years to its months
    valid = sum(bool(_COMPACT.fullmatch(text)) and looks_like_date(text) for text in longer)
    return valid > min(len(texts) / 2, 7) and 10 * valid >= 9 * len(longer)


def have_four_digits(numbers: Floats) -> bool:
    """As every year has that cvsim reads."""
    return bool(1000 <= numbers.min() <= numbers.max() < 3000)


def are_years(numbers: Floats) -> bool:
    """Whether they have the size of years, as row labels too may have."""
    return bool(numbers.min() >= 1000 and 1700 <= numbers.max() <= 2200)


def count_evenly(numbers: Floats) -> bool:
    """Whether nearly all the steps are the same, as they are for years and row numbers."""
    steps, counts = np.unique(np.diff(numbers).round(6), return_counts=True)
    usual = counts[(steps != 0) & (np.abs(steps) <= 1)].max(initial=0)
    return bool(10 * usual > 7 * (len(numbers) - 1) > 0)


def step_evenly(numbers: Floats) -> bool:
    """Whether the distinct numbers mostly lie one step apart, of any size, but for rounding."""
    steps = np.diff(np.unique(numbers))
    if len(steps) < 2:
        return False
    return bool((np.abs(steps / np.median(steps) - 1) < 0.15).mean() > 0.7)


def are_quarters(numbers: Floats) -> bool:
    """YYYYQ, as in 20184."""
    last = numbers % 10
    return are_years(numbers // 10) and np.array_equal(np.unique(last), [1, 2, 3, 4])


def as_quarters(numbers: Floats) -> pd.PeriodIndex:
    years, quarters = np.divmod(numbers.astype(np.int64), 10)
    return pd.PeriodIndex.from_ordinals(4 * (years - 1970) + quarters - 1, freq="Q")


def are_day_numbers(numbers: Floats) -> bool:
    """Whether these may be a spreadsheet's dates that have lost their format."""
    return bool(numbers.min() >= 10_000 and numbers.max() < 70_000)


def as_days(numbers: Floats) -> pd.DatetimeIndex:
    seconds = np.round(numbers * _DAY_SECONDS).astype("timedelta64[s]")
    return pd.DatetimeIndex(np.datetime64("1899-12-30", "s") + seconds)


def unix_seconds(numbers: Floats) -> Floats | None:
    """If they have the size of Unix times, in seconds or in any of its thousandth parts."""
    for parts in (1, 1e3, 1e6, 1e9):
        if 1e8 <= np.abs(numbers).max() / parts < 5e9:
            return numbers / parts
    return None


def tick_like_a_clock(seconds: Floats) -> bool:
    """Whole days apart, or mostly by minutes that divide a day. A population is neither."""
    steps = np.diff(np.unique(seconds))
    if len(steps) < 8:
        return False
    usual = np.quantile(steps, 0.5, method="lower")
    if usual >= _DAY_SECONDS:  # an hour more or less where the clocks change
        return bool(np.isin(steps % _DAY_SECONDS, (0, 3600, _DAY_SECONDS - 3600)).all())
    return bool(
        usual % 60 == 0 and _DAY_SECONDS % usual == 0 and 2 * (steps == usual).sum() > len(steps)
    )


def as_moments(seconds: Floats) -> pd.DatetimeIndex:
    if not (seconds % 1).any():
        return pd.DatetimeIndex(seconds.astype("datetime64[s]"))
    return pd.DatetimeIndex(np.round(seconds * 1e6).astype("datetime64[us]"))
