"""The steps that every test of a user's series takes."""

import os
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from typing import Literal, TypeAlias, TypedDict

import pandas as pd
from numpy.typing import ArrayLike

from cvsim.api.reading import flags_as_arguments
from cvsim.api.skipping import Batch
from cvsim.api.systems import columns_for, is_joined, refuse_unused_roles
from cvsim.errors import InputError
from cvsim.fields import Keys
from cvsim.inference.differencing import differenced, differences
from cvsim.inference.examination import examine, procedure_for_series
from cvsim.inference.null import Inference
from cvsim.inference.variants import variants
from cvsim.inputs.containers import is_table
from cvsim.inputs.observations import Column, Observations
from cvsim.methods.contract import Procedure
from cvsim.methods.registry import find_procedure, keys_of
from cvsim.report.kinds import result_type
from cvsim.report.result import Result
from cvsim.report.results import Results

Data: TypeAlias = ArrayLike | Sequence[float | None] | pd.DataFrame
Call = tuple[type[Procedure], Keys]
_Case = tuple[Observations, Procedure, Keys]


class Judging(TypedDict, total=False):
    """The keyword arguments that every test takes. `cvsim.judge` explains them."""

    log: bool | Collection[str]
    level: float
    method: Literal["auto", "atlas", "simulate"]
    null: Literal["simulated", "bootstrap", "robust"] | None
    dgp: str | Mapping[str, object] | None
    bootstrap: Literal["iid", "wild"] | None
    bootstrap_order: int | None
    replications: int | None
    seed: int | None
    store: str | os.PathLike[str] | None
    robust: Literal["auto", "always", "never"]
    robust_ma: bool
    robust_root: float
    robust_season: int | None
    stream: Literal["numpy", "lanes"] | None


SHARED_KEYS = (*Judging.__annotations__, "diff")


@flags_as_arguments()
def judge(test: str, series: Data, **options: object) -> Result | Results:
    """Any test by its name, or your own as "module:function", with its spec keys as options.

    A date among them is the last before the break: an index label, or counted from 1 for a list
    or an array. The other options, which every test takes, are these.

    Parameters
    ----------
    series
        A list, an array, a pandas Series or an xarray DataArray. A Dataset, or a frame of pandas,
        polars or pyarrow, gives `Results`, with each column tested on its own span. So does a list
        for any option. A frame is searched for its dates and numbers as `read` searches it.
    log, diff
        Test the logarithm: True, or the names of the columns to log. Then take `diff` differences.
    level
        The level of the verdict, by default 0.05.
    method
        "auto" answers from the atlas where it covers these options and none of the next arguments
        is given, and simulates otherwise. "simulate" always does, and "atlas" never.
    null
        "simulated" from the test's Gaussian null, the default; "robust", which keeps the series'
        own volatility, jumps and autocorrelation; or "bootstrap".
    dgp
        Simulate this generator in place of that null: a name, or a dict as in a spec.
    bootstrap, bootstrap_order
        "iid", the default, or "wild"; and the order of its autoregression, by default from AIC.
    replications, seed
        By default 100,000, or fewer for long series and costly tests, and 1,999 for the robust
        null; and 0.
    store
        Read the null distribution from this store, which must hold this T and these options.
    robust
        Whether summaries show `robust_pvalue`: "always", "never", or by default where it is quick.
    robust_ma
        False rules out MA terms in the robust null, which gives a unit-root test more power.
    robust_root
        The largest AR root of a robust null that is stationary, as KPSS's is. By default 0.9.
    robust_season
        The observations in a season, or 1 for none. By default from the dates.
    stream
        How a simulation draws its normals: "numpy", or the faster "lanes". By default the test's.
    x
        For a test of several variables, the regressors. They are aligned with `series` by date.
    """
    results = run_test(test, *columns_for(find_procedure(test), series, options))
    several = is_table(series) and not results[0]._series.variables
    return results if several or results[0]._varied else results[0]


def run_test(test: str, columns: Sequence[Column], options: Keys) -> Results:
    kind = find_procedure(test)
    keys = keys_of(kind, options, SHARED_KEYS)
    refuse_unused_roles([kind], columns)
    batch = Batch(columns, keys.pop("log", False), is_joined(kind, keys, columns))
    return Results(run_tests(batch, [(kind, keys)]), skipped=batch.skipped())


def run_tests(batch: Batch, calls: Sequence[Call]) -> list[Result]:
    """Every series is checked for every test before any null is simulated."""
    examined = []
    for kind, keys in calls:
        test = kind.name if len(calls) > 1 else ""
        try:
            # A user's function may have a parameter of a shared name, and then keeps it.
            shared = Inference.model_fields.keys() - kind.model_fields.keys()
            inference = Inference.parse({key: keys[key] for key in keys if key in shared})
            cases = _cases(kind, {key: value for key, value in keys.items() if key not in shared})
        except InputError as error:
            raise type(error)(f"{test}: {error}") if test else error from None
        for position, levels in dict(batch.series).items():
            with batch.trying(position, test):
                for one, procedure, varied in cases(levels):
                    found = examine(procedure, one, inference)
                    examined.append((position, (one, *found, inference, varied)))
    results = []
    for position, case in examined:
        if position in batch.series:
            with batch.trying(position):
                results.append((position, result_type(type(case[1]))(*case)))
    return [result for position, result in results if position in batch.series]


def _cases(kind: type[Procedure], options: Keys) -> Callable[[Observations], Iterator[_Case]]:
    """A series' cases, each with the options that take other values in the same call."""
    orders, is_axis = differences(kind, options)
    fixed, choices = variants(kind, {k: v for k, v in options.items() if k in kind.model_fields})

    def cases(levels: Observations) -> Iterator[_Case]:
        for one in (differenced(levels, order) for order in orders):
            for varied in choices:
                labels = {"diff": one.differences} if is_axis else {}
                yield one, procedure_for_series(kind, one, fixed, varied), labels | varied

    return cases
