"""The kernels beside plain least squares, and beside other libraries."""

import itertools

import numpy as np
import pytest
import tsecon
from arch.unitroot import cointegration as arch
from statsmodels.tsa.ardl import UECM, ardl_select_order
from statsmodels.tsa.stattools import coint
from statsmodels.tsa.vector_ar.vecm import VECM, coint_johansen, select_order

import cvsim
from cvsim.methods.registry import find_procedure

from support import plain_cointegration as plain

pytestmark = pytest.mark.slow

T = 70
DUMMIES = [1.0 * (np.arange(T) >= 40), (np.arange(T) == 20) - 0.5 * (np.arange(T) == 21)]
TERMS = [
    ({}, {}),
    ({"season": 4, "dummies": "41 to end; blip = 21 + -0.5*22"}, {"season": 4, "dummies": DUMMIES}),
]


def systems(R, m, T=T, seed=0):
    """With short-run dynamics of varied strength, so that the rules choose varied orders."""
    random = np.random.default_rng(seed)
    e = random.standard_normal((R, T + 2, m))
    weights = random.uniform(-0.7, 0.7, (2, R, 1, m))
    return 5 + (e[:, 2:] + weights[0] * e[:, 1:-1] + weights[1] * e[:, :-2]).cumsum(axis=1)


def close(ours, theirs):
    np.testing.assert_allclose(ours, theirs, rtol=0, atol=1e-7)


def max_eigen(rows, **options):
    ranks = range(rows.shape[-1])
    return np.array(
        [cvsim.statistic("johansen", rows, rank=r, statistic="max-eigen", **options) for r in ranks]
    ).T


@pytest.mark.parametrize("case", range(1, 6))
@pytest.mark.parametrize("k", [0, 2, "aic", "bic", "hqic"])
def test_johansen(case, k):
    rows, orders = systems(18, 3), set()
    for (ours, theirs), breaks in itertools.product(TERMS, [(), (12, 50)]):
        expected = [plain.johansen(y, k, 0, 3, breaks, case=case, **theirs) for y in rows]
        found = max_eigen(rows, case=case, k=k, kmax=3, level_breaks=breaks or None, **ours)
        close(found, [each[0] for each in expected])
        orders |= {each[1] for each in expected}
    assert len(orders) > 1 or isinstance(k, int)


def test_johansen_with_a_smallest_order_and_many_variables():
    rows = systems(3, 20, 250)
    close(
        max_eigen(rows, k="aic", kmin=1, kmax=3),
        [plain.johansen(y, "aic", 1, 3, case=3)[0] for y in rows],
    )


def test_level_breaks_remove_any_shift_at_their_dates():
    rows = systems(3, 3)
    shifted = rows + np.outer(np.arange(T) >= 30, [50, -20, 7])
    for case in range(1, 6):
        options = {"case": case, "k": "aic", "kmin": 1, "kmax": 1, "level_breaks": 30}
        close(max_eigen(shifted, **options), max_eigen(rows, **options))


ARDL = {
    "fixed": ({"k": 2, "q": 1}, [(2, 1, 1)], None),
    "none": ({"k": 0, "q": "none"}, [(0, -1, -1)], None),
    "each given": ({"k": 1, "q": "none 3"}, [(1, -1, 3)], None),
    "all chosen": (
        {"k": "aic", "kmax": 3, "kmin": 1},
        plain.every_model([1, 2, 3], range(4), range(4)),
        "aic",
    ),
    "k chosen": (
        {"k": "hqic", "kmax": 3, "q": [2, 0]},
        plain.every_model(range(4), [2], [0]),
        "hqic",
    ),
    "q chosen": (
        {"k": 1, "q": "bic", "qmax": 2},
        plain.every_model([1], range(3), range(3)),
        "bic",
    ),
    "common": (
        {"k": "aic", "kmax": 2, "qmax": 3, "q_choice": "common"},
        [(k, q, q) for k in range(3) for q in range(4)],
        "aic",
    ),
}


@pytest.mark.parametrize("case", range(1, 6))
@pytest.mark.parametrize("lags", ARDL)
def test_ardl(case, lags):
    rows, (options, models, rule) = systems(17, 3), ARDL[lags]
    for ours, theirs in TERMS:
        expected = [plain.ardl(y, models, rule, case=case, **theirs) for y in rows]
        for name in ("f", "t", "f-regressors"):
            found = cvsim.statistic(
                "ardl-bounds", rows, case=case, statistic=name, **options, **ours
            )
            close(found, [each[0][name] for each in expected])
        assert len({each[1] for each in expected}) > 1 or rule is None


def test_ardl_with_many_regressors():
    rows = systems(2, 20, 200)
    found = cvsim.statistic("ardl-bounds", rows, k="bic", kmax=2)
    models = [(k, *[q] * 19) for k in range(3) for q in range(3)]
    close(found, [plain.ardl(y, models, "bic", case=3)[0]["f"] for y in rows])


@pytest.mark.parametrize("model", ["level", "level-trend", "regime", "regime-trend"])
@pytest.mark.parametrize(
    ("statistic", "k"),
    [("adf", 0), ("adf", 9), ("adf", "t-sig"), ("adf", "maic"), ("z-t", 1), ("z-alpha", 7)],
)
def test_gregory_hansen(model, statistic, k):
    for y, trim in [(systems(1, 2, 41)[0], 0.0), (systems(1, 4, 60)[0], 0.15)]:
        options = {"model": model, "statistic": statistic, "k": k, "kmax": 3, "trim": trim}
        procedure = find_procedure("gregory-hansen")(regressors=y.shape[1] - 1, **options)
        expected, date = plain.gregory_hansen(y, **options)
        finding = procedure.examine(y)
        close(finding.statistic, expected)
        assert finding.breaks == (date,)
        close(plain.residual_statistic(finding.relation, statistic, finding.lags), expected)


