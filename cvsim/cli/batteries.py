"""Whether `cvsim test` runs one test, the joint reading or a battery."""

import contextlib
import re
from typing import TYPE_CHECKING

from cvsim.errors import SpecError

if TYPE_CHECKING:
    from cvsim.fields import Keys
    from cvsim.inputs.observations import Column
    from cvsim.report.joint import JointResults
    from cvsim.report.result import Result
    from cvsim.report.results import Results


def results_for(
    tests: list[str], columns: list["Column"], keys: "Keys", diff: str | None
) -> "Results | JointResults":
    from cvsim.api.battery import run_battery
    from cvsim.api.joint import run_jointly
    from cvsim.api.testing import run_test

    names = [name for each in tests for name in re.split("[,+]", each)]
    if len(tests) == 1 and sorted(name.strip().lower() for name in names) == ["adf", "kpss"]:
        if "+" in tests[0]:
            return run_jointly(columns, keys)
        if diff is None:
            with contextlib.suppress(SpecError):  # it has options that only a battery takes
                return run_jointly(columns, keys)
    if len(names) > 1 or re.search(r",|\.\.", diff or ""):
        return run_battery(names, columns, keys)
    return run_test(names[0], columns, keys)


def plot_names(found: "Results | JointResults") -> list[tuple[str, "Result"]]:
    from cvsim.report.results import Results

    results = found if isinstance(found, Results) else [r for p in found for r in (p.adf, p.kpss)]
    mixed = len({result.test for result in results}) > 1
    labels = [
        [r.name, r.test if mixed else "", f"diff {r.diff}" if r.diff else ""] for r in results
    ]
    return [(" ".join(filter(None, words)), r) for words, r in zip(labels, results, strict=True)]
