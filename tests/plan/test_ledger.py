"""The bookkeeping, with batches that return late and out of order."""

import itertools
from dataclasses import replace

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

import cvsim
from cvsim.simulation.distribution import Distribution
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
