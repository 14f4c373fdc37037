"""The published tables of the cointegration tests beside ours, and their true size.

Pesaran, Shin and Smith's whole table is read from the folder CVSIM_OUTSIDE_DATA, if that is set.
"""

import os
import sys
from pathlib import Path

import numpy as np
import pandas as pd

import cvsim
from benchmarks.measure import report

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from support import published_cointegration as published

DRAWS = 100_000
# Each with its usual 5% point for T observations. 4.35 is Pesaran, Shin and Smith's upper bound.
USUAL = [
    ("johansen", {"variables": 2, "k": 1}, lambda T: published.TRACE[3][1]),
    ("johansen", {"variables": 4, "k": 1}, lambda T: published.TRACE[3][3]),
    ("johansen", {"variables": 4, "k": "aic", "kmax": 3}, lambda T: published.TRACE[3][3]),
    ("ardl-bounds", {"regressors": 3, "k": 1}, lambda T: 4.35),
    ("ardl-bounds", {"regressors": 3, "k": "aic", "kmax": 3}, lambda T: 4.35),
    (
        "ardl-bounds",
        {"regressors": 3, "k": "aic", "kmax": 3},
        lambda T: published.NARAYAN[min(T, 80), 3][1],
    ),
    ("engle-granger", {"regressors": 3, "k": 0}, lambda T: published.SURFACES[3, "c"][0]),
    (
        "engle-granger",
        {"regressors": 3, "k": "aic", "kmax": 3},
        lambda T: published.surface(3, "c", T),
    ),
    ("phillips-ouliaris", {"regressors": 3}, lambda T: published.SURFACES[3, "c"][0]),
    ("gregory-hansen", {"model": "level", "kmax": 6}, lambda T: -4.61),
    ("gregory-hansen", {"model": "regime", "regressors": 2, "kmax": 6}, lambda T: -5.50),
]


def sizes():
    for test, options, usual in USUAL:
        cells = []
        for p, T, counts in published.simulated(
            DRAWS, test=test, T=[30, 50, 100], seed=1, **options
        ):
            level = 0.05 if p.rejection_tail == "lower" else 0.95
            ours = cvsim.critical_values(test, T, probabilities=level, **options).item()
            rates = (counts.pvalue(point, p.rejection_tail)[0] for point in (usual(T), ours))
            cells.append("{:.1%} ({:.1%})".format(*rates))
        print(f"  {test} {options}, from {usual(30):.2f}: {', '.join(cells)}", flush=True)


def narayan():
    keys = {"test": "ardl-bounds", "k": 0, "q": "none", "bound": ["lower", "upper"]}
    for (rows, regressors), theirs in published.NARAYAN.items():
        cells = [
            c for *_, c in published.simulated(10**6, T=rows + 1, regressors=regressors, **keys)
        ]
        ours = np.array([counts.quantile(0.95) for counts in cells])
        errors = np.array([counts.std_error(0.95) for counts in cells]) * np.sqrt(
            1 + 10**6 / 40_000
        )
        print(
            f"  Narayan, n = {rows}, {regressors}: {theirs}, ours {ours.round(3)}, "
            f"in standard errors {((ours - theirs) / errors).round(1)}"
        )


def gregory_hansen():
    keys = {
        "test": "gregory-hansen",
        "k": 0,
        "regressors": [1, 2],
        "T": [50, 100, 150, 200, 250, 300, 1000, 3000],
    }
    for model, theirs in published.GREGORY_HANSEN.items():
        points = {1: {}, 2: {}}
        for p, T, counts in published.simulated(40_000, model=model, **keys):
            points[p.regressors][T] = float(counts.quantile(0.05))
        for m, at in points.items():
            short = [T for T in at if T <= 300]
            line = np.polyfit([1 / T for T in short], [at[T] for T in short], 1)[1]
            ours = ", ".join(f"{at[T]:.2f} at {T}" for T in (50, 100, 1000, 3000))
            print(
                f"  {model}, {m}: theirs {theirs[m - 1]}, ours {ours}; "
                f"a line in 1/T to 300 gives {line:.2f}",
                flush=True,
            )


def main():
    sizes()
    limits = np.abs(list(published.johansen_limits(1_000_000).values()))
    report(
        "Johansen's limits: the mean and largest difference",
        f"{limits.mean():.2%} {limits.max():.2%}",
    )
    errors = np.abs(list(published.engle_granger_errors(1_000_000).values()))
    report("Engle-Granger: the largest difference", f"{errors.max():.1f} s.e.")
    narayan()
    if folder := os.environ.get("CVSIM_OUTSIDE_DATA"):
        table = published.beside_pss(pd.read_csv(Path(folder, "cv_pss2001.csv")), 40_000)
        report(
            "Pesaran, Shin and Smith's bounds that agree",
            f"{table['agrees'].sum()} of {len(table)}",
        )
        print(table[~table["agrees"]].to_string())
    gregory_hansen()
