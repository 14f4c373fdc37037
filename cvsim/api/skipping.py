"""Of several series, one that cannot be tested is set aside with its reason."""

import contextlib
from collections.abc import Collection, Iterator, Sequence

from cvsim.errors import InputError, SeriesError, brief, logger, suggest
from cvsim.inputs.observations import MAX_SERIES, Column, Observations, prepare, too_many_series

_MOST_NAMED = 5


class Batch:
    """The series of one call, by their positions in it."""

    def __init__(self, columns: Sequence[Column], log: object) -> None:
        if len(columns) > MAX_SERIES:
            raise too_many_series(len(columns))
        self._names, logged = [column.name for column in columns], _logged(log, columns)
        self._errors: dict[int, InputError] = {}
        self.series: dict[int, Observations] = {}
        for position, column in enumerate(columns):
            with self.trying(position):
                log_it = column.name in logged or column.heading in logged
                self.series[position] = prepare(column, log_it)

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

    def refuse_any_skipped(self) -> None:
        for error in self._errors.values():
            raise error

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
