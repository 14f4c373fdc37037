"""The validated spec."""

import itertools
from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import AfterValidator, ConfigDict, Field

from cvsim.dgp import find_generator
from cvsim.dgp.base import SERIES_KEY, Generator
from cvsim.dgp.normals import StreamKey, StreamName
from cvsim.errors import SpecError, brief
from cvsim.fields import (
    MAX_T,
    Keys,
    Line,
    Options,
    Real,
    Switch,
    Whole,
    canonical_keys,
    defaults_of,
    is_list,
    refuse_ignored_keys,
    word,
)
from cvsim.methods.abilities import variables_of
from cvsim.methods.contract import Procedure, check_length
from cvsim.methods.registry import all_procedures, find_procedure, keys_of
from cvsim.simulation.spec.axes import parse_list, parse_setting, sample_sizes
from cvsim.simulation.spec.grid import DGP_PREFIX, MAX_CELLS, Grid
from cvsim.usercode import names_code

MAX_REPLICATIONS = 10**12
MAX_PROBABILITIES = 2_000
MAX_KEPT_DRAWS = 10**9

DEFAULT_REPLICATIONS = 100_000
DEFAULT_CAP = 100_000_000
DEFAULT_PROBABILITIES = (0.01, 0.025, 0.05, 0.1, 0.5, 0.9, 0.95, 0.975, 0.99)


def _file_name(name: str) -> str:
    if not name or name.startswith(".") or set(name) & set("/\\") or len(name.encode()) > 200:
        raise ValueError(
            f"{brief(name)} cannot name a store's folder. Use up to 200 characters, with no slash "
            "and no leading dot"
        )
    return name


SampleSize = Annotated[Whole, Field(ge=1, le=MAX_T)]
Probability = Annotated[Real, Field(gt=0, lt=1)]


class RunKeys(Options):
    """The keys that every test shares."""

    test: str
    """The test to simulate."""
    T: tuple[SampleSize, ...]
    """The sample sizes."""
    name: Annotated[Line, AfterValidator(_file_name)] = ""
    """Names the default store, results/NAME.zarr. By default the file's name."""
    title: Annotated[Line, Field(max_length=500)] = ""
    """The caption of the table."""
    replications: Annotated[Whole, Field(ge=1, le=MAX_REPLICATIONS)] = DEFAULT_REPLICATIONS
    """Draws for each cell. With `precision` it is the cap, by default 100,000,000."""
    seed: Annotated[Whole, Field(ge=0, lt=2**63)] = 0
    """Fixes every draw."""
    probabilities: tuple[Probability, ...] = DEFAULT_PROBABILITIES
    """The percentiles to tabulate, as cumulative probabilities."""
    precision: Annotated[Real, Field(gt=0)] | None = None
    """Run each cell until the standard errors of its percentiles are this small."""
    keep_draws: Switch = False
    """Also store every draw of the statistic."""
    dgp: dict[str, Any] = Field(default_factory=dict)
    """The data generator: a name, or `name` and its parameters. By default the test's null."""
    code_path: str | None = None
    """A folder with the module that `test` or `dgp` names. By default the spec file's own."""


_SHARED_KEYS = (*RunKeys.model_fields, *StreamKey.model_fields)


class Spec(RunKeys):
    """A simulation: a test, its options, the sample sizes, a data generator and a seed.

    The keyword arguments are the keys of a YAML spec, and any list is an axis of the grid.
    A mistake raises `SpecError`.

    Examples
    --------
    >>> spec = Spec(test="perron", T=[60, 100], k=[0, "t_sig"], replications="1e4")
    >>> spec.k, spec.replications
    ((0, 't-sig'), 10000)
    """

    model_config = ConfigDict(extra="allow")

    def __init__(self, /, **keys: Any) -> None:
        super().__init__(**_parse_keys(keys))
        _check_size(self)
        _check_cells(self)

    def replace(self, **keys: Any) -> Self:
        """A copy with some keys changed."""
        return type(self)(**merged(keys_to_keep(self, keys), keys))

    def to_dict(self) -> Keys:
        """Every key, defaults included, as plain data that `Spec(**data)` reads back."""
        return self.model_dump(mode="json")


def merged(*layers: Mapping[Any, Any]) -> Keys:
    """Later layers replace earlier ones, however their keys are spelt."""
    keys: dict[str, Any] = {}
    for layer in layers:
        replaced = set(map(word, layer))
        keys = {key: value for key, value in keys.items() if word(key) not in replaced}
        keys |= {str(key): value for key, value in layer.items()}
    return keys


