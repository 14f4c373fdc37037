"""The manifest: one file that says what a store holds and where each cell's counts are."""

import hashlib
import json
from dataclasses import asdict, dataclass, replace
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple, Self

from cvsim.errors import StoreError
from cvsim.simulation.plan.shards import Shard
from cvsim.simulation.spec.grid import Cell
from cvsim.simulation.spec.outline import Outline
from cvsim.simulation.store.location import Location, Url
from cvsim.simulation.store.retrying import retried
from cvsim.version import __version__

# A release that knew only the first format would take a part for the start of the stream, and would
# not know a stream's name.
FIRST_FORMAT, NEWEST_FORMAT = 1, 2
VERSION_KEY = "cvsim_format_version"

COUNTS = "counts"
MANIFEST = f"{COUNTS}/zarr.json"

ABSENT = (FileNotFoundError, NotADirectoryError, IsADirectoryError)


class Entry(NamedTuple):
    """Where a cell's counts are, and what they must add up to."""

    replications: int
    non_finite: int
    checksum: int
    part: str
    offset: int
    size: int


@dataclass(frozen=True)
class Manifest:
    store_id: str
    outline: Outline
    requested: Outline  # by the last spec that was run
    versions: list[dict[str, str]]  # of each installation that has written to the store
    # Every cell that a spec has asked for, in that order. None until it has replications.
    entries: dict[Cell, Entry | None]
    shard: Shard | None = None  # if the store is one part of a sharded run

    def replications(self, cell: Cell) -> int:
        entry = self.entries.get(cell)
        return entry.replications if entry else 0

    def lacking(self, wanted: Outline) -> set[Cell]:
        """The cells of `wanted` that have fewer replications here than it asks for."""
        return {c for c in wanted.grid.cells() if self.replications(c) < wanted.replications}

    def share_done(self) -> tuple[int, int]:
        """The replications that a part has and those that it should have, summed over cells."""
        assert self.shard is not None
        spans = self.shard.spans(self.outline)
        return sum(map(self.replications, spans)), sum(map(len, spans.values()))

    def encode(self) -> bytes:
        body: dict[str, Any] = {
            "store_id": self.store_id,
            "outline": self.outline.to_json(),
            "requested": self.requested.to_json(),
            "versions": self.versions,
            "cells": list(self.entries.items()),
        }
        if self.shard:
            body["shard"] = asdict(self.shard)
        format = format_of(self.outline, self.shard)
        return group_metadata({VERSION_KEY: format, "sha256": _digest(body), "store": body})

    def with_outline(self, outline: Outline) -> Self:
        """The manifest under an outline that has more keys, each with one value."""
        defaults = {key: values[0] for key, values in outline.grid.values.items()}
        entries = {
            tuple((defaults | self.outline.grid.named(cell)).values()): entry
            for cell, entry in self.entries.items()
        }
        return replace(self, outline=outline, entries=entries)


def format_of(outline: Outline, shard: Shard | None) -> int:
    return NEWEST_FORMAT if shard or outline.stream else FIRST_FORMAT


def group_metadata(attributes: dict[str, Any]) -> bytes:
    return json.dumps({"zarr_format": 3, "node_type": "group", "attributes": attributes}).encode()


def installed_versions() -> dict[str, str]:
    return {"cvsim": __version__} | {name: version(name) for name in ("numpy", "numba", "zarr")}


def damaged(path: Location, what: str) -> StoreError:
    return StoreError(
        f"{path}: the store is damaged: {what}. Restore it from a copy, or move it aside and run "
        "its spec again: the same seed gives the same numbers."
    )


def unreadable(file: Location, error: OSError) -> StoreError:
    if isinstance(error, PermissionError):
        return StoreError(f"{file}: permission denied. Ask its owner for read access.")
    return StoreError(
        f"{file}: cannot be read just now: {error.strerror or error}. Check its disk or its "
        "server, and try again."
    )


def read_manifest(path: Location) -> Manifest:
    attributes, top = _attributes(path / MANIFEST), _attributes(path / "zarr.json")
    stated = [found[VERSION_KEY] for found in (attributes, top) if VERSION_KEY in found]
    if not stated and isinstance(path, Url):
        raise StoreError(f"{path}: no such store. Check the URL.")
    if not stated and isinstance(path, Path) and not path.exists():
        raise StoreError(f"{path}: no such store. Check the path, or make it with 'cvsim run'.")
    if not stated:
        raise StoreError(
            f"{path}: not a cvsim store, so it was left untouched. A store is a folder that "
            "'cvsim run' made."
        )
    for found in stated:
        if isinstance(found, int) and found > NEWEST_FORMAT:
            raise StoreError(
                f"{path}: the store has the newer format version {found}, and this cvsim reads up "
                f"to {NEWEST_FORMAT}. Upgrade cvsim."
            )
    body = attributes.get("store")
    if body is None or attributes.get("sha256") != _digest(body):
        raise damaged(path, f"{MANIFEST} is missing or altered")
    entries = {tuple(cell): entry and Entry(*entry) for cell, entry in body["cells"]}
    outlines = Outline.from_json(body["outline"]), Outline.from_json(body["requested"])
    shard = Shard.from_json(body["shard"]) if "shard" in body else None
    return Manifest(body["store_id"], *outlines, body["versions"], entries, shard)


def _attributes(file: Location) -> dict[str, Any]:
    try:
        content = retried(file.read_bytes)
    except ABSENT:
        return {}
    except OSError as error:
        raise unreadable(file, error) from None
    try:
        return dict(json.loads(content)["attributes"])
    except (ValueError, KeyError, TypeError, RecursionError):
        return {}


def _digest(body: Any) -> str:
    return hashlib.sha256(json.dumps(body, sort_keys=True).encode()).hexdigest()
