"""Counts and draws as Zarr arrays. Zarr encodes into memory, and the writer moves the files."""

import contextlib
from collections.abc import Mapping
from typing import Any

import numpy as np
import zarr
from numpy.typing import NDArray
from zarr.codecs import BloscCodec, Crc32cCodec
from zarr.storage import MemoryStore

from cvsim.numerics.arrays import Floats
from cvsim.simulation.distribution import Distribution
from cvsim.simulation.spec.grid import Cell
from cvsim.simulation.store.location import Location, Url
from cvsim.simulation.store.manifest import ABSENT, COUNTS, Entry, damaged, unreadable
from cvsim.simulation.store.retrying import retried

DRAWS = "draws_by_cell"
_DRAWS_CHUNK = 2**16

Files = dict[str, bytes]  # by path within the store


def as_files(memory: Mapping[str, Any], folder: str = "") -> Files:
    return {folder + key: buffer.to_bytes() for key, buffer in memory.items()}


def _create(memory: dict[str, Any], **layout: Any) -> Any:
    codecs = [BloscCodec(cname="zstd", clevel=1, shuffle="shuffle", typesize=8), Crc32cCodec()]
    return zarr.create_array(MemoryStore(memory), compressors=codecs, zarr_format=3, **layout)


def encode_part(part: str, cells: Mapping[Cell, Distribution]) -> tuple[Files, dict[Cell, Entry]]:
    """One array of two rows, bucket and count, with the cells side by side."""
    entries, offset = {}, 0
    for cell, distribution in cells.items():
        size = len(distribution.buckets)
        totals = (distribution.replications, distribution.non_finite, distribution.checksum)
        entries[cell] = Entry(*totals, part, offset, size)
        offset += size
    memory: dict[str, Any] = {}
    chunks = (2, min(max(offset, 1), 2**20))
    array = _create(
        memory, shape=(2, offset), chunks=chunks, dtype="int64", dimension_names=("row", part)
    )
    array[:] = np.concatenate([[d.buckets, d.counts] for d in cells.values()], axis=1)
    return as_files(memory, f"{COUNTS}/{part}/"), entries


def _read(path: Location, name: str, selection: Any) -> NDArray[Any]:
    def read() -> NDArray[Any]:
        found = path / name
        where: dict[str, Any] = {"store": found}
        if isinstance(found, Url):
            where = {"store": found.address, "storage_options": dict(found.options) or None}
        return np.asarray(zarr.open_array(**where, mode="r", zarr_format=3)[selection])

    try:
        return retried(read)
    except Exception as error:  # Zarr and its codecs have no common error class
        if isinstance(error, OSError) and not isinstance(error, ABSENT):
            raise unreadable(path / name, error) from None
        if isinstance(path, Url):
            with contextlib.suppress(FileNotFoundError):
                (path / name / "zarr.json").read_bytes()  # it explains a fault of the network
        raise damaged(path, f"{name} cannot be read ({type(error).__name__})") from error


def read_part(path: Location, entries: Mapping[Cell, Entry]) -> dict[Cell, Distribution]:
    """The checked counts of cells that share a part."""
    name = f"{COUNTS}/{next(iter(entries.values())).part}"
    table, cells = _read(path, name, ...), {}
    if table.ndim != 2 or len(table) != 2:
        raise damaged(path, f"{name} has the wrong shape")
    for cell, entry in entries.items():
        buckets, counts = table[:, entry.offset : entry.offset + entry.size]
        cells[cell] = Distribution(buckets.astype(np.int32), counts.copy(), entry.non_finite)
        if cells[cell].checksum != entry.checksum:
            raise damaged(path, f"the counts in {name} do not match their checksum")
    return cells


def encode_draws(
    path: Location, shape: tuple[int, int], additions: Mapping[int, tuple[int, Floats]]
) -> Files:
    """The array's metadata, and the chunks that change. `additions` is row: (start, draws)."""
    memory: dict[str, Any] = {}
    array = _create(
        memory,
        shape=shape,
        chunks=(1, _DRAWS_CHUNK),
        dtype="float64",
        fill_value=np.nan,
        dimension_names=("cell", "replication"),
    )
    for row, (start, draws) in additions.items():
        chunk_start = start - start % _DRAWS_CHUNK
        if start > chunk_start:
            draws = np.append(_read(path, DRAWS, np.s_[row, chunk_start:start]), draws)
        array[row, chunk_start : chunk_start + len(draws)] = draws
    return as_files(memory, f"{DRAWS}/")


def read_draws(path: Location, row: int, replications: int, checksum: int) -> Floats:
    draws = _read(path, DRAWS, np.s_[row, :replications])
    if Distribution.of(draws).checksum != checksum:  # Zarr reads a lost chunk as NaN
        raise damaged(path, f"row {row} of {DRAWS} does not match the counts")
    return draws
