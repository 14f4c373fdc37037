"""What the results conclude, the robust nulls, and systems on the engine."""

import json
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.signal import lfilter

import cvsim
from cvsim.dgp.robust import system_fitting
from cvsim.dgp.robust.model import Settings
from cvsim.methods.registry import find_procedure

from plain._series import one_relation, three_walks

QUICK = {"k": 1, "replications": 4000}
RELATED = one_relation(np.random.default_rng(0), 1, 150)[0]


@pytest.mark.slow
@pytest.mark.parametrize("rank", range(4))
@pytest.mark.parametrize("keys", [{}, {"statistic": "max-eigen"}, {"null": "robust"}])
def test_the_rank_is_the_first_that_is_not_rejected(rank, keys):
    y = three_walks(np.random.default_rng(3), 1, 201)[0]
    y = np.hstack([np.diff(y[:, :rank], axis=0), y[1:, rank:]]) @ [[1, 1, 0], [0, 1, 1], [1, 0, 1]]
    result = cvsim.johansen(y, case=2, level=0.01, **QUICK | keys)
    table = result.statistics.query(f"statistic == '{result.options['statistic']}'")
    assert result.rank == result.to_dict()["rank"] == rank
    assert table["reject"].tolist()[: rank + 1] == ([True] * rank + [False])[:3]
    alone = cvsim.johansen(y, case=2, rank=2, **QUICK | keys)
    assert table[["stat", "pvalue"]].values[2].tolist() == [alone.stat, alone.pvalue]


def test_a_battery_shows_the_rank_and_the_conclusion():
    frame = pd.DataFrame(RELATED, columns=["y", "a", "b"])
    table = cvsim.battery(frame, ["johansen", "ardl-bounds"], case=2, robust="never", **QUICK)
    header, *_, row = table.summary().split("\n=")[1].splitlines()[1:]
    assert "chosen rank" in header
    assert (row.split()[6], row.split()[-1]) == ("1", "reject")


def test_twelve_variables_print_and_pickle():
    y = np.random.default_rng(0).standard_normal((120, 12)).cumsum(axis=0)
    result = cvsim.johansen(y, k=1, replications=300, robust="never")
    assert (result.vectors.shape, len(result.statistics)) == ((12, 12), 24)
    assert pickle.loads(pickle.dumps(result)).summary("latex") == result.summary("latex")


def test_the_three_conclusions():
    y = three_walks(np.random.default_rng(0), 60, 60)
    results = {r.conclusion: r for r in (cvsim.ardl_bounds(each, **QUICK) for each in y)}
    assert set(results) == {"reject", "inconclusive", "do not reject"}
    for conclusion, result in results.items():
        lower, upper = result.bounds.loc[0.95]
        assert int(result.stat > lower) + int(result.stat > upper) == [
            "do not reject",
            "inconclusive",
            "reject",
        ].index(conclusion)
        assert result.pvalue_lower < result.pvalue_upper == result.pvalue
        assert conclusion in result.verdict.lower()
        assert result.to_dict()["conclusion"] == conclusion
    unsure = results["inconclusive"]
    assert "needs no bounds" in unsure.robust_note
    settled = cvsim.ardl_bounds(unsure._series.values, k=1, null="robust")
    assert settled.conclusion != "inconclusive"
    assert settled.pvalue == unsure.robust_pvalue
    assert settled.pvalue_lower < 0.05 < settled.pvalue_upper


@pytest.mark.parametrize(("root", "bound"), [(0.0, "lower"), (1.0, "upper")])
def test_the_robust_null_finds_the_bound_that_suits_the_regressors(root, bound):
    e = np.random.default_rng(0).standard_normal((400, 4))
    y = np.column_stack([e[:, 0].cumsum(), lfilter([1], [1, -root], e[:, 1:], axis=0)])
    result = cvsim.ardl_bounds(y, k=0, null="robust")
    assert (result.bounds.loc[0.95] - result.critical_values[0.95]).abs().idxmin() == bound


