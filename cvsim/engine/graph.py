"""A batch as a Dask graph: one task for each range of replications, and one that merges them.

A merge may wait for a free thread as long as a task takes, so there is no second level of merges.
"""

import inspect
import itertools
import operator
import pickle
import pkgutil
import uuid
from typing import Any

from dask.task_spec import Task, TaskRef

from cvsim.simulation.plan.build import build
from cvsim.simulation.plan.ledger import Batch

# Dask then keeps a task at the scheduler until a thread is free. Otherwise it guesses whether to.
_QUEUED = {"_data_producer": True} if "_data_producer" in inspect.signature(Task).parameters else {}

Key = tuple[str, str, int]


def compile_batch(batch: Batch) -> tuple[dict[Key, Task], Key]:
    """The graph, and the key of its one result."""
    token, scan = uuid.uuid4().hex, pickle.dumps(batch.scan)
    graph: dict[Key, Task] = {}

    def add(function: str, *args: Any, **options: Any) -> Key:
        # By name: then the scheduler needs no cvsim, and a worker that lacks it can say so.
        key = (f"cvsim-{function}", token, len(graph))
        found = Task(None, pkgutil.resolve_name, f"cvsim.engine.task:{function}")
        graph[key] = Task(key, operator.call, found, *args, **options)
        return key

    spans = itertools.pairwise(batch.edges)
    keys = [add("simulate", build(), scan, *span, **_QUEUED) for span in spans]
    return graph, add("merge", *map(TaskRef, keys)) if len(keys) > 1 else keys[0]
