"""Options that are lists or ranges, and so make several tests of one call."""

import functools
import itertools
import math
from typing import Any

from cvsim.errors import SpecError
from cvsim.fields import Keys, Options, is_list
from cvsim.methods.contract import Procedure
from cvsim.simulation.spec.axes import parse_list

MAX_VARIANTS = 1_000


def variants(kind: type[Procedure], options: Keys) -> tuple[Keys, list[Keys]]:
    """The options that have one value, and each combination of the others."""
    fixed = {key: value for key, value in options.items() if _is_one_value(kind, key, value)}
    axes = {key: axis_of(kind, key, value) for key, value in options.items() if key not in fixed}
    if math.prod(map(len, axes.values())) > MAX_VARIANTS:
        raise SpecError(f"the options make more than the limit of {MAX_VARIANTS:,} tests a call.")
    return fixed, [dict(zip(axes, each, strict=True)) for each in itertools.product(*axes.values())]


def axis_of(model: type[Options], key: str, value: object) -> tuple[Any, ...]:
    items = value.split(",") if isinstance(value, str) else value
    return parse_list(key, items, functools.partial(model.parse_value, key))


def _is_one_value(kind: type[Procedure], key: str, value: object) -> bool:
    if key in kind.date_keys or not (is_list(value) or isinstance(value, str)):
        return True
    if key == kind.inverted_key and is_list(value):
        return False
    try:
        kind.parse_value(key, value)
    except SpecError:
        return key in kind.list_keys
    return True
