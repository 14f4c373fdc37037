"""A user's own statistic: function(series (R, T), **options) gives statistics (R,).

With the key `variables`, its series are (R, T, variables).
"""

from collections.abc import Hashable, Sequence
from typing import Annotated, ClassVar, Self

import numpy as np
from pydantic import Field, SerializerFunctionWrapHandler, model_serializer

from cvsim.dgp.base import Generator
from cvsim.dgp.bootstrap import Bootstrap, Scheme
from cvsim.errors import SpecError
from cvsim.fields import MAX_VARIABLES, Keys, Whole, one_of
from cvsim.methods.abilities import Bootstraps, SeveralVariables, variables_of
from cvsim.methods.contract import Procedure, Scanner, Tail, Wording
from cvsim.numerics.arrays import Floats
from cvsim.usercode import UserFunction, model_of

# Keys of specs, stores and tests of a series, which an option's name would clash with.
_TAKEN = (
    *("test", "T", "name", "code", "replications", "seed", "probabilities", "precision"),
    *("keep_draws", "dgp", "code_path", "tail", "probability", "replication", "draws", "stat"),
    *("log", "level", "null", "bootstrap_order", "store", "method", "y", "series"),
    *("critical_value", "std_error", "non_finite", "checksum"),
)


class CustomStatistic(Procedure, Bootstraps):
    citation = "A user's statistic"
    code: ClassVar[UserFunction]
    _our_keys: ClassVar[tuple[str, ...]] = ("tail",)

    tail: Annotated[Tail, one_of(Tail, "tails")] = "two-sided"
    """Where the test rejects."""

    @property
    def rejection_tail(self) -> Tail:
        return self.tail

    def scan_group(self) -> Hashable:
        return None

    def length_problem(self, T: int) -> str | None:
        return None

    def _compute(self, series: Floats) -> Floats:
        options = self.model_dump(exclude=set(self._our_keys))
        return np.asarray(self.code.call((len(series),), series.copy(), **options))

    @classmethod
    def scanner(cls, procedures: Sequence[Self], T: int) -> Scanner:
        return lambda series: np.array([each._compute(series) for each in procedures])

    def try_out(self, T: int) -> None:
        variables = variables_of(self)
        shape = (3, T, variables) if variables else (3, T)
        series = np.random.default_rng(0).standard_normal(shape).cumsum(axis=1)
        together, alone = self._compute(series)[0], self._compute(series[:1])[0]
        if not np.isclose(together, alone, rtol=1e-6, equal_nan=True):
            raise SpecError(
                f"{self.name} gives a series another value when it is alone. Use no randomness, "
                "and treat each row apart: is an axis=1 missing?"
            )

    def bootstrap(self, y: Floats, scheme: Scheme, order: int | None) -> Generator:
        if y.ndim > 1:
            raise SpecError("null: the bootstrap is of one series. Give a generator as dgp.")
        drifting = getattr(self, "trend", "ct") == "ct"  # only a trend allows for a drift
        return Bootstrap.fitted(y, "differences", scheme, order, drifting)

    def wording(self) -> Wording:
        null = "the series comes from the generator that was simulated"
        return Wording(self.name, null, "it does not", "the null")


class CustomSystem(CustomStatistic, SeveralVariables):
    _our_keys = ("tail", "variables")

    variables: Annotated[Whole, Field(ge=1, le=MAX_VARIABLES)] | None = None
    """Give the function this many variables at once, as (R, T, variables)."""

    @model_serializer(mode="wrap")
    def _without_unused_key(self, dump: SerializerFunctionWrapHandler) -> Keys:
        """A function of one series has no column for it in its results."""
        return {k: v for k, v in dump(self).items() if k != "variables" or v is not None}

    def variable_count(self) -> int | None:
        return self.variables

    @classmethod
    def keys_for_variables(cls, count: int) -> Keys:
        return {"variables": count}

    @classmethod
    def joins_columns(cls, options: Keys) -> bool:
        return options.get("variables") is not None


def custom_statistic(code: UserFunction) -> type[Procedure]:
    clashes = any(map(code.takes, ["variables", *vars(SeveralVariables)]))
    base = CustomStatistic if clashes else CustomSystem
    model: type[Procedure] = model_of(base, code, 1, _TAKEN)
    model.short_name = code.reference
    return model
