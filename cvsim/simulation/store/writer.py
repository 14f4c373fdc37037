"""Creating, extending and checkpointing a store."""

import contextlib
import errno
import functools
import shutil
import time
import uuid
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from cvsim.errors import RunError, StoreError
from cvsim.simulation.distribution import Distribution
from cvsim.simulation.plan.shards import Shard
from cvsim.simulation.spec.grid import Cell
from cvsim.simulation.spec.outline import Outline
from cvsim.simulation.store.arrays import Files, encode_draws, encode_part
from cvsim.simulation.store.dataset import Summary
from cvsim.simulation.store.location import writable
from cvsim.simulation.store.lock import RUN, Lock
from cvsim.simulation.store.manifest import (
    COUNTS,
    MANIFEST,
    Manifest,
    group_metadata,
    installed_versions,
    read_manifest,
)
from cvsim.simulation.store.reading import distributions, stored_dataset
from cvsim.simulation.store.results import Results, Update
from cvsim.simulation.store.retrying import retried
from cvsim.simulation.store.staging import Transaction, sync_folder, write_files
from cvsim.simulation.store.view import encode_view, stage_view

# The view costs most of a checkpoint and only plain xarray reads it, so during a run it may lag.
VIEW_SECONDS = 30.0

_ASIDE = ".cvsim-new-"


def is_vacant(path: Path) -> bool:
    """Whether a new store can go here without replacing anything."""
    try:
        if not path.is_dir():
            return not path.exists()
        return all(entry.name.startswith(_ASIDE) for entry in path.iterdir())
    except OSError as error:
        raise StoreError(f"{path}: cannot be read: {error.strerror}. Check the path.") from None


def manifest_for(path: Path, wanted: Outline, shard: Shard | None = None) -> Manifest:
    """The store's manifest once `wanted` has joined it. Writes nothing."""
    if is_vacant(writable(path)):
        manifest = Manifest(uuid.uuid4().hex, wanted, wanted, [], {}, shard)
    else:
        manifest = read_manifest(path)
    try:
        outline = manifest.outline
        if [*outline.grid.values] != [*wanted.grid.values] and not outline.differences(wanted):
            code_path = wanted.attached.get("code_path")
            manifest = manifest.with_outline(outline.with_all_keys(code_path))
        if differences := manifest.outline.differences(wanted):
            lines = "".join(f"\n  {difference}" for difference in differences)
            raise StoreError(
                f"the spec contradicts the store:{lines}\nUse another store, or change the spec."
            )
        _check_the_shard(manifest, wanted, shard)
        outline = manifest.outline.extended_by(wanted)
    except StoreError as error:
        raise StoreError(f"{path}: {error}") from None
    versions = list(manifest.versions)
    if installed_versions() not in versions:
        versions.append(installed_versions())
    asked = {cell: None for cell in wanted.grid.cells() if cell not in manifest.entries}
    entries = {**manifest.entries, **asked}
    return Manifest(manifest.store_id, outline, wanted, versions, entries, shard)


def _check_the_shard(manifest: Manifest, wanted: Outline, shard: Shard | None) -> None:
    if manifest.shard is None and shard is not None:
        raise StoreError("it is a whole store. Give each shard a new store of its own.")
    if manifest.shard != shard:
        raise StoreError(
            f"it holds only shard {manifest.shard}. Resume it with --shard {manifest.shard}, join "
            "it to the others with 'cvsim merge', or use another store."
        )
    if shard and not manifest.outline.has_the_cells_and_replications_of(wanted):
        raise StoreError(
            f"it is shard {shard} of a spec with other cells or replications, and a part cannot "
            "grow. Merge the parts and top the whole store up, or use another store."
        )


