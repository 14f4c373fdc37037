"""Atomic checkpoints, and the one writer."""

import contextlib
import errno
import itertools
import json
import os
import shutil
import threading
import time
from pathlib import Path
from types import SimpleNamespace

import pytest
import xarray as xr
import zarr

import cvsim
from cvsim.simulation.plan.scans import scans_of
from cvsim.simulation.spec.outline import Outline
from cvsim.simulation.store import lock, reading, retrying
from cvsim.simulation.store.results import Update
from cvsim.simulation.store.writer import StoreWriter

from support.processes import wait_for
from support.specs import small

STORE = Path("store.zarr")


def writer_for(**keys):
    return StoreWriter(STORE, Outline.of(cvsim.Spec(**small(**keys))))


def write(replications, **keys):
    """One checkpoint that takes every cell to `replications`."""
    keys |= {"replications": replications}
    with contextlib.closing(writer_for(**keys)) as writer:
        updates = {}
        for scan in scans_of(cvsim.Spec(**small(**keys))):
            done = {cell: counts.replications for cell, counts in writer.load(scan.cells)}
            tally = scan.simulate(0, replications)
            for row, cell in enumerate(scan.cells):
                draws = [tally.draws[row, done.get(cell, 0) :]] if scan.keep_draws else []
                updates[cell] = Update(tally.distributions[row], draws)
        writer.save(updates)


class Crash(BaseException):
    pass


@pytest.mark.slow
def test_a_crash_before_any_rename_leaves_the_old_state_or_the_new(monkeypatch):
    keys = {"T": 30, "keep_draws": True}
    write(100, k=0, **keys)
    shutil.copytree(STORE, "old")
    write(200, k=[0, 1], **keys)
    final, seen = cvsim.open_store(STORE).load(), set()

    def crashing(rename, countdown):
        def wrapper(source, target):
            if next(countdown) <= 0 and "stage" in source.parts + Path(target).parts:
                raise Crash
            return rename(source, target)

        return wrapper

    for survived in itertools.count(1):
        shutil.rmtree(STORE)
        shutil.copytree("old", STORE)
        with monkeypatch.context() as patch, contextlib.suppress(Crash):
            countdown = itertools.count(survived, -1)
            for name in ("rename", "replace"):
                patch.setattr(Path, name, crashing(getattr(Path, name), countdown))
            write(200, k=[0, 1], **keys)
            break
        seen.add(tuple(cvsim.open_store(STORE).load().replications.values.ravel()))
        write(200, k=[0, 1], **keys)
        xr.testing.assert_identical(cvsim.open_store(STORE).load(), final)
        xr.testing.assert_equal(xr.open_zarr(STORE).checksum.load(), final.checksum)
    assert seen == {(100,), (100, 0), (200, 200)}


def test_a_failed_write_changes_nothing(monkeypatch):
    write(100)

    def full(descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(cvsim.RunError, match=r"No space left.*keeps its last checkpoint"):
        write(200)
    assert (cvsim.open_store(STORE).replications == 100).all()


def test_replaced_counts_are_removed():
    for replications in (100, 200, 300):
        write(replications)
    assert sum(path.is_dir() for path in (STORE / "counts").iterdir()) == 1


def test_a_reader_overtaken_by_a_checkpoint_reads_the_new_one(monkeypatch):
    write(100)
    read_part = reading.read_part

    def overtaken(path, entries):
        monkeypatch.setattr(reading, "read_part", read_part)
        write(200)
        return read_part(path, entries)

    monkeypatch.setattr(reading, "read_part", overtaken)
    assert (cvsim.open_store(STORE).replications == 200).all()


def pretend_it_is_elsewhere():
    file = lock.current_owner(STORE).folder / "owner.json"
    file.write_text(json.dumps(json.loads(file.read_text()) | {"host": "n7", "machine": "n7"}))


@pytest.mark.parametrize("elsewhere", [False, True])
def test_a_second_writer_is_refused(elsewhere):
    with contextlib.closing(writer_for()):
        if elsewhere:
            pretend_it_is_elsewhere()
        with pytest.raises(
            cvsim.StoreError, match=f"another run is writing.*process {os.getpid()}"
        ):
            writer_for()
    writer_for().close()


@pytest.mark.slow
def test_a_writer_that_slept_through_a_takeover_cannot_write(monkeypatch):
    monkeypatch.setattr(lock, "BEAT_SECONDS", 3600)
    sleeper = writer_for()
    pretend_it_is_elsewhere()
    heartbeat = lock.current_owner(STORE).folder / "heartbeat.json"
    heartbeat.write_text(json.dumps({"time": time.time() - 3600}))
    with contextlib.closing(writer_for(T=50)):
        with pytest.raises(cvsim.RunError, match="lost its lock"):
            sleeper.save({})
        sleeper.close()
        assert lock.current_owner(STORE) is not None
    assert cvsim.open_store(STORE)["T"].values.tolist() == [30, 40, 50]


def change(name, **changes):
    file = lock.current_owner(STORE).folder / name
    file.write_text(json.dumps(json.loads(file.read_text()) | changes))


def test_a_step_of_the_clock_frees_no_lock():
    with contextlib.closing(writer_for()):
        change("owner.json", started=lock.current_owner(STORE).identity["started"] + 5)
        with pytest.raises(cvsim.StoreError, match="another run is writing"):
            writer_for()


def test_nor_does_a_writer_whose_clock_is_an_hour_slow(monkeypatch):
    clock, here = time.time, threading.current_thread()
    slow = SimpleNamespace(monotonic=time.monotonic, sleep=time.sleep)
    slow.time = lambda: clock() - (0 if threading.current_thread() is here else 3600)
    monkeypatch.setattr(lock, "time", slow)
    with contextlib.closing(writer_for()):
        pretend_it_is_elsewhere()
        owner = lock.current_owner(STORE)
        wait_for(lambda: owner.heartbeat().get("time", clock()) < clock() - 3000, "a heartbeat")
        with pytest.raises(cvsim.StoreError, match="another run is writing"):
            writer_for()


def test_a_request_to_stop_makes_no_new_file_for_nfs_to_miss():
    with contextlib.closing(writer_for()) as writer:
        owner = lock.current_owner(STORE)
        before = set(owner.folder.iterdir())
        assert not writer.stop_requested()
        owner.ask_to_stop()
        wait_for(writer.stop_requested, "the request to be seen")
        assert set(owner.folder.iterdir()) == before


@pytest.mark.parametrize(("owner", "name"), [(Path, "read_bytes"), (zarr, "open_array")])
def test_a_stale_handle_is_tried_again_and_is_never_called_damage(monkeypatch, owner, name):
    write(100)
    read, failures = getattr(owner, name), [2]

    def stale(*arguments, **keywords):
        if failures[0]:
            failures[0] -= 1
            raise OSError(errno.ESTALE, os.strerror(errno.ESTALE))
        return read(*arguments, **keywords)

    monkeypatch.setattr(owner, name, stale)
    monkeypatch.setattr(retrying, "PAUSES", (0, 0, 0))
    assert (cvsim.open_store(STORE).replications == 100).all()
    failures[0] = 100
    with pytest.raises(cvsim.StoreError, match="cannot be read just now: Stale"):
        cvsim.open_store(STORE)
