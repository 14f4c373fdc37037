"""What only some tests can do. A test names each of its abilities among its bases."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import ClassVar, Literal, NamedTuple, Self

from cvsim.dgp.base import Generator
from cvsim.dgp.bootstrap import Scheme
from cvsim.dgp.robust.model import RobustModel, Settings
from cvsim.dgp.robust.system import SystemModel
from cvsim.dgp.streams import PilotStream
from cvsim.errors import SpecError
from cvsim.fields import Keys
from cvsim.methods.contract import Procedure
from cvsim.methods.finding import DatePath, Finding
from cvsim.numerics.arrays import Floats

Source = Literal["simulated", "bootstrap"]
Origin = Source | Literal["given"]  # the last if the user names a generator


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


class SeveralStatistics(ABC):
    @abstractmethod
    def statistic_choices(self) -> list[Keys]:
        """The options that pick each row of the result's table, the main statistic included."""


class ChoosesRank(SeveralStatistics):
    """Its choices include each `rank`, and the first that is not rejected is the estimate."""


class HasBounds(SeveralStatistics):
    """Its choices include a lower and an upper `bound`, between which it is inconclusive."""


class TakesDates(ABC):
    @classmethod
    @abstractmethod
    def with_numbered_dates(cls, options: Keys, number_of: Callable[[str, object], object]) -> Keys:
        """The options with `number_of(key, date)` in place of each of the series' dates."""


class HasPath(ABC):
    @abstractmethod
    def path(self, y: Floats, finding: Finding, level: float) -> DatePath | None:
        """A statistic at each date, with any critical values of its own at this level."""


class Bootstraps(ABC):
    @abstractmethod
    def bootstrap(self, y: Floats, scheme: Scheme, order: int | None) -> Generator:
        """Series like `y` for which the null holds."""


class HasRobustNull(ABC):
    @abstractmethod
    def robust_model(self, y: Floats, settings: Settings) -> RobustModel | SystemModel:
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
    def is_tie(self, statistic: float) -> bool:
        """Whether many draws have exactly this value, which no smooth curve can count."""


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


def joins_columns(kind: type[Procedure], options: Keys) -> bool:
    return issubclass(kind, SeveralVariables) and kind.joins_columns(options)


def with_variables(kind: type[Procedure], options: Keys, count: int) -> Keys:
    """The options, and those that data with `count` columns settle."""
    settled = kind.keys_for_variables(count) if issubclass(kind, SeveralVariables) else {}
    for key, value in settled.items():
        if options.get(key) is not None and kind.parse_value(key, options[key]) != value:
            raise SpecError(f"{key} = {options[key]}, but the data have {value}. Leave it out.")
    return options | settled


def needs_pilot(procedure: Procedure) -> bool:
    return isinstance(procedure, Calibrates) and procedure.needs_pilot()


def calibrated(procedure: Procedure, pilot: PilotStream) -> Procedure:
    return procedure.calibrated(pilot) if isinstance(procedure, Calibrates) else procedure


def rounding_of(procedure: Procedure) -> Rounding | None:
    return procedure.rounding() if isinstance(procedure, Rounds) else None


def at_length(procedure: Procedure, T: int) -> Procedure:
    return procedure.at_length(T) if isinstance(procedure, Rounds) else procedure
