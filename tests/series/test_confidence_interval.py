"""The ends of Robinson's confidence set, between the values of its grid."""

import json
import math

import numpy as np
import pandas as pd
import pytest

import cvsim
from cvsim.inference import inversion
from cvsim.resources import DATA

GNP = np.log(pd.read_csv(DATA / "nelson_plosser.csv", index_col="year")["real_gnp"].dropna())
QUICK = {"replications": 2000}


def interval(grid, y=GNP, **options):
    return cvsim.robinson(y, grid, **options, **QUICK).confidence_interval()


def rejects(d, y=GNP, **options):
    return cvsim.robinson(y, d, **options, **QUICK).reject


@pytest.mark.slow
@pytest.mark.parametrize(
    "options",
    [{}, {"statistic": "R"}, {"level": 0.2}, {"null": "bootstrap"}, {"break_terms": "level"}],
    ids=str,
)
def test_the_tests_own_verdict_turns_at_each_end(options):
    found = interval([0, 2.5], **options)
    ((low, high),) = found.pieces
    assert (found.low, found.high, found.notices) == (low, high, ())
    near = (low - 0.01, low + 0.01, high - 0.01, high + 0.01)
    assert [rejects(d, **options) for d in near] == [True, False, False, True]


def test_a_coarse_grid_gives_what_a_fine_one_does():
    coarse = cvsim.robinson(GNP, [0, 2], **QUICK)
    assert coarse.confidence_set() == []
    found = coarse.confidence_interval()
    assert found == interval("0..2 by 0.25")
    assert f"interval for d in real_gnp: {found.low:.3f} to {found.high:.3f}." in coarse.summary()
    assert "none of these" not in coarse.summary()
    assert json.loads(coarse.to_json())[0]["confidence_interval"] == [[found.low, found.high]]


def test_a_set_narrower_than_the_scan_is_found():
    y = np.random.default_rng(0).standard_normal(400).cumsum()
    found = interval([0, 2], y, level=0.5)
    assert 0 < found.high - found.low < 0.06
    assert not rejects((found.low + found.high) / 2, y, level=0.5)


def test_it_takes_few_simulations(monkeypatch):
    results, calls, null_of = cvsim.robinson(GNP, "0..2 by 0.25", **QUICK), [], inversion.null_of
    monkeypatch.setattr(inversion, "null_of", lambda *case: calls.append(case) or null_of(*case))
    results.summary(), results.summary("latex"), results.confidence_interval()
    assert 2 <= len(calls) <= 8


def test_the_grids_edge_is_noticed():
    results = cvsim.robinson(GNP, [0, 1.25], **QUICK)
    found = results.confidence_interval()
    (notice,) = found.notices
    assert found.high == 1.25
    assert "touches the upper edge" in notice
    assert notice in results.summary()
    assert json.loads(results.to_json())[1]["notices"] == [notice]
    assert "the lower edge" in interval([1.25, 2.5]).notices[0]
    assert "both edges" in interval([1.2, 1.3]).notices[0]


@pytest.mark.parametrize(("grid", "way"), [([0, 0.5], "above"), ([2.5, 3], "below")])
def test_a_set_outside_the_grid_is_placed(grid, way):
    found = interval(grid)
    assert found.pieces == ()
    assert math.isnan(found.low)
    assert f"lies {way} the grid" in found.notices[0]


def test_a_one_sided_set_is_open():
    greater, less = (interval([0, 2.5], alternative=way) for way in ("greater", "less"))
    assert (greater.high, less.low, greater.notices, less.notices) == (math.inf, -math.inf, (), ())
    assert str(greater) == f"{greater.low:.3f} or more"
    both = interval([0, 2.5], level=0.1)
    assert (greater.low, less.high) == pytest.approx((both.low, both.high), abs=0.002)


def test_a_set_in_pieces_is_given_in_pieces():
    found = interval([0, 2], ar_order=1)
    (_, end), (start, _) = found.pieces
    near = (end - 0.01, end + 0.01, start - 0.01, start + 0.01)
    assert [rejects(d, ar_order=1) for d in near] == [False, True, True, False]
    assert "not one interval" in found.notices[-1]


def test_separate_roots_have_no_sign_and_still_an_interval():
    y = np.random.default_rng(0).standard_normal((40, 2)).cumsum(axis=0).ravel()  # 1 - L^2
    options = {"frequencies": "0 1/2", "theta": "separate", "statistic": "R"}
    found = interval([0, 2], y, **options)
    near = (found.low - 0.01, found.low + 0.01, found.high - 0.01, found.high + 0.01)
    assert [rejects(d, y, **options) for d in near] == [True, False, False, True]
    several = cvsim.robinson(y, ["1 0", "0 1"], **options, **QUICK)
    assert "none of these values" in several.summary()
    with pytest.raises(cvsim.InputError, match="one number for each d"):
        several.confidence_interval()


def test_a_store_lends_its_critical_values(client):
    cvsim.run({"test": "robinson", "T": len(GNP), "d": "0..2 by 0.5", **QUICK}, "store", client)
    stored = cvsim.robinson(GNP, "0..2 by 0.5", store="store").confidence_interval()
    assert stored.pieces[0] == pytest.approx(interval([0, 2]).pieces[0], abs=0.03)
