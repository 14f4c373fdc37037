"""The manifest: one file that says what a store holds and where each cell's counts are."""

import hashlib
import json
from dataclasses import dataclass, replace
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple, Self

from cvsim.errors import StoreError
from cvsim.simulation.spec.grid import Cell
from cvsim.simulation.spec.outline import Outline
from cvsim.version import __version__

FORMAT_VERSION = 1
VERSION_KEY = "cvsim_format_version"

COUNTS = "counts"
MANIFEST = f"{COUNTS}/zarr.json"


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

    def encode(self) -> bytes:
        body = {
            "store_id": self.store_id,
            "outline": self.outline.to_json(),
            "requested": self.requested.to_json(),
            "versions": self.versions,
            "cells": list(self.entries.items()),
        }
        return group_metadata({VERSION_KEY: FORMAT_VERSION, "sha256": _digest(body), "store": body})

    def with_outline(self, outline: Outline) -> Self:
        """The manifest under an outline that has more keys, each with one value."""
        defaults = {key: values[0] for key, values in outline.grid.values.items()}
        entries = {
            tuple((defaults | self.outline.grid.named(cell)).values()): entry
            for cell, entry in self.entries.items()
        }
        return replace(self, outline=outline, entries=entries)


def group_metadata(attributes: dict[str, Any]) -> bytes:
    return json.dumps({"zarr_format": 3, "node_type": "group", "attributes": attributes}).encode()


def installed_versions() -> dict[str, str]:
    return {"cvsim": __version__} | {name: version(name) for name in ("numpy", "numba", "zarr")}


def damaged(path: Path, what: str) -> StoreError:
    return StoreError(
        f"{path}: the store is damaged: {what}. Restore it from a copy, or move it aside and run "
        "its spec again: the same seed gives the same numbers."
    )


def read_manifest(path: Path) -> Manifest:
    if not path.exists():
        raise StoreError(f"{path}: no such store. Check the path, or make it with 'cvsim run'.")
    top, attributes = _attributes(path / "zarr.json"), _attributes(path / MANIFEST)
    stated = [found[VERSION_KEY] for found in (attributes, top) if VERSION_KEY in found]
    if not stated:
        raise StoreError(
            f"{path}: not a cvsim store, so it was left untouched. A store is a folder that "
            "'cvsim run' made."
        )
    for found in stated:
        if isinstance(found, int) and found > FORMAT_VERSION:
            raise StoreError(
                f"{path}: the store has the newer format version {found}, and this cvsim reads up "
                f"to {FORMAT_VERSION}. Upgrade cvsim."
            )
    body = attributes.get("store")
    if body is None or attributes.get("sha256") != _digest(body):
        raise damaged(path, f"{MANIFEST} is missing or altered")
    entries = {tuple(cell): entry and Entry(*entry) for cell, entry in body["cells"]}
    outlines = Outline.from_json(body["outline"]), Outline.from_json(body["requested"])
    return Manifest(body["store_id"], *outlines, body["versions"], entries)


def _attributes(file: Path) -> dict[str, Any]:
    try:
        return dict(json.loads(file.read_bytes())["attributes"])
    except PermissionError:
        raise StoreError(f"{file}: permission denied. Ask its owner for read access.") from None
    except (OSError, ValueError, KeyError, TypeError, RecursionError):
        return {}


def _digest(body: Any) -> str:
    return hashlib.sha256(json.dumps(body, sort_keys=True).encode()).hexdigest()
