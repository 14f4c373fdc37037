"""Critical values of unit-root and break tests, simulated for your sample size and procedure.

The names in `__all__` are the public interface. Every submodule is private and may change.
"""

import importlib
from typing import TYPE_CHECKING, Any

from cvsim.errors import InputError, RunError, SeriesError, SpecError, StoreError
from cvsim.version import __version__

if TYPE_CHECKING:
    from cvsim.api.break_tests import (
        christiano,
        lee_strazicich,
        lumsdaine_papell,
        perron,
        robinson,
        zivot_andrews,
    )
    from cvsim.api.joint import JointResult, adf_kpss
    from cvsim.api.lookups import PValue, critical_values, pvalue
    from cvsim.api.outliers import Outliers, detect_outliers
    from cvsim.api.rejection import power
    from cvsim.api.result import Result, Results
    from cvsim.api.series_tests import (
        adf,
        dfgls,
        judge,
        kpss,
        outlier_adf,
        phillips_perron,
        robust_adf,
    )
    from cvsim.api.simulation import run
    from cvsim.api.specs import load_spec
    from cvsim.inference.statistic import statistic
    from cvsim.report.percentiles import table
    from cvsim.spec.model import Spec
    from cvsim.store.query import query
    from cvsim.store.reading import open_store

__all__ = [
    "InputError",
    "JointResult",
    "Outliers",
    "PValue",
    "Result",
    "Results",
    "RunError",
    "SeriesError",
    "Spec",
    "SpecError",
    "StoreError",
    "__version__",
    "adf",
    "adf_kpss",
    "christiano",
    "critical_values",
    "detect_outliers",
    "dfgls",
    "judge",
    "kpss",
    "lee_strazicich",
    "load_spec",
    "lumsdaine_papell",
    "open_store",
    "outlier_adf",
    "perron",
    "phillips_perron",
    "power",
    "pvalue",
    "query",
    "robinson",
    "robust_adf",
    "run",
    "statistic",
    "table",
    "zivot_andrews",
]

# Imported on first use, so that a call loads Dask, Zarr or numba only if it needs them.
_MODULES = {
    "api.break_tests": "perron zivot_andrews lee_strazicich lumsdaine_papell christiano robinson",
    "api.joint": "JointResult adf_kpss",
    "api.lookups": "PValue critical_values pvalue",
    "api.outliers": "Outliers detect_outliers",
    "api.rejection": "power",
    "api.result": "Result Results",
    "api.series_tests": "judge adf dfgls kpss phillips_perron outlier_adf robust_adf",
    "api.simulation": "run",
    "api.specs": "load_spec",
    "inference.statistic": "statistic",
    "report.percentiles": "table",
    "spec.model": "Spec",
    "store.query": "query",
    "store.reading": "open_store",
}
_HOMES = {name: module for module, names in _MODULES.items() for name in names.split()}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'cvsim' has no attribute {name!r}")
    globals()[name] = getattr(importlib.import_module(f"cvsim.{_HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return __all__
