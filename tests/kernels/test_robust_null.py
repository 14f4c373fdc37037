"""The robust null's kernels beside plain versions, and the model that they fit."""

import numpy as np
import pytest
from scipy import stats
from scipy.signal import lfilter

from cvsim.dgp.kernels import arma, jumps
from cvsim.dgp.kernels.arma_tables import AR1, AR2, MA1, MA2, OVERDIFFERENCED, Search
from cvsim.dgp.robust import candidates
from cvsim.dgp.robust.fitting import chances_of_rising, fit_model
from cvsim.dgp.robust.model import Settings
from cvsim.inference.double_bootstrap import DoubleBootstrap

from support import plain_robust as plain

pytestmark = pytest.mark.slow

SEASONAL = [1, 0, 0, 0, -0.6]
FILTERS = [  # the MA and the AR polynomial
    ([1], [1]),
    ([1, -0.6], [1]),
    ([1, 0.7, 0.6], [1]),
    ([1], [1, -0.6]),
    ([1], [1, -0.5, 0.6]),
    ([1, 0.7], [1, -0.7]),
    ([1, -1], [1, -0.6]),
    ([1, -1], [1, -0.7]),
    ([1, -1], [1, -0.5]),
    ([1], [1, -1]),
    ([1], SEASONAL),
    (SEASONAL, [1, -0.4]),
]


def normals(*shape, seed=0):
    return np.random.default_rng(seed).standard_normal(shape)


@pytest.mark.parametrize(("season", "powers", "differenced"), [(1, 1, True), (4, 2, False)])
def test_the_fit_agrees_with_the_plain_one(season, powers, differenced):
    n = 120
    rows = np.array([lfilter(*f, e) for f, e in zip(FILTERS, normals(12, n), strict=True)])
    regular = candidates.regular(n, True, 0.9, differenced, False)
    weights = np.linspace(0.5, 2, n)
    search = Search(regular, candidates.seasonal(n, True, season), powers, weights)
    ours = np.moveaxis(arma.fit(np.vstack([rows, rows]), search), 2, 0)
    expected = [plain.as_array(plain.fit(x, search)) for x in rows]
    np.testing.assert_allclose(ours[:12], expected, rtol=1e-9, atol=1e-7)
    np.testing.assert_array_equal(ours[12:], ours[:12], "a series depends on its lane")
    # Each kind of term was chosen, and so was compared.
    assert ours[:, 0, [AR1, AR2, MA1, MA2]].any(axis=0).all()
    assert ours[:, 0, OVERDIFFERENCED].any() == differenced
    assert ours[:, 1, [AR1, MA1]].any(axis=0).all() == (season > 1)


@pytest.mark.parametrize(
    ("form", "ma", "ar"),
    [
        ("differences", [1, -0.8], [1]),
        ("differences", [1, 0.5], SEASONAL),
        ("trend", [1], [1, -0.7]),
    ],
)
def test_both_levels_of_draws_agree_with_plain_ones(form, ma, ar):
    x = lfilter(ma, ar, np.random.default_rng(1).exponential(size=90)) + 12 * (np.arange(90) == 40)
    model = fit_model(x.cumsum() if form == "differences" else x, form, Settings(season=4))
    ours = model.draw(np.random.default_rng(2), 18)
    uniforms = np.random.default_rng(2).random((18, 2, len(model.shocks)))
    for row in (0, 7, 17):
        np.testing.assert_allclose(ours[:, row], plain.draw(model, uniforms[row]), atol=1e-7)


@pytest.mark.parametrize(("ma", "ar"), FILTERS[:6])
def test_the_jumps_agree_with_plain_ones(ma, ar):
    shocks, (ma, ar) = normals(80), (np.array(each, float) for each in (ma, ar))
    shocks[20] = 9
    x = lfilter(ma, ar, shocks) - 10 * (np.arange(80) == 55)
    ours, expected = jumps.find_jumps(x, ar, ma, 3.4, 5), plain.find_jumps(x, ar, ma, 3.4, 5)
    np.testing.assert_allclose(ours, expected, atol=1e-7)
    assert ours[0][55] == pytest.approx(-10, abs=3)
    np.testing.assert_allclose(jumps.whiten(x, ar, ma), lfilter(ar, ma, x), atol=1e-9)
    np.testing.assert_allclose(jumps.local_variance(x), plain.local_variance(x), rtol=1e-9)


@pytest.mark.parametrize(
    ("ma", "ar", "words", "regular"),
    [
        ([1], [1], "of white noise in", [0, 0, 0, 0]),
        ([1, -0.6], [1], "an MA(1)", [0, 0, -0.6, 0]),
        ([1, -0.4, -0.3], [1], "an MA(2)", [0, 0, -0.4, -0.3]),
        ([1], [1, -0.5, 0.4], "an AR(2)", [0.5, -0.4, 0, 0]),
        ([1, 0.6], [1, -0.7], "an ARMA(1, 1)", [0.7, 0, 0.6, 0]),
        ([1], [1, *[0] * 11, 0.5], "a seasonal AR term of -0.", [0, 0, 0, 0]),
        (np.convolve([1, -0.4], SEASONAL), [1], "a seasonal MA term of -0.", [0, 0, -0.4, 0]),
        ([1, -1], [1, -0.7], "of white noise in", [0, 0, 0, 0]),  # a stationary series
    ],
)
def test_it_finds_and_names_the_model(ma, ar, words, regular):
    model = fit_model(lfilter(ma, ar, normals(3_000)).cumsum(), "differences", Settings())
    assert words in model.describe(str)
    np.testing.assert_allclose(model.factors[0, :4], regular, atol=0.06)


