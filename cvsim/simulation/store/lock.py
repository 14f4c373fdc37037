"""One writer at a time, on any file system that renames atomically.

File locks are often absent or node-local on clusters, so the lock is a folder, run/lock, that holds
its owner's folder. The owner keeps a heartbeat there, and stages every write there. A successor
takes over by moving that folder away. So a writer that was only asleep finds its renames failing,
and cannot harm the store.
"""

import contextlib
import errno
import json
import os
import shutil
import socket
import threading
import time
import uuid
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import psutil

from cvsim.errors import StoreError
from cvsim.simulation.store.retrying import retried

RUN = "run"
BEAT_SECONDS = 0.5
SILENCE_SECONDS = 10.0  # a writer on another host that is silent this long is dead
_LONG_AGO_SECONDS = 600.0
_SHORT_SILENCE_SECONDS = 3.0
_BEAT_BYTES = 1024


class StoreInUseError(StoreError):
    """Another run is writing to the store."""


@dataclass(frozen=True)
class Owner:
    """The holder of a store's lock, dead or alive."""

    folder: Path
    identity: dict[str, Any]

    def __str__(self) -> str:
        return f"process {self.identity.get('pid', '?')} on {self.identity.get('host', '?')}"

    def heartbeat(self) -> dict[str, Any]:
        return _read_json(self.folder / "heartbeat.json")

    def is_alive(self, patience: float = SILENCE_SECONDS) -> bool:
        """Ask this machine if the owner ran here. Else watch the heartbeat for a change."""
        known = self.has_process()
        return self.is_beating(patience) if known is None else known

    def has_process(self) -> bool | None:
        """None if this machine cannot tell."""
        if self.identity.get("machine") != _machine():
            return None
        try:
            process = psutil.Process(self.identity["pid"])
            if process.status() == psutil.STATUS_ZOMBIE:
                return False
            # A start that differs may be another process's, or the clock may have been set.
            return True if abs(process.create_time() - self.identity["started"]) < 2 else None
        except psutil.NoSuchProcess:
            return False
        except psutil.AccessDenied:
            return None

    def is_beating(self, patience: float) -> bool:
        first = self.heartbeat()
        if time.time() - first.get("time", time.time()) > _LONG_AGO_SECONDS:
            patience = min(patience, _SHORT_SILENCE_SECONDS)  # not zero: its clock may be slow
        deadline = time.monotonic() + patience
        while time.monotonic() < deadline and self.folder.exists():
            time.sleep(0.1)
            if self.heartbeat() not in (first, {}):
                return True
        return False

    def ask_to_stop(self) -> None:
        with contextlib.suppress(FileNotFoundError):
            (self.folder / "stop").write_text("stop")


def current_owner(store: Path) -> Owner | None:
    try:
        folder = next((store / RUN / "lock").iterdir(), None)
    except FileNotFoundError:
        return None
    return Owner(folder, _read_json(folder / "owner.json")) if folder else None


class Lock:
    """Held from construction until `release`."""

    def __init__(self, store: Path) -> None:
        token = uuid.uuid4().hex
        self.folder = store / RUN / "lock" / token
        self.progress: dict[str, Any] = {}  # published with each heartbeat
        self.stop_requested = False
        self._released = threading.Event()
        claim = store / RUN / f"claim-{token}"
        try:
            (claim / token).mkdir(parents=True)
            (claim / token / "owner.json").write_text(json.dumps(_identity()))
            # NFS remembers for a minute that a file is absent, but shows new content at once.
            (claim / token / "stop").touch()
            self._beat(claim / token)
            self._acquire(store, claim)
        finally:
            shutil.rmtree(claim, ignore_errors=True)
        self._heart = threading.Thread(target=self._keep_beating, daemon=True)
        self._heart.start()

    def _acquire(self, store: Path, claim: Path) -> None:
        while True:
            try:
                retried(lambda: claim.rename(self.folder.parent))  # only if that is absent or empty
                return
            except OSError as error:
                if error.errno not in (errno.ENOTEMPTY, errno.EEXIST):
                    raise
            owner = current_owner(store)
            if owner is not None and owner.is_alive():
                raise StoreInUseError(
                    f"{store}: another run is writing to this store ({owner}). Wait for it, stop "
                    "it with 'cvsim cancel', or use another store."
                )
            if owner is not None:
                _discard(owner.folder)
            with contextlib.suppress(OSError):  # Windows renames onto no folder, even an empty one
                self.folder.parent.rmdir()

    def _beat(self, folder: Path) -> None:
        # In place and of one size: that needs no free space, and NFS shows it on the next open.
        beat = json.dumps({"time": time.time(), "progress": self.progress})
        heartbeat = folder / "heartbeat.json"
        with heartbeat.open("r+" if heartbeat.exists() else "w") as file:
            file.write(beat.ljust(_BEAT_BYTES))

    def _keep_beating(self) -> None:
        while not self._released.wait(BEAT_SECONDS):
            with contextlib.suppress(OSError):  # the next checkpoint reports the trouble
                self._beat(self.folder)
                self.stop_requested = bool((self.folder / "stop").read_bytes())

    def release(self) -> None:
        self._released.set()
        self._heart.join()
        shutil.rmtree(self.folder, ignore_errors=True)
        with contextlib.suppress(OSError):
            self.folder.parent.rmdir()


def _discard(folder: Path) -> None:
    """Only one successor's rename can succeed, and it cannot hit any other owner."""
    grave = folder.parent.with_name(f"dead-{folder.name}")
    with contextlib.suppress(FileNotFoundError):
        retried(lambda: folder.rename(grave))
    shutil.rmtree(grave, ignore_errors=True)


def _machine() -> str:
    """Equal only where process ids mean the same: containers may share a host name."""
    marks = [socket.gethostname()]
    with contextlib.suppress(OSError):
        marks.append(Path("/proc/sys/kernel/random/boot_id").read_text().strip())
        marks.append(str(Path("/proc/self/ns/pid").readlink()))
    return " ".join(marks)


def _identity() -> dict[str, Any]:
    process = {"pid": os.getpid(), "started": psutil.Process().create_time()}
    return process | {"host": socket.gethostname(), "machine": _machine()}


def _read_json(file: Path) -> dict[str, Any]:
    try:
        return dict(json.loads(retried(file.read_text)))
    except (OSError, ValueError, TypeError):
        return {}
