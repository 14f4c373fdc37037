"""The null distribution for one sample size and one procedure."""

import functools
import os
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from cvsim.dgp.base import Generator, OwnNull
from cvsim.dgp.bootstrap import Scheme
from cvsim.dgp.normals import Stream, StreamName
from cvsim.dgp.robust.model import DEFAULT_ROOT
from cvsim.errors import SpecError, logger
from cvsim.fields import Options, Real, Switch, Whole, one_of
from cvsim.inference.cache import cached
from cvsim.inference.waiting import LONG_SECONDS, Countdown
from cvsim.methods.abilities import (
    ConditionsOnData,
    FitsNull,
    Source,
    generator_for,
    ties_of,
    variables_of,
)
from cvsim.methods.contract import Procedure
from cvsim.simulation.distribution import Distribution, warn_of_thin_tail
from cvsim.simulation.plan.scans import Scan
from cvsim.simulation.plan.sizing import SMALLEST_TASK, task_size
from cvsim.simulation.spec.model import parse_generator
from cvsim.simulation.surfaces.atlas import SEED, shipped_volume
from cvsim.simulation.surfaces.curve import PROBABILITIES, QuantileCurve, holds
from cvsim.usercode import names_code

MAX_REPLICATIONS = 10**9
LEVELS = (0.01, 0.025, 0.05, 0.1)

Method = Literal["auto", "atlas", "simulate"]
NullName = Literal["simulated", "bootstrap", "robust"]
When = Literal["auto", "always", "never"]

_TASK_SECONDS = 0.1  # short, so that Ctrl-C is heard
_SMALL = 100_000  # observations; timing so few would cost more than simulating them


class Inference(Options):
    """How a statistic is judged. These keys are the same for every test."""

    method: Annotated[Method, one_of(Method, "methods")] = "auto"
    null: Annotated[NullName, one_of(NullName)] | None = None
    dgp: Any = None
    bootstrap: Annotated[Scheme, one_of(Scheme)] | None = None
    bootstrap_order: Annotated[Whole, Field(ge=0, le=100)] | None = None
    replications: Annotated[Whole, Field(ge=99, le=MAX_REPLICATIONS)] | None = None
    seed: Annotated[Whole, Field(ge=0, lt=2**63)] | None = None
    store: Any = None
    level: Annotated[Real, Field(gt=0, le=0.5)] = 0.05
    robust: Annotated[When, one_of(When)] = "auto"
    robust_ma: Switch = True
    robust_root: Annotated[Real, Field(gt=0, lt=1)] = DEFAULT_ROOT
    robust_season: Annotated[Whole, Field(ge=1, le=1_000)] | None = None
    stream: Stream | None = None

    @model_validator(mode="after")
    def _every_key_has_an_effect(self) -> Self:
        simulating = self._is_fitted or self.replications or self.dgp
        if self.store is not None and (simulating or self.seed is not None):
            raise SpecError(
                "a store has its own draws. Drop it, or null, dgp, replications and seed."
            )
        if self.stream and (self._is_fitted or self.store is not None):
            raise SpecError("stream has no effect on a store or a bootstrap. Remove one of them.")
        if self.dgp and self._is_fitted:
            raise SpecError(f"dgp has no effect when null is '{self.null}'. Remove one of them.")
        if self.method == "atlas" and not self._leaves_it_open:
            raise SpecError("the atlas has its own draws. Drop method, or the keys that simulate.")
        if self.method == "simulate" and self.store is not None:
            raise SpecError("give method 'simulate' or a store, not both.")
        if self.null == "robust" and self.robust == "never":
            raise SpecError("null is 'robust', but robust is 'never'. Remove one of them.")
        return self

    @property
    def _is_fitted(self) -> bool:
        return self.null in ("bootstrap", "robust")

    @property
    def _leaves_it_open(self) -> bool:
        given = (self.store, self.dgp, self.replications, self.seed, self.stream)
        return not self._is_fitted and all(value is None for value in given)

    @property
    def may_use_atlas(self) -> bool:
        return self.method != "simulate" and self._leaves_it_open

    def source(self, procedure: Procedure) -> Source:
        """The robust null leaves the test and its statistic as they are by default."""
        given = self.store is not None or self.dgp
        default = procedure.default_source() if isinstance(procedure, FitsNull) else "simulated"
        named = None if self.null == "robust" else self.null
        source = named or ("simulated" if given else default)
        for key in ("bootstrap", "bootstrap_order"):
            if (source != "bootstrap" or self.null == "robust") and getattr(self, key) is not None:
                raise SpecError(f"{key} has no effect unless null is 'bootstrap'. Set it so.")
        return source

    def stream_for(self, procedure: Procedure) -> StreamName:
        return self.stream or procedure.default_stream

    def generator(self, procedure: Procedure, T: int) -> Generator:
        """The null that is simulated, if it is not a bootstrap."""
        generator = generator_for(procedure, parse_generator(self.dgp) if self.dgp else OwnNull())
        generator.check_length(T)
        generator.check_variables(T, variables_of(procedure))
        return generator


