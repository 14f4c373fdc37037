"""The kernels without outliers, beside plain least squares and other libraries."""

import warnings

import numpy as np
import pandas as pd
import pytest
from arch import unitroot as arch
from hypothesis import given
from hypothesis import strategies as st
from scipy.signal import lfilter
from statsmodels.tsa import stattools

import cvsim
from cvsim.methods.registry import find_procedure
from cvsim.papers.data import nelson_plosser
from cvsim.resources import DATA

from support import plain_unit_roots as plain

pytestmark = pytest.mark.slow

RULES = [0, 3, "min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic"]
NAMES = list(pd.read_csv(DATA / "nelson_plosser.csv", nrows=0).columns[1:])


def series(R, T):
    shocks = np.random.default_rng(T).standard_normal((R, T))
    return lfilter([1, 0.4], [1, -1.2, 0.45, -0.25], shocks)


def assert_agree(test, y, expected, **options):
    """In the statistic, the dates and the lag order."""
    found = find_procedure(test).parse(options).examine(y)
    assert found.statistic == pytest.approx(expected[0], abs=1e-7), options
    assert (list(found.breaks) or [0], found.lags) == (
        list(np.atleast_1d(expected[1])),
        expected[2],
    )
    tested = [row.t_ratio for row in found.coefficients if row.term in ("alpha", "phi")]
    assert tested == [pytest.approx(expected[0], abs=1e-7)]


@pytest.mark.parametrize("trend", ["n", "c", "ct"])
def test_dickey_fuller(trend):
    for y in series(4, 45) + 3:
        for k in RULES:
            expected = plain.PlainDickeyFuller(y, plain.trend(45, trend)).search(k)
            assert_agree("adf", y, expected, trend=trend, k=k)
            if trend != "n":
                expected = plain.PlainDickeyFuller(plain.gls_detrended(y, trend), []).search(k)
                assert_agree("dfgls", y, expected, trend=trend, k=k)


@pytest.mark.parametrize("model", [1, 2, 3])
@pytest.mark.parametrize("T", [30, 41])
def test_zivot_andrews(model, T):
    for y in series(2, T):
        reference = plain.PlainZivotAndrews(y, model)
        for k in RULES:
            K = k if isinstance(k, int) else 3
            dates = (K + (2 if model == 1 else 3), T - (2 if model == 2 else 1))
            for rule in ("min-t", "min-break-t", "max-break-t", "abs-break-t", "max-f"):
                expected = reference.search(k, rule, kmax=3, dates=dates)
                options = {"model": model, "k": k, "kmax": 3, "trim": 0, "break_rule": rule}
                assert_agree("zivot-andrews", y, expected, **options)


@pytest.mark.parametrize("model", [1, 2, 3])
def test_lumsdaine_papell(model):
    y = series(1, 27 + model)[0]
    reference = plain.PlainZivotAndrews(y, model)
    for k in RULES:
        K = k if isinstance(k, int) else 2
        dates = plain.pairs(K + (2 if model == 1 else 3), len(y) - (2 if model == 2 else 1), 2)
        expected = reference.best(dates, k, kmax=2)
        assert_agree("lumsdaine-papell", y, expected, model=model, k=k, kmax=2, trim=0)


@pytest.mark.parametrize("model", [1, 2])
@pytest.mark.parametrize("breaks", [1, 2])
def test_lee_strazicich(model, breaks):
    y = series(1, 27 + model)[0]
    reference = plain.PlainLeeStrazicich(y, model)
    for k in RULES:
        first, last = (k if isinstance(k, int) else 3) + 2, len(y) - 2
        dates = range(first, last + 1) if breaks == 1 else plain.pairs(first, last, model + 1)
        options = {"model": model, "breaks": breaks, "k": k, "kmax": 3, "trim": 0}
        assert_agree("lee-strazicich", y, reference.best(dates, k, kmax=3), **options)


@pytest.mark.parametrize(
    ("test", "plain_test", "model", "gap"),
    [
        *(("lumsdaine-papell", plain.PlainZivotAndrews, model, 2) for model in (1, 2, 3)),
        *(("lee-strazicich", plain.PlainLeeStrazicich, model, model + 1) for model in (1, 2)),
    ],
)
def test_every_pair_of_dates(test, plain_test, model, gap):
    """A search shows only its best pair, so narrow it to each window in turn."""
    y = series(1, 26)[0]
    reference = plain_test(y, model)
    for first, last in plain.pairs(6, 24, gap):
        expected = reference.best(plain.pairs(first, last, gap), 3)[0]
        window = {"first_date": first, "last_date": last, "trim": 0}
        assert cvsim.statistic(test, y, model=model, k=3, **window) == pytest.approx(
            expected, abs=1e-7
        )


