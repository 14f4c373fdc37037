"""Checking that some stores are all the shards of one run, and are finished."""

import contextlib
import hashlib
import json
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from cvsim.errors import InputError, StoreError, brief
from cvsim.simulation.store.location import Location
from cvsim.simulation.store.manifest import Manifest, read_manifest
from cvsim.simulation.store.reading import check_whole

_NAMED = 5
_ONLY_LABELS = ("name", "title", "probabilities", "code_path")


def read_part(part: Location) -> Manifest:
    """With any keys that its test has gained since, unless that would import a user's code."""
    manifest = read_manifest(part)
    if "sources" not in manifest.outline.attached:
        with contextlib.suppress(InputError):  # a later release's parts can still join each other
            return manifest.with_outline(manifest.outline.with_all_keys(None))
    return manifest


def in_order(parts: Sequence[Location]) -> list[Location]:
    """The parts from shard 1 to shard N. All their counts and draws are read, to check them."""
    if not parts:
        raise StoreError("there are no parts to merge. Name those that 'cvsim run --shard' made.")
    runs, shards, unfinished = [], [], []
    for part in parts:  # no manifest is kept, so that memory does not grow with the parts
        manifest = read_part(part)
        if manifest.shard is None:
            raise StoreError(f"{part}: a whole store, not a part that 'cvsim run --shard' made.")
        runs.append(hashlib.sha256(json.dumps(_run_of(manifest)).encode()).digest())
        shards.append((manifest.shard.index, manifest.shard.count))
        done, total = manifest.share_done()
        if done < total:
            unfinished.append(f"{part} ({done:,} of {total:,} replications)")
    _refuse_a_foreign_part(parts, runs)
    by_index, count = dict[int, Location](), shards[0][1]
    for part, (index, _) in zip(parts, shards, strict=True):
        if index in by_index:
            raise StoreError(
                f"shard {index}/{count} is repeated, in {by_index[index]} and {part}. Name it once."
            )
        by_index[index] = part
    missing = [f"{index}/{count}" for index in range(1, count + 1) if index not in by_index]
    problems = [f"no part holds shard {some_of(missing)}"] if missing else []
    problems += [f"unfinished: {some_of(unfinished)}"] if unfinished else []
    if problems:
        raise StoreError(f"{'; '.join(problems)}. Run those shards to the end, and merge again.")
    for part in parts:
        check_whole(part)
    return [by_index[index] for index in sorted(by_index)]


def some_of(names: Iterable[str]) -> str:
    names = list(names)
    more = f" and {len(names) - _NAMED:,} more" if len(names) > _NAMED else ""
    return ", ".join(names[:_NAMED]) + more


def _run_of(manifest: Manifest) -> dict[str, Any]:
    """All that decides which draws the parts of a run hold between them."""
    assert manifest.shard is not None
    given = manifest.outline.spec_keys()
    keys = {key: value for key, value in given.items() if key not in _ONLY_LABELS}
    return keys | {
        "the number of shards": manifest.shard.count,
        "the code's hash": manifest.outline.attached.get("sources"),
        "the first replication": manifest.shard.held,
    }


def _refuse_a_foreign_part(parts: Sequence[Location], runs: list[bytes]) -> None:
    usual = Counter(runs).most_common(1)[0][0]
    if foreign := [part for part, run in zip(parts, runs, strict=True) if run != usual]:
        model = parts[runs.index(usual)]
        its, theirs = (_run_of(read_part(part)) for part in (foreign[0], model))
        key = next((key for key in its | theirs if its.get(key) != theirs.get(key)), "test")
        raise StoreError(
            f"{some_of(map(str, foreign))}: of another run than {model}: {key} is "
            f"{brief(its.get(key))}, not {brief(theirs.get(key))}. Merge the parts of one run."
        )
