"""Progress on stderr: a bar in a terminal or notebook, and an occasional line in a log."""

import contextlib
import sys
import time
from collections.abc import Callable, Iterator

from rich import progress as bars
from rich.console import Console

from cvsim.simulation.plan.progress import Progress

_LOG_SECONDS = 30.0


def duration(seconds: float) -> str:
    for unit, size in (("days", 86400), ("h", 3600), ("min", 60)):
        if seconds >= 2 * size:
            return f"{seconds / size:,.1f} {unit}"
    return f"{seconds:.0f} s" if seconds >= 10 else f"{seconds:.1f} s"


def pace(progress: Progress) -> str:
    if not progress.workers:
        return "waiting for workers"
    left = "" if progress.seconds_left is None else f", {duration(progress.seconds_left)} left"
    return f"{progress.rate:,.0f} replications/s{left}"


def share(progress: Progress) -> str:
    percent = (
        1000 * progress.done // max(progress.total, 1) / 10
    )  # rounded down, so 100% means done
    return f"{percent:.1f}% ({progress.done:,} of {progress.total:,} replications)"


@contextlib.contextmanager
def watch(name: str, show: bool | None) -> Iterator[Callable[[Progress], None]]:
    """Yields the function to call with each new state. `show=None` shows only a bar."""
    notebook = type(sys.stderr).__module__.startswith("ipykernel")
    if show is not False and (notebook or (sys.stderr and sys.stderr.isatty())):
        with _bar(name, notebook) as update:
            yield update
    else:
        yield _log_lines(name) if show else lambda progress: None


@contextlib.contextmanager
def _bar(name: str, notebook: bool) -> Iterator[Callable[[Progress], None]]:
    # A notebook shows a plain redrawn line; rich's own notebook mode would need ipywidgets.
    console = Console(stderr=True, force_jupyter=False, force_terminal=notebook or None)
    columns = [
        bars.TextColumn("{task.description}", markup=False),
        bars.BarColumn(bar_width=20),
        bars.TaskProgressColumn(),
        bars.TextColumn("{task.fields[pace]}"),
    ]
    with bars.Progress(
        *columns, console=console, refresh_per_second=4, redirect_stdout=False
    ) as bar:
        task = bar.add_task(name, total=None, pace="starting")
        yield lambda now: bar.update(task, completed=now.done, total=now.total, pace=pace(now))


def _log_lines(name: str) -> Callable[[Progress], None]:
    due = time.monotonic() + _LOG_SECONDS / 6

    def update(progress: Progress) -> None:
        nonlocal due
        if time.monotonic() > due or progress.done >= progress.total:
            due = time.monotonic() + _LOG_SECONDS
            with contextlib.suppress(OSError):  # a log on a full disk must not end the run
                print(f"{name}: {share(progress)}, {pace(progress)}", file=sys.stderr, flush=True)

    return update
