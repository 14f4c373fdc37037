"""Whether code that a spec names may run. In Python it may; the command line must be told."""

import contextlib
from collections.abc import Iterator
from contextvars import ContextVar

_given = ContextVar("consent", default=True)


@contextlib.contextmanager
def withheld() -> Iterator[None]:
    token = _given.set(False)
    try:
        yield
    finally:
        _given.reset(token)


def give() -> None:
    _given.set(True)


def is_given() -> bool:
    return _given.get()
