"""Running specs, one after another, on one cluster that starts only if there is work."""

import contextlib
import os
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import xarray as xr
from distributed import Client

from cvsim.dgp.streams import check_numpy_streams
from cvsim.engine.driver import Driver
from cvsim.engine.jobs import srun_tasks
from cvsim.engine.jobs.allocation import allocation_pool
from cvsim.engine.jobs.array import check_leaves_the_array_alone
from cvsim.engine.jobs.fleet import fleet_pool
from cvsim.engine.jobs.profile import load_profile
from cvsim.engine.jobs.setup import JobSetup
from cvsim.engine.local import MAX_WORKERS, check_room_for, default_workers, local_pool
from cvsim.engine.pool import Pool
from cvsim.engine.remote import is_address, remote_pool
from cvsim.engine.signals import DeferredSignals
from cvsim.engine.slurm.inside import is_in_a_job
from cvsim.errors import InputError, RunError, brief, logger
from cvsim.simulation.plan.ledger import Ledger
from cvsim.simulation.plan.progress import Progress
from cvsim.simulation.plan.scans import scans_of
from cvsim.simulation.plan.shards import Shard, check_can_be_sharded
from cvsim.simulation.plan.sizing import worker_bytes
from cvsim.simulation.plan.stopping import StoppingRule
from cvsim.simulation.spec.model import Spec
from cvsim.simulation.spec.outline import Outline
from cvsim.simulation.store.lock import StoreInUseError
from cvsim.simulation.store.results import MemoryResults, Results
from cvsim.simulation.store.writer import StoreWriter, manifest_for

Watcher = Callable[[str], AbstractContextManager[Callable[[Progress], None]]]


@dataclass(frozen=True)
class Venue:
    """Where tasks run: on a client, on a cluster given by address or profile, or here."""

    client: Any = None
    cluster: str | os.PathLike[str] | None = None
    workers: int | None = None
    wait: float | None = None
    job_name: str | None = None  # if this is the driver that `cvsim submit` sent
    step: str | None = None  # if the other tasks of this SLURM step will offer workers

    def __post_init__(self) -> None:
        given = [name for name in ("client", "cluster", "workers") if vars(self)[name] is not None]
        if len(given) > 1:
            raise InputError(f"give {given[0]} or {given[1]}, not both.")
        if self.workers is not None and self.workers not in range(1, MAX_WORKERS + 1):
            raise InputError(
                f"workers must be from 1 to {MAX_WORKERS} here, but is {brief(self.workers)}."
            )
        if self.client is not None and not (
            isinstance(self.client, Client) and self.client.status == "running"
        ):
            raise InputError("client must be a running dask.distributed.Client.")
        if self.client is not None and self.client.asynchronous:
            raise InputError("client must be a blocking Client, without asynchronous=True.")

    @property
    def is_profile(self) -> bool:
        return self.cluster is not None and not is_address(str(self.cluster))

    def pool(self, specs: Sequence[Spec], store: Path | None) -> AbstractContextManager[Pool]:
        """Checks what it can now. Nothing starts until the result is entered."""
        memory = max(map(worker_bytes, specs))
        if self.client is not None:
            return contextlib.nullcontext(Pool(self.client, self.wait))
        if self.cluster is None and self.step and store:
            return srun_tasks.leading_pool(store, self.step, self.workers_here(memory))
        if self.cluster is None:
            check_room_for(self.workers_here(memory))
            return local_pool(self.workers_here(memory))
        if not self.is_profile:
            return remote_pool(str(self.cluster), self.wait)
        setup = JobSetup(load_profile(self.cluster), memory, store)
        mode = setup.profile.mode
        if mode == "array" or (mode == "allocation" and not is_in_a_job()):
            raise InputError(f"{self.cluster}: 'mode: {mode}' runs through 'cvsim submit'.")
        setup.check_interface()
        if mode == "allocation":
            setup.check_dashboard()
            return allocation_pool(setup, self.wait, self.job_name)
        setup.check_can_submit()
        return fleet_pool(setup, self.wait, self.job_name)

    def workers_here(self, memory: int) -> int:
        if self.workers:
            return int(self.workers)
        most = default_workers(memory)
        return srun_tasks.workers_of_this_task(most) if self.step else most


