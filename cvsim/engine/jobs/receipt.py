"""A store's note that it has had batch jobs, and of how to find them and their logs."""

import contextlib
import json
import time
import uuid
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from cvsim.errors import RunError, StoreError
from cvsim.simulation.store.lock import RUN
from cvsim.simulation.store.retrying import retried

_RECEIPT = f"{RUN}/jobs.json"
_NFS_CACHE_SECONDS = 65.0


@dataclass(frozen=True)
class Receipt:
    folder: str  # of the logs
    prefix: str = ""  # of the names of SLURM's jobs
    clusters: tuple[str, ...] = ()
    ticket: str = ""  # of the last submission
    log: str = ""  # of the last job that was to finish the store
    job: str = ""  # that job's id


def read_receipt(store: Path) -> Receipt | None:
    try:
        noted = json.loads(retried((store / _RECEIPT).read_text))
        known = {key: value for key, value in noted.items() if key in Receipt.__annotations__}
        return Receipt(**known | {"clusters": tuple(known.get("clusters", ()))})
    except (OSError, ValueError, TypeError, AttributeError):
        return None


def note(store: Path, **changes: Any) -> None:
    before = read_receipt(store)
    after = replace(before or Receipt(""), **changes)
    if after != before:
        aside = store / RUN / f"jobs-{uuid.uuid4().hex}"
        try:
            aside.write_text(json.dumps(asdict(after)))
            aside.replace(store / _RECEIPT)
        except OSError as error:
            raise RunError(f"{store}: cannot be written: {error.strerror}.") from None


def check_ticket(store: Path, ticket: str, host: str) -> None:
    """A job must find the very store that was submitted, and not make or fill another."""
    deadline = time.monotonic() + _NFS_CACHE_SECONDS
    while True:
        for folder in (store.parent, store / RUN):
            with contextlib.suppress(OSError):  # a listing makes NFS look again
                list(folder.iterdir())
        receipt = read_receipt(store)
        if receipt and receipt.ticket == ticket:
            return
        if receipt is None or time.monotonic() > deadline:
            raise StoreError(
                f"{store}: {host} does not find the store that was submitted there. Either the "
                "nodes do not share that disk, or the store was moved or replaced. Submit again "
                "with a store that every node sees; 'cvsim doctor' checks a folder."
            )
        time.sleep(1)
