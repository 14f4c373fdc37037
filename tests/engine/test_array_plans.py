"""An array's parts, when other runs use the store meanwhile. tests/slurm runs real arrays."""

from pathlib import Path

import pytest

import cvsim
from cvsim.engine.jobs.array import PARTS, ArrayPlan, merge_array
from cvsim.engine.session import Venue, run_specs
from cvsim.report.progress import watch
from cvsim.simulation.spec.outline import Outline
from cvsim.simulation.store.writer import StoreWriter

from support.specs import checksums, small, undisturbed_checksums

STORE = Path("store.zarr")
SPEC = small(replications=5000)


def run_an_array(client):
    spec = cvsim.Spec(**SPEC)
    writer = StoreWriter(STORE, Outline.of(spec))
    writer.close()
    plan = ArrayPlan.for_submission(STORE, writer.manifest, 3)
    plan.save()
    for index in plan.missing():
        work = [(spec, plan.part(index))]
        run_specs(work, Venue(client), lambda name: watch(name, False), plan.shard(index))
    return plan


def assert_merges():
    merge_array(STORE)
    assert checksums(cvsim.open_store(STORE).sel(T=[30, 40])) == undisturbed_checksums(SPEC)
    assert not (STORE / PARTS).exists()


def test_a_preview_meanwhile_costs_no_shard(client):
    run_an_array(client)
    cvsim.run(SPEC | {"replications": 100}, STORE, client)
    assert_merges()


def test_an_array_runs_only_what_the_store_lacks_and_no_run_moves_its_start(client):
    cvsim.run(SPEC | {"T": 30}, STORE, client)
    cvsim.run(SPEC | {"replications": 4998}, STORE, client)
    plan = run_an_array(client)
    parts = [cvsim.open_store(plan.part(index)) for index in plan.indices]
    assert [part.replications.values.tolist() for part in parts] == 2 * [[[0, 0], [1, 1]]]
    with pytest.raises(cvsim.StoreError, match="an array is topping this store up"):
        cvsim.run(SPEC | {"replications": 4999}, STORE, client)
    cvsim.run(SPEC | {"T": 50, "replications": 100}, STORE, client)
    assert_merges()
