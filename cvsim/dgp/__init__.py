"""One module a data generator: its parameters and its kernel call."""

from typing import Any

from cvsim.dgp.base import Generator
from cvsim.dgp.random_walk import RandomWalk
from cvsim.errors import SpecError
from cvsim.fields import choose

GENERATORS: dict[str, type[Generator]] = {generator.name: generator for generator in [RandomWalk]}


def find_generator(name: Any) -> type[Generator]:
    try:
        return GENERATORS[choose(name, GENERATORS, "generators")]
    except ValueError as error:
        raise SpecError(str(error), ("name",)) from None
