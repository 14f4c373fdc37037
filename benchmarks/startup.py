"""The whole `cvsim test` command on 100 observations, with compiled kernels and no cached null."""

import statistics
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.measure import at_most, command_seconds, one_core, report, seconds_each, simulation

ROUNDS = 7


def seconds(*arguments):
    with tempfile.TemporaryDirectory() as cache:
        return command_seconds(*arguments, CVSIM_CACHE_DIR=cache)


def main():
    kernel = 100_000 * seconds_each({"": simulation(100_000, T=100)}, rounds=3)[""]
    with tempfile.TemporaryDirectory() as folder, one_core():
        file = Path(folder, "series.csv")
        np.savetxt(file, np.random.default_rng(0).standard_normal(100).cumsum())
        commands = [
            ("-m", "cvsim", "test", file, "--method", "simulate"),
            ("-c", "import statsmodels.api"),
        ]
        rounds = [[seconds(*command) for command in commands] for _ in range(ROUNDS + 1)]
    command, yardstick = map(statistics.median, zip(*rounds[1:], strict=True))
    report("cvsim test, one core", f"{command:.2f} s")
    report("of which the kernel, 100,000 draws", f"{kernel:.2f} s")
    report("import statsmodels.api", f"{yardstick:.2f} s")
    at_most("the command less its kernel, over the import", (command - kernel) / yardstick, 2)
