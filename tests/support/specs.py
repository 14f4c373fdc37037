"""Small specs, and what they must give."""

from pathlib import Path

import numpy as np
import xarray as xr
import yaml

from cvsim.api.specs import load_spec
from cvsim.simulation.distribution import Distribution
from cvsim.simulation.plan.scans import scans_of
from cvsim.simulation.spec.model import grid_of

ROOT = Path(__file__).parents[2]


def small(**keys):
    return {
        "test": "perron",
        "T": [30, 40],
        "k": [0, "t-sig"],
        "kmax": 2,
        "replications": 3000,
    } | keys


def write_yaml(path, keys):
    Path(path).write_text(yaml.safe_dump(keys))
    return path


def walks(R, T, seed=0):
    return np.random.default_rng(seed).standard_normal((R, T)).cumsum(axis=1)


def undisturbed_checksums(keys):
    """Each cell's counts from one call of the kernel, with no engine and no store."""
    spec = load_spec(keys)
    found = {
        cell: Distribution.of(draws).checksum
        for scan in scans_of(spec)
        for cell, draws in zip(scan.cells, scan.draw(0, spec.replications), strict=True)
    }
    return [found[cell] for cell in grid_of(spec).cells()]


def checksums(dataset):
    return dataset.checksum.values.ravel().tolist()


def assert_same_numbers(left, right):
    """Bit for bit, over the cells of `left`."""
    right = right.sel({axis: left[axis] for axis in left.dims if axis in left.coords})
    xr.testing.assert_equal(left, right.transpose(*left.critical_value.dims, ...))


def snapshot(folder):
    return {path: path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}
