"""Published statistics and critical values."""

import numpy as np
import pandas as pd
import pytest

import cvsim

from support import published_cointegration as published
from support.outside import outside

QUICK = {"replications": 500, "robust": "never"}


def test_denmark_and_finland_are_as_in_urca():
    denmark = cvsim.read(outside("denmark.csv"), ["LRM", "LRY", "IBO", "IDE"])
    found = cvsim.johansen(denmark, 2, 1, season=4, **QUICK).statistics["stat"].round(3).tolist()
    assert found == [49.144, 19.057, 8.695, 2.352, 30.087, 10.362, 6.343, 2.352]
    finland = cvsim.johansen(cvsim.read(outside("finland.csv")), 3, 1, season=4, **QUICK)
    assert finland.statistics["stat"].round(3).tolist()[:4] == [76.135, 37.646, 11.003, 3.111]


def test_uk_earnings():
    data = cvsim.read(outside("pss2001_uk_earnings.csv"), start="1970Q3")
    keys = {"k": 5, "q": [0, 5, 5, 5], "dummies": ["D7475", "D7579"], **QUICK}
    f, t = (cvsim.ardl_bounds(data, case=[3, 4, 5], statistic=s, **keys) for s in "ft")
    assert [round(each.stat, 2) for each in f] == [5.42, 4.78, 3.59]
    assert [round(each.stat, 2) for each in (t[0], t[2])] == [-3.48, -2.44]


@pytest.mark.parametrize(("k", "rank"), [(0, 0), (4, 4)])
def test_the_atlas_reaches_johansens_limits(k, rank):
    for statistic, table in (("trace", published.TRACE), ("max-eigen", published.MAX_EIGEN)):
        for case, limits in table.items():
            keys = {"statistic": statistic, "case": case, "k": k, "rank": rank, "method": "atlas"}
            ours = [
                cvsim.critical_values("johansen", 5000, variables=rank + trends, **keys)[0.95]
                for trends in range(1, 5)
            ]
            np.testing.assert_allclose(ours, limits, rtol=0.015)


@pytest.mark.full
def test_johansens_limits_are_within_one_percent():
    errors = published.johansen_limits(1_000_000)
    assert len(errors) == 32
    assert max(map(abs, errors.values())) < 0.01


@pytest.mark.slow
def test_without_a_drift_the_limits_are_those_that_urca_assumes():
    """urca's are from a small simulation, so they are rougher than the others."""
    keys = {"k": 0, "drift": False, "probabilities": 0.95}
    ours = [cvsim.critical_values("johansen", 400, variables=m, **keys).item() for m in (1, 2, 3)]
    np.testing.assert_allclose(ours, [8.18, 17.95, 31.52], rtol=0.03)


@pytest.mark.slow
def test_engle_granger_follows_mackinnons_surfaces():
    errors = published.engle_granger_errors(100_000)
    assert len(errors) == 9
    assert max(map(abs, errors.values())) < 3


@pytest.mark.full
def test_pesaran_shin_and_smiths_bounds():
    table = published.beside_pss(pd.read_csv(outside("cv_pss2001.csv")), 10_000)
    assert len(table) > 600
    assert table["agrees"].mean() >= 0.95
