"""However a series is written, it is read right or refused; and so is any damage to its file."""

import bz2
import gzip
import io
import lzma
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import polars
import pyarrow
import pytest

import cvsim
from cvsim.inputs.containers import columns_of
from cvsim.inputs.observations import prepare

from support.layouts import FORMATS, VALUES, as_bytes, frame_with, random_arrangement

TITLES = [["Table 2.1. Output"], ["Source:", "made up, 2024"], []]
NOTES = [[], ["p: provisional"], ["Last updated 2024-01-31"]]


def from_a_file(done, random):
    format = random.choice(FORMATS, p=[0.4, 0.25, 0.07, 0.07, 0.03, 0.1, 0.08])
    frame, titled = done.frame, format not in ("parquet", "dta") and random.random() < 0.4
    if format not in ("parquet", "dta") and random.random() < 0.5:
        frame = frame.rename_axis("").reset_index()
    done.steps += [format, titled, list(frame)]
    Path("data").write_bytes(as_bytes(frame, format, TITLES * titled, NOTES * titled))
    return cvsim.read("data", "gdp", **done.choices)


def from_pandas(done, random):
    frame = done.frame
    return frame[frame.geo == "BBB"] if done.choices else frame


def from_a_saved_frame(done, random):
    frame = pd.read_csv(io.StringIO(done.frame.to_csv(index=random.random() < 0.5)))
    return cvsim.read(frame, "gdp", **done.choices)


def from_an_index(done, random):
    frame = from_pandas(done, random)
    others = ["gdp", "geo", "flag", "volume", "LAST UPDATE", "as of"]
    return frame.set_index([name for name in frame if name not in others])["gdp"]


def from_another_library(done, random):
    table = pyarrow.Table.from_pandas(from_pandas(done, random), preserve_index=False)
    return polars.from_arrow(table) if random.random() < 0.5 else table


WAYS = [from_a_file, from_pandas, from_a_saved_frame, from_an_index, from_another_library]


def outcome(way, seed):
    """The values that would be tested, or the refusal; and the steps that led there."""
    random = np.random.default_rng([seed, WAYS.index(way)])
    done = random_arrangement(random)
    try:
        (column,) = [each for each in columns_of(way(done, random)) if each.name == "gdp"]
        return prepare(column, log=False).values, done.steps
    except cvsim.InputError as error:
        return error, done.steps


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::pandas.errors.InvalidColumnName")
@pytest.mark.parametrize("way", WAYS)
def test_any_layout_gives_the_clean_series_or_a_refusal(way):
    for seed in range(200):
        found, steps = outcome(way, seed)
        if isinstance(found, cvsim.InputError):  # refusing everything would be safe, and useless
            assert {"shuffled", "an unknown form"} & set(map(str, steps)), (seed, steps, found)
        else:
            assert np.array_equal(found, VALUES), (seed, steps)


def zipped(content):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("data.csv", content)
    return file.getvalue()


PACKINGS = {"gz": gzip.compress, "bz2": bz2.compress, "xz": lzma.compress, "zip": zipped}


def damaged(content, random):
    content, at = bytearray(content), random.integers(len(content))
    match random.integers(5):
        case 0:
            del content[at:]
        case 1:
            del content[at : at + random.integers(1, 40)]
        case 2:
            content[at:at] = random.bytes(random.integers(1, 20))
        case 3:
            content[at : at + 4] = random.choice([b"\xff\xff\xff\x7f", b'",\n"', b"9999", b"e308"])
        case _:
            for place in random.integers(len(content), size=random.integers(1, 9)):
                content[place] = random.integers(256)
    return bytes(content)


def damaged_inside(content, random):
    """A zip's checksums would stop most damage before the workbook's own reader met it."""
    source = zipfile.ZipFile(io.BytesIO(content))
    victim = random.choice([n for n in source.namelist() if "sheet" in n or "content" in n.lower()])
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for name in source.namelist():
            part = source.read(name)
            archive.writestr(name, damaged(part, random) if name == victim else part)
    return file.getvalue()


def read_damaged(format, seed):
    random = np.random.default_rng(seed)
    form = random.choice(["days", "YYYYMM", "quarter and year", "the clocks go back", "years"])
    content = as_bytes(frame_with(form), "csv" if format in PACKINGS else format)
    content = PACKINGS.get(format, bytes)(content)
    damage = damaged_inside if format in ("xlsx", "ods") and seed % 3 else damaged
    Path("data").write_bytes(damage(content, random))
    try:
        return cvsim.adf(cvsim.read("data"), k=1, robust="never", method="atlas").to_json()
    except cvsim.InputError as error:
        return error


@pytest.mark.slow
@pytest.mark.parametrize("format", [*FORMATS, *PACKINGS])
def test_damage_gives_a_result_or_an_input_error(format):
    outcomes = [read_damaged(format, seed) for seed in range(100 if "csv" in format else 30)]
    assert any(isinstance(each, cvsim.InputError) for each in outcomes)
