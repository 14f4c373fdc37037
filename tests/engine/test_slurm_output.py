"""Reading what schedulers print, and what directives ask for."""

import threading

import pytest

from cvsim.engine.slurm import commands, directives, inside
from cvsim.engine.slurm.ids import JobId, array_ranges, array_size

BANNER = "Welcome to cluster 2. Project 4711 has 900 hours left.\n-----\n"


@pytest.mark.parametrize(
    ("scheduler", "output", "job"),
    [
        ("slurm", "12\n", JobId("12")),
        ("slurm", "12;far-2\n", JobId("12", "far-2")),
        ("slurm", "Submitted batch job 12 on cluster far\n", JobId("12", "far")),
        ("slurm", "12\n2026 budgets are due\n", JobId("12")),
        ("slurm", "2026\n12\n", None),
        ("slurm", "", None),
        ("pbs", "12.server-1.example\n", JobId("12")),
        ("sge", 'Your job 12 ("cvsim-3") has been submitted\n', JobId("12")),
        ("lsf", "Job <12> is submitted to queue <q4>.\n", JobId("12")),
        ("oar", "[ADMISSION RULE] walltime 7200\nOAR_JOB_ID=12\n", JobId("12")),
        ("moab", "\nMoab.12\n", JobId("Moab.12")),
        ("htcondor", "Submitting job(s).\n1 job(s) submitted to cluster 12.\n", JobId("12")),
        ("htcondor", "12.0 - 12.0\n", JobId("12.0")),
    ],
)
def test_the_id_of_a_submission_is_never_guessed(scheduler, output, job):
    for banner in ("", BANNER):
        assert JobId.from_submission(banner + output, scheduler) == job


def test_arrays():
    listed = ["11", "11_0", "11_[2-9%3]", "11_[1,4-5,10-20:5]", "11+1"]
    assert {JobId.from_queue(each, None) for each in listed} == {JobId("11")}
    assert [*map(array_size, listed)] == [1, 1, 8, 6, 1]
    assert array_ranges([1, 2, 3, 7, 9, 10]) == "1-3,7,9-10"


def test_options_in_every_spelling():
    lines = ["-p a -Ab", "--qos long --hold # -t 5", "--comment='x -M y'", "-p c", "--cluster=d"]
    found = {"partition": "c", "account": "b", "qos": "long", "hold": "", "comment": "x -M y"}
    assert directives.options_in(lines) == found | {"clusters": "d"}


def test_a_request_is_repeated_ever_less_often_and_a_refusal_never(monkeypatch):
    pauses, give_up = [], threading.Event()
    monkeypatch.setattr(give_up, "wait", lambda seconds: pauses.append(seconds))

    def ask(complaint):
        code = f"[ {len(pauses)} = 6 ] || {{ echo '{complaint}' >&2; exit 1; }}; echo done"
        return commands.call("sh", "-c", code)

    patience = commands.Patience(1000, give_up)
    with pytest.raises(commands.RefusedError, match="Invalid partition"):
        patience.ask(lambda: ask("Invalid partition name. Mend it, and try again."))
    assert patience.ask(lambda: ask("Unable to contact slurm controller")) == "done\n"
    assert all(0.7 * n <= p <= n for p, n in zip(pauses, [1, 2, 4, 8, 10, 10], strict=True))


def test_an_interactive_shell_is_no_step_to_share(monkeypatch):
    for name, value in {"JOB_ID": "7", "STEP_ID": "0", "STEP_NUM_TASKS": "8"}.items():
        monkeypatch.setenv(f"SLURM_{name}", value)
    assert inside.shared_step() == "7.0.0"
    monkeypatch.setenv("SLURM_PTY_PORT", "4000")
    assert inside.shared_step() is None
