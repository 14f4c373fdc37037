"""Sending the driver itself to SLURM."""

import os
import shutil
import uuid
from pathlib import Path

import yaml

from cvsim.engine.jobs import slurm
from cvsim.engine.jobs.profile import load_profile
from cvsim.engine.jobs.receipt import note_job_folder
from cvsim.engine.jobs.scripts import JobSetup
from cvsim.errors import RunError, SpecError, StoreError
from cvsim.simulation.plan.sizing import worker_bytes
from cvsim.simulation.spec.model import Spec
from cvsim.simulation.spec.outline import Outline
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
        self._store_id = manifest_for(store, Outline.of(spec)).store_id
        # The job may start days from now, so it reads copies that later edits cannot reach.
        token = uuid.uuid4().hex[:8]
        self._spec_copy = self.setup.folder / f"spec-{token}.yaml"
        self._profile_copy = self.setup.folder / f"profile-{token}.yaml"

    @property
    def _prefix(self) -> str:
        return slurm.job_prefix(self._store, self._store_id)

    def driver_script(self) -> str:
        paths = [self._spec_copy, "--store", self._store.resolve(), "--cluster", self._profile_copy]
        consent = ["--allow-code"] if "sources" in Outline.of(self._spec).attached else []
        return self.setup.driver_script(self._prefix, ["run", *map(str, paths), *consent])

    def worker_script(self) -> str:
        """As the driver will write it, but for what only the driver knows."""
        address = f"{'tls' if self.setup.profile.tls else 'tcp'}://DRIVER_HOST:PORT"
        name, credentials = f"{self._prefix}JOBID-workers", self.setup.folder / "credentials"
        return str(self.setup.worker_job(address, name, 1, credentials).job_script())

    def send(self) -> str:
        """Returns the driver's job id."""
        self.setup.check_can_submit()
        slurm.check(self.worker_script())
        slurm.check(self.driver_script())
        self._refuse_a_second_driver()
        writer = StoreWriter(self._store, Outline.of(self._spec))  # so that status can answer
        writer.close()
        self._store_id = writer.manifest.store_id
        try:
            self.setup.folder.mkdir(parents=True, exist_ok=True)
            self._spec_copy.write_text(yaml.safe_dump(self._spec.to_dict(), sort_keys=False))
            shutil.copyfile(self._profile_file, self._profile_copy)
            note_job_folder(self._store, self.setup.folder)
        except OSError as error:
            raise RunError(f"{error.filename}: cannot be written: {error.strerror}.") from None
        return slurm.submit(self.driver_script())

    def _refuse_a_second_driver(self) -> None:
        for job in slurm.queued_jobs(self._prefix + slurm.DRIVER):
            raise StoreError(
                f"{self._store}: job {job.id} already drives this store, and is {job}. Wait for "
                "it, or stop it with 'cvsim cancel'."
            )
