"""The job scripts. Every value is quoted; `prologue` and `directives` are the user's own code."""

import re
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import dask

from cvsim.engine.jobs.logs import STARTING
from cvsim.engine.jobs.profile import usable_seconds
from cvsim.engine.jobs.setup import JobSetup, mebibytes
from cvsim.engine.network import hub
from cvsim.engine.slurm.directives import clusters_asked, options_in
from cvsim.engine.slurm.queue import DRIVER, MERGE, SHARDS

_ENDING = "cvsim.engine.slurm.ending"
_MOVES = 3  # times that a job leaves a node which cannot run cvsim
_SHARD_DRIVER_BYTES = 2**30


def worker_job(
    setup: JobSetup, addresses: Sequence[str], job_name: str, number: int, credentials: Path | None
) -> Any:
    """A dask-jobqueue Job: one single-threaded worker process for each core."""
    profile = setup.profile
    lifetime = profile.lifetime or usable_seconds(profile.walltime)
    memory = profile.memory or setup.needed_bytes
    account = "account" if profile.scheduler in ("slurm", "pbs", "moab") else "project"
    walltime = clock(profile.walltime, seconds=profile.scheduler != "lsf")
    options: dict[str, Any] = {"queue": profile.partition, account: profile.account}
    options |= {"walltime": walltime, "job_extra_directives": list(profile.directives)}
    if profile.scheduler == "htcondor":  # it has none of those, and wants a disk size
        pairs = (line.partition("=") for line in profile.directives)
        given = {key.strip(): value.strip() for key, _, value in pairs}
        options = {"disk": "1GB", "job_extra_directives": given}
    if setup.is_slurm:
        options["job_mem"] = mebibytes(memory)
        ours = setup.memory_directives(memory, profile.cores, profile.directives)
        if ours == [f"--mem={options['job_mem']}"]:
            ours = []  # dask-jobqueue writes that one
        else:
            skipped = dask.config.get("jobqueue.slurm.job-directives-skip", None) or []
            options["job_directives_skip"] = [*skipped, "--mem="]
        ours += setup.log_directives("worker-%j")
        options["job_extra_directives"] = [*ours, *profile.directives]
    exports = [f"export {k}={shlex.quote(v)}" for k, v in hub.worker_variables().items()]
    arguments = map(shlex.quote, hub.worker_options(profile.cores, credentials))
    return setup.job_class(
        shlex.quote(",".join(addresses)),
        # Under --array one script runs several times, and Dask admits each name once.
        name=f"job{number}" + ('-"$SLURM_JOB_ID"' if setup.is_slurm else ""),
        job_name=job_name,
        cores=profile.cores,
        processes=profile.cores,
        memory=memory,
        interface=profile.interface,
        protocol="tls" if profile.tls else "tcp",
        death_timeout=hub.CONNECT_SECONDS,
        shebang="#!/usr/bin/env bash",
        python=setup.python_command,
        worker_command=hub.NODE_PROGRAM,
        # A slow prologue uses up walltime too.
        worker_extra_args=[*arguments, "--lifetime", _left_of(lifetime)],
        job_script_prologue=[*profile.prologue, *exports],
        log_directory=None if setup.is_slurm else str(setup.folder),
        **options,
    )


