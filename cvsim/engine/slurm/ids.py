"""Job ids: the one place that reads them from what a batch scheduler prints."""

import re
from dataclasses import dataclass
from typing import Self

# Each matches a whole line, as sites print banners that have numbers of their own.
_SUBMITTED = {
    "slurm": r"(?:Submitted batch job )?(\d+)(?:(?:;| on cluster )([\w.-]+))?",
    "pbs": r"(\d+)(?:\[\])?(?:\.[\w.-]+)?",
    "sge": r"(?:Your job(?:-array)? )?(\d+)(?:\.[\d:-]+)?(?: \(.*\) has been submitted)?",
    "lsf": r"Job <(\d+)> is submitted.*",
    "oar": r"OAR_JOB_ID=(\d+)",
    "moab": r"((?:Moab\.)?\d+)(?:\.[\w.-]+)?",
    "htcondor": r"(?:\d+ job\(s\) submitted to cluster )?(\d+(?:\.\d+)?)(?:\.| - \d+\.\d+)?",
}


@dataclass(frozen=True)
class JobId:
    number: str  # of the whole array, if the job is one of an array
    cluster: str | None = None  # if later commands must name it

    @classmethod
    def from_submission(cls, output: str, scheduler: str = "slurm") -> Self | None:
        """None unless exactly one line can be the id."""
        lines = (re.fullmatch(_SUBMITTED[scheduler], line.strip()) for line in output.splitlines())
        found = {cls(*line.groups()) for line in lines if line}
        return found.pop() if len(found) == 1 else None

    @classmethod
    def from_queue(cls, listed: str, cluster: str | None) -> Self:
        """From 11, or an array's 11_0 or 11_[2-9%3], or a heterogeneous job's 11+1."""
        return cls(re.split(r"[_+]", listed)[0], cluster)


def array_ranges(indices: list[int]) -> str:
    """Ascending indices as sbatch takes them: 1-3,7."""
    present = set(indices)
    firsts = [index for index in indices if index - 1 not in present]
    lasts = [index for index in indices if index + 1 not in present]
    return ",".join(str(a) if a == b else f"{a}-{b}" for a, b in zip(firsts, lasts, strict=True))


def array_size(listed: str) -> int:
    """How many jobs one line of the queue stands for."""
    if not (bracket := re.search(r"_\[([\d,:-]+)", listed)):
        return 1
    ranges = re.findall(r"(\d+)(?:-(\d+))?(?::(\d+))?", bracket[1])
    return sum(len(range(int(a), int(b or a) + 1, int(step or 1))) for a, b, step in ranges)
