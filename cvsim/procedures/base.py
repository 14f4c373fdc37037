"""What the engine needs from a test."""

from abc import abstractmethod
from collections.abc import Callable, Hashable, Sequence
from typing import ClassVar, Literal, Self

import numpy as np
from numpy.typing import NDArray

from cvsim.dgp import find_generator
from cvsim.dgp.base import Generator
from cvsim.dgp.bootstrap import Form
from cvsim.errors import SpecError
from cvsim.fields import Options
from cvsim.procedures.finding import Finding

MAX_T = 100_000

Tail = Literal["lower", "upper", "two-sided"]

# Series (R, T) to statistics (procedures, R), with NaN where there is none.
Scanner = Callable[[NDArray[np.float64]], NDArray[np.float64]]


class Procedure(Options):
    """A test with all its options chosen. A subclass's fields are the test's spec keys."""

    name: ClassVar[str]
    citation: ClassVar[str]
    default_null: ClassVar[str]
    # Keys that take numbers and names alike. Their labels in a grid are always strings.
    text_keys: ClassVar[tuple[str, ...]] = ()
    # Keys that count observations. Users give them in their series' own dates.
    date_keys: ClassVar[tuple[str, ...]] = ()
    # For reports: the null in a few words, a warning, and the terms that a comparison shows.
    null_in_brief: ClassVar[str] = "the unit root"
    caveat: ClassVar[str] = ""
    headline_terms: ClassVar[tuple[str, ...]] = ()

    @property
    def tail(self) -> Tail:
        """Where the test rejects."""
        return "lower"

    @abstractmethod
    def title(self) -> str: ...

    @abstractmethod
    def hypotheses(self) -> tuple[str, str]:
        """The null and the alternative, in words."""

    @abstractmethod
    def examine(self, y: NDArray[np.float64]) -> Finding:
        """The statistic of one series (T,) by the scanner's kernel, and what goes with it."""

    def essentials(self, T: int) -> Hashable:
        """Equal for options that give the same statistic. Its repr keys the cache."""
        return self

    def null_generator(self) -> Generator:
        return find_generator(self.default_null)()

    def bootstrap_form(self) -> Form:
        """The autoregression that holds under the null."""
        return "differences"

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
