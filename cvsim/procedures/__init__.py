"""One module a test: its options, tail, default null, kernel call and citation."""

from typing import Any

from cvsim.errors import SpecError
from cvsim.fields import choose
from cvsim.procedures.base import Procedure
from cvsim.procedures.perron import Perron

PROCEDURES: dict[str, type[Procedure]] = {procedure.name: procedure for procedure in [Perron]}


def find_procedure(name: Any) -> type[Procedure]:
    try:
        return PROCEDURES[choose(name, PROCEDURES, "tests")]
    except ValueError as error:
        raise SpecError(f"test: {error}", ("test",)) from None
