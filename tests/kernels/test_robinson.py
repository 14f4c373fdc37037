import numpy as np
import pytest

import cvsim

from support.plain_robinson import PlainRobinson
from support.specs import walks


@pytest.mark.parametrize("T", [40, 53])
@pytest.mark.parametrize("d", [-0.3, 0, 0.45, 1, 1.75, 2])
@pytest.mark.parametrize(
    ("trend", "break_terms"),
    [("n", "none"), ("c", "slope"), ("ct", "none"), ("ct", "level"), ("ct", "both")],
)
def test_known_and_unknown_dates(T, d, trend, break_terms):
    rows, options = walks(3, T, seed=T) + 2, {"d": d, "trend": trend, "break_terms": break_terms}
    searches = [({"break_date": 17}, [17]), ({}, range(int(0.15 * T) + 1, T - int(0.15 * T) + 1))]
    for keys, dates in [({}, [0])] if break_terms == "none" else searches:
        reference = PlainRobinson(T, **options, dates=dates)
        for q in (0, 1, 3):
            expected = [reference.score(y, q)[0].item() for y in rows]
            ours = cvsim.statistic("robinson", rows, ar_order=q, **options, **keys)
            np.testing.assert_allclose(ours, expected, atol=1e-7)


@pytest.mark.parametrize("T", [48, 51])
@pytest.mark.parametrize(
    ("d", "frequencies"),
    [(1, (0, 0.25, 0.5)), (0.4, (0.5,)), (0.7, (0.13,)), ((1.2, 0.3), (0, 1 / 12))],
)
def test_seasonal_and_cyclical_roots(T, d, frequencies):
    rows, reference = walks(3, T), PlainRobinson(T, d, frequencies)
    for q in (0, 2):
        options = {"d": d, "frequencies": frequencies, "ar_order": q}
        expected = [reference.score(y, q)[0].item() for y in rows]
        np.testing.assert_allclose(
            cvsim.statistic("robinson", rows, **options), expected, atol=1e-7
        )
        expected = [(reference.score(y, q, separate=True)[0] ** 2).sum() for y in rows]
        ours = cvsim.statistic("robinson", rows, statistic="R", theta="separate", **options)
        np.testing.assert_allclose(ours, expected, atol=1e-7)
