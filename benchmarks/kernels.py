"""One core, draws included, beside other libraries' Zivot-Andrews search with five lags."""

import numpy as np
import tsecon
from arch.unitroot import ZivotAndrews
from statsmodels.tsa.stattools import zivot_andrews

from benchmarks.measure import at_least, at_most, loop, report, seconds_each, simulation
from cvsim.dgp.normals import draw_normals
from cvsim.dgp.streams import block_size, block_stream

ROWS = [0, 2, 5, 8, 11, "min", "f-sig", "t-sig"]
RIVALS = {
    "tsecon": lambda y: tsecon.zivot_andrews(y, "c", autolag=None, lags=5),
    "arch": lambda y: ZivotAndrews(y, lags=5, trend="c").stat,
    "statsmodels": lambda y: zivot_andrews(y, maxlag=5, regression="c", autolag=None),
}


def normals(draw, stream="numpy", T=100, replications=102_400):
    series = np.empty((block_size(T), T))
    random, blocks = block_stream(0, "", T, 0, stream), replications // len(series)
    return lambda: [draw(random, series) for _ in range(blocks)], blocks * len(series)


def main():
    jobs = {
        "normals, T = 100": normals(draw_normals),
        "normals, by NumPy's own call": normals(
            lambda random, out: random.standard_normal(out=out)
        ),
        "normals, in lanes": normals(draw_normals, "lanes"),
        "Perron 1, k = 5, T = 100": simulation(102_400, T=100, k=5),
        "Perron 1, k = 5, T = 1,000": simulation(10_240, T=1000, k=5),
        **{f"Perron {m}, t-sig": simulation(40_960, T=100, model=m) for m in (1, 2, 3)},
        "a panel's rows together": simulation(20_480, T=100, k=ROWS),
        **{f"row {k}": simulation(20_480, T=100, k=k) for k in ROWS},
    }
    for T, ours, theirs in ((100, 102_400, 50), (1000, 10_240, 2)):
        for stream in ("numpy", "lanes"):
            job = simulation(ours, test="zivot-andrews", T=T, k=5, stream=stream)
            jobs[f"zivot-andrews, k = 5, T = {T:,}, {stream}"] = job
        jobs |= {f"{name}, T = {T:,}": loop(rival, T, theirs) for name, rival in RIVALS.items()}
    times = seconds_each(jobs)
    times["a panel's rows apart"] = sum(times.pop(f"row {k}") for k in ROWS)
    for name, seconds in times.items():
        report(name, f"{seconds * 1e6:,.2f} us")

    fixed, draws = times["Perron 1, k = 5, T = 100"], times["normals, T = 100"]
    fastest = {T: min(times[f"{name}, T = {T}"] for name in RIVALS) for T in ("100", "1,000")}
    at_least("the fastest other over Perron 1, k = 5", fastest["100"] / fixed, 50)
    at_most("Perron 1, T = 1,000 over T = 100", times["Perron 1, k = 5, T = 1,000"] / fixed, 13)
    targets = {"100, numpy": 120, "1,000, numpy": 1000, "100, lanes": 300, "1,000, lanes": 1700}
    for job, target in targets.items():
        ratio = fastest[job.split(", ")[0]] / times[f"zivot-andrews, k = 5, T = {job}"]
        at_least(f"the fastest other over zivot-andrews, T = {job}", ratio, target)
    lanes = times["normals, in lanes"]
    at_least(
        "NumPy's normals over those in lanes", times["normals, by NumPy's own call"] / lanes, 3
    )
    report("the same normals, compiled, over those in lanes", f"{draws / lanes:.2f}x")
    at_most("Perron 1, k = 5 over its normals", fixed / draws, 4)
    for model in (1, 2, 3):
        at_most(
            f"Perron {model}, t-sig over its normals", times[f"Perron {model}, t-sig"] / draws, 12
        )
    together = times["a panel's rows together"] / times["a panel's rows apart"]
    at_most("a panel's rows together over apart", together, 0.6)