def keys_to_keep(spec: Spec, changes: Mapping[str, Any]) -> Keys:
    """Another test has its own defaults, so those of this one must not be handed on."""
    if value_of(changes, "test") is None:
        return spec.to_dict()
    test = procedure_type(spec)
    defaults = defaults_of(test) | {"name": test.name, "dgp": _parse_dgp(test.default_null, None)}
    return {k: v for k, v in spec.to_dict().items() if k not in defaults or v != defaults[k]}


def procedure_type(spec: Spec) -> type[Procedure]:
    return find_procedure(spec.test, spec.code_path)


def generator_type(spec: Spec) -> type[Generator]:
    return find_generator(spec.dgp["name"], spec.code_path)


def stream_of(spec: Spec) -> StreamName:
    test, extra = procedure_type(spec), spec.model_extra or {}
    named = None if "stream" in test.model_fields else extra.get("stream")
    return named or test.default_stream


def _test_options(spec: Spec) -> Keys:
    return {key: (spec.model_extra or {})[key] for key in procedure_type(spec).model_fields}


def own_data(spec: Spec) -> Keys:
    """The generator's keys that are not in the grid."""
    return {key: value for key, value in spec.dgp.items() if key == SERIES_KEY}


def _parameters(dgp: Mapping[str, Any], prefix: str = "") -> Keys:
    return {prefix + key: value for key, value in dgp.items() if key not in ("name", SERIES_KEY)}


def grid_of(spec: Spec) -> Grid:
    options = _test_options(spec)
    for key in procedure_type(spec).text_keys:
        options[key] = [*map(str, options[key])] if is_list(options[key]) else str(options[key])
    return Grid.of({"T": spec.T, **options, **_parameters(spec.dgp, DGP_PREFIX)})


def procedures_of(spec: Spec) -> list[Procedure]:
    options, test = Grid.of(_test_options(spec)), procedure_type(spec)
    return [test.parse(options.named(cell)) for cell in options.cells()]


def default_settings(test: str, dgp: str, folder: str | None) -> Keys:
    """Every key of the grid of such a spec, in order, with its default."""
    parameters = _parameters(defaults_of(find_generator(dgp, folder)), DGP_PREFIX)
    return {"T": ()} | defaults_of(find_procedure(test, folder)) | parameters


def parse_sizes(given: Any) -> tuple[int, ...]:
    return tuple(sorted(_parse_items("T", sample_sizes(given))))


def parse_probabilities(given: Any) -> tuple[float, ...]:
    values = given if is_list(given) else [given]
    if len(values) > MAX_PROBABILITIES:
        message = f"probabilities: more than the limit of {MAX_PROBABILITIES:,}. Use fewer."
        raise SpecError(message, ("probabilities",))
    return tuple(sorted(_parse_items("probabilities", values)))


def _parse_items(key: str, values: Any) -> tuple[Any, ...]:
    def parse(value: Any, position: int) -> Any:
        try:
            return RunKeys.parse_value(key, [value])[0]
        except SpecError as error:
            raise SpecError(str(error), (key, position)) from None

    return parse_list(key, values, parse)


def value_of(given: Mapping[Any, Any], key: str) -> Any:
    """However the key is spelt; or None."""
    return next((value for name, value in given.items() if word(name) == word(key)), None)


def _parse_keys(given: Mapping[str, Any]) -> Keys:
    test, folder = value_of(given, "test"), value_of(given, "code_path")
    if test is None:
        options = (procedure.model_fields for procedure in all_procedures().values())
        canonical_keys(given, itertools.chain(_SHARED_KEYS, *options))  # is it misspelt?
        raise SpecError("the key 'test' is missing. Add a line such as 'test: perron'.")
    folder = RunKeys.parse_value("code_path", folder)
    procedure = find_procedure(test, folder)
    keys = keys_of(procedure, given, _SHARED_KEYS)
    if keys.get("T") is None:
        raise SpecError("the key 'T' is missing. Add the sample sizes, such as 'T: [60, 100]'.")

    parsed: dict[str, Any] = {
        "test": procedure.name,
        "T": parse_sizes(keys["T"]),
        "probabilities": parse_probabilities(keys.get("probabilities", DEFAULT_PROBABILITIES)),
        "dgp": _parse_dgp(keys.get("dgp") or procedure.default_null, folder),
    }
    for key in RunKeys.model_fields:
        if key in keys and key not in parsed:
            parsed[key] = RunKeys.parse_value(key, keys[key])
    if "stream" in keys and "stream" not in procedure.model_fields:
        parsed["stream"] = StreamKey.parse_value("stream", keys["stream"])
    parsed.setdefault("name", procedure.name)
    if parsed.get("precision"):
        parsed.setdefault("replications", DEFAULT_CAP)
    return parsed | _parse_settings(procedure, keys)


