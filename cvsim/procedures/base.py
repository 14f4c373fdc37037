"""What the engine needs from a test."""

from abc import abstractmethod
from collections.abc import Callable, Hashable, Sequence
from typing import ClassVar, Literal, Self

import numpy as np
from numpy.typing import NDArray

from cvsim.errors import SpecError
from cvsim.fields import Options

MAX_T = 100_000

Tail = Literal["lower", "upper"]

# Series (R, T) to statistics (procedures, R), with NaN where there is none.
Scanner = Callable[[NDArray[np.float64]], NDArray[np.float64]]


class Procedure(Options):
    """A test with all its options chosen. A subclass's fields are the test's spec keys."""

    name: ClassVar[str]
    citation: ClassVar[str]
    tail: ClassVar[Tail]
    default_null: ClassVar[str]
    # Keys that take numbers and names alike. Their labels in a grid are always strings.
    text_keys: ClassVar[tuple[str, ...]] = ()

    @classmethod
    @abstractmethod
    def scanner(cls, procedures: Sequence[Self], T: int) -> Scanner:
        """One pass over the series that serves all `procedures`, which share a `scan_group`."""

    @abstractmethod
    def length_problem(self, T: int) -> str | None:
        """Why a series of length T cannot be tested, if it cannot."""

    def scan_group(self) -> Hashable:
        """Procedures with equal groups can share a scan."""
        return None

    def ignored_keys(self) -> dict[str, str]:
        """Keys that are set to no effect, each with the reason."""
        return {}

    def check_length(self, T: int) -> None:
        problem = self.length_problem(T)
        if problem is None:
            return
        longer = (n for n in range(T + 1, MAX_T + 1) if self.length_problem(n) is None)
        smallest = next(longer, None)
        mend = f"The smallest T that works is {smallest}." if smallest else "No larger T works."
        raise SpecError(f"T = {T} does not work: {problem}. {mend}", ("T",))


def refuse_ignored_keys(procedures: Sequence[Procedure]) -> None:
    """A key must matter somewhere in a grid, or the user expects what will not happen."""
    for key, reason in procedures[0].ignored_keys().items():
        if all(key in procedure.ignored_keys() for procedure in procedures):
            raise SpecError(f"{key}: {reason}", (key,))
