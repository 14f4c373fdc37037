"""Every recorded release's calls still give what they gave. A later release may only add."""

import gzip
import json
import math
from pathlib import Path

import pytest

from released.playback import play

RECORDINGS = {
    file.name.split(".")[0]: json.loads(gzip.decompress(file.read_bytes()))
    for file in sorted(Path(__file__).parent.glob("*.json.gz"))
}


def losses(old, new, place=""):
    """Each thing in `old` that `new` lacks or has changed."""
    if place.endswith("@order"):  # new columns go last
        new = new[: len(old)]
    if place.endswith("@figures"):  # new figures may stand between the old ones
        remaining = iter(new)
        yield from [f"{place}: {figure} is gone" for figure in old if figure not in remaining][:1]
    elif isinstance(old, dict) and isinstance(new, dict):
        for key, value in old.items():
            if key in new:
                yield from losses(value, new[key], f"{place}/{key}")
            else:
                yield f"{place}/{key} is gone"
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for position, pair in enumerate(zip(old, new, strict=True)):
            yield from losses(*pair, f"{place}/{position}")
    elif type(old) is not type(new) or not (old == new or _is_rounding(old, new)):
        yield f"{place}: {old!r:.200} became {new!r:.200}"


def _is_rounding(old, new):
    """Another processor's linear algebra rounds otherwise. Checksums are integers, so are exact."""
    return isinstance(old, float) and math.isclose(old, new, rel_tol=1e-8, abs_tol=1e-11)


# Mistakes that a later release gave a meaning. That is an addition too.
NOW_ACCEPTED = {"cvsim.perron(gnp, trend='ct')"}
# It prints how well the shipped atlas fits, which changes whenever that grows.
ABOUT_THE_ATLAS = "$ cvsim atlas"
QUICK = ("surface", "series", "lookups", "commands for series", "own code", "mistakes")
SCENARIOS = [
    pytest.param(commit, name, marks=[] if name in QUICK else [pytest.mark.slow])
    for commit, recording in RECORDINGS.items()
    for name in recording
]


@pytest.mark.parametrize(("commit", "scenario"), SCENARIOS)
def test_a_release_replays(client, commit, scenario):
    steps = RECORDINGS[commit][scenario].items()
    recorded = {step: outcome for step, outcome in steps if step not in NOW_ACCEPTED}
    now = dict(zip(recorded, play(recorded, client), strict=True))
    if ABOUT_THE_ATLAS in recorded:
        recorded[ABOUT_THE_ATLAS] = {"status": recorded[ABOUT_THE_ATLAS]["status"]}
    assert list(losses(recorded, now))[:20] == []


def test_the_first_release_is_recorded():
    assert "be51e30" in RECORDINGS


@pytest.mark.parametrize(
    ("old", "broken", "extended"),
    [
        ({"stat": 1.5}, {"statistic": 1.5}, {"stat": 1.5, "more": 2}),
        ([1.5], [1.5000001], [1.5 + 1e-13]),
        ([1.5], [1.5, 2.5], [1.5]),
        (4503599627370495, 4503599627370494, 4503599627370495),
        (1, 1.0, 1),
        ({"@order": ["a", "b"]}, {"@order": ["a", "c", "b"]}, {"@order": ["a", "b", "c"]}),
        (
            {"@figures": ["1.5", "2.5"]},
            {"@figures": ["2.5", "1.5"]},
            {"@figures": ["1.5", "0.1", "2.5"]},
        ),
    ],
)
def test_a_loss_is_found_and_an_addition_is_not(old, broken, extended):
    assert list(losses(old, broken))
    assert not list(losses(old, extended))
