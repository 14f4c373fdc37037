"""How often the 5% test rejects a true unit root: Model 1, t-sig, kmax = 5, T = 100."""

import os
import tempfile

import numpy as np
from scipy.signal import lfilter

import cvsim

SERIES, T, BOOTSTRAP_DRAWS, BURN_IN = 2_000, 100, 499, 100

DIFFERENCES = {
    "white noise": ([1], [1]),
    "AR(1), 0.5": ([1], [1, -0.5]),
    "AR(1), -0.5": ([1], [1, 0.5]),
    "MA(1), 0.5": ([1, 0.5], [1]),
    "MA(1), -0.5": ([1, -0.5], [1]),
    "MA(1), -0.8": ([1, -0.8], [1]),
}
NULLS = {
    "simulated": {"method": "simulate"},
    "iid": {"null": "bootstrap", "replications": BOOTSTRAP_DRAWS},
    "wild": {"null": "bootstrap", "bootstrap": "wild", "replications": BOOTSTRAP_DRAWS},
}


def rejects(y, number, options):
    seed = {"seed": number} if "null" in options else {}  # each series gets its own bootstrap draws
    return cvsim.perron(y, **options, **seed).reject


def main():
    random = np.random.default_rng(0)
    print(f"  {SERIES:,} series a row, so a rate of 5% has a standard error of 0.5%")
    print(f"  {'differences':<16}" + "".join(f"{name:>11}" for name in NULLS))
    with tempfile.TemporaryDirectory() as os.environ["CVSIM_CACHE_DIR"]:
        for name, (ma, ar) in DIFFERENCES.items():
            shocks = random.standard_normal((SERIES, BURN_IN + T))
            series = lfilter(ma, ar, shocks)[:, BURN_IN:].cumsum(axis=1)
            rates = [
                np.mean([rejects(y, number, options) for number, y in enumerate(series)])
                for options in NULLS.values()
            ]
            print(f"  {name:<16}" + "".join(f"{rate:>11.1%}" for rate in rates), flush=True)
