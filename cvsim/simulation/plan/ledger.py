"""What is done, what is in flight and what comes next. It holds only the scans now running."""

import math
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from cvsim.numerics.arrays import Floats
from cvsim.simulation.distribution import Distribution
from cvsim.simulation.plan.scans import Scan, Tally
from cvsim.simulation.plan.sizing import (
    SMALLEST_TASK,
    TASK_SECONDS,
    batch_tasks,
    task_seconds,
    task_size,
)
from cvsim.simulation.plan.stopping import StoppingRule
from cvsim.simulation.spec.grid import Cell

_SHORTEST_SHARE = 0.1  # of a full task
_UNTRIED_BATCHES = 3  # in flight while a scan's cost is only a guess
_RELIABLE_SECONDS = 0.02  # a shorter task is mostly set-up, and says little of the time left

Load = Callable[[Iterable[Cell]], Iterator[tuple[Cell, Distribution]]]
# A cell, all its counts so far, and its new draws if they are kept.
Arrival = tuple[Cell, Distribution, Floats | None]


@dataclass(eq=False)
class Batch:
    """Consecutive tasks of one scan, which return as one merged tally."""

    scan: Scan
    edges: list[int]  # task i runs replications edges[i]..edges[i+1]-1
    is_probe: bool  # one tiny task, to learn the cost
    tally: Tally | None = None

    @property
    def tasks(self) -> int:
        return len(self.edges) - 1


@dataclass
class _CellState:
    """Positions in the cell's stream."""

    first: int
    done: int
    goal: int
    sent: int
    counts: Distribution | None = None

    @property
    def unfinished(self) -> bool:
        return self.done < self.goal


@dataclass(eq=False)
class _ScanState:
    scan: Scan
    cells: dict[Cell, _CellState]
    seconds_each: float | None = None  # the last reliable cost of a replication
    costs: dict[frozenset[Cell], float] = field(default_factory=dict)  # the last, by who shared it
    batches: deque[Batch] = field(default_factory=deque)

    def cost_of(self, cells: frozenset[Cell]) -> float | None:
        if cells in self.costs:
            return self.costs[cells]
        return min((cost for group, cost in self.costs.items() if cells < group), default=None)

    @property
    def left(self) -> int:
        unfinished = [cell for cell in self.cells.values() if cell.unfinished]
        if not unfinished:
            return 0
        return max(cell.goal for cell in unfinished) - min(cell.done for cell in unfinished)


