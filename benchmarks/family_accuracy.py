"""The further unit-root tests: published points, true sizes, and the Lee-Strazicich verdicts."""

import sys
from pathlib import Path

import numpy as np
from scipy.signal import lfilter

import cvsim
from cvsim.papers.data import nelson_plosser, printed

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from support import published_family as published
from support.published_cointegration import simulated

DRAWS = 100_000
# The tests as they are used, each with the 5% point of the usual table.
USUAL = [
    ("perron", {"trend": "c", "k": "bic", "kmax": "auto"}, -4.44),
    ("clemente", {}, -5.49),
    ("mdf", {}, -3.85),
    ("ng-perron", {}, -1.98),
    ("ng-perron", {"trend": "ct"}, -2.91),
    ("hegy", {"statistic": "f-pair"}, 6.57),
]
ROBUST = [
    ("perron", {"trend": "c"}),
    ("perron", {"form": "additive"}),
    ("clemente", {"k": 1}),
    ("mdf", {"kmax": 5}),
    ("ng-perron", {}),
    ("hegy", {"period": 4}),
    ("fourier-adf", {"kmax": 5}),
    ("fourier-kpss", {}),
]
FOURIER = {
    "fourier-adf": ({"trend": "ct", "k": 0}, [-4.35, -4.05, -3.78, -3.65, -3.56]),
    "fourier-kpss": ({"k": 0}, [0.172, 0.415, 0.448]),
}


def points():
    for point in published.POINTS:
        has_pairs = point.test == "clemente" or "breaks" in point.options
        value = published.ours(point, DRAWS // 5 if has_pairs else DRAWS)
        verdict = "" if published.agrees(point, value) else "  DIFFERS"
        print(
            f"  {point.test} {point.T} {point.options}: {point.value}, {value:.4f}{verdict}",
            flush=True,
        )


def usual_sizes():
    for test, options, point in USUAL:
        found = simulated(20_000, test=test, T=[50, 100], seed=1, **options)
        sizes = [f"{counts.pvalue(point, p.rejection_tail)[0]:.1%}" for p, _, counts in found]
        print(f"  {test} {options}: {', '.join(sizes)}", flush=True)


def rate(test, rows, **options):
    is_upper = test in ("fourier-kpss", "hegy")
    point = cvsim.critical_values(
        test, rows.shape[1], probabilities=0.95 if is_upper else 0.05, **options
    ).item()
    statistics = cvsim.statistic(test, rows, **options)
    return np.mean(statistics > point if is_upper else statistics < point)


def drift_falls():
    walks = np.random.default_rng(1).standard_normal((20_000, 250)).cumsum(axis=1)
    kink = np.maximum(np.arange(1, 251) - 125, 0)
    for test, options in [
        ("mdf", {"k": 0}),
        ("mdf", {}),
        ("mdf", {"breaks": 2, "k": 0}),
        ("perron", {"model": 2, "k": 0}),
    ]:
        sizes = [f"{rate(test, walks - fall * kink, **options):.1%}" for fall in (0, 0.5, 1, 2)]
        print(f"  {test} {options}: {', '.join(sizes)}", flush=True)


def chosen_frequencies():
    """The size if the table is read at the chosen frequency; and ours, with a wave in the null."""
    noise, time = np.random.default_rng(1).standard_normal((20_000, 100)), np.arange(1, 101)
    for test, (options, table) in FOURIER.items():
        rows = noise.cumsum(axis=1) if test == "fourier-adf" else noise
        keys = options | {"max_frequency": len(table)}
        chosen = cvsim.statistic(test, rows, **keys)
        each = [cvsim.statistic(test, rows, **options, frequency=f + 1) for f in range(len(table))]
        points = np.array(table)[np.abs(each - chosen).argmin(axis=0)]
        usual = np.mean(chosen < points if test == "fourier-adf" else chosen > points)
        waves = [
            size * np.sin(2 * np.pi * f * time / 100)
            for size, f in [(0, 1), (5, 1), (5, 2), (5, 3)]
        ]
        sizes = [f"{rate(test, rows + wave, **options):.1%}" for wave in waves]
        print(
            f"  {test}: the table {usual:.1%}; ours with no wave, and at 1, 2 and 3: {sizes}",
            flush=True,
        )


def robust_sizes(cases=ROBUST, count=1_000, T=100):
    """The shares that the Gaussian and the robust null reject."""
    noise, time = np.random.default_rng(1).standard_normal((count, T + 1)), np.arange(T)
    shocks = noise[:, 1:]
    errors = [shocks, shocks * np.where(time < T // 5, 3, 1), shocks - 0.5 * noise[:, :-1]]
    for test, options in cases:
        if test == "fourier-kpss":
            nulls = [each + 5 * np.sin(6 * np.pi * time / T) for each in errors]
        else:
            lag = options.get("period", 1)
            nulls = [lfilter([1], [1, *[0] * (lag - 1), -1], each) for each in errors]
        cells = []
        for rows in nulls:
            keys = options | {"null": "robust", "replications": 399}
            robust = [cvsim.judge(test, y, seed=i, **keys).reject for i, y in enumerate(rows)]
            cells.append(f"{100 * rate(test, rows, **options):.1f} / {100 * np.mean(robust):.1f}")
        print(f"  {test} {options}: {' | '.join(cells)}", flush=True)


def lee_strazicich():
    """Model 1 with two breaks, with the paper's lag rule and its 5% point."""
    for name in dict.fromkeys(row["series"] for row in printed("kpss_nelson_plosser")):
        result = cvsim.lee_strazicich(
            nelson_plosser(name), kmax=8, replications=20_000, robust="never"
        )
        print(
            f"  {name}: T {result.T}, {result.stat:.2f}, published {result.stat < -3.842}, "
            f"ours {result.critical_values[0.05]:.2f}, p {result.pvalue:.3f}",
            flush=True,
        )


def main():
    points()
    usual_sizes()
    drift_falls()
    chosen_frequencies()
    robust_sizes()
    lee_strazicich()
