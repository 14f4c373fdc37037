"""One module a paper: its figures computed afresh, and set beside the printed ones."""

import importlib
from types import ModuleType

from cvsim.errors import InputError
from cvsim.fields import choose

_MODULES = {name: name for name in ("perron", "kpss", "christiano")}
_MODULES |= {"gil-alana": "gil_alana", "robinson": "gil_alana", "charles-darne": "charles_darne"}


def find_paper(name: str) -> ModuleType:
    """The module, which has `SPECS` and `replicate(stores, replications) -> Replication`."""
    try:
        chosen = choose(name.replace("é", "e"), _MODULES, "papers")
    except ValueError as error:
        raise InputError(f"paper: {error}") from None
    return importlib.import_module(f"{__name__}.{_MODULES[chosen]}")
