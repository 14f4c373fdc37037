"""The same numbers, however and wherever a spec runs."""

import os
import threading

import psutil
import pytest
from jupyter_client.manager import start_new_kernel

import cvsim
from cvsim.engine import driver, task
from cvsim.engine.graph import compile_batch
from cvsim.engine.local import local_pool
from cvsim.simulation.plan.ledger import Batch, Ledger
from cvsim.simulation.plan.scans import scans_of

from support.clusters import assert_left_clean
from support.processes import PATIENCE, listening_addresses, wait_for
from support.specs import assert_same_numbers, checksums, small, undisturbed_checksums


@pytest.mark.slow
@pytest.mark.parametrize("workers", [1, 2])
def test_any_number_of_worker_processes(workers):
    spec, environment = small(replications=50_000), dict(os.environ)
    assert checksums(cvsim.run(spec, workers=workers)) == undisturbed_checksums(spec)
    assert not [p for p in psutil.Process().children() if "spawn_main" in " ".join(p.cmdline())]
    assert {k: os.environ.get(k) for k in ("OMP_NUM_THREADS", "MALLOC_TRIM_THRESHOLD_")} == {
        k: environment.get(k) for k in ("OMP_NUM_THREADS", "MALLOC_TRIM_THRESHOLD_")
    }


def test_axes_reordered_and_extended(client):
    base = small(model=[1, 3], keep_draws=True)
    wider = dict(reversed(base.items())) | {"T": [55, 40, 30], "k": ["t-sig", 9, "aic", 0]}
    wider |= {"model": [3, 2, 1]}
    assert_same_numbers(cvsim.run(base, client=client), cvsim.run(wider, client=client))


def test_the_local_cluster_is_private_and_single_threaded(monkeypatch):
    monkeypatch.delenv("OPENBLAS_NUM_THREADS")
    with local_pool(1) as pool:
        assert pool.client.scheduler.address.startswith("tls://127.0.0.1")
        assert listening_addresses(psutil.Process()) == {"127.0.0.1"}
        assert list(pool.client.run(os.getenv, "OPENBLAS_NUM_THREADS").values()) == ["1"]


def test_a_batch_returns_as_one_tally(client):
    spec = small(T=30, replications=700)
    graph, key = compile_batch(Batch(scans_of(cvsim.Spec(**spec))[0], [*range(0, 701, 10)], False))
    assert (len(graph), len(graph[key].dependencies)) == (71, 70)
    found = [counts.checksum for counts in client.get(graph, key).distributions]
    assert found == undisturbed_checksums(spec)


def test_the_window_is_bounded_and_the_callers_cluster_is_left_clean(client, monkeypatch):
    monkeypatch.setattr(Ledger, "_task_seconds", lambda *_: 0)
    held, send = [], driver.Driver._send

    def counting(self, *arguments, **keywords):
        send(self, *arguments, **keywords)
        held.append(sum(flight.batch.tasks for flight in self._flights.values()))

    monkeypatch.setattr(driver.Driver, "_send", counting)
    cvsim.run(small(replications=1000), client=client)
    assert len(held) > 25
    assert max(held) <= 2 * driver.TASKS_PER_THREAD
    assert_left_clean(client)


def test_a_failed_run_leaves_the_callers_cluster_clean(client, monkeypatch):
    monkeypatch.setattr(task, "simulate", lambda *_: 1 / 0)
    with pytest.raises(cvsim.RunError) as kept:  # as a notebook keeps its last traceback
        cvsim.run(small(), client=client)
    assert_left_clean(client)
    assert "ZeroDivisionError" in str(kept.value)


def test_workers_that_return_nothing_are_pointed_out(client, monkeypatch, caplog):
    def held_back(*arguments, simulate=task.simulate):
        wait_for(lambda: "cannot reach each other" in caplog.text, "the notice")
        return simulate(*arguments)

    monkeypatch.setattr(driver, "QUIET_SECONDS", 0.1)
    monkeypatch.setattr(task, "simulate", held_back)
    assert checksums(cvsim.run(small(), client=client)) == undisturbed_checksums(small())


def test_precision_is_reached_or_the_cap_is_reported(client, caplog):
    spec = small(probabilities=[0.05], precision=0.015, replications=10**6)
    dataset = cvsim.run(spec, "store", client)
    assert (dataset.std_error <= 0.015).all()
    assert (dataset.replications < 100_000).all()
    assert not caplog.text
    tighter = spec | {"precision": 0.001, "replications": 120_000}
    assert checksums(cvsim.run(tighter, "store", client)) == undisturbed_checksums(tighter)
    assert "4 cells met the cap" in caplog.text


def test_from_a_thread(client):
    found = []
    thread = threading.Thread(target=lambda: found.append(cvsim.run(small(), client=client)))
    thread.start()
    thread.join(PATIENCE)
    assert checksums(found[0]) == undisturbed_checksums(small())


CALL = f"import cvsim\nprint('once')\nprint(cvsim.run({small()}).checksum.values.ravel().tolist())"


def test_from_a_script_with_no_main_guard(processes, tmp_path):
    (tmp_path / "script.py").write_text(CALL)
    expected = f"once\n{undisturbed_checksums(small())}\n"
    assert processes.python("script.py").finish() == (0, expected)


@pytest.mark.slow
def test_from_a_notebook():
    manager, kernel = start_new_kernel(startup_timeout=PATIENCE)
    printed = {"stdout": "", "stderr": ""}

    def keep(message):
        if message["msg_type"] == "stream":
            printed[message["content"]["name"]] += message["content"]["text"]

    try:
        reply = kernel.execute_interactive(CALL, output_hook=keep, timeout=PATIENCE)
    finally:
        kernel.stop_channels()
        manager.shutdown_kernel(now=True)
    assert reply["content"]["status"] == "ok", reply["content"]
    assert printed["stdout"] == f"once\n{undisturbed_checksums(small())}\n"
    assert "100%" in printed["stderr"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"workers": 0}, "workers must be from 1"),
        ({"workers": 10**6}, "workers must be from 1"),
        ({"client": "tcp://127.0.0.1:1"}, "running dask.distributed.Client"),
        ({"workers": 1, "cluster": "x.yaml"}, "not both"),
        ({"cluster": "x.yaml"}, "no such cluster profile"),
        ({"cluster": "http://127.0.0.1:1"}, "not a scheduler's address"),
    ],
)
def test_a_bad_venue_is_refused_before_the_store_is_made(options, message, tmp_path):
    with pytest.raises(cvsim.InputError, match=message):
        cvsim.run(small(), "store", **options)
    assert not list(tmp_path.iterdir())