def run_or_help(
    work: Sequence[tuple[Spec, Path]], venue: Venue, watch: Watcher
) -> list[xr.Dataset] | None:
    """As `run_specs`; or None, after working for another task of the step that got the store."""
    while True:
        try:
            return run_specs(work, venue, watch)
        except StoreInUseError:
            if venue.step is None or venue.cluster is not None:
                raise
            workers = venue.workers_here(max(worker_bytes(spec) for spec, _ in work))
            helped = srun_tasks.work_for_the_leader(
                [store for _, store in work], venue.step, workers
            )
            if helped is None:
                raise
            if helped:
                return None


def run_specs(
    work: Sequence[tuple[Spec, Path | None]],
    venue: Venue,
    watch: Watcher,
    shard: Shard | None = None,
) -> list[xr.Dataset]:
    """Each spec with its store, or None for memory. All are checked before any is run."""
    for spec, store in work:
        if shard and store is None:
            raise InputError("a shard needs a store, for the merge to read. Name one.")
        if shard:
            check_can_be_sharded(Outline.of(spec), shard.count)
        if store is not None:
            check_leaves_the_array_alone(store, manifest_for(store, Outline.of(spec), shard))
    if venue.is_profile and len(work) > 1:
        # Jobs are named after their store, so that status and cancel can find them.
        for spec, store in work:
            venue.pool([spec], store)
        return [dataset for pair in work for dataset in run_specs([pair], venue, watch, shard)]

    unstarted = venue.pool([spec for spec, _ in work], work[0][1])
    datasets, pool = [], None
    with DeferredSignals() as signals, contextlib.ExitStack() as cluster:
        for spec, store in work:
            outline = Outline.of(spec)
            results = StoreWriter(store, outline, shard) if store else MemoryResults(outline)
            with contextlib.closing(results):
                spans = shard.spans(outline) if shard else None
                ledger = Ledger(scans_of(spec), StoppingRule.of(spec), results.load, spans)
                if not ledger.finished:
                    check_numpy_streams()
                    pool = pool or cluster.enter_context(unstarted)
                    _drive(spec, ledger, results, pool, watch, signals)
                datasets.append(results.dataset())
            _point_out_surprises(spec, datasets[-1])
    return datasets


def _drive(
    spec: Spec,
    ledger: Ledger,
    results: Results,
    pool: Pool,
    watch: Watcher,
    signals: DeferredSignals,
) -> None:
    with watch(spec.name) as observe:
        driver = Driver(ledger, results, pool, observe)
        driver.run(lambda: signals.received is not None or results.stop_requested())
    if not ledger.finished:
        raise RunError(
            f"{spec.name}: cancelled. The same command resumes from its last checkpoint."
        )


def _point_out_surprises(spec: Spec, dataset: xr.Dataset) -> None:
    replications = dataset["replications"]
    if lost := int(dataset["non_finite"].sum()):
        logger.warning(
            f"{spec.name}: {lost:,} of {int(replications.sum()):,} draws gave no finite statistic. "
            "They are counted in non_finite, and left out of the percentiles."
        )
    if (most := int(replications.max())) > spec.replications:
        logger.warning(
            f"{spec.name}: the store already has up to {most:,} replications a cell, more than the "
            f"{spec.replications:,} asked for. All of them are used."
        )
    if spec.precision is not None:
        missed = int((~(dataset["std_error"] <= spec.precision)).any("probability").sum())
        if missed:
            logger.warning(
                f"{spec.name}: {missed:,} cells met the cap of {spec.replications:,} replications "
                f"before precision {spec.precision:g}. Raise replications to go on."
            )
