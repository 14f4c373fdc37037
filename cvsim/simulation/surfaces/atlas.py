"""The atlas: its file, and looking a procedure up in it."""

import functools
import io
import json
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, Self

import numpy as np

from cvsim.fields import MAX_T
from cvsim.methods.abilities import at_length, rounding_of
from cvsim.methods.contract import Procedure
from cvsim.numerics.arrays import Floats
from cvsim.resources import DATA
from cvsim.simulation.surfaces.curve import QuantileCurve, curve_from, uncrossed
from cvsim.simulation.surfaces.form import Form

COVERAGE = (
    "perron, zivot-andrews, adf and kpss with their usual options, T from 30 to 1,000, and "
    "probabilities from 0.001 to 0.999"
)


def key_of(procedure: Procedure) -> str:
    """Equal for options that give the same statistic in a long series."""
    return repr((procedure.name, procedure.statistic_key(MAX_T)))


@dataclass(frozen=True)
class Chart:
    """One procedure: a surface, and what it cannot follow."""

    options: dict[str, Any]
    draws: int  # at each design point, at least
    simulated: dict[int, Floats]  # the quantiles of each T below the surface's span
    corrections: dict[int, Floats]  # to the surface at each design point, if it fits poorly
    span: tuple[int, int]  # of the surface
    form: Form
    coefficients: Floats
    spread: Floats
    misfit: float
    probe: float  # the mean of a few draws, which changes if the kernel's results do


@dataclass(frozen=True)
class Atlas:
    charts: dict[str, Chart]
    provenance: dict[str, Any]

    def curve(self, procedure: Procedure, T: int) -> QuantileCurve | None:
        procedure = at_length(procedure, T)
        if (chart := self.charts.get(key_of(procedure))) is None:
            return None
        # A date that trimming would cover in a long series can narrow the search in this one.
        charted = type(procedure)(**{k: v for k, v in chart.options.items() if k != "test"})
        if charted.statistic_key(T) != procedure.statistic_key(T):
            return None
        if T in chart.simulated:
            return QuantileCurve(uncrossed(chart.simulated[T]), chart.draws)
        if not chart.span[0] <= T <= chart.span[1]:
            return None
        rounding = rounding_of(procedure)
        terms = chart.form.terms(T, rounding.value(T) if rounding else 0.0)
        if not chart.corrections:
            return curve_from(chart.coefficients, chart.spread, terms)
        low = max(size for size in chart.corrections if size <= T)
        high = min(size for size in chart.corrections if size >= T)
        share = (T - low) / max(high - low, 1)
        correction = (1 - share) * chart.corrections[low] + share * chart.corrections[high]
        return QuantileCurve(uncrossed(chart.coefficients @ terms + correction), chart.draws)

    def encode(self) -> bytes:
        """One array of rows by probability, and an index in JSON that says whose they are."""
        rows, index = list[Floats](), {}
        for key, chart in self.charts.items():
            index[key] = vars(chart) | {"form": asdict(chart.form), "spread": chart.spread.tolist()}
            index[key] |= {"simulated": [*chart.simulated], "corrections": [*chart.corrections]}
            rows += [*index[key].pop("coefficients").T, *chart.simulated.values()]
            rows += chart.corrections.values()
        text, output = json.dumps({"provenance": self.provenance, "charts": index}), io.BytesIO()
        encoded = np.frombuffer(text.encode(), np.uint8)
        np.savez_compressed(output, rows=np.array(rows, np.float32), index=encoded)
        return output.getvalue()

    @classmethod
    def read(cls, path: Path) -> Self:
        with np.load(path) as file:
            rows, index = iter(file["rows"].astype(np.float64)), json.loads(file["index"].tobytes())
        charts = {}
        for key, entry in index["charts"].items():
            entry |= {"spread": np.array(entry["spread"]), "form": Form(**entry["form"])}
            entry["coefficients"] = np.array([next(rows) for _ in entry["spread"]]).T
            for name in ("simulated", "corrections"):
                entry[name] = {T: next(rows) for T in entry[name]}
            charts[key] = Chart(**entry)
        return cls(charts, index["provenance"])


@functools.cache
def shipped_atlas() -> Atlas:
    return Atlas.read(DATA / "atlas.npz")
