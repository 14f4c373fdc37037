"""The tests for bubbles: their kernel, their critical paths and the episodes that they date."""

import json
import logging
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

import cvsim
from cvsim.dgp.streams import generate
from cvsim.inference import waiting
from cvsim.methods.bubbles.gsadf import Gsadf
from cvsim.resources import DATA
from cvsim.simulation.spec.model import parse_generator

from support import plain_windows as plain
from support import published_searches as published
from support.outside import outside
from support.specs import walks

QUICK = {"replications": 2000, "robust": "never"}
WALK = 100 + walks(1, 120)[0]


def with_bubbles(*spans, y=WALK, root=1.04):
    y = y.copy()
    for start, end in spans:
        y[start:end] *= root ** np.arange(1, end - start + 1)
    return y


@pytest.mark.parametrize("k", [0, 1, 4, "aic", "bic", "hqic"])
@pytest.mark.parametrize("statistic", ["gsadf", "sadf"])
def test_the_path_is_that_of_plain_least_squares(k, statistic):
    y = np.convolve(walks(1, 48)[0], [1, 0.5, 0.4], "valid")
    procedure = Gsadf(k=k, kmax=2, min_window=14, statistic=statistic)
    expected = plain.path(y, k, 2, 14, statistic == "sadf")
    np.testing.assert_allclose(procedure.paths(y[None])[0], expected, rtol=0, atol=1e-7)
    assert procedure.examine(y).statistic == pytest.approx(expected.max(), abs=1e-7)
    for date, knot in procedure.knots(len(y)).items():
        assert knot.examine(y).statistic == pytest.approx(expected[date - len(y) - 1], abs=1e-7)


@pytest.mark.parametrize("k", [0, 1, 4])
def test_a_price_that_grows_a_thousandfold_and_collapses(k):
    y = with_bubbles((20, 60), y=WALK[:90], root=1000 ** (1 / 40))
    found = Gsadf(k=k).paths(y[None])[0]
    np.testing.assert_allclose(found, plain.path(y, k), rtol=1e-7, atol=1e-7)


@pytest.mark.parametrize("k", [0, 2])
def test_windows_of_a_stale_price_are_passed_over(k):
    y = np.append(np.full(40, WALK[40]), WALK[40:])
    path = Gsadf(k=k, min_window=12).paths(y[None])[0]
    assert np.isnan(path[: 40 - 12 - k]).all()
    assert np.isfinite(path[45:]).all()
    assert np.nanmax(path) == cvsim.statistic("gsadf", y, k=k, min_window=12)
    assert np.nanmax(path) < 10


@pytest.mark.parametrize(
    ("k", "sadf", "gsadf"),
    [(0, 5.272097302, 5.344843662), (1, 3.84456794, 3.946520363), (4, 2.773029765, 3.286331558)],
)
def test_pyexubers_figures_for_us_gdp(k, sadf, gsadf):
    y = cvsim.read(DATA / "us_quarterly.csv")["real_gdp"]
    found = [cvsim.statistic("gsadf", y, k=k, statistic=name) for name in ("sadf", "gsadf")]
    np.testing.assert_allclose(found, [sadf, gsadf], rtol=0, atol=1e-7)


def test_the_sp_500():
    ratio = cvsim.read(outside("sp500_price_dividend.csv"))["pd_ratio"][:1680]
    result = cvsim.gsadf(ratio, replications=500, robust="never")
    assert result.statistics["stat"].round(4).tolist() == [4.2069, 3.4432]
    assert {1929, 1987, 1999} <= {peak.year for peak in result.episodes["peak"]}


def test_episodes_are_in_the_series_dates():
    dates = pd.period_range("2000-01", periods=120, freq="M")
    y = pd.Series(with_bubbles((40, 55), (105, 120)), dates)
    result = cvsim.gsadf(y, threshold="whole-span", **QUICK)
    first, second = result.episodes.itertuples()
    assert dates[40] <= first.start <= dates[44] <= first.peak <= first.end == dates[54]
    assert (first.ongoing, second.ongoing, second.end) == (False, True, dates[-1])
    above = result.path.query("statistic > critical_value").index
    assert len(above) == first.duration + second.duration
    assert (result.path["critical_value"] == result.critical_values[0.95]).all()
    assert json.loads(result.to_json())["episodes"][0]["end"] == "2004-07"
    assert "anywhere in the span" in " ".join(result.summary().split())
    assert len(result.plot().axes[0].patches) == 2
    assert cvsim.gsadf(y, min_duration=20, **QUICK).episodes.empty
    assert cvsim.gsadf(y, **QUICK).episodes["start"][0] <= first.start


@pytest.mark.slow
@pytest.mark.parametrize("statistic", ["gsadf", "sadf"])
def test_each_date_has_its_size_between_the_knots_too(statistic):
    points = cvsim.critical_path("gsadf", 300, statistic=statistic, replications=40_000)[0.95]
    rates = (Gsadf(statistic=statistic).paths(walks(20_000, 300)) > points.values).mean(axis=0)
    assert points.index.tolist() == list(range(35, 301))
    assert np.abs(rates - 0.05).max() < 0.008


