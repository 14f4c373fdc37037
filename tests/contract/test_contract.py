"""Every test that the registry finds, under every named check."""

import pytest

from cvsim.methods import TEST_MODULES
from cvsim.methods.abilities import HasRobustNull
from cvsim.methods.contract import STATIONARITY, UNIT_ROOT

from contract import checks, statistical
from contract.subject import Subject
from support.specs import ROOT

SUBJECTS = [Subject.named(name) for name in TEST_MODULES]
SHOWN_QUICKLY = ("perron", "kpss", "johansen")
SIZED_OFTEN = ("adf", "kpss", "perron", "zivot-andrews", "johansen", "max-outlier")

NO_POWER = pytest.mark.xfail(
    raises=AssertionError, strict=True, reason="it fits a root near one to a random walk"
)
EXPECTED_FAILURES = {
    ("has_power", "kpss", "iid-bootstrap"): NO_POWER,
    ("has_power", "kpss", "wild-bootstrap"): NO_POWER,
}

each_test = pytest.mark.parametrize("subject", SUBJECTS, ids=lambda subject: subject.name)


def each_check(listed):
    return pytest.mark.parametrize("check", listed, ids=lambda check: check.__name__)


def suite_of(check, test, null):
    """The size of a fitted null takes a thousand fits, so the slow tests take it for a few."""
    is_long = check == "has_its_size" and null in statistical.FITTED
    return pytest.mark.full if is_long and test not in SIZED_OFTEN else pytest.mark.slow


def cases_for_each_null():
    for check in checks.FOR_EACH_NULL:
        for subject in SUBJECTS:
            for null in statistical.nulls_of(subject):
                case = (check.__name__, subject.name, null)
                marks = [EXPECTED_FAILURES[case]] if case in EXPECTED_FAILURES else []
                marks.append(suite_of(*case))
                yield pytest.param(check, subject, null, marks=marks, id="-".join(case))


def cases_alone():
    """Every statistic is checked quickly. Three tests stand for the rest in how they are shown."""
    for check in checks.ALONE:
        for subject in SUBJECTS:
            is_quick = check in checks.OF_THE_STATISTIC or subject.name in SHOWN_QUICKLY
            marks = [] if is_quick else [pytest.mark.slow]
            yield pytest.param(check, subject, marks=marks, id=f"{check.__name__}-{subject.name}")


@pytest.mark.parametrize(("check", "subject"), list(cases_alone()))
def test_alone(check, subject):
    check(subject)


@pytest.mark.parametrize(("check", "subject", "null"), list(cases_for_each_null()))
def test_under_each_null(check, subject, null):
    check(subject, null)


@pytest.mark.slow
@each_test
@each_check(checks.ON_A_CLUSTER)
def test_on_a_cluster(check, subject, client):
    check(subject, client)


@each_test
def test_it_has_a_section_of_the_manual(subject):
    pages = [page for page in (ROOT / "docs").glob("*.md") if page.name != "reference.md"]
    assert any(f"`{subject.name}`" in page.read_text() for page in pages)


@each_test
def test_a_test_of_a_unit_root_or_of_stationarity_has_the_robust_null(subject):
    null = subject.kind.parse(subject.options).wording().null_in_brief
    assert issubclass(subject.kind, HasRobustNull) or null not in (UNIT_ROOT, STATIONARITY)
