"""The outlier-corrected ADF whose outliers' terms have lags."""

import numpy as np
import pytest
from scipy.signal import lfilter

import cvsim
from cvsim.methods.outliers.outlier_adf import OutlierADF

from support import plain_outliers as plain
from support.plain_unit_roots import trend
from support.specs import walks

pytestmark = pytest.mark.slow

RULES = [0, 3, "min", "t-sig", "f-sig", "aic", "bic", "hqic", "maic"]
APART = [("AO", 9), ("LS", 25), ("TC", 40), ("IO", 55)]
# Before the sample, side by side, and with lags that run off the end.
AWKWARD = [("TC", 1), ("AO", 2), ("LS", 20), ("IO", 21), ("TC", 22), ("LS", 68), ("AO", 70)]


def correlated_walks(R):
    """So that the rules choose several orders."""
    return lfilter([1], [1, -0.3, 0.25], walks(R, 70)) + 1


def statistic(rows, outliers, **options):
    options = {"outliers": outliers, "lagged_terms": True, "kmax": 4} | options
    return cvsim.statistic("outlier-adf", rows, **options)


@pytest.mark.parametrize("outliers", [APART, AWKWARD])
@pytest.mark.parametrize("name", ["n", "c", "ct"])
@pytest.mark.parametrize("k", RULES)
def test_it_is_the_plain_regression(k, name, outliers):
    rows = correlated_walks(5)
    fits = [plain.PlainLaggedTerms(y, trend(70, name), outliers).search(k, kmax=4) for y in rows]
    ours = statistic(rows, outliers, k=k, trend=name)
    np.testing.assert_allclose(ours, [fit[0] for fit in fits], rtol=0, atol=1e-7)


@pytest.mark.parametrize("outliers", [*([each] for each in APART), APART, AWKWARD])
@pytest.mark.parametrize("k", RULES)
def test_the_outliers_sizes_do_not_matter(k, outliers):
    rows = correlated_walks(40)
    sizes = np.random.default_rng(0).normal(0, 30, (len(rows), len(outliers)))
    moved = rows + sizes @ np.array([plain.term(70, *outlier) for outlier in outliers])
    before, after = (statistic(each, outliers, k=k) for each in (rows, moved))
    assert np.isfinite(before).all()
    np.testing.assert_allclose(after, before, rtol=0, atol=1e-7)
    before, after = (statistic(each, outliers, k=k, lagged_terms=False) for each in (rows, moved))
    assert np.abs(after - before).max() > 1


def test_rules_that_share_a_scan_give_what_each_gives_alone():
    rows = correlated_walks(20)
    procedures = [
        OutlierADF.parse({"outliers": APART, "lagged_terms": True, "k": k, "kmax": 4})
        for k in RULES
    ]
    alone = [statistic(rows, APART, k=k) for k in RULES]
    np.testing.assert_array_equal(OutlierADF.scanner(procedures, 70)(rows), alone)


@pytest.mark.parametrize("outliers", [APART, AWKWARD])
@pytest.mark.parametrize("k", [0, 3, "f-sig", "aic"])
def test_the_printed_regression_has_the_statistic(k, outliers):
    options = {"outliers": outliers, "lagged_terms": True, "k": k, "order": "0,1,0"}
    finding = OutlierADF.parse(options).examine(correlated_walks(1)[0])
    rows = {row.term: row for row in finding.coefficients}
    ratio = (rows["alpha"].estimate - 1) / rows["alpha"].std_error
    assert ratio == pytest.approx(finding.statistic, abs=1e-7)
    if outliers is APART:
        assert sum(term.startswith("TC 40") for term in rows) == finding.lags + 2


def test_size_and_power_beside_a_level_shift():
    options = {"outliers": "LS 50", "lagged_terms": True, "k": 1}
    points = cvsim.critical_values("outlier-adf", 100, replications=20_000, **options)
    shocks = np.random.default_rng(3).standard_normal((20_000, 100))

    def rate(root):
        rows = lfilter([1], [1, -root], shocks) + 6 * plain.term(100, "LS", 50)
        return np.mean(cvsim.statistic("outlier-adf", rows, **options) < points[0.05])

    assert rate(1.0) == pytest.approx(0.05, abs=4 * np.sqrt(2 * 0.05 * 0.95 / 20_000))
    assert rate(0.6) > 0.9


def test_the_length_check_counts_the_lags():
    """Order 3 has 6 regressors and 4 rows fewer than T, and each outlier brings 5 terms."""
    options = {"outliers": "AO 5; TC 10; LS 15", "order": "0,1,0", "k": 3, "lagged_terms": True}
    assert np.isfinite(cvsim.statistic("outlier-adf", walks(3, 26), **options)).all()
    with pytest.raises(cvsim.InputError, match="lagged terms no degrees of freedom"):
        cvsim.statistic("outlier-adf", walks(3, 25), **options)


def test_a_search_that_finds_more_than_there_is_room_for_gives_no_statistic():
    rows = walks(2, 40)
    rows[0, 7::5] += 30
    options = {"order": "0,1,0", "threshold": 4, "k": "t-sig", "lagged_terms": True}
    crowded, clean = OutlierADF.scanner([OutlierADF.parse(options)], 40)(rows)[0]
    assert np.isnan(crowded)
    assert np.isfinite(clean)


def test_each_new_key_names_another_statistic():
    keys = [{}, {"lagged_terms": True}, {"outlier_count": 2}, {"outlier_count": 3}]
    keys += [{"outliers": "AO 9"}, {"outliers": "AO 9", "lagged_terms": True}]
    named = [repr(OutlierADF.parse(each).statistic_key(80)) for each in keys]
    assert len(set(named)) == len(keys)
    assert "lagged_terms" not in named[0]
    assert "outlier_count" not in named[0]
