"""The tests for bubbles and for breaks: published tables, true sizes, and dating a planted bubble.

Bai and Perron's whole table is read from the folder CVSIM_OUTSIDE_DATA, if that is set.
"""

import os
import sys
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.signal import lfilter

import cvsim
from cvsim.dgp.robust.model import Settings
from cvsim.dgp.streams import generate
from cvsim.methods.registry import find_procedure
from cvsim.simulation.spec.model import parse_generator

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from support import published_searches as published
from support.published_cointegration import simulated

T, SERIES, DRAWS = 200, 2_000, 199
TIME = np.arange(T)
VOLATILITY = {
    "even": 1.0,
    "x3 at 100": np.where(TIME < 100, 1.0, 3.0),
    "x3 at 160": np.where(TIME < 160, 1.0, 3.0),
    "/3 at 40": np.where(TIME < 40, 3.0, 1.0),
}
# Each with its usual 5% point. Those for bubbles are for T = 100, the shortest in the table.
USUAL = [
    ("gsadf", {}, 2.00),
    ("gsadf", {"k": 1}, 2.00),
    ("gsadf", {"k": 3}, 2.00),
    ("gsadf", {"k": "bic", "kmax": 2}, 2.00),
    ("gsadf", {"statistic": "sadf"}, 1.30),
    *(
        ("bai-perron", keys | {"covariance": covariance}, point)
        for covariance in ("classical", "hac")
        for keys, point in [
            ({"breaks": 1}, 8.58),
            ({"breaks": 3}, 5.96),
            ({"statistic": "ud-max"}, 8.88),
            ({"statistic": "wd-max"}, 9.91),
            ({"statistic": "sequential", "breaks": 2}, 10.13),
            ({"statistic": "ud-max", "regressors": 1}, 11.70),
        ]
    ),
]
ROBUST = [
    ("gsadf", {}),
    ("gsadf", {"k": 1}),
    ("gsadf", {"statistic": "sadf"}),
    ("bai-perron", {}),
    ("bai-perron", {"statistic": "ud-max"}),
    ("bai-perron", {"covariance": "hac"}),
    ("bai-perron", {"statistic": "sequential", "breaks": 2}),
]


def usual_sizes():
    for test, options, point in USUAL:
        cells = []
        for _, size, counts in simulated(50_000, test=test, T=[50, 100], seed=1, **options):
            ours = cvsim.critical_values(test, size, probabilities=0.95, **options).item()
            cells.append(
                "{:.1%} ({:.1%})".format(*(counts.pvalue(c, "upper")[0] for c in (point, ours)))
            )
        print(f"  {test} {options}: {', '.join(cells)}", flush=True)


def rates(test, options, rows):
    """The shares that the Gaussian and the robust null reject."""
    procedure = find_procedure(test).parse(options)
    scan, random = procedure.scanner([procedure], T), np.random.default_rng(0)
    point, statistics = cvsim.critical_values(test, T, **options)[0.95], scan(rows)[0]
    beyond = [
        (scan(procedure.robust_model(y, Settings()).draw(random, DRAWS)[0])[0] >= statistic).sum()
        for y, statistic in zip(rows, statistics, strict=True)
    ]
    return f"{100 * np.mean(statistics > point):.1f} / {100 * np.mean(np.array(beyond) < 10):.1f}"


def planted(count, **keys):
    generator = parse_generator({"name": "bubble", "sigma": 6.79, **keys})
    return np.vstack([block.copy() for block in generate(generator, 1, T, 0, count)])


def robust_sizes():
    noise = np.random.default_rng(1).standard_normal((SERIES, T))
    for test, options in ROBUST:
        known = 3.0 * (TIME >= 70) if options.get("statistic") == "sequential" else 0.0
        errors = [noise * scale for scale in VOLATILITY.values()] + [lfilter([1], [1, -0.5], noise)]
        nulls = [e.cumsum(axis=1) if test == "gsadf" else e + known for e in errors]
        other = (
            planted(500, bubble_end=0.5)
            if test == "gsadf"
            else noise[:500] + known + 0.6 * (TIME >= 140)
        )
        print(
            f"  {test} {options}: {' | '.join(rates(test, options, r) for r in [*nulls, other])}",
            flush=True,
        )


def dating():
    for length in (0, 10, 20, 40):
        rows = planted(
            1_000, bubble_start=80, bubble_end=80 + (length or 1), root=None if length else 1
        )
        for threshold in ("each-date", "whole-span"):
            results = [cvsim.gsadf(y, threshold=threshold, robust="never") for y in rows]
            during = [r.episodes.query(f"end > 80 and start <= {80 + length}") for r in results]
            found = pd.DataFrame(
                [(e["start"].min() - 81, e["end"].max() - 80 - length) for e in during if len(e)]
            )
            delays = found.quantile([0.25, 0.5, 0.75]).T.values.tolist()
            rejected, any_episode = (
                np.mean(each)
                for each in zip(*((r.reject, len(r.episodes) > 0) for r in results), strict=True)
            )
            print(
                f"  {length} periods, {threshold}: rejects {rejected:.1%}, "
                f"any episode {any_episode:.1%}, "
                f"dated {len(found) / len(rows):.1%}; "
                f"quartiles of the start's and end's delays {delays}",
                flush=True,
            )


def main():
    for cell, (ours, errors) in published.beside_psy(40_000).items():
        print(f"  {cell}: {ours:.3f}; theirs differs by {errors:.1f} of their standard errors")
    if folder := os.environ.get("CVSIM_OUTSIDE_DATA"):
        table = published.beside_bai_perron(
            pd.read_csv(Path(folder, "cv_bai_perron_trim15.csv")), 40_000
        )
        print(table.groupby("statistic")["agrees"].agg(["sum", "count"]))
        print(table[~table["agrees"]].to_string(), flush=True)
    usual_sizes()
    robust_sizes()
    dating()
