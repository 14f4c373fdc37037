"""The job scripts. Every value is quoted; `prologue` and `directives` are the user's own code."""

import importlib.util
import json
import math
import shlex
import shutil
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import psutil

from cvsim.engine.jobs.jobqueue import job_class_of
from cvsim.engine.jobs.profile import Profile, usable_seconds
from cvsim.engine.jobs.slurm import DRIVER
from cvsim.engine.local import LOOPBACK
from cvsim.engine.pool import DASK_SETTINGS, WORKER_ENVIRONMENT
from cvsim.errors import SpecError, brief

CERTIFICATE, KEY = "certificate.pem", "key.pem"

_CONNECT_SECONDS = 60
_NANNY_BYTES = 150 * 2**20


def default_job_folder(store: Path | None) -> Path:
    """results/NAME.jobs, beside results/NAME.zarr."""
    store = (store or Path("cvsim")).resolve()
    return store.with_name(store.name.removesuffix(".zarr") + ".jobs")


@dataclass(frozen=True)
class JobSetup:
    """A profile applied to one run."""

    profile: Profile
    worker_bytes: int
    store: Path | None

    def __post_init__(self) -> None:
        profile, folder = self.profile, str(self.folder)
        if profile.memory is not None and profile.memory < profile.cores * self.worker_bytes:
            raise SpecError(
                f"memory: {_mebibytes(profile.memory)} is too little for {profile.cores} workers "
                f"of this spec. Ask for {_mebibytes(self.job_bytes(None))}, or leave memory out."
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

    def job_bytes(self, stated: int | None) -> int:
        return stated or self.profile.cores * (self.worker_bytes + _NANNY_BYTES)

    def check_can_submit(self) -> None:
        command = shlex.split(self.job_class.submit_command)[0]
        if not shutil.which(command):
            raise SpecError(
                f"scheduler: {self.profile.scheduler} needs '{command}', which is not on the PATH. "
                "Run this on the cluster's login node."
            )
        if self.profile.dashboard and not importlib.util.find_spec("bokeh"):
            raise SpecError("dashboard: Dask's dashboard needs bokeh. Install it, or drop the key.")

    def check_this_machine(self) -> None:
        """Whether it can be the driver."""
        self.check_can_submit()
        if self.interface and self.interface not in (interfaces := psutil.net_if_addrs()):
            raise SpecError(
                f"interface: this machine has no '{self.interface}', only {', '.join(interfaces)}. "
                "Name one that the nodes can reach, under driver if theirs differs."
            )

    def worker_job(self, address: str, job_name: str, number: int, credentials: Path) -> Any:
        """A dask-jobqueue Job: one single-threaded worker process for each core."""
        profile = self.profile
        lifetime = profile.lifetime or usable_seconds(profile.walltime)
        arguments = ["--no-dashboard", "--dashboard-address", f"{LOOPBACK}:0"]
        if profile.tls:
            certificate, key = str(credentials / CERTIFICATE), str(credentials / KEY)
            arguments += ["--tls-ca-file", certificate, "--tls-cert", certificate, "--tls-key", key]
        account = "account" if profile.scheduler in ("slurm", "pbs", "moab") else "project"
        walltime = _clock(profile.walltime, seconds=profile.scheduler != "lsf")
        options = {"queue": profile.partition, account: profile.account, "walltime": walltime}
        if profile.scheduler == "htcondor":  # it has none of those, and wants a disk size
            options = {"disk": "1GB"}
        if self.is_slurm:
            options["job_mem"] = _mebibytes(self.job_bytes(profile.memory))
        return self.job_class(
            shlex.quote(address),
            name=f"job{number}",
            job_name=job_name,
            cores=profile.cores,
            processes=profile.cores,
            memory=self.job_bytes(profile.memory),
            interface=profile.interface,
            protocol="tls" if profile.tls else "tcp",
            death_timeout=_CONNECT_SECONDS,
            shebang="#!/usr/bin/env bash",
            python=self._python(),
            # A slow prologue uses up walltime too.
            worker_extra_args=[*map(shlex.quote, arguments), "--lifetime", _left_of(lifetime)],
            job_script_prologue=[*profile.prologue, *_exports()],
            log_directory=None if self.is_slurm else str(self.folder),
            job_extra_directives=self._directives(profile.directives),
            **options,
        )

    def _directives(self, given: Sequence[str]) -> Any:
        if self.profile.scheduler == "htcondor":
            pairs = (line.partition("=") for line in given)
            return {key.strip(): value.strip() for key, _, value in pairs}
        return [self._log_directive("worker"), *given] if self.is_slurm else list(given)

    def _log_directive(self, role: str) -> str:
        return "--output=" + shlex.quote(f"{str(self.folder).replace('%', '%%')}/{role}-%j.log")

    def _python(self) -> str:
        # -P keeps the working directory's files from shadowing installed packages.
        return f"{shlex.quote(str(Path(self.profile.python or sys.executable).expanduser()))} -P"

    def driver_script(self, prefix: str, arguments: Sequence[str]) -> str:
        """Runs `cvsim ARGUMENTS`. Near its walltime it stops the run and queues itself again."""
        profile, driver = self.profile, self.profile.driver
        walltime = driver.walltime or profile.walltime
        settings = {
            "job-name": prefix + DRIVER,
            "partition": driver.partition or profile.partition,
            "account": profile.account,
            "time": _clock(walltime),
            "ntasks": 1,
            "cpus-per-task": driver.cores,
            "mem": _mebibytes(driver.memory),
        }
        directives = [f"--{k}={shlex.quote(str(v))}" for k, v in settings.items() if v is not None]
        directives.append(self._log_directive(DRIVER))
        directives += profile.directives if driver.directives is None else driver.directives
        command = f"{self._python()} -m cvsim {shlex.join(arguments)}"
        lines = [
            "#!/usr/bin/env bash",
            *(f"#SBATCH {directive}" for directive in directives),
            "",
            f'restarts_left="${{1:-{driver.restarts}}}"',
            *profile.prologue,
            "trap : TERM  # outlive the driver, or SLURM ends the job before its last checkpoint",
            "status=0",
            f"timeout --foreground {_left_of(usable_seconds(walltime))} {command} || status=$?",
            f'scancel --name={shlex.quote(prefix)}"$SLURM_JOB_ID-workers"',
            'if [ "$status" -eq 124 ] && [ "$restarts_left" -gt 0 ]; then',
            '    sbatch --dependency=singleton "$0" "$((restarts_left - 1))"',
            "fi",
            'exit "$status"',
        ]
        return "\n".join(lines) + "\n"


def _left_of(seconds: int) -> str:
    """Shell code for what the script has left of `seconds`."""
    return f'"$(({seconds} > SECONDS ? {seconds} - SECONDS : 1))"'


def _exports() -> list[str]:
    settings = DASK_SETTINGS | {"distributed.nanny.pre-spawn-environ": WORKER_ENVIRONMENT}
    variables = {
        "DASK_" + key.upper().replace(".", "__").replace("-", "_"): (
            json.dumps(value) if isinstance(value, dict) else str(value)
        )
        for key, value in settings.items()
        if ".scheduler." not in key
    }
    return [f"export {name}={shlex.quote(value)}" for name, value in variables.items()]


def _clock(total: int, seconds: bool = True) -> str:
    clock = f"{total // 3600:02}:{total // 60 % 60:02}"
    return f"{clock}:{total % 60:02}" if seconds else clock


def _mebibytes(size: int) -> str:
    return f"{math.ceil(size / 2**20)}M"
