"""How far a run has come."""

import time
from collections import deque
from dataclasses import dataclass

_RATE_SECONDS = 15.0


@dataclass(frozen=True)
class Progress:
    """Counts are replications, summed over cells. Under `precision`, `total` is a forecast."""

    done: int
    total: int
    rate: float  # replications a second, lately
    seconds_left: float | None
    workers: int


class RateMeter:
    def __init__(self, done: int) -> None:
        self._marks = deque([(time.monotonic(), done)])

    def rate(self, done: int) -> float:
        now = time.monotonic()
        if done != self._marks[-1][1]:
            self._marks.append((now, done))
        while len(self._marks) > 1 and self._marks[1][0] < now - _RATE_SECONDS:
            self._marks.popleft()
        since, before = self._marks[0]
        return (done - before) / max(now - since, 1e-3)
