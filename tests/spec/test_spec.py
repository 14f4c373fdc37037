import json
from pathlib import Path

import jsonschema
import numpy as np
import pytest
import yaml

import cvsim
from cvsim.methods.registry import find_procedure
from cvsim.resources import CONFIGS, shipped_specs
from cvsim.simulation.spec.model import RunKeys
from cvsim.simulation.spec.schema import json_schema

CLEAN = "# Darné\ntest: perron\nT: [60, 1000]\nk: [2, f-sig, t-sig]\nreplications: 100000\n"


def load(content):
    Path("spec.yaml").write_bytes(content if isinstance(content, bytes) else content.encode())
    return cvsim.load_spec("spec.yaml")


@pytest.mark.parametrize(
    "content",
    [
        *(
            CLEAN.encode(name)
            for name in ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
        ),
        *(CLEAN.replace("\n", end) for end in ["\r\n", "\r", " \t\n\n"]),
        *(
            CLEAN.replace("100000", n)
            for n in ["1e5", "1.0E+5", "100_000", "100,000", "100 000", "'100000'"]
        ),
        *(
            CLEAN.replace("f-sig", rule)
            for rule in ["F-sig", "f_sig", "Fsig", "f\u2013sig", "\u201cf-sig\u201d"]
        ),
        *(
            CLEAN.replace("[60, 1000]", T)
            for T in ["60,1000", "[1,000, 60]", "60, 1,000", "\n\t- 060\n\t- 1e3"]
        ),
        CLEAN.replace(": ", ":\u00a0"),
        CLEAN.replace("T:", "t:").replace("test", "Test"),
        "---\n" + CLEAN + "...\n",
        CLEAN + "---\n",
        f"```yaml\n{CLEAN}```\n",
        CLEAN.replace("Darné", "臨界値").encode("cp932"),
        CLEAN.replace("60", "\uff16\uff10"),
        json.dumps(yaml.safe_load(CLEAN)),
    ],
)
def test_specs_as_people_type_and_save_them(content):
    assert load(content) == load(CLEAN)


def test_a_guessed_encoding_is_pointed_out_where_it_matters(caplog):
    load(CLEAN.encode("cp1252"))
    assert not caplog.text
    assert load(f"{CLEAN}title: Darné".encode("cp1252")).title == "Darné"
    assert "read as Windows-1252" in caplog.text


def test_yaml_makes_no_guesses():
    spec = load(
        "test: perron\nT: [5, 100]\nmodel: 3\nk: 0\nname: no\nseed: 010\nprobabilities: [5%]\n"
    )
    assert (spec.name, spec.seed, spec.probabilities, spec.T) == ("no", 10, (0.05,), (5, 100))


def test_python_lists_and_numbers():
    spec = cvsim.Spec(test="perron", T=np.array([80, 60]), k=range(2), replications=1e6)
    assert (spec.T, spec.k, spec.replications) == ((60, 80), (0, 1), 10**6)
    assert cvsim.Spec(**spec.to_dict()) == spec


