"""Sending the trial job, and collecting what its nodes say."""

import contextlib
import json
import shlex
import tempfile
import time
import uuid
from dataclasses import asdict, dataclass
from pathlib import Path

from cvsim.engine.doctor.trial import PLAN, Plan, Report, listening
from cvsim.engine.jobs.logs import last_lines
from cvsim.engine.jobs.profile import Profile
from cvsim.engine.jobs.scripts import as_directives, script, without_array
from cvsim.engine.jobs.setup import JobSetup
from cvsim.engine.slurm.commands import AT_A_TERMINAL, Patience, RefusedError, call
from cvsim.engine.slurm.queue import Queue, QueuedJob
from cvsim.errors import RunError, SpecError, logger
from cvsim.simulation.plan.build import build

_NODE_BYTES = 2**30
_NO_SRUN = "srun.failed"


@dataclass(frozen=True)
class Visit:
    folder: Path  # the one that was tried
    memory_flag: str
    job: QueuedJob
    reports: dict[str, Report]
    failures: dict[str, list[str]]  # the other nodes, with the end of their logs
    job_log: list[str]
    srun_failed: bool


def visit(profile: Profile, folder: Path, wait: float) -> Visit:
    """`folder` is where the stores will be. Nothing is left there, nor in the queue."""
    if profile.scheduler != "slurm":
        raise SpecError("'cvsim doctor' speaks only to SLURM.")
    folder, queue = _nearest_existing(folder), Queue(f"cvsim-{uuid.uuid4().hex[:10]}-")
    others = [_nearest_existing(Path(profile.log_directory))] if profile.log_directory else []
    with contextlib.ExitStack() as cleanup:
        scratch, *markers = (cleanup.enter_context(_scratch(each)) for each in [folder, *others])
        setup = JobSetup(profile.model_copy(update={"log_directory": scratch}), 0, None)
        setup.check_can_submit()
        name = f"{queue.prefix}trial"
        setup, nodes = _accepted(setup, name)
        workers = profile.cores * max(profile.node_count, profile.jobs.maximum)
        login = cleanup.enter_context(listening())
        plan = Plan(build(), login, markers, _script(setup, name, 1), workers)
        (setup.folder / PLAN).write_text(json.dumps(asdict(plan)))
        cleanup.callback(queue.drain, 30, Patience(20))
        job = queue.submit(_script(setup, name, nodes), name, AT_A_TERMINAL)
        logger.warning(f"Waiting for the trial job, {job.number}.")
        ended = _wait_for_the_end(queue, wait)
        return _collect(setup, folder, ended)


def _nearest_existing(folder: Path) -> Path:
    folder = folder.expanduser().resolve()
    return next(each for each in (folder, *folder.parents) if each.is_dir())


def _scratch(folder: Path) -> tempfile.TemporaryDirectory[str]:
    try:
        return tempfile.TemporaryDirectory(prefix="cvsim-doctor-", dir=folder)
    except OSError as error:
        raise SpecError(f"{folder}: cannot be written: {error.strerror}.") from None


def _accepted(setup: JobSetup, name: str) -> tuple[JobSetup, int]:
    """Two nodes, or one if the partition gives no more."""
    with contextlib.suppress(RefusedError):
        return setup.accepted(lambda each: [_script(each, name, 2)], AT_A_TERMINAL), 2
    return setup.accepted(lambda each: [_script(each, name, 1)], AT_A_TERMINAL), 1


def _script(setup: JobSetup, name: str, nodes: int) -> str:
    profile, given = setup.profile, [*map(without_array, setup.profile.directives)]
    settings = {"job-name": name, "partition": profile.partition, "account": profile.account}
    shape = {"time": "00:02:00", "nodes": nodes, "ntasks-per-node": 1, "cpus-per-task": 1}
    ours = as_directives(settings | shape) + setup.memory_directives(_NODE_BYTES, 1, given)
    trial = f'{setup.python_command} -m cvsim.engine.doctor.trial "$0"'
    on_each = f'at="$0/$SLURMD_NODENAME"; {trial} > "$at.out" 2>&1 || touch "$at.failed"; true'
    here = shlex.join(["sh", "-c", on_each, str(setup.folder)])
    # srun itself needs TCP between the nodes. Without it, the first node reports alone.
    alone = f"touch {shlex.quote(str(setup.folder / _NO_SRUN))}; {here}"
    command = f"srun --export=ALL --mpi=none {here} || {{ {alone}; }}"
    return script([*ours, *setup.log_directives("job"), *given], [*profile.prologue, command])


def _wait_for_the_end(queue: Queue, wait: float) -> QueuedJob:
    deadline, pause = time.monotonic() + wait, 1.0
    while True:
        listed = AT_A_TERMINAL.ask(queue.history)
        if not listed:
            raise RunError("the trial job has vanished from the queue.")
        if listed[0].has_ended:
            return listed[0]
        if listed[0].state == "PENDING" and time.monotonic() > deadline:
            raise RunError(f"the trial job was still {listed[0]}, and is cancelled. Raise --wait.")
        time.sleep(pause)
        pause = min(1.2 * pause, 10)


def _collect(setup: JobSetup, folder: Path, job: QueuedJob) -> Visit:
    files = sorted(setup.folder.glob("*.report"))
    reports = {file.stem: Report(**json.loads(file.read_text())) for file in files}
    nodes = call("scontrol", "show", "hostnames", job.nodes).split() if job.nodes else []
    if srun_failed := (setup.folder / _NO_SRUN).exists():
        nodes = nodes[:1]
    failures = {n: last_lines(setup.folder / f"{n}.out", 1) for n in nodes if n not in reports}
    job_log = last_lines(setup.folder / "job.log", 2)
    return Visit(folder, setup.profile.memory_flag, job, reports, failures, job_log, srun_failed)
