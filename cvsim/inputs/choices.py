"""What the user says of a file or a frame, where it cannot speak for itself."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeVar

from cvsim.errors import InputError
from cvsim.fields import choose, is_list
from cvsim.inputs.cells import entry_of, text_of
from cvsim.inputs.dates.parsing import DateOrder
from cvsim.inputs.dates.spans import FREQUENCIES, Frequency
from cvsim.inputs.numbers import Mark

# What to take if no column is named. Only "every column" takes a grid's months one by one.
Otherwise = Literal["the only series", "every series", "every column"]

_Meaning = TypeVar("_Meaning")

_SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "pipe": "|", "space": " ", "none": "\n"}
_DECIMALS: dict[str, Mark] = {"point": ".", "comma": ","}
_ORDERS: dict[str, DateOrder] = {"day-first": "day-first", "month-first": "month-first"}
_FREQUENCIES: dict[str, Frequency] = {name: name for name in FREQUENCIES}
_OTHER_NAMES = {"yearly": "annual", "a": "annual", "y": "annual", "semiannual": "half-yearly"}
_OTHER_NAMES |= {"q": "quarterly", "m": "monthly", "w": "weekly", "d": "daily"}


@dataclass(frozen=True)
class Choices:
    columns: tuple[str, ...] = ()
    otherwise: Otherwise = "the only series"
    where: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    by: tuple[str, ...] = ()
    frequency: Frequency | None = None
    start: str | None = None
    end: str | None = None
    missing: tuple[str, ...] = ()
    date_column: tuple[str, ...] = ()
    dates: DateOrder | None = None
    decimal: Mark | None = None
    separator: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    table: str | None = None


def parse_choices(otherwise: Otherwise, **given: object) -> Choices:
    """From the command's flags, or from the arguments of `cvsim.read`."""
    frequency = _text("frequency", given["frequency"])
    return Choices(
        columns=_texts(given["column"]),
        otherwise=otherwise,
        where=_conditions(given["where"]),
        by=_texts(given["by"]),
        frequency=_meaning(
            "frequency", _OTHER_NAMES.get(str(frequency).lower(), frequency), _FREQUENCIES
        ),
        start=_text("start", given["start"]),
        end=_text("end", given["end"]),
        missing=_texts(given["missing"]),
        date_column=_texts(given["date_column"]),
        dates=_meaning("dates", given["dates"], _ORDERS),
        decimal=_meaning("decimal", given["decimal"], _DECIMALS),
        separator=_meaning("separator", given["separator"], _SEPARATORS),
        encoding=_text("encoding", given["encoding"]),
        sheet=given["sheet"] if isinstance(given["sheet"], str) else _text("sheet", given["sheet"]),
        table=_text("table", given["table"]),
    )


def _texts(given: object) -> tuple[str, ...]:
    """One value or several, as the cells that hold them are written."""
    values: Iterable[object] = () if given is None else given if is_list(given) else [given]
    return tuple(text_of(entry_of(value)) for value in values)


def _text(option: str, given: object) -> str | None:
    if is_list(given):
        raise InputError(f"--{option} takes one value.")
    return next(iter(_texts(given)), None)


def _conditions(given: object) -> dict[str, tuple[str, ...]]:
    """From a dict, or from texts such as country=FR."""
    if isinstance(given, Mapping):
        return {str(column): _texts(values) or ("",) for column, values in given.items()}
    found: dict[str, tuple[str, ...]] = {}
    for condition in _texts(given):
        column, equals, value = map(str.strip, condition.replace("==", "=", 1).partition("="))
        if not column or not equals:
            raise InputError("--where: write COLUMN=VALUE, as in country=FR.")
        found[column] = (*found.get(column, ()), value)
    return found


def _meaning(option: str, value: object, meanings: Mapping[str, _Meaning]) -> _Meaning | None:
    if value is None:
        return None
    for meaning in meanings.values():
        if isinstance(value, str) and value == meaning:
            return meaning
    try:
        return meanings[choose(value, meanings, "choices")]
    except ValueError as error:
        raise InputError(f"--{option}: {error}") from None