class StoreWriter(Results):
    """The one writer of a store. It holds the lock from construction until `close`."""

    def __init__(self, path: Path, wanted: Outline, shard: Shard | None = None) -> None:
        self.path, self._view_due = path, 0.0
        self._count_metadata: Files = {}  # of the arrays of counts, which never change
        manifest = manifest_for(path, wanted, shard)  # refuse before anything is touched
        with self._explaining_failures():
            if is_vacant(path):
                _create(path, manifest)
            self._lock = Lock(path)
        try:
            self.manifest = manifest_for(path, wanted, shard)  # a writer may have just finished
            self._summaries = {
                cell: Summary.of(counts, self.manifest.outline.probabilities)
                for cell, counts in distributions(path, self.manifest.entries)
            }
            self.save({})
        except BaseException:
            self.close()
            raise

    def load(self, cells: Iterable[Cell]) -> Iterator[tuple[Cell, Distribution]]:
        return distributions(self.path, {cell: self.manifest.entries[cell] for cell in cells})

    def credit(self, versions: list[dict[str, str]]) -> None:
        """Note other installations whose draws the next checkpoint holds."""
        new = [each for each in versions if each not in self.manifest.versions]
        self.manifest = replace(self.manifest, versions=self.manifest.versions + new)

    def save(self, updates: Mapping[Cell, Update], interim: bool = False) -> None:
        with_view = not interim or time.monotonic() > self._view_due
        with self._explaining_failures():
            self._checkpoint(updates, with_view)
        if with_view:
            self._view_due = time.monotonic() + VIEW_SECONDS

    def _checkpoint(self, updates: Mapping[Cell, Update], with_view: bool) -> None:
        transaction, manifest = Transaction(self.path, self._lock.folder), self.manifest
        counts = {cell: update.distribution for cell, update in updates.items()}
        if counts:
            part = f"{time.time_ns():016x}{uuid.uuid4().hex[:8]}"
            files, entries = encode_part(part, counts)
            transaction.put_folder(f"{COUNTS}/{part}", files)
            metadata = f"{COUNTS}/{part}/zarr.json"
            self._count_metadata[metadata] = files[metadata]
            manifest = replace(manifest, entries={**manifest.entries, **entries})
        draws = _encode_new_draws(self.path, manifest, updates)
        transaction.put_files(draws)
        groups = _groups(manifest)
        transaction.put_files({MANIFEST: groups[MANIFEST]})  # the commit point

        probabilities = manifest.outline.probabilities
        summaries = self._summaries | {c: Summary.of(d, probabilities) for c, d in counts.items()}
        in_use = {entry.part for entry in manifest.entries.values() if entry}
        if with_view or draws:
            nested = groups | self._metadata_of(in_use)
            stage_view(transaction, self.path, encode_view(manifest, summaries, draws, nested))
        for folder in (self.path / COUNTS).iterdir():
            if folder.is_dir() and folder.name not in in_use:
                transaction.remove(f"{COUNTS}/{folder.name}")
        transaction.commit()
        self.manifest, self._summaries = manifest, summaries

    def _metadata_of(self, parts: set[str]) -> Files:
        known = self._count_metadata
        self._count_metadata = {
            name: known.get(name) or retried((self.path / name).read_bytes)
            for name in (f"{COUNTS}/{part}/zarr.json" for part in parts)
        }
        return self._count_metadata

    @contextlib.contextmanager
    def _explaining_failures(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            lock = getattr(self, "_lock", None)
            if lock and not lock.folder.exists():
                raise RunError(
                    f"{self.path}: this run lost its lock: the store was moved or removed, or "
                    "another run took it over while this one was suspended."
                ) from None
            if not lock and error.errno not in (errno.ENOSPC, errno.EDQUOT):
                message = f"{self.path}: cannot be written: {error.strerror}. Use another store."
                raise StoreError(message) from None
            raise RunError(
                f"{self.path}: cannot be written: {error.strerror}. The store keeps its last "
                "checkpoint. Free some space or mend the disk, then run the same command to resume."
            ) from None

    def publish(self, progress: dict[str, Any]) -> None:
        self._lock.progress = progress

    def stop_requested(self) -> bool:
        return self._lock.stop_requested

    def dataset(self) -> xr.Dataset:
        wanted, stored = self.manifest.requested, self.manifest.outline.probabilities
        columns = [stored.index(probability) for probability in wanted.probabilities]
        summaries = {
            c: replace(s, critical_value=s.critical_value[columns], std_error=s.std_error[columns])
            for c, s in self._summaries.items()
        }
        return stored_dataset(self.path, self.manifest, wanted, summaries)

    def close(self) -> None:
        self._lock.release()


def _groups(manifest: Manifest) -> Files:
    return {MANIFEST: manifest.encode(), f"{RUN}/zarr.json": group_metadata({})}


def _encode_new_draws(path: Path, manifest: Manifest, updates: Mapping[Cell, Update]) -> Files:
    if not manifest.outline.keep_draws:
        return {}
    additions = {}
    for row, cell in enumerate(manifest.entries):
        if cell in updates:
            draws = np.concatenate(updates[cell].new_draws)
            additions[row] = (updates[cell].distribution.replications - len(draws), draws)
    longest = max((entry.replications for entry in manifest.entries.values() if entry), default=0)
    return encode_draws(path, (len(manifest.entries), longest), additions)


def _create(path: Path, manifest: Manifest) -> None:
    """Build the empty store aside and rename it, so that it exists whole or not at all."""
    path = path.resolve()
    draws = _encode_new_draws(path, manifest, {})
    groups = _groups(manifest)
    files = groups | draws | encode_view(manifest, {}, draws, groups)
    # An empty folder is filled and not replaced: it may be a mount point, or have its own rights.
    in_place = path.exists()
    aside = (path if in_place else path.parent) / f"{_ASIDE}{uuid.uuid4().hex}"
    try:
        aside.mkdir(parents=True)
        write_files(aside, files)
        for name in (COUNTS, RUN) if in_place else ("",):  # the first checkpoint adds the view
            retried(functools.partial((aside / name).rename, path / name))
    except OSError as error:
        if error.errno not in (errno.ENOTEMPTY, errno.EEXIST) or not path.exists():
            raise  # otherwise another run has just made it
    finally:
        shutil.rmtree(aside, ignore_errors=True)
    sync_folder(path.parent)
