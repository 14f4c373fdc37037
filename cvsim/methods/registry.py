"""Finding a test by its name, and telling its keys from those of the others."""

import functools
import importlib
from collections.abc import Iterable, Mapping
from typing import Any

from cvsim.errors import SpecError
from cvsim.fields import Keys, canonical_keys, choose, word
from cvsim.methods import TEST_MODULES
from cvsim.methods.contract import Procedure
from cvsim.methods.custom import custom_statistic
from cvsim.usercode import find_function, names_code


def find_procedure(name: object, folder: str | None = None) -> type[Procedure]:
    """`folder` may hold the module of a user's own."""
    try:
        if names_code(name):
            return custom_statistic(find_function(name, folder))
        return _load(choose(name, TEST_MODULES, "tests"))
    except ValueError as error:
        raise SpecError(f"test: {error}", ("test",)) from None


def all_procedures() -> dict[str, type[Procedure]]:
    return {name: _load(name) for name in TEST_MODULES}


@functools.cache
def _load(name: str) -> type[Procedure]:
    for kind in vars(importlib.import_module(TEST_MODULES[name])).values():
        if (
            isinstance(kind, type)
            and issubclass(kind, Procedure)
            and vars(kind).get("name") == name
        ):
            return kind
    raise ImportError(f"{TEST_MODULES[name]} has no Procedure with name = '{name}'.")


def keys_of(kind: type[Procedure], given: Mapping[str, Any], shared: Iterable[str] = ()) -> Keys:
    """`given` in the spelling of the test's keys and the `shared` ones."""
    known = [*kind.model_fields, *shared]
    for key in (key for key in given if word(key) not in map(word, known)):
        owners = [n for n, p in all_procedures().items() if word(key) in map(word, p.model_fields)]
        if owners:
            own = ", ".join(kind.model_fields)
            message = f"'{key}' is a key of {', '.join(owners)}, but not of {kind.name}"
            raise SpecError(f"{message}, whose keys are {own}.", (key,))
    return canonical_keys(given, known)
