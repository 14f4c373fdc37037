"""What the operating system allows this process: memory, and open files."""

import contextlib
import sys
from pathlib import Path

import psutil

# Sockets and pipes that the driver holds for one worker, and for all else.
FILES_A_LOCAL_WORKER, FILES_A_REMOTE_WORKER = 12, 4
_OTHER_FILES = 100

_CGROUPS, _MEMBERSHIP = Path("/sys/fs/cgroup"), Path("/proc/self/cgroup")


def usable_memory() -> int:
    """The free memory, or the limit of a batch job or a container if that is less."""
    limits = [psutil.virtual_memory().available]
    for file in _limit_files():
        with contextlib.suppress(OSError, ValueError):  # absent, or "max"
            limits.append(int(file.read_text()))
    return int(min(limits))


def _limit_files() -> list[Path]:
    """Those of this process's control group and of all above it, in both versions of cgroups."""
    files = []
    with contextlib.suppress(OSError):  # only Linux has them
        for line in _MEMBERSHIP.read_text().splitlines():
            _, controllers, name = line.split(":", 2)
            groups = [Path(name.lstrip("/")), *Path(name.lstrip("/")).parents]
            if not controllers:
                files += [_CGROUPS / group / "memory.max" for group in groups]
            elif "memory" in controllers.split(","):
                files += [_CGROUPS / "memory" / group / "memory.limit_in_bytes" for group in groups]
    return files


def room_for_workers(wanted: int, files_each: int) -> int:
    """Raise the limit on open files as far as need be, and return how many workers it allows."""
    if sys.platform == "win32":
        return wanted
    import resource

    needed = _OTHER_FILES + wanted * files_each
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if soft == resource.RLIM_INFINITY:
        return wanted
    target = needed if hard == resource.RLIM_INFINITY else min(needed, hard)
    while target > soft:
        try:
            resource.setrlimit(resource.RLIMIT_NOFILE, (target, hard))
            soft = target
        except (ValueError, OSError):  # macOS has a ceiling below the one that it reports
            target = target * 3 // 4
    return min(wanted, max((soft - _OTHER_FILES) // files_each, 1))


def too_few_files(wanted: int, allowed: int, files_each: int) -> str:
    return (
        f"{wanted:,} workers need {_OTHER_FILES + wanted * files_each:,} open files, but this "
        f"machine's hard limit (ulimit -Hn) has room for {allowed:,} workers."
    )
