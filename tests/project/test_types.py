"""What an editor or a type checker makes of the public functions."""

import doctest
import inspect
import pickle
import re
import typing
from pathlib import Path

import numpy as np
import pytest

import cvsim
from cvsim.methods import TEST_MODULES

from support.specs import ROOT

Y = np.random.default_rng(0).standard_normal(60).cumsum()
NAMES = """
import numpy as np
import polars as pl
import xarray as xr
import cvsim
y = np.random.default_rng(0).standard_normal(60).cumsum()
table = xr.Dataset({"a": ("t", y), "b": ("t", y[::-1])})
"""
CALLS = [
    "cvsim.adf(y, 'ct', k='bic', diff=1)",
    "cvsim.adf([float(value) for value in y], k=[0, 2])",
    "cvsim.adf(y, diff=[0, 1])",
    "cvsim.kpss(table, level=0.1)",
    "cvsim.adf(pl.DataFrame({'a': y, 'b': -y}))",
    "cvsim.perron(y, break_rule='fixed', break_date=30, replications=200)",
    "cvsim.robinson(y, 0.5, frequencies=[0, 0.5], replications=200)",
    "cvsim.robinson(y, [0.5, 1], replications=200)",
    "cvsim.max_outlier(y, (0, 1, 0), replications=200)",
    "cvsim.johansen(table, 2, k=1, replications=200)",
    "cvsim.ardl_bounds(y, y[::-1], k=1, q=[2], replications=200)",
    "cvsim.engle_granger(y, [y[::-1]], k=[0, 1], replications=200)",
    "cvsim.gsadf(y, replications=200)",
    "cvsim.bai_perron(y, y[::-1], breaks=1, replications=200)",
    "cvsim.adf_kpss(y)",
    "cvsim.battery(table, ['adf', 'kpss'], diff=[0, 1])",
]
MISTAKES = [
    "cvsim.adf(y, trend='t')",
    "cvsim.kpss(y, kmax=3)",
    "cvsim.adf(y, seed='1')",
    "cvsim.adff",
]


@pytest.mark.slow
def test_mypy_knows_what_each_call_returns_and_finds_mistakes(processes):
    lines = [*(f"reveal_type({call})" for call in CALLS), *MISTAKES]
    Path("use.py").write_text(NAMES + "\n".join(lines))
    Path("mypy.ini").write_text(f"[mypy]\nmypy_path = {ROOT}\nfollow_imports = silent\n")
    output = processes.python("-m", "mypy", "--strict", "use.py").finish()[1]
    names = {}
    exec(NAMES, names)
    returned = [type(eval(call, names)).__name__ for call in CALLS]
    assert re.findall(r'Revealed type is "[\w.]*?(\w+)"', output) == returned, output
    wrong = {int(line) for line in re.findall(r"use.py:(\d+): error", output)}
    assert [lines[line - 1 - NAMES.count("\n")] for line in sorted(wrong)] == MISTAKES, output


@pytest.mark.parametrize("test", TEST_MODULES)
def test_a_tests_function_is_an_ordinary_function(test):
    function = getattr(cvsim, test.replace("-", "_"))
    assert inspect.isfunction(function)
    assert pickle.loads(pickle.dumps(function)) is function
    assert typing.get_type_hints(function)["return"] == cvsim.Result | cvsim.Results
    with pytest.raises(TypeError, match=rf"{function.__name__}\(\): missing .* 'series'"):
        function()


def test_a_result_survives_pickling():
    table = cvsim.battery(Y, ["adf", "zivot-andrews"], diff=[0, 1])
    assert pickle.loads(pickle.dumps(table)).summary() == table.summary()


@pytest.mark.parametrize(
    "name",
    [
        "battery",
        "critical_path",
        "critical_values",
        "detect_outliers",
        "pvalue",
        "read",
        "statistic",
    ],
)
def test_the_docstrings_example(name):
    function = getattr(cvsim, name)
    names = {"np": np, name: function}
    example = doctest.DocTestParser().get_doctest(function.__doc__, names, name, None, 0)
    failed, tried = doctest.DocTestRunner().run(example)
    assert (failed, tried > 0) == (0, True)
