"""A Dask scheduler that someone else started."""

import contextlib
import re
from collections.abc import Iterator

from distributed import Client

from cvsim.engine.pool import Pool, quiet_dask
from cvsim.errors import InputError

DEFAULT_WAIT_SECONDS = 600.0
_CONNECT_SECONDS = 10


def is_address(cluster: str) -> bool:
    return "://" in cluster or re.fullmatch(r"[^/\s]+:\d+", cluster) is not None


def remote_pool(address: str, wait: float | None) -> contextlib.AbstractContextManager[Pool]:
    if not re.fullmatch(r"((tcp|tls)://)?[^/\s]+:\d{1,5}", address):
        raise InputError(f"{address}: not a scheduler's address. Write it as tcp://HOST:PORT.")
    return _connected(address, wait)


@contextlib.contextmanager
def _connected(address: str, wait: float | None) -> Iterator[Pool]:
    try:
        client = Client(address, set_as_default=False, timeout=_CONNECT_SECONDS)
    except (OSError, TypeError, ValueError, OverflowError, RuntimeError) as error:
        raise InputError(
            f"{address}: no Dask scheduler answered ({str(error).splitlines()[0]}). Check the "
            "address and that 'dask scheduler' is running. For tls://, name the certificates in "
            "Dask's configuration, under distributed.comm.tls."
        ) from None
    with quiet_dask(), client:
        yield Pool(client, DEFAULT_WAIT_SECONDS if wait is None else wait)
