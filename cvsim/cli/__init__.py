"""The command line: parse, call, print.

Commands import what they need when they run, so that `cvsim --help` loads neither numba nor Dask.
"""

import contextlib
import io
import logging
import os
import sys
from typing import Annotated

import typer

from cvsim import consent
from cvsim.cli import clusters, jobs, lookups, results, series, simulate, studies
from cvsim.cli.key_help import CommandWithKeys
from cvsim.cli.stopping import fail, stop_on_signals
from cvsim.errors import InputError, RunError, logger
from cvsim.text import printable
from cvsim.version import __version__

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
_ANY_KEY = {"ignore_unknown_options": True}

app.command("test", cls=CommandWithKeys, context_settings=_ANY_KEY)(series.run_tests)
app.command()(series.outliers)
app.command(cls=CommandWithKeys, context_settings=_ANY_KEY)(lookups.lookup)
app.command(cls=CommandWithKeys, context_settings=_ANY_KEY)(lookups.path)
app.command()(simulate.run)
app.command()(simulate.plan)
app.command()(results.merge)
app.command()(results.table)
app.command(context_settings=_ANY_KEY)(results.query)
app.command(context_settings=_ANY_KEY)(results.plot)
app.command(context_settings=_ANY_KEY)(results.surface)
app.command()(results.copy)
app.command(context_settings=_ANY_KEY)(studies.power)
app.command()(simulate.replicate)
app.command()(clusters.submit)
app.command()(clusters.status)
app.command()(clusters.cancel)
app.command()(clusters.doctor)
app.command(hidden=True)(jobs.job)
app.command()(lookups.atlas)
app.command()(lookups.page)
app.command()(simulate.schema)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"cvsim {__version__}")
        raise typer.Exit


@app.callback()
def _top(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Print the version.")
    ] = False,
) -> None:
    """Critical values of unit-root and break tests, for your sample size and procedure."""


def main() -> None:
    """Exits 2 on a user's mistake, and 1 when the machine or the cluster stops a run."""
    logger.addHandler(_Notices())
    stop_on_signals(resumable=False)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with consent.withheld():
            app(prog_name="cvsim")
    except InputError as error:
        fail(error, 2)
    except RunError as error:
        fail(error, 1)
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or exit flushes it again
        fail(f"{error.filename or 'output'}: {error.strerror or error}.", 1)


class _Notices(logging.Handler):
    """Looks stderr up each time, as the progress bar borrows it."""

    def emit(self, record: logging.LogRecord) -> None:
        with contextlib.suppress(OSError):
            print("\n".join(map(printable, record.getMessage().splitlines())), file=sys.stderr)
