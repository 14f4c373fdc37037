"""The kernels against one least-squares fit for each date and order."""

import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cvsim
from cvsim.methods.trend_break.perron import Perron

from support.plain_perron import PlainPerron
from support.specs import walks

pytestmark = pytest.mark.slow

LAG_RULES = [0, 1, 4, "min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic"]
SEARCHES = ["min-t", "min-break-t", "max-break-t", "abs-break-t", "max-f"]
MODELS = pytest.mark.parametrize("model", [1, 2, 3])


def search(y, *procedures):
    """Statistic, date and lags: (procedures, R, 3)."""
    T = y.shape[1]
    rules = [procedure.rule(T) for procedure in procedures]
    return np.moveaxis(procedures[0].searcher(rules, T)(y), 0, -1)


def varied_series(T, seed):
    """Correlated differences, so that the lag rules disagree; a break; and no unit root."""
    shocks = np.random.default_rng(seed).standard_normal((5, T + 3))
    time, y = np.arange(T), shocks[:, 3:].copy()
    y[1] += 0.8 * shocks[1, 2:-1] + 0.6 * shocks[1, :-3]
    y[2] -= 0.7 * shocks[2, 2:-1]
    y[:4] = y[:4].cumsum(axis=1)
    y[3] += 8 * (time > T // 3) - 0.9 * np.maximum(time - T // 3, 0)
    return y


@MODELS
@pytest.mark.parametrize(("T", "kmin", "lag_level"), [(19, 0, 0.1), (48, 0, 0.1), (37, 2, 0.3)])
def test_every_lag_rule_and_break_rule(model, T, kmin, lag_level):
    y, shared = varied_series(T, seed=T), {"kmin": kmin, "kmax": 5, "lag_level": lag_level}
    plain = [PlainPerron(row, model) for row in y]
    for k, rule in itertools.product(LAG_RULES, [*SEARCHES, "fixed"]):
        date = {"break_date": T // 2 + 1} if rule == "fixed" else {}
        dates = (date["break_date"],) * 2 if date else None
        expected = np.array([p.search(k, rule, dates=dates, **shared) for p in plain])
        options = {"model": model, "k": k, "break_rule": rule, **shared, **date}
        label = f"{k}, {rule}"
        np.testing.assert_allclose(
            search(y, Perron(**options))[0], expected, 0, 1e-7, err_msg=label
        )
        statistics = cvsim.statistic("perron", y, **options)
        np.testing.assert_allclose(statistics, expected[:, 0], 0, 1e-7, err_msg=label)


@MODELS
@pytest.mark.parametrize("k", ["t-sig", "f-sig", "aic", "bic", "hqic", "maic"])
def test_the_lag_at_each_date(model, k):
    """A search shows one date's choice; this shows them all, and that the choices vary."""
    y, dates = varied_series(50, seed=3), range(9, 48)
    fixed = [Perron(model=model, k=k, kmax=6, break_rule="fixed", break_date=d) for d in dates]
    plain = [PlainPerron(row, model) for row in y]
    expected = np.array([[p.search(k, kmax=6, dates=(d, d)) for p in plain] for d in dates])
    np.testing.assert_allclose(search(y, *fixed), expected, 0, 1e-7)
    assert len(np.unique(expected[..., 2])) > 1


@MODELS
@pytest.mark.parametrize(
    ("options", "dates"),
    [
        ({"trim": 0.15}, (8, 43)),
        ({"first_date": 30}, (30, None)),
        ({"last_date": 12, "first_date": 9}, (9, 12)),
        ({"trim": 0.2, "first_date": 3, "last_date": 26}, (11, 26)),
        ({"break_rule": "fixed", "break_date": 0.58}, (29, 29)),
    ],
)
def test_date_windows(model, options, dates):
    y = varied_series(50, seed=4)
    dates = (dates[0], dates[1] or 50 - {1: 2, 2: 3, 3: 1}[model])
    expected = [PlainPerron(row, model).search("t-sig", kmax=3, dates=dates) for row in y]
    found = search(y, Perron(model=model, kmax=3, **options))[0]
    np.testing.assert_allclose(found, expected, 0, 1e-7)


@MODELS
def test_the_ends_of_a_long_series_keep_their_digits(model):
    y, T = walks(1, 20_000), 20_000
    for date in (6, 7, T // 2, T - 3):
        found = cvsim.statistic(
            "perron", y[0], model=model, k=3, break_rule="fixed", break_date=date
        )
        assert found == pytest.approx(PlainPerron(y[0], model).fit(date, 3, 3).t_alpha, abs=1e-7)


@pytest.mark.parametrize(
    ("model", "k", "T"), [(1, 0, 7), (1, 3, 13), (2, 2, 12), (3, 0, 5), (3, 4, 11)]
)
def test_the_shortest_series(model, k, T):
    y = walks(4, T)
    expected = [PlainPerron(row, model).search(k)[0] for row in y]
    np.testing.assert_allclose(cvsim.statistic("perron", y, model=model, k=k), expected, 1e-7)
    with pytest.raises(cvsim.SeriesError, match=f"smallest T that works is {T}"):
        cvsim.statistic("perron", y[:, 1:], model=model, k=k)


@MODELS
def test_sharing_a_scan_or_a_vector_changes_no_bit(model):
    y = walks(37, 45)
    cells = itertools.product(LAG_RULES, SEARCHES, [3, 7])
    procedures = [Perron(model=model, k=k, break_rule=rule, kmax=kmax) for k, rule, kmax in cells]
    procedures.append(Perron(model=model, first_date=30, last_date=33))
    for together, procedure in zip(search(y, *procedures), procedures, strict=True):
        np.testing.assert_array_equal(search(y[5:], procedure)[0], together[5:])


@given(
    model=st.sampled_from([1, 2, 3]),
    k=st.sampled_from(LAG_RULES),
    rule=st.sampled_from(SEARCHES),
    seed=st.integers(0, 10**6),
    exponent=st.integers(-290, 290),
    level=st.floats(-1e6, 1e6),
    slope=st.floats(-1e4, 1e4),
)
def test_scale_level_and_trend_do_not_matter(model, k, rule, seed, exponent, level, slope):
    y, options = walks(2, 60, seed), {"model": model, "k": k, "break_rule": rule}
    moved = (y + level + slope * np.arange(60)) * 10.0**exponent
    np.testing.assert_allclose(
        cvsim.statistic("perron", moved, **options),
        cvsim.statistic("perron", y, **options),
        0,
        1e-7,
    )


def test_a_date_whose_pivot_vanishes_is_passed_over():
    y = np.array([[0.0] * 9 + [5.0] * 30 + [7.0]])
    plain = PlainPerron(y[0], 1)
    # At TB = 9, the level lagged once is 5 times the step after the impulse.
    assert np.isnan(search(y, Perron(k=0, break_rule="fixed", break_date=9))[0, 0, 0])
    others = [plain.fit(date, 0, 0).t_alpha for date in range(2, 38) if date != 9]
    assert cvsim.statistic("perron", y[0], k=0, last_date=37) == pytest.approx(min(others))


@MODELS
@pytest.mark.parametrize("k", [0, "t-sig", "maic"])
@pytest.mark.parametrize("y", [np.zeros(30), np.full(30, 0.1), 1e9 + 0.1 * np.arange(30)])
def test_a_line_has_no_statistic(model, k, y):
    with pytest.raises(cvsim.SeriesError, match="constant or a straight line"):
        cvsim.statistic("perron", y, model=model, k=k)


@pytest.mark.parametrize("rule", SEARCHES)
def test_an_exact_fit_is_an_error_and_not_the_next_best_date(rule):
    kinked = np.maximum(np.arange(40.0) - 20, 0)
    with pytest.raises(cvsim.SeriesError, match="fits it exactly"):
        cvsim.statistic("perron", kinked, model=3, k=0, break_rule=rule)


def test_a_huge_break_keeps_its_digits():
    y = walks(1, 80)[0] + 3e3 * (np.arange(80) >= 30)
    expected = PlainPerron(y, 1).search(2)[0]
    assert cvsim.statistic("perron", y, k=2) == pytest.approx(expected, rel=1e-7)
