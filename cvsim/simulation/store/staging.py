"""Durable writes: all files are written aside first, then renamed into place in order."""

import contextlib
import os
import shutil
import uuid
from functools import partial
from pathlib import Path

from cvsim.simulation.store.arrays import Files
from cvsim.simulation.store.retrying import retried


def write_files(root: Path, files: Files) -> None:
    """Write below `root`, which must exist: it is never made anew."""
    for name, content in files.items():
        for folder in reversed(Path(name).parents[:-1]):
            (root / folder).mkdir(exist_ok=True)
        with (root / name).open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())


def sync_folder(folder: Path) -> None:
    with contextlib.suppress(OSError):  # some file systems cannot
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


class Transaction:
    """Changes to `store`, staged inside the writer's lock. A full disk stops it before it acts."""

    def __init__(self, store: Path, lock_folder: Path) -> None:
        self._store, self._stage = store, lock_folder / "stage"
        self._steps: list[tuple[str, bool]] = []  # path, and whether something takes its place
        shutil.rmtree(self._stage, ignore_errors=True)
        self._stage.mkdir()

    def put_files(self, files: Files) -> None:
        """Each file is replaced atomically."""
        write_files(self._stage, files)
        self._steps += [(name, True) for name in files]

    def put_folder(self, folder: str, files: Files) -> None:
        """The folder is replaced by one that holds just `files`."""
        write_files(self._stage, files)
        self._steps += [(folder, False), (folder, True)]

    def remove(self, name: str) -> None:
        self._steps.append((name, False))

    def commit(self) -> None:
        for name, arriving in self._steps:
            target = self._store / name
            if arriving:
                target.parent.mkdir(parents=True, exist_ok=True)
                retried(partial((self._stage / name).replace, target))
                sync_folder(target.parent)
            elif target.exists():
                retried(partial(target.rename, self._stage / uuid.uuid4().hex))
        shutil.rmtree(self._stage, ignore_errors=True)
