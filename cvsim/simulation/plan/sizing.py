"""How large a task should be, and what a spec will cost."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from cvsim.dgp.streams import block_size
from cvsim.methods.abilities import variables_of
from cvsim.simulation.distribution import Distribution
from cvsim.simulation.plan.scans import MAX_HELD_DRAWS, Scan, scans_of
from cvsim.simulation.plan.stopping import StoppingRule
from cvsim.simulation.spec.grid import Cell
from cvsim.simulation.spec.model import Spec, procedures_of

TASK_SECONDS = 1.0
SMALLEST_TASK = 16
# A task costs the driver and the scheduler about two milliseconds, whatever its length.
TASKS_A_SECOND = 128
LONGEST_TASK_SECONDS = 120.0
MAX_BATCH_TASKS = 64

_PROCESS_BYTES = 600 * 2**20  # Python, Dask and numba, with room to compile
_MERGED_CELLS = 4_096  # in one merge, each with about 50 kB of counts
_MERGED_DRAWS = 2 * MAX_HELD_DRAWS
_SAMPLE_SECONDS = 0.05
_SAMPLED_SCANS = 12


def task_seconds(threads: int) -> float:
    """A large cluster gets long tasks, so that they reach the driver no faster."""
    return min(max(threads / TASKS_A_SECOND, TASK_SECONDS), LONGEST_TASK_SECONDS)


def batch_tasks(scan: Scan, size: int) -> int:
    """How many tasks of `size` replications one worker has the memory to merge."""
    most = min(MAX_BATCH_TASKS, _MERGED_CELLS // len(scan.cells))
    if scan.keep_draws:
        most = min(most, _MERGED_DRAWS // (size * len(scan.cells)))
    return max(most, 1)


def task_size(scan: Scan, seconds_each: float, seconds: float = TASK_SECONDS) -> int:
    """Replications that make about `seconds` of work: whole blocks, unless a block takes longer."""
    wanted = int(seconds / seconds_each)
    if scan.keep_draws:
        wanted = min(wanted, MAX_HELD_DRAWS // len(scan.cells))
    unit = scan.block_size if wanted >= scan.block_size else SMALLEST_TASK
    return max(wanted - wanted % unit, SMALLEST_TASK)


def worker_bytes(spec: Spec) -> int:
    """An upper estimate of the memory that one single-threaded worker needs."""
    variables = max(variables_of(procedure) or 1 for procedure in procedures_of(spec))
    series = 8 * max(T * variables * block_size(T * variables) for T in spec.T)
    # Kept draws wait on the worker for their merge; counts are far smaller.
    draws = 8 * MAX_HELD_DRAWS * (8 if spec.keep_draws else 2)
    return _PROCESS_BYTES + 8 * series + draws


@dataclass(frozen=True)
class ScanEstimate:
    scan: Scan
    replications: int  # still to run
    seconds_each: float

    @property
    def seconds(self) -> float:
        return self.replications * self.seconds_each

    def tasks(self, seconds: float) -> int:
        return math.ceil(self.replications / task_size(self.scan, self.seconds_each, seconds))


def estimate(spec: Spec, done: Mapping[Cell, Distribution]) -> list[ScanEstimate]:
    """Time a short sample of the scans here. Beyond a dozen, the rest are scaled by T."""
    rule, estimates = StoppingRule.of(spec), []
    scans = scans_of(spec)
    stride = math.ceil(len(scans) / _SAMPLED_SCANS)
    alike: dict[object, list[Scan]] = defaultdict(list)
    for scan in scans:
        alike[scan.procedures].append(scan)
    for group in alike.values():
        for position, scan in enumerate(group):
            if position % stride == 0:
                sample, sampled_T = _sample(scan, rule), scan.T
            left = 0
            for cell, pilot in zip(scan.cells, sample[1], strict=True):
                stored = done.get(cell, Distribution.of([]))
                goal = rule.goal(stored if stored.replications or not rule.precision else pilot)
                left = max(left, (goal if rule.precision else rule.cap) - stored.replications)
            estimates.append(ScanEstimate(scan, left, sample[0] * scan.T / sampled_T))
    return estimates


def _sample(scan: Scan, rule: StoppingRule) -> tuple[float, list[Distribution]]:
    scan.simulate(0, 1)  # compiles, or loads the compiled kernel
    tally = scan.simulate(0, SMALLEST_TASK)
    # A pilot for `precision` must reach the tails.
    for seconds in (_SAMPLE_SECONDS, _SAMPLE_SECONDS * (5 if rule.precision else 1)):
        tally = scan.simulate(0, task_size(scan, tally.seconds_each, seconds))
    return tally.seconds_each, tally.distributions