class NoFlips:
    def random(self, shape):
        return np.ones(shape)


@pytest.mark.parametrize(
    ("test", "options"),
    [
        ("johansen", {"rank": 1, "case": 4, "season": 4, "level_breaks": 70, "k": 2}),
        ("johansen", {"rank": 2, "case": 1, "k": "aic"}),
        ("ardl-bounds", {"case": 5, "k": 1, "q": "none 3", "dummies": "30 to 40"}),
        ("engle-granger", {}),
    ],
)
def test_with_its_own_signs_the_fitted_null_gives_back_the_data(monkeypatch, test, options):
    monkeypatch.setattr(system_fitting, "_left_out_residuals", lambda fit: fit.shocks)
    kind, y = find_procedure(test), RELATED[:, ::-1]
    model = kind(**options, **kind.keys_for_variables(3)).robust_model(y, Settings())
    drawn = model.draw(NoFlips(), 2)[0, 1]
    np.testing.assert_allclose(drawn / drawn[0], y / y[0], atol=1e-7)
    assert np.linalg.matrix_rank(model.impact) == options.get("rank", int(test == "ardl-bounds"))


def test_the_shocks_are_the_errors_of_fits_that_leave_their_date_out():
    y = RELATED[:40]
    model = find_procedure("johansen")(variables=3, case=1, k=1).robust_model(y, Settings())
    dy = np.diff(y * model.start[0] / y[0], axis=0)
    for t in (0, 17):
        fit = np.linalg.lstsq(np.delete(dy[:-1], t, 0), np.delete(dy[1:], t, 0))[0]
        np.testing.assert_allclose(model.shocks[t], dy[t + 1] - dy[t] @ fit)


@pytest.mark.full
@pytest.mark.parametrize(
    "test", ["johansen", "ardl-bounds", "engle-granger", "phillips-ouliaris", "gregory-hansen"]
)
def test_the_robust_size_with_dynamics_and_a_tripled_volatility(test):
    shocks = np.random.default_rng(4).standard_normal((1000, 100, 2))
    shocks[:, 50:] *= 3
    rows = lfilter([1], [1, -0.5], shocks, axis=1).cumsum(axis=1)
    keys = {"k": 1, "null": "robust", "replications": 199}
    size = np.mean([cvsim.judge(test, y, seed=i, **keys).reject for i, y in enumerate(rows)])
    assert 0.025 <= size <= 0.08


def test_a_disagreement_names_the_change_in_volatility():
    shocks = np.random.default_rng(0).standard_normal((40, 100, 3))
    shocks[:, :15] *= 6
    results = (cvsim.johansen(y, 2, **QUICK) for y in shocks.cumsum(axis=1))
    note = next(r.robust_note for r in results if r.reject and not r.robust_reject)
    assert "because of a change in volatility, which falls after observation" in note


def test_a_variable_may_have_any_name():
    frame = pd.DataFrame(RELATED, columns=["{1}", "constant", r"=a_$\x$"])
    result = cvsim.engle_granger(frame, **QUICK)
    assert list(result.coefficients.index) == ["constant", "constant'", r"=a_$\x$"]
    assert result.coefficients.loc["constant'", "estimate"] == pytest.approx(1, abs=0.1)
    assert len(result.plot("plot.png").axes[0].get_legend().texts) == 3


def test_a_store_serves_tables_queries_surfaces_and_results(client, cli):
    keys = {"test": "johansen", "case": 2, "k": 1, "variables": [2, 3], "replications": 20_000}
    dataset = cvsim.run(keys | {"T": [30, 40, 60, 80, 100, 150]}, "store", client)
    assert "variables = 3" in cvsim.table("store")
    result = cvsim.johansen(RELATED, 2, 1, store="store", robust="never")
    cell = dataset.sel(T=150, variables=3, probability=0.95)
    assert result.critical_values[0.95] == cell.critical_value
    first, *others = result.statistics["method"]
    assert (first, set(others)) == ("store", {"atlas", "simulation"})  # one is beyond its range
    assert result.rank == 1
    assert "that the store lacks are from the atlas" in result.summary()
    asked = cvsim.query("store", T=150, variables=3, stat=result.stat)
    assert asked["pvalue"].item() == result.pvalue
    assert (
        len({row["variables"] for row in json.loads(cli("surface", "store", "--format=json").out)})
        == 2
    )


