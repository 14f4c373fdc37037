"""A run's state, and the doctor's findings, in words."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import asdict

import yaml

from cvsim.engine.doctor.diagnosis import Diagnosis
from cvsim.engine.slurm.ids import array_size
from cvsim.engine.slurm.queue import DRIVER, MERGE, SHARDS, WORKERS, QueuedJob
from cvsim.engine.status import Status
from cvsim.report.forecast import facts
from cvsim.report.progress import pace, share
from cvsim.report.records import as_json
from cvsim.text import printable

_NEXT_STEP = {"stopped": "; the same command resumes it", "stalled": "; 'cvsim cancel' ends it"}
_MARKS = {True: "ok", False: "NO", None: "--"}


def status_report(now: Status, format: str) -> str:
    if format == "json":
        fields = asdict(now) | {"logs": now.logs and str(now.logs)}
        return as_json(fields.pop("progress") | fields)
    roles = {
        role: [j for j in now.jobs if j.role == role] for role in (DRIVER, MERGE, SHARDS, WORKERS)
    }
    lines = {
        "state": now.state + _NEXT_STEP.get(now.state, ""),
        "progress": share(now.progress),
        "saved": f"{now.saved:,} replications",
        "rate": pace(now.progress) if now.state == "running" else None,
        "writer": now.writer and f"{now.writer}, with {now.progress.workers} workers",
        "driver job": ", ".join(f"{job.id}, {job}" for job in roles[DRIVER]),
        "worker jobs": _counted(roles[WORKERS]),
        "shards": _counted(roles[SHARDS]),
        "merge job": ", ".join(f"{job.id}, {job}" for job in roles[MERGE]),
        "logs": str(now.logs or ""),
    }
    reason = "".join(f"{printable(line)}\n" for line in (now.reason or "").splitlines())
    return facts(now.name, lines) + reason


def _counted(jobs: Iterable[QueuedJob]) -> str:
    counts = Counter[str]()
    for job in jobs:
        counts[str(job)] += array_size(job.id)
    return ", ".join(f"{count} {state}" for state, count in counts.items())


def doctor_report(diagnosis: Diagnosis, format: str) -> str:
    if format == "json":
        return as_json(asdict(diagnosis))
    lines = {each.check: f"{_MARKS[each.passed]}  {each.detail}" for each in diagnosis.findings}
    text = facts("The trial job", lines)
    if diagnosis.modes:
        text += f"\nThese modes should work: {', '.join(diagnosis.modes)}. For the profile:\n\n"
        text += yaml.safe_dump(diagnosis.advice, sort_keys=False)
    return text
