"""In 100 observations: how outliers are reported, and the size and power of the 5% tests."""

import itertools
import os
import tempfile

import numpy as np

import cvsim
from cvsim.dgp.process import OUTLIER_TYPES
from cvsim.dgp.streams import generate
from cvsim.errors import logger
from cvsim.methods.outliers._detection import Detection
from cvsim.methods.outliers.kernels.outlier_codes import DATE, KIND
from cvsim.methods.outliers.robust_adf import RobustADF
from cvsim.methods.registry import find_procedure
from cvsim.simulation.spec.model import parse_generator

SERIES, CLEAN_SERIES = 2_000, 20_000
MODELS = {
    "0,1,0": {"name": "random-walk"},
    "0,1,1": {"name": "random-walk", "ma": 0.5},
    "1,1,0": {"name": "random-walk", "ar": 0.5},
    "1,1,1": {"name": "random-walk", "ar": 0.5, "ma": 0.3},
    "1,0,0": {"name": "trend-stationary", "ar": 0.7},
}

TESTED_SERIES, PLANTED_SERIES, NULL_DRAWS = 5_000, 500, 50_000
WALK, STATIONARY = {"name": "random-walk"}, {"name": "near-unit-root", "rho": 0.85}


def outliers(kind, dates, sizes):
    return {"outlier_type": kind, "outlier_date": dates, "outlier_size": sizes}


DISTURBANCES = {
    "Gaussian": {},
    "t(3)": {"shocks": "student-t", "df": 3},
    "three IOs": outliers("IO", "25 50 75", "6 -6 6"),
    "three AOs": outliers("AO", "25 50 75", "6 -6 6"),
    "level shift": outliers("LS", 50, 6),
    "early volatility": {"shocks": "variance-shift", "shift_date": 30, "shift_ratio": 1 / 3},
}
SEARCHED = {"order": "0,1,0", "plant_outliers": False}
TESTS = {
    "dfgls": ("dfgls", {"trend": "ct"}),
    "robust-adf": ("robust-adf", {}),
    "sandwich": ("robust-adf", {"standard_error": "sandwich"}),
    "searched": ("outlier-adf", SEARCHED),
    "searched, lagged": ("outlier-adf", SEARCHED | {"lagged_terms": True}),
}


def draw(keys, count):
    blocks = generate(parse_generator(keys), 1, 100, 0, count)
    return np.vstack([block.copy() for block in blocks])


def search(order, count, **keys):
    detection = Detection(order=order)
    return detection.detect(draw(MODELS[order] | keys, count), detection.t_threshold(0.05, 100))


def point(test, options):
    """From another seed than the tested series'."""
    return cvsim.critical_values(test, 100, replications=NULL_DRAWS, seed=2, **options)[0.05]


def reporting():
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


def held_shift():
    print(f"  a held level shift, with the 5% point of a plain walk; {TESTED_SERIES:,} series")
    print(f"  {'lagged terms':<14}{'shift':>6}{'size':>8}{'power':>8}")
    for lagged in (False, True):
        options = {"outliers": "LS 50", "lagged_terms": lagged}
        critical = point("outlier-adf", options)
        for size in (0, 2, 4, 6):
            line = f"  {lagged!s:<14}{size:>6}"
            for model in (WALK, STATIONARY):
                series = draw(model | outliers("LS", 50, size), TESTED_SERIES)
                rejected = cvsim.statistic("outlier-adf", series, **options) < critical
                line += f"{rejected.mean():>8.1%}"
            print(line)


def size_and_power():
    print("  size, power, and power at the point that gives each row a size of 5%")
    print(f"  {'':<18}" + "".join(f"{name:>24}" for name in TESTS) + f"{'flagged':>9}")
    points = {name: point(*test) for name, test in TESTS.items()}
    lost = 0
    for label, keys in DISTURBANCES.items():
        walks, others = (draw(model | keys, TESTED_SERIES) for model in (WALK, STATIONARY))
        line = f"  {label:<18}"
        for name, (test, options) in TESTS.items():
            procedure = find_procedure(test).parse(options)
            null, other = (procedure.scanner([procedure], 100)(each) for each in (walks, others))
            lost += np.isnan([null, other]).sum()
            exact = np.nanquantile(null, 0.05)
            rejected = null < points[name], other < points[name], other < exact
            line += "".join(f"{each.mean():>8.1%}" for each in rejected)
        print(f"{line}{RobustADF().is_saturated(walks).mean():>9.1%}", flush=True)
    print(f"  {lost} statistics were not finite, and count as not rejecting")


def planted():
    logger.setLevel("ERROR")  # each verdict would warn of its few draws
    print(f"  the default null, which plants each series' outliers; {PLANTED_SERIES} series")
    print(f"  {'':<18}{'size':>8}{'power':>8}   with lagged terms")
    for label in ("Gaussian", "three IOs", "level shift"):
        line = f"  {label:<18}"
        for lagged, model in itertools.product((False, True), (WALK, STATIONARY)):
            options = {"order": "0,1,0", "lagged_terms": lagged, "replications": 199}
            series = draw(model | DISTURBANCES[label], PLANTED_SERIES)
            results = (cvsim.outlier_adf(y, seed=i, **options) for i, y in enumerate(series))
            line += f"{np.mean([result.reject for result in results]):>8.1%}"
        print(line, flush=True)


def main():
    reporting()
    held_shift()
    size_and_power()
    with tempfile.TemporaryDirectory() as os.environ["CVSIM_CACHE_DIR"]:
        planted()
