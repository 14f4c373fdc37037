"""Reading a key whose value may be a list, and so an axis of the grid."""

import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from cvsim.errors import SpecError, brief
from cvsim.fields import Options
from cvsim.spec.grid import MAX_CELLS


def is_list(value: Any) -> bool:
    """True of lists, tuples, ranges and arrays."""
    if isinstance(value, str | bytes | Mapping) or getattr(value, "ndim", 1) == 0:
        return False
    return isinstance(value, Iterable) and hasattr(value, "__len__")


def parse_list(key: str, values: Any, parse: Callable[[Any, int], Any]) -> tuple[Any, ...]:
    """Apply `parse(value, position)` to a list that must have no repeats."""
    if len(values) == 0:
        raise SpecError(f"{key}: the list is empty, so the grid is empty. Add a value.", (key,))
    if len(values) > MAX_CELLS:
        raise SpecError(f"{key}: more than the limit of {MAX_CELLS:,} cells. Split it.", (key,))
    parsed: dict[Any, None] = {}
    for position, given in enumerate(values):
        if is_list(given):
            raise SpecError(f"{key}: a list cannot hold a list. Flatten it.", (key, position))
        value = parse(given, position)
        if value in parsed:
            raise SpecError(f"{key}: {brief(given)} is listed twice. Remove one.", (key, position))
        parsed[value] = None
    return tuple(parsed)


def parse_setting(model: type[Options], key: str, value: Any) -> Any:
    """One value of the model's field, or a tuple of them."""
    if is_list(value):
        return parse_list(key, value, lambda item, position: model.parse_value(key, item, position))
    return model.parse_value(key, value)


def sample_sizes(value: Any) -> Any:
    """T as a list. Commas separate sizes (75,120), unless they must be thousands (1,000)."""
    if isinstance(value, str):
        value = re.split(r"\s*[,;]\s*", value.strip(" ,;[]"))
    if not is_list(value):
        return [value]
    if len(value) > MAX_CELLS:
        return value
    sizes: list[Any] = []
    for item in value:
        pair = f"{sizes[-1]},{item}" if sizes and isinstance(item, str) else ""
        # No sample size starts with a zero, and none is below 5.
        if re.fullmatch(r"[1-9]\d{0,2},0\d\d|[1-4],\d{3}", pair):
            sizes[-1] = pair
        else:
            sizes.append(item)
    return sizes
