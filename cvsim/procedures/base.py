"""What the engine needs from a test."""

from abc import abstractmethod
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from typing import Any, ClassVar, Literal, NamedTuple, Protocol, Self

from cvsim.dgp import find_generator
from cvsim.dgp.base import Floats, Generator
from cvsim.dgp.bootstrap import Bootstrap, Scheme
from cvsim.errors import SpecError
from cvsim.fields import MAX_T, Options
from cvsim.procedures.finding import Finding

Tail = Literal["lower", "upper", "two-sided"]
Source = Literal["simulated", "bootstrap"]
Origin = Source | Literal["given"]  # the last if the user names a generator

# Series (R, T) to statistics (procedures, R), with NaN where there is none.
Scanner = Callable[[Floats], Floats]


class Pilot(Hashable, Protocol):
    """Draws from the data generator that are independent of those that are counted."""

    def blocks(self, replications: int) -> Iterator[Floats]: ...


class Rounding(NamedTuple):
    """A small, saw-toothed function of T: what rounding does to an option."""

    formula: str
    value: Callable[[int], float]


class Procedure(Options):
    """A test with all its options chosen. A subclass's fields are the test's spec keys."""

    name: ClassVar[str]
    citation: ClassVar[str]
    default_null: ClassVar[str] = "random-walk"
    # Keys that take numbers and names alike. Their labels in a grid are always strings.
    text_keys: ClassVar[tuple[str, ...]] = ()
    # Keys that count observations. Users give them in their series' own dates.
    date_keys: ClassVar[tuple[str, ...]] = ()
    # The key whose unrejected values make a confidence set.
    inverted_key: ClassVar[str | None] = None
    # The terms of the regression that a comparison of series shows.
    headline_terms: ClassVar[tuple[str, ...]] = ()
    longest: ClassVar[int] = MAX_T

    # Simulation

    @property
    def rejection_tail(self) -> Tail:
        """Where the test rejects."""
        return "lower"

    @classmethod
    @abstractmethod
    def scanner(cls, procedures: Sequence[Self], T: int) -> Scanner:
        """One pass over the series that serves all `procedures`, which share a `scan_group`."""

    def scan_group(self) -> Hashable:
        """Procedures with equal groups can share a scan."""
        return self

    def essentials(self, T: int) -> Hashable:
        """Equal for options that give the same statistic. Its repr keys the cache."""
        return tuple(self.model_dump().items())

    def null_generator(self) -> Generator:
        return find_generator(self.default_null)()

    @property
    def needs_pilot(self) -> bool:
        """Whether the statistic itself depends on the data generator."""
        return False

    def calibrated(self, pilot: Pilot) -> Self:
        return self

    @abstractmethod
    def length_problem(self, T: int) -> str | None:
        """Why a series of length T is too short, if it is."""

    def check_length(self, T: int) -> None:
        if self.longest < T:
            raise SpecError(f"T = {T:,} is over the limit of {self.longest:,}.", ("T",))
        problem = self.length_problem(T)
        if problem is None:
            return
        longer = (n for n in range(T + 1, self.longest + 1) if self.length_problem(n) is None)
        smallest = next(longer, None)
        mend = f"The smallest T that works is {smallest}." if smallest else "No larger T works."
        raise SpecError(f"T = {T} does not work: {problem}. {mend}", ("T",))

    def shortest(self) -> int | None:
        return next((T for T in range(1, self.longest + 1) if not self.length_problem(T)), None)

    # Response surfaces

    def pinned(self, T: int) -> Self:
        """With any option that is a rule of T at its value for this T."""
        return self

    def is_tie(self, statistic: float) -> bool:
        """Whether many draws have exactly this value, which no smooth curve can count."""
        return False

    def rounding(self) -> Rounding | None:
        return None

    # Users' series

    @classmethod
    def with_numbered_dates(
        cls, options: Mapping[str, Any], number_of: Callable[[str, Any], Any]
    ) -> dict[str, Any]:
        """The options with `number_of(key, date)` in place of each of the series' dates."""
        return {k: number_of(k, v) if k in cls.date_keys else v for k, v in options.items()}

    def tailored(self, y: Floats, source: Origin) -> Self:
        """With the options that describe the null filled in from the series."""
        return self

    def default_source(self) -> Source:
        return "simulated"

    def default_replications(self, T: int) -> int:
        """100,000, falling to 10,000 for the longest series."""
        return min(100_000, max(10_000, 10**5 // T * 1_000))

    def bootstrap(self, y: Floats, scheme: Scheme, order: int | None) -> Generator:
        """Series like `y` for which the null holds."""
        drifting = getattr(self, "trend", "ct") == "ct"  # only a trend allows for a drift
        return Bootstrap.fitted(y, "differences", scheme, order, drifting)

    @abstractmethod
    def examine(self, y: Floats) -> Finding:
        """The statistic of one series (T,) by the scanner's kernel, and what goes with it."""

    # Words

    @abstractmethod
    def title(self) -> str: ...

    @abstractmethod
    def hypotheses(self) -> tuple[str, str]:
        """The null and the alternative."""

    def null_in_brief(self) -> str:
        """To follow 'Reject'."""
        return "the unit root"

    def caveat(self) -> str:
        return ""
