"""Merging 100 and 1,000 parts of a Table I panel, each in a fresh process."""

import json
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

import cvsim
from benchmarks.measure import at_most, report
from benchmarks.scaling import PANEL
from cvsim.simulation.plan.scans import scans_of
from cvsim.simulation.plan.shards import Shard
from cvsim.simulation.spec.outline import Outline
from cvsim.simulation.store.arrays import encode_part
from cvsim.simulation.store.manifest import MANIFEST, Manifest

REPLICATIONS_A_PART = 1_024

MERGE = """
import json, re, sys, time
from cvsim.api.merging import merge
began = time.perf_counter()
merged = merge(*sys.argv[1:])
seconds = time.perf_counter() - began
# Not getrusage, whose peak a child inherits from its parent.
peak = int(re.search("VmHWM:(.*)kB", open("/proc/self/status").read())[1])
print(json.dumps([seconds, peak / 1024, merged.checksum.values.ravel().tolist()]))
"""


def write_parts(folder, count):
    """Only the counts and manifests, which a merge reads. Returns the checksums of one run."""
    spec = cvsim.Spec(**PANEL, replications=count * REPLICATIONS_A_PART)
    outline, (scan,) = Outline.of(spec), scans_of(spec)
    for index in range(1, count + 1):
        shard = Shard(index, count)
        span = shard.span(0, spec.replications)
        counts = scan.simulate(span.start, span.stop).distributions
        files, entries = encode_part("only", dict(zip(scan.cells, counts, strict=True)))
        files[MANIFEST] = Manifest(str(index), outline, outline, [], entries, shard).encode()
        for name, content in files.items():
            file = folder / f"part-{index}" / name
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_bytes(content)
    return [counts.checksum for counts in scan.simulate(0, spec.replications).distributions]


def main():
    runs = {100: [], 1_000: []}
    with tempfile.TemporaryDirectory() as name:
        expected = {count: write_parts(Path(name, str(count)), count) for count in runs}
        for turn in range(3):
            for count, found in runs.items():
                paths = f"{name}/{count}/part-*", f"{name}/whole-{count}-{turn}"
                output = subprocess.check_output([sys.executable, "-c", MERGE, *paths])
                *figures, checksums = json.loads(output)
                assert checksums == expected[count]
                found.append(figures)
    few, many = ([*map(statistics.median, zip(*found, strict=True))] for found in runs.values())
    for count, (seconds, peak) in zip(runs, (few, many), strict=True):
        report(f"{count:,} parts", f"{seconds:.1f} s, {peak:.0f} MiB")
    at_most("ten times the parts: time", many[0] / few[0], 11)
    at_most("ten times the parts: peak memory", many[1] / few[1], 1.1)
