"""Which columns are a test's variables, its regressors and its dummies."""

from collections.abc import Sequence
from dataclasses import replace

from cvsim.errors import SeriesError, SpecError
from cvsim.fields import Keys, is_list
from cvsim.inputs.cells import plain_label
from cvsim.inputs.containers import columns_of, is_table, variables_in
from cvsim.inputs.observations import Column
from cvsim.methods.abilities import SeveralVariables, joins_columns
from cvsim.methods.contract import Procedure
from cvsim.usercode import names_code


def columns_for(kind: type[Procedure], series: object, options: Keys) -> tuple[list[Column], Keys]:
    """The columns, and the options without `x` and without any dummies that are data."""
    options = dict(options)
    takes_x = issubclass(kind, SeveralVariables) and "x" not in kind.model_fields
    x = options.pop("x", None) if takes_x else None
    if x is None and not joins_columns(kind, options):
        return columns_of(series), options
    columns = variables_in(series, "y")
    columns += [] if x is None else variables_in(x, "x", "regressor")
    if options.get("dummies") is not None and not names_code(kind.name):
        columns, text = _with_dummies(columns, options.pop("dummies"))
        options |= {"dummies": text} if text else {}
    if x is not None and sum(column.role == "series" for column in columns) > 1:
        raise SeriesError("with x, the series must be one column: the dependent variable.")
    return columns, options


def _with_dummies(columns: list[Column], given: object) -> tuple[list[Column], str]:
    """They are columns' names, dates, or data. Those that are dates come back as text."""
    if isinstance(given, dict):
        dated = {name: dates for name, dates in given.items() if _is_text_or_date(dates)}
        data = {name: values for name, values in given.items() if name not in dated}
        text = "; ".join(f"{name} = {plain_label(dates)}" for name, dates in dated.items())
        return columns + variables_in(data, "dummy", "dummy"), text
    listed = given if isinstance(given, list | tuple) else [given]
    is_data = len(listed) == len(columns[0].values) and not isinstance(listed[0], str)
    if is_data or not all(map(_is_text_or_date, listed)):
        return columns + variables_in(given, "dummy", "dummy"), ""
    texts, names = [str(plain_label(each)) for each in listed], {c.name for c in columns}
    columns = [replace(c, role="dummy") if c.name in texts else c for c in columns]
    return columns, "; ".join(text for text in texts if text not in names)


def _is_text_or_date(value: object) -> bool:
    return not (is_list(value) or is_table(value))


def is_joined(kind: type[Procedure], options: Keys, columns: Sequence[Column]) -> bool:
    """Whether the test takes the columns as one system."""
    named = any(column.role == "regressor" for column in columns)
    return joins_columns(kind, options) or (named and issubclass(kind, SeveralVariables))


def refuse_unused_roles(kinds: Sequence[type[Procedure]], columns: Sequence[Column]) -> None:
    roles, names = {column.role for column in columns}, ", ".join(kind.name for kind in kinds)
    if "regressor" in roles and not any(issubclass(kind, SeveralVariables) for kind in kinds):
        raise SpecError(f"--regressor: {names} takes one series. Choose a test of several.")
    if "dummy" in roles and not any("dummies" in kind.model_fields for kind in kinds):
        raise SpecError(f"dummies: {names} takes none. Leave them out.")
    if columns and "series" not in roles:
        raise SeriesError("every column is a dummy or a regressor. Name the series too.")