def test_shards_of_a_system_merge_into_the_whole_run(client):
    spec = {"test": "ardl-bounds", "T": 40, "regressors": [1, 4], "bound": ["lower", "upper"]}
    spec |= {"kmax": 1, "replications": 3000}
    for i in (1, 2):
        cvsim.run(spec, f"part-{i}", client, shard=(i, 2))
    merged = cvsim.merge(["part-1", "part-2"], "merged")
    assert (merged.checksum == cvsim.run(spec, "whole", client).checksum).all()


@pytest.mark.slow
def test_power_against_a_vecm(client):
    dgp = {"name": "vecm", "alpha": ["0 0", "-0.3 0"], "beta": [1, -1]}
    spec = {"test": "engle-granger", "T": 100, "k": 0, "replications": 10_000, "dgp": dgp}
    table = cvsim.power(spec, tests=["engle-granger", "ardl-bounds", "johansen"], client=client)
    size, power = (table[table["dgp_alpha"] == each]["rate"] for each in ("0.0 0.0", "-0.3 0.0"))
    np.testing.assert_allclose(size[:2], 0.05, atol=0.01)
    assert power.min() > 0.9


OWN = """
import numpy as np

def spread(y, scale=1.0):
    return scale * (np.diff(y, axis=1) ** 2).sum(axis=(1, 2))

def twins(random, R, T, variables=None):
    return np.repeat(random.standard_normal((R, T, 1)).cumsum(axis=1), variables, axis=2)

def alone(random, R, T):
    return random.standard_normal((R, T)).cumsum(axis=1)

def released(y, variables=2, x=0.0, stream="mine"):
    return y[:, variables] + x + len(stream)
"""


def test_a_users_functions_of_several_variables(client):
    Path("mine.py").write_text(OWN)
    spec = {"test": "mine:spread", "T": 11, "variables": [2, 3], "probabilities": 0.9}
    exact = {
        "twins": [m * stats.chi2.ppf(0.9, 10) for m in (2, 3)],
        "alone": stats.chi2.ppf(0.9, [20, 30]),
    }
    for dgp, expected in exact.items():
        cells = cvsim.run(
            spec | {"dgp": f"mine:{dgp}", "replications": 20_000}, dgp, client
        ).squeeze()
        assert (abs(cells.critical_value - expected) < 4 * cells.std_error).all()
    result = cvsim.judge("mine:spread", RELATED[:, 0], x=RELATED[:, 1:], replications=200)
    assert result.stat == pytest.approx((np.diff(RELATED, axis=0) ** 2).sum())
    assert result.stat == cvsim.statistic("mine:spread", RELATED, variables=3)


def test_a_users_parameters_keep_the_names_that_cvsim_now_uses(client):
    Path("mine.py").write_text(OWN)
    y, keys = RELATED[:, 0], {"variables": 4, "x": 1.0, "stream": "abc", "replications": 200}
    assert cvsim.judge("mine:released", y, **keys).stat == y[4] + 1 + 3
    assert cvsim.battery(y, ["adf", "mine:released"], **keys)[1].stat == y[4] + 1 + 3
    stored = cvsim.run({"test": "mine:released", "T": 20, **keys}, "store", client)
    looked_up = cvsim.critical_values("mine:released", 20, probabilities=0.5, **keys)
    assert (stored.critical_value.sel(probability=0.5), stored.cvsim_format_version) == (
        looked_up.item(),
        1,
    )
