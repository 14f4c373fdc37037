"""Results' notices, and what their robust p-values say, as the notes of a table."""

from collections import defaultdict
from collections.abc import Sequence
from typing import TYPE_CHECKING

from cvsim.inputs.observations import Dating, Observations
from cvsim.report.records import settings
from cvsim.report.robust import notes_on_several
from cvsim.report.tidy import labels
from cvsim.text import first_few

if TYPE_CHECKING:
    from cvsim.report.result import Result

_MOST_SERIES, _MOST_TESTS = 5, 3  # that a note names
_ORDERS = {
    "as given": "the rows kept their order",
    "reversed": "the rows ran newest first, and were reversed",
    "sorted": "the rows were sorted by them",
}


def on_dates(series: Sequence[Observations]) -> str:
    """Which column gave the dates, and whether the rows were reordered."""
    names: dict[Dating, dict[str, None]] = defaultdict(dict)
    for each in series:
        names[each.dating][each.name] = None
    sentences = []
    for dating, its in list(names.items())[:_MOST_SERIES]:
        whose = f" of {first_few(list(its), _MOST_SERIES)}" if len(names) > 1 else ""
        source = "none" if dating.column is None else f"from {dating.column}"
        sentences.append(f"Dates{whose}: {source}; {_ORDERS[dating.order]}.")
    return " ".join(sentences)


def of_one(result: "Result") -> list[str]:
    notices = [*result._own_notes(), *(f"Notice: {notice}" for notice in result.notices)]
    return [result._robust.note, *notices] if result._robust.note else notices


def of_several(results: Sequence["Result"], tests: Sequence[str] | None = None) -> list[str]:
    """Each notice once, with its series and tests. `tests` are the table's own names for them."""
    tests = tests or [_test_of(*each) for each in zip(results, labels(results), strict=True)]
    tested: dict[str, set[str]] = defaultdict(set)
    noticed: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for result, test in zip(results, tests, strict=True):
        tested[result._series.display_name].add(test)
        for notice in result.notices:
            noticed[notice][result._series.display_name].append(test)
    names = [f"{r._series.display_name} in {t}" for r, t in zip(results, tests, strict=True)]
    notes = notes_on_several(results, names)
    for notice, by_series in noticed.items():
        alike: dict[str, list[str]] = defaultdict(list)  # series that have it under the same tests
        for name, its_tests in by_series.items():
            everywhere = len(its_tests) > _MOST_TESTS and set(its_tests) == tested[name]
            alike["every test" if everywhere else first_few(its_tests, _MOST_TESTS)].append(name)
        places = [f"{first_few(names, _MOST_SERIES)} in {where}" for where, names in alike.items()]
        if len(places) > _MOST_TESTS:
            places[_MOST_TESTS:] = ["and others, which the JSON lists"]
        notes.append(f"Notice on {'; '.join(places)}: {notice}")
    own = dict.fromkeys(note for result in results for note in result._own_notes())
    return [*notes, *list(own)[:_MOST_SERIES], on_dates([result._series for result in results])]


def _test_of(result: "Result", label: dict[str, object]) -> str:
    own = {key: value for key, value in label.items() if key in result.options}
    name = result._procedure.short_name
    return f"{name} ({settings(own)})" if own else name
