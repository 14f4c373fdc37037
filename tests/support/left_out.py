"""Random combinations that the atlas covers and never simulated, and its true size there."""

from collections import defaultdict

import numpy as np

import cvsim
from cvsim.inference.null import simulate_here
from cvsim.methods import TEST_MODULES
from cvsim.methods.abilities import at_length
from cvsim.methods.registry import find_procedure
from cvsim.simulation.distribution import turning_points
from cvsim.simulation.plan.scans import scans_of
from cvsim.simulation.spec.model import procedures_of
from cvsim.simulation.surfaces.atlas import charted_tests, shipped_volume
from cvsim.simulation.surfaces.volume import key_of

FRESH_SEED = 9


def families():
    found = defaultdict(list)
    for test in charted_tests():
        found[TEST_MODULES[test].split(".")[-2]].append(test)
    return found


def was_simulated(test, T, options):
    key = key_of(at_length(find_procedure(test)(**options), T))
    specs = [keys for keys in shipped_volume(test).provenance["specs"] if T in keys["T"]]
    procedures = (each for keys in specs for each in procedures_of(cvsim.Spec(**keys)))
    return any(key_of(at_length(each, T)) == key for each in procedures)


def combinations(tests, count, longest=5_000):
    """The tests take turns. The options are uniform, and T is uniform in its logarithm."""
    random, found = np.random.default_rng(1), []
    while len(found) < count:
        volume = shipped_volume(test := tests[len(found) % len(tests)])
        options, spans, _ = volume.routes[random.integers(len(volume.routes))]
        T = round(spans[0][0] * (spans[-1][1] / spans[0][0]) ** random.random())
        is_covered = any(first <= T <= last for first, last, _ in spans)
        if is_covered and longest >= T and not was_simulated(test, T, options):
            found.append((test, T, options))
    return found


def true_sizes(test, T, options, draws, levels=(0.05, 0.01)):
    (scan,) = scans_of(cvsim.Spec(test=test, T=T, seed=FRESH_SEED, **options))
    (fresh,), tail, sizes = simulate_here(scan, draws), scan.procedures[0].rejection_tail, []
    for level in levels:
        points = cvsim.critical_values(
            test, T, probabilities=turning_points(level, tail), method="atlas", **options
        )
        sizes.append(
            sum(
                fresh.pvalue(value, "lower" if p < 0.5 else "upper")[0]
                for p, value in points.items()
            )
        )
    return sizes