def test_a_long_trending_system_with_a_tight_relation_keeps_its_digits():
    y = systems(1, 3, 3000)[0] + 0.5 * np.arange(3000)[:, None] + 1e4
    y[:, 0] = y[:, 1] + 0.01 * np.random.default_rng(1).standard_normal(3000)
    centred = y - y.mean(axis=0)
    spread = centred @ [[1, 0, 0], [-1, 1, 0], [0, 0, 1]]  # the plain version needs this help
    close(max_eigen(y, case=3, k=1), plain.johansen(spread, 1, case=3)[0])
    expected = plain.residual_statistic(plain.residuals(centred, "c"), "adf", 1)
    close(cvsim.statistic("engle-granger", y, k=1), expected)
    expected = plain.gregory_hansen(centred, "regime", "z-t", 2, trim=0.45)[0]
    close(
        cvsim.statistic("gregory-hansen", y, model="regime", statistic="z-t", k=2, trim=0.45),
        expected,
    )


@pytest.mark.parametrize(
    "test", ["johansen", "ardl-bounds", "engle-granger", "phillips-ouliaris", "gregory-hansen"]
)
def test_a_singular_system_has_no_statistic_and_spares_its_neighbours(test):
    rows = systems(4, 3)
    rows[1, :, 2], rows[2, :, 1], rows[3, :, 0] = 3 * rows[1, :, 1], 7.0, rows[3, :, 1:].sum(axis=1)
    kind = find_procedure(test)
    found = kind.scanner([kind(k=1, **kind.keys_for_variables(3))], T)(rows)[0]
    assert np.isnan(found).tolist() == [False, True, True, True]


Y = systems(1, 4, 120)[0]


@pytest.mark.parametrize("k", [1, 3])
def test_johansen_beside_statsmodels_and_tsecon(k):
    for case, order in [(1, -1), (3, 0)]:
        close(max_eigen(Y, case=case, k=k), coint_johansen(Y, order, k).lr2)
    theirs = tsecon.johansen(Y, k)
    close(max_eigen(Y, case=3, k=k), theirs["max_eig_stat"])
    close([cvsim.statistic("johansen", Y, k=k, rank=r) for r in range(4)], theirs["trace_stat"])


@pytest.mark.parametrize(
    ("case", "terms"), [(1, "n"), (2, "ci"), (3, "co"), (4, "coli"), (5, "colo")]
)
def test_the_relation_and_the_adjustment_are_statsmodels(case, terms):
    ours = cvsim.johansen(Y, case, 2, season=4, replications=200)
    theirs = VECM(Y, k_ar_diff=2, coint_rank=1, deterministic=terms, seasons=4).fit()
    close(ours.vectors[1], np.append(theirs.beta, theirs.det_coef_coint))
    close(ours.loadings[1], theirs.alpha[:, 0])
    close(-117 * np.log(1 - ours.eigenvalues), max_eigen(Y, case=case, k=2, season=4))


def test_the_orders_are_those_that_statsmodels_chooses():
    for y in systems(6, 2, 120, seed=3):
        for rule in ("aic", "bic", "hqic"):
            theirs = getattr(select_order(y, 4, "co"), rule)
            assert cvsim.johansen(y, 3, rule, 4, replications=200).lags == theirs
        search = ardl_select_order(y[:, 0], 4, y[:, 1:], 4)
        lags = next(m for m in search.aic if m[0] and m[1][0])  # ours always has the levels
        orders = cvsim.ardl_bounds(y, kmax=3, replications=200).orders
        assert list(orders.values()) == [lags[0] - 1, lags[1][0] - 1]


@pytest.mark.parametrize(("case", "trend"), [(1, "n"), (2, "c"), (3, "c"), (4, "ct"), (5, "ct")])
def test_ardl_beside_statsmodels(case, trend):
    theirs = UECM(Y[:, 0], 3, Y[:, 1:], 2, trend=trend).fit()
    ours = cvsim.ardl_bounds(Y, case=case, k=2, q=1, replications=200)
    close(ours.stat, theirs.bounds_test(case)[0])
    close(ours.long_run["estimate"].iloc[:3], -theirs.ci_params[-3:])
    close(ours.long_run["std_error"].iloc[:3], theirs.ci_bse[-3:])


@pytest.mark.parametrize("trend", ["n", "c", "ct"])
def test_the_residual_tests_beside_statsmodels_and_arch(trend):
    y, x = Y[:, 0], Y[:, 1:]
    close(
        cvsim.statistic("engle-granger", Y, trend=trend, k=2),
        coint(y, x, trend, maxlag=2, autolag=None)[0],
    )
    chosen = cvsim.statistic("engle-granger", Y, trend=trend, k="aic", kmax=6)
    close(chosen, coint(y, x, trend, maxlag=6, autolag="aic")[0])
    close(chosen, arch.engle_granger(y, x, trend, max_lags=6, method="aic").stat)
    for ours, theirs in [("z-t", "Zt"), ("alpha", "Za")]:
        found = cvsim.statistic("phillips-ouliaris", Y, trend=trend, k=5, statistic=ours)
        close(found, arch.phillips_ouliaris(y, x, trend, test_type=theirs, bandwidth=5).stat)
