"""What other libraries raise on a damaged file, as a refusal."""

import contextlib
import warnings
from collections.abc import Iterator

from cvsim.errors import SeriesError


@contextlib.contextmanager
def reading(source: str, what: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and labels that we never use
            yield
    except SeriesError:
        raise
    except Exception as error:  # they raise whatever the damage happens to cause
        raise damaged(source, what) from error


def damaged(source: str, what: str) -> SeriesError:
    return SeriesError(
        f"{source}: cannot be read as {what}. It is damaged or cut short, or has a password. "
        "Download or save it again."
    )
