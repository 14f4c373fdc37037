"""The checks of a test's numbers. Each raises AssertionError for a test that breaks it."""

import itertools
import math

import numpy as np
import pandas as pd

import cvsim
from cvsim.methods.abilities import Bootstraps, FitsNull, HasRobustNull
from cvsim.simulation.distribution import turning_points
from cvsim.simulation.surfaces.atlas import shipped_volume

T, LEVEL = 80, 0.05
LEAST_POWER = 0.5  # each plain version names an alternative that its test should find

# A bootstrap imitates part of a stationary alternative, and so has little power in a short series.
# It must have power in a long one.
LONG = {"iid-bootstrap": 500, "wild-bootstrap": 500, "robust": 300}

# A table's critical values serve many series at once. The others are made for each series.
TABLES = {"table": {"replications": 20_000, "seed": 7}, "atlas": {"method": "atlas"}}
FITTED = {
    "simulated": {"null": "simulated", "replications": 99},
    "iid-bootstrap": {"null": "bootstrap", "bootstrap": "iid", "replications": 99},
    "wild-bootstrap": {"null": "bootstrap", "bootstrap": "wild", "replications": 99},
    # With 199 draws, the second level's own noise adds about a point to the size.
    "robust": {"null": "robust", "replications": 399},
}


def nulls_of(subject):
    """Each kind of null that the test offers."""
    volume = shipped_volume(subject.name)
    in_atlas = (
        volume is not None and volume.curve(subject.kind.parse(subject.options), T) is not None
    )
    offered = {
        "table": True,
        "atlas": in_atlas,
        "simulated": issubclass(subject.kind, FitsNull),
        "iid-bootstrap": issubclass(subject.kind, Bootstraps),
        "wild-bootstrap": issubclass(subject.kind, Bootstraps),
        "robust": issubclass(subject.kind, HasRobustNull),
    }
    return [name for name in offered if offered[name]]


def agrees_with_its_plain_version(subject):
    rows = np.concatenate([subject.under_null(2, 36), subject.under_alternative(1, 36)])
    for options in subject.plain.CASES:
        expected = [subject.plain.statistic(y, **options) for y in rows]
        ours = cvsim.statistic(subject.name, rows, **options)
        np.testing.assert_allclose(ours, expected, rtol=0, atol=1e-7, err_msg=str(options))
        reported = [subject.kind.parse(options).examine(y).statistic for y in rows]
        np.testing.assert_array_equal(reported, ours, "a result has another statistic")


def is_invariant(subject):
    """To the scale, to the terms that its trend has, and to the other series in its block."""
    rows = subject.under_null(19, 40)
    for options in subject.plain.CASES:
        expected = cvsim.statistic(subject.name, rows, **options)
        line = np.arange(40.0).reshape(-1, *[1] * (rows.ndim - 2))
        terms = {"n": 0.0, "c": -700.0, "ct": 3e3 - 50.0 * line}[subject.ignored_trend(options)]
        for scale in (1e-150, 3.0, 1e150):
            moved = cvsim.statistic(subject.name, (rows + terms) * scale, **options)
            np.testing.assert_allclose(moved, expected, rtol=0, atol=1e-6, err_msg=str(options))
        alone = [cvsim.statistic(subject.name, y, **options) for y in rows]
        np.testing.assert_array_equal(alone, expected, "a series depends on its neighbours")


def verdicts(subject, null, rows):
    """With a seed for each series, or all would share the error of the same few draws."""
    keys = subject.options | FITTED[null]
    return (cvsim.judge(subject.name, y, seed=i, **keys).reject for i, y in enumerate(rows))


def rejection_rate(subject, null, rows):
    if null in FITTED:
        return np.mean(list(verdicts(subject, null, rows)))
    tail = subject.kind.parse(subject.options).rejection_tail
    keys = subject.options | TABLES[null]
    points = cvsim.critical_values(
        subject.name, T, probabilities=turning_points(LEVEL, tail), **keys
    )
    statistics = pd.Series(cvsim.statistic(subject.name, rows, **subject.options))
    low = -math.inf if tail == "upper" else points.iloc[0]
    high = math.inf if tail == "lower" else points.iloc[-1]
    return 1 - statistics.between(low, high).mean()


def has_its_size(subject, null):
    """Within four standard errors. A fitted null, but not the robust one, may be as low as 1%."""
    R = 1_000 if null in FITTED else 20_000
    rate = rejection_rate(subject, null, subject.under_null(R, T))
    variance = LEVEL * (1 - LEVEL) * (1 / R + (1 / 20_000 if null == "table" else 0))
    lowest = LEVEL / 5 if null in FITTED.keys() - {"robust"} else LEVEL - 4 * math.sqrt(variance)
    print(f"size of {subject.name}, {null}: {rate:.4f}")
    assert lowest <= rate <= LEVEL + 4 * math.sqrt(variance)


def has_power(subject, null):
    rows = subject.under_alternative(100, LONG.get(null, T))
    if null in FITTED:  # each verdict is dear, so stop when enough have rejected
        needed = math.ceil(LEAST_POWER * len(rows))
        assert sum(itertools.islice(filter(None, verdicts(subject, null, rows)), needed)) == needed
    else:
        assert rejection_rate(subject, null, rows) >= LEAST_POWER
