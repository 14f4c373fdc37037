"""The calculator, in a real browser."""

import json
import shlex
from pathlib import Path

import numpy as np
import pytest
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.select import Select

import cvsim
from cvsim.methods.registry import find_procedure
from cvsim.report.page.of_a_store import of_a_store
from cvsim.simulation.distribution import turning_points
from cvsim.simulation.surfaces.atlas import charted_tests, shipped_volume

from support.browser import Calculator, chromium, numbers_in
from support.commands import call_cvsim

LEVELS = (0.01, 0.025, 0.05, 0.1)
HOSTILE = "</script><img src=x onerror=\"document.title='run'\"> & $title <!--"
in_a_browser = pytest.mark.slow


@pytest.fixture(scope="module")
def browser():
    with chromium() as started:
        yield started


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    file = tmp_path_factory.mktemp("page") / "calculator.html"
    assert call_cvsim("page", "--output", file).status == 0
    return file.as_uri()


@pytest.fixture
def page(browser, address):
    opened = Calculator(browser, address)
    yield opened
    assert opened.errors() == []


def by_level(test, T, options):
    tail = find_procedure(test).parse(options).rejection_tail
    probabilities = [p for level in LEVELS for p in turning_points(level, tail)]
    values = cvsim.critical_values(test, T, method="atlas", probabilities=probabilities, **options)
    return [values[p] for p in probabilities], [values.attrs["std_error"][p] for p in probabilities]


