"""Which chart answers at each T for a user's options, so that a page needs no rules."""

import bisect
import itertools
from collections.abc import Hashable, Iterable, Iterator

from cvsim.methods.abilities import at_length
from cvsim.methods.contract import Procedure
from cvsim.methods.lags import OrderedProcedure
from cvsim.methods.truncation import TruncatedProcedure
from cvsim.simulation.surfaces.limits import has_limit
from cvsim.simulation.surfaces.volume import Route, Volume, key_of

_SIZES = range(20, 5_001)


def routes(volume: Volume, procedures: Iterable[Procedure]) -> list[Route]:
    """For each of the `procedures`, and for the rules of T that can come to one of them."""
    found: dict[Hashable, Route] = {}
    for procedure in dict.fromkeys(each for p in procedures for each in (p, *_rules_of_T(p))):
        if procedure.ignored_keys():
            continue
        runs, options = tuple(_runs(procedure)), procedure.model_dump(exclude_defaults=True)
        identity = tuple((run, key_of(settled)) for run, settled in runs)
        if same := found.get(identity):  # so the keys in which they differ have no effect
            shared = {
                key: value for key, value in options.items() if same.options.get(key) == value
            }
            found[identity] = same._replace(options=shared)
        elif spans := [span for run, settled in runs for span in _spans(volume, settled, run)]:
            found[identity] = Route(options, spans, _limit(volume, procedure))
    return list(found.values())


def _limit(volume: Volume, procedure: Procedure) -> int | None:
    """The usual tables are of the test with no lags, which has the same limit."""
    if isinstance(procedure, OrderedProcedure | TruncatedProcedure):
        procedure = procedure.model_copy(update={"k": 0})
    tail, places = procedure.rejection_tail, volume.places(procedure)
    places = [place for place in places if has_limit(volume.chart(place), tail, procedure)]
    return max(places, key=lambda place: volume.chart(place).sizes[-1], default=None)


def _rules_of_T(procedure: Procedure) -> list[Procedure]:
    if isinstance(procedure, OrderedProcedure) and isinstance(procedure.k, str):
        return [procedure.model_copy(update={"kmax": "auto"})]
    if isinstance(procedure, TruncatedProcedure):
        return [procedure.model_copy(update={"k": rule}) for rule in ("short", "long")]
    return []


def _runs(procedure: Procedure) -> Iterator[tuple[range, Procedure]]:
    """The spans of T in which it settles alike. A rule never returns to an earlier value."""
    left = _SIZES
    while left:
        count = _settled_alike(procedure, left)
        yield left[:count], at_length(procedure, left[0])
        left = left[count:]


def _settled_alike(procedure: Procedure, sizes: range) -> int:
    first = at_length(procedure, sizes[0])
    if at_length(procedure, sizes[-1]) == first:
        return len(sizes)
    return bisect.bisect(sizes, False, key=lambda T: at_length(procedure, T) != first)


def _spans(volume: Volume, settled: Procedure, run: range) -> Iterator[tuple[int, int, int]]:
    sizes = {place: volume.chart(place).sizes for place in volume.places(settled)}
    edges = {edge for each in (run, *sizes.values()) for edge in (each.start, each.stop)}
    for first, stop in itertools.pairwise(sorted(edges)):
        place = next((place for place in sizes if first in sizes[place]), None)
        if place is not None and first in run:
            yield first, stop - 1, place
