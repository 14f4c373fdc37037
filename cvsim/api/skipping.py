"""Of several series, one that cannot be tested is set aside with its reason."""

import contextlib
from collections.abc import Collection, Iterator, Sequence

from cvsim.errors import InputError, SeriesError, brief, logger, suggest
from cvsim.inputs.alignment import system_of
from cvsim.inputs.observations import MAX_SERIES, Column, Observations, prepare, too_many_series

_MOST_NAMED = 5


class Batch:
    """The series of one call, by their positions in it. If `joined`, each unit's make a system."""

    def __init__(self, columns: Sequence[Column], log: object, joined: bool = False) -> None:
        if len(columns) > MAX_SERIES:
            raise too_many_series(len(columns))
        logged, units = _logged(log, columns), dict[str, list[Column]]()
        columns = [column for column in columns if joined or column.role != "dummy"]
        for column in columns:
            units.setdefault(column.unit, []).append(column)

        def is_logged(column: Column) -> bool:
            return column.name in logged or column.heading in logged

        self._names = list(units) if joined else [column.name for column in columns]
        self._errors: dict[int, InputError] = {}
        self.series: dict[int, Observations] = {}
        for position, name in enumerate(self._names):
            with self.trying(position):
                if joined:
                    self.series[position] = system_of(units[name], is_logged)
                else:
                    self.series[position] = prepare(columns[position], is_logged(columns[position]))

    @contextlib.contextmanager
    def trying(self, position: int, test: str = "") -> Iterator[None]:
        """A mistake sets the series aside. When none is left, the call is refused."""
        try:
            yield
        except InputError as error:
            self._errors[position] = type(error)(f"{test}: {error}") if test else error
            self.series.pop(position, None)
            if len(self._errors) == len(self._names):
                raise self._final(self._errors[position]) from None

    def _final(self, last: InputError) -> InputError:
        """A mistake in the options is that, whatever else was wrong with some of the series."""
        reasons = list(dict.fromkeys(str(self._errors[each]) for each in sorted(self._errors)))
        if len(reasons) == 1 or not isinstance(last, SeriesError):
            return last
        more = [f"And {len(reasons) - _MOST_NAMED:,} more."] if len(reasons) > _MOST_NAMED else []
        head = f"none of the {len(self._names):,} series can be tested."
        return SeriesError("\n".join([head, *reasons[:_MOST_NAMED], *more]))

    def skipped(self) -> dict[str, str]:
        """Each reason, by the series' name. The first few are logged too."""
        reasons: dict[str, str] = {}
        for position in sorted(self._errors):
            name = self._names[position]
            key = f"{name} ({position + 1})" if name in reasons else name
            reasons[key] = str(self._errors[position])
        for name, reason in list(reasons.items())[:_MOST_NAMED]:
            logger.warning("Skipped %s: %s", brief(name), reason)
        if len(reasons) > _MOST_NAMED:
            logger.warning("Skipped %d more series.", len(reasons) - _MOST_NAMED)
        return reasons


def _logged(log: object, columns: Sequence[Column]) -> Collection[str]:
    names = [name for column in columns for name in (column.name, column.heading) if name]
    if not isinstance(log, Collection):
        return {*names, ""} if log else ()
    chosen = [log] if isinstance(log, str) else [str(name) for name in log]
    for name in chosen:
        if name not in names:
            raise SeriesError(f"log: no series {brief(name)}. {suggest(name, names, 'series')}")
    return chosen
