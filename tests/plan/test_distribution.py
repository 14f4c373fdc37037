import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import cvsim
from cvsim.simulation.distribution import Distribution, bucket_of, lower_edge
from cvsim.simulation.plan.scans import scans_of

FINITE = st.floats(allow_nan=False, allow_infinity=False)


@given(st.lists(st.lists(st.floats(), max_size=30), min_size=1, max_size=8), st.randoms())
def test_merging_is_exact_in_any_order_and_grouping(groups, random):
    whole = Distribution.of([value for group in groups for value in group])
    parts = [Distribution.of(group) for group in groups]
    while len(parts) > 1:
        random.shuffle(parts)
        size = random.randint(2, len(parts))
        parts = [Distribution.merge(parts[:size]), *parts[size:]]
    assert parts[0].buckets.tolist() == whole.buckets.tolist()
    assert parts[0].counts.tolist() == whole.counts.tolist()
    assert (parts[0].non_finite, parts[0].checksum) == (whole.non_finite, whole.checksum)


@given(st.lists(FINITE, min_size=1))
def test_every_float_lies_in_its_bucket_and_buckets_rise(values):
    values = np.sort(values)
    buckets = bucket_of(values)
    assert (np.diff(buckets) >= 0).all()
    assert ((lower_edge(buckets) <= values) & (values <= lower_edge(buckets + 1))).all()


@given(st.lists(st.floats(-1e6, 1e6), min_size=1), st.floats(0, 1))
def test_a_quantile_is_within_a_bucket_of_numpys(values, p):
    width = np.abs(values).max() / 2048 + 1e-300
    assert Distribution.of(values).quantile(p) == pytest.approx(np.quantile(values, p), abs=width)


@pytest.mark.slow
@pytest.mark.parametrize(
    "options", [{"model": 1, "k": 0}, {"model": 3, "k": 1, "break_rule": "min-break-t"}]
)
def test_percentiles_of_a_million_draws(options):
    draws = scans_of(cvsim.Spec(test="perron", T=40, **options))[0].draw(0, 10**6)[0]
    counts, p = Distribution.of(draws), np.linspace(0.01, 0.99, 981)
    assert np.abs(counts.quantile(p) - np.quantile(draws, p)).max() < 0.001


def test_standard_errors_match_theory_and_repeated_samples():
    p, n, random = np.array([0.01, 0.05, 0.5, 0.975]), 20_000, np.random.default_rng(1)
    samples = [Distribution.of(-random.chisquare(5, n)) for _ in range(400)]
    errors = np.mean([sample.std_error(p) for sample in samples], axis=0)
    exact = np.sqrt(p * (1 - p) / n) / stats.chi2.pdf(stats.chi2.isf(p, 5), 5)
    np.testing.assert_allclose(errors, exact, rtol=0.08)
    # The standard deviation of 400 values has a relative error of 3.5%.
    np.testing.assert_allclose(errors, np.std([s.quantile(p) for s in samples], axis=0), rtol=0.15)


def test_pvalues_in_both_tails_are_never_zero():
    draws = np.random.default_rng(2).standard_normal(100_000)
    counts = Distribution.of(draws)
    p, error = counts.pvalue(-1.5, "lower")
    assert p == pytest.approx((draws < -1.5).mean(), abs=1e-4)
    assert error == pytest.approx(np.sqrt(p * (1 - p) / 100_000))
    assert counts.pvalue(1.5, "upper")[0] == pytest.approx((draws > 1.5).mean(), abs=1e-4)
    assert counts.pvalue(-99, "lower")[0] == counts.pvalue(99, "upper")[0] == 1 / 100_001
    assert counts.pvalue(99, "lower")[0] == 1


def test_non_finite_draws_are_counted():
    counts = Distribution.of([1, np.nan, np.inf, -np.inf, 3])
    assert (counts.replications, counts.non_finite) == (5, 3)
    assert counts.quantile(0.5) == pytest.approx(2, abs=1e-3)
    assert np.isnan(Distribution.of([np.nan]).quantile([0.5])).all()


@pytest.mark.parametrize("unit", [1, -1, 0.1])
def test_ties_of_a_discrete_statistic_count_in_both_tails(unit):
    draws = unit * np.random.default_rng(0).binomial(20, 0.5, 50_000)
    for value in (6 * unit, 14 * unit):
        for tail, beyond in {"lower": draws <= value, "upper": draws >= value}.items():
            assert Distribution.of(draws).pvalue(value, tail)[0] == (beyond.sum() + 1) / 50_001
