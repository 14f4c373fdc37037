"""Which columns are a test's variables, its regressors and its dummies."""

from collections.abc import Sequence
from dataclasses import replace

from cvsim.errors import SeriesError, SpecError
from cvsim.fields import Keys, is_list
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
    if options.get("dummies") is not None and not names_code(kind.name):
        given, names = options["dummies"], [column.name for column in columns]
        listed = given if isinstance(given, list | tuple) else [given]
        if all(isinstance(each, str) and each in names for each in listed):
            columns = [replace(c, role="dummy") if c.name in listed else c for c in columns]
            del options["dummies"]
        elif all(isinstance(each, str) for each in listed):
            options["dummies"] = "; ".join(listed)
        elif is_list(given) or is_table(given) or isinstance(given, dict):
            columns += variables_in(options.pop("dummies"), "dummy", "dummy")
    if x is not None:
        if sum(column.role == "series" for column in columns) > 1:
            raise SeriesError("with x, the series must be one column: the dependent variable.")
        columns += variables_in(x, "x", "regressor")
    return columns, options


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
