"""A profile applied to one run: its folder, its memory, and whether it can be used from here."""

import importlib.util
import math
import shlex
import shutil
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self

import psutil

from cvsim.engine.jobs.jobqueue import job_class_of
from cvsim.engine.jobs.profile import Profile
from cvsim.engine.slurm import directives
from cvsim.engine.slurm.commands import Patience, RefusedError
from cvsim.engine.slurm.queue import check_script
from cvsim.errors import SpecError, brief, logger

_NANNY_BYTES = 150 * 2**20


def default_job_folder(store: Path | None) -> Path:
    """results/NAME.jobs, beside results/NAME.zarr."""
    store = (store or Path("cvsim")).resolve()
    return store.with_name(store.name.removesuffix(".zarr") + ".jobs")


def remove_old_credentials(folder: Path, prefix: str) -> None:
    """Those of a driver whose node died. No other driver of the store may be running."""
    for old in folder.glob(f"credentials-{prefix}*"):
        shutil.rmtree(old, ignore_errors=True)


@dataclass(frozen=True)
class JobSetup:
    profile: Profile
    worker_bytes: int
    store: Path | None

    def __post_init__(self) -> None:
        profile, folder = self.profile, str(self.folder)
        if profile.memory is not None and profile.memory < profile.cores * self.worker_bytes:
            raise SpecError(
                f"memory: {mebibytes(profile.memory)} is too little for {profile.cores} workers "
                f"of this spec. Ask for {mebibytes(self.needed_bytes)}, or leave memory out."
            )
        # sbatch reads a backslash its own way, and dask-jobqueue quotes nothing for the others.
        quotable = self.is_slurm and folder.isprintable() and "\\" not in folder
        if not quotable and shlex.quote(folder) != folder:
            raise SpecError(
                f"the scheduler cannot write logs to {brief(folder)}. Set log_directory to a "
                "path of plain characters."
            )

    @property
    def is_slurm(self) -> bool:
        return self.profile.scheduler == "slurm"

    @property
    def folder(self) -> Path:
        """For logs and credentials. Every node must see it."""
        if self.profile.log_directory:
            return Path(self.profile.log_directory).expanduser().resolve()
        return default_job_folder(self.store)

    @property
    def job_class(self) -> Any:
        return job_class_of(self.profile.scheduler)

    @property
    def interface(self) -> str | None:
        """The driver's."""
        return self.profile.driver.interface or self.profile.interface

    @property
    def python(self) -> str:
        return str(Path(self.profile.python or sys.executable).expanduser())

    @property
    def python_command(self) -> str:
        # -P keeps the working directory's files from shadowing installed packages.
        return f"{shlex.quote(self.python)} -P"

    @property
    def needed_bytes(self) -> int:
        """For the workers of one job or node."""
        return self.profile.cores * (self.worker_bytes + _NANNY_BYTES)

    def memory_directives(self, size: int, cores: int, given: Sequence[str]) -> list[str]:
        """None if the user's own directives ask for memory, as SLURM takes only one way."""
        flag = self.profile.memory_flag
        if flag == "none" or directives.MEMORY_OPTIONS & directives.options_in(given).keys():
            return []
        if flag == "mem-per-cpu":
            return [f"--mem-per-cpu={mebibytes(size / cores)}"]
        return [f"--mem={mebibytes(size)}"]

    def log_directives(self, name: str) -> list[str]:
        """`name` may have sbatch's patterns. A job that is requeued adds to its log."""
        path = f"{str(self.folder).replace('%', '%%')}/{name}.log"
        return [f"--output={shlex.quote(path)}", "--open-mode=append"]

    def accepted(self, scripts: Callable[[Self], list[str]], patience: Patience) -> Self:
        """The set-up whose scripts SLURM would take. Some sites refuse --mem, and say so."""
        refusal = None
        for flag in ("auto", "mem-per-cpu", "none") if self.profile.memory_flag == "auto" else [""]:
            changes = {"memory_flag": flag} if flag else {}
            setup = replace(self, profile=self.profile.model_copy(update=changes))
            try:
                for script in scripts(setup):
                    check_script(script, patience)
            except RefusedError as error:
                if "--mem" not in error.complaint:
                    raise
                refusal = refusal or error
                continue
            if refusal:
                logger.warning(f"SLURM said: {refusal.complaint}. So memory_flag is {flag}.")
            return setup
        assert refusal is not None
        raise refusal

    def check_can_submit(self) -> None:
        command = shlex.split(self.job_class.submit_command)[0]
        if not shutil.which(command):
            raise SpecError(
                f"scheduler: {self.profile.scheduler} needs '{command}', which is not on the PATH. "
                "Run this on the cluster's login node."
            )
        self.check_dashboard()

    def check_dashboard(self) -> None:
        if self.profile.dashboard and not importlib.util.find_spec("bokeh"):
            raise SpecError("dashboard: Dask's dashboard needs bokeh. Install it, or drop the key.")

    def check_interface(self) -> None:
        if self.interface and self.interface not in (interfaces := psutil.net_if_addrs()):
            raise SpecError(
                f"interface: this machine has no '{self.interface}', only {', '.join(interfaces)}. "
                "Name one that the nodes can reach, under driver if theirs differs."
            )


def point_out_ignored_variables(scripts: Sequence[str]) -> None:
    if names := sorted({name for script in scripts for name in directives.overruling(script)}):
        logger.warning(f"The profile decides, so the jobs ignore {', '.join(names)}.")


def mebibytes(size: float) -> str:
    return f"{math.ceil(size / 2**20)}M"