BOMB = "a: &a [1,1,1,1,1,1,1,1,1,1]\n" + "".join(
    f"{new}: &{new} [{', '.join([f'*{old}'] * 10)}]\n"
    for old, new in zip("abcdefgh", "bcdefghi", strict=True)
)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("replicatons: 5", "line 3: unknown key 'replicatons'. Did you mean 'replications'"),
        ("T: 80", "line 3: duplicate key.*already on line 2"),
        ("k: [0,\n  tsg]", "line 4: k: 'tsg' is unknown. Did you mean 't-sig'"),
        ("k: []", "line 3: k: the list is empty, so the grid is empty"),
        ("k: [F-sig, f_sig]", "listed twice"),
        ("k: [[1]]", "cannot hold a list"),
        ("k: -1", "from 0 to 100"),
        ("k: 1.5", "whole number"),
        ("k:", "found nothing"),
        ("kmax: 101", "line 3: kmax: must be from 0 to 100"),
        ("kmin: 6", "line 3: kmin = 6 is above kmax = 5"),
        ("k: [2, 30, 27]", "line 2: T = 60 does not work.*k = 30.*smallest T that works is 67"),
        ("model: true", "whole number"),
        ("seed: [1, 2]", "cannot be an axis"),
        ("seed: -1", "at least 0"),
        ("replications: 1e13", "at most 1,000,000,000,000"),
        ("replications: 1e999999999", "whole number"),
        ("replications: 100.500", "whole number"),
        ("replications: 100.000", "line 3: replications: '100.000' is ambiguous"),
        ("trim: 0,15", "Decimals take a point"),
        ("trim: 15", "below 0.5"),
        ("precision: .nan", "expected a number"),
        ("probabilities: [1, 5]", "below 1"),
        ("break_rule: fixed", "needs the date"),
        ("break_date: 30", "no effect unless"),
        ("break_rule: fixed\nbreak_date: 59", "too near an end.*works is 61"),
        ("break_rule: fixed\nbreak_date: 3", "line 4: break_date = 3 is too early"),
        ("first_date: 30\nlast_date: 20", "is after last_date"),
        ("name: ../up", "cannot name a store"),
        ("keep_draws: maybe", "true or false"),
        ("keep_draws: yes\nreplications: 2e9", "over the limit of 1,000,000,000"),
        ("dgp: randomwak", "line 3: dgp: .*Did you mean 'random-walk'"),
        ("dgp:\n  name: random-walk\n  drif: 1", "line 5: dgp: unknown key 'drif'"),
        ("seed: !!python/object/apply:os.getpid []", "tags are not read"),
        ("k: [1, 2", "not valid YAML"),
        ("k: &a [*a]", "alias 'a' is not defined"),
        ("---\nk: 1", "second document"),
        ("k: " + "[" * 20 + "]" * 20, "nested deeper"),
        ("k: " + "[" * 100_000, "nest"),
        (BOMB, "over the limit of 100,000 values"),
        ("#" * 2**20, "limit of 1 MiB"),
        (f"k: {list(range(99))}\nkmax: {list(range(99))}\nkmin: {list(range(9))}", "88,209 cells"),
    ],
    ids=lambda value: value[:25],
)
def test_mistakes_name_the_file_the_line_and_the_cause(line, message):
    with pytest.raises(cvsim.SpecError, match=rf"^spec\.yaml.*{message}"):
        load(f"test: perron\nT: 60\n{line}\n")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "it is empty"),
        ("- 1\n", "expected lines of 'key: value'"),
        (b"PK\x03\x04\x00\x00" + bytes(range(256)), "not a text file"),
        ("T: 60\n", "'test' is missing"),
        ("tset: perron\nT: 60\n", "Did you mean 'test'"),
        ("test: peron\nT: 60\n", "Did you mean 'perron'"),
        ("test: perron\n", "'T' is missing"),
        ("test: perron\nT: []\n", "grid is empty"),
        ("test: perron\nT: 1e6\n", "at most 100,000"),
    ],
)
def test_files_that_are_no_spec(content, message):
    with pytest.raises(cvsim.SpecError, match=message):
        load(content)


def test_a_huge_range_is_refused_unread():
    with pytest.raises(cvsim.SpecError, match="limit of 50,000 cells"):
        cvsim.Spec(test="perron", T=range(10**15))


def test_a_missing_file_suggests_a_shipped_spec():
    with pytest.raises(cvsim.SpecError, match="Did you mean 'quickstart'"):
        cvsim.load_spec("quikstart")


@pytest.fixture(scope="module")
def schema():
    kind = jsonschema.validators.validator_for(made := json_schema())
    kind.check_schema(made)
    return kind(made)


@pytest.mark.parametrize("name", shipped_specs())
def test_shipped_specs_load_and_fit_the_schema(name, schema):
    assert cvsim.load_spec(name).name == name
    schema.validate(yaml.safe_load(shipped_specs()[name].read_text()))


def test_the_commented_spec_shows_every_key():
    keys = yaml.safe_load(shipped_specs()["every-key"].read_text())
    assert {*keys, "code_path"} == {*RunKeys.model_fields, *find_procedure("perron").model_fields}


@pytest.mark.parametrize(
    "keys", [{"kmx": 1}, {"k": "best"}, {"model": [1, 4]}, {"T": []}, {"trim": 1}]
)
def test_the_schema_refuses(keys, schema):
    with pytest.raises(jsonschema.ValidationError):
        schema.validate({"test": "perron", "T": 60} | keys)


def test_the_committed_schema_is_current(cli):
    assert cli("schema").out == (CONFIGS / "spec.schema.json").read_text()


def test_another_test_brings_its_own_defaults():
    assert cvsim.Spec(test="kpss", T=50, k=3).replace(test="adf") == cvsim.Spec(
        test="adf", T=50, k=3
    )
    assert cvsim.load_spec(cvsim.Spec(test="perron", T=50), test="zivot-andrews").trim == 0.15
