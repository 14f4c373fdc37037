"""What a calculator offers: each test's sets of options, and the charts that answer for them."""

from collections.abc import Sequence
from typing import NamedTuple

from cvsim.errors import InputError, suggest
from cvsim.fields import Keys, word
from cvsim.methods.abilities import rounding_of, ties_of
from cvsim.methods.contract import Procedure
from cvsim.methods.describing import described_keys
from cvsim.methods.lags import OrderedProcedure
from cvsim.methods.registry import find_procedure
from cvsim.report.page.words import Words, of_its_own_null
from cvsim.simulation.spec.grid import label
from cvsim.simulation.surfaces.atlas import shipped_volumes
from cvsim.simulation.surfaces.volume import Route, Volume

_FIRST_TEST = "adf"
_LAST_KEYS = ("k", "kmax")  # what they may be depends on the others


class Choice(NamedTuple):
    """One set of options."""

    labels: dict[str, str | None]  # None where the key has no value, or no effect
    tail: str
    ties: tuple[float, ...]
    words: Words
    route: Route


class Menu(NamedTuple):
    """One test."""

    name: str
    citation: str
    command: list[str]  # that gives the same answer, before its flags
    keys: dict[str, Keys]  # those that vary, in order, each with its help and default
    fixed: dict[str, str]  # the others that have a value
    choices: list[Choice]
    volume: Volume
    roundings: dict[int, list[float]]  # for each chart that has one, from T = 0
    orders: dict[int, int]  # for each chart, its fixed k, or else its kmax


class Catalogue(NamedTuple):
    title: str
    source: str  # such as "the atlas"
    menus: list[Menu]


def of_the_atlas(names: Sequence[str] | None = None) -> Catalogue:
    volumes = shipped_volumes()
    tests = [word(name) for name in names or sorted(volumes, key=lambda test: test != _FIRST_TEST)]
    for test in (test for test in tests if test not in volumes):
        raise InputError(f"--test: the atlas has no {test}. {suggest(test, volumes, 'tests')}")
    menus = [_menu(find_procedure(test), volumes[test]) for test in dict.fromkeys(tests)]
    return Catalogue("Critical values and p-values for your sample size", "the atlas", menus)


def _menu(kind: type[Procedure], volume: Volume) -> Menu:
    choices = []
    for route in volume.routes:
        procedure = kind(**route.options)
        labels = {key: None if value is None else str(value) for key, value in procedure}
        if isinstance(procedure, OrderedProcedure) and isinstance(procedure.k, int):
            labels["kmax"] = None
        tail, ties = procedure.rejection_tail, ties_of(procedure)
        choices.append(Choice(labels, tail, ties, of_its_own_null(procedure), route))
    roundings, orders = {}, {}
    for place in range(len(volume)):
        chart = volume.chart(place)
        settled = kind(**chart.options)
        if chart.form.rounded and (rounding := rounding_of(settled)):
            roundings[place] = [0.0, *map(rounding.value, range(1, chart.sizes.stop))]
        if numbers := [n for n in map(dict(settled).get, _LAST_KEYS) if isinstance(n, int)]:
            orders[place] = numbers[0]
    keys = _varying(choices, keys_of(kind))
    fixed = {k: v for each in choices for k, v in each.labels.items() if v and k not in keys}
    command = ["cvsim", "lookup", kind.name]
    return Menu(kind.name, kind.citation, command, keys, fixed, choices, volume, roundings, orders)


def keys_of(kind: type[Procedure]) -> dict[str, Keys]:
    return {
        key.name: {"help": kind.model_fields[key.name].description, "default": label(key.default)}
        for key in described_keys(kind)
    }


def _varying(choices: list[Choice], known: dict[str, Keys]) -> dict[str, Keys]:
    """A key that has one value must still be in the command, unless that is its default."""
    keys = {}
    for key in sorted(choices[0].labels, key=lambda key: key in _LAST_KEYS):
        about, values = known.get(key, {}), {label(choice.labels[key]) for choice in choices}
        if values - {"none", about.get("default")}:
            keys[key] = about
    return keys
