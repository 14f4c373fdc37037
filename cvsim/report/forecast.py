"""What a spec will cost, as a list of facts."""

import math
from collections.abc import Mapping
from pathlib import Path

from cvsim.report.progress import duration
from cvsim.simulation.plan.sizing import ScanEstimate, task_seconds, worker_bytes
from cvsim.simulation.spec.model import Spec, grid_of
from cvsim.text import printable


def facts(title: str, lines: Mapping[str, str | None]) -> str:
    """Those of `lines` that have something to say."""
    width = max(len(name) for name, fact in lines.items() if fact)
    body = [f"  {name.ljust(width)}  {fact}" for name, fact in lines.items() if fact]
    return "".join(printable(line) + "\n" for line in [title, *body])


def forecast(spec: Spec, store: Path, estimates: list[ScanEstimate], workers: int) -> str:
    grid, seconds = grid_of(spec), sum(estimate.seconds for estimate in estimates)
    axes = " x ".join(f"{len(grid.values[axis])} {axis}" for axis in grid.axes)
    target = f"{spec.replications:,} a cell"
    if spec.precision:
        target = f"until the standard errors reach {spec.precision:g}, at most {target}"
    times = f"{duration(seconds)} on one core, or {duration(seconds / workers)} on {workers:,}"
    each = task_seconds(workers)
    tasks = sum(estimate.tasks(each) for estimate in estimates)
    lines = {
        "cells": f"{grid.size:,} ({axes}), in {len(estimates):,} shared scans",
        "replications": target,
        "store": str(store),
        "left to run": f"{sum(estimate.replications for estimate in estimates):,} series",
        "tasks": f"about {tasks:,}, of up to {'a second' if each == 1 else duration(each)}",
        "time": f"about {times}, and start-up; from a sample timed here",
        "memory": f"up to {math.ceil(worker_bytes(spec) / 2**20):,} MiB a worker",
    }
    return facts(spec.name, lines)
