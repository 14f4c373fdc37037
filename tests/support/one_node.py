"""For tests under the `one_node` fixture, which points SLURM's commands at a private SLURM."""

import json
import subprocess
from pathlib import Path

from support.processes import saved, wait_for
from support.runs import ENDLESS
from support.specs import write_yaml

STORE = Path("store.zarr")


def queue(role="", state="all"):
    listing = subprocess.check_output(["squeue", "-h", "-o", "%i %j %T"], text=True)
    rows = [line.split() for line in listing.splitlines()]
    return [id for id, name, now in rows if name.endswith(role) and state in ("all", now)]


def scancel(*arguments):
    subprocess.run(["scancel", *arguments], check=True)


def wait_for_an_empty_queue():
    wait_for(lambda: not queue(), "SLURM's queue to empty", pause=0.3)


def arguments(spec=ENDLESS, store=STORE, **profile):
    files = write_yaml("spec.yaml", spec), write_yaml("profile.yaml", {"interface": "lo"} | profile)
    return files[0], "--store", store, "--cluster", files[1]


def status(cli):
    return json.loads(cli("status", STORE, "--format", "json").out)


def wait_for_progress():
    for _ in range(2):  # the first checkpoint may hold only what was computed before
        before = saved(STORE)
        wait_for(lambda: saved(STORE) > before, "a checkpoint", pause=0.3)  # noqa: B023
