"""The null distribution for one sample size and one procedure."""

import logging
import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Annotated, Any, Literal, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import BeforeValidator, Field, model_validator

from cvsim.dgp.base import Generator
from cvsim.dgp.bootstrap import Bootstrap, Scheme
from cvsim.distribution import Distribution
from cvsim.errors import SpecError
from cvsim.fields import Options, Real, Whole, choose
from cvsim.inference.cache import cached
from cvsim.plan.scans import Scan
from cvsim.plan.sizing import SMALLEST_TASK, task_size
from cvsim.procedures.base import Procedure

MAX_REPLICATIONS = 10**9

_TASK_SECONDS = 0.1  # short, so that Ctrl-C is heard
_LONG_SECONDS = 10

logger = logging.getLogger("cvsim")


def _one_of(*choices: str) -> BeforeValidator:
    return BeforeValidator(lambda value: choose(value, choices, "choices"))


class Inference(Options):
    """How a statistic is judged. These keys are the same for every test."""

    null: Annotated[Literal["simulated", "bootstrap"], _one_of("simulated", "bootstrap")] = (
        "simulated"
    )
    bootstrap: Annotated[Scheme, _one_of("iid", "wild")] | None = None
    bootstrap_order: Annotated[Whole, Field(ge=0, le=100)] | None = None
    replications: Annotated[Whole, Field(ge=99, le=MAX_REPLICATIONS)] | None = None
    seed: Annotated[Whole, Field(ge=0, lt=2**63)] | None = None
    store: Any = None
    level: Annotated[Real, Field(gt=0, le=0.5)] = 0.05

    @model_validator(mode="after")
    def _every_key_has_an_effect(self) -> Self:
        for key in ("bootstrap", "bootstrap_order"):
            if self.null != "bootstrap" and getattr(self, key) is not None:
                raise SpecError(f"{key} has no effect unless null is 'bootstrap'. Set it so.")
        simulating = self.null == "bootstrap" or self.replications or self.seed is not None
        if self.store is not None and simulating:
            raise SpecError("a store has its own draws. Drop it, or null, replications and seed.")
        return self


@dataclass(frozen=True)
class Null:
    distribution: Distribution
    description: str
    seed: int


def default_replications(T: int) -> int:
    """100,000, falling to 10,000 for the longest series."""
    return min(100_000, max(10_000, 10**5 // T * 1_000))


def null_for(procedure: Procedure, y: NDArray[np.float64], inference: Inference) -> Null:
    T, seed = len(y), inference.seed or 0
    if inference.store is not None:
        from cvsim.inference.stored import stored_null

        return Null(*stored_null(inference.store, procedure, T))
    generator: Generator = procedure.null_generator()
    if inference.null == "bootstrap":
        scheme, order = inference.bootstrap or "iid", inference.bootstrap_order
        generator = Bootstrap.fitted(y, procedure.bootstrap_form(), scheme, order)
    replications = inference.replications or default_replications(T)
    scan = Scan(T, seed, generator, ((),), (procedure,))
    key = repr((procedure.name, procedure.essentials(T), T, generator, seed, replications))
    return Null(
        cached(key, lambda: simulate_here(scan, replications)[0]), generator.describe(), seed
    )


def simulate_here(scan: Scan, replications: int) -> list[Distribution]:
    """On threads of this process, which the kernels allow as they release the GIL."""
    scan.simulate(0, 1)  # compile once, and not in every thread
    cost = scan.simulate(0, SMALLEST_TASK).seconds_each
    for _ in range(2):  # a tiny task is mostly set-up
        size = task_size(scan, cost, _TASK_SECONDS / 10)
        cost = scan.simulate(0, min(size, replications)).seconds_each
    threads = (
        len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    )
    if (seconds := cost * replications / threads) > _LONG_SECONDS:
        logger.warning(f"Simulating {replications:,} replications: about {seconds:,.0f} s.")
    size = task_size(scan, cost, _TASK_SECONDS)
    totals = [Distribution.of([])] * len(scan.cells)
    with ThreadPoolExecutor(threads) as pool:
        for first in range(0, replications, 8 * threads * size):
            starts = range(first, min(first + 8 * threads * size, replications), size)
            tallies = pool.map(lambda at: scan.simulate(at, min(at + size, replications)), starts)
            by_cell = zip(totals, *(tally.distributions for tally in tallies), strict=True)
            totals = [Distribution.merge(parts) for parts in by_cell]
    return totals
