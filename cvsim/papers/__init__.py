"""One module a paper: its figures computed afresh, and set beside the printed ones."""

import importlib
from collections.abc import Callable
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING

from cvsim.errors import InputError
from cvsim.fields import choose

if TYPE_CHECKING:
    from cvsim.papers.replication import Replication

_MODULES = {name: name for name in ("perron", "kpss", "christiano")}
_MODULES |= {"gil-alana": "gil_alana", "robinson": "gil_alana", "charles-darne": "charles_darne"}


def find_paper(name: str) -> ModuleType:
    """The module, which has `SPECS` and `replicate(stores, replications) -> Replication`."""
    try:
        chosen = choose(name.replace("é", "e"), _MODULES, "papers")
    except ValueError as error:
        raise InputError(f"paper: {error}") from None
    return importlib.import_module(f"{__name__}.{_MODULES[chosen]}")


def find_application(name: str) -> "Callable[[Path, str | None, int | None], Replication]":
    """The paper's application to US GNP, of a file, its column and the replications."""
    from cvsim.papers import gnp

    applications = {"perron": gnp.perron, "christiano": gnp.christiano}
    if (paper := find_paper(name).__name__.rpartition(".")[2]) not in applications:
        raise InputError(f"--data is for perron and christiano. The series of {name} are shipped.")
    return applications[paper]
