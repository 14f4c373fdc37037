"""A spec as plain data, for the layers that must not know the tests."""

from dataclasses import dataclass, fields, replace
from typing import Any, Self

from cvsim.errors import StoreError
from cvsim.procedures import find_procedure
from cvsim.spec.grid import (
    DGP_PREFIX,
    MAX_CELLS,
    Cell,
    Grid,
    is_generator_key,
    label,
    split_generator,
)
from cvsim.spec.model import MAX_PROBABILITIES, Spec, default_settings, grid_of, procedures_of

VARYING_TAIL = "varies"

# A store holds one family of draws. These keys say which.
_IDENTITY = ("test", "seed", "dgp", "keep_draws")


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

    @classmethod
    def of(cls, spec: Spec) -> Self:
        test = find_procedure(spec.test)
        tails = {procedure.tail for procedure in procedures_of(spec)}
        derived = {
            "citation": test.citation,
            "tail": tails.pop() if len(tails) == 1 else VARYING_TAIL,
            "dgp": spec.dgp["name"],
            "grid": grid_of(spec),
        }
        copied = {f.name: getattr(spec, f.name) for f in fields(cls) if f.name not in derived}
        return cls(**derived, **copied)

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Self:
        grid = Grid.of(dict(data["grid"]))
        return cls(**data | {"grid": grid, "probabilities": tuple(data["probabilities"])})

    def to_json(self) -> dict[str, Any]:
        # Pairs, as the order of the keys is the order of a cell's values.
        return vars(self) | {"grid": list(self.grid.settings().items())}

    def spec_keys(self) -> dict[str, Any]:
        """The keys of a spec for the whole grid."""
        options, parameters = split_generator(self.grid.settings())
        keys = {k: v for k, v in vars(self).items() if k not in ("citation", "tail", "grid")}
        return keys | options | {"dgp": {"name": self.dgp, **parameters}}

    def tail_of(self, cell: Cell) -> str:
        if self.tail != VARYING_TAIL:
            return self.tail
        options = split_generator(self.grid.named(cell))[0]
        del options["T"]
        return find_procedure(self.test).parse(options).tail

    def with_all_keys(self) -> Self:
        """The outline with the defaults of any options that the release which wrote it lacked."""
        stored = self.grid.settings()
        defaults = default_settings(self.test, self.dgp)
        if unknown := [key for key in stored if key not in defaults]:
            raise StoreError(f"it sets '{unknown[0]}', which this cvsim lacks. Upgrade cvsim.")
        return replace(self, grid=Grid.of(defaults | stored))

    def differences(self, wanted: Self) -> list[str]:
        """Why the draws that `wanted` asks for cannot join these."""
        pairs = {key: (getattr(self, key), getattr(wanted, key)) for key in _IDENTITY}
        if self.dgp == wanted.dgp:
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
