"""A cluster profile: how to ask a batch scheduler for workers."""

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from dask.utils import parse_bytes
from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from cvsim.engine.slurm.directives import options_in
from cvsim.errors import SpecError, brief
from cvsim.fields import Line, Options, Switch, Whole, one_of
from cvsim.simulation.spec.document import read_document
from cvsim.simulation.store.location import Url, locate

MAX_JOBS = 10_000

Scheduler = Literal["slurm", "pbs", "sge", "lsf", "oar", "moab", "htcondor"]
Mode = Literal["workers", "allocation", "array"]
MemoryFlag = Literal["auto", "mem", "mem-per-cpu", "none"]

_UNITS = {"s": 1, "m": 60, "h": 3600, "d": 86400}
_UNIT_TIME = re.compile(r"(\d{1,7}(?:\.\d+)?) ?(s|sec(?:ond)?s?|m|min(?:ute)?s?|h|hours?|d|days?)")
_SLURM_TIME = re.compile(r"(?:(\d{1,4})-)?(\d{1,7})(?::(\d{1,2}))?(?::(\d{1,2}))?")


def parse_duration(value: Any) -> int:
    """Seconds, from 90m or 2h, or from sbatch's forms: M, M:S, H:M:S, D-H, D-H:M, D-H:M:S."""
    text = str(value).strip().lower()
    if match := _UNIT_TIME.fullmatch(text):
        return round(float(match[1]) * _UNITS[match[2][0]])
    if not (match := _SLURM_TIME.fullmatch(text)):
        raise ValueError(f"expected a time such as 01:30:00 or 90m, but found {brief(value)}")
    days, *fields = match.groups()
    numbers = [int(field) for field in fields if field is not None]
    units = (3600, 60, 1) if days or len(numbers) == 3 else (60, 1)
    return 86400 * int(days or 0) + sum(n * unit for n, unit in zip(numbers, units, strict=False))


def _walltime(value: Any) -> int:
    seconds = parse_duration(value)
    if seconds < 60:
        raise ValueError(f"{brief(value)} is under a minute. Write hours as 01:30:00 or 90m")
    return seconds


def _memory(value: Any) -> int:
    # To a batch scheduler, 4G is 4 GiB.
    match = re.fullmatch(r"(\d{1,7}(?:\.\d+)?) ?([MGT])(?:i?B)?", str(value).strip(), re.IGNORECASE)
    if not match:
        raise ValueError(f"expected a size with its unit, such as 8GB, but found {brief(value)}")
    return int(parse_bytes(f"{match[1]}{match[2]}iB"))


def _plain_name(value: str) -> str:
    if not re.fullmatch(r"\w[\w.,:@+/-]*", value, re.ASCII):
        raise ValueError(f"{brief(value)} may hold only letters, digits and . , : @ + / - _")
    return value


def _lines(value: Any) -> Any:
    items = value if isinstance(value, list) else [] if value is None else [value]
    if not all(isinstance(item, str) for item in items):
        raise ValueError("expected lines of text. Quote a line that holds a colon and a space")
    return [line for item in items for line in item.splitlines()]


def _dashboard(value: str) -> str:
    if not re.fullmatch(r"[\w.-]*:\d{1,5}", value):
        raise ValueError(f"expected HOST:PORT, such as 127.0.0.1:8787, but found {brief(value)}")
    return value


def _folder(value: str) -> str:
    if isinstance(locate(value), Url):
        raise ValueError("a scheduler writes its logs to a folder, and not to a URL")
    return value


Duration = Annotated[int, BeforeValidator(parse_duration), Field(ge=1)]
Walltime = Annotated[int, BeforeValidator(_walltime)]
Memory = Annotated[int, BeforeValidator(_memory)]
Name = Annotated[Line, AfterValidator(_plain_name)]
Lines = Annotated[tuple[str, ...], BeforeValidator(_lines)]
Cores = Annotated[Whole, Field(ge=1, le=1024)]
JobCount = Annotated[Whole, Field(ge=1, le=MAX_JOBS)]


