"""Record a release: `make record-release COMMIT=...` runs this with that commit's package."""

import gzip
import json
import os
import sys
import tempfile
from contextlib import chdir
from pathlib import Path

import cvsim

from released.calls import SCENARIOS
from released.playback import ROOT, play
from support.clusters import one_worker_here


def main(commit):
    if Path(cvsim.__file__).is_relative_to(ROOT):
        sys.exit("cvsim was imported from the working tree, and not from the release.")
    recording = {}
    with one_worker_here(threads=2) as client:
        for name, steps in SCENARIOS.items():
            with tempfile.TemporaryDirectory() as folder, chdir(folder):
                os.environ["CVSIM_CACHE_DIR"] = folder
                recording[name] = dict(zip(steps, play(steps, client), strict=True))
    file = Path(__file__).with_name(f"{commit}.json.gz")
    file.write_bytes(gzip.compress(json.dumps(recording, indent=0).encode(), mtime=0))
    print(f"Recorded {sum(map(len, recording.values()))} steps in {file.name}.")


if __name__ == "__main__":
    main(sys.argv[1])
