"""The time and memory of cvsim.read, from 20,000 to 200,000 rows."""

import gzip
import json
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.measure import at_most, one_core, report

SIZES = (20_000, 200_000)
LINEAR = 13  # ten times the rows, and some room for the machine's drift

# A fresh process, which reads a small file first so that it has loaded all that it needs.
MEASURE = """
import json, logging, sys, time
import cvsim
logging.disable()
small, file, choices = sys.argv[1], sys.argv[2], json.loads(sys.argv[3])
def peak():
    own = next(line for line in open("/proc/self/status") if line.startswith("VmHWM"))
    return int(own.split()[1]) / 1024
cvsim.read(small, **choices)
before, began = peak(), time.perf_counter()
rows = cvsim.read(file, **choices).size
print(json.dumps([time.perf_counter() - began, peak() - before, rows]))
"""


def wide(rows):
    walks = np.random.default_rng(0).standard_normal((rows, 3)).cumsum(axis=0).round(4)
    dates = pd.date_range("2000", periods=rows, freq="h")[::-1]
    return pd.DataFrame({"time": dates, "a": walks[:, 0], "b": walks[:, 1], "c": walks[:, 2]})


def long(rows):
    months = pd.period_range("1980-01", periods=500, freq="M").astype(str)
    units = [f"unit {i}" for i in range(rows // 500)]
    frame = pd.MultiIndex.from_product([units, months], names=["geo", "month"]).to_frame(False)
    return frame.assign(value=wide(rows)["a"])


def split(rows):
    frame = wide(rows)
    dates = frame.pop("time").dt
    return frame.assign(day=dates.day, month=dates.month, year=dates.year, hour=dates.hour)


def write_ods(frame, path):
    """By hand, as odfpy needs minutes for a file of this size."""
    cell = '<table:table-cell office:value-type="{}" office:{}="{}"/>'.format
    header = "".join(cell("string", "string-value", name) for name in frame)
    rows = [
        cell("date", "date-value", date.isoformat()) + "".join(cell("float", "value", v) for v in y)
        for date, *y in frame.itertuples(index=False)
    ]
    body = "".join(f"<table:table-row>{row}</table:table-row>" for row in [header, *rows])
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f'<r><table:table table:name="a">{body}</table:table></r>')


def write_csv(frame, path):
    frame.to_csv(path, index=False)


JOBS = {
    "CSV, newest first": (wide, write_csv, {}),
    "CSV, long, by unit": (long, write_csv, {"by": "geo"}),
    "CSV, dates over four columns": (split, write_csv, {}),
    "CSV in gzip": (wide, lambda f, p: p.write_bytes(gzip.compress(f.to_csv().encode())), {}),
    "xlsx": (wide, lambda f, p: f.to_excel(p.open("wb"), index=False, engine="openpyxl"), {}),
    "ods": (wide, write_ods, {}),
    "Parquet": (wide, lambda f, p: f.to_parquet(p), {}),
    "Stata": (wide, lambda f, p: f.to_stata(p, write_index=False), {}),
}


def measure(small, file, choices):
    command = [sys.executable, "-c", MEASURE, small, file, json.dumps(choices)]
    with one_core():
        return json.loads(subprocess.run(command, check=True, capture_output=True).stdout)


def main():
    with tempfile.TemporaryDirectory() as folder:
        for name, (make, write, choices) in JOBS.items():
            small, *files = (Path(folder, str(rows)) for rows in (1000, *SIZES))
            for file in (small, *files):
                write(make(int(file.name)), file)
            rounds = [[measure(small, file, choices) for file in files] for _ in range(3)]
            (seconds, memory, values), (more_seconds, more_memory, more) = np.median(rounds, axis=0)
            assert more == 10 * values
            report(f"{name}: 200,000 rows", f"{more_seconds:.2f} s, {more_memory:.0f} MiB")
            report("  20,000 rows", f"{seconds:.2f} s, {memory:.0f} MiB")
            at_most("  time, for ten times the rows", more_seconds / seconds, LINEAR)
            at_most("  added memory, for ten times the rows", more_memory / max(memory, 1), LINEAR)
