"""What a job's log says of how it ended."""

import os
from pathlib import Path

from cvsim.text import printable

STARTING = "This job starts on"

_TAIL_BYTES = 2**14


def last_lines(log: Path, count: int = 5) -> list[str]:
    """Of its last start, if the job was requeued. None if there is no log."""
    try:
        with log.open("rb") as file:
            file.seek(max(file.seek(0, os.SEEK_END) - _TAIL_BYTES, 0))
            text = file.read().decode(errors="replace")
    except OSError:
        return []
    lines = text[max(text.rfind(STARTING), 0) :].splitlines()
    return [printable(line)[:500] for line in lines if line.strip()][-count:]


def quoted_ending(log: Path) -> str:
    lines = last_lines(log)
    return f"\n{log} ends:" + "".join(f"\n  {line}" for line in lines) if lines else ""
