"""The check that a test gives the same bits however it is run."""

import numpy as np

import cvsim
from cvsim.dgp.streams import generate
from cvsim.methods.abilities import variables_of
from cvsim.simulation.distribution import Distribution
from cvsim.simulation.plan.scans import scans_of

T, R = 40, 300


def is_bit_identical_on_the_engine(subject, client):
    """A grid that shares scans and is topped up, beside each of its cells computed alone."""
    cases = subject.plain.CASES
    axes = {key: list(dict.fromkeys(case[key] for case in cases)) for key in cases[0]}
    spec = cvsim.Spec(test=subject.name, T=T, seed=5, replications=R, keep_draws=True, **axes)
    cvsim.run(spec.replace(replications=100), "store", client)
    dataset = cvsim.run(spec, "store", client)
    assert not dataset.non_finite.any()
    for scan in scans_of(spec):
        blocks = generate(scan.generator, 5, T, 0, R, variables_of(scan.procedures[0]), scan.stream)
        rows = np.vstack([block.copy() for block in blocks])
        for procedure in scan.procedures:
            options = {key: getattr(procedure, key) for key in axes}
            labels = {k: str(v) if dataset[k].dtype == object else v for k, v in options.items()}
            cell, alone = dataset.sel(T=T, **labels), cvsim.statistic(subject.name, rows, **options)
            np.testing.assert_array_equal(cell.draws, alone, str(options))
            assert cell.checksum == Distribution.of(alone).checksum
            # The cache of nulls, and the search of a store, must tell these options apart, too.
            for source in ({"replications": R, "seed": 5}, {"store": "store"}):
                median = cvsim.critical_values(
                    subject.name, T, probabilities=0.5, **source, **options
                )
                assert median.item() == cell.critical_value.sel(probability=0.5), (source, options)
