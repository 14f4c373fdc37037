"""The data generators: their parameters and their kernel calls."""

from typing import Any

from cvsim.dgp.base import Generator, OwnNull
from cvsim.dgp.bubble import Bubble
from cvsim.dgp.custom import custom_generator
from cvsim.dgp.fractional import Fractional
from cvsim.dgp.random_walk import NearUnitRoot, RandomWalk
from cvsim.dgp.regimes import Regimes
from cvsim.dgp.resampled import Resampled
from cvsim.dgp.seasonal import SeasonalWalk
from cvsim.dgp.stationary import LocalLevel, TrendStationary, WhiteNoise
from cvsim.dgp.systems import CommonTrends, CorrelatedWalks, ErrorCorrection
from cvsim.errors import SpecError
from cvsim.fields import choose
from cvsim.usercode import find_function, names_code

_ALL: list[type[Generator]] = [RandomWalk, NearUnitRoot, WhiteNoise, TrendStationary, LocalLevel]
_ALL += [Fractional, Resampled, OwnNull, CommonTrends, CorrelatedWalks, ErrorCorrection]
_ALL += [Bubble, Regimes, SeasonalWalk]
GENERATORS = {generator.name: generator for generator in _ALL}


def find_generator(name: Any, folder: str | None = None) -> type[Generator]:
    """`folder` may hold the module of a user's own."""
    try:
        if names_code(name):
            return custom_generator(find_function(name, folder))
        return GENERATORS[choose(name, GENERATORS, "generators")]
    except ValueError as error:
        raise SpecError(str(error), ("name",)) from None
