"""What `cvsim.statistic` takes, and what it refuses."""

import numpy as np
import pandas as pd
import pytest

import cvsim

from support.specs import walks

Y = walks(1, 40)[0]


def test_one_series_gives_a_float_and_rows_give_an_array():
    one, many = cvsim.statistic("perron", Y), cvsim.statistic("perron", np.stack([Y, Y]))
    assert type(one) is float
    assert many.tolist() == [one, one]


@pytest.mark.parametrize(
    "y", [Y.tolist(), pd.Series(Y), np.repeat(Y, 2)[::2], np.broadcast_to(Y, 40), Y.astype(">f8")]
)
def test_any_container_or_layout(y):
    assert cvsim.statistic("Perron", y, k="F_sig") == cvsim.statistic("perron", Y, k="f-sig")


@pytest.mark.parametrize(
    ("y", "options", "message"),
    [
        (np.where(np.arange(40) == 7, np.nan, Y), {}, r"y\[7\] is missing"),
        (np.ma.masked_array(Y, np.arange(40) == 3), {}, r"y\[3\] is missing"),
        (np.stack([Y, np.ones(40)]), {}, r"y\[1\] has no statistic"),
        (["a"] * 40, {}, "real numbers"),
        (Y + 1j, {}, "real numbers"),
        (Y[None, None], {}, "shape"),
        (Y[:, None], {}, "transpose"),
        ([], {}, "smallest T that works is 17"),
        (np.zeros(100_001), {}, "limit of 100,000"),
        (Y, {"kmx": 3}, "Did you mean 'kmax'"),
        (Y, {"k": [1, 2]}, "not a list"),
        (Y, {"model": 4}, "at most 3"),
        (Y, {"break_date": 20}, "unless break_rule is 'fixed'"),
    ],
)
def test_mistakes(y, options, message):
    with pytest.raises(cvsim.InputError, match=message):
        cvsim.statistic("perron", y, **options)
