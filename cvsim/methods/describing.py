"""A test's keys as a user meets them: in a signature, a docstring and the command's help."""

import functools
import operator
from collections.abc import Hashable, Iterator, Sequence
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, NamedTuple, Union, get_args, get_origin

from cvsim.methods.contract import Procedure


class Key(NamedTuple):
    name: str
    annotation: Any  # of one value, as Python passes it
    default: object
    help: str


def described_keys(kind: type[Procedure]) -> list[Key]:
    """Those that the test's function takes by position come first."""
    keys = []
    for name in dict.fromkeys([*kind.positional_keys, *kind.model_fields]):
        field = kind.model_fields[name]
        types, help = list(_alternatives(field.annotation)), [field.description]
        if names := [n for each in types if get_origin(each) is Literal for n in get_args(each)]:
            help.append(f"{'Names' if int in types else 'One of'}: {', '.join(names)}.")
        if field.default is not None and not field.is_required():
            help.append(f"Default: {field.default}.")
        if name == kind.inverted_key:
            types = [float]
        elif str in types:  # free text holds several items, which Python may give as a list
            types.append(Sequence[float] if float in types else Sequence[object])
        elif name in kind.date_keys:
            types = [Hashable]  # any label of an index
        annotation = functools.reduce(operator.or_, sorted(types, key=lambda t: t is NoneType))
        one_line = " ".join(" ".join(filter(None, help)).split())
        keys.append(Key(name, annotation, field.default, one_line))
    return keys


def _alternatives(annotation: Any) -> Iterator[Any]:
    if get_origin(annotation) is Annotated:
        yield from _alternatives(get_args(annotation)[0])
    elif get_origin(annotation) in (Union, UnionType):
        for member in get_args(annotation):
            yield from _alternatives(member)
    else:
        yield annotation
