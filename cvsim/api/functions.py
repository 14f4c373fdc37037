"""Each test's public function, made from its description."""

import inspect
import textwrap
from collections.abc import Callable
from inspect import Parameter
from typing import Unpack

from cvsim.api.testing import Data, Judging, judge
from cvsim.methods.abilities import SeveralVariables
from cvsim.methods.contract import Procedure
from cvsim.methods.describing import described_keys
from cvsim.methods.registry import find_procedure
from cvsim.report.result import Result
from cvsim.report.results import Results

_ONE_SERIES = "One series gives a `Result`. A table, or a list for any option, gives `Results`."
_VARIABLES = "A table with a column for each variable. A list for any option gives `Results`."
_DEPENDENT = "The dependent variable. A list for any option gives `Results`."
_REGRESSORS = "A series, an array (T, regressors) or a table. They may instead follow in `series`."
_DIFF = "Test the series after this many differences. Default: 0."
_JUDGING = f"{', '.join(Judging.__annotations__)}: see `cvsim.judge`, which also explains dates."


def function_for(test: str) -> Callable[..., Result | Results]:
    kind = find_procedure(test)
    signature = _signature(kind)

    def function(*positional: object, **named: object) -> Result | Results:
        try:
            arguments = signature.bind(*positional, **named).arguments
        except TypeError as error:
            raise TypeError(f"{function.__name__}(): {error}") from None
        judging = arguments.pop("judging", {})
        return judge(test, arguments.pop("series"), **arguments, **judging)

    function.__name__ = function.__qualname__ = test.replace("-", "_")
    function.__module__, function.__doc__ = "cvsim", _docstring(kind)
    function.__annotations__ = {name: p.annotation for name, p in signature.parameters.items()}
    function.__annotations__["return"] = signature.return_annotation
    function.__signature__ = signature  # type: ignore[attr-defined]
    return function


def takes_x(kind: type[Procedure]) -> bool:
    return issubclass(kind, SeveralVariables) and kind.has_regressors


def _signature(kind: type[Procedure]) -> inspect.Signature:
    parameters = [Parameter("series", Parameter.POSITIONAL_OR_KEYWORD, annotation=Data)]
    if takes_x(kind):
        parameters.append(
            Parameter("x", Parameter.POSITIONAL_OR_KEYWORD, default=None, annotation=Data | None)
        )
    for name, annotation, default, _ in described_keys(kind):
        by_position = name in kind.positional_keys
        how = Parameter.POSITIONAL_OR_KEYWORD if by_position else Parameter.KEYWORD_ONLY
        parameters.append(Parameter(name, how, default=default, annotation=annotation))
    parameters.append(Parameter("diff", Parameter.KEYWORD_ONLY, default=0, annotation=int))
    parameters.append(Parameter("judging", Parameter.VAR_KEYWORD, annotation=Unpack[Judging]))
    return inspect.Signature(parameters, return_annotation=Result | Results)


def _docstring(kind: type[Procedure]) -> str:
    about, heading, rest = inspect.cleandoc(kind.__doc__ or "").partition("\n\nExamples\n")
    entries = {"series": _VARIABLES if issubclass(kind, SeveralVariables) else _ONE_SERIES}
    if takes_x(kind):
        entries = {"series": _DEPENDENT, "x": _REGRESSORS}
    entries |= {key.name: key.help for key in described_keys(kind)}
    lines = [about, "", "Parameters", "----------"]
    for name, help in (entries | {"diff": _DIFF, "**judging": _JUDGING}).items():
        lines += [name, textwrap.indent(textwrap.fill(help, 92), "    ")]
    return "\n".join(lines) + heading + rest
