"""Reading a key whose value may be a list, and so an axis of the grid."""

import re
from collections.abc import Callable
from typing import Any

from cvsim.errors import SpecError, brief
from cvsim.fields import Options, as_number, is_list
from cvsim.simulation.spec.grid import MAX_CELLS

_RANGE = re.compile(r"(\S{1,30}?) ?\.\. ?([^\s:]{1,30})(?:(?: by |:)(\S{1,30}))?")


def expand_range(key: str, value: Any) -> list[Any] | None:
    """The numbers of 1..12 or of '0..2 by 0.25', with both ends; or None if it is no range."""
    match = _RANGE.fullmatch(value.strip()) if isinstance(value, str) else None
    parts = [as_number(part or 1) for part in match.groups()] if match else []
    if len(numbers := [number for number in parts if number is not None]) != 3:
        return None
    start, stop, step = numbers
    if step <= 0 or not 0 <= (stop - start) / step < MAX_CELLS:
        message = f"{key}: {brief(value)} must rise, in fewer than {MAX_CELLS:,} steps."
        raise SpecError(message, (key,))
    return [f"{start + i * step:f}" for i in range(int((stop - start) / step) + 1)]


def parse_list(key: str, values: Any, parse: Callable[[Any, int], Any]) -> tuple[Any, ...]:
    """Apply `parse(value, position)` to a list that must have no repeats."""
    if len(values) == 0:
        raise SpecError(f"{key}: the list is empty, so the grid is empty. Add a value.", (key,))
    too_many = SpecError(f"{key}: more than the limit of {MAX_CELLS:,} cells. Split it.", (key,))
    if len(values) > MAX_CELLS:
        raise too_many
    parsed: dict[Any, None] = {}
    for position, given in enumerate(values):
        for item in expand_range(key, given) or [given]:
            try:
                value = parse(item, position)
            except SpecError as error:
                if "not a list" not in str(error):
                    raise
                message = f"{key}: a list cannot hold a list. Flatten it."
                raise SpecError(message, (key, position)) from None
            if value in parsed:
                message = f"{key}: {brief(item)} is listed twice. Remove one."
                raise SpecError(message, (key, position))
            parsed[value] = None
        if len(parsed) > MAX_CELLS:
            raise too_many
    return tuple(parsed)


def parse_setting(model: type[Options], key: str, value: Any) -> Any:
    """One value of the model's field, or a tuple of them."""
    value = expand_range(key, value) or value
    takes_a_list = key in model.list_keys
    if is_list(value) and not (takes_a_list and all(as_number(x) is not None for x in value)):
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
