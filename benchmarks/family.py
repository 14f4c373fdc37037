"""One core, draws included: each further unit-root test beside its nearest older one."""

from benchmarks.measure import at_most, report, seconds_each, simulation

ADDITIVE, NO_TREND = {"test": "perron", "form": "additive"}, {"test": "perron", "trend": "c"}
MODEL_3, ADF = {"test": "perron", "model": 3}, {"test": "adf"}
# Both sides get the same lag rule. HEGY's regression has the span of an ADF with 3 or 11 more lags.
PAIRS = {
    "perron, no trend": (NO_TREND, {"test": "perron"}),
    "perron, innovational Model 3": (MODEL_3 | {"form": "innovational"}, MODEL_3),
    "perron, additive Model 1": (ADDITIVE, MODEL_3),
    "perron, additive Model 2": (ADDITIVE | {"model": 2}, MODEL_3),
    "clemente": ({"test": "clemente"}, {"test": "lumsdaine-papell"}),
    "clemente, additive": ({"test": "clemente", "form": "additive"}, {"test": "lee-strazicich"}),
    "mdf": ({"test": "mdf"}, MODEL_3),
    "mdf, two breaks": ({"test": "mdf", "breaks": 2}, {"test": "lee-strazicich"}),
    "ng-perron": ({"test": "ng-perron"}, {"test": "dfgls"}),
    "hegy, quarterly": ({"test": "hegy"}, ADF),
    "hegy, monthly": ({"test": "hegy", "period": 12}, ADF),
    "fourier-adf": ({"test": "fourier-adf"}, ADF),
}
RULES = {"k = 4": {"k": 4}, "bic to 8": {"k": "bic", "kmax": 8}}
ONE_BREAK = {"perron, no trend": NO_TREND, "perron, additive": ADDITIVE, "mdf": {"test": "mdf"}}


def compare(name, ours, nearest, draws):
    jobs = {"ours": ours, "nearest": nearest}
    times = seconds_each({key: simulation(draws, T=100, **keys) for key, keys in jobs.items()})
    report(name, f"{times['ours'] * 1e6:,.2f} us")
    at_most(f"  over {nearest['test']}", times["ours"] / times["nearest"], 5)


def main():
    for name, (ours, nearest) in PAIRS.items():
        draws = 256 if "clemente" in name or "two" in name else 8_192
        for label, rule in RULES.items():
            more = ours.get("period", 4) - 1 if ours["test"] == "hegy" else 0
            longer = {key: v + more if isinstance(v, int) else v for key, v in rule.items()}
            longer |= {"kmin": more} if "kmax" in rule else {}
            compare(f"{name}, {label}", ours | rule, nearest | longer, draws)
    compare(
        "fourier-kpss, k = 4", {"test": "fourier-kpss", "k": 4}, {"test": "kpss", "k": 4}, 32_768
    )
    for name, keys in ONE_BREAK.items():
        times = seconds_each({T: simulation(2**19 // T, T=T, k=4, **keys) for T in (200, 2_000)})
        at_most(f"{name}, ten times T", times[2_000] / times[200], 13)
