"""Several tests on several series, and which test gets which option."""

from collections import Counter
from collections.abc import Mapping, Sequence

from cvsim.api.reading import flags_as_arguments
from cvsim.api.skipping import Batch
from cvsim.api.systems import is_joined, refuse_unused_roles
from cvsim.api.testing import SHARED_KEYS, Call, Data, run_tests
from cvsim.errors import SeriesError, SpecError, brief, logger, suggest
from cvsim.fields import Keys, is_list, word
from cvsim.inference.variants import variants
from cvsim.inputs.containers import columns_of
from cvsim.inputs.observations import Column
from cvsim.methods.contract import Procedure
from cvsim.methods.registry import find_procedure, keys_of
from cvsim.report.battery import Battery
from cvsim.report.result import Result

Tests = str | Sequence[str] | Mapping[str, Mapping[str, object]]

_SAME_FOR_ALL = ("log", "diff", "level")


@flags_as_arguments()
def battery(
    data: Data,
    tests: Tests = ("adf", "phillips-perron", "kpss"),
    diff: int | Sequence[int] = 0,
    **options: object,
) -> Battery:
    """The table of an applied paper: variables down, tests across, in levels and differences.

    Parameters
    ----------
    data
        A DataFrame or Dataset, whose columns are each tested on their own span; or one series.
    tests
        The tests' names; or a dict from each name to options for that test alone.
    diff
        How often the series are differenced: [0, 1] for levels and first differences.
    **options
        Each goes to the tests that take it, and a list gives a column for each value. A test's
        name in front, as in `kpss_k=8`, sends it to that test alone. `log`, `level` and the other
        arguments of `judge` go to all.

    Examples
    --------
    >>> import pandas as pd
    >>> noise = np.random.default_rng(1).standard_normal(200)
    >>> frame = pd.DataFrame({"noise": noise, "walk": noise.cumsum()})
    >>> table = battery(frame, tests=["adf", "kpss"], diff=[0, 1], kpss_k="short")
    >>> table.orders["KPSS"].to_dict()
    {'noise': 'I(0)', 'walk': 'I(1)'}
    """
    return run_battery(tests, columns_of(data), {"diff": diff, **options})


def run_battery(tests: Tests, columns: Sequence[Column], options: Keys) -> Battery:
    kinds = find_procedures(tests)
    for name, count in Counter(column.name for column in columns).items():
        if count > 1:
            raise SeriesError(f"{count} columns are called {brief(name)}. Give each its own name.")
    refuse_unused_roles(kinds, columns)
    own_stream = any("stream" in kind.model_fields for kind in kinds)  # a user's parameter
    shared = {
        k: v for k, v in options.items() if k in SHARED_KEYS and (k != "stream" or not own_stream)
    }
    for key in ("store", "dgp"):
        if shared.get(key) is not None and len(kinds) > 1:
            raise SpecError(f"{key}: each test has its own null. Write {kinds[0].name}_{key}.")
    calls = share_options(kinds, {k: v for k, v in options.items() if k not in shared}, tests)
    if str(shared.get("diff", 0)) == "0":
        shared.pop("diff", None)
    elif clash := next((kind.name for kind in kinds if "diff" in kind.model_fields), None):
        raise SpecError(f"diff: {clash} has a parameter of that name. Rename the parameter.")
    log, results, skipped = shared.pop("log", False), list[Result](), dict[str, str]()
    for joined in (False, True):
        if some := [(k, shared | own) for k, own in calls if is_joined(k, own, columns) == joined]:
            batch = Batch(columns, log, joined)
            results += run_tests(batch, some)
            skipped |= batch.skipped()
    places = {column.name: place for place, column in enumerate(columns)}
    results.sort(key=lambda result: (places.get(result.name, len(places)), result.diff))
    return Battery(results, skipped=skipped)


def find_procedures(tests: Tests, folder: str | None = None) -> list[type[Procedure]]:
    names = tests.split(",") if isinstance(tests, str) else tests
    if not (is_list(names) or isinstance(names, Mapping)) or len(names) == 0:
        raise SpecError("tests: expected one name or more, such as ['adf', 'kpss'].")
    kinds = [find_procedure(name, folder) for name in names]
    for kind, count in Counter(kinds).items():
        if count > 1:
            raise SpecError(f"tests: {kind.name} is listed twice. To vary an option, give a list.")
    return kinds


