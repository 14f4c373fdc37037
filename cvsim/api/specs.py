"""Loading a spec, with the data file that its generator may name."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from cvsim.errors import SeriesError, SpecError
from cvsim.fields import Line, Options, Switch, word
from cvsim.simulation.spec.loading import SpecSource, read_spec
from cvsim.simulation.spec.model import Spec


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
    return read_spec(source, overrides, _with_data)


class _File(Options):
    file: str
    column: Line = ""
    log: Switch = False


def _with_data(dgp: Mapping[str, Any], folder: Path) -> dict[str, Any]:
    """The numbers go into the spec, so that neither workers nor a later resume need the file."""
    from cvsim.inputs.choices import Choices
    from cvsim.inputs.files.opening import read_columns
    from cvsim.inputs.observations import prepare

    keys = {key: str(value) for key, value in dgp.items() if word(key) in _File.model_fields}
    try:
        named = _File.parse(keys)
        path = folder / Path(named.file).expanduser()
        column, *others = read_columns(str(path), Choices((named.column,) if named.column else ()))
        if others:
            raise SpecError("column: name one.")
        values = prepare(column, named.log).values.tolist()
    except (SeriesError, SpecError) as error:
        raise SpecError(f"dgp: {error}".replace("--column", "column"), ("dgp", "file")) from None
    source = f"{'log of ' if named.log else ''}{column.name} in {path.name}"
    return {k: v for k, v in dgp.items() if k not in keys} | {"series": values, "source": source}
