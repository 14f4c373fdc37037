"""The share of floating-point instructions that are packed, in each kernel's x86 machine code."""

import re

import numba
from numba.extending import is_jitted

from benchmarks.measure import report, simulation
from cvsim.kernels import additive, fractional, innovational, lagrange, long_run, two_breaks

SPECS = [{"model": 1}, {"model": 3}] + [
    {"test": test} for test in ("kpss", "robinson", "lumsdaine-papell", "lee-strazicich")
]
ARITHMETIC = r"\bv?(?:add|sub|mul|div|sqrt|fn?m(?:add|sub)\d+)([ps])d\b"


def main():
    for keys in SPECS:
        simulation(16, T=50, **keys)[0]()
    for module in (innovational, additive, long_run, fractional, two_breaks, lagrange):
        for name, kernel in vars(module).items():
            if is_jitted(kernel) and name.startswith("scan") and kernel.signatures:
                fresh = numba.njit(error_model="numpy")(
                    kernel.py_func
                )  # a cached one has no listing
                fresh.compile(kernel.signatures[0])
                kinds = re.findall(ARITHMETIC, fresh.inspect_asm(kernel.signatures[0]))
                share = kinds.count("p") / len(kinds)
                report(
                    f"{module.__name__.split('.')[-1]}.{name}, of {len(kinds):,}", f"{share:.0%}"
                )
