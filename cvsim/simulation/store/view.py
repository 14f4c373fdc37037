"""The arrays at the top of a store, which plain xarray opens."""

import json
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import zarr
from zarr.core.buffer import cpu
from zarr.storage import MemoryStore

from cvsim.simulation.spec.grid import Cell
from cvsim.simulation.store.arrays import DRAWS, Files, as_files
from cvsim.simulation.store.dataset import Summary, build_dataset
from cvsim.simulation.store.manifest import Manifest
from cvsim.simulation.store.staging import Transaction


def encode_view(
    manifest: Manifest, summaries: Mapping[Cell, Summary], draws: Files, nested: Files
) -> Files:
    """`draws` holds the metadata of the draws' array, if any, and `nested` that of the groups."""
    dataset = build_dataset(manifest.outline, summaries, manifest.versions, manifest.shard)
    grid = manifest.outline.grid
    memory: dict[str, Any] = {}
    if draws:
        rows = {cell: row for row, cell in enumerate(manifest.entries)}
        numbers = np.reshape([rows.get(cell, -1) for cell in grid.cells()], grid.shape)
        dataset["draws_row"] = (grid.axes, numbers, {"long_name": f"the cell's row in {DRAWS}"})
    # One chunk an array, always written: then one rename replaces all of its values.
    encoding = {name: {"chunks": variable.shape} for name, variable in dataset.variables.items()}
    store = MemoryStore(memory)
    dataset.to_zarr(
        store, zarr_format=3, consolidated=False, encoding=encoding, write_empty_chunks=True
    )
    metadata = f"{DRAWS}/zarr.json"
    if draws:
        memory[metadata] = cpu.Buffer.from_bytes(draws[metadata])
    with warnings.catch_warnings():
        # Zarr warns if metadata is consolidated, and xarray warns every reader if it is not.
        warnings.filterwarnings("ignore", message="Consolidated metadata")
        zarr.consolidate_metadata(store)
    memory.pop(metadata, None)
    view = as_files(memory)
    # Zarr believes the consolidated list, and hides whatever it leaves out.
    top = json.loads(view["zarr.json"])
    for name, content in sorted(nested.items()):
        top["consolidated_metadata"]["metadata"][name.removesuffix("/zarr.json")] = json.loads(
            content
        )
    return view | {"zarr.json": json.dumps(top).encode()}


def stage_view(transaction: Transaction, store: Path, view: Files) -> None:
    """Stage whatever differs from the disk. That also mends a view that a crash left behind."""
    changed = {name: content for name, content in view.items() if _differs(store / name, content)}
    for array in dict.fromkeys(name.split("/")[0] for name in changed if "/" in name):
        files = {name: content for name, content in view.items() if name.startswith(f"{array}/")}
        if f"{array}/zarr.json" in changed:
            transaction.put_folder(array, files)
        else:
            transaction.put_files({name: files[name] for name in files if name in changed})
    if "zarr.json" in changed:
        transaction.put_files({"zarr.json": view["zarr.json"]})


def _differs(file: Path, content: bytes) -> bool:
    try:
        return file.read_bytes() != content
    except OSError:
        return True
