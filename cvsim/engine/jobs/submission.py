"""Sending a whole run to SLURM, in the profile's mode."""

import contextlib
import os
import shutil
import uuid
from pathlib import Path

import yaml

from cvsim.engine.jobs.array import ArrayPlan, check_leaves_the_array_alone
from cvsim.engine.jobs.profile import load_profile
from cvsim.engine.jobs.receipt import note, read_receipt
from cvsim.engine.jobs.scripts import Scripts, worker_job
from cvsim.engine.jobs.setup import JobSetup, point_out_ignored_variables
from cvsim.engine.slurm.commands import AT_A_TERMINAL
from cvsim.engine.slurm.directives import DEFAULT_CLUSTER, clusters_asked, options_of
from cvsim.engine.slurm.ids import JobId, array_ranges
from cvsim.engine.slurm.queue import DRIVER, MERGE, SHARDS, WORKERS, Queue, job_prefix, on_cluster
from cvsim.errors import InputError, RunError, SpecError, StoreError
from cvsim.simulation.plan.sizing import worker_bytes
from cvsim.simulation.spec.model import Spec
from cvsim.simulation.spec.outline import Outline
from cvsim.simulation.store.manifest import Manifest
from cvsim.simulation.store.writer import StoreWriter, manifest_for


class Submission:
    """Checked on construction; nothing is written or sent until `send`."""

    def __init__(self, spec: Spec, store: Path, profile: str | os.PathLike[str]) -> None:
        self._spec, self._store, self._profile_file = spec, store, Path(profile).expanduser()
        self.setup = JobSetup(load_profile(profile), worker_bytes(spec), store)
        if not self.setup.is_slurm:
            raise SpecError(
                f"{profile}: 'cvsim submit' speaks only to SLURM. With another scheduler, put "
                "'cvsim run --cluster' in a batch script of your own."
            )
        self._ticket = uuid.uuid4().hex[:8]
        # The job may start days from now, so it reads copies that later edits cannot reach.
        self._spec_copy = self.setup.folder / f"spec-{self._ticket}.yaml"
        self._profile_copy = self.setup.folder / f"profile-{self._ticket}.yaml"
        self._plan_from(manifest_for(store, Outline.of(spec)))

    def _plan_from(self, manifest: Manifest) -> None:
        profile = self.setup.profile
        self._prefix = job_prefix(self._store, manifest.store_id)
        self._array = None
        if profile.mode == "array":
            self._array = ArrayPlan.for_submission(self._store, manifest, profile.shard_count)
        else:
            check_leaves_the_array_alone(self._store, manifest)
        self._missing = self._array.missing() if self._array else []

    def _name(self, role: str) -> str:
        return f"{self._prefix}{self._ticket}-{role}"

    def scripts(self, setup: JobSetup | None = None) -> dict[str, str]:
        """By role. The workers' is as the driver will write it, but for what only it knows."""
        setup = setup or self.setup
        files = [self._spec_copy, "--store", self._store.resolve(), "--cluster", self._profile_copy]
        consent = ["--allow-code"] if "sources" in Outline.of(self._spec).attached else []
        ours = Scripts(
            setup, self._name(""), [*map(str, files), "--ticket", self._ticket, *consent]
        )
        if setup.profile.mode == "allocation":
            return {DRIVER: ours.allocation()}
        if setup.profile.mode == "array":
            shards = {SHARDS: ours.array(array_ranges(self._missing))} if self._missing else {}
            return shards | {MERGE: ours.merge()}
        address = f"{'tls' if setup.profile.tls else 'tcp'}://DRIVER_HOST:PORT"
        credentials = setup.folder / "credentials" if setup.profile.tls else None
        workers = worker_job(setup, [address], self._name(WORKERS), 1, credentials)
        return {DRIVER: ours.driver(), WORKERS: str(workers.job_script())}

    def send(self) -> JobId:
        """Returns the id of the driver's job, or of the array."""
        self.setup.check_can_submit()
        self.setup = self.setup.accepted(lambda each: [*self.scripts(each).values()], AT_A_TERMINAL)
        point_out_ignored_variables([*self.scripts().values()])
        queue = self._idle_queue()
        # The store is made now, so that status can answer.
        with contextlib.closing(StoreWriter(self._store, Outline.of(self._spec))) as writer:
            self._plan_from(writer.manifest)
            queue.prefix = self._prefix
            self._write_files(queue)
        scripts = self.scripts()
        if DRIVER in scripts:
            return self._submit(queue, DRIVER, scripts[DRIVER])
        if SHARDS not in scripts:
            return self._submit(queue, MERGE, scripts[MERGE])
        array = self._submit(queue, SHARDS, scripts[SHARDS])
        after = [f"--dependency=afterany:{array.number}", *on_cluster(array.cluster)]
        try:
            self._submit(queue, MERGE, scripts[MERGE], *after)
        except (InputError, RunError) as error:
            raise RunError(
                f"the shards are queued as job {array.number}, but their merge is not: {error} "
                "Submit again when they have ended, which sends the merge alone."
            ) from None
        return array

    def _idle_queue(self) -> Queue:
        """The store's queue. It looks wherever these jobs may go, or earlier ones went."""
        asked = (clusters_asked(options_of(script)) for script in self.scripts().values())
        receipt, clusters = read_receipt(self._store), set[str]().union(*asked)
        earlier = set(receipt.clusters or [DEFAULT_CLUSTER]) if receipt else set()
        for job in AT_A_TERMINAL.ask(Queue(self._prefix, clusters | earlier).jobs):
            if job.role != WORKERS:
                raise StoreError(
                    f"{self._store}: job {job.id} already drives this store, and is {job}. Wait "
                    "for it, or stop it with 'cvsim cancel'."
                )
        return Queue(self._prefix, clusters)

    def _write_files(self, queue: Queue) -> None:
        try:
            self.setup.folder.mkdir(parents=True, exist_ok=True)
            self._spec_copy.write_text(yaml.safe_dump(self._spec.to_dict(), sort_keys=False))
            shutil.copyfile(self._profile_file, self._profile_copy)
            if self._array:
                self._array.save()
        except OSError as error:
            raise RunError(f"{error.filename}: cannot be written: {error.strerror}.") from None
        where = {"folder": str(self.setup.folder), "clusters": tuple(sorted(queue.clusters))}
        note(self._store, **where, prefix=self._prefix, ticket=self._ticket, job="", log="")

    def _submit(self, queue: Queue, role: str, script: str, *options: str) -> JobId:
        job = queue.submit(script, self._name(role), AT_A_TERMINAL, *options)
        last = {} if role == SHARDS else {"job": job.number, "log": f"{role}-{job.number}.log"}
        note(self._store, clusters=tuple(sorted(queue.clusters)), **last)
        return job