class Jobs(Options):
    minimum: JobCount = 1
    maximum: JobCount

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.minimum > self.maximum:
            raise ValueError("minimum is above maximum. Swap them")
        return self


def _jobs(value: Any) -> Jobs:
    if isinstance(value, Mapping):
        return Jobs.parse(value)
    try:
        return Jobs.parse({"minimum": value, "maximum": value})
    except SpecError as error:
        raise ValueError(str(error).partition(": ")[2]) from None


class DriverJob(Options):
    """The job that `cvsim submit` sends. What it leaves out is as for the workers."""

    partition: Name | None = None
    walltime: Walltime | None = None
    interface: Name | None = None
    cores: Cores = 1
    memory: Memory = 4 * 2**30
    directives: Lines | None = None
    restarts: Annotated[Whole, Field(ge=0, le=1000)] = 5


class Profile(Options):
    """jobs/slurm.yaml explains each key."""

    scheduler: Annotated[Scheduler, one_of(Scheduler, "schedulers")] = "slurm"
    mode: Annotated[Mode, one_of(Mode, "modes")] = "workers"
    partition: Name | None = None
    account: Name | None = None
    walltime: Walltime = 3600
    lifetime: Duration | None = None
    cores: Cores = 1
    memory: Memory | None = None
    memory_flag: Annotated[MemoryFlag, one_of(MemoryFlag, "memory flags")] = "auto"
    jobs: Annotated[Jobs, BeforeValidator(_jobs)] = Jobs(maximum=1)
    nodes: JobCount | None = None
    shards: JobCount | None = None
    interface: Name | None = None
    prologue: Lines = ()
    directives: Lines = ()
    python: str | None = None
    log_directory: Annotated[str, AfterValidator(_folder)] | None = None
    tls: Switch = True
    dashboard: Annotated[Line, AfterValidator(_dashboard)] | None = None
    driver: Annotated[DriverJob, BeforeValidator(DriverJob.parse)] = DriverJob()

    @model_validator(mode="after")
    def _workers_retire_in_time(self) -> Self:
        if self.lifetime and self.lifetime >= self.walltime:
            raise SpecError("lifetime must be shorter than walltime. Lower it.", ("lifetime",))
        return self

    @model_validator(mode="after")
    def _keys_suit_the_mode(self) -> Self:
        for key, mode in (("nodes", "allocation"), ("shards", "array")):
            if getattr(self, key) and self.mode != mode:
                raise SpecError(f"{key} is for 'mode: {mode}'. Set that, or use jobs.", (key,))
        if self.mode != "workers" and self.scheduler != "slurm":
            raise SpecError(
                f"mode: {self.mode} needs SLURM. With another scheduler, put 'cvsim run --shard' "
                "in an array job of your own.",
                ("mode",),
            )
        if self.mode != "workers" and "array" in options_in(self.directives):
            message = "directives: cvsim writes --array itself. Use 'mode: array' and shards."
            raise SpecError(message, ("directives",))
        return self

    @property
    def node_count(self) -> int:
        return self.nodes or self.jobs.maximum

    @property
    def shard_count(self) -> int:
        return self.shards or self.jobs.maximum

    @property
    def limits_shards_at_once(self) -> bool:
        return self.shards is not None and "jobs" in self.model_fields_set


def usable_seconds(walltime: int) -> int:
    """The walltime less a margin in which to finish: a tenth, from 20 seconds to 5 minutes."""
    return walltime - min(max(walltime // 10, 20), 300)


def load_profile(path: str | os.PathLike[str]) -> Profile:
    if not Path(path).expanduser().exists():
        raise SpecError(
            f"{path}: no such cluster profile. Give a YAML file like jobs/slurm.yaml, or a "
            "scheduler's address like tcp://HOST:PORT."
        )
    document = read_document(path)
    with document.locating_errors():
        return Profile.parse(document.content)