@dataclass(frozen=True)
class Null:
    distribution: Distribution | QuantileCurve
    description: str
    seed: int
    method: Literal["atlas", "simulation", "store"]
    beyond_atlas: bool = False  # simulated only because a statistic lies past its last quantile

    def pvalue(self, statistic: float, tail: str) -> tuple[float, float, bool]:
        """With its Monte Carlo error, and whether it is only a bound."""
        p, error = self.distribution.pvalue(statistic, tail)
        if self.beyond_atlas:  # chance must not carry it back inside the atlas's range
            p = min(p, PROBABILITIES[0]) if p < 0.5 else max(p, PROBABILITIES[-1])
        return float(p), error, self.distribution.is_beyond(statistic, tail)

    def in_words(self) -> str:
        draws = f"{self.distribution.replications:,} draws"
        if self.method == "atlas":
            return f"from the atlas, as exact as about {draws}, {self.description}"
        return f"{draws}, {self.description}; seed {self.seed}"


def charted(
    procedure: Procedure, generator: Generator, T: int, inference: Inference
) -> QuantileCurve | None:
    """A null that takes something from the data is not the one that the atlas holds."""
    if not inference.may_use_atlas or (volume := shipped_volume(procedure.name)) is None:
        return None
    if isinstance(procedure, ConditionsOnData) and generator != procedure.null_generator():
        return None
    return volume.curve(procedure, T)


def null_for(
    procedure: Procedure,
    generator: Generator,
    T: int,
    inference: Inference,
    probabilities: Sequence[float] = (),
    statistics: Sequence[float] = (),
) -> Null:
    """The atlas answers only if it reaches the `probabilities` and `statistics` that are asked."""
    tied = any(statistic in ties_of(procedure) for statistic in statistics)
    curve = (
        charted(procedure, generator, T, inference) if holds(probabilities) and not tied else None
    )
    if curve is not None:
        if not (reached := all(map(curve.reaches, statistics))) and inference.method == "atlas":
            logger.warning("A statistic is beyond the atlas, so its p-value is only a bound.")
        if reached or inference.method == "atlas":
            return Null(curve, generator.describe(), SEED, "atlas")
    if inference.method == "atlas":
        raise SpecError(
            "the atlas does not cover this. `cvsim atlas` says what it has. Drop method."
        )
    if inference.store is not None:
        from cvsim.inference.stored import stored_null

        null = Null(*stored_null(inference.store, procedure, T), "store")
    else:
        (counts,) = simulated([procedure], generator, T, inference)
        seed = inference.seed or 0
        null = Null(counts, generator.describe(), seed, "simulation", curve is not None)
    any(warn_of_thin_tail(p, null.distribution.finite) for p in probabilities)
    return null


def simulated(
    procedures: Sequence[Procedure], generator: Generator, T: int, inference: Inference
) -> list[Distribution]:
    """From the cache, or in one pass. The procedures can share a scan and a default size."""
    first, seed, cells = procedures[0], inference.seed or 0, ((),) * len(procedures)
    replications = inference.replications or first.default_replications(T)
    scan = Scan(T, seed, generator, cells, tuple(procedures), stream=inference.stream_for(first))
    drawn = functools.cache(lambda: simulate_here(scan, replications))
    if names_code(first.name) or names_code(generator.name):
        return drawn()  # no key could cover all that it imports
    shared = repr((T, generator, seed, scan.stream, replications))

    def one(position: int) -> Distribution:
        key = repr((first.name, procedures[position].statistic_key(T)))
        return cached(key + shared, lambda: drawn()[position])

    return [one(position) for position in range(len(procedures))]


def thread_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def simulate_here(scan: Scan, replications: int) -> list[Distribution]:
    """On threads of this process, which the kernels allow as they release the GIL."""
    if replications <= scan.block_size and replications * scan.observations <= _SMALL:
        return scan.simulate(0, replications).distributions
    scan.simulate(0, 1)  # compile once, and not in every thread
    size, tried = SMALLEST_TASK, 0
    while size > 1.5 * tried and tried < replications:  # a tiny task is mostly set-up
        cost, tried = scan.simulate(0, min(size, replications)).seconds_each, size
        size = task_size(scan, cost, _TASK_SECONDS / 5)
    threads = thread_count()
    if cost * replications / threads > LONG_SECONDS:  # or a pause fell into a tiny sample
        cost = min(cost, scan.simulate(0, SMALLEST_TASK).seconds_each)
    if (seconds := cost * replications / threads) > LONG_SECONDS:
        logger.warning(f"Simulating {replications:,} replications: about {seconds:,.0f} s.")
    size = task_size(scan, cost, _TASK_SECONDS)
    totals = [Distribution.of([])] * len(scan.cells)
    countdown = Countdown(replications)
    with ThreadPoolExecutor(threads) as pool:
        for first in range(0, replications, 8 * threads * size):
            starts = range(first, min(first + 8 * threads * size, replications), size)
            tallies = pool.map(lambda at: scan.simulate(at, min(at + size, replications)), starts)
            by_cell = zip(totals, *(tally.distributions for tally in tallies), strict=True)
            totals = [Distribution.merge(parts) for parts in by_cell]
            countdown.reached(starts.stop)
    return totals
