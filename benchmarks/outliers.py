"""How a 6-sigma outlier in the middle of 100 observations is reported, at the 5% threshold."""

import numpy as np

from cvsim.dgp.process import OUTLIER_TYPES
from cvsim.dgp.streams import generate
from cvsim.methods.outliers._detection import Detection
from cvsim.methods.outliers.kernels.outlier_codes import DATE, KIND
from cvsim.simulation.spec.model import parse_generator

SERIES, CLEAN_SERIES = 2_000, 20_000
MODELS = {
    "0,1,0": {"name": "random-walk"},
    "0,1,1": {"name": "random-walk", "ma": 0.5},
    "1,1,0": {"name": "random-walk", "ar": 0.5},
    "1,1,1": {"name": "random-walk", "ar": 0.5, "ma": 0.3},
    "1,0,0": {"name": "trend-stationary", "ar": 0.7},
}


def search(order, count, **keys):
    detection, generator = Detection(order=order), parse_generator(MODELS[order] | keys)
    series = np.vstack([block.copy() for block in generate(generator, 1, 100, 0, count)])
    return detection.detect(series, detection.t_threshold(0.05, 100))


def main():
    for order, keys in MODELS.items():
        counts = search(order, CLEAN_SERIES).counts
        print(f"  {keys}: alarms {np.mean(counts > 0):.1%}, failed fits {np.sum(counts < 0)}")
        print("    planted   found" + "".join(f"{kind:>7}" for kind in OUTLIER_TYPES))
        for planted in OUTLIER_TYPES:
            found = search(order, SERIES, outlier_type=planted, outlier_date=50, outlier_size=6)
            listed = np.arange(found.outliers.shape[1]) < found.counts[:, None]
            kinds = found.outliers[listed & (found.outliers[:, :, DATE] == 50), KIND].astype(int)
            shares = [len(kinds), *np.bincount(kinds, minlength=4)]
            print(f"    {planted:<8}" + "".join(f"{share / SERIES:>7.1%}" for share in shares))
