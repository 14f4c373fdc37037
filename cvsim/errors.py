"""The exceptions that cvsim raises on purpose, and its notices."""

import difflib
import logging
from collections.abc import Iterable

logger = logging.getLogger("cvsim")  # for notices, which the command prints on stderr


class InputError(ValueError):
    """A mistake in what the user gave. The message names the place, the cause and the mend."""


class SpecError(InputError):
    """A bad spec, cluster profile or option. `key` is the path to the offending key."""

    def __init__(self, message: str, key: tuple[str | int, ...] = ()) -> None:
        super().__init__(message)
        self.key = key


class SeriesError(InputError):
    """A series, or a file of series, that cannot be tested."""


class StoreError(InputError):
    """A store that is missing, foreign, damaged, in use, or at odds with the spec."""


class RunError(RuntimeError):
    """A run that the machine or the cluster stopped. Its store keeps the last checkpoint."""


def suggest(word: object, known: Iterable[str], what: str, cutoff: float = 0.6) -> str:
    """A sentence with the nearest of the `known` words, or with all of them."""
    by_lower_case = {name.lower(): name for name in known}
    nearest = difflib.get_close_matches(str(word).lower()[:100], by_lower_case, 1, cutoff)
    if nearest:
        return f"Did you mean '{by_lower_case[nearest[0]]}'?"
    return f"The {what} are {', '.join(by_lower_case.values())}."


def brief(value: object) -> str:
    """The value as a message should quote it: short, and with control characters escaped."""
    if isinstance(value, int) and value.bit_length() > 200:
        return "a huge number"
    text = repr(value[:61] if isinstance(value, str | list | tuple) else value)
    return text if len(text) <= 60 else text[:57] + "..."
