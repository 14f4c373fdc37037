"""Telling the user how far a long simulation has come."""

import time

from cvsim.errors import logger

LONG_SECONDS = 10  # a wait that earns a notice


class Countdown:
    """At most one notice for each tenth of the work, and none within `LONG_SECONDS` of the last."""

    def __init__(self, total: int) -> None:
        self._total, self._told = total, 0
        self._began = self._last = time.monotonic()

    def reached(self, done: int) -> None:
        now = time.monotonic()
        left = (now - self._began) * (self._total - done) / done
        if (
            done >= self._told + self._total / 10
            and min(now - self._last, 2 * left) >= LONG_SECONDS
        ):
            self._told, self._last = done, now
            logger.warning(
                f"{done / self._total:.0%} of the draws are done: about {left:,.0f} s more."
            )
