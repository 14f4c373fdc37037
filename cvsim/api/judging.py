"""The steps that every test of a user's series takes."""

import os
from collections.abc import Collection, Mapping, Sequence
from typing import Any, Literal, TypedDict

from cvsim.api.result import Result, Results
from cvsim.errors import SeriesError, brief, suggest
from cvsim.fields import canonical_keys
from cvsim.inference.null import Inference
from cvsim.inference.outcome import examine, judge, variants
from cvsim.procedures import find_procedure
from cvsim.series.containers import columns_of, is_table
from cvsim.series.observations import Column, Observations, prepare

MAX_SERIES = 1_000


class Judging(TypedDict, total=False):
    """The keyword arguments that every test takes. `cvsim.perron` explains them."""

    log: bool | Collection[str]
    level: float
    method: Literal["auto", "atlas", "simulate"]
    null: Literal["simulated", "bootstrap"] | None
    dgp: str | Mapping[str, Any] | None
    bootstrap: Literal["iid", "wild"] | None
    bootstrap_order: int | None
    replications: int | None
    seed: int | None
    store: str | os.PathLike[str] | None


def judge_data(test: str, data: Any, keys: Mapping[str, Any]) -> Any:
    """A `Result` for one series and one value of each option, and otherwise `Results`."""
    results = judge_columns(test, columns_of(data), keys)
    return results if is_table(data) or results[0]._outcome.varied else results[0]


def judge_arguments(test: str, arguments: dict[str, Any]) -> Result:
    """`arguments` are a typed function's own. The type is that for one series, the usual case."""
    options = {key: value for key, value in arguments.items() if key not in ("series", "judging")}
    result: Result = judge_data(test, arguments["series"], options | arguments["judging"])
    return result


def judge_columns(test: str, columns: Sequence[Column], keys: Mapping[str, Any]) -> Results:
    """Every series is checked before any null is simulated."""
    kind = find_procedure(test)
    options = canonical_keys(keys, [*kind.model_fields, *Judging.__annotations__])
    series = prepare_all(columns, options.pop("log", False))
    inference = Inference.parse({k: options.pop(k) for k in Inference.model_fields if k in options})
    fixed, choices = variants(kind, options)
    examined = [
        examine(kind, one, fixed, varied, inference) for one in series for varied in choices
    ]
    return Results(Result(judge(one, inference)) for one in examined)


def prepare_all(columns: Sequence[Column], log: Any) -> list[Observations]:
    if len(columns) > MAX_SERIES:
        raise SeriesError(f"{len(columns):,} series are over the limit of {MAX_SERIES:,} a call.")
    logged = _logged(log, [column.name for column in columns])
    return [prepare(column, column.name in logged) for column in columns]


def one_series(data: Any, log: Any) -> Observations:
    if len(columns := columns_of(data)) > 1:
        raise SeriesError("this takes one series. Pass one column.")
    return prepare_all(columns, log)[0]


def _logged(log: Any, names: list[str]) -> Collection[str]:
    if not isinstance(log, Collection):
        return names if log else ()
    chosen = [log] if isinstance(log, str) else [str(name) for name in log]
    for name in chosen:
        if name not in names:
            raise SeriesError(f"log: no series {brief(name)}. {suggest(name, names, 'series')}")
    return chosen
