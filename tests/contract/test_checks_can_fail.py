"""Each check passes a sound test, and fails the same test with a fault."""

from types import SimpleNamespace

import pytest

from cvsim.methods import TEST_MODULES

from contract import checks, engine, presentation, statistical
from contract.subject import Subject
from plain import adf

FAULTS = [
    (statistical.agrees_with_its_plain_version, "slightly-off", ()),
    (statistical.agrees_with_its_plain_version, "reports-another-statistic", ()),
    (statistical.is_invariant, "feels-the-level", ()),
    (statistical.has_its_size, "wrong-null", ("table",)),
    (statistical.has_power, "wrong-tail", ("table",)),
    (statistical.has_power, "bootstraps-the-alternative", ("wild-bootstrap",)),
    (statistical.has_its_size, "too-eager", ("iid-bootstrap",)),
    (engine.is_bit_identical_on_the_engine, "shares-too-much", ()),
    (engine.is_bit_identical_on_the_engine, "forgets-an-option", ()),
    (presentation.prints_in_every_format, "reports-another-statistic", ()),
    (presentation.plots_its_own_numbers, "plots-another-path", ()),
    (presentation.runs_as_a_command, "clashes-with-a-flag", ()),
    (presentation.describes_itself, "wrong-example", ()),
    (presentation.refuses_what_it_cannot_test, "takes-any-length", ()),
]


@pytest.mark.slow
@pytest.mark.parametrize(("check", "fault", "null"), FAULTS)
def test_a_fault_is_caught(monkeypatch, request, tmp_path, check, fault, null):
    def run(name, plain):
        monkeypatch.setitem(TEST_MODULES, name, "contract.faulty")
        (tmp_path / name).mkdir()
        monkeypatch.chdir(tmp_path / name)
        client = [request.getfixturevalue("client")] if check in checks.ON_A_CLUSTER else []
        check(Subject(name, plain), *null, *client)

    run("sound", adf)
    plain = SimpleNamespace(**vars(adf))
    if fault == "clashes-with-a-flag":
        plain.CASES = [adf.CASES[0] | {"sheet": "second"}]
    with pytest.raises(AssertionError):
        run(fault, plain)


def test_every_check_has_a_fault():
    caught = {getattr(case, "values", case)[0] for case in FAULTS}
    assert caught == {*checks.ALONE, *checks.FOR_EACH_NULL, *checks.ON_A_CLUSTER}
