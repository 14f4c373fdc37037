"""Finding a spec: a file, the name of a shipped one, a dict or a `Spec`."""

import os
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

from cvsim.errors import SpecError, brief, suggest
from cvsim.fields import word
from cvsim.resources import shipped_specs
from cvsim.simulation.spec.document import read_document
from cvsim.simulation.spec.model import Spec, keys_to_keep, merged, value_of
from cvsim.usercode import names_code

SpecSource = Spec | Mapping[str, Any] | str | os.PathLike[str]

# From a `dgp` that names a file, and the spec's folder, to one that holds the file's data.
Resolver = Callable[[Mapping[str, Any], Path], Mapping[str, Any]]


def read_spec(source: SpecSource, overrides: Mapping[str, Any], resolve: Resolver) -> Spec:
    if isinstance(source, Spec):
        if not overrides:
            return source
        source = keys_to_keep(source, overrides)
    if isinstance(source, Mapping):
        return _build([source, overrides], Path(), resolve)
    if not isinstance(source, str | os.PathLike):
        raise SpecError(f"a spec is a path, a dict or a Spec, but found {brief(source)}.")
    path = _find(source)
    document = read_document(path)
    overridden = set(map(word, overrides))
    for key in [key for key in document.lines if key[0] in overridden]:
        del document.lines[key]  # a mistake in an override is not on the file's line
    with document.locating_errors():
        layers = [{"name": path.stem.lstrip(".")}, document.content, overrides]
        return _build(layers, path.parent, resolve)


def _build(layers: Iterable[Mapping[str, Any]], folder: Path, resolve: Resolver) -> Spec:
    """Paths are relative to `folder`."""
    keys = merged(*layers)
    dgp, code_path = value_of(keys, "dgp"), value_of(keys, "code_path") or ""
    names = value_of(keys, "test"), value_of(dgp, "name") if isinstance(dgp, Mapping) else dgp
    if any(map(names_code, names)) and isinstance(code_path, str):
        keys = merged(keys, {"code_path": str((folder / Path(code_path).expanduser()).resolve())})
    if isinstance(dgp, Mapping) and value_of(dgp, "file") is not None and not names_code(names[1]):
        keys = {k: resolve(dgp, folder) if word(k) == "dgp" else v for k, v in keys.items()}
    return Spec(**keys)


def _find(source: str | os.PathLike[str]) -> Path:
    path, shipped = Path(source).expanduser(), shipped_specs()
    if os.path.exists(path) and not (path.is_dir() and str(source) in shipped):  # noqa: PTH110
        return path
    if str(source) in shipped:
        return shipped[str(source)]
    hint = suggest(path.stem, shipped, "shipped specs")
    raise SpecError(f"{source}: no such file, and no shipped spec has that name. {hint}")
