"""The memory of the driver and its scheduler through 10^9 replications at T = 20."""

from benchmarks.measure import memory_trace, report, running


def main():
    with running({"test": "perron", "T": 20, "k": 0, "replications": 10**9}) as (process, _):
        driver = [size for size, _ in memory_trace(process)]
    early, peak = max(driver[: len(driver) // 10]), max(driver)
    report("peak in the first tenth of the run", f"{early:,.0f} MiB")
    report("peak in the whole run", f"{peak:,.0f} MiB")
    report("whole over first tenth", f"{peak / early:.2f}x")
