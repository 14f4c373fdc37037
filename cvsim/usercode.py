"""A user's own function, named as module:function.

The module runs from the very text that was hashed, and that text travels to the workers. So they
need no copy of the file, and a store's hash is that of the code which made its draws.
"""

import contextlib
import functools
import hashlib
import importlib.machinery
import importlib.util
import inspect
import re
import sys
import threading
import types
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Any, TypeGuard, TypeVar

import numpy as np
from pydantic import BeforeValidator, create_model

from cvsim import consent
from cvsim.errors import InputError, SpecError, brief
from cvsim.fields import Line, Options, Real, Switch, as_number

Model = TypeVar("Model", bound=Options)

_lock = threading.RLock()
_modules: dict[tuple[str, str], types.ModuleType | None] = {}


def names_code(name: object) -> TypeGuard[str]:
    return isinstance(name, str) and ":" in name


@dataclass(frozen=True)
class UserFunction:
    reference: str
    digest: str
    source: bytes = field(repr=False, compare=False)
    file: str = field(repr=False, compare=False)

    def load(self) -> Callable[..., Any]:
        module, _, name = self.reference.partition(":")
        with _lock:
            if (module, self.digest) not in _modules:
                self._execute(module)
            loaded = _modules[module, self.digest]
        if loaded is None:
            raise SpecError(
                f"{self.file} starts this run when it is imported. Move the function to a file of "
                "its own, or put the run under: if __name__ == '__main__'."
            )
        if not callable(function := getattr(loaded, name, None)):
            raise SpecError(f"{self.file} has no function {brief(name)}.")
        return function  # type: ignore[no-any-return]

    def takes(self, parameter: str) -> bool:
        return any(each.name.lower() == parameter for each in _parameters(self.load()))

    def _execute(self, name: str) -> None:
        spec = importlib.util.spec_from_file_location(name, self.file)
        assert spec is not None
        module, _modules[name, self.digest] = importlib.util.module_from_spec(spec), None
        if name not in sys.modules or sys.modules[name] in _modules.values():
            sys.modules[name] = module
        try:
            with _on_path([] if "." in name else [str(Path(self.file).parent)]):
                exec(compile(self.source, self.file, "exec"), vars(module))
        except BaseException as error:
            del _modules[name, self.digest]
            if sys.modules.get(name) is module:
                del sys.modules[name]
            if isinstance(error, Exception) and not isinstance(error, InputError):
                raise SpecError(f"{self.file} cannot be imported: {_describe(error)}") from error
            raise
        _modules[name, self.digest] = module

    def run(self, /, *arguments: Any, **keywords: Any) -> Any:
        function = self.load()
        try:
            return np.asarray(function(*arguments, **keywords))
        except Exception as error:
            raise SpecError(f"{self.reference} raised {_describe(error)}") from error

    def call(self, shape: tuple[int, ...], /, *arguments: Any, **keywords: Any) -> Any:
        """The function's result, which must be an array of real numbers with this shape."""
        result = self.run(*arguments, **keywords)
        if result.shape != shape or result.dtype.kind not in "biuf":
            raise SpecError(
                f"{self.reference} must return real numbers of shape {shape}, a row for each "
                f"series, but returned {result.dtype} of shape {result.shape}."
            )
        return result.astype(np.float64, copy=False)


def _parameters(function: Callable[..., Any]) -> list[inspect.Parameter]:
    return list(inspect.signature(getattr(function, "py_func", function)).parameters.values())


def _describe(error: Exception) -> str:
    return f"{type(error).__name__}: {error}"


@contextlib.contextmanager
def _on_path(folders: list[str]) -> Iterator[None]:
    sys.path += folders
    try:
        yield
    finally:
        for folder in folders:
            sys.path.remove(folder)


def find_function(reference: str, folder: str | None) -> UserFunction:
    """The module is sought in `folder`, then in the working directory, then on Python's path."""
    reference = reference.strip().replace(".py:", ":")
    if not re.fullmatch(r"\w+(\.\w+)*:\w+", reference) or reference.startswith("__main__:"):
        raise SpecError(f"{brief(reference)} must be module:function, for a module in a .py file.")
    if not consent.is_given():
        raise SpecError(f"{brief(reference)} is Python code. If you trust it, add --allow-code.")
    name, folders = reference.partition(":")[0], [*filter(None, [folder]), str(Path.cwd())]
    importlib.invalidate_caches()
    spec = None if "." in name else importlib.machinery.PathFinder.find_spec(name, folders)
    with contextlib.suppress(ImportError, ValueError), _lock, _on_path(folders):
        spec = spec or importlib.util.find_spec(name)
    if spec is None or not str(spec.origin).endswith(".py"):
        raise SpecError(f"no module {brief(name)}. Put {name}.py beside the spec, or install it.")
    source = Path(str(spec.origin)).read_bytes()
    digest = hashlib.sha256(source.replace(b"\r\n", b"\n")).hexdigest()[:16]
    return UserFunction(reference, digest, source, str(spec.origin))


def _number_or_text(value: Any) -> Any:
    if (number := as_number(value)) is None:
        if not isinstance(value, str | None):
            raise ValueError(f"expected a number or text, but found {brief(value)}")
        return value
    return int(number) if number == number.to_integral_value() else float(number)


_Any = Annotated[int | float | str | None, BeforeValidator(_number_or_text)]
_TYPES: dict[type, Any] = {bool: Switch, float: Real, str: Line}


@functools.cache
def model_of(base: type[Model], code: UserFunction, leading: int, taken: Collection[str]) -> Any:
    """A subclass of `base` with a key for each of the function's parameters after the `leading`."""
    keys = dict[str, Any]()
    for parameter in _parameters(code.load())[leading:]:
        name, default = parameter.name, parameter.default
        if name.lower() in map(str.lower, taken) or hasattr(base, name) or name.startswith("_"):
            raise SpecError(
                f"{code.reference}: cvsim uses the name '{name}'. Rename the parameter."
            )
        named = parameter.kind in (parameter.POSITIONAL_OR_KEYWORD, parameter.KEYWORD_ONLY)
        if named and default is parameter.empty:
            keys[name] = (_Any, ...)
        elif named and isinstance(default, int | float | str | None):
            keys[name] = (_TYPES.get(type(default), _Any), default)
    model: Any = create_model(base.__name__, __base__=base, **keys)
    model.name, model.code = code.reference, code
    model.__reduce__ = lambda self: (_rebuild, (base, code, leading, taken, dict(self)))
    return model


def _rebuild(base: Any, code: UserFunction, leading: int, taken: Any, values: Any) -> Any:
    return model_of(base, code, leading, taken)(**values)
