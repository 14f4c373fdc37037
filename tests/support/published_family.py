"""Published 5% points of Perron's other forms, MDF, Ng-Perron, HEGY and the Fourier tests."""

from typing import NamedTuple

import cvsim


class Point(NamedTuple):
    test: str
    T: int  # theirs, or a long one for a limit
    options: dict
    value: float
    is_a_t_ratio: bool = True


def _ng_perron(trend, values):
    pairs = zip(("mz-alpha", "mz-t", "msb", "mp-t", "p-t"), values, strict=True)
    return [
        Point("ng-perron", 5000, {"trend": trend, "statistic": s}, v, s == "mz-t") for s, v in pairs
    ]


POINTS = [
    Point("perron", 1000, {"trend": "c"}, -4.44),
    Point("perron", 1000, {"trend": "c", "form": "additive"}, -4.44),
    Point("perron", 1000, {"model": 3, "form": "innovational"}, -4.525),
    Point("clemente", 500, {}, -5.49),
    Point("mdf", 1000, {}, -3.85),
    Point("mdf", 500, {"breaks": 2}, -4.56),
    *_ng_perron("c", (-8.1, -1.98, 0.233, 3.17, 3.26)),
    *_ng_perron("ct", (-17.3, -2.91, 0.168, 5.48, 5.62)),
    Point("hegy", 100, {"statistic": "t-zero"}, -2.95),
    Point("hegy", 100, {"statistic": "t-nyquist"}, -2.94),
    Point("hegy", 100, {"statistic": "f-pair"}, 6.57, False),
    *(
        Point("fourier-adf", 100, {"trend": "ct", "frequency": f}, v)
        for f, v in enumerate((-4.35, -4.05, -3.78), 1)
    ),
    *(
        Point("fourier-kpss", 100, {"frequency": f}, v, False)
        for f, v in enumerate((0.172, 0.415, 0.448), 1)
    ),
]


def ours(point, replications):
    is_upper = point.test == "fourier-kpss" or point.options.get("statistic") == "f-pair"
    keys = {"k": 0, "replications": replications, "probabilities": 0.95 if is_upper else 0.05}
    return cvsim.critical_values(point.test, point.T, **keys, **point.options).item()


def agrees(point, value):
    return abs(value - point.value) <= (0.06 if point.is_a_t_ratio else 0.04 * abs(point.value))
