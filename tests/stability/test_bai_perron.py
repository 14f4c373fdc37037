"""The tests for several breaks: their kernels, their nulls, and the breaks that they report."""

import itertools

import numpy as np
import pandas as pd
import pytest
import tsecon
from scipy.signal import lfilter

import cvsim
from cvsim.dgp.streams import generate
from cvsim.simulation.spec.model import parse_generator

from support import plain_breaks as plain
from support import published_searches as published
from support.outside import outside

T, QUICK = 48, {"replications": 2000, "robust": "never"}
RANDOM = np.random.default_rng(0)
ROWS = RANDOM.standard_normal((3, T, 3)) + np.array([0, 2, 0])
ROWS[:, :, 0] += np.repeat([0, 1.5, -1], 16) + 0.5 * ROWS[:, :, 1]
STEPS = np.random.default_rng(1).standard_normal(120) + np.repeat([0, 3, -1], [30, 50, 40])


def designs(y, breaking, fixed):
    columns = {"c": np.ones(T), "t": np.arange(1.0, T + 1), "1": y[:, 1], "2": y[:, 2]}
    # The HAC bandwidth is chosen on regressors less their means, where a constant allows that.
    centred = "t12" if "c" in breaking else fixed.replace("c", "") if "c" in fixed else ""
    columns |= {name: columns[name] - columns[name].mean() for name in centred}
    return [
        np.column_stack([np.empty((T, 0)), *map(columns.get, each)]) for each in (breaking, fixed)
    ]


MODELS = [
    ({}, "c12", ""),
    ({"trend": "n"}, "12", ""),
    ({"fixed": "1 2"}, "c", "12"),
    ({"trend": "ct", "fixed": ["trend", 2]}, "c1", "t2"),
    ({"trend": "ct", "fixed": "constant 1"}, "t2", "c1"),
]


@pytest.mark.slow
@pytest.mark.parametrize(("options", "breaking", "fixed"), MODELS)
@pytest.mark.parametrize("prewhiten", [None, True, False])
def test_the_statistics_are_those_of_trying_every_partition(options, breaking, fixed, prewhiten):
    keys = {"regressors": 2, "trim": 0.23} | options
    keys |= {} if prewhiten is None else {"covariance": "hac", "prewhiten": prewhiten}
    cases = [(y[:, 0], *designs(y, breaking, fixed)) for y in ROWS]
    each = [[plain.sup_f(*case, m, 11, prewhiten) for case in cases] for m in (1, 2, 3)]
    expected = {("sup-f", m): each[m - 1] for m in (1, 2, 3)} | {("ud-max", 3): np.max(each, 0)}
    expected["sequential", 2] = [plain.sequential(*case, 1, 11, prewhiten) for case in cases]
    for (name, breaks), values in expected.items():
        found = cvsim.statistic("bai-perron", ROWS, statistic=name, breaks=breaks, **keys)
        np.testing.assert_allclose(found, values, rtol=0, atol=1e-7, err_msg=name)


@pytest.mark.parametrize(
    ("fixed", "breaks", "least_share"), [("trend", 1, 1), ("constant", 1, 1), ("trend", 2, 0.9)]
)
def test_with_a_fixed_term_one_break_is_always_the_best_and_two_nearly(fixed, breaks, least_share):
    rows, ones, time = (
        np.random.default_rng(5).standard_normal((60, 30)),
        np.ones((30, 1)),
        np.arange(1.0, 31)[:, None],
    )
    Z, X = (ones, time) if fixed == "trend" else (time, ones)
    every = [[0, *dates, 30] for dates in itertools.combinations(range(6, 25), breaks)]
    allowed = [edges for edges in every if np.diff(edges).min() >= 6]
    least = np.array([min(plain.fit(y, Z, X, edges)[0] for edges in allowed) for y in rows])
    none = np.array([plain.fit(y, Z, X, [0, 30])[0] for y in rows])
    found = cvsim.statistic("bai-perron", rows, trend="ct", fixed=fixed, breaks=breaks, trim=0.2)
    share = np.isclose(found, (28 - breaks) * (none / least - 1) / breaks).mean()
    print(share)
    assert share >= least_share


def test_a_dummy_must_be_fixed_and_hac_then_keeps_its_size():
    y, dummy = STEPS[:80], 1.0 * (np.arange(80) >= 60)
    with pytest.raises(cvsim.SeriesError, match=r"regressor 1 is constant.*Name it in fixed"):
        cvsim.bai_perron(y, dummy)
    result = cvsim.bai_perron(y, dummy, fixed=1, covariance="hac", **QUICK)
    assert result.break_dates == (30,)
    # A break next to the dummy's date rests on a few observations, and inflates the statistic.
    noise = np.random.default_rng(2).standard_normal((2000, 80))
    rows = np.stack([noise, np.broadcast_to(dummy, noise.shape)], axis=2)
    found = cvsim.statistic("bai-perron", rows, regressors=1, fixed=1, covariance="hac")
    assert np.mean(found > result.critical_values[0.95]) == pytest.approx(0.05, abs=0.02)


