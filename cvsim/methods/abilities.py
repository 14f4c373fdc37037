"""What only some tests can do. A test names each of its abilities among its bases."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import ClassVar, Literal, NamedTuple, Self

from cvsim.dgp.base import Generator, OwnNull
from cvsim.dgp.bootstrap import Scheme
from cvsim.dgp.robust.model import RobustModel, Settings
from cvsim.dgp.robust.system import SystemModel
from cvsim.dgp.robust.wild import WildModel
from cvsim.dgp.streams import PilotStream
from cvsim.errors import SeriesError, SpecError
from cvsim.fields import MAX_VARIABLES, Keys
from cvsim.methods.contract import Procedure
from cvsim.methods.finding import DatePath, Finding
from cvsim.numerics.arrays import Floats, Ints

Source = Literal["simulated", "bootstrap"]
Origin = Source | Literal["given"]  # the last if the user names a generator
FittedNull = RobustModel | SystemModel | WildModel


class SeveralVariables(ABC):
    """Its input is (T, variables). In its `Finding`, {0}, {1} and so on stand for their names."""

    # Whether the first is a dependent variable, so that its function takes the others as `x`.
    has_regressors: ClassVar[bool] = False

    @abstractmethod
    def variable_count(self) -> int | None:
        """None if, with these options, it takes a lone series (T,)."""

    @classmethod
    @abstractmethod
    def keys_for_variables(cls, count: int) -> Keys:
        """The options that data with this many columns settle."""

    @classmethod
    def joins_columns(cls, options: Keys) -> bool:
        """Whether a table with no named regressors is one system, and not several series."""
        return True

    @classmethod
    def with_numbered_variables(cls, options: Keys, names: Sequence[str]) -> Keys:
        """The options with its column's number in place of each variable's name."""
        return options


class SeveralStatistics(ABC):
    @abstractmethod
    def statistic_choices(self) -> list[Keys]:
        """The options that pick each row of the result's table, the main statistic included."""


class ListsStatistics(SeveralStatistics):
    """Its summary shows them all, as users read them together."""

    @abstractmethod
    def row_label(self) -> str: ...


class ChoosesRank(SeveralStatistics):
    """Its choices include each `rank`, and the first that is not rejected is the estimate."""


class HasBounds(SeveralStatistics):
    """Its choices include a lower and an upper `bound`, between which it is inconclusive."""


class Partitions(NamedTuple):
    """The best of each number of breaks, from none."""

    dates: list[tuple[int, ...]]
    ssr: Floats
    bic: Floats


class CountsBreaks(SeveralStatistics):
    """Its `sequential` choices test for one more break, up to the last that is not rejected."""

    @abstractmethod
    def partitions(self, y: Floats) -> Partitions: ...

    @abstractmethod
    def can_split(self, y: Floats, breaks: int) -> bool:
        """Whether so many breaks leave room for another."""

    @abstractmethod
    def at_dates(
        self, y: Floats, finding: Finding, dates: tuple[int, ...], level: float
    ) -> Finding:
        """With the regression at these dates, and their intervals as its `spans`."""


class TakesDates(ABC):
    @classmethod
    @abstractmethod
    def with_numbered_dates(cls, options: Keys, number_of: Callable[[str, object], object]) -> Keys:
        """The options with `number_of(key, date)` in place of each of the series' dates."""


class TakesSeason(ABC):
    @classmethod
    @abstractmethod
    def with_season(cls, options: Keys, season: int | None) -> Keys:
        """The options, and what they leave to the number of the series' dates in a season."""

    @abstractmethod
    def in_its_season(self, generator: Generator) -> Generator:
        """With the test's period, if the generator takes one and was given none."""


class HasPath(ABC):
    @abstractmethod
    def path(self, y: Floats, finding: Finding, level: float) -> DatePath | None:
        """A statistic at each date, with any critical values of its own at this level."""


class HasCriticalPath(HasPath):
    """Its path's critical values are smooth in the date, so a few dates' distributions give all."""

    @abstractmethod
    def ends(self, T: int) -> Ints:
        """The dates of the path."""

    @abstractmethod
    def knots(self, T: int) -> dict[int, Self]:
        """For each of those few dates, the first and last among them, the test of its value."""

    @abstractmethod
    def paths(self, series: Floats) -> Floats:
        """(R, dates)."""