def test_a_jump_does_not_pull_the_fit():
    walks = lfilter([1, -0.5], [1], normals(60, 100)).cumsum(axis=1)
    fallen = walks - 30 * (np.arange(100) >= 50)
    clean, pulled = ([fit_model(y, "differences", Settings()) for y in s] for s in (walks, fallen))
    assert all(model.jump_dates[0] == 51 for model in pulled)
    medians = [np.median([model.factors[0, MA1] for model in each]) for each in (clean, pulled)]
    assert medians == pytest.approx([-0.5, -0.5], abs=0.08)


def test_a_stationary_series_slow_swings_are_not_taken_for_jumps():
    shifts = 6 * (np.arange(300) >= 100) - 6 * (np.arange(300) >= 200)
    rows = lfilter([1], [1, -0.3], normals(50, 300)) + shifts
    dates = [sorted(fit_model(y, "differences", Settings()).jump_dates) for y in rows]
    assert dates.count([101, 201]) >= 40


def test_the_draws_keep_the_shift_the_seasons_and_the_volatility():
    time = np.arange(400)
    spread, drift = np.where(time < 100, 3.0, 1.0), np.where(time < 250, 1.0, -1.0)
    mean = drift + np.array([3, -3, 1, -1])[time % 4]
    y = np.append(0, (mean + spread * normals(400)).cumsum())
    model = fit_model(y, "differences", Settings(season=4), drift_may_shift=True)
    assert model.shift_date == pytest.approx(251, abs=5)
    changes = np.diff(model.draw(np.random.default_rng(0), 400)[0]) * np.abs(np.diff(y)).max()
    assert np.median(np.abs(changes.mean(axis=0) - mean)) < 0.3
    variances = changes.var(axis=0)
    assert [variances[:100].mean(), variances[100:].mean()] == pytest.approx([9, 1], rel=0.3)
    assert fit_model(y, "differences", Settings(season=4)).shift_date is None


def test_the_signs_keep_skewness_and_a_mean_of_zero():
    random = np.random.default_rng(0)
    shocks = random.exponential(size=20_000) - 1
    signs = np.where(random.random(20_000) < chances_of_rising(shocks), 1, -1)
    assert stats.skew(signs * np.abs(shocks)) == pytest.approx(2, abs=0.3)
    assert np.mean(signs * np.abs(shocks)) == pytest.approx(0, abs=0.04)
    assert np.mean([(chances_of_rising(e) != 0.5).any() for e in normals(500, 100)]) < 0.03


def test_a_stationary_null_keeps_its_roots_within_the_bound():
    for y in lfilter([1], [1, -0.6], normals(30, 200)).cumsum(axis=1):
        a1, a2 = fit_model(y, "levels", Settings(root=0.8)).factors[0, [AR1, AR2]]
        assert np.abs(np.roots([1, -a1, -a2])).max() == pytest.approx(0.8, abs=1e-6)


@pytest.mark.parametrize("tail", ["lower", "upper"])
def test_the_distribution_gives_the_fast_double_bootstraps_pvalue(tail):
    first, second = normals(2, 20_000) * [[1], [1.2]] - [[0], [0.3]]
    null, sign = DoubleBootstrap.of_pairs(np.array([first, second])), -1 if tail == "upper" else 1
    for statistic in (-2.0, -1.0, 0.3, 1.5):
        share = np.mean(sign * first <= sign * statistic)
        expected = np.mean(sign * first <= np.quantile(sign * second, share))
        assert null.pvalue(statistic, tail)[0] == pytest.approx(expected, abs=4e-4)


@pytest.mark.parametrize("shift", [0, -0.4, 0.4])
def test_its_monte_carlo_errors_are_the_spread_over_seeds(shift):
    nulls = [
        DoubleBootstrap.of_pairs(np.add(each, [[0], [shift]])) for each in normals(400, 2, 1_999)
    ]
    pvalues, errors = np.transpose([null.pvalue(-1.6 - shift, "lower") for null in nulls])
    assert errors.mean() == pytest.approx(pvalues.std(), rel=0.15)
    points, errors = np.transpose([(null.quantile(0.05), null.std_error(0.05)) for null in nulls])
    assert errors.mean() == pytest.approx(points.std(), rel=0.15)


def test_a_pair_without_a_statistic_is_left_out_and_counted():
    pairs = normals(2, 200)
    pairs[0, :3], pairs[1, 2:5] = np.nan, np.inf
    null = DoubleBootstrap.of_pairs(pairs)
    assert (null.finite, null.non_finite) == (195, 5)
    assert DoubleBootstrap.of_pairs(np.full((2, 9), np.nan)).finite == 0
