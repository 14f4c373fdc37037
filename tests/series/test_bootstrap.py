import numpy as np
import pytest
from scipy.signal import lfilter
from statsmodels.tsa.ar_model import AutoReg, ar_select_order

import cvsim
from cvsim.dgp.bootstrap import Bootstrap
from cvsim.dgp.kernels.recursion import autoregress
from cvsim.methods.unit_root.adf import DickeyFuller

SHOCKS = np.random.default_rng(3).standard_normal(150)
Y = lfilter([1], [1, -0.5, 0.3], SHOCKS + 0.2).cumsum()


def draw(generator, R=50):
    series = np.empty((R, len(Y)))
    generator.fill(np.random.default_rng(0), series)
    return series


def test_the_recursion_is_a_linear_filter():
    shocks = np.random.default_rng(0).standard_normal((11, 30))
    series = shocks.copy()
    autoregress(series, np.array([0.9, -0.2, 0.1]), 0)
    np.testing.assert_allclose(series, lfilter([1], [1, -0.9, 0.2, -0.1], shocks), atol=1e-12)


@pytest.mark.parametrize("scheme", ["iid", "wild"])
def test_draws_follow_the_fitted_model_from_the_observed_start(scheme):
    generator = Bootstrap.fitted(Y, "differences", scheme, None)
    assert generator.order == len(ar_select_order(np.diff(Y), 13, "aic").ar_lags) == 2
    fit = AutoReg(np.diff(Y), 2).fit()
    residuals = fit.resid * np.sqrt(147 / 144)
    series = draw(generator)
    np.testing.assert_allclose(series[:, :3], np.tile(Y[:3], (50, 1)))
    dy = np.diff(series)
    shocks = dy[:, 2:] - fit.params[0] - fit.params[1] * dy[:, 1:-1] - fit.params[2] * dy[:, :-2]
    if scheme == "wild":
        np.testing.assert_allclose(np.abs(shocks), np.tile(np.abs(residuals), (50, 1)), atol=1e-9)
        assert 0.45 < (shocks / residuals > 0).mean() < 0.55
    else:
        distances = np.abs(shocks[..., None] - residuals)
        assert distances.min(axis=-1).max() < 1e-9
        assert len(np.unique(distances.argmin(axis=-1))) == 147


def test_explosive_differences_are_not_imitated():
    generator = Bootstrap.fitted(
        (1.05 ** np.arange(150) + SHOCKS).cumsum(), "differences", "iid", 1
    )
    assert np.abs(np.roots([1, *-np.array(generator.coefficients)])).max() == pytest.approx(1)


def test_the_whole_search_is_redone_on_each_draw():
    options = {"k": "t-sig", "kmax": 4, "model": 2}
    result = cvsim.perron(Y, null="bootstrap", bootstrap="wild", replications=20_000, **options)
    assert "wild bootstrap of an AR(2)" in result.null
    again = cvsim.statistic(
        "perron", draw(Bootstrap.fitted(Y, "differences", "wild", None), 20_000), **options
    )
    margin = 4 * np.sqrt(2) * result.critical_value_std_errors[0.05]
    assert result.critical_values[0.05] == pytest.approx(np.quantile(again, 0.05), abs=margin)


def test_a_test_without_a_trend_gets_no_drift():
    for trend, drift in {"n": 0, "c": 0, "ct": np.diff(Y).mean()}.items():
        series = draw(DickeyFuller(trend=trend).bootstrap(Y, "iid", 0), 4000)
        assert np.diff(series).mean() == pytest.approx(drift, abs=0.006)
