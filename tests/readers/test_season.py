"""The length of a season, from a series' dates."""

import numpy as np
import pandas as pd
import pytest

from cvsim.inference.differencing import differenced
from cvsim.inputs.containers import columns_of
from cvsim.inputs.observations import prepare

N = 120
VALUES = np.random.default_rng(0).standard_normal(N)


def moments(freq, **keys):
    return pd.date_range("2001-03-22", periods=N, freq=freq, **keys)


def periods(freq):
    return pd.period_range("1700-01-01", periods=N, freq=freq)


INDEXES = {
    "annual periods": (periods("Y"), 1),
    "fiscal quarters": (periods("Q-MAR"), 4),
    "half-yearly periods": (periods("2Q"), 2),
    "monthly periods": (periods("M"), 12),
    "weekly periods": (periods("W"), 52),
    "daily periods": (periods("D"), 7),
    "hourly periods": (periods("h"), 24),
    "periods of minutes": (periods("min"), None),
    "year ends": (moments("YE"), 1),
    "half years": (moments("6MS"), 2),
    "quarter starts": (moments("QS"), 4),
    "last business days of months": (moments("BME"), 12),
    "Fridays": (moments("W-FRI"), 52),
    "days": (moments("D"), 7),
    "business days": (moments("B"), 5),
    "with holidays": (pd.bdate_range("2001", periods=N + 3).delete([9, 40, 41]), 5),
    "hours in a time zone": (moments("h", tz="Asia/Tokyo"), 24),
    "business hours": (moments("bh"), None),
    "fortnights": (moments("2W"), None),
    "four weeks": (moments("4W"), None),
    "two months": (moments("2MS"), None),
    "years": (pd.Index(np.arange(1860, 1860 + N)), 1),
    "every fifth year": (pd.Index(1400 + 5 * np.arange(N)), None),
    "decimal quarters": (pd.Index(1947 + np.arange(N) / 4), 4),
    "rounded decimal months": (pd.Index((1947 + np.arange(N) / 12).round(2)), 12),
    "quarters as text": (periods("Q").astype(str), 4),
    "row numbers": (pd.RangeIndex(N), None),
    "names": (pd.Index([f"row {i}" for i in range(N)]), None),
}


@pytest.mark.parametrize("name", INDEXES)
def test_the_dates_give_the_season(name):
    index, season = INDEXES[name]
    series = prepare(*columns_of(pd.Series(VALUES, index)), log=False)
    assert series.season == differenced(series, 1).season == season


def test_an_array_has_no_season():
    assert prepare(*columns_of(VALUES), log=False).season is None
