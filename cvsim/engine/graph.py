"""A batch as a Dask graph: one task for each range of replications, and a tree that merges them."""

import itertools
import operator
import pickle
import pkgutil
import uuid
from typing import Any

from dask.task_spec import Task, TaskRef

from cvsim.simulation.plan.build import build
from cvsim.simulation.plan.ledger import Batch

FAN_IN = 8

Key = tuple[str, str, int]


def compile_batch(batch: Batch) -> tuple[dict[Key, Task], Key]:
    """The graph, and the key of its one result."""
    token, scan = uuid.uuid4().hex, pickle.dumps(batch.scan)
    graph: dict[Key, Task] = {}

    def add(function: str, *args: Any) -> Key:
        # By name: then the scheduler needs no cvsim, and a worker that lacks it can say so.
        key = (f"cvsim-{function}", token, len(graph))
        found = Task(None, pkgutil.resolve_name, f"cvsim.engine.task:{function}")
        graph[key] = Task(key, operator.call, found, *args)
        return key

    level = [add("simulate", build(), scan, *span) for span in itertools.pairwise(batch.edges)]
    while len(level) > 1:
        groups = [level[i : i + FAN_IN] for i in range(0, len(level), FAN_IN)]
        level = [add("merge", *map(TaskRef, keys)) if len(keys) > 1 else keys[0] for keys in groups]
    return graph, level[0]
