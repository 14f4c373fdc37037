"""Perron's other forms, MDF, Ng-Perron, HEGY and the Fourier tests, beside plain least squares."""

import numpy as np
import pandas as pd
import pytest
import tsecon

import cvsim
from cvsim.methods.registry import find_procedure
from cvsim.resources import DATA

from support import plain_family as plain
from support.outside import outside
from support.plain_unit_roots import PlainDickeyFuller, pairs
from support.specs import walks

pytestmark = pytest.mark.slow

T = 44
ROWS = walks(2, T) + np.array([[0], [6]]) * (np.arange(T) >= 20) + 0.3 * np.arange(T)
RULES = [0, 3, "min", "t-sig", "f-sig", "aic", "maic", "mbic", "mhqic"]
FORMS = [(1, "c", "innovational"), (3, "ct", "innovational")]
FORMS += [(1, "c", "additive"), (1, "ct", "additive"), (2, "ct", "additive")]
GDP = np.log(cvsim.read(DATA / "us_quarterly.csv")["real_gdp"].to_numpy())


def found(test, y, **options):
    finding = find_procedure(test).parse(options).examine(y)
    return finding, (finding.statistic, *finding.breaks, finding.lags)


def alpha_ratio(finding):
    return next(row.t_ratio for row in finding.coefficients if row.term == "alpha")


@pytest.mark.parametrize(("model", "trend", "form"), FORMS)
def test_perrons_other_forms_under_every_rule(model, trend, form):
    rules = [(k, "min-t") for k in RULES]
    rules += [(k, f"{way}-break-t") for way in ("min", "max", "abs") for k in (1, "min")]
    for y in ROWS:
        slow = plain.PlainForms(y, model, trend, form)
        for k, break_rule in [*rules, (2, "max-f")]:
            keys = {"model": model, "trend": trend, "form": form, "break_rule": break_rule}
            finding, ours = found("perron", y, k=k, kmax=3, **keys)
            first = (k if isinstance(k, int) else 3) + (2 if model == 1 else 3)
            dates = first, T - {1: 2, 2: 3, 3: 1}[model]
            assert ours == pytest.approx(slow.search(k, break_rule, kmax=3, dates=dates), abs=1e-7)
            assert alpha_ratio(finding) == pytest.approx(finding.statistic, abs=1e-7)


@pytest.mark.parametrize(("model", "form"), [(1, "innovational"), (3, "additive")])
def test_naming_the_papers_form_changes_nothing(model, form):
    named, usual = (cvsim.perron(ROWS[0], model, **keys) for keys in ({"form": form}, {}))
    assert (named.stat, named.pvalue, named.method) == (usual.stat, usual.pvalue, "atlas")


@pytest.mark.parametrize("k", ["mbic", "mhqic"])
def test_the_modified_criteria_choose_as_the_plain_ones_and_not_as_maic(k):
    rows = walks(40, 80)
    rows[:, 1:] -= 0.6 * rows[:, :-1].copy()
    ours = cvsim.statistic("adf", rows, k=k, kmax=8)
    slow = [PlainDickeyFuller(y, [np.ones(80)]).search(k, kmax=8)[0] for y in rows]
    np.testing.assert_allclose(ours, slow, rtol=0, atol=1e-7)
    assert (ours != cvsim.statistic("adf", rows, k="maic", kmax=8)).any()


@pytest.mark.parametrize("k", ["t-sig", "maic"])
@pytest.mark.parametrize("form", ["innovational", "additive"])
def test_two_shifts_in_the_mean(form, k):
    y = ROWS[1, :32]
    finding, ours = found("clemente", y, form=form, k=k, kmax=3)
    statistic, dates, lags = plain.PlainForms(y, 1, "c", form).best(pairs(5, 30, 2), k, kmax=3)
    assert ours == pytest.approx((statistic, *dates, lags), abs=1e-7)
    assert alpha_ratio(finding) == pytest.approx(statistic, abs=1e-7)


@pytest.mark.parametrize("k", [4, "t-sig", "bic", "maic"])
@pytest.mark.parametrize(("breaks", "trim"), [(1, 0.15), (1, 0), (2, 0.15), (2, 0)])
def test_mdf(breaks, trim, k):
    y = ROWS[1, :32]
    finding, ours = found("mdf", y, breaks=breaks, k=k, kmax=4, trim=trim)
    last = 28 if trim else 31
    dates = range(6, last + 1) if breaks == 1 else pairs(6, last, 4 if trim else 2)
    statistic, dates, lags = plain.PlainMdf(y, None).best(dates, k, kmax=4)
    assert ours == pytest.approx((statistic, *np.atleast_1d(dates), lags), abs=1e-7)
    assert alpha_ratio(finding) == pytest.approx(statistic, abs=1e-7)


@pytest.mark.parametrize(
    ("test", "options", "slow"),
    [
        ("mdf", {}, lambda y: plain.PlainMdf(y, None)),
        ("perron", {"form": "additive"}, lambda y: plain.PlainForms(y, 1, "ct", "additive")),
        ("perron", {"trend": "c"}, lambda y: plain.PlainForms(y, 1, "c", "innovational")),
    ],
)
def test_a_long_series_with_a_steep_trend_and_a_jump_keeps_its_digits(test, options, slow):
    y = walks(1, 3000)[0] + 20 * np.arange(3000) + 200 * (np.arange(3000) >= 1500)
    ours = cvsim.statistic(test, y, k=2, first_date=1498, last_date=1502, **options)
    assert ours == pytest.approx(slow(y).best(range(1498, 1503), 2)[0], abs=1e-7)