def _parse_settings(model: type[Options], keys: Mapping[str, Any]) -> Keys:
    for key, field in model.model_fields.items():
        if field.is_required() and key not in keys:
            raise SpecError(f"the key '{key}' is missing. {model.name} needs it.")  # type: ignore[attr-defined]
    return {
        key: parse_setting(model, key, keys[key]) if key in keys else field.default
        for key, field in model.model_fields.items()
    }


def _parse_dgp(given: Any, folder: str | None) -> Keys:
    given = given if isinstance(given, Mapping) else {"name": given}
    try:
        name = value_of(given, "name")
        if name is None:
            raise SpecError("the key 'name' is missing. Add one such as 'name: random-walk'.")
        generator = find_generator(name, folder)
        keys = canonical_keys(given, ["name", *generator.model_fields])
        return {"name": generator.name} | _parse_settings(generator, keys)
    except SpecError as error:
        raise SpecError(f"dgp: {error}", ("dgp", *error.key)) from None


def parse_generator(given: Any) -> Generator:
    """One generator, from a name or from `name` and a single value of each parameter."""
    keys = dict(given) if isinstance(given, Mapping) else {"name": given}
    try:
        model = find_generator(value_of(keys, "name"))
        generator = model.parse({key: value for key, value in keys.items() if word(key) != "name"})
        refuse_ignored_keys([generator])
    except SpecError as error:
        raise SpecError(f"dgp: {error}", ("dgp", *error.key)) from None
    return generator


def _check_size(spec: Spec) -> None:
    grid = grid_of(spec)
    if grid.size > MAX_CELLS:
        sizes = " x ".join(f"{len(grid.values[axis]):,} {axis}" for axis in grid.axes)
        raise SpecError(
            f"the grid has {grid.size:,} cells ({sizes}), over the limit of {MAX_CELLS:,}. "
            "Split it into several specs."
        )
    if spec.keep_draws and grid.size * spec.replications > MAX_KEPT_DRAWS:
        raise SpecError(
            f"keep_draws: {grid.size * spec.replications:,} draws are over the limit of "
            f"{MAX_KEPT_DRAWS:,}. Lower replications, or drop keep_draws: the stored counts "
            "already give any percentile or p-value.",
            ("keep_draws",),
        )


def _check_cells(spec: Spec) -> None:
    procedures = procedures_of(spec)
    refuse_ignored_keys(procedures)
    for T in spec.T:
        if failing := [procedure for procedure in procedures if procedure.length_problem(T)]:
            check_length(_most_demanding(failing, T), T)
    check_length(procedures[0], max(spec.T))
    for procedure in procedures[:1] if names_code(spec.test) else procedures:
        procedure.try_out(spec.T[0])
    try:
        _check_generators(spec, set(map(variables_of, procedures)))
    except SpecError as error:
        raise SpecError(f"dgp: {error}", ("dgp", *error.key)) from None


def _check_generators(spec: Spec, variable_counts: set[int | None]) -> None:
    grid, model = Grid.of(_parameters(spec.dgp)), generator_type(spec)
    generators = [model.parse(grid.named(cell) | own_data(spec)) for cell in grid.cells()]
    refuse_ignored_keys(generators)
    for generator, T in itertools.product(generators, spec.T):
        generator.check_length(T)
    tried = generators[:1] if names_code(model.name) else generators  # a user's may be slow
    for generator, variables in itertools.product(tried, variable_counts):
        generator.check_variables(spec.T[0], variables)


def _most_demanding(failing: list[Procedure], T: int) -> Procedure:
    """The last to work as T grows, so that one message names a T that suits the whole grid."""
    for longer in range(T + 1, T + 1 + 200_000 // len(failing)):
        failing, before = [each for each in failing if each.length_problem(longer)], failing
        if not failing:
            return before[0]
    return failing[0]
