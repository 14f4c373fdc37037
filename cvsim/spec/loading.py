"""Finding a spec: a file, the name of a shipped one, a dict or a `Spec`."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from cvsim.errors import SpecError, brief, suggest
from cvsim.fields import word
from cvsim.resources import shipped_specs
from cvsim.spec.document import read_document
from cvsim.spec.model import Spec

SpecSource = Spec | Mapping[str, Any] | str | os.PathLike[str]


def load_spec(source: SpecSource, **overrides: Any) -> Spec:
    """Read and check a spec.

    Parameters
    ----------
    source
        A YAML file, the name of a shipped spec, a dict of spec keys, or a `Spec`.
    **overrides
        Keys that replace the source's own.

    Examples
    --------
    >>> load_spec("perron-table-1", T=[75, 120]).T
    (75, 120)
    """
    if isinstance(source, Spec):
        return source.replace(**overrides) if overrides else source
    if isinstance(source, Mapping):
        return _build(source, {}, overrides)
    if not isinstance(source, str | os.PathLike):
        raise SpecError(f"a spec is a path, a dict or a Spec, but found {brief(source)}.")
    path = _find(source)
    document = read_document(path)
    overridden = set(map(word, overrides))
    for key in [key for key in document.lines if key[0] in overridden]:
        del document.lines[key]  # a mistake in an override is not on the file's line
    with document.locating_errors():
        return _build(document.content, {"name": path.stem.lstrip(".")}, overrides)


def _build(keys: Mapping[str, Any], defaults: dict[str, Any], overrides: dict[str, Any]) -> Spec:
    for layer in (keys, overrides):
        replaced = set(map(word, layer))
        defaults = {key: value for key, value in defaults.items() if word(key) not in replaced}
        defaults |= {str(key): value for key, value in layer.items()}
    return Spec(**defaults)


def _find(source: str | os.PathLike[str]) -> Path:
    path, shipped = Path(source).expanduser(), shipped_specs()
    if os.path.exists(path) and not (path.is_dir() and str(source) in shipped):  # noqa: PTH110
        return path
    if str(source) in shipped:
        return shipped[str(source)]
    hint = suggest(path.stem, shipped, "shipped specs")
    raise SpecError(f"{source}: no such file, and no shipped spec has that name. {hint}")
