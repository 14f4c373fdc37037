"""A spec as plain data, for the layers that must not know the tests."""

import hashlib
from dataclasses import dataclass, field, fields, replace
from typing import Any, Self

from cvsim.errors import StoreError
from cvsim.methods.registry import find_procedure
from cvsim.simulation.spec.grid import (
    DGP_PREFIX,
    MAX_CELLS,
    Cell,
    Grid,
    is_generator_key,
    label,
    split_generator,
)
from cvsim.simulation.spec.model import (
    MAX_PROBABILITIES,
    Spec,
    default_settings,
    generator_type,
    grid_of,
    own_data,
    procedure_type,
    procedures_of,
    stream_of,
)

VARYING_TAIL = "varies"

# A store holds one family of draws. These keys say which.
_IDENTITY = ("test", "seed", "dgp", "keep_draws")
_OPTIONAL = ("attached", "stream")


@dataclass(frozen=True)
class Outline:
    """What a store's cells are. After several specs, its grid is the union of theirs."""

    name: str
    title: str
    test: str
    citation: str
    tail: str
    seed: int
    dgp: str
    replications: int
    precision: float | None
    keep_draws: bool
    probabilities: tuple[float, ...]
    grid: Grid
    # What the user brought: the generator's `data`, the `sources`' hashes and their `code_path`.
    attached: dict[str, Any] = field(default_factory=dict)
    # None where NumPy's is the test's own, as in every store of the first format.
    stream: str | None = None

    @classmethod
    def of(cls, spec: Spec) -> Self:
        test = procedure_type(spec)
        codes = [getattr(model, "code", None) for model in (test, generator_type(spec))]
        attached = {
            "data": {key: list(values) for key, values in own_data(spec).items()},
            "sources": {code.reference: code.digest for code in codes if code},
            "code_path": spec.code_path,
        }
        tails = {procedure.rejection_tail for procedure in procedures_of(spec)}
        derived = {
            "citation": test.citation,
            "tail": tails.pop() if len(tails) == 1 else VARYING_TAIL,
            "dgp": spec.dgp["name"],
            "stream": None
            if stream_of(spec) == test.default_stream == "numpy"
            else stream_of(spec),
            "grid": grid_of(spec),
            "attached": {key: value for key, value in attached.items() if value},
        }
        copied = {f.name: getattr(spec, f.name) for f in fields(cls) if f.name not in derived}
        return cls(**derived, **copied)

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Self:
        grid = Grid.of(dict(data["grid"]))
        return cls(**data | {"grid": grid, "probabilities": tuple(data["probabilities"])})

    def to_json(self) -> dict[str, Any]:
        # Pairs, as the order of the keys is the order of a cell's values.
        data = vars(self) | {"grid": list(self.grid.settings().items())}
        return {key: value for key, value in data.items() if value or key not in _OPTIONAL}

    def spec_keys(self) -> dict[str, Any]:
        """The keys of a spec for the whole grid."""
        options, parameters = split_generator(self.grid.settings())
        keys = {k: v for k, v in vars(self).items() if k in Spec.model_fields}
        keys |= {k: v for k, v in self.attached.items() if k in Spec.model_fields}
        keys |= {"stream": self.stream} if self.stream else {}
        dgp = {"name": self.dgp, **parameters, **self.attached.get("data", {})}
        return keys | options | {"dgp": dgp}

    def describe_data(self) -> str:
        """The generator, and those of its parameters that have one value other than zero."""
        parameters = split_generator(self.grid.fixed())[1]
        shown = (f"{key} = {value}" for key, value in parameters.items() if value)
        return ", ".join([self.dgp, *shown])

    def tail_of(self, cell: Cell) -> str:
        if self.tail != VARYING_TAIL:
            return self.tail
        options = self.grid.options(cell)
        # A user's own statistic states its tail, so reading a store never imports it.
        return str(options.get("tail") or find_procedure(self.test).parse(options).rejection_tail)

    def with_all_keys(self, code_path: str | None) -> Self:
        """The outline with the defaults of any options that the release which wrote it lacked."""
        stored = self.grid.settings()
        defaults = default_settings(self.test, self.dgp, code_path)
        if unknown := [key for key in stored if key not in defaults]:
            raise StoreError(f"it sets '{unknown[0]}', which this cvsim lacks. Upgrade cvsim.")
        return replace(self, grid=Grid.of(defaults | stored))

    def differences(self, wanted: Self) -> list[str]:
        """Why the draws that `wanted` asks for cannot join these."""
        pairs = {key: (getattr(self, key), getattr(wanted, key)) for key in _IDENTITY}
        if self.test == wanted.test:
            pairs["stream"] = (self.stream or "numpy", wanted.stream or "numpy")
        for name, digest in self.attached.get("sources", {}).items():
            pairs[f"the source of {name}"] = (digest, wanted.attached.get("sources", {}).get(name))
        if self.dgp == wanted.dgp:
            mine, theirs = (_digest(each.attached.get("data")) for each in (self, wanted))
            pairs["dgp's data"] = (mine, theirs)
            for key in filter(is_generator_key, self.grid.values):
                # A parameter that either side lists is an axis, and may grow like any other.
                if key in wanted.grid.values and key not in self.grid.axes + wanted.grid.axes:
                    name = key.replace(DGP_PREFIX, "dgp.", 1)
                    pairs[name] = (self.grid.values[key][0], wanted.grid.values[key][0])
        return [
            f"{key}: the store has {label(mine).lower()}, the spec has {label(theirs).lower()}"
            for key, (mine, theirs) in pairs.items()
            if mine != theirs
        ]

    def has_the_cells_and_replications_of(self, other: Self) -> bool:
        return (self.replications, self.grid) == (other.replications, other.grid)

    def extended_by(self, wanted: Self) -> Self:
        grid = self.grid.union(wanted.grid)
        probabilities = tuple(sorted({*self.probabilities, *wanted.probabilities}))
        if grid.size > MAX_CELLS or len(probabilities) > MAX_PROBABILITIES:
            raise StoreError(
                f"with this spec it would span {grid.size:,} cells and {len(probabilities):,} "
                f"probabilities; the limits are {MAX_CELLS:,} and {MAX_PROBABILITIES:,}. "
                "Use another store."
            )
        tail = self.tail if self.tail == wanted.tail else VARYING_TAIL
        return replace(wanted, grid=grid, probabilities=probabilities, tail=tail)


def _digest(data: Any) -> str:
    return hashlib.sha256(repr(data).encode()).hexdigest()[:16]
