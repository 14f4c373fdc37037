"""Several variables, several statistics and any number of dates, from the engine to the result."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import cvsim
from cvsim.methods import TEST_MODULES
from cvsim.simulation.plan.scans import scans_of

from support.specs import walks

FRAME = pd.DataFrame(walks(3, 50).T, range(1951, 2001), ["a", "b", "c"])


@pytest.fixture(autouse=True)
def _registered(monkeypatch):
    monkeypatch.setitem(TEST_MODULES, "system", "contract.system")


def test_variables_and_statistics_are_axes_and_the_statistics_share_a_scan(client):
    keys = {"variables": [1, 4], "statistic": ["mean", "largest"], "probabilities": [0.95]}
    spec = cvsim.Spec(test="system", T=21, replications=40_000, **keys)
    assert [len(scan.cells) for scan in scans_of(spec)] == [2, 2]
    dataset = cvsim.run(spec, "store", client).squeeze()
    for m in (1, 4):
        exact = {
            "mean": stats.chi2.ppf(0.95, 20 * m) / 20,
            "largest": stats.chi2.ppf(0.95 ** (1 / 20), m),
        }
        for statistic, value in exact.items():
            cell = dataset.sel(variables=m, statistic=statistic)
            assert abs(cell.critical_value - value) < 4 * cell.std_error


def test_the_statistic_of_one_system_and_of_many():
    expected = (FRAME.diff() ** 2).sum(axis=1).max()
    assert cvsim.statistic("system", FRAME, statistic="largest") == pytest.approx(expected)
    many = cvsim.statistic("system", np.stack([FRAME, 2 * FRAME]), statistic="largest")
    np.testing.assert_allclose(many, [expected, 4 * expected])
    with pytest.raises(cvsim.SeriesError, match=r"\(T, variables\)"):
        cvsim.statistic("system", FRAME["a"])


def test_one_result_has_the_table_of_statistics_and_every_date():
    jumps = sum(8 * (FRAME.index > year) for year in (1960, 1975, 1990))
    result = cvsim.judge("system", FRAME.assign(b=FRAME["b"] + jumps), replications=2000)
    assert (result.name, result.options["variables"]) == ("a, b, c", 3)
    assert result.break_dates == (1960, 1975, 1990)
    assert result.statistics["statistic"].tolist() == ["mean", "largest"]
    assert result.statistics["stat"].iloc[0] == result.stat
    assert result.statistics["critical_value_0.95"].is_monotonic_increasing
    assert "1960; 1975; 1990" in result.to_csv()
    assert "Last date before break 3    1990" in result.summary()
    assert result.plot().axes[1].lines[1].get_xdata().tolist() == [1960, 1975, 1990]


def test_each_of_phillips_and_perrons_statistics_has_its_own_null():
    table = cvsim.phillips_perron(FRAME["a"], replications=2000).statistics.set_index("statistic")
    for name in ("t", "alpha"):
        alone = cvsim.phillips_perron(FRAME["a"], statistic=name, replications=2000)
        assert table.loc[name, ["stat", "pvalue"]].tolist() == [alone.stat, alone.pvalue]
    assert len(cvsim.adf(FRAME["a"]).statistics) == 1
