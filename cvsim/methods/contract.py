"""What every test provides. What only some can do is in `abilities`."""

from abc import abstractmethod
from collections.abc import Callable, Hashable, Sequence
from typing import ClassVar, Literal, NamedTuple, Self

from cvsim.dgp import find_generator
from cvsim.dgp.base import Generator
from cvsim.dgp.normals import StreamName
from cvsim.errors import SpecError
from cvsim.fields import MAX_T, Options
from cvsim.methods.finding import Finding
from cvsim.numerics.arrays import Floats

Tail = Literal["lower", "upper", "two-sided"]

# Series (R, T), or (R, T, variables), to statistics (procedures, R), with NaN where there is none.
Scanner = Callable[[Floats], Floats]

# A test of either of these nulls implies an order of integration.
UNIT_ROOT, STATIONARITY = "the unit root", "stationarity"


class Wording(NamedTuple):
    title: str
    null: str
    alternative: str
    null_in_brief: str = UNIT_ROOT  # to follow "Reject"
    caveat: str = ""


class Procedure(Options):
    """A test with all its options chosen, which are its fields.

    Its docstring, with Examples and References, and those of its fields are the user's help.
    """

    name: ClassVar[str]
    short_name: ClassVar[str]  # heads a column
    citation: ClassVar[str]
    default_null: ClassVar[str] = "random-walk"
    # Seeded results depend on it, so a released test never changes it. A new one takes lanes.
    default_stream: ClassVar[StreamName] = "numpy"
    longest: ClassVar[int] = MAX_T
    # The keys that its function takes by position, after the series.
    positional_keys: ClassVar[tuple[str, ...]] = ()
    # Keys that take numbers and names alike. Their labels in a grid are always strings.
    text_keys: ClassVar[tuple[str, ...]] = ()
    # Keys that count observations. Users give them in their series' own dates.
    date_keys: ClassVar[tuple[str, ...]] = ()
    # The key whose unrejected values make a confidence set.
    inverted_key: ClassVar[str | None] = None
    # The terms of the regression that a comparison of series shows.
    headline_terms: ClassVar[tuple[str, ...]] = ()

    @classmethod
    @abstractmethod
    def scanner(cls, procedures: Sequence[Self], T: int) -> Scanner:
        """One pass over the series that serves all `procedures`, which share a `scan_group`."""

    @abstractmethod
    def length_problem(self, T: int) -> str | None:
        """Why a series of length T is too short, if it is."""

    @abstractmethod
    def wording(self) -> Wording: ...

    def examine(self, y: Floats) -> Finding:
        """The statistic of one series by the scanner's kernel, and whatever goes with it."""
        return Finding(self.scanner([self], len(y))(y[None]).item())

    @property
    def rejection_tail(self) -> Tail:
        return "lower"

    def null_generator(self) -> Generator:
        return find_generator(self.default_null)()

    def scan_group(self) -> Hashable:
        """Procedures with equal groups can share a scan."""
        return self

    def statistic_key(self, T: int) -> Hashable:
        """Equal for options that give the same statistic. Its repr keys the cache and the atlas."""
        return tuple(self.model_dump().items())

    def default_replications(self, T: int) -> int:
        """100,000, falling to 10,000 for the longest series."""
        return min(100_000, max(10_000, 10**5 // T * 1_000))


def shortest(procedure: Procedure, start: int = 1) -> int | None:
    """The first T from `start` that works."""
    sizes = range(start, procedure.longest + 1)
    return next((T for T in sizes if procedure.length_problem(T) is None), None)


def check_length(procedure: Procedure, T: int) -> None:
    if procedure.longest < T:
        raise SpecError(f"T = {T:,} is over the limit of {procedure.longest:,}.", ("T",))
    if problem := procedure.length_problem(T):
        smallest = shortest(procedure, T + 1)
        mend = f"The smallest T that works is {smallest}." if smallest else "No larger T works."
        raise SpecError(f"T = {T} does not work: {problem}. {mend}", ("T",))
