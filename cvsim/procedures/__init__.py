"""One module a test: its options, tail, default null, kernel call and citation."""

from typing import Any

from cvsim.errors import SpecError
from cvsim.fields import choose
from cvsim.procedures.base import Procedure
from cvsim.procedures.christiano import Christiano
from cvsim.procedures.custom import custom_statistic
from cvsim.procedures.dickey_fuller import DickeyFuller, DickeyFullerGLS
from cvsim.procedures.kpss import KPSS
from cvsim.procedures.lee_strazicich import LeeStrazicich
from cvsim.procedures.lumsdaine_papell import LumsdainePapell
from cvsim.procedures.max_outlier import MaxOutlier
from cvsim.procedures.outlier_adf import OutlierADF
from cvsim.procedures.perron import Perron
from cvsim.procedures.phillips_perron import PhillipsPerron
from cvsim.procedures.robinson import Robinson
from cvsim.procedures.robust_adf import RobustADF
from cvsim.procedures.zivot_andrews import ZivotAndrews
from cvsim.usercode import find_function, names_code

_ALL: list[type[Procedure]] = [
    Perron,
    KPSS,
    Christiano,
    Robinson,
    MaxOutlier,
    OutlierADF,
    RobustADF,
    DickeyFuller,
    DickeyFullerGLS,
    PhillipsPerron,
    ZivotAndrews,
    LeeStrazicich,
    LumsdainePapell,
]
PROCEDURES = {procedure.name: procedure for procedure in _ALL}


def find_procedure(name: Any, folder: str | None = None) -> type[Procedure]:
    """`folder` may hold the module of a user's own."""
    try:
        if names_code(name):
            return custom_statistic(find_function(name, folder))
        return PROCEDURES[choose(name, PROCEDURES, "tests")]
    except ValueError as error:
        raise SpecError(f"test: {error}", ("test",)) from None
