"""One test's part of the atlas, and its place in a file."""

import io
import json
import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from cvsim.fields import MAX_T, Keys
from cvsim.methods.abilities import at_length, rounding_of
from cvsim.methods.contract import Procedure
from cvsim.simulation.surfaces.chart import Chart
from cvsim.simulation.surfaces.curve import QuantileCurve
from cvsim.simulation.surfaces.form import Form


class Route(NamedTuple):
    options: Keys  # as a user gives them
    spans: Sequence[tuple[int, int, int]]  # the first T, the last T and the place of their chart
    limit: int | None  # the place of the chart whose constant is the asymptotic distribution


def key_of(procedure: Procedure) -> str:
    """Equal for options that give the same statistic in a long series."""
    return repr(procedure.statistic_key(MAX_T))


class Volume:
    """A chart is unpacked when it is first asked for, as a test may have thousands."""

    def __init__(self, index: dict[str, Any], values: NDArray[np.float32]) -> None:
        self.index, self.values = index, values
        self._unpacked: dict[int, Chart] = {}
        self.provenance: Keys = index["provenance"]

    @property
    def routes(self) -> list[Route]:
        return [Route(*each) for each in self.index["routes"]]

    def __len__(self) -> int:
        return len(self.index["charts"])

    @classmethod
    def of(cls, charts: Sequence[tuple[str, Chart]], provenance: Keys, routes: list[Route]) -> Self:
        """Each chart comes with its key. Many share a spread, which is kept once."""
        entries, places, spreads, start = [], defaultdict(list), dict[str, int](), 0
        for place, (key, chart) in enumerate(charts):
            unwidened = chart.spread / math.sqrt(max(chart.misfit, 1))
            spread = json.dumps([[float(f"{v:.12g}") for v in row] for row in unwidened])
            entry = {
                name: vars(chart)[name] for name in ("options", "scale", "draws", "span", "misfit")
            }
            entry |= {"simulated": [*chart.simulated], "corrections": [*chart.corrections]}
            entry |= {
                "form": asdict(chart.form),
                "spread": spreads.setdefault(spread, len(spreads)),
            }
            entries.append(entry | {"start": start, "shape": chart.rows.shape})
            places[key].append(place)
            start += chart.rows.size
        index = {"provenance": provenance, "routes": routes, "places": places, "charts": entries}
        values = np.concatenate([chart.rows.ravel() for _, chart in charts]).astype(np.float32)
        return cls(index | {"spreads": [*map(json.loads, spreads)]}, values)

    def chart(self, place: int) -> Chart:
        if place not in self._unpacked:
            entry = dict(self.index["charts"][place])
            start, (count, width) = entry.pop("start"), entry.pop("shape")
            rows = iter(
                self.values[start : start + count * width].reshape(count, width).astype(float)
            )
            spread = np.array(self.index["spreads"][entry["spread"]])
            spread *= math.sqrt(max(entry["misfit"], 1))
            entry |= {"spread": spread, "form": Form(**entry["form"])}
            entry["coefficients"] = np.reshape([next(rows) for _ in spread], (-1, width))
            for name in ("simulated", "corrections"):
                entry[name] = {T: next(rows) for T in entry[name]}
            self._unpacked[place] = Chart(**entry)
        return self._unpacked[place]

    def places(self, procedure: Procedure) -> list[int]:
        """Of the charts of a procedure that is settled for its T. The first to have a T answers."""
        return list(self.index["places"].get(key_of(procedure), ()))

    def curve(self, procedure: Procedure, T: int) -> QuantileCurve | None:
        procedure = at_length(procedure, T)
        chart = next((c for c in map(self.chart, self.places(procedure)) if T in c.sizes), None)
        # A date that trimming would cover in a long series can narrow the search in this one.
        if chart is None or type(procedure)(**chart.options).statistic_key(
            T
        ) != procedure.statistic_key(T):
            return None
        return chart.curve(T, rounding_of(procedure))

    @classmethod
    def read(cls, path: Path, test: str) -> Self:
        with np.load(path) as file:
            return cls(json.loads(file[f"{test}.index"].tobytes()), file[f"{test}.values"])


def encode(volumes: Iterable[tuple[str, Volume]]) -> bytes:
    """For each test, one array of rows, and an index in JSON that says whose they are."""
    arrays, output = dict[str, Any](), io.BytesIO()
    for test, volume in volumes:
        text = json.dumps(volume.index, separators=(",", ":"))
        arrays |= {
            f"{test}.index": np.frombuffer(text.encode(), np.uint8),
            f"{test}.values": volume.values,
        }
    np.savez_compressed(output, **arrays)
    return output.getvalue()
