"""`cvsim job`, which the scripts of `cvsim submit` run. It is private, and may change."""

import functools
import os
import socket
from pathlib import Path
from typing import Annotated

from typer import Option

from cvsim.cli import options as flag
from cvsim.cli.stopping import stop_on_signals
from cvsim.errors import StoreError


def job(
    role: str,
    spec: str,
    store: Annotated[Path, Option()],
    cluster: Annotated[str, Option()],
    ticket: Annotated[str, Option()],
    allow_code: flag.AllowCode = False,
) -> None:
    from cvsim.engine.jobs.array import ArrayPlan, merge_array
    from cvsim.engine.jobs.profile import load_profile
    from cvsim.engine.jobs.receipt import check_ticket, note
    from cvsim.engine.session import Venue, run_specs
    from cvsim.engine.slurm.queue import DRIVER, SHARDS
    from cvsim.report.percentiles import tables
    from cvsim.report.progress import watch

    stop_on_signals(resumable=True)
    check_ticket(store, ticket, socket.gethostname())
    loaded, watcher = flag.spec_with(spec), functools.partial(watch, show=True)
    if role == SHARDS:
        plan, index = ArrayPlan.read(store), int(os.environ["SLURM_ARRAY_TASK_ID"])
        if plan is None:
            raise StoreError(f"{store}: its plan of shards is gone. Submit it again.")
        venue = Venue(workers=load_profile(cluster).cores)
        run_specs([(loaded, plan.part(index))], venue, watcher, plan.shard(index))
        return
    number = os.environ["SLURM_JOB_ID"]
    note(store, job=number, log=f"{role}-{number}.log")
    if role == DRIVER:
        venue = Venue(cluster=cluster, job_name=os.environ["SLURM_JOB_NAME"])
    else:
        merge_array(store)
        venue = Venue(workers=1)  # the store is complete, so this only reads it
    flag.show(tables(run_specs([(loaded, store)], venue, watcher), "text", False, 2))
