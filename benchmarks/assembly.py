"""The share of floating-point instructions that are packed, in each kernel's x86 machine code."""

import re

import numba

from benchmarks.measure import report, simulation
from cvsim.methods.fractional.kernels import fractional
from cvsim.methods.trend_break.kernels import additive, innovational, lagrange, two_breaks
from cvsim.methods.unit_root.kernels import long_run
from cvsim.numerics.rules import IMPULSE_TERM, STEP_TERM

SPECS = [{"model": 1}, {"model": 3}] + [
    {"test": test} for test in ("kpss", "robinson", "lumsdaine-papell", "lee-strazicich")
]
ARITHMETIC = r"\bv?(?:add|sub|mul|div|sqrt|fn?m(?:add|sub)\d+)([ps])d\b"


def main():
    for keys in SPECS:
        simulation(16, T=50, **keys)[0]()
    kernels = {"innovational": innovational.scan_for(IMPULSE_TERM | STEP_TERM)}
    kernels |= {"additive": additive.scan_dates, "long_run": long_run.scan_kpss}
    kernels |= {"fractional": fractional.scan_scores, "two_breaks": two_breaks.scan_pairs}
    for name, kernel in (kernels | {"lagrange": lagrange.scan_dates}).items():
        fresh = numba.njit(error_model="numpy")(kernel.py_func)  # a cached one has no listing
        fresh.compile(kernel.signatures[0])
        kinds = re.findall(ARITHMETIC, fresh.inspect_asm(kernel.signatures[0]))
        report(f"{name}, of {len(kinds):,}", f"{kinds.count('p') / len(kinds):.0%}")
