"""Peak resident memory of `cvsim run`, summed over the driver and its two workers."""

from benchmarks.measure import at_most, memory_trace, report, running, simulation

SPEC = {"test": "perron", "T": 100, "k": 5}


def main():
    simulation(16, **SPEC)[0]()  # compiling would add to the first run's peak
    peaks = []
    for replications in (10**6, 10**7):
        with running(SPEC | {"replications": replications}, "--workers", 2) as (process, _):
            peaks.append(max(total for _, total in memory_trace(process)))
        report(f"{replications:,} replications", f"{peaks[-1]:,.0f} MiB")
    at_most("10^7 over 10^6", peaks[1] / peaks[0], 1.2)
