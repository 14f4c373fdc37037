"""The steps that every test of a user's series takes."""

import os
from collections.abc import Collection, Mapping, Sequence
from typing import Any, Literal, TypedDict

from cvsim.api.result import Result, Results
from cvsim.errors import SeriesError, brief, suggest
from cvsim.fields import canonical_keys
from cvsim.inference.null import Inference
from cvsim.inference.outcome import examine, judge
from cvsim.procedures import find_procedure
from cvsim.series.containers import columns_of, is_table
from cvsim.series.observations import Column, prepare

MAX_SERIES = 1_000


class Judging(TypedDict, total=False):
    """The keyword arguments that every test takes. `cvsim.perron` explains them."""

    log: bool | Collection[str]
    level: float
    null: Literal["simulated", "bootstrap"]
    bootstrap: Literal["iid", "wild"] | None
    bootstrap_order: int | None
    replications: int | None
    seed: int | None
    store: str | os.PathLike[str] | None


def judge_data(test: str, data: Any, keys: Mapping[str, Any]) -> Any:
    """A `Result` for one series, and `Results` for a table of them."""
    results = judge_columns(test, columns_of(data), keys)
    return results if is_table(data) else results[0]


def judge_columns(test: str, columns: Sequence[Column], keys: Mapping[str, Any]) -> Results:
    """Every series is checked before any null is simulated."""
    if len(columns) > MAX_SERIES:
        raise SeriesError(f"{len(columns):,} series are over the limit of {MAX_SERIES:,} a call.")
    options = canonical_keys(keys, [*find_procedure(test).model_fields, *Judging.__annotations__])
    logged = _logged(options.pop("log", False), [column.name for column in columns])
    inference = Inference.parse({k: options.pop(k) for k in Inference.model_fields if k in options})
    series = [prepare(column, column.name in logged) for column in columns]
    examined = [examine(test, one, options) for one in series]
    return Results(Result(judge(one, inference)) for one in examined)


def _logged(log: Any, names: list[str]) -> Collection[str]:
    if not isinstance(log, Collection):
        return names if log else ()
    chosen = [log] if isinstance(log, str) else [str(name) for name in log]
    for name in chosen:
        if name not in names:
            raise SeriesError(f"log: no series {brief(name)}. {suggest(name, names, 'series')}")
    return chosen
