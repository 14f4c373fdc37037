"""Reading a file or a frame in Python, as the command does."""

import contextlib
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Literal

import pandas as pd

from cvsim.errors import InputError, brief, logger
from cvsim.inputs.choices import parse_choices
from cvsim.inputs.codes import refuse_codes
from cvsim.inputs.containers import frame_columns
from cvsim.inputs.dated_frame import frame_of
from cvsim.inputs.files.opening import read_columns

_FLAG = re.compile(
    r"--(column|where|by|frequency|start|end|missing|date-column|dates|decimal|separator|encoding"
    r"|sheet|table)\b"
)


@contextlib.contextmanager
def flags_as_arguments() -> Iterator[None]:
    """A refusal names the command's flags, so a caller in Python is told where they go."""
    try:
        yield
    except InputError as error:
        flags = dict.fromkeys(_FLAG.findall(str(error)))
        if flags and "cvsim.read" not in str(error):
            arguments = ", ".join(f"{flag.replace('-', '_')}=..." for flag in flags)
            error.args = (f"{error} In Python, that is cvsim.read(data, {arguments}).",)
        raise


@flags_as_arguments()
def read(
    data: object,
    column: str | Sequence[str] | None = None,
    *,
    where: Mapping[str, object] | None = None,
    by: str | Sequence[str] | None = None,
    frequency: str | None = None,
    start: object = None,
    end: object = None,
    missing: float | str | Sequence[float | str] | None = None,
    date_column: str | Sequence[str] | None = None,
    dates: Literal["day-first", "month-first"] | None = None,
    decimal: Literal["point", "comma", ".", ","] | None = None,
    separator: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    table: int | str | None = None,
) -> pd.DataFrame:
    """The series of a file or a frame, oldest first, with their dates as the index.

    Missing values are NaN, and gaps are left for the tests to refuse, so that you can mend them.

    Parameters
    ----------
    data
        A path; or a pandas Series, or a frame of pandas, polars or pyarrow.
    column
        The columns to take. By default every one that holds a series.
    where, by
        For long data: the rows to keep, as in {"country": "FR"}; and the columns whose units each
        give a series.
    frequency
        Such as "annual", "quarterly" or "monthly", where the data have several.
    start, end
        The first and last date to keep. A year stands for all of it.
    missing
        The codes of missing values, such as -99.99; or "none" if such numbers are true values.
    date_column
        The column of dates, the columns that they are split over, or "none" to keep the order.
    dates, decimal, separator, encoding
        How the file is written, where it is ambiguous.
    sheet, table
        A workbook's sheet; and one of its tables, by number or by words of its title.

    Examples
    --------
    >>> import pandas as pd
    >>> long = pd.DataFrame({"geo": list("AABB"), "year": [2001, 2000] * 2, "gdp": [2, 1, 8, 5]})
    >>> read(long, by="geo").to_dict()
    {'A': {2000: 1.0, 2001: 2.0}, 'B': {2000: 5.0, 2001: 8.0}}
    """
    choices = parse_choices(
        "every series",
        column=column,
        where=where,
        by=by,
        frequency=frequency,
        start=start,
        end=end,
        missing=missing,
        date_column=date_column,
        dates=dates,
        decimal=decimal,
        separator=separator,
        encoding=encoding,
        sheet=sheet,
        table=table,
    )
    if isinstance(data, str | os.PathLike):
        columns = read_columns(os.fsdecode(data), choices)
    else:
        columns = frame_columns(data, choices)
    readable = [each for each in columns if not each.refusal]
    for each in columns:
        if each.refusal and (not readable or (column is not None and by is None)):
            raise each.refusal
        if each.refusal:
            logger.warning("Left out %s: %s", brief(each.name), each.refusal)
        elif not each.codes_are_values:
            refuse_codes(each.name, each.values, each.at)
    return frame_of(readable)
