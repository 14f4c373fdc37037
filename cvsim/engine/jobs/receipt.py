"""A store's note that it has had batch jobs, and of where their logs are."""

import json
from pathlib import Path

from cvsim.simulation.store.lock import RUN

_RECEIPT = f"{RUN}/jobs.json"


def note_job_folder(store: Path, folder: Path) -> None:
    if job_folder_of(store) != folder:
        (store / _RECEIPT).write_text(json.dumps({"folder": str(folder)}))


def job_folder_of(store: Path) -> Path | None:
    try:
        return Path(json.loads((store / _RECEIPT).read_text())["folder"])
    except (OSError, ValueError, KeyError, TypeError):
        return None
