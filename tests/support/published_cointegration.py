"""Published 5% points of the cointegration tests, and our figures for the same cells."""

import numpy as np

import cvsim
from cvsim.inference.null import simulate_here
from cvsim.simulation.plan.scans import scans_of

# MacKinnon, Haug and Michelis (1999): the limits for one to four common trends, by case.
TRACE = {
    1: (4.130, 12.321, 24.276, 40.175),
    2: (9.165, 20.262, 35.193, 54.079),
    3: (3.841, 15.494, 29.796, 47.855),
    5: (3.841, 18.399, 35.012, 55.246),
}
MAX_EIGEN = {
    1: (4.130, 11.225, 17.796, 24.159),
    2: (9.165, 15.892, 22.300, 28.588),
    3: (3.841, 14.264, 21.131, 27.586),
    5: (3.841, 17.148, 24.252, 30.815),
}
# MacKinnon (2010): the coefficients on 1, 1/n and 1/n^2, by regressors and trend.
SURFACES = {
    (1, "c"): (-3.33613, -6.1101, -6.823),
    (3, "c"): (-4.09600, -11.2349, -11.175),
    (1, "ct"): (-3.78057, -9.5106, -12.074),
}
# Narayan (2005), case 3: both bounds of F, by rows and regressors.
NARAYAN = {
    (30, 1): (5.395, 6.350), (30, 3): (3.710, 5.018), (30, 4): (3.354, 4.774),
    (50, 1): (5.220, 6.070), (50, 3): (3.500, 4.700), (50, 4): (3.136, 4.416),
    (80, 1): (5.060, 5.930), (80, 3): (3.363, 4.515), (80, 4): (3.010, 4.216),
}  # fmt: skip
# Gregory and Hansen (1996): adf, for one and two regressors.
GREGORY_HANSEN = {
    "level": (-4.61, -4.92),
    "level-trend": (-4.99, -5.29),
    "regime": (-4.95, -5.50),
    "regime-trend": (-5.50, -5.96),
}
PSS_DRAWS = 40_000


def surface(regressors, trend, T):
    return float(np.polyval(SURFACES[regressors, trend][::-1], 1 / (T - 1)))


def simulated(replications, **keys):
    """Each cell's procedure and T, with its counts."""
    for scan in scans_of(cvsim.Spec(**keys)):
        counts = simulate_here(scan, replications)
        yield from ((p, scan.T, each) for p, each in zip(scan.procedures, counts, strict=True))


def johansen_limits(replications):
    """Ours over theirs, less one. Ours is a line in 1/T through T = 125 and T = 500."""
    keys = {"test": "johansen", "k": 0, "variables": [1, 2, 3, 4], "case": list(TRACE)}
    points = {}
    for p, T, counts in simulated(
        replications, T=[126, 501], statistic=["trace", "max-eigen"], **keys
    ):
        points.setdefault((p.statistic, p.case, p.variables), {})[T] = float(counts.quantile(0.95))
    tables = {"trace": TRACE, "max-eigen": MAX_EIGEN}
    return {
        (name, case, m): (4 * at[501] - at[126]) / 3 / tables[name][case][m - 1] - 1
        for (name, case, m), at in points.items()
    }


def engle_granger_errors(replications):
    """Ours less MacKinnon's, in our standard errors."""
    errors = {}
    for regressors, trend in SURFACES:
        keys = {"test": "engle-granger", "k": 0, "regressors": regressors, "trend": trend}
        for _, T, counts in simulated(replications, T=[30, 100, 500], **keys):
            difference = counts.quantile(0.05) - surface(regressors, trend, T)
            errors[regressors, trend, T] = float(difference / counts.std_error(0.05))
    return errors


def beside_pss(table, replications):
    """Their table, a bound to a row, with ours and the standard error of the difference."""
    table = table.melt(["statistic", "case", "level", "k"], ["I0", "I1"], "bound", "theirs")
    table["case"] = table["case"].map({"i": 1, "ii": 2, "iii": 3, "iv": 4, "v": 5})
    table["bound"] = table["bound"].map({"I0": "lower", "I1": "upper"})
    keys = {"test": "ardl-bounds", "T": 1001, "k": 0, "q": "none", "regressors": "0..10"}
    keys |= {"case": "1..5", "statistic": ["f", "t"], "bound": ["lower", "upper"]}
    ours = {
        (p.statistic, p.case, p.regressors, p.bound): c
        for p, _, c in simulated(replications, **keys)
    }
    for i, row in table.iterrows():
        counts = ours[row["statistic"], row["case"], row["k"], row["bound"]]
        p = row["level"] if row["statistic"] == "t" else 1 - row["level"]
        table.loc[i, "ours"] = counts.quantile(p)
        table.loc[i, "error"] = counts.std_error(p) * np.sqrt(1 + replications / PSS_DRAWS)
    return table.assign(
        agrees=(table["ours"] - table["theirs"]).abs() <= 3 * table["error"] + 0.005
    )
