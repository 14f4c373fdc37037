"""Critical values of time-series tests, simulated for your sample size and procedure.

The names in `__all__` are the public interface. Every submodule is private and may change.
"""

import importlib

from cvsim.methods import TEST_MODULES

# Imported on first use, so that a call loads Dask, Zarr or numba only if it needs them.
# Editors and type checkers read __init__.pyi, which `make refresh` writes from this.
_MODULES = {
    "api.battery": "battery",
    "api.joint": "adf_kpss",
    "api.lookups": "PValue critical_path critical_values pvalue",
    "api.merging": "merge",
    "api.outliers": "Outliers detect_outliers",
    "api.power_study": "power",
    "api.reading": "read",
    "api.simulation": "run",
    "api.specs": "load_spec",
    "api.testing": "judge",
    "errors": "InputError RunError SeriesError SpecError StoreError",
    "inference.statistic": "statistic",
    "report.battery": "Battery",
    "report.breaks": "BreaksResult",
    "report.episodes": "BubbleResult",
    "report.joint": "JointResult JointResults",
    "report.percentiles": "table",
    "report.result": "Result",
    "report.results": "Results",
    "report.systems": "BoundsResult RankResult",
    "simulation.spec.model": "Spec",
    "simulation.store.copying": "copy_store",
    "simulation.store.query": "query",
    "simulation.store.reading": "open_store",
    "version": "__version__",
}
_HOMES = {name: module for module, names in _MODULES.items() for name in names.split()}
_TESTS = {test.replace("-", "_"): test for test in TEST_MODULES}

__all__ = sorted([*_HOMES, *_TESTS])


def __getattr__(name: str) -> object:
    if name in _TESTS:
        found = importlib.import_module("cvsim.api.functions").function_for(_TESTS[name])
    elif name in _HOMES:
        found = getattr(importlib.import_module(f"cvsim.{_HOMES[name]}"), name)
    else:
        raise AttributeError(f"module 'cvsim' has no attribute {name!r}")
    return globals().setdefault(name, found)


def __dir__() -> list[str]:
    return __all__
