"""What a script's #SBATCH lines ask for, and the variables that would overrule them."""

import os
import shlex
from collections.abc import Iterable

DEFAULT_CLUSTER = ""

_SHORT = {"A": "account", "a": "array", "C": "constraint", "e": "error", "G": "gpus"}
_SHORT |= {"J": "job-name", "k": "no-kill", "M": "clusters", "o": "output", "p": "partition"}
_SHORT |= {"q": "qos", "t": "time", "x": "exclude", "N": "nodes", "d": "dependency"}
_SPELLINGS = {"cluster": "clusters"}

# From sbatch's manual. The other variables are named after their options.
_VARIABLES = {
    "array": "ARRAY_INX",
    "time": "TIMELIMIT",
    "mem": "MEM_PER_NODE",
    "requeue": "NO_REQUEUE",
    "no-requeue": "REQUEUE",
}
# cvsim needs its own names, logs and arrays, and an sbatch that returns.
_NEVER = ("JOB_NAME", "ARRAY_INX", "OUTPUT", "ERROR", "OPEN_MODE", "WAIT")
MEMORY_OPTIONS = frozenset({"mem", "mem-per-cpu", "mem-per-gpu"})
# A job's own allocation, which the jobs that it submits would inherit and their srun obey.
_OF_THIS_JOB = ("SLURM_MEM_PER_", "SLURM_CPU_BIND", "SLURM_ARRAY_", "SLURM_RESTART_COUNT")


def options_in(directives: Iterable[str]) -> dict[str, str]:
    """The value of each option, by its long name. The last one counts, as it does for sbatch."""
    options: dict[str, str] = {}
    for directive in directives:
        try:
            words = shlex.split(directive, comments=False)
        except ValueError:
            words = directive.split()
        for word, following in zip(words, [*words[1:], "-"], strict=False):
            if word.startswith("#"):
                break
            if word.startswith("--"):
                name, _, value = word[2:].partition("=")
            elif word.startswith("-"):
                name, value = _SHORT.get(word[1:2], word[1:2]), word[2:]
            else:
                continue
            if not value and not following.startswith(("-", "#")):
                value = following
            options[_SPELLINGS.get(name, name)] = value
    return options


def options_of(script: str) -> dict[str, str]:
    lines = (line for line in script.splitlines() if line.startswith("#SBATCH"))
    return options_in(line.removeprefix("#SBATCH") for line in lines)


def overruling(script: str) -> list[str]:
    """The SBATCH_ variables that are set, and would change what the script asks for."""
    options = set(options_of(script))
    if options & MEMORY_OPTIONS:
        options |= MEMORY_OPTIONS
    names = {_VARIABLES.get(option, option.upper().replace("-", "_")) for option in options}
    return sorted({f"SBATCH_{name}" for name in (*names, *_NEVER)} & os.environ.keys())


def environment_for(script: str) -> dict[str, str]:
    """Variables for what the script leaves open stay, as sites tell their users to set them."""
    dropped = overruling(script)
    return {
        name: value
        for name, value in os.environ.items()
        if name not in dropped and not name.startswith(_OF_THIS_JOB)
    }


def clusters_asked(options: dict[str, str]) -> set[str]:
    """The clusters that a job with these options may go to."""
    named = options.get("clusters") or os.environ.get("SBATCH_CLUSTERS", "")
    return set(filter(None, named.split(","))) or {DEFAULT_CLUSTER}