def share_options(kinds: Sequence[type[Procedure]], options: Keys, tests: Tests = ()) -> list[Call]:
    """Each test with the options that it takes. One that is meant for it beats a general one."""
    named: dict[type[Procedure], list[tuple[str, object]]] = {kind: [] for kind in kinds}
    for kind, own in zip(kinds, tests.values() if isinstance(tests, Mapping) else (), strict=False):
        if not isinstance(own, Mapping):
            raise SpecError(f"tests: {kind.name} needs a dict of options, not {brief(own)}.")
        named[kind] += own.items()
    general = {}
    for key, value in options.items():
        if owners := [kind for kind in kinds if word(key).startswith(f"{word(kind.name)}-")]:
            owner = max(owners, key=lambda kind: len(kind.name))
            named[owner].append((key[len(owner.name) + 1 :], value))
        else:
            general[key] = value
    calls = {kind: _own_options(kind, pairs) for kind, pairs in named.items()}
    for key, value in general.items():
        for (kind, field), taken in _takers(kinds, key, value).items():
            if field in calls[kind]:
                continue
            if taken is not None:
                calls[kind][field] = taken
            if taken is not value:
                instead = kind.model_fields[field].default if taken is None else taken
                logger.warning(f"{kind.name} cannot take {field} = {value}, and has {instead}.")
    for kind, own in calls.items() if len(kinds) > 1 else ():
        if "trend" in own and own["trend"] is general.get("trend"):
            _drop_unsuited_trends(kind, own)
    return list(calls.items())


def _drop_unsuited_trends(kind: type[Procedure], own: Keys) -> None:
    """A trend that is meant for all may not go with one test's other options."""
    keys = {k: v for k, v in own.items() if k in kind.model_fields and k not in kind.date_keys}
    fixed, choices = variants(kind, keys)
    trends = dict.fromkeys((fixed | varied)["trend"] for varied in choices)
    kept = list(trends)
    for options in (fixed | varied for varied in choices):
        try:
            kind.parse(options)
        except SpecError as error:
            if error.key == ("trend",) and options["trend"] in kept:
                kept.remove(options["trend"])
    if len(kept) < len(trends):
        instead = kept or [kind.model_fields["trend"].default]
        logger.warning(
            f"{kind.name} cannot take trend = {own['trend']} here, and has {instead[0]}."
        )
        own["trend"] = instead if len(instead) > 1 else instead[0]


def _own_options(kind: type[Procedure], pairs: Sequence[tuple[str, object]]) -> Keys:
    for key, count in Counter(word(key) for key, _ in pairs).items():
        if count > 1:
            raise SpecError(f"{kind.name}: the key '{key}' is given twice. Remove one.")
        if key in _SAME_FOR_ALL and key not in kind.model_fields:
            raise SpecError(f"{kind.name}: {key} is the same for all the tests. Give it once.")
    return keys_of(kind, dict(pairs), SHARED_KEYS)


def _takers(
    kinds: Sequence[type[Procedure]], key: str, value: object
) -> dict[tuple[type[Procedure], str], object]:
    """What each test that has the key can take of the value: k = bic, say, does not suit KPSS."""
    having = [(k, field) for k in kinds for field in k.model_fields if word(field) == word(key)]
    if not having:
        known = [*(field for kind in kinds for field in kind.model_fields), *SHARED_KEYS]
        names, hint = ", ".join(k.name for k in kinds), suggest(key, known, "keys", cutoff=0.75)
        raise SpecError(f"none of {names} takes {brief(key)}. {hint}", (key,))
    if not any(_refusal(*pair, value) for pair in having):
        return dict.fromkeys(having, value)
    items = value.split(",") if isinstance(value, str) else value
    items = list(items) if is_list(items) else [items]
    for item in items or [value]:
        if all(errors := [_refusal(*pair, item) for pair in having]):
            raise SpecError(str(errors[0]), (key,))
    kept = {pair: [item for item in items if not _refusal(*pair, item)] for pair in having}
    return {pair: kept[pair] or None if _refusal(*pair, value) else value for pair in having}


def _refusal(kind: type[Procedure], key: str, value: object) -> SpecError | None:
    try:
        fixed, _ = variants(kind, {key: value})
        if fixed and key not in kind.date_keys:
            kind.parse_value(key, value)
    except SpecError as error:
        return error
    return None
