"""What the atlas covers: for each test, the specs that are simulated and fitted together."""

import itertools
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

from cvsim.fields import Keys
from cvsim.methods.abilities import at_length
from cvsim.methods.contract import Procedure
from cvsim.methods.registry import find_procedure
from cvsim.simulation.spec.model import Spec
from cvsim.simulation.surfaces.atlas import SEED

# Short series follow no smooth surface, so every length is simulated.
SHORT = range(20, 43)
USUAL = (*SHORT, 47, 53, 62, 75, 93, 120, 160, 230, 350, 570, 1000)
LONG = (120, 160, 230, 350, 570, 1000, 2000, 5000)
# For the kmax that auto takes above 12. It is 17 up to T = 506, and 21 at 1,000.
AUTO_TO_500, AUTO_TO_1000 = (120, 145, 180, 230, 330, 506), (120, 145, 180, 260, 450, 1000)
BETWEEN = (68, 83, 105, 139)  # for the surfaces that would swing between the usual lengths
PAIRS = (*SHORT, 45, 49, 53, 58, 64, 72, 86, 107, 137)
RULES = ["t-sig", "aic", "bic"]


class Part(NamedTuple):
    """Where two parts of a test cover the same case, the first answers."""

    name: str
    specs: list[Spec]
    # plain fits the quantiles as they are, and smooth fits their logarithm or the like. pooled
    # also fits over the lags and the rank. points keeps each T as it was simulated.
    fit: Literal["plain", "smooth", "pooled", "points"] = "smooth"


def _each(**lists: Sequence[object]) -> list[Keys]:
    return [dict(zip(lists, each, strict=True)) for each in itertools.product(*lists.values())]


def _specs(
    test: str, sizes: Iterable[int], draws: int, options: Keys, key: str, orders: Iterable[int]
) -> Iterator[Spec]:
    """Each T with those `orders` of `key` that it allows. The other `options` may be lists."""
    lists = {name: value if isinstance(value, list) else [value] for name, value in options.items()}
    kind, by_orders = find_procedure(test), defaultdict(list)
    tests = {n: [kind.parse(keys | {key: n}) for keys in _each(**lists)] for n in orders}
    for T in sizes:
        by_orders[tuple(n for n in tests if not any(p.length_problem(T) for p in tests[n]))].append(
            T
        )
    for allowed, some in by_orders.items():
        if allowed:
            yield Spec(
                test=test, T=some, replications=draws, seed=SEED, **options, **{key: list(allowed)}
            )


def _fixed(
    test: str, sizes: Iterable[int], draws: int, groups: list[Keys], most: int
) -> list[Spec]:
    """The `groups` run apart, as they share no scan and allow different orders."""
    return [s for keys in groups for s in _specs(test, sizes, draws, keys, "k", range(most + 1))]


def _ruled(
    test: str, sizes: Iterable[int], draws: int, groups: list[Keys], rules: list[str], orders: range
) -> list[Spec]:
    return [
        s
        for keys in groups
        for s in _specs(test, sizes, draws, keys | {"k": rules}, "kmax", orders)
    ]


def _lagged(
    test: str, sizes: Iterable[int], draws: int, groups: list[Keys], rules: list[str]
) -> list[Spec]:
    return _fixed(test, sizes, draws, groups, 12) + _ruled(
        test, sizes, draws, groups, rules, range(1, 13)
    )


def _long(test: str, draws: int, groups: list[Keys], rules: list[str]) -> Part:
    """Up to T = 5,000, where auto is 31."""
    fixed = _fixed(test, LONG, draws, groups, 12)
    return Part("long", fixed + _ruled(test, LONG, draws, groups, rules, range(1, 32)))


def _without_a_search(test: str, groups: list[Keys], rules: list[str], draws: int) -> list[Part]:
    usual = _lagged(test, USUAL[:-4], draws, groups, rules)
    return [Part("usual", usual), _long(test, draws, groups, rules)]


def _adf() -> list[Part]:
    groups = _each(trend=["n", "c", "ct"])
    return [
        Part("usual", _lagged("adf", USUAL[10:], 400_000, groups, RULES), "plain"),
        Part("short", _lagged("adf", range(20, 30), 400_000, groups, RULES), "points"),
        _long("adf", 200_000, groups, RULES),
    ]


