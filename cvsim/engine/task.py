"""What runs on a worker. Drivers call it by name, so its signatures must never change."""

import pickle
from collections.abc import Hashable

from cvsim.dgp.streams import check_numpy_streams
from cvsim.simulation.plan.build import check_build
from cvsim.simulation.plan.scans import Scan, Tally

_warm: set[Hashable] = set()


def simulate(drivers_build: str, pickled_scan: bytes, start: int, stop: int) -> Tally:
    check_build(drivers_build)
    check_numpy_streams()
    scan: Scan = pickle.loads(pickled_scan)
    # A first call compiles or loads the kernels, which must not pass for the cost of a draw.
    kind = (type(scan.generator), type(scan.procedures[0]), scan.procedures[0].scan_group())
    if kind not in _warm:
        scan.draw(start, start + 1)
        _warm.add(kind)
    return scan.simulate(start, stop)


def merge(*tallies: Tally) -> Tally:
    return Tally.merge(*tallies)
