"""Numbers such as -99.99 that stand for a missing value."""

import numpy as np

from cvsim.errors import SeriesError, brief, logger
from cvsim.inputs.cells import Place
from cvsim.numerics.arrays import Floats

_CODES = (-99.99, -999.0, -99.9, -99.0, -999.9, -999.99, -9999.0, -9999.9, -9999.99, -99999.0)


def refuse_codes(name: str, values: Floats, place: Place) -> None:
    """A code must be repeated, and stand apart from the other values or far outnumber each."""
    if not (values <= -99).any():
        return
    found = {code: np.isclose(values, code, rtol=1e-7, atol=0) for code in _CODES}
    rest = values[~np.any(list(found.values()), axis=0) & ~np.isnan(values)]
    for code, rows in found.items():
        if not rows.any():
            continue
        first, count = int(np.argmax(rows)), int(rows.sum())
        apart = not (np.abs(rest / code - 1) < 0.25).any()
        usual = np.unique(rest, return_counts=True)[1].max(initial=0)
        if count > 1 and (apart or count > 2 * usual):
            raise SeriesError(
                f"{place(first)}: {code:g} comes {count:,} times in {brief(name)}, and seems to "
                f"stand for a missing value. Declare it with --missing {code:g}; or, if it is a "
                "true value, add --missing none."
            )
        if rest.min(initial=0) > code / 2:
            notice = "%s: %g may stand for a missing value. If so, declare it with --missing."
            logger.warning(notice, place(first), code)
