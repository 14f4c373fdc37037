"""The whole `cvsim run` command, start-up included, on one panel of Table I."""

import time

from benchmarks.measure import at_least, report, running, seconds_each, simulation

PANEL = {"test": "perron", "T": 100, "k": [0, 2, 5, 8, 11, "min", "f-sig", "t-sig"]}
SECONDS_ON_TWO_WORKERS = 90


def bare_rate():
    return 1 / seconds_each({"bare": simulation(102_400, **PANEL)}, rounds=5)["bare"]


def engine_rate(replications, workers):
    began = time.perf_counter()
    with running(PANEL | {"replications": replications}, "--workers", workers) as (process, _):
        if process.wait():
            raise RuntimeError(f"cvsim exited with {process.returncode}")
    seconds = time.perf_counter() - began
    report(f"{workers} worker(s), {seconds:.0f} s", f"{replications / seconds:,.0f} /s")
    return replications / seconds


def main():
    bare = [bare_rate()]
    replications = round(2 * SECONDS_ON_TWO_WORKERS * bare[0])
    one = engine_rate(replications, 1)
    bare.append(bare_rate())
    two = engine_rate(replications, 2)
    bare.append(bare_rate())
    kernel = sorted(bare)[1]
    report("the bare kernel on one core, median of three", f"{kernel:,.0f} /s")
    at_least("two workers over one", two / one, 1.8)
    at_least("one worker over the bare kernel", one / kernel, 0.9)
    at_least("two workers over twice the bare kernel", two / (2 * kernel), 0.9)
