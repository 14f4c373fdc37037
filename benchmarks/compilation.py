"""What compiling adds to a first `cvsim run`, on one worker, beside importing statsmodels."""

import statistics
import tempfile
from pathlib import Path

from benchmarks.measure import at_most, command_seconds, report

ROUNDS = 3


def cold_and_warm(model):
    with tempfile.TemporaryDirectory() as folder:
        spec = Path(folder, "spec.yaml")
        spec.write_text(f"test: perron\nT: 100\nmodel: {model}\nreplications: 1000\n")
        command = ["-m", "cvsim", "run", spec, "--workers", 1, "--store"]
        times = [
            command_seconds(*command, Path(folder, run), NUMBA_CACHE_DIR=folder) for run in "ab"
        ]
        return times[0] - times[1], sorted(
            file.name.split("-")[0] for file in Path(folder).rglob("*.nbi")
        )


def main():
    imports = [command_seconds("-c", "import statsmodels.api") for _ in range(2 * ROUNDS)]
    yardstick = statistics.median(imports[1:])
    report("import statsmodels.api", f"{yardstick:.2f} s")
    for model in (1, 3):
        extras, compiled = zip(*(cold_and_warm(model) for _ in range(ROUNDS)), strict=True)
        report(f"Model {model}: {', '.join(compiled[0])}", f"{statistics.median(extras):.2f} s")
        at_most("  over the import", statistics.median(extras) / yardstick, 8)
