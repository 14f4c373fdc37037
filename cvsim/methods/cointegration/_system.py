"""What all the tests of cointegration share."""

from abc import abstractmethod
from typing import Annotated, ClassVar

from pydantic import Field

from cvsim.dgp.base import Generator, OwnNull
from cvsim.dgp.normals import StreamName
from cvsim.dgp.systems import CommonTrends
from cvsim.errors import SeriesError
from cvsim.fields import MAX_VARIABLES, Keys, Whole
from cvsim.methods.abilities import HasRobustNull, SeveralVariables, check_variable_count
from cvsim.methods.contract import Procedure

MOST_VALUES = 1_000_000  # in one replication, of which 16 are in memory at once


class SystemProcedure(Procedure, SeveralVariables, HasRobustNull):
    default_null: ClassVar[str] = OwnNull.name
    default_stream: ClassVar[StreamName] = "lanes"

    @abstractmethod
    def variable_count(self) -> int: ...

    def null_generator(self) -> Generator:
        return CommonTrends()

    def size_problem(self, T: int) -> str | None:
        if T * self.variable_count() > MOST_VALUES:
            return f"with {self.variable_count()} variables it is over {MOST_VALUES:,} values"
        return None

    def default_replications(self, T: int) -> int:
        """The cost of a draw grows with the square of the number of variables."""
        return super().default_replications(max(T, T * self.variable_count() ** 2 // 4))


class RegressionProcedure(SystemProcedure):
    """The first variable is the dependent one."""

    has_regressors: ClassVar[bool] = True

    regressors: Annotated[Whole, Field(ge=1, lt=MAX_VARIABLES)] = 1
    """The number of variables beside the dependent one. For a series, its data say."""

    def variable_count(self) -> int:
        return self.regressors + 1

    @classmethod
    def keys_for_variables(cls, count: int) -> Keys:
        check_variable_count(count)
        if count < 2:
            raise SeriesError(f"{cls.name} needs a regressor. Give x, or add --regressor.")
        return {"regressors": count - 1}
