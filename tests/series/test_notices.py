"""Notices: that they come when they apply, seldom otherwise, and in every printed form."""

import json

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

import cvsim
from cvsim.inference.notices import notices_on, plainly_trends
from cvsim.inputs.containers import columns_of
from cvsim.inputs.observations import prepare
from cvsim.methods.registry import find_procedure
from cvsim.numerics.least_squares import LeastSquares

QUICK = {"replications": 999}


def ar(count, T, coefficient=0.0, lag=1):
    shocks = np.random.default_rng(T).standard_normal((count, 200 + T))
    return lfilter([1], [1, *[0] * (lag - 1), -coefficient], shocks)[:, 200:]


NOISE = ar(1, 100)[0]
TRENDING = pd.Series((NOISE + 2).cumsum(), name="gdp")


def found(y, test="adf", **options):
    """The lag order and the notices, with no null distribution to wait for."""
    series, procedure = prepare(*columns_of(y), log=False), find_procedure(test).parse(options)
    finding = procedure.examine(series.values)
    return finding.lags, " ".join(notices_on(series, procedure, finding))


def rate_at_kmax(series, **options):
    each = [found(y, **options) for y in series]
    given = ["autocorrelated" in words for lags, words in each if lags == 5]
    assert len(given) >= 10
    assert not any("autocorrelated" in words for lags, words in each if lags != 5)
    return np.mean(given)


@pytest.mark.slow
@pytest.mark.parametrize("T", [50, 200])
@pytest.mark.parametrize("coefficient", [0, 0.5])
def test_a_walk_without_drift_seldom_trends_plainly(T, coefficient):
    walks = ar(10_000, T, coefficient).cumsum(axis=1)
    assert np.mean([plainly_trends(y) for y in walks]) <= 0.02


def test_a_drift_and_a_line_are_seen_and_a_shift_is_not():
    assert np.mean([plainly_trends(y) for y in (ar(200, 100) - 0.5).cumsum(axis=1)]) > 0.8
    assert np.mean([plainly_trends(y) for y in ar(200, 100) + np.linspace(0, 10, 100)]) > 0.9
    assert not any(plainly_trends(y) for y in ar(200, 100) + 10 * (np.arange(100) > 50))


@pytest.mark.parametrize("test", ["adf", "dfgls", "kpss", "phillips-perron"])
def test_the_trend_notice_goes_with_its_mend(test):
    assert "trend = c leaves out: set trend to ct" in found(TRENDING, test)[1]
    assert "trend = c leaves out" in found(1e200 * TRENDING, test)[1]
    assert found(TRENDING, test, trend="ct")[1] == ""


def test_seasonal_autocorrelation_is_caught_at_kmax():
    walks = ar(150, 600, -0.5, lag=12).cumsum(axis=1)
    assert rate_at_kmax(walks) > 0.95
    assert sum("autocorrelated" in found(y, kmax=18)[1] for y in walks[:30]) <= 1


def test_the_reach_covers_a_long_season():
    weeks = pd.period_range("2000-01-01", periods=600, freq="W")
    walks = ar(20, 600, -0.5, lag=52).cumsum(axis=1)
    assert rate_at_kmax([pd.Series(y, weeks) for y in walks], kmin=5) > 0.9


@pytest.mark.slow
@pytest.mark.parametrize("T", [50, 200])
def test_enough_lags_seldom_give_a_notice(T):
    changes = ar(1000, T, -0.5, lag=5)
    assert rate_at_kmax(changes.cumsum(axis=1)) <= 0.03
    calming = changes * np.where(np.arange(T) < T // 4, 5, 1)
    assert rate_at_kmax(calming[:500].cumsum(axis=1)) <= 0.03


@pytest.mark.parametrize(
    ("test", "options"),
    [
        *(("adf", {"trend": trend}) for trend in ("n", "c", "ct")),
        *(("perron", {"model": model}) for model in (1, 2, 3)),
        ("dfgls", {}),
        ("zivot-andrews", {"model": 2}),
        ("lee-strazicich", {"breaks": 1}),
    ],
)
def test_the_residuals_are_those_of_the_tests_own_regression(test, options, monkeypatch):
    fits, fit = [], LeastSquares.coefficients
    monkeypatch.setattr(LeastSquares, "coefficients", lambda self: fits.append(self) or fit(self))
    y, procedure = NOISE.cumsum(), find_procedure(test).parse(options | {"k": 3})
    finding = procedure.examine(y)
    np.testing.assert_allclose(procedure.residuals(y, finding), fits[-1].residuals, atol=1e-9)


def test_a_date_at_the_edge_names_what_set_the_edge():
    def shifted(date, test="zivot-andrews", **options):
        return found(NOISE + 10 * (np.arange(100) >= date), test, k=0, **options)[1]

    assert shifted(50) == ""
    assert shifted(16) == (
        "The break date is the first one searched, so the break may lie beyond it: lower trim."
    )
    assert "last one searched, so the break may lie beyond it: lower trim" in shifted(85)
    assert shifted(85, trim=0.05) == ""
    assert "an earlier first_date" in shifted(40, first_date=40)
    assert "a later last_date" in shifted(40, last_date=40)
    assert "from an outlier: raise trim" in shifted(99, trim=0)
    assert shifted(16, break_rule="fixed", break_date=16) == ""


def test_they_are_made_on_first_use_and_shown_in_every_form():
    result = cvsim.adf(TRENDING)
    assert "notices" not in vars(result)
    (notice,) = result.notices
    for format in ("text", "markdown", "html", "latex"):
        assert "Notice: The series plainly trends" in result.summary(format)
    assert json.loads(result.to_json())["notices"] == [notice]
    quiet = cvsim.adf(TRENDING, "ct")
    assert (quiet.notices, quiet.to_dict()["notices"]) == ((), [])
    assert "Notice" not in quiet.summary()


@pytest.mark.slow
def test_a_table_gives_each_notice_once_and_says_where():
    frame = pd.DataFrame({"gdp": TRENDING, "noise": NOISE})
    assert "Notice on gdp in ADF: The series" in cvsim.adf(frame, **QUICK).summary()
    assert "Notice on gdp in ADF, KPSS: The" in cvsim.adf_kpss(frame, **QUICK).summary()
    wide = pd.DataFrame({f"y{i}": TRENDING + i for i in range(20)})
    table = cvsim.battery(wide, ["adf", "kpss"], [0, 1], trend=["c", "ct"], **QUICK).summary()
    (note,) = [line for line in table.splitlines() if line.startswith("Notice")]
    assert note.startswith("Notice on y0, y1, y2, y3, y4 and 15 more in ADF (c), KPSS (c): The")
