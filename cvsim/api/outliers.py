"""Finding and removing outliers."""

import os
from collections.abc import Sequence
from typing import TYPE_CHECKING

import pandas as pd

from cvsim.api.reading import flags_as_arguments
from cvsim.api.skipping import Batch
from cvsim.api.testing import Data
from cvsim.errors import SeriesError
from cvsim.inference.outliers import OutlierSearch, search_outliers
from cvsim.inputs.containers import columns_of
from cvsim.report.outliers import formatted
from cvsim.report.printable import Printable, saved
from cvsim.report.summaries import outlier_frame

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Outliers(Printable):
    """What `detect_outliers` found.

    Attributes
    ----------
    outliers : pandas.DataFrame
        `date`, `type`, `size` and `t_ratio`, by date.
    corrected : pandas.Series
        The series without them; in logs if it was logged.
    order : tuple of int
    parameters : dict
        The ARIMA of the corrected series. Its mean is that of the differences, and sigma is robust.
    threshold : float
        The t-ratio that made an outlier.
    diagnostics : pandas.DataFrame
        Tests of the residuals: `before`, `before_pvalue`, `after` and `after_pvalue`.
    date_column, row_order
        As in `Result`.
    """

    def __init__(self, search: OutlierSearch) -> None:
        self._search, series = search, search.series
        self.outliers = outlier_frame(series, search.outliers)
        self.corrected = pd.Series(search.corrected.copy(), series.index, name=series.name)
        self.order, self.parameters = search.order, dict(search.parameters)
        self.threshold = search.threshold
        self.date_column, self.row_order = series.dating
        rows = {name: (*before, *search.after[name]) for name, before in search.before.items()}
        columns = ["before", "before_pvalue", "after", "after_pvalue"]
        self.diagnostics: pd.DataFrame = pd.DataFrame.from_dict(rows, "index", columns=columns)

    def _formatted(self, format: str, digits: int | None) -> str:
        return formatted([self._search], format, 2 if digits is None else digits)

    def plot(self, path: str | os.PathLike[str] | None = None) -> "Figure":
        """The series, the corrected series and the outliers' effect."""
        from cvsim.report.plots.outliers import plot_outliers

        return saved(plot_outliers(self._search), path)


@flags_as_arguments()
def detect_outliers(
    series: Data,
    order: Sequence[int] | str = "bic",
    *,
    d: int = 1,
    threshold: float = 0.05,
    types: Sequence[str] | str = "AO LS TC IO",
    delta: float = 0.7,
    log: bool = False,
) -> Outliers:
    """Chen and Liu's (1993) search for outliers in an ARIMA.

    Parameters
    ----------
    series
        A list, an array, a pandas Series or an xarray DataArray.
    order, d
        (p, d, q); or "bic", which chooses p and q from 0 to 2 for `d` differences.
    threshold
        The t-ratio that makes an outlier; or, below 1, how often a clean series of this length
        may raise an alarm.
    types, delta
        The types that are sought, and what is left of a TC after one period.
    log
        Search the logarithm.

    Examples
    --------
    >>> y = np.random.default_rng(1).standard_normal(80).cumsum()
    >>> y[39] += 9
    >>> detect_outliers(y, (0, 1, 0)).outliers[["date", "type"]].values.tolist()
    [[40, 'AO']]
    """
    keys = {"order": order, "d": d, "threshold": threshold, "types": types, "delta": delta}
    if len(columns := columns_of(series)) > 1:
        raise SeriesError("this takes one series. Pass one column.")
    return Outliers(search_outliers(Batch(columns, log).series[0], keys))
