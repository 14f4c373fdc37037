"""The bookkeeping, with batches that return late and out of order."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cvsim
from cvsim.simulation.distribution import Distribution
from cvsim.simulation.plan import scans, sizing
from cvsim.simulation.plan.ledger import Ledger
from cvsim.simulation.plan.scans import Tally, scans_of
from cvsim.simulation.plan.stopping import StoppingRule, review_points

from support.specs import small


def play(spec, random, saved, batches=10**9):
    """Run up to `batches` batches with arbitrary timings, and keep the counts in `saved`."""
    ledger = Ledger(
        scans_of(spec),
        StoppingRule.of(spec),
        lambda cells: [(cell, saved[cell]) for cell in cells if cell in saved],
    )
    flights = []
    while not ledger.finished and (batches := batches - 1) >= 0:
        while len(flights) < 6 and (batch := ledger.next_batch(random.randint(1, 4), 2)):
            flights.append(batch)
        batch = flights.pop(random.randrange(len(flights)))
        parts = [batch.scan.simulate(*span) for span in itertools.pairwise(batch.edges)]
        batch.tally = replace(Tally.merge(*parts), seconds_each=10 ** random.uniform(-5, -3.5))
        saved |= {cell: counts for cell, counts, _ in ledger.collect()}
    assert not ledger.finished or ledger.done == ledger.total
    return {cell: counts.checksum for cell, counts in saved.items()}


def first_precise_review(spec):
    """The stopping rule, applied plainly."""
    for scan in scans_of(spec):
        for cell, draws in zip(scan.cells, scan.draw(0, spec.replications), strict=True):
            for n in [*(n for n in review_points() if n < spec.replications), spec.replications]:
                counts = Distribution.of(draws[:n])
                if np.all(counts.std_error(spec.probabilities) <= spec.precision):
                    break
            yield cell, counts


PRECISE = cvsim.Spec(
    **small(T=20, k=[0, 1, 4], probabilities=0.05, precision=0.019, replications=50_000)
)


@pytest.mark.slow
@settings(max_examples=8)
@given(st.randoms(use_true_random=False), st.integers(0, 12))
def test_precision_stops_at_one_point_whatever_the_timing(random, interrupt_after):
    expected = dict(first_precise_review(PRECISE))
    assert len({counts.replications for counts in expected.values()}) == 3
    saved = {}
    play(PRECISE, random, saved, interrupt_after)
    assert play(PRECISE, random, saved) == {cell: c.checksum for cell, c in expected.items()}


@settings(max_examples=10)
@given(st.randoms(use_true_random=False), st.integers(1, 6000), st.integers(1, 6000))
def test_cells_that_start_apart_end_as_a_fresh_run(random, first, second):
    saved = {}
    play(cvsim.Spec(**small(T=30, k=0, replications=first)), random, saved)
    play(cvsim.Spec(**small(T=30, k=1, replications=second)), random, saved)
    spec = cvsim.Spec(**small(T=30, k=[0, 1, 2], replications=6000))
    assert play(spec, random, saved) == play(spec, random, {})


def test_a_far_tail_is_not_judged_on_a_few_draws():
    rule = StoppingRule(cap=10**9, precision=10.0, probabilities=(0.0001,))
    draws = np.random.default_rng(0).standard_normal(10_000)
    assert rule.goal(Distribution.of(draws)) >= 10**6


def test_a_large_cluster_gets_long_tasks_once_their_cost_is_known():
    spec = cvsim.Spec(**small(T=30, replications=10**12))
    ledger = Ledger(scans_of(spec), StoppingRule.of(spec), lambda cells: [])

    def round_of_batches():
        batches = []
        while ledger.tasks_in_flight < 15_000 and (batch := ledger.next_batch(64, 5000)):
            batches.append(batch)
        for batch in batches:
            counts = Distribution(np.int32([0]), np.int64([batch.edges[-1] - batch.edges[0]]))
            batch.tally = Tally([counts, counts], None, 1e-5)
        list(ledger.collect())
        return sum(b.tasks for b in batches), max(max(np.diff(b.edges)) for b in batches) * 1e-5

    assert round_of_batches() == (1, pytest.approx(16e-5))
    assert round_of_batches() == (3 * 64, pytest.approx(1, rel=0.03))
    assert round_of_batches() == (15_040, pytest.approx(5000 / sizing.TASKS_A_SECOND, rel=0.01))


def test_a_merge_has_room_for_its_tasks():
    (wide,) = scans_of(
        cvsim.Spec(**small(T=200, k=[*range(64)], trim=[0, 0.1, 0.15, 0.2], kmax=12))
    )
    assert sizing.batch_tasks(wide, 1000) == 16
    assert sizing.batch_tasks(replace(wide, keep_draws=True), 2**15) == 2


def test_a_long_task_is_counted_in_pieces(monkeypatch):
    (scan,) = scans_of(cvsim.Spec(**small(T=30, keep_draws=True)))
    draws, sizes, draw = scan.draw(700, 5000), [], type(scan).draw
    monkeypatch.setattr(scans, "MAX_HELD_DRAWS", 2048)
    monkeypatch.setattr(type(scan), "draw", lambda s, a, b: sizes.append(b - a) or draw(s, a, b))
    tally = scan.simulate(700, 5000)
    assert sizes == [324, 1024, 1024, 1024, 904]
    np.testing.assert_array_equal(tally.draws, draws)
    assert [d.checksum for d in tally.distributions] == [Distribution.of(d).checksum for d in draws]
