"""Critical values of unit-root and break tests, simulated for your sample size and procedure.

The names in `__all__` are the public interface. Every submodule is private and may change.
"""

import importlib
from typing import TYPE_CHECKING, Any

from cvsim.errors import InputError, RunError, SeriesError, SpecError, StoreError
from cvsim.version import __version__

if TYPE_CHECKING:
    from cvsim.api.result import Result, Results
    from cvsim.api.series_tests import perron
    from cvsim.api.simulation import run
    from cvsim.inference.statistic import statistic
    from cvsim.report.percentiles import table
    from cvsim.spec.loading import load_spec
    from cvsim.spec.model import Spec
    from cvsim.store.query import query
    from cvsim.store.reading import open_store

__all__ = [
    "InputError",
    "Result",
    "Results",
    "RunError",
    "SeriesError",
    "Spec",
    "SpecError",
    "StoreError",
    "__version__",
    "load_spec",
    "open_store",
    "perron",
    "query",
    "run",
    "statistic",
    "table",
]

# Imported on first use, so that a call loads Dask, Zarr or numba only if it needs them.
_HOMES = {
    "Spec": "spec.model",
    "load_spec": "spec.loading",
    "open_store": "store.reading",
    "query": "store.query",
    "run": "api.simulation",
    "perron": "api.series_tests",
    "Result": "api.result",
    "Results": "api.result",
    "statistic": "inference.statistic",
    "table": "report.percentiles",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'cvsim' has no attribute {name!r}")
    globals()[name] = getattr(importlib.import_module(f"cvsim.{_HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return __all__
