"""Field types that accept values as people type them, and the model that checks them."""

import functools
import math
import numbers
import re
import unicodedata
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Annotated, Any, ClassVar, Self, TypeGuard, get_args

from pydantic import BaseModel, BeforeValidator, ConfigDict, TypeAdapter, ValidationError

from cvsim.errors import SpecError, brief, suggest
from cvsim.text import printable

MAX_T = 100_000
MAX_VARIABLES = 20
MAX_VECTOR = 100

Keys = dict[str, Any]  # options by name, as given or as parsed

_DASHES = dict.fromkeys(map(ord, "\u2010\u2011\u2012\u2013\u2014\u2212"), "-")
_CURLY_QUOTES = "\u2018\u2019\u201c\u201d"
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([,_ '\u00a0\u202f])\d{3}(\1\d{3})*")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?")


def _tidy(text: str) -> str:
    # Only width and spacing are folded: NFKC would also read 10 to the power 6 as 106.
    text = "".join(unicodedata.normalize("NFKC", c) if c >= "\u3000" else c for c in text)
    return text.strip().strip(_CURLY_QUOTES).translate(_DASHES)


def as_number(value: object) -> Decimal | None:
    """The exact value of 12, 1e6, 100_000, 100,000 or 5%, or None if it is not a number."""
    if isinstance(value, bool):
        return None
    if isinstance(value, numbers.Integral):
        return Decimal(int(value))
    if isinstance(value, numbers.Real):
        return Decimal(repr(float(value))) if math.isfinite(value) else None
    if not isinstance(value, str) or len(value) > 100:
        return None
    text = _tidy(value)
    if grouped := _GROUPED.fullmatch(text):
        text = text.replace(grouped[1], "")
    digits = text.removesuffix("%").rstrip()
    if not _NUMBER.fullmatch(digits):
        return None
    return Decimal(digits) / 100 if text.endswith("%") else Decimal(digits)


def _wrong_type(value: object, expected: str) -> ValueError:
    hint = ""
    if isinstance(value, str) and "," in value:
        hint = ". Decimals take a point, and a list takes brackets: [1, 2]"
    elif isinstance(value, list | tuple):
        return ValueError(f"expected {expected}, not a list. This key cannot be an axis")
    found = "nothing" if value is None else brief(value)
    return ValueError(f"expected {expected}, but found {found}{hint}")


def whole_number(value: object) -> int:
    if isinstance(value, str) and re.fullmatch(r"[1-9]\d{0,2}\.000", value.strip()):
        raise ValueError(f"{brief(value)} is ambiguous. Write it without the point")
    number = as_number(value)
    if number is None or number != number.to_integral_value():
        raise _wrong_type(value, "a whole number")
    return int(number)


def real_number(value: object) -> float:
    number = as_number(value)
    if number is None or not math.isfinite(number):
        raise _wrong_type(value, "a number")
    return float(number) + 0.0  # no negative zero


def word(value: object) -> str:
    """The canonical spelling of a name: F-sig, f_sig and 'f sig' are all f-sig."""
    return _spelling(str(value))


@functools.lru_cache(512)  # a lookup spells every known key
def _spelling(text: str) -> str:
    return re.sub(r"[\s_]+", "-", _tidy(text).lower())


def choose(value: object, choices: Iterable[str], what: str) -> str:
    """The one of `choices` that `value` spells. `what` names them in the plural."""
    by_letters = {choice.replace("-", ""): choice for choice in choices}
    if not isinstance(value, str):
        raise _wrong_type(value, f"one of {', '.join(by_letters.values())}")
    chosen = by_letters.get(word(value).replace("-", ""))
    if chosen is None:
        raise ValueError(f"{brief(value)} is unknown. {suggest(value, by_letters.values(), what)}")
    return chosen


def one_of(choices: object, what: str = "choices") -> BeforeValidator:
    """For a field whose type is the `Literal` of `choices`."""
    return BeforeValidator(lambda value: choose(value, get_args(choices), what))


def whole_or_name(names: object, what: str, largest: int) -> BeforeValidator:
    def parse(value: object) -> int | str:
        if as_number(value) is None:
            return choose(value, get_args(names), f"{what}s, beside a whole number,")
        if not 0 <= (number := whole_number(value)) <= largest:
            raise ValueError(f"must be from 0 to {largest:,}, or the name of a {what}")
        return number

    return BeforeValidator(parse)


def date_or_share(value: object) -> int | float:
    number = real_number(value)
    if 0 < number < 1:
        return number
    if not (1 <= number <= MAX_T and number.is_integer()):
        raise ValueError("must be an observation's number, or a fraction of T between 0 and 1")
    return int(number)


def observation(date: float, T: int) -> int:
    """The number of the observation that a date, or a fraction of T, stands for."""
    return int(date) if date >= 1 else math.floor(date * T + 1e-9)  # 0.29 x 100 is 29


def is_list(value: object) -> TypeGuard[Collection[object]]:
    """True of lists, tuples, ranges and arrays."""
    if isinstance(value, str | bytes | Mapping) or getattr(value, "ndim", 1) == 0:
        return False
    return isinstance(value, Iterable) and hasattr(value, "__len__")


def vector_of(parse: Callable[[Any], Any]) -> BeforeValidator:
    """For several items that make one value. It is kept as text, such as '1.34 -0.38'.

    So it can label a cell. A single item stays as it is, and can lie on a numeric axis.
    """

    def parse_all(value: Any) -> Any:
        items = re.split(r"[,;]?\s+|;", value.strip()) if isinstance(value, str) else value
        items = list(items) if is_list(items) else [items]
        if not 0 < len(items) <= MAX_VECTOR:
            raise ValueError(f"expected from 1 to {MAX_VECTOR} items, but found {len(items):,}")
        parsed = [parse(item) for item in items]
        return parsed[0] if len(parsed) == 1 else " ".join(map(str, parsed))

    return BeforeValidator(parse_all)


def numbers_in(vector: float | str | None) -> tuple[float, ...]:
    return () if vector is None else tuple(map(float, str(vector).split()))


def _switch(value: object) -> bool:
    spellings = dict.fromkeys(["true", "yes", "on", "1"], True)
    spellings |= dict.fromkeys(["false", "no", "off", "0"], False)
    if word(value) not in spellings:
        raise _wrong_type(value, "true or false")
    return spellings[word(value)]


def _line(value: object) -> str:
    value = "" if value is None else value
    if not isinstance(value, str | int) or isinstance(value, bool):
        raise _wrong_type(value, "text")
    text = " ".join(str(value).split())
    if printable(text) != text:
        raise ValueError(f"{brief(value)} holds a control character. Remove it")
    return text


Whole = Annotated[int, BeforeValidator(whole_number)]
Real = Annotated[float, BeforeValidator(real_number)]
Switch = Annotated[bool, BeforeValidator(_switch)]
Line = Annotated[str, BeforeValidator(_line)]
DateOrShare = Annotated[int | float, BeforeValidator(date_or_share)]
Dates = Annotated[int | float | str, vector_of(date_or_share)]
Vector = Annotated[float | str, vector_of(real_number)]


def canonical_keys(given: Mapping[Any, Any], known: Iterable[str]) -> dict[str, Any]:
    """`given` under the spelling of the `known` keys, whatever its case and dashes."""
    spellings = {word(key): key for key in known}
    keys: dict[str, Any] = {}
    for key, value in given.items():
        name = spellings.get(word(key))
        if name is None:
            hint = suggest(key, spellings.values(), "keys")
            raise SpecError(f"unknown key {brief(key)}. {hint}", (str(key),))
        if name in keys:
            raise SpecError(f"the key '{name}' is given twice. Remove one.", (str(key),))
        keys[name] = value
    return keys


def explain(error: ValidationError, *parents: str | int) -> SpecError:
    """The first of pydantic's complaints, in our words."""
    problem = error.errors()[0]
    key = (*parents, *problem["loc"])
    context = problem.get("ctx", {})
    bounds = {"ge": "at least", "gt": "above", "le": "at most", "lt": "below"}
    message = problem["msg"]
    if isinstance(cause := context.get("error"), SpecError):
        key, message = (*key, *cause.key), str(cause)
    elif cause is not None:
        message = str(cause)
    elif problem["type"] == "missing":
        message = "this key is required. Add it"
    elif bound := next((name for name in bounds if name in context), None):
        message = f"must be {bounds[bound]} {context[bound]:,}, but is {brief(problem['input'])}"
    names = ".".join(part for part in (*parents, *problem["loc"]) if isinstance(part, str))
    message += "" if message.endswith((".", "?")) else "."
    return SpecError(f"{names}: {message}" if names else message, key)


class Options(BaseModel):
    """A frozen set of keys whose mistakes raise `SpecError`."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", use_attribute_docstrings=True, defer_build=True
    )

    # Keys for which a list of numbers is one value, since a lone number is never valid.
    list_keys: ClassVar[tuple[str, ...]] = ()

    def ignored_keys(self) -> dict[str, str]:
        """Keys that are set to no effect, each with the reason."""
        return {}

    def try_out(self, T: int) -> None:
        """The checks that cost too much for `length_problem`, such as running a user's code."""

    def unless(self, needed: bool, condition: str, *keys: str) -> dict[str, str]:
        """For `ignored_keys`: those of `keys` that are set though not `needed`."""
        fields = type(self).model_fields
        unused = [] if needed else [k for k in keys if getattr(self, k) != fields[k].default]
        return dict.fromkeys(unused, f"has no effect unless {condition}. Set it so.")

    @classmethod
    def parse(cls, given: object) -> Self:
        if not isinstance(given, Mapping):
            raise SpecError(f"expected keys and values, but found {brief(given)}.")
        try:
            return cls(**canonical_keys(given, cls.model_fields))
        except ValidationError as error:
            raise explain(error) from None

    @classmethod
    def parse_value(cls, key: str, value: object, *position: int) -> Any:
        """One value of one key, apart from the others."""
        try:
            return _adapter(cls, key).validate_python(value)
        except ValidationError as error:
            raise explain(error, key, *position) from None


def defaults_of(model: type[Options]) -> Keys:
    return {key: field.default for key, field in model.model_fields.items()}


def refuse_ignored_keys(grid: Sequence[Options]) -> None:
    """A key must matter somewhere in a grid, or the user expects what will not happen."""
    for key, reason in grid[0].ignored_keys().items():
        if all(key in options.ignored_keys() for options in grid):
            raise SpecError(f"{key}: {reason}", (key,))


@functools.cache
def _adapter(model: type[BaseModel], key: str) -> TypeAdapter[Any]:
    return TypeAdapter(model.model_fields[key].rebuild_annotation())
