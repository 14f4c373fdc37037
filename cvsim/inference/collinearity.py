"""Finding the variable of a system that the others determine."""

import numpy as np

from cvsim.errors import SeriesError, brief
from cvsim.inputs.observations import Observations

# Of a variable's changes, the share of their size that the others must leave unexplained.
_LEAST_SHARE = 2e-5


def refuse_collinear(series: Observations) -> None:
    """By the changes, so that neither a constant nor a trend can hide it."""
    changes = np.diff(series.values / np.abs(series.values).max(axis=0), axis=0)
    changes -= changes.mean(axis=0)
    triangle = np.linalg.qr(changes / np.linalg.norm(changes, axis=0))[1]
    for j in np.flatnonzero(np.abs(triangle.diagonal()[: len(changes) - 1]) < _LEAST_SHARE)[:1]:
        weights = np.abs(np.linalg.solve(triangle[:j, :j], triangle[:j, j]))
        others = [brief(series.variables[i]) for i in np.flatnonzero(weights > 1e-4)]
        raise SeriesError(
            f"{series.title}: {brief(series.variables[j])} is collinear with {', '.join(others)}. "
            "Leave one of them out."
        )
