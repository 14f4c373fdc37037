"""Several tests on several series, and which test gets which option."""

import logging
from collections import Counter
from collections.abc import Mapping, Sequence

from cvsim.api.testing import SHARED_KEYS, Call, Data, prepare_all, run_tests
from cvsim.errors import SeriesError, SpecError, brief, suggest
from cvsim.fields import Keys, is_list, word
from cvsim.inference.variants import variants
from cvsim.inputs.containers import columns_of
from cvsim.inputs.observations import Column
from cvsim.methods.contract import Procedure
from cvsim.methods.registry import find_procedure, keys_of
from cvsim.report.battery import Battery

Tests = str | Sequence[str] | Mapping[str, Mapping[str, object]]

_SAME_FOR_ALL = ("log", "diff", "level")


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
    if isinstance(tests, Mapping):
        for kind, own in zip(kinds, tests.values(), strict=True):
            if not isinstance(own, Mapping):
                raise SpecError(f"tests: {kind.name} needs a dict of options, not {brief(own)}.")
            options = options | {f"{kind.name}_{key}": value for key, value in own.items()}
    shared = {key: value for key, value in options.items() if key in SHARED_KEYS}
    for key in ("store", "dgp"):
        if shared.get(key) is not None and len(kinds) > 1:
            raise SpecError(f"{key}: each test has its own null. Write {kinds[0].name}_{key}.")
    calls = share_options(kinds, {k: v for k, v in options.items() if k not in shared})
    series = prepare_all(columns, shared.pop("log", False))
    results = run_tests(series, [(kind, shared | own) for kind, own in calls])
    places = {column.name: place for place, column in enumerate(columns)}
    return Battery(sorted(results, key=lambda result: (places.get(result.name, 0), result.diff)))


def find_procedures(tests: Tests, folder: str | None = None) -> list[type[Procedure]]:
    names = tests.split(",") if isinstance(tests, str) else tests
    if not (is_list(names) or isinstance(names, Mapping)) or len(names) == 0:
        raise SpecError("tests: expected one name or more, such as ['adf', 'kpss'].")
    kinds = [find_procedure(name, folder) for name in names]
    for kind, count in Counter(kinds).items():
        if count > 1:
            raise SpecError(f"tests: {kind.name} is listed twice. To vary an option, give a list.")
    return kinds


def share_options(kinds: Sequence[type[Procedure]], options: Keys) -> list[Call]:
    """Each test with the options that it takes. One that bears its name beats a general one."""
    general: dict[type[Procedure], Keys] = {kind: {} for kind in kinds}
    named: dict[type[Procedure], Keys] = {kind: {} for kind in kinds}
    allowed = [key for key in SHARED_KEYS if key not in _SAME_FOR_ALL]
    unnamed = {}
    for key, value in options.items():
        if kind := next((k for k in kinds if word(key).startswith(f"{word(k.name)}-")), None):
            own = word(key).removeprefix(f"{word(kind.name)}-").replace("-", "_")
            if own in _SAME_FOR_ALL and own not in kind.model_fields:
                raise SpecError(f"{key}: {own} is the same for all the tests. Write {own}.")
            named[kind] |= keys_of(kind, {own: value}, allowed)
        else:
            unnamed[key] = value
    for key, value in unnamed.items():
        for kind, field in _takers(kinds, key, value, named):
            general[kind][field] = value
    return [(kind, general[kind] | named[kind]) for kind in kinds]


def _takers(
    kinds: Sequence[type[Procedure]], key: str, value: object, named: Mapping[type[Procedure], Keys]
) -> list[tuple[type[Procedure], str]]:
    """A value may suit only some of the tests that have the key, as k = bic does not suit KPSS."""
    having = [
        (kind, field) for kind in kinds for field in kind.model_fields if word(field) == word(key)
    ]
    if not having:
        known = [*(field for kind in kinds for field in kind.model_fields), *SHARED_KEYS]
        names = ", ".join(kind.name for kind in kinds)
        hint = suggest(key, known, "keys", cutoff=0.75)
        raise SpecError(f"none of {names} takes {brief(key)}. {hint}", (key,))
    refusals = {}
    for kind, field in having:
        try:
            fixed, _ = variants(kind, {field: value})
            if fixed and field not in kind.date_keys:
                kind.parse_value(field, value)
        except SpecError as error:
            refusals[kind, field] = error
    if len(refusals) == len(having):
        raise refusals[having[0]]
    for kind, field in refusals:
        if field not in named[kind]:
            notice = "%s does not take %s = %s, and keeps its default, %s."
            default = kind.model_fields[field].default
            logging.getLogger("cvsim").warning(notice, kind.name, field, value, default)
    return [pair for pair in having if pair not in refusals]