class DatesEpisodes(HasCriticalPath):
    """An episode is a run of dates at which the path lies above its critical value."""

    @abstractmethod
    def over_the_span(self) -> Keys:
        """The options that test the path's largest value."""

    @abstractmethod
    def is_flat(self) -> bool:
        """Whether that test's critical value dates the episodes, and not each date's own."""

    @abstractmethod
    def shortest_episode(self, T: int) -> int: ...


class ConditionsOnData(ABC):
    @abstractmethod
    def null_given(self, y: Floats) -> Generator:
        """The Gaussian null with what it takes from the data, such as their regressors."""


class Bootstraps(ABC):
    @abstractmethod
    def bootstrap(self, y: Floats, scheme: Scheme, order: int | None) -> Generator:
        """Series like `y` for which the null holds."""


class HasRobustNull(ABC):
    @abstractmethod
    def robust_model(self, y: Floats, settings: Settings) -> FittedNull:
        """The test's null with the series' own dynamics, volatility and jumps: see `fit_model`."""


class FitsNull(ABC):
    @abstractmethod
    def fitted_to(self, y: Floats, source: Origin) -> Self:
        """With the options that describe the null filled in from the series."""

    def default_source(self) -> Source:
        return "simulated"


class Calibrates(ABC):
    @abstractmethod
    def needs_pilot(self) -> bool:
        """Whether the statistic itself depends on the data generator."""

    @abstractmethod
    def calibrated(self, pilot: PilotStream) -> Self: ...


class HasTies(ABC):
    @abstractmethod
    def tied_values(self) -> tuple[float, ...]:
        """Those that many draws have exactly, which no smooth curve can count."""


class Rounding(NamedTuple):
    """A small, saw-toothed function of T: what rounding does to an option."""

    formula: str
    value: Callable[[int], float]


class Rounds:
    """An option is rounded from T, which a response surface must allow for."""

    def rounding(self) -> Rounding | None:
        return None

    def at_length(self, T: int) -> Self:
        """With any option that is a rule of T at its value for this T."""
        return self


def variables_of(procedure: Procedure) -> int | None:
    return procedure.variable_count() if isinstance(procedure, SeveralVariables) else None


def check_variable_count(count: int) -> None:
    if count > MAX_VARIABLES:
        raise SeriesError(
            f"{count:,} variables are over the limit of {MAX_VARIABLES}. Choose some with "
            "--column; and check that the variables are in columns, not rows."
        )


def joins_columns(kind: type[Procedure], options: Keys) -> bool:
    return issubclass(kind, SeveralVariables) and kind.joins_columns(options)


def with_variables(kind: type[Procedure], options: Keys, count: int) -> Keys:
    """The options, and those that data with `count` columns settle."""
    settled = kind.keys_for_variables(count) if issubclass(kind, SeveralVariables) else {}
    for key, value in settled.items():
        if options.get(key) is not None and kind.parse_value(key, options[key]) != value:
            raise SpecError(f"{key} = {options[key]}, but the data have {value}. Leave it out.")
    return options | settled


def generator_for(procedure: Procedure, given: Generator) -> Generator:
    if isinstance(given, OwnNull):
        return procedure.null_generator()
    return procedure.in_its_season(given) if isinstance(procedure, TakesSeason) else given


def needs_pilot(procedure: Procedure) -> bool:
    return isinstance(procedure, Calibrates) and procedure.needs_pilot()


def calibrated(procedure: Procedure, pilot: PilotStream) -> Procedure:
    return procedure.calibrated(pilot) if isinstance(procedure, Calibrates) else procedure


def ties_of(procedure: Procedure) -> tuple[float, ...]:
    return procedure.tied_values() if isinstance(procedure, HasTies) else ()


def rounding_of(procedure: Procedure) -> Rounding | None:
    return procedure.rounding() if isinstance(procedure, Rounds) else None


def at_length(procedure: Procedure, T: int) -> Procedure:
    return procedure.at_length(T) if isinstance(procedure, Rounds) else procedure