@in_a_browser
def test_it_matches_python_at_200_combinations_and_makes_no_request(page, address, cli):
    random, tests = np.random.default_rng(1), charted_tests()
    for number in range(200):
        test = tests[number * len(tests) // 200]
        if page["test"].get_attribute("value") != test:
            page.choose_test(test)
        routes = shipped_volume(test).routes
        options, spans, _ = routes[random.integers(len(routes))]
        first, last, _ = spans[random.integers(len(spans))]
        T = round(first * (last / first) ** random.random())
        labels = dict(find_procedure(test)(**options))
        for menu in (menu for menu in page.menus() if menu.is_displayed()):
            label = labels[menu.get_attribute("name")]
            Select(menu).select_by_value("" if label is None else str(label))
        somewhere = random.uniform(0.002, 0.998)
        stat = float(
            f"{cvsim.critical_values(test, T, probabilities=somewhere, **options).item():.6g}"
        )
        page.type(T=T, stat=stat)

        case, (values, errors), shown = (
            f"{test} {T} {options}",
            by_level(test, T, options),
            page.columns(),
        )
        np.testing.assert_allclose(shown[0], values, rtol=0, atol=0.001, err_msg=case)
        np.testing.assert_allclose(shown[1], errors, rtol=0.06, err_msg=case)  # two digits
        pvalue = cvsim.pvalue(test, stat, T, method="atlas", **options)
        assert numbers_in(page["pvalue"].text)[0] == pytest.approx(pvalue, abs=0.001), case
        (row,) = json.loads(cli(*shlex.split(page["command"].text)[1:], "--format", "json").out)
        assert (row["pvalue"], row["method"]) == (pvalue, "atlas"), case
    assert [url for url in page.requests() if not url.startswith((address, "data:"))] == []


@in_a_browser
def test_the_asymptotic_values_are_the_usual_ones(page):
    page.choose(trend="ct", k="aic", kmax="auto")
    assert page.columns()[2][2] == pytest.approx(-3.41, abs=0.015)
    page.choose_test("johansen")
    assert page.columns()[2][2] == pytest.approx(15.49, abs=0.1)
    page.choose_test("bai-perron")
    assert page.columns()[2][2] == pytest.approx(8.58, abs=0.3)  # theirs is at T = 1,000
    for test in ("gsadf", "robust-adf"):  # one has no limit, and the other's is not settled
        page.choose_test(test)
        assert page.columns()[2] == []


@in_a_browser
def test_one_bound_settles_only_one_verdict(page):
    page.choose_test("ardl-bounds")
    page.type(T=80)
    for bound, stat, words in [
        ("lower", 5.5, "Reject the null only if it passes the upper bound too"),
        ("upper", 5.5, "the test is inconclusive"),
        ("lower", 2, "Do not reject the null at"),
        ("upper", 9, "Reject the null at"),
    ]:
        page.choose(bound=bound, k=1)
        page.type(stat=stat)
        assert words in page["pvalue"].text


@in_a_browser
def test_it_names_every_option_and_what_only_a_simulation_gives(page):
    page.choose(k="aic", kmax="auto")
    page.type(T=500, stat=-9)
    assert "kmax = auto (which is 17), kmin = 0, lag_level = 0.1" in page["settings"].text
    assert page["command-heading"].text == "This command simulates the p-value"
    page.choose(k=2)
    assert "kmax" not in page["settings"].text
    page.choose_test("kpss")
    page.type(T=30, stat=0.5)
    assert "exactly this statistic" in page["pvalue"].text
    assert "persistent" in page["caveat"].text


@in_a_browser
def test_bad_input_is_named_and_shows_no_figures(page):
    for text in ("", "abc", "-5", "0", "12.5", "1e2", "1,00", "9" * 30, HOSTILE):
        page.type(T=text)
        assert "whole number" in page["problem"].text, text
        assert not page["figures"].is_displayed()
    for T in (19, 5001):
        page.type(T=T)
        assert "outside the atlas. For these options, T may be 20 to 5,000" in page["problem"].text
        assert not page["figures"].is_displayed()
        assert page["command"].text.startswith(f"cvsim lookup adf --T {T} ")
    page.type(T=" 1,000 ")
    for text in ("abc", "1e999", "--3", "1,2,3", "NaN", "0x10"):
        page.type(stat=text)
        assert "as a number" in page["problem"].text, text
        assert not page["pvalue"].is_displayed()
    for text in ("-2.9", "\N{MINUS SIGN}2,9", " -29e-1** "):
        page.type(stat=text)
        assert f"is {cvsim.pvalue('adf', -2.9, 1000):.4f}," in page["pvalue"].text
    for text, bound in ((-50, "below 0.001. Reject"), (1e300, "above 0.999. Do not")):
        page.type(stat=text)
        assert bound in page["pvalue"].text


@in_a_browser
def test_the_address_keeps_the_choices(page, browser, address):
    page.choose_test("johansen")
    page.choose(case=2, variables=4, rank=1, k=2)
    page.type(T=57, stat=38.5)
    before = page["answer"].text
    assert Calculator(browser, browser.current_url)["answer"].text == before
    assert "--variables 4 --rank 1" in before

    edited = Calculator(browser, f"{address}#test=adf&T=100&o.k=40")
    assert "k = 40, this test is outside the atlas" in edited["problem"].text
    assert edited["command"].text == "cvsim lookup adf --T 100 --k 40"
    edited.type(T=90)
    assert not edited["figures"].is_displayed()
    for covered in ("adf&o.k=2&o.kmax=8&o.kmin=0", "fourier-kpss&o.frequency=1"):
        assert Calculator(browser, f"{address}#test={covered}")["figures"].is_displayed()
    unknown = Calculator(browser, f"{address}#test=%3Cb%3Ex")
    assert unknown["problem"].text.startswith("The test <b>x is outside")
    assert not unknown["figures"].is_displayed()


@in_a_browser
def test_by_keyboard_on_a_phone(page, browser):
    page.set_width(320)
    ActionChains(browser).send_keys(Keys.TAB, "kpss").perform()
    page.wait()
    keys = [Keys.TAB, "80", Keys.TAB, Keys.DOWN, Keys.TAB, "4", Keys.TAB, "0.15", Keys.ENTER]
    ActionChains(browser).send_keys(*keys).perform()
    assert page["command"].text == "cvsim lookup kpss --T 80 --trend ct --k 4 --stat 0.15"
    assert "your statistic" in page["density"].text
    for test in charted_tests():
        page.choose_test(test)
        assert browser.execute_script("return document.documentElement.scrollWidth") <= 320, test
    page.set_width(1100)


@in_a_browser
def test_a_stores_page_keeps_its_authors_text_as_text(browser, client, cli):
    Path("mine.py").write_text("def last(y, label='a'):\n    return y[:, -1] * len(label)\n")
    labels = ["a", "<b>it's</b>"]
    keys = {"label": labels, "T": [20, 30, 50, 90], "tail": "upper", "replications": 40_000}
    cvsim.run(cvsim.Spec(test="mine:last", title=HOSTILE, **keys), "tables.zarr", client)
    Path("mine.py").unlink()
    assert cli("page", Path("tables.zarr").resolve(), "--output", "mine.html").status == 0
    assert str(Path.cwd()) not in Path("mine.html").read_text()

    page = Calculator(browser, Path("mine.html").resolve().as_uri())
    assert browser.title == HOSTILE
    assert browser.execute_script("return document.querySelectorAll('img, b').length") == 0
    page.choose(label=labels[1])
    page.type(T=50, stat=100)
    stored = cvsim.query("tables.zarr", probability=[1 - p for p in LEVELS], T=50, label=labels[1])
    assert page.columns()[0] == pytest.approx(
        sorted(stored.critical_value, reverse=True), abs=0.001
    )
    (row,) = json.loads(cli(*shlex.split(page["command"].text)[1:], "--format", "json").out)
    assert numbers_in(page["pvalue"].text)[0] == pytest.approx(row["pvalue"], abs=0.001)
    page.type(T=40)
    assert "T may be 20; 30; 50; 90." in page["problem"].text
    assert page.errors() == []


def page_of(client, **keys):
    cvsim.run({"T": 30, "replications": 10_000} | keys, "mine.zarr", client)
    return of_a_store("mine.zarr")


def test_a_study_of_power_is_not_called_the_tests_null(client):
    catalogue = page_of(client, test="adf", k=0, dgp={"name": "near-unit-root", "rho": 0.8})
    (choice,) = catalogue.menus[0].choices
    assert "near-unit-root, rho = 0.8, which takes the place" in choice.words.hypotheses
    assert "Gaussian" not in choice.words.caveat
    assert catalogue.title == "adf"


def test_a_stores_limit_is_shown_only_where_its_lengths_settle_it(client):
    def limits(T):
        (menu,) = page_of(client, test="kpss", k=[0, "long"], T=T, replications=40_000).menus
        assert "stationary" in menu.choices[0].words.hypotheses
        places = [choice.route.limit for choice in menu.choices]
        return [place and menu.volume.chart(place).limit().quantile(0.95) for place in places]

    assert limits([20, 30, 40, 50]) == [None, None]
    assert limits([100, 200, 400]) == [pytest.approx(0.463, abs=0.015), None]


def test_a_store_says_what_it_leaves_out(client, caplog):
    code = "import numpy as np\ndef odd(y):\n    return np.where(y[:, 0] > -1, y[:, -1], np.nan)\n"
    Path("gaps.py").write_text(code)
    cvsim.run({"test": "gaps:odd", "T": 40, "replications": 50}, "mine.zarr", client)
    (choice,) = page_of(client, test="gaps:odd", replications=20_000).menus[0].choices
    assert numbers_in(choice.words.caveat) == [pytest.approx(15.9, abs=1.1)]
    assert "1 of 2 cells are left out" in caplog.text


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--output", "page.txt"], "name an .html file"),
        (["--test", "adff"], "Did you mean 'adf'"),
        (["absent.zarr"], "absent.zarr"),
        (["few.zarr"], "10,000 replications"),
        (["few.zarr", "--test", "adf"], "Drop --test"),
    ],
)
def test_mistakes(cli, client, arguments, message):
    if "few.zarr" in arguments:
        cvsim.run({"test": "adf", "T": 30, "replications": 100}, "few.zarr", client)
    finished = cli("page", *arguments)
    assert (finished.status, Path("calculator.html").exists()) == (2, False)
    assert message in finished.err