@pytest.mark.parametrize("trend", ["c", "ct"])
def test_kpss_and_the_mixture(trend):
    rows = series(19, 60)
    rows[::2, 20] += 12
    for k, lags in {0: 0, 7: 7, 58: 58, "short": 3, "long": 10}.items():
        expected = [plain.kpss(y, trend, lags) for y in rows]
        np.testing.assert_allclose(
            cvsim.statistic("kpss", rows, trend=trend, k=k), expected, atol=1e-7
        )
    detrended = [plain.gls_detrended(y, trend) for y in rows]
    expected = [
        plain.mixture(y, plain.PlainDickeyFuller(y, []).search("t-sig")[2]) for y in detrended
    ]
    np.testing.assert_allclose(
        cvsim.statistic("robust-adf", rows, trend=trend), expected, atol=1e-7
    )


@pytest.mark.parametrize("name", NAMES)
def test_other_libraries_on_the_nelson_plosser_series(name):
    y = nelson_plosser(name).to_numpy()

    def check(theirs, test, **options):
        assert cvsim.statistic(test, y, **options) == pytest.approx(theirs, abs=1e-7), (
            test,
            options,
        )

    warnings.simplefilter("ignore")
    for trend in ("n", "c", "ct"):
        check(arch.ADF(y, 3, trend).stat, "adf", trend=trend, k=3)
        for rule in ("aic", "bic"):
            check(stattools.adfuller(y, 8, trend, rule)[0], "adf", trend=trend, k=rule, kmax=8)
        for ours, theirs in {"t": "tau", "alpha": "rho"}.items():
            statistic = arch.PhillipsPerron(y, 6, trend, theirs).stat
            check(statistic, "phillips-perron", trend=trend, k=6, statistic=ours)
    for trend in ("c", "ct"):
        check(arch.DFGLS(y, 3, trend).stat, "dfgls", trend=trend, k=3)
        for k in (4, "auto"):
            check(stattools.kpss(y, trend, k)[0], "kpss", trend=trend, k=k)
    for model, trend in {1: "c", 2: "ct", 3: "t"}.items():
        # For a change in slope they date the kink one observation earlier than they say.
        shift = model == 3
        trimmed = int(0.15 * len(y))
        window = {
            "trim": 0,
            "first_date": trimmed + 1 - shift,
            "last_date": len(y) - trimmed - shift,
        }
        options = {"model": model} | (window if shift else {})
        check(arch.ZivotAndrews(y, 3, trend).stat, "zivot-andrews", k=3, **options)
        theirs = stattools.zivot_andrews(y, 0.15, 6, trend, "aic")[0]
        check(theirs, "zivot-andrews", k="aic", kmax=6, lag_choice="once", **options)


def test_urca():
    """Figures from R's urca 1.3-3, which trims nothing."""
    for name, model, k, printed in [
        ("real_gnp", 1, 8, "-5.576386"),
        ("stock_prices", 2, 1, "-5.60689"),
    ]:
        statistic = cvsim.statistic("zivot-andrews", nelson_plosser(name), model=model, k=k, trim=0)
        assert f"{statistic:.{len(printed) - 3}f}" == printed


TRENDED = [
    ("adf", {"trend": "ct"}),
    ("dfgls", {"trend": "ct"}),
    ("kpss", {"trend": "ct"}),
    ("phillips-perron", {"trend": "ct", "k": "auto"}),
    ("zivot-andrews", {"model": 2}),
    ("lee-strazicich", {"model": 2, "k": 1}),
    ("lumsdaine-papell", {"k": 1}),
    ("christiano", {"statistic": "lr-at-max-f"}),
    ("robinson", {"d": 0.6, "ar_order": 1, "break_terms": "both"}),
    ("robust-adf", {}),
    ("outlier-adf", {"order": "1,1,0", "threshold": 2.8}),
]


@pytest.mark.parametrize(("test", "options"), TRENDED)
@given(power=st.integers(-200, 200), level=st.floats(-1e4, 1e4), slope=st.floats(-1e3, 1e3))
def test_invariance_to_scale_level_and_trend(test, options, power, level, slope):
    y = series(1, 40)[0]
    moved = (y + level + slope * np.arange(40)) * 10.0**power
    expected = cvsim.statistic(test, y, **options)
    assert cvsim.statistic(test, moved, **options) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize(("test", "options"), TRENDED)
def test_a_row_does_not_depend_on_its_neighbours_and_a_line_is_refused(test, options):
    rows = series(21, 40)
    alone = [cvsim.statistic(test, y, **options) for y in rows]
    np.testing.assert_array_equal(cvsim.statistic(test, rows, **options), alone)
    for flat in (np.ones(40), 0.1 * np.arange(40), np.zeros(40)):
        with pytest.raises(cvsim.SeriesError, match=r"y\[1\] has no statistic"):
            cvsim.statistic(test, [rows[0], flat], **options)