def _truncated(test: str, groups: list[Keys]) -> list[Part]:
    usual = _fixed(test, (*range(20, 55), *range(58, 75, 4), *USUAL[-8:-4]), 200_000, groups, 12)
    return [Part("usual", usual), Part("long", _fixed(test, LONG, 200_000, groups, 31))]


def _fourier_kpss() -> list[Part]:
    """A truncation beyond T / 8 follows no smooth surface."""
    test, groups = "fourier-kpss", _each(trend=["c", "ct"], frequency=[None, 1, 2, 3])
    long = [
        s for T in (120, 138, 160, 190, 230) for s in _fixed(test, [T], 200_000, groups, T // 8)
    ]
    long += _fixed(test, (260, 300, 360, 450, 570, 750, 1000, 2000, 5000), 200_000, groups, 31)
    usual = _truncated(test, groups)[0].specs + _fixed(test, BETWEEN, 200_000, groups, 12)
    return [Part("usual", usual), Part("long", long)]


def _ng_perron() -> list[Part]:
    statistics, rules = ["mz-alpha", "mz-t", "msb", "mp-t", "p-t"], ["maic", "bic"]
    groups = _each(trend=["c", "ct"], statistic=[statistics])
    usual, long = _without_a_search("ng-perron", groups, rules, 200_000)
    usual.specs.extend(_lagged("ng-perron", BETWEEN, 200_000, groups, rules))
    return [usual, long]


def _kpss() -> list[Part]:
    """A long truncation follows no smooth surface, and the automatic one jumps with T^(2/9)."""
    sizes = [*range(30, 55), *range(56, 71, 2), 75, 80, 85, 90, 93, *range(100, 141, 10), 141, 160]
    sizes += [180, 205, 230, 280, 350, 430, 511, 512, 600, 700, 1000]
    long = [700, 1000, 1397, 1398, 2000, 3174, 3175, 5000]
    groups, keys = _each(trend=["c", "ct"]), {"test": "kpss", "trend": ["c", "ct"], "seed": SEED}

    def spec(T: Iterable[int], k: list[object], draws: int = 400_000) -> Spec:
        return Spec(T=list(T), k=k, replications=draws, **keys)

    short = [*_fixed("kpss", range(20, 30), 400_000, groups, 12), spec(range(20, 30), ["auto"])]
    return [
        Part("usual", [spec(sizes, [*range(22), "auto"])], "plain"),
        Part("short", short, "points"),
        Part("long", [spec(long, [*range(32), "auto"], 200_000)]),
    ]


def _one_break(test: str, groups: list[Keys], rules: list[str], draws: int) -> list[Part]:
    """For the searches that refit every order at each date, and so cost the most."""
    sizes = (*USUAL[:-2], 506)
    usual = _lagged(test, sizes, draws, groups, rules)
    limit = _fixed(test, (100, 140, 200, 320, 560, 1000), 100_000, groups, 0)
    auto = _ruled(test, AUTO_TO_500, draws, groups, rules, range(13, 18))
    return [Part("limit", limit), Part("usual", usual), Part("auto", auto)]


def _perron_additive() -> Part:
    """Ten lags need T = 36 or more, and twelve 42, so their short series lie above the others'."""
    groups = [keys | {"form": "additive"} for keys in ({"trend": "c"}, *_each(model=[1, 2]))]
    rules, sizes = ["t-sig", "bic"], (43, 44, 45, 46, 48, 49, 50, 51, 52, 55, 58)
    specs = _lagged("perron", (*USUAL[:-2], 506), 80_000, groups, rules)
    specs += [
        s for keys in groups for s in _specs("perron", sizes, 80_000, keys, "k", (10, 11, 12))
    ]
    return Part("additive", specs + _ruled("perron", sizes, 80_000, groups, rules, range(10, 13)))


def _perron() -> list[Part]:
    models, rules = _each(model=[1, 2, 3]), ["min", "t-sig", "f-sig", "aic", "bic"]
    papers = [keys | {"break_rule": ["min-t", "min-break-t"]} for keys in models]
    papers[1] = models[1]
    gradual: list[Keys] = [{"trend": "c"}, {"model": 3, "form": "innovational"}]
    auto = _ruled("perron", AUTO_TO_1000, 100_000, [*models[:2], gradual[0]], RULES, range(13, 22))
    auto += _ruled("perron", AUTO_TO_500, 100_000, [models[2], gradual[1]], RULES, range(13, 18))
    return [
        Part("usual", _lagged("perron", USUAL[10:], 100_000, papers, rules), "plain"),
        Part("short", _lagged("perron", range(20, 30), 300_000, papers, rules), "points"),
        Part("innovational", _lagged("perron", USUAL, 100_000, gradual, RULES)),
        _perron_additive(),
        Part("auto", auto),
    ]


def _zivot_andrews() -> list[Part]:
    test, groups = "zivot-andrews", _each(model=[1, 2, 3])
    auto = _ruled(test, (120, 146, 183, 259, 451, 1000), 100_000, groups, RULES, range(13, 22))
    return [
        Part("usual", _lagged(test, USUAL[10:], 100_000, groups, RULES), "plain"),
        Part("short", _lagged(test, range(20, 30), 300_000, groups, RULES), "points"),
        Part("auto", auto),
    ]


def _two_breaks(test: str, groups: list[Keys], rule: str, kmax: int) -> list[Part]:
    fixed = _fixed(test, PAIRS, 80_000, groups, 4)
    ruled = _ruled(test, PAIRS, 60_000, groups, [rule], range(1, kmax + 1))
    limit = _fixed(test, (72, 86, 107, 137, 179, 256, 500), 60_000, groups, 0)
    return [Part("pairs", fixed + ruled), Part("pairs-limit", limit)]


def _clemente() -> list[Part]:
    gradual = _two_breaks("clemente", [{}], "t-sig", 12)
    return gradual + _two_breaks("clemente", [{"form": "additive"}], "t-sig", 5)


def _hegy_quarterly() -> list[Part]:
    statistics, rules = ["t-zero", "t-nyquist", "f-pair", "f-seasonal", "f-all"], ["aic", "bic"]
    groups = _each(period=[4], trend=["c", "ct"], statistic=[statistics])
    usual, long = _without_a_search("hegy", groups, rules, 150_000)
    late = (43, 44, 45, 46, 49, 51, 57)  # the short series of the highest orders
    usual.specs.extend(_ruled("hegy", late, 150_000, groups, rules, range(10, 13)))
    for keys in groups:
        usual.specs.extend(_specs("hegy", late, 150_000, keys, "k", (11, 12)))
    return [usual, long]


def _hegy_monthly() -> list[Part]:
    """Only f-pair has harmonics, so it runs apart: a grid would count the others five times."""
    months = _each(period=[12], trend=["c", "ct"])
    others = ["t-zero", "t-nyquist", "f-seasonal", "f-all"]
    groups = [keys | {"statistic": others} for keys in months]
    groups += [keys | {"statistic": "f-pair", "harmonic": [1, 2, 3, 4, 5]} for keys in months]
    usual = _lagged("hegy", (*range(37, 73), 77, 84, 93, 104, 120, 160), 60_000, groups, ["aic"])
    usual += _lagged("hegy", (74, 80, 139), 60_000, groups, ["aic"])
    long = _long("hegy", 80_000, groups, ["aic"]).specs
    long += _ruled("hegy", (128, 139), 80_000, groups, ["aic"], range(1, 32))
    return [Part("monthly", usual), Part("monthly-long", long)]


def _fourier_adf() -> list[Part]:
    groups = _each(trend=["c", "ct"])
    given = _each(trend=["c", "ct"], frequency=[[1, 2, 3]])
    return [
        *_without_a_search("fourier-adf", groups, RULES, 100_000),
        Part("given", _fixed("fourier-adf", (*USUAL, 2000, 5000), 100_000, given, 2)),
    ]


def _residual_based(more: Keys) -> list[Keys]:
    return [keys | more for keys in _each(trend=["c", "ct"], regressors=range(1, 6))]


def _engle_granger() -> list[Part]:
    test, groups = "engle-granger", _residual_based({})
    usual = _fixed(test, USUAL[:-4], 100_000, groups, 4)
    usual += _ruled(test, USUAL[:-4], 100_000, groups, RULES, range(1, 13))
    long = _fixed(test, LONG, 100_000, groups, 4) + _ruled(
        test, LONG, 100_000, groups, RULES, range(1, 32)
    )
    return [Part("usual", usual), Part("long", long)]


def _gregory_hansen() -> list[Part]:
    test, sizes = "gregory-hansen", (*PAIRS, 186, 271, 500)
    groups = _each(model=["level", "level-trend", "regime", "regime-trend"], regressors=range(1, 5))
    fixed = _fixed(
        test, sizes, 60_000, [keys | {"statistic": ["adf", "z-t", "z-alpha"]} for keys in groups], 0
    )
    return [Part("usual", fixed + _ruled(test, PAIRS, 60_000, groups, ["t-sig"], range(1, 13)))]


def _systems(
    test: str, counts: Iterable[Keys], rule_counts: Iterable[Keys], draws: int
) -> list[Part]:
    """Each spec has its own seed, since a pooled fit gains nothing from the same draws twice."""
    kind, seeds, fixed, ruled = find_procedure(test), itertools.count(SEED), [], []
    for options, k in itertools.product(counts, range(5)):
        largest = kind.parse({key: _last(value) for key, value in options.items()} | {"k": k})
        least = next(T for T in itertools.count(1) if not largest.length_problem(T))
        sizes = sorted(
            {max(least + more, 20) for more in (3, 4, 5, 7, 9, 12, 16, 22, 31, 45, 70, 120, 250)}
        )
        keys = options | {"test": test, "k": k, "seed": next(seeds)}
        if ranks := keys.pop("rank", [0])[1:]:  # each shares its limit with fewer variables
            fixed.append(Spec(T=sizes, replications=draws // 3, rank=ranks, **keys))
        fixed.append(Spec(T=sizes, replications=draws, **keys))
        if k == 0:  # the lags and the rank hardly matter in a long series
            fixed.append(Spec(T=1_000, replications=3 * draws, **keys))
            fixed.append(Spec(T=5_000, replications=draws // 2, **keys))
    for options in rule_counts:
        for case in range(1, 6):
            keys = options | {"case": case, "k": ["aic", "bic"], "drift": True}
            keys = {key: value for key, value in keys.items() if key in kind.model_fields}
            largest = kind.parse({key: _last(value) for key, value in keys.items()})
            usual = _across_each_kmax(largest, 506, (0, 0.3, 0.6, 1))
            # AIC overfits a short series, and stops doing so within a few lengths.
            more = _across_each_kmax(largest, 120, (0.15, 0.45, 0.8)) - usual
            keys |= {"test": test, "replications": draws, "seed": next(seeds)}
            ruled += [Spec(T=sorted(some), **keys) for some in (usual, more)]
    return [Part("fixed", fixed, "pooled"), Part("auto", ruled, "pooled")]


def _last(value: object) -> object:
    return value[-1] if isinstance(value, list) else value


def _across_each_kmax(procedure: Procedure, longest: int, shares: Sequence[float]) -> set[int]:
    """For each value that auto takes, the T at these `shares` of the way through its lengths."""
    sizes = set[int]()
    for _, run in itertools.groupby(range(20, longest + 1), lambda T: at_length(procedure, T)):
        alike = list(run)
        first, last = alike[0], alike[-1]
        sizes |= {round(first * (last / first) ** share) for share in shares}
    return {T for T in sizes if not procedure.length_problem(T)}


def _johansen() -> list[Part]:
    shared = {"case": [1, 2, 3, 4, 5], "statistic": ["trace", "max-eigen"]}
    counts = [shared | {"variables": m, "rank": list(range(m))} for m in range(1, 9)]
    undrifting = [keys | {"case": 3, "drift": False} for keys in counts]
    return _systems("johansen", counts + undrifting, counts[1:5], 60_000)


def _ardl_bounds() -> list[Part]:
    shared = {
        "case": [1, 2, 3, 4, 5],
        "statistic": ["f", "t", "f-regressors"],
        "bound": ["lower", "upper"],
    }
    counts = [shared | {"regressors": m} for m in range(1, 9)]
    return _systems("ardl-bounds", counts, counts[:4], 80_000)


def _gsadf() -> list[Part]:
    groups = [{"statistic": ["gsadf", "sadf"]}]
    sizes = (*range(20, 71), 75, 82, 93, 104, 120, 139, 160, 190, 230, 281, 350, 451, 570)
    long = _fixed("gsadf", (230, 281, 350, 451, 570, 800, 1200, 2000), 100_000, groups, 0)
    return [Part("usual", _fixed("gsadf", sizes, 100_000, groups, 2)), Part("long", long)]


def _bai_perron() -> list[Part]:
    """Five breaks leave so little room that each step of the shortest segment moves the points."""
    keys = {"test": "bai-perron", "replications": 100_000, "seed": SEED}
    plain = {"statistic": ["sup-f", "ud-max"], "breaks": [1, 2, 3, 4, 5]}
    every = plain | {"statistic": ["sup-f", "ud-max", "wd-max"]}
    short, long = [], []
    for covariance, least, longest in (("classical", 20, [699, 1000]), ("hac", 34, [])):
        keys |= {"covariance": covariance}
        steps = [141, 146, 153, 160, 173, 180, 199, 220, 259, 300, 379, 500, *longest]
        short.append(Spec(T=list(range(least, 141)), **keys, **every))
        long.append(Spec(T=steps, **keys, **plain))
        # Up to T = 200 each length has its own simulated weights, which no surface follows.
        long.append(Spec(T=[T for T in steps if T > 200], statistic="wd-max", **keys))
    return [Part("short", short, "points"), Part("long", long)]


def _robinson() -> list[Part]:
    keys = {"test": "robinson", "d": "0..2 by 0.25", "replications": 100_000, "seed": SEED}
    return [Part("usual", [Spec(T=list(USUAL), **keys)])]


def _robust_adf() -> list[Part]:
    test, groups, sizes = "robust-adf", _each(trend=["c", "ct"]), (*USUAL[:-3], 300)
    ruled = _ruled(test, sizes, 100_000, groups, ["t-sig"], range(5, 6))
    return [Part("usual", _fixed(test, sizes, 100_000, groups, 0) + ruled)]


_TRENDS = _each(trend=["c", "ct"])
_Z_TESTS = _each(trend=["n", "c", "ct"], statistic=[["t", "alpha"]])

# Christiano's test and the two on outliers are left out, as their nulls are fitted to the data.
PLAN: dict[str, Callable[[], list[Part]]] = {
    "adf": _adf,
    "ardl-bounds": _ardl_bounds,
    "bai-perron": _bai_perron,
    "clemente": _clemente,
    "dfgls": lambda: _without_a_search("dfgls", _TRENDS, [*RULES, "maic"], 200_000),
    "engle-granger": _engle_granger,
    "fourier-adf": _fourier_adf,
    "fourier-kpss": _fourier_kpss,
    "gregory-hansen": _gregory_hansen,
    "gsadf": _gsadf,
    "hegy": lambda: _hegy_quarterly() + _hegy_monthly(),
    "johansen": _johansen,
    "kpss": _kpss,
    "lee-strazicich": lambda: [
        *_one_break("lee-strazicich", _each(breaks=[1], model=[1, 2]), ["t-sig"], 80_000),
        *_two_breaks("lee-strazicich", _each(model=[1, 2]), "t-sig", 8),
    ],
    "lumsdaine-papell": lambda: _two_breaks("lumsdaine-papell", _each(model=[1, 2]), "t-sig", 8),
    "mdf": lambda: [
        *_one_break("mdf", [{}], ["t-sig", "bic", "maic"], 80_000),
        *_two_breaks("mdf", [{"breaks": 2}], "bic", 12),
    ],
    "ng-perron": _ng_perron,
    "perron": _perron,
    "phillips-ouliaris": lambda: _truncated(
        "phillips-ouliaris", _residual_based({"statistic": ["z-t", "z-alpha"]})
    ),
    "phillips-perron": lambda: _truncated("phillips-perron", _Z_TESTS),
    "robinson": _robinson,
    "robust-adf": _robust_adf,
    "zivot-andrews": _zivot_andrews,
}