@pytest.mark.parametrize("covariance", ["classical", "hac"])
def test_a_pegged_regime(covariance):
    y = np.append(np.zeros(40), STEPS[30:80])
    result = cvsim.bai_perron(y, covariance=covariance, breaks=1, **QUICK)
    date, low, high = result.intervals.iloc[0]
    assert 38 <= low <= date == 40 <= high <= 42


def test_trimming_each_regime():
    ones, keys = np.ones((T, 1)), {"statistic": "sequential", "breaks": 3, "trim_of": "regime"}
    for y in ROWS[:, :, 0]:
        expected = plain.sequential(y, ones, ones[:, :0], 2, 9, least=lambda n: max(n // 5, 2))
        assert cvsim.statistic("bai-perron", y, trim=0.2, **keys) == pytest.approx(
            expected, abs=1e-7
        )


def test_beside_tsecon():
    y = ROWS[0, :40]
    theirs = tsecon.bai_perron(
        y[:, 0], np.column_stack([np.ones(40), y[:, 1]]), max_breaks=3, trim=0.15
    )
    ours = cvsim.bai_perron(y[:, 0], y[:, 1], max_breaks=3, **QUICK)
    np.testing.assert_allclose(ours.partitions["ssr"], theirs["ssr_path"], rtol=0, atol=1e-7)
    assert ours.partitions["dates"][3] == tuple(np.add(theirs["break_dates_by_m"][2], 1))
    sequence = ours.statistics.query("statistic == 'sequential'")["stat"]
    np.testing.assert_allclose([ours.stat, *sequence], theirs["sup_f_seq"], rtol=0, atol=1e-7)


def test_the_real_interest_rate():
    """The sums, dates, BIC and intervals are strucchange's, and the HAC figures the paper's."""
    rate = cvsim.read(outside("us_real_interest.csv"))["rate"].values
    three = cvsim.bai_perron(rate, breaks=3, **QUICK)
    sums = [
        1214.921870084,
        644.995517807,
        455.950178543,
        445.181864616,
        444.879749112,
        449.639485453,
    ]
    np.testing.assert_allclose(three.partitions["ssr"], sums, rtol=0, atol=1e-7)
    assert three.partitions["bic"].round(1).tolist() == [555.7, 499.8, 473.3, 480.1, 489.3, 499.7]
    assert three.intervals.values.tolist() == [[24, 8, 43], [47, 36, 49], [79, 77, 81]]
    classical = cvsim.bai_perron(rate, replications=20_000)
    assert (round(classical.stat, 3), classical.break_dates) == (89.245, (47, 79))
    hac = cvsim.bai_perron(rate, covariance="hac", **QUICK)
    sequence = [hac._sibling({"statistic": "sequential", "breaks": m}).stat for m in (1, 2, 3)]
    # The last is 14.7246. tsecon's account of the paper has 14.73.
    assert np.round(sequence, 2).tolist() == [57.91, 33.93, 14.72]
    assert (hac.break_dates, hac.breaks_bic) == ((24, 47, 79), 2)


def test_the_result_has_each_regime():
    y = pd.Series(STEPS, range(1901, 2021))
    result = cvsim.bai_perron(y, **QUICK)
    assert (result.breaks, result.breaks_bic, result.break_dates) == (2, 2, (1930, 1980))
    np.testing.assert_allclose(
        result.coefficients["estimate"],
        [y.loc[:1930].mean(), y.loc[1931:1980].mean(), y.loc[1981:].mean()],
    )
    assert result.to_dict()["intervals"] == result.intervals.to_dict("records")
    assert len(result.plot().axes[0].patches) == 2
    assert cvsim.bai_perron(y, breaks=1, **QUICK).break_dates == result.partitions["dates"][1]
    calm = cvsim.bai_perron(STEPS[30:80], **QUICK)
    assert (calm.breaks, calm.break_date, len(calm.intervals)) == (0, None, 0)
    assert "constant" in calm.summary()


def test_hac_standard_errors_are_the_plain_ones():
    y = ROWS[0]
    result = cvsim.bai_perron(y[:, 0], y[:, 1], trend="n", breaks=1, covariance="hac", **QUICK)
    estimates, V = plain.regimes(y[:, 0], y[:, 1:2], y[:, :0], [0, result.break_date, T], True)
    np.testing.assert_allclose(
        result.coefficients.values[:, :2].T, [estimates, np.sqrt(V.diagonal())]
    )


def test_breaks_that_undo_each_other_are_pointed_out():
    pulses = np.random.default_rng(2).standard_normal((30, 100)) + np.repeat(
        [0, 1.3, 0], [42, 16, 42]
    )
    results = (cvsim.bai_perron(y, **QUICK) for y in pulses)
    result = next(r for r in results if not r.breaks and r.statistics["reject"].iloc[5])
    assert "but ud-max does" in result.summary()


@pytest.mark.slow
def test_fixed_regressors_by_name(cli):
    frame = pd.DataFrame(ROWS[0] + 10, range(1951, 1999), ["y", "oil price", "rate"]).rename_axis(
        "year"
    )
    result = cvsim.bai_perron(frame["y"], frame.iloc[:, 1:], fixed="oil price", log=True, **QUICK)
    assert result.stat == cvsim.statistic("bai-perron", np.log(frame), regressors=2, fixed=1)
    assert result.coefficients.index[-1] == "log(oil price)"
    frame.to_csv("data.csv")
    flags = [
        "--column=y",
        "--regressor=oil price,rate",
        "--fixed=oil price",
        "--log",
        "--replications=200",
    ]
    assert f"{result.stat:.3f}" in cli("test", "data.csv", "--test=bai-perron", *flags).out
    assert len(cvsim.bai_perron(frame, replications=200)) == 3


def test_the_null_keeps_the_datas_regressors():
    """A regressor that trends changes the distribution, and the simulation follows it."""
    x = np.arange(1.0, 61) + 1e-3 * RANDOM.standard_normal(60)
    given = cvsim.bai_perron(STEPS[:60], x, replications=40_000).critical_values[0.95]
    trending, noise = (
        cvsim.critical_values("bai-perron", 60, probabilities=0.95, **keys).item()
        for keys in ({"trend": "ct"}, {"regressors": 1})
    )
    assert abs(given - trending) < 0.2 < abs(given - noise)


def test_the_sequential_test_has_its_size_at_uneven_dates():
    rows = np.random.default_rng(3).standard_normal((10_000, 100)) + np.repeat(
        [0, 9, 0], [20, 25, 55]
    )
    keys = {"statistic": "sequential", "breaks": 3}
    point = cvsim.bai_perron(rows[0], replications=40_000, **keys).critical_values[0.95]
    assert np.mean(cvsim.statistic("bai-perron", rows, **keys) > point) == pytest.approx(
        0.05, abs=0.009
    )


def test_wd_max_weights_each_number_by_its_critical_value():
    points = [cvsim.critical_values("bai-perron", 120, breaks=m)[0.95] for m in range(1, 6)]
    each = np.array([cvsim.statistic("bai-perron", STEPS, breaks=m) for m in range(1, 6)])
    found = cvsim.statistic("bai-perron", STEPS, statistic="wd-max")
    assert found == pytest.approx(max(each * points[0] / points), rel=0.03)
    assert found > 1.1 * each.max()


def test_the_robust_null_tells_autocorrelation_from_breaks():
    persistent = lfilter([1], [1, -0.6], np.random.default_rng(4).standard_normal(300))
    assert "an AR(1) around no breaks" in cvsim.bai_perron(persistent, null="robust").null
    assert "the residuals around no breaks" in cvsim.bai_perron(STEPS, null="robust").null


def test_the_generator():
    def drawn(**keys):
        return next(generate(parse_generator({"name": "regimes", **keys}), 0, 10, 0, 1, 2))[
            0
        ].copy()

    plain_draw, dates = drawn(), {"break_dates": "3 0.7"}
    np.testing.assert_allclose(
        (drawn(changes=2, **dates) - plain_draw)[:, 0], np.repeat([0, 2, 0], [3, 4, 3])
    )
    moved = drawn(changes="1 4", term="regressor", **dates) - plain_draw
    np.testing.assert_allclose(moved[:, 0], np.repeat([0, 1, 5], [3, 4, 3]) * plain_draw[:, 1])


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"breaks": 6}, "no room for 6 breaks"),
        ({"breaks": 3, "max_breaks": 2}, "above max_breaks"),
        ({"fixed": "constant"}, "no term is left to break"),
        ({"fixed": 1}, "has no term 1"),
        ({"trim": 0.01}, "fewer than 2 observations"),
        ({"prewhiten": False}, "unless covariance is hac"),
        ({"statistic": "sequential", "breaks": 5}, "no regime that can be split"),
    ],
)
def test_mistakes(keys, message):
    with pytest.raises(cvsim.SpecError, match=message):
        cvsim.critical_values("bai-perron", 100, **keys)


@pytest.mark.slow
def test_nine_tenths_of_the_published_table_for_a_mean():
    table = pd.read_csv(outside("cv_bai_perron_trim15.csv")).query("q == 1")
    assert published.beside_bai_perron(table, 10_000)["agrees"].mean() >= 0.9
