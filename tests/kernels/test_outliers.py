import math
import warnings

import numpy as np
import pytest
from scipy.signal import lfilter
from statsmodels.tsa.arima.model import ARIMA

import cvsim
from cvsim.methods.outliers._detection import Detection, outliers_in
from cvsim.methods.outliers.kernels.outlier_codes import MAX_ARMA_ORDER

from support import plain_outliers as plain
from support.plain_unit_roots import PlainDickeyFuller, trend
from support.specs import walks

pytestmark = pytest.mark.slow

MODELS = [
    ([], 1, []),
    ([0.6], 0, []),
    ([], 1, [0.5]),
    ([0.5], 1, [0.3]),
    ([0.5, -0.3], 1, []),
    ([0.6], 0, [0.4, 0.3]),
    ([], 2, [-0.4]),
]


def arima(ar, d, ma, T=100, seed=0):
    shocks = np.random.default_rng(seed).standard_normal(T + 50)
    y = lfilter([1, *ma], [1, *-np.array(ar)], shocks)[50:] + 0.3
    return lfilter([1], np.poly([1] * d) if d else [1], y)


def fitted(y, order):
    found = Detection.parse({"order": order}).detect(y[None], math.inf)
    (p, q), (mean, _, *coefficients) = found.orders[0], found.parameters[0]
    return found, mean, coefficients[:p], coefficients[MAX_ARMA_ORDER:][:q]


@pytest.mark.parametrize(("ar", "d", "ma"), MODELS)
def test_the_fit_is_statsmodels_and_the_t_ratios_are_the_plain_ones(ar, d, ma):
    warnings.simplefilter("ignore")
    for seed in range(3):
        y = arima(ar, d, ma, seed=seed)
        y[[0, 1, 50][seed]] += 5
        found, mean, our_ar, our_ma = fitted(y, (len(ar), d, len(ma)))
        theirs = ARIMA(np.diff(y, d), order=(len(ar), 0, len(ma)), trend="c").fit()
        np.testing.assert_allclose([mean, *our_ar, *our_ma], theirs.params[:-1], atol=2e-3)
        model = plain.PlainArima(100, d, our_ar, our_ma)
        residuals = model.residuals(y)
        np.testing.assert_allclose(found.residuals[0], residuals, atol=1e-7)
        expected = model.strongest(residuals)[0] / plain.sigma_of(residuals)
        assert found.largest[0] == pytest.approx(expected, abs=1e-7)


def test_bic_chooses_as_statsmodels_does():
    warnings.simplefilter("ignore")
    for ar, ma in [([], []), ([0.9, -0.5], []), ([], [0.8])]:
        y = arima(ar, 1, ma, T=150)
        orders = [(p, 0, q) for p in range(3) for q in range(3)]
        p, _, q = min(orders, key=lambda order: ARIMA(np.diff(y), order=order, trend="c").fit().bic)
        assert fitted(y, "bic")[0].orders[0].tolist() == [p, q]


@pytest.mark.parametrize(("ar", "d", "ma"), MODELS[:4])
def test_the_whole_search(ar, d, ma):
    """With outliers at the start, side by side, and at the end."""
    order, count = (len(ar), d, len(ma)), 0
    for seed in range(3):
        y, truth = arima(ar, d, ma, 60, seed), plain.PlainArima(60, d, ar, ma)
        planted = [("AO", 1 + seed), ("LS", 20), ("AO", 21), ("TC", 35), ("IO", 45), ("AO", 60)]
        y += sum(7 * truth.effect(*outlier) for outlier in planted[seed % 2 :: 1 + seed // 2])
        expected = plain.search(y, order, 3.3)
        found = outliers_in(Detection.parse({"order": order}).detect(y[None], 3.3))
        assert {outlier[:2] for outlier in found} == set(expected)
        # Two optimisers agree no better than this. With nothing to optimise, the match is exact.
        tolerance = 5e-3 if ar or ma else 1e-7
        for outlier in found:
            assert outlier[2:] == pytest.approx(expected[outlier[:2]], abs=tolerance)
        count += len(found)
    assert count >= 10


@pytest.mark.parametrize("name", ["n", "c", "ct"])
@pytest.mark.parametrize("k", [0, 3, "min", "t-sig", "f-sig", "bic", "maic"])
def test_the_regression_with_interventions(name, k):
    time = np.arange(1, 51)
    terms = [
        1.0 * (time == 9),
        1.0 * (time >= 20),
        1.0 * (time >= 21),
        0.7 ** (time - 30.0) * (time >= 30),
    ]
    for y in walks(3, 50) + 1:
        expected = PlainDickeyFuller(y, trend(50, name) + terms).search(k, kmax=4)[0]
        # An AO before the sample, and one that two steps already span, add nothing.
        for extra in ("", "; AO 1; AO 20"):
            options = {
                "trend": name,
                "k": k,
                "kmax": 4,
                "outliers": "AO 9; LS 20; IO 21; TC 30" + extra,
            }
            assert cvsim.statistic("outlier-adf", y, **options) == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize("terms", [{}, {"lagged_terms": True, "kmax": 2}])
def test_each_series_gets_its_own_outliers(terms):
    rows, options = walks(40, 50), {"order": "1,1,0", "threshold": 2.7}
    found = [cvsim.detect_outliers(y, **options).outliers for y in rows]
    assert len({len(frame) for frame in found}) > 3
    lists = [frame[["type", "date"]].values.tolist() for frame in found]
    expected = [
        cvsim.statistic("outlier-adf", y, outliers=each, **terms)
        for y, each in zip(rows, lists, strict=True)
    ]
    ours = cvsim.statistic("outlier-adf", rows, **options, **terms)
    assert np.isfinite(ours).all()
    np.testing.assert_allclose(ours, expected, atol=1e-7)


@pytest.mark.parametrize(("ar", "d", "ma"), MODELS[:4])
def test_the_largest_outliers(ar, d, ma):
    order = (len(ar), d, len(ma))
    for seed, count in enumerate((1, 4, 9)):
        y = arima(ar, d, ma, 60, seed)
        found = outliers_in(Detection.parse({"order": order}).detect_largest(y[None], count))
        assert sorted(outlier[:2] for outlier in found) == sorted(plain.largest(y, order, count))


def test_a_failed_fit_is_no_statistic():
    steps = np.repeat(np.arange(10.0) ** 2, 5)
    assert Detection(order="0,1,0").detect(steps[None], 3.0).counts[0] == -1
    with pytest.raises(cvsim.SeriesError, match="over half of its residuals"):
        cvsim.outlier_adf(steps, order=(0, 1, 0), threshold=3)