@pytest.mark.parametrize("lags_from", ["gls", "ols"])
@pytest.mark.parametrize("trend", ["c", "ct"])
def test_ng_perron(trend, lags_from):
    for y in (*ROWS, np.diff(GDP)):
        for k in RULES:
            expected, lags = plain.ng_perron(y, trend, k, 5, lags_from)
            for name, value in expected.items():
                keys = {"trend": trend, "k": k, "kmax": 5, "lags_from": lags_from}
                ours = found("ng-perron", y, statistic=name, **keys)[1]
                assert ours == pytest.approx((value, lags), abs=1e-7)


@pytest.mark.parametrize("k", [0, 3, "maic"])
@pytest.mark.parametrize("trend", ["c", "ct"])
def test_ng_perron_beside_tsecon(trend, k):
    for y in (GDP, np.diff(GDP), *ROWS):
        theirs = tsecon.ng_perron(y, trend, lags=k, max_lags=8)
        for name, key in {"mz-alpha": "mza", "mz-t": "mzt", "msb": "msb", "mp-t": "mpt"}.items():
            ours = found("ng-perron", y, statistic=name, trend=trend, k=k, kmax=8)[1]
            assert ours == pytest.approx((theirs[key], theirs["used_lag"]), abs=1e-7)


@pytest.mark.parametrize("trend", ["c", "ct"])
@pytest.mark.parametrize(
    ("keys", "frequencies"),
    [
        ({}, [1, 2, 3, 4, 5]),
        ({"frequency": 1.5}, [1.5]),
        ({"frequency_step": 0.1, "max_frequency": 1.2}, np.arange(1, 13) / 10),
    ],
)
def test_the_fourier_tests(trend, keys, frequencies):
    for y in (*ROWS, GDP):
        for k in RULES:
            finding, (statistic, lags) = found("fourier-adf", y, trend=trend, k=k, kmax=4, **keys)
            expected = plain.fourier_adf(y, trend, k, frequencies, 4)
            assert (statistic, finding.details["frequency"], lags) == pytest.approx(
                expected, abs=1e-7
            )
            assert alpha_ratio(finding) == pytest.approx(statistic, abs=1e-7)
        ours = cvsim.statistic("fourier-kpss", y, trend=trend, k=3, **keys)
        assert ours == pytest.approx(plain.fourier_kpss(y, trend, 3, frequencies), abs=1e-7)


@pytest.mark.parametrize("period", [2, 3, 4, 7, 12])
@pytest.mark.parametrize(
    ("trend", "means"), [("n", True), ("c", False), ("c", True), ("ct", False), ("ct", True)]
)
def test_hegy(period, trend, means):
    y = GDP[:101] + 0.02 * np.resize(walks(1, period)[0], 101)
    slow = plain.PlainHegy(y, period, trend, means)
    for k in (0, 2, "t-sig", "f-sig", "aic", "bic", "hqic"):
        expected, lags = slow.statistics(k, 4)
        keys = {"period": period, "trend": trend, "seasonal_means": means, "k": k, "kmax": 4}
        choices = find_procedure("hegy").parse(keys).statistic_choices()
        assert {tuple(choice.values()) for choice in choices} == set(expected)
        for choice in choices:
            ours = found("hegy", y, **keys, **choice)[1]
            assert ours == pytest.approx((expected[tuple(choice.values())], lags), abs=1e-7)


# From uroot's hegy.test. Its order is t at zero and at Nyquist, each pair, the seasonal, and all.
UROOT = [
    ({"period": 4, "k": 2}, [-2.002341225, -5.197238026, 50.170533127, 41.964661913, 33.245913474]),
    (
        {"period": 4, "trend": "ct", "kmax": 6},
        [-2.469316529, -7.614536983, 136.886886839, 442.741794098, 332.272430269],
    ),
    (
        {"period": 12, "trend": "ct", "seasonal_means": False, "k": "bic", "kmax": 4},
        [
            -2.741366336,
            -3.869595450,
            10.769919978,
            21.322215411,
            22.600219196,
            16.037106703,
            21.488825223,
            375.578811732,
            356.162274791,
        ],
    ),
    (
        {"period": 7, "seasonal_means": False, "k": 0},
        [-2.098226885, 35.478970588, 38.879744458, 37.143360041, 440.978516107, 414.853851909],
    ),
]


def in_uroots_order(y, keys):
    choices = find_procedure("hegy").parse(keys).statistic_choices()
    choices.sort(key=lambda choice: not choice["statistic"].startswith("t"))
    return [cvsim.statistic("hegy", y, **keys, **choice) for choice in choices]


@pytest.mark.parametrize(("keys", "expected"), UROOT)
def test_hegy_beside_uroot(keys, expected):
    assert in_uroots_order(GDP, keys) == pytest.approx(expected, abs=1e-7)


def test_hegy_on_uk_income_beside_uroot():
    y = pd.read_csv(outside("uk_consumption_income.csv"))["incl"].to_numpy()
    expected = [-2.107477184, -2.401241898, 19.651398878, 15.070620138, 13.362197167]
    assert in_uroots_order(y, {"trend": "ct", "kmax": 8}) == pytest.approx(expected, abs=1e-7)


def test_the_point_optimal_test_has_urcas_numerator():
    """urca takes its variance from a regression in levels, with a constant."""
    _, _, ssr, df = plain.least_squares([np.ones(len(GDP) - 1), GDP[:-1]], np.diff(GDP))
    ours = cvsim.statistic("ng-perron", GDP, statistic="p-t", k=0)
    variance = plain.long_run_by_autoregression(plain.gls_detrended(GDP, "c"), 0)
    assert ours * variance / (ssr / df) == pytest.approx(3504.84086375, abs=1e-7)
