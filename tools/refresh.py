"""Write the files that come from the registry of tests. `make refresh` runs it."""

import inspect
import re
import textwrap
from pathlib import Path

import cvsim
from cvsim.api.functions import takes_x
from cvsim.methods.abilities import joins_columns
from cvsim.methods.describing import described_keys
from cvsim.methods.registry import all_procedures
from cvsim.report.kinds import result_type
from cvsim.report.records import as_json
from cvsim.simulation.spec.schema import json_schema

STUB_HEAD = '''"""{doc}"""

# Written by `make refresh` from the tests' own descriptions, for editors and type checkers.
# fmt: off
# ruff: noqa: E501, I001
# mypy: disable-error-code="overload-overlap, overload-cannot-match"

from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Literal, Protocol, SupportsFloat, TypeAlias, TypeVar, Unpack, overload

from cvsim.api.testing import Judging as _Judging
{imports}

__all__ = [
{names}
]

# By what they do, since a type checker may not know pandas.
class _Array(Protocol):  # an ndarray, a Series or a DataArray
    def item(self) -> object: ...
    def __iter__(self) -> Iterator[SupportsFloat | None]: ...

class _Frame(Protocol):  # a DataFrame or a Dataset
    def assign(self) -> object: ...

class _Columnar(Protocol):  # a frame of polars or pyarrow
    @property
    def schema(self) -> object: ...

_Value = TypeVar("_Value")
_Each: TypeAlias = _Value | Sequence[_Value]
_Table: TypeAlias = _Frame | _Columnar
_Series: TypeAlias = _Array | Sequence[float | None]
_Variables: TypeAlias = _Series | _Table | Sequence[_Series] | Mapping[str, _Series]
'''


def type_text(annotation):
    text = inspect.formatannotation(annotation).replace("NoneType", "None").replace("'", '"')
    text = re.sub(r"\b(typing|collections\.abc)\.", "", text)
    # A Literal joined with | prints as a Union, or as Optional.
    if union := re.fullmatch(r"(Union|Optional)\[(.*)\]", text):
        members = re.split(r", (?![^\[]*\])", union[2])
        return " | ".join(members + (["None"] if union[1] == "Optional" else []))
    return text


def overload(function, types, returns):
    """`types` replaces the annotations that it names."""
    words, starred = [], False
    for name, parameter in inspect.signature(function).parameters.items():
        if parameter.kind == parameter.VAR_KEYWORD:
            words.append(f"**{name}: Unpack[_Judging]")
            continue
        if parameter.kind == parameter.KEYWORD_ONLY and not starred:
            words, starred = [*words, "*"], True
        default = "" if parameter.default is parameter.empty else f" = {parameter.default!r}"
        annotation = types.get(name) or type_text(parameter.annotation)
        words.append(f"{name}: {annotation}{default}".replace("'", '"'))
    lines = [f"def {function.__name__}({words[0]},"]
    for word in [*(f"{word}," for word in words[1:-1]), f"{words[-1]}) -> {returns}:"]:
        if len(lines[-1]) + len(word) >= 99:
            lines.append(" " * 7)
        lines[-1] += f" {word}"
    return "@overload\n" + "\n".join(lines) + " ...\n"


def documented(overloads, function):
    """Editors look for the docstring in the last overload."""
    doc = textwrap.indent(f'"""{inspect.getdoc(function)}\n"""', "    ")
    return "".join(overloads).removesuffix(" ...\n") + f"\n{doc}\n"


def overloads_of(function, kind):
    lists = {key.name: f"_Each[{type_text(key.annotation)}]" for key in described_keys(kind)}
    lists = {name: text for name, text in lists.items() if name not in kind.date_keys}
    one = {"series": "_Series"}
    if takes_x(kind):
        one["x"] = "_Variables | None"
    if joins_columns(kind, {}):
        one = {"series": "_Variables", "x": "_Variables | None", "dummies": "object"}
    if "q" in lists:  # a list of its orders is one value
        one["q"] = lists["q"]
    lists |= {"diff": "_Each[int]"}
    public = next(c.__name__ for c in result_type(kind).__mro__ if c.__name__ in cvsim.__all__)
    yield overload(function, one, public)
    yield overload(function, lists | one, "Results")
    if one["series"] == "_Series":  # apart, or an array of unknown type would match ambiguously
        yield overload(function, lists | one | {"series": "_Table"}, "Results")
    if key := kind.inverted_key:  # text may be a range or one value
        text = overload(
            function, lists | {"series": "_Series | _Table", key: "str"}, "Result | Results"
        )
        yield re.sub(rf"\b{key}: str = [^,]+", f"{key}: str", text)


def joint_overloads():
    joint, either = cvsim.adf_kpss, "JointResult | JointResults"
    types = {"trend": 'Literal["c", "ct"]', "series": "_Series", "diff": "_Each[int]"}
    yield overload(joint, types | {"diff": "int"}, "JointResult")
    yield overload(joint, types, either)
    yield overload(joint, types | {"series": "_Table"}, either)


def stub():
    imports = [
        f"from cvsim.{module} import {', '.join(names.split())}"
        for module, names in cvsim._MODULES.items()
        if names != "adf_kpss"
    ]
    names = textwrap.fill(" ".join(f'"{name}",' for name in cvsim.__all__), 96)
    head = STUB_HEAD.format(
        doc=cvsim.__doc__, imports="\n".join(imports), names=textwrap.indent(names, "    ")
    )
    parts = [head]
    for name, kind in all_procedures().items():
        function = getattr(cvsim, name.replace("-", "_"))
        parts.append(documented(overloads_of(function, kind), function))
    return "\n".join([*parts, documented(joint_overloads(), cvsim.adf_kpss)])


def reference_page():
    def cell(text):
        return text.replace("|", r"\|")

    parts = [
        "# The tests and their keys\n\n"
        "A key is a keyword argument in Python, a flag of `cvsim test` and `cvsim lookup`, and a "
        "line of a\n[spec](specs.md). `make refresh` writes this page from the tests' own "
        "descriptions.\n"
    ]
    for name, kind in all_procedures().items():
        about, _, rest = inspect.cleandoc(kind.__doc__).partition("\n\nExamples\n")
        references = " ".join(rest.partition("----------\n")[2].split())
        rows = "".join(f"| `{key.name}` | {cell(key.help)} |\n" for key in described_keys(kind))
        parts.append(
            f"## `{name}`\n\n{about}\n\n| key | meaning |\n|---|---|\n{rows}\n"
            f"{textwrap.fill(references, 100)}\n"
        )
    return "\n".join(parts)


def contents():
    """By path from the top of the checkout."""
    return {
        "cvsim/__init__.pyi": stub(),
        "configs/spec.schema.json": as_json(json_schema()),
        "docs/reference.md": reference_page(),
    }


if __name__ == "__main__":
    for path, text in contents().items():
        file = Path(cvsim.__file__).parents[1] / path
        file.parent.mkdir(exist_ok=True)
        file.write_text(text, encoding="utf-8", newline="\n")
