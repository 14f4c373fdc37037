"""Runs that are killed, and end all the same as an undisturbed one."""

import gc
import json
import os
import random
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
import xarray as xr

import cvsim
from cvsim.simulation.store.results import MemoryResults

from support import die_in_checkpoint
from support.clusters import assert_left_clean, one_worker_here
from support.processes import is_gone, saved, wait_for
from support.runs import ENDLESS, assert_resumes_to_the_undisturbed_result
from support.specs import write_yaml

STORE = Path("store.zarr")


def start(processes, *options, store=STORE):
    return processes.cvsim("run", write_yaml("spec.yaml", ENDLESS), "--store", store, *options)


def wait_for_checkpoint(run, store=STORE):
    before = saved(store)
    wait_for(lambda: saved(store) > before or run.poll() is not None, "a checkpoint")
    assert run.poll() is None, run.log.read_text()


def assert_all_end(family):
    wait_for(lambda: all(map(is_gone, family)), "the workers to end")


@pytest.mark.parametrize(
    ("number", "status"),
    [
        (signal.SIGINT, 130),
        (signal.SIGTERM, 143),
        (signal.SIGKILL, -9),
    ],
)
def test_a_signal_to_the_driver(processes, client, number, status):
    run = start(processes, "--workers", 2)
    wait_for_checkpoint(run)
    family = run.children(recursive=True)
    # Ctrl-C reaches the whole group, and so does SLURM's SIGTERM.
    os.kill(run.pid, number) if number == signal.SIGKILL else os.killpg(run.pid, number)
    found, output = run.finish()
    assert (found, "Traceback" in output) == (status, False), output
    assert number == signal.SIGKILL or "same command resumes" in output
    assert_all_end(family)
    assert_resumes_to_the_undisturbed_result(client, STORE)


def test_stopping_while_a_result_is_lost_with_its_worker_prints_no_traceback(monkeypatch):
    with one_worker_here(threads=1) as client:
        scheduler, (worker,) = client.cluster.scheduler, client.cluster.workers.values()
        unheard, lost = [], []

        async def gather_too_late(keys):
            await worker.close()
            lost.append(await scheduler.gather(keys))
            return lost[-1]

        scheduler.handlers["gather"] = gather_too_late
        client.loop.asyncio_loop.set_exception_handler(lambda _, event: unheard.append(event))
        monkeypatch.setattr(
            MemoryResults, "stop_requested", lambda _: bool(lost) and not client.nthreads()
        )
        with pytest.raises(cvsim.RunError, match="cancelled"):
            cvsim.run(ENDLESS, client=client)
        assert_left_clean(client)
        client.nthreads()  # a round trip, in which what waited on the futures ends
        gc.collect()  # asyncio reports a task's error when it collects the task
        assert lost[0]["status"] == "error"
        assert not unheard


def test_a_killed_worker_then_status_a_second_writer_and_cancel(processes, client, cli):
    def workers():
        return [p for p in run.children() if not is_gone(p) and "spawn_main" in str(p.cmdline())]

    run = start(processes, "--workers", 1)
    wait_for_checkpoint(run)
    (victim,) = workers()
    victim.kill()
    wait_for(lambda: [p for p in workers() if p != victim], "a new worker")
    wait_for_checkpoint(run)
    wait_for_checkpoint(run)  # the first may hold only the dead worker's results

    status = json.loads(cli("status", STORE, "--format", "json").out)
    assert (status["state"], status["total"]) == ("running", 2 * 10**11)
    assert min(status["saved"], status["done"], status["rate"], status["seconds_left"]) > 0
    assert "replications/s" in cli("status", STORE).out
    assert "another run is writing" in cli("run", "spec.yaml", "--store", STORE).err

    family = run.children(recursive=True)
    assert f"Stopped process {run.pid}" in cli("cancel", STORE).out
    assert "cancelled" in run.finish()[1]
    assert_all_end(family)
    assert "stopped" in cli("status", STORE).out
    assert_resumes_to_the_undisturbed_result(client, STORE)
    assert "complete" in cli("status", STORE).out
    assert cli("cancel", STORE).out == "Nothing is running.\n"


@pytest.mark.full
def test_sigkill_of_the_driver_at_twenty_moments(processes, client):
    _, address = processes.scheduler()
    processes.worker(address)
    moments, progress = random.Random(0), [0]
    steps = moments.sample(range(1, 11), 10)  # more than one whole checkpoint
    command = ["run", write_yaml("spec.yaml", ENDLESS), "--store", STORE, "--cluster", address]
    for attempt in range(20):
        if inside_a_checkpoint := attempt % 2:
            run = processes.python(die_in_checkpoint.__file__, steps.pop(), *command)
        else:
            run = processes.cvsim(*command)
            time.sleep(moments.uniform(0.5, 5))
            run.kill()
        status, output = run.finish()
        assert status == -9, output
        assert not inside_a_checkpoint or any(STORE.glob("run/lock/*/stage"))
        progress.append(saved(STORE))
        if STORE.exists():
            assert xr.open_zarr(STORE).replications.sum() <= progress[-1]
    assert progress == sorted(progress)
    assert progress[-1] > 0
    assert_resumes_to_the_undisturbed_result(client, STORE)


def needs_namespaces():
    command = ["unshare", "--map-root-user", "--mount", "--uts", "true"]
    if not shutil.which("unshare") or subprocess.run(command, check=False).returncode:
        pytest.skip("needs Linux namespaces")


def test_the_lock_of_a_writer_on_another_host(processes, client):
    needs_namespaces()
    script = 'hostname node7 && exec "$0" -m cvsim run spec.yaml --store store.zarr --workers 1'
    write_yaml("spec.yaml", ENDLESS)
    run = processes.start("unshare", "--map-root-user", "--uts", "sh", "-c", script, sys.executable)
    wait_for_checkpoint(run)
    with pytest.raises(cvsim.StoreError, match=r"another run is writing.*on node7"):
        cvsim.run(ENDLESS, STORE, client)
    run.kill()
    run.finish()
    assert_resumes_to_the_undisturbed_result(client, STORE)


def test_a_full_disk(processes, client):
    needs_namespaces()
    Path("disk").mkdir()
    write_yaml("spec.yaml", ENDLESS)
    script = """
        mount -t tmpfs -o size=2m none disk || exit 9
        "$0" -m cvsim run spec.yaml --store disk/store.zarr --workers 1 & run=$!
        until ls disk/store.zarr/counts/*/c > /dev/null 2>&1; do sleep 0.1; done
        while kill -0 $run 2> /dev/null; do
            cat /dev/zero >> disk/filler 2> /dev/null; sleep 0.01
        done
        wait $run; status=$?
        cp -r disk/store.zarr . && exit $status
    """
    command = ["unshare", "--map-root-user", "--mount", "bash", "-c", script, sys.executable]
    status, output = processes.start(*command).finish()
    assert (status, "Traceback" in output) == (1, False), output
    assert "No space left on device. The store keeps its last checkpoint" in output
    assert saved(STORE) > 0
    assert xr.open_zarr(STORE).replications.sum() <= saved(STORE)  # the view may lag
    assert_resumes_to_the_undisturbed_result(client, STORE)
    assert xr.open_zarr(STORE).replications.sum() == saved(STORE)
