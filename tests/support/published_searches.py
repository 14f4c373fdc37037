"""Published critical values of the tests for bubbles and for breaks, beside ours."""

import math
from dataclasses import replace

import cvsim
from cvsim.inference.null import simulate_here
from cvsim.simulation.plan.scans import scans_of

from support.published_cointegration import simulated

# Phillips, Shi and Yu (2015): 95% points from 2,000 draws.
PSY = {
    "sadf": {100: 1.30, 200: 1.40, 400: 1.49, 800: 1.53, 1600: 1.57},
    "gsadf": {100: 2.00, 200: 2.08, 400: 2.20, 800: 2.34, 1600: 2.41},
}
PSY_DRAWS, BAI_PERRON_DRAWS = 2_000, 10_000


def beside_psy(replications):
    """Ours, and the difference in their standard errors."""
    found = {}
    for p, T, counts in simulated(
        replications, test="gsadf", T=list(PSY["sadf"]), statistic=list(PSY)
    ):
        ours, error = (
            counts.quantile(0.95),
            counts.std_error(0.95) * math.sqrt(replications / PSY_DRAWS),
        )
        found[p.statistic, T] = float(ours), float((PSY[p.statistic][T] - ours) / error)
    return found


def beside_bai_perron(table, replications):
    """Their table for up to three regressors, with ours at T = 1,000.

    Their sequential points are those of the largest of so many independent tests of one break.
    Their WDmax takes its weights at the level of the test.
    """
    table = table[table["q"] <= 3].copy()
    for q, rows in table.groupby("q"):
        keys = {"test": "bai-perron", "T": 1000, "regressors": q - 1}
        wanted = {("supF", m): {"breaks": m} for m in range(1, 6)} | {
            "UDmax": {"statistic": "ud-max"}
        }
        wanted |= {
            ("WDmax", p): {"statistic": "wd-max", "weight_level": p} for p in set(rows["level"])
        }
        ours = dict(zip(wanted, together(keys, wanted.values(), replications), strict=True))
        ((*_, one_break),) = simulated(10 * replications, **keys)
        for i, (name, level, _, column, _) in rows.iterrows():
            p, draws = 1 - level, replications
            if name == "supF_next":
                counts, p, draws = one_break, p ** (1 / int(column)), 10 * replications
            elif name == "supF":
                counts = ours[name, int(column)]
            else:
                counts = ours[column if column == "UDmax" else (column, level)]
            table.loc[i, "ours"] = counts.quantile(p)
            table.loc[i, "error"] = counts.std_error(p) * math.sqrt(1 + draws / BAI_PERRON_DRAWS)
    return table.assign(agrees=(table["ours"] - table["value"]).abs() <= 3 * table["error"] + 0.005)


def together(keys, choices, replications):
    (scan,) = scans_of(cvsim.Spec(**keys))
    procedures = tuple(scan.procedures[0].model_copy(update=choice) for choice in choices)
    return simulate_here(
        replace(scan, procedures=procedures, cells=scan.cells * len(procedures)), replications
    )
