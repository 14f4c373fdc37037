"""Finding the outliers of one series."""

import math
from dataclasses import dataclass

from cvsim.errors import SeriesError
from cvsim.fields import Keys, canonical_keys, refuse_ignored_keys
from cvsim.inference.diagnostics import Diagnostic, diagnostics
from cvsim.inference.examination import check_series
from cvsim.inputs.observations import Observations
from cvsim.methods.finding import Outlier
from cvsim.methods.outliers._detection import NO_FIT, Detection, most_outliers, outliers_in
from cvsim.methods.outliers.kernels.outlier_codes import MAX_ARMA_ORDER
from cvsim.methods.outliers.max_outlier import MaxOutlier
from cvsim.methods.outliers.outlier_adf import OutlierADF
from cvsim.numerics.arrays import Floats


@dataclass(frozen=True)
class OutlierSearch:
    series: Observations
    outliers: tuple[Outlier, ...]
    corrected: Floats
    order: tuple[int, int, int]
    parameters: dict[str, float]  # of the corrected series' ARIMA
    threshold: float
    level: float | None  # if the threshold was simulated
    before: dict[str, Diagnostic]
    after: dict[str, Diagnostic]

    @property
    def is_cut_short(self) -> bool:
        return len(self.outliers) == most_outliers(len(self.corrected))


def search_outliers(series: Observations, keys: Keys) -> OutlierSearch:
    options = canonical_keys(keys, [*Detection.model_fields, "threshold"])
    asked = OutlierADF.parse_value("threshold", options.pop("threshold", 0.05))
    detection, y = MaxOutlier.parse(options), series.values
    refuse_ignored_keys([detection])
    check_series(detection, series)
    threshold = detection.t_threshold(asked, len(y))
    plain, found = (detection.detect(y[None], value) for value in (math.inf, threshold))
    if found.counts[0] < 0:
        raise SeriesError(f"{series.title}: {NO_FIT}.")
    (p, q), (mean, sigma, *coefficients) = found.orders[0].tolist(), found.parameters[0].tolist()
    parameters = {"mean": mean} | {f"ar {i + 1}": coefficients[i] for i in range(p)}
    parameters |= {f"ma {i + 1}": coefficients[MAX_ARMA_ORDER + i] for i in range(q)}
    return OutlierSearch(
        series,
        outliers_in(found),
        found.corrected[0] if found.counts[0] else y.copy(),
        (p, detection.differences, q),
        parameters | {"sigma": sigma},
        threshold,
        asked if asked < 1 else None,
        diagnostics(plain.residuals[0]),
        diagnostics(found.residuals[0]),
    )