class Ledger:
    """Tallies count in the order of their replications, whatever order they arrive in.

    So a cell always holds replications 0..n-1 for some n, which is all that a resume must know.
    A shard's cells have `spans` of the stream, and fill those from their start in the same way.
    """

    def __init__(
        self,
        scans: list[Scan],
        rule: StoppingRule,
        load: Load,
        spans: Mapping[Cell, range] | None = None,
    ) -> None:
        self._rule, self._load, self._is_shard = rule, load, spans is not None
        self._cells: dict[Cell, _CellState] = {}
        fresh = range(rule.goal(Distribution.of([])))
        for cell in (cell for scan in scans for cell in scan.cells):
            span = spans[cell] if spans else fresh
            self._cells[cell] = _CellState(span.start, span.start, span.stop, span.start)
        for cell, counts in load(self._cells):
            known = self._cells[cell]
            known.done = known.sent = known.first + counts.replications
            known.goal = self._goal(known, counts)
        states = (_ScanState(scan, {c: self._cells[c] for c in scan.cells}) for scan in scans)
        self._waiting = deque(state for state in states if state.left)
        self._waiting_steps = sum(state.left * state.scan.T for state in self._waiting)
        self._running: list[_ScanState] = []
        self._step_seconds: float | None = None  # for one observation of one replication
        self.done = sum(cell.done - cell.first for cell in self._cells.values())
        self.total = sum(cell.goal - cell.first for cell in self._cells.values())

    @property
    def finished(self) -> bool:
        return not self._waiting and not self._running

    @property
    def tasks_in_flight(self) -> int:
        """Tasks that are sent and not yet counted, those that wait for earlier ones included."""
        return sum(batch.tasks for state in self._running for batch in state.batches)

    @property
    def core_seconds_left(self) -> float | None:
        if self._step_seconds is None:
            return None
        return self._waiting_steps * self._step_seconds + sum(
            state.left * (state.seconds_each or state.scan.T * self._step_seconds)
            for state in self._running
        )

    def next_batch(self, tasks: int, threads: int) -> Batch | None:
        """At most `tasks` tasks, or None if nothing can be sent until a tally arrives."""
        for state in self._running:
            if batch := self._cut(state, tasks, threads):
                return batch
        if not self._waiting:
            return None
        state = self._waiting.popleft()
        self._waiting_steps -= state.left * state.scan.T
        for cell, counts in self._load(c for c, known in state.cells.items() if known.unfinished):
            state.cells[cell].counts = counts
        self._running.append(state)
        return self._cut(state, tasks, threads)

    def _cut(self, state: _ScanState, tasks: int, threads: int) -> Batch | None:
        cells = list(state.cells.values())
        unsent = {i: c.sent for i, c in enumerate(cells) if c.unfinished and c.sent < c.goal}
        if not unsent or any(batch.is_probe for batch in state.batches):
            return None
        if state.seconds_each is None and len(state.batches) >= _UNTRIED_BATCHES:
            return None
        # The cells furthest behind catch up first; from there on they share tasks with the rest.
        start = min(unsent.values())
        members = [position for position, sent in unsent.items() if sent == start]
        ahead = [sent if sent > start else cells[i].goal for i, sent in unsent.items()]
        limit = min(self._rule.next_review(start), *ahead)
        scan = state.scan.only(members)
        cost = state.cost_of(frozenset(scan.cells))
        if cost is None:
            edges = [start, min(start + SMALLEST_TASK, limit)]
        else:
            seconds = self._task_seconds(threads)
            if state.seconds_each is None:
                seconds = min(seconds, TASK_SECONDS)
            size = task_size(scan, cost, seconds)
            tasks = min(tasks, batch_tasks(scan, size))
            first = start - start % math.gcd(size, scan.block_size)
            edges = [start, *range(first + size, limit, size)[:tasks], limit][: tasks + 1]
        for position in members:
            cells[position].sent = edges[-1]
        state.batches.append(Batch(scan, edges, is_probe=cost is None))
        return state.batches[-1]

    def _task_seconds(self, threads: int) -> float:
        """Towards the end tasks shrink, so that the workers finish together."""
        share = (self.core_seconds_left or 0) / (4 * threads)
        full = task_seconds(threads)
        return min(max(share, _SHORTEST_SHARE * full), full)

    def collect(self) -> Iterator[Arrival]:
        """Count the batches whose turn has come."""
        for state in self._running:
            while state.batches and (tally := state.batches[0].tally):
                batch = state.batches.popleft()
                self._learn_cost(state, batch, tally.seconds_each)
                for row, cell in enumerate(batch.scan.cells):
                    if state.cells[cell].unfinished:  # else it reached its precision meanwhile
                        counts = self._add(state.cells[cell], tally.distributions[row])
                        yield cell, counts, None if tally.draws is None else tally.draws[row]
        self._running = [state for state in self._running if state.left or state.batches]

    def _learn_cost(self, state: _ScanState, batch: Batch, seconds_each: float) -> None:
        state.costs[frozenset(batch.scan.cells)] = seconds_each
        seconds = seconds_each * (batch.edges[-1] - batch.edges[0]) / batch.tasks
        if not batch.is_probe and seconds > _RELIABLE_SECONDS:
            state.seconds_each, self._step_seconds = seconds_each, seconds_each / state.scan.T

    def _goal(self, cell: _CellState, counts: Distribution) -> int:
        return cell.goal if self._is_shard else self._rule.goal(counts)

    def _add(self, cell: _CellState, addition: Distribution) -> Distribution:
        counts = Distribution.merge([cell.counts, addition]) if cell.counts else addition
        done, goal = cell.first + counts.replications, self._goal(cell, counts)
        self.done += done - cell.done
        self.total += goal - cell.goal
        cell.done, cell.goal = done, goal
        cell.counts = counts if cell.unfinished else None
        return counts