def test_a_stored_path_is_the_simulated_one(client, cli):
    keys = {"test": "gsadf", "T": 80, "k": 1, "replications": 3000}
    cvsim.run(keys | {"statistic": "bsadf", "knot": "0..32"}, "all", client)
    stored = cvsim.critical_path("gsadf", 80, k=1, store="all")
    pd.testing.assert_frame_equal(stored, cvsim.critical_path(**keys))
    rows = json.loads(cli("path", "gsadf", "--T=80", "--k=1", "--store=all", "--format=json").out)
    assert rows[-1] == {"date": 80, "probability": 0.99, "critical_value": stored.iloc[-1, -1]}
    cvsim.run(keys | {"statistic": "bsadf", "knot": [0, 16, 32]}, "few", client)
    assert (cvsim.critical_path("gsadf", 80, k=1, store="few").iloc[-1] == stored.iloc[-1]).all()
    flat = cvsim.critical_path(**keys, threshold="whole-span")[0.95]
    assert set(flat) == {cvsim.critical_values(**keys)[0.95]}
    with pytest.raises(cvsim.StoreError, match="no cell"):
        cvsim.critical_path("gsadf", 80, k=2, store="all")
    with pytest.raises(cvsim.SpecError, match="adf has no critical values by date"):
        cvsim.critical_path("adf", 80)


def test_the_robust_path_is_the_order_statistic_of_the_same_draws():
    result = cvsim.gsadf(WALK, null="robust", replications=599)
    source = result._robust.source
    drawn = np.vstack(
        list(source.in_blocks(lambda b, n: source.model.draw(source.random(b), n)[0], 599))
    )
    np.testing.assert_allclose(
        np.abs(np.diff(drawn) * WALK.max()), np.tile(np.abs(np.diff(WALK)), (599, 1))
    )
    np.testing.assert_array_equal(
        result.path["each_date"], np.sort(Gsadf().paths(drawn), axis=0)[-30]
    )


def test_the_generator_follows_its_equation():
    def drawn(**keys):
        return next(generate(parse_generator({"name": "bubble", **keys}), 0, 40, 0, 1))[0].copy()

    shocks = np.diff(drawn(root=1, bubble_start=39, bubble_end=40), prepend=100)
    y, rise = [100.0], 0
    for t, shock in enumerate(shocks, 1):
        growing, falling = 5 < t <= 12 or 25 < t <= 30, t in (13, 14, 31, 32)
        y.append(y[-1] * (1.1 if growing else 1) + shock - (rise / 2 if falling else 0))
        rise = {12: y[-1] - y[min(t, 5)], 30: y[-1] - y[min(t, 25)]}.get(t, rise)
    np.testing.assert_allclose(
        drawn(root=1.1, bubble_start="5 25", bubble_end="12 30", collapse=2), y[1:]
    )
    with pytest.raises(cvsim.SpecError, match="each bubble must lie inside"):
        cvsim.Spec(test="gsadf", T=40, dgp={"name": "bubble", "bubble_end": 41})


@pytest.mark.parametrize(
    ("T", "keys", "message"),
    [
        (50_001, {}, "limit of 50,000"),
        (10_001, {"k": "bic"}, "with lags the limit is 10,000"),
        (100, {"k": 4, "min_window": 6}, "window of 6 rows leaves k = 4"),
        (100, {"min_window": 100}, "fewer rows than the window"),
        (100, {"knot": 3}, "unless statistic is bsadf"),
    ],
)
def test_limits_and_mistakes(T, keys, message):
    with pytest.raises(cvsim.SpecError, match=message):
        cvsim.critical_values("gsadf", T, **keys)


@pytest.mark.slow
def test_ten_thousand_prices():
    y = with_bubbles((7000, 7100), y=1000 + walks(1, 10_000)[0], root=1.01)
    result = cvsim.gsadf(y, replications=99, robust="never", threshold="whole-span")
    assert result.episodes["end"].tolist() == [7100]


def test_a_long_wait_is_counted_down(monkeypatch, caplog):
    clock = iter(range(0, 1000, 4))
    # Only this module's clock: Dask's threads read the real one meanwhile.
    monkeypatch.setattr(waiting, "time", SimpleNamespace(monotonic=lambda: next(clock)))
    with caplog.at_level(logging.WARNING):
        countdown = waiting.Countdown(100)
        for done in range(10, 101, 10):
            countdown.reached(done)
    assert caplog.messages == [
        f"{p}% of the draws are done: about {s} s more." for p, s in [(30, 28), (60, 16)]
    ]


def test_the_path_commands_help_has_its_own_tests_keys(cli):
    assert "--min-window" in cli("path", "--help").out


@pytest.mark.slow
def test_the_published_points_are_within_three_of_their_errors():
    distances = [abs(errors) for _, errors in published.beside_psy(10_000).values()]
    assert len(distances) == 10
    assert max(distances) < 3