@dataclass(frozen=True)
class Scripts:
    """Those that `cvsim submit` sends. Each runs `cvsim job ROLE ARGUMENTS`."""

    setup: JobSetup
    stem: str  # of the jobs' names, which end in their role
    arguments: Sequence[str]

    def driver(self) -> str:
        """Near its walltime it stops the run, and submits itself again."""
        python, restarts = self.setup.python_command, self.setup.profile.driver.restarts
        own_stem = f'"${{SLURM_JOB_NAME%{DRIVER}}}"'
        resubmit = 'resubmit "$0" "$((restarts_left - 1))"'
        ending = self._at_the_walltime('"$restarts_left" -gt 0', resubmit)
        ending.append(f"{python} -m {_ENDING} cancel {own_stem} {self._workers_clusters()}")
        return self._small_job(DRIVER, [f'restarts_left="${{1:-{restarts}}}"'], ending)

    def merge(self) -> str:
        return self._small_job(MERGE, [], self._requeue())

    def allocation(self) -> str:
        """The driver runs on the first node. The job outlives any other node."""
        profile = self.setup.profile
        memory = profile.memory or self.setup.needed_bytes + profile.driver.memory
        shape = {"nodes": profile.node_count, "ntasks-per-node": 1}
        return self._large_job(DRIVER, shape, memory, ["--no-kill"], f"{DRIVER}-%j")

    def array(self, indices: str) -> str:
        profile = self.setup.profile
        memory = profile.memory or self.setup.needed_bytes + _SHARD_DRIVER_BYTES
        at_once = f"%{profile.jobs.maximum}" if profile.limits_shards_at_once else ""
        shape = {"array": indices + at_once, "ntasks": 1}
        return self._large_job(SHARDS, shape, memory, [], "shard-%A_%a")

    def _small_job(self, role: str, start: list[str], ending: list[str]) -> str:
        profile, driver = self.setup.profile, self.setup.profile.driver
        walltime = driver.walltime or profile.walltime
        given = profile.directives if driver.directives is None else driver.directives
        given = tuple(map(without_array, given))
        settings = {"partition": driver.partition or profile.partition, "time": clock(walltime)}
        ours = self._directives(role, settings | {"ntasks": 1, "cpus-per-task": driver.cores})
        ours += self.setup.memory_directives(driver.memory, driver.cores, given)
        ours += self.setup.log_directives(f"{role}-%j")
        return script([*ours, *given], [*start, *self._body(role, walltime, given), *ending, _EXIT])

    def _large_job(
        self, role: str, shape: Mapping[str, object], memory: int, flags: list[str], log: str
    ) -> str:
        profile = self.setup.profile
        settings = {"partition": profile.partition, "time": clock(profile.walltime), **shape}
        ours = self._directives(role, settings | {"cpus-per-task": profile.cores})
        ours += self.setup.memory_directives(memory, profile.cores, profile.directives)
        ours += [*flags, *self.setup.log_directives(log)]
        body = self._body(role, profile.walltime, profile.directives)
        return script([*ours, *profile.directives], [*body, *self._requeue(), _EXIT])

    def _directives(self, role: str, settings: Mapping[str, object]) -> list[str]:
        names = {"job-name": self.stem + role, "account": self.setup.profile.account}
        return [*as_directives({**names, **settings}), "--requeue"]

    def _body(self, role: str, walltime: int, given: Sequence[str]) -> list[str]:
        command = f"{self.setup.python_command} -m cvsim job {role} {shlex.join(self.arguments)}"
        return [
            f'echo "{STARTING} $SLURMD_NODENAME."',
            *self.setup.profile.prologue,
            *self._leave_a_bad_node(options_in(given).get("exclude")),
            "trap : TERM  # outlive the run, or SLURM ends the job before its last checkpoint",
            "status=0",
            f"timeout --foreground {_left_of(usable_seconds(walltime))} {command} || status=$?",
            '[ "$status" -ne 137 ] || echo "cvsim: the run was killed, perhaps for its memory."',
        ]

    def _leave_a_bad_node(self, excluded: str | None) -> list[str]:
        """In the shell, since there is no Python to do it. It needs other nodes to go to."""
        bad_nodes = shlex.quote(str(self.setup.folder / f"{self.stem}bad-nodes"))
        also = shlex.quote(f",{excluded}") if excluded else ""
        return [
            f"if ! {self.setup.python_command} -c 'import numba, cvsim.engine.session'; then",
            f'    bad={bad_nodes}; echo "$SLURMD_NODENAME" >> "$bad"',
            '    echo "cvsim: node $SLURMD_NODENAME cannot run cvsim. Check python and prologue."',
            '    others=$(sinfo -h -N -p "$SLURM_JOB_PARTITION" -o %N | grep -cvxFf "$bad")',
            f'    if [ "${{SLURM_RESTART_COUNT:-0}}" -lt {_MOVES} ] &&',
            '        [ "$others" -ge "$SLURM_JOB_NUM_NODES" ]; then',
            '        trap "" TERM; job="${SLURM_ARRAY_JOB_ID:-$SLURM_JOB_ID}"',
            '        scontrol requeue "$job${SLURM_ARRAY_TASK_ID:+_$SLURM_ARRAY_TASK_ID}"',
            f'        scontrol update JobId="$job" ExcNodeList="$(paste -sd, "$bad")"{also}',
            "    fi",
            "    exit 1",
            "fi",
        ]

    def _requeue(self) -> list[str]:
        restarts = self.setup.profile.driver.restarts
        return self._at_the_walltime(f'"${{SLURM_RESTART_COUNT:-0}}" -lt {restarts}', "requeue")

    def _at_the_walltime(self, may_go_on: str, action: str) -> list[str]:
        return [
            f'if [ "$status" -eq 124 ] && [ {may_go_on} ]; then',
            f"    {self.setup.python_command} -m {_ENDING} {action}",
            'elif [ "$status" -eq 124 ]; then',
            f"    {_OUT_OF_TIME}",
            "fi",
        ]

    def _workers_clusters(self) -> str:
        asked = clusters_asked(options_in(self.setup.profile.directives))
        return shlex.join(sorted(filter(None, asked)))


_OUT_OF_TIME = 'echo "cvsim: the walltime ran out, with no restarts left. Submit it again."'
_EXIT = 'exit "$status"'


def as_directives(settings: Mapping[str, object]) -> list[str]:
    return [f"--{k}={shlex.quote(str(v))}" for k, v in settings.items() if v is not None]


def script(directives: Sequence[str], lines: Sequence[str]) -> str:
    header = [f"#SBATCH {directive}" for directive in directives if directive.strip()]
    return "\n".join(["#!/usr/bin/env bash", *header, "", *lines]) + "\n"


def without_array(directive: str) -> str:
    """The workers' directives are the driver's too, but there must be one driver."""
    return re.sub(r"(?<!\S)(--array[= ]|-a ?)\S+", "", directive)


def _left_of(seconds: int) -> str:
    """Shell code for what the script has left of `seconds`."""
    return f'"$(({seconds} > SECONDS ? {seconds} - SECONDS : 1))"'


def clock(total: int, seconds: bool = True) -> str:
    text = f"{total // 3600:02}:{total // 60 % 60:02}"
    return f"{text}:{total % 60:02}" if seconds else text
