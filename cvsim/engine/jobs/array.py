"""The shards of a job array. Their parts lie inside the store until they are merged into it."""

import json
import shutil
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from cvsim.engine.slurm.ids import array_ranges
from cvsim.errors import StoreError, logger
from cvsim.simulation.plan.progress import Progress
from cvsim.simulation.plan.shards import Shard, check_can_be_sharded
from cvsim.simulation.spec.outline import Outline
from cvsim.simulation.store.lock import RUN, current_owner
from cvsim.simulation.store.manifest import Manifest, read_manifest
from cvsim.simulation.store.merging import merge_parts
from cvsim.simulation.store.reading import done_and_goal
from cvsim.simulation.store.retrying import retried
from cvsim.simulation.store.writer import is_vacant

PARTS = f"{RUN}/parts"

_PLAN = f"{PARTS}/plan.json"
_RECENT_SECONDS = 30


@dataclass(frozen=True)
class ArrayPlan:
    """The shards divide what the store lacked when the array was first submitted."""

    store: Path
    outline: Outline
    count: int
    held: tuple[int, ...]

    @classmethod
    def read(cls, store: Path) -> Self | None:
        try:
            plan = json.loads(retried((store / _PLAN).read_text))
        except (FileNotFoundError, NotADirectoryError):
            return None
        except (OSError, ValueError):
            raise StoreError(f"{store / _PLAN}: cannot be read. Remove its folder.") from None
        return cls(store, Outline.from_json(plan["outline"]), plan["count"], tuple(plan["held"]))

    @classmethod
    def for_submission(cls, store: Path, manifest: Manifest, count: int) -> Self:
        """The earlier plan, if it is for the same work and is unfinished. Writes nothing."""
        outline = manifest.requested
        check_can_be_sharded(outline, 1)
        held = tuple(map(manifest.replications, outline.grid.cells()))
        left = outline.replications - min(held)
        fresh = cls(store, outline, max(min(count, left), 0), held if any(held) else ())
        earlier = cls.read(store)
        if earlier is None or not any(earlier._done()):
            return fresh
        if not manifest.lacking(earlier.outline):
            return fresh  # another run has done that work since
        if not earlier.outline.has_the_cells_and_replications_of(outline):
            raise StoreError(
                f"{store}: it has unmerged shards of a spec with other cells or replications "
                f"({earlier.outline.replications:,}). Submit that spec to finish them, or remove "
                f"{store / PARTS} to give them up."
            )
        if earlier.count != fresh.count:
            logger.warning(f"The run keeps the {earlier.count} shards that it began with.")
        return earlier

    def shard(self, index: int) -> Shard:
        return Shard(index, self.count, self.held)

    def part(self, index: int) -> Path:
        return self.store / PARTS / f"part-{index}.zarr"

    @property
    def indices(self) -> range:
        return range(1, self.count + 1)

    def save(self) -> None:
        if self.read(self.store) != self:
            shutil.rmtree(self.store / PARTS, ignore_errors=True)
            (self.store / PARTS).mkdir()
            plan = {"outline": self.outline.to_json(), "count": self.count, "held": self.held}
            (self.store / f"{_PLAN}.new").write_text(json.dumps(plan))
            (self.store / f"{_PLAN}.new").rename(self.store / _PLAN)

    def _shares(self) -> dict[int, tuple[int, int]]:
        """Done and total, of the parts that have begun."""
        if self.read(self.store) != self:
            return {}
        begun = (index for index in self.indices if not is_vacant(self.part(index)))
        return {index: read_manifest(self.part(index)).share_done() for index in begun}

    def _done(self) -> list[int]:
        return [done for done, _ in self._shares().values()]

    def missing(self) -> list[int]:
        finished = {index for index, (done, total) in self._shares().items() if done >= total}
        return [index for index in self.indices if index not in finished]

    def saved(self) -> int:
        """The replications in the store when the array began, and those in the parts."""
        return sum(self.held) + sum(self._done())

    def running(self) -> list[Progress]:
        """A task that was killed leaves its last heartbeat, so old ones are left out."""
        owners = filter(None, (current_owner(self.part(index)) for index in self.indices))
        beats = [beat for beat in (owner.heartbeat() for owner in owners) if beat.get("progress")]
        since = max((beat["time"] for beat in beats), default=0) - _RECENT_SECONDS
        return [Progress(**beat["progress"]) for beat in beats if beat["time"] > since]


def check_leaves_the_array_alone(store: Path, manifest: Manifest) -> None:
    """Shards that top a store up start where it ended, so no other run may move that end."""
    plan = ArrayPlan.read(store)
    if plan is None or not plan.held:
        return
    if manifest.lacking(manifest.requested) & manifest.lacking(plan.outline):
        raise StoreError(
            f"{store}: an array is topping this store up. Let it finish, or submit it again. To "
            f"give up its work, cancel it and remove {store / PARTS}."
        )


def merge_array(store: Path) -> None:
    """Merge the parts into the store, and remove them."""
    plan = ArrayPlan.read(store)
    if plan is None:
        done, goal = done_and_goal(store)
        if done < goal:
            raise StoreError(f"{store}: its shards are gone. Submit it again.")
    elif read_manifest(store).lacking(plan.outline):
        if missing := plan.missing():
            raise StoreError(
                f"{store}: shards {array_ranges(missing)} of {plan.count} are unfinished. Submit "
                "it again to run only those."
            )
        merge_parts([*map(plan.part, plan.indices)], store)
    shutil.rmtree(store / PARTS, ignore_errors=True)
