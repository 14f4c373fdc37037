"""Copying a finished store, to a URL or from one."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from cvsim.errors import StoreError
from cvsim.simulation.store.location import Location, StorePath, Url, locate
from cvsim.simulation.store.lock import RUN, current_owner
from cvsim.simulation.store.manifest import MANIFEST, read_manifest
from cvsim.simulation.store.reading import check_whole, done_and_goal

# Without these a folder is not taken for a store, so a copy that is cut short misleads nobody.
_LAST = (MANIFEST, "zarr.json")


def copy_store(
    source: StorePath, destination: StorePath, *, storage_options: Mapping[str, Any] | None = None
) -> None:
    """Copy a finished store to a URL, or from one, and check the copy's counts.

    Parameters
    ----------
    source, destination
        Each is a folder or a URL, such as ``s3://bucket/table.zarr``. The destination must be
        empty, or hold an interrupted copy of the same store.
    storage_options
        For fsspec, such as ``{"profile": "work"}``.

    Raises
    ------
    StoreError
        If the source is unfinished or damaged, or the destination holds anything else.
    """
    origin, target = locate(source, storage_options), locate(destination, storage_options)
    manifest = read_manifest(origin)
    if isinstance(origin, Path) and (owner := current_owner(origin)) and owner.is_alive():
        raise StoreError(f"{origin}: {owner} is writing to this store. Copy it when that is done.")
    done, goal = done_and_goal(origin)
    if done < goal:
        raise StoreError(
            f"{origin}: unfinished, with {done:,} of {goal:,} replications. Run its spec to the "
            "end, or with as many replications as it has, and copy it then."
        )
    names = [name for name in _files(origin) if _belongs(name)]
    if isinstance(origin, Url) and MANIFEST not in names:
        raise StoreError(f"{origin}: its server lists no files, so it can be read but not copied.")
    present = _files(target)
    if not set(present) <= set(names) or not all(_same(origin, target, n) for n in present):
        raise StoreError(f"{target}: it holds other files, which were left alone. Use a new name.")
    for name in sorted(set(names) - set(present), key=lambda n: (n in _LAST, n == "zarr.json")):
        _write(target / name, (origin / name).read_bytes())
    if read_manifest(target) != manifest:
        raise StoreError(f"{origin}: it changed meanwhile. Remove {target}, and copy it again.")
    check_whole(target)


def _belongs(name: str) -> bool:
    """A name from a server must not lead out of the destination."""
    is_plain = not {"", ".."} & set(name.split("/")) and not set(name) & set("\\:")
    return is_plain and (not name.startswith(f"{RUN}/") or name == f"{RUN}/zarr.json")


def _files(store: Location) -> list[str]:
    if isinstance(store, Url):
        return store.files()
    if store.is_file():
        return [""]
    found = (file for file in store.rglob("*") if file.is_file() and file.suffix != ".partial")
    return [file.relative_to(store).as_posix() for file in found]


def _same(origin: Location, target: Location, name: str) -> bool:
    return (origin / name).read_bytes() == (target / name).read_bytes()


def _write(file: Location, content: bytes) -> None:
    if isinstance(file, Url):
        file.write_bytes(content)
        return
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        aside = file.with_name(f"{file.name}.partial")
        aside.write_bytes(content)
        aside.replace(file)
    except OSError as error:
        raise StoreError(f"{file}: cannot be written: {error.strerror}.") from None
