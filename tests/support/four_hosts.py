"""A test's own SLURM of four hosts, in namespaces that end with it. The test stays outside."""

import json
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import cvsim
from cvsim.engine.jobs.array import ArrayPlan
from cvsim.simulation.store.manifest import read_manifest

from support.commands import Finished
from support.processes import PATIENCE, wait_for
from support.specs import ROOT, checksums, write_yaml

NODES = ("n1", "n2", "n3")
STORE = Path("store.zarr")
LOGS = Path("store.jobs")
PACED = {"test": "paced:variance_ratio", "T": 20, "replications": 4_000_000}

_DAEMONS = {"munged", "slurmd", "slurmctld", "slurmscriptd"}


class FourHosts:
    def __init__(self, processes, **settings):
        shared = [str(each) for each in (ROOT, Path(sys.prefix)) if each.is_relative_to("/tmp")]
        settings = {"LIMIT": 1800, "SHARE": " ".join(shared)} | settings
        hold = ["sh", "-c", "env -0 > aside; mv aside environment; exec sleep infinity"]
        self._process = processes.start(ROOT / "tests/slurm/multi-node", *hold, env=settings)
        file = Path("environment")
        wait_for(lambda: file.exists() or self._process.poll() is not None, "SLURM to start")
        assert file.exists(), self._process.log.read_text()
        self._environment = dict(pair.split("=", 1) for pair in file.read_text().split("\0")[:-1])
        unshare = next(p for p in self._process.children(True) if p.name() == "unshare")
        (self._first,) = unshare.children()
        self._processes = processes

    def _entering(self, host, command):
        namespaces = ["--pid", "--mount", "--net", f"--wdns={Path.cwd()}"]
        return ["nsenter", "-t", str(self._first.pid), *namespaces, "on", host, *map(str, command)]

    def run(self, *command, host="login"):
        done = subprocess.run(
            self._entering(host, command),
            env=self._environment,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=2 * PATIENCE,
        )
        return Finished(done.returncode, done.stdout, done.stderr)

    def shell(self, code, host="login"):
        outcome = self.run("bash", "-ec", code, host=host)
        assert outcome.status == 0, outcome.err
        return outcome.out

    def cvsim(self, *arguments):
        return self.run(sys.executable, "-m", "cvsim", *arguments)

    def start_cvsim(self, *arguments):
        command = self._entering("login", [sys.executable, "-m", "cvsim", *arguments])
        return self._processes.start(*command, env=self._environment)

    def submit(self, spec, store=STORE, **profile):
        outcome = self.cvsim("submit", *arguments(spec, store, **profile))
        assert outcome.status == 0, outcome.err
        return outcome.out.strip()

    def status(self, store=STORE):
        outcome = self.cvsim("status", store, "--format", "json")
        assert outcome.status == 0, outcome.err
        return json.loads(outcome.out)

    def queue(self, role=""):
        """The nodes of each job, by its id."""
        rows = (row.split("|") for row in self.shell("squeue -rh -o '%i|%j|%N'").splitlines())
        return {id: nodes for id, name, nodes in rows if name.endswith(role)}

    def wait_for_an_empty_queue(self):
        wait_for(lambda: not self.queue(), "SLURM's queue to empty", pause=1)

    def strays(self):
        """The processes of all the hosts, but for SLURM's own."""
        ids = self.shell("for host in login n1 n2 n3; do pids $host || :; done", "switch").split()
        rows = self.run("ps", "-o", "stat=,comm=,args=", "-p", ",".join(ids), host="switch").out
        found = [row.split(None, 2) for row in rows.splitlines()]
        assert any(row[1] == "slurmctld" for row in found)
        ours = (row for row in found if row[0][0] != "Z" and row[1] not in _DAEMONS)
        return [row[2] for row in ours if row[2] != "sleep infinity"]

    def stop_controller(self):
        self.shell("pid=$(cat /run/ctld.pid); kill $pid; while ps -p $pid; do sleep 0.1; done")

    def start_controller(self):
        self.shell("slurmctld")
        wait_for(lambda: self.run("squeue").status == 0, "the controller", pause=1)

    def kill_node(self, node):
        # Stopped first, or some would outlive the others long enough to tidy up.
        self.shell(f"kill -STOP $(pids {node}) || :; kill -KILL $(pids {node}) || :", "switch")

    def boot_node(self, node):
        self.shell(f"boot {node} < /dev/null > /dev/null 2>&1", "switch")

    def block_tcp_between_nodes(self):
        for node in NODES:
            others = ", ".join(f"192.0.2.{11 + i}" for i, each in enumerate(NODES) if each != node)
            chain = "type filter hook input priority 0;"
            rule = f"ip saddr {{ {others} }} meta l4proto tcp drop;"
            self.shell(f"nft 'table ip site {{ chain arriving {{ {chain} {rule} }}; }}'", node)

    def refuse_sbatch_on_nodes(self):
        Path("refuser").write_text(
            f"#!/bin/sh\necho $0 >> {shlex.quote(str(Path('refused').resolve()))}\n"
            "echo 'sbatch: error: not allowed on compute nodes' >&2; exit 1\n"
        )
        for node in NODES:
            self.shell("chmod +x refuser; mount --bind refuser $(command -v sbatch)", node)

    def python_only_on(self, *hosts):
        Path("python").write_text(f'#!/bin/sh\nexec {shlex.quote(sys.executable)} "$@"\n')
        for host in hosts:
            self.shell("install python /var/tmp/python", host)
        return "/var/tmp/python"

    def assert_ends_as_a_local_run(self, spec, client):
        """Lets the run go on at full speed, to its end."""
        Path("brake").unlink(missing_ok=True)
        self.wait_for_an_empty_queue()
        now = self.status()
        assert now["state"] == "complete", now["reason"]
        assert checksums(cvsim.open_store(STORE)) == checksums(cvsim.run(spec, client=client))
        wait_for(lambda: not self.strays(), "every process to end", pause=1)
        assert not [*LOGS.glob("credentials-*"), *STORE.glob("run/parts")]

    def end(self):
        self._first.kill()  # the kernel then ends all that is in its namespace
        self._process.wait(PATIENCE)


def arguments(spec, store=STORE, **profile):
    if spec is PACED and not Path("paced.py").exists():
        shutil.copy(Path(__file__).with_name("paced.py"), "paced.py")
        Path("brake").touch()
    files = write_yaml("spec.yaml", spec), write_yaml("profile.yaml", profile)
    return files[0], "--store", store, "--cluster", files[1], "--allow-code"


def saved():
    """In the store, or in the parts of its array."""
    if not (STORE / "counts").exists():
        return 0
    manifest, plan = read_manifest(STORE), ArrayPlan.read(STORE)
    return plan.saved() if plan else sum(map(manifest.replications, manifest.entries))


def wait_for_progress():
    for _ in range(2):  # the first checkpoint may hold only what was computed before
        before = saved()
        wait_for(lambda: saved() > before, "a checkpoint", pause=0.5)  # noqa: B023


def logs(pattern="*"):
    return "".join(log.read_text() for log in sorted(LOGS.glob(f"{pattern}.log")))


def wait_for_workers(count):
    wait_for(lambda: logs("worker-*").count("Registered to") >= count, "the workers", pause=1)
