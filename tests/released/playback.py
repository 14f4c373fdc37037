"""Running a scenario's steps, and writing what each gives as plain data."""

import csv
import functools
import inspect
import io
import json
import math
import re
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

import cvsim

from support.commands import call_cvsim

ROOT = Path(__file__).parents[2]
DATA = ROOT / "cvsim" / "data"

# These name the installation, the run or its folder, and not a result.
UNSTABLE = {"versions", "logs", "code_path", "spec"}


def play(steps, client):
    """What each step gives, in the working directory."""
    places = {"DATA": DATA, "ROOT": ROOT, "ADDRESS": client.scheduler.address}

    def command(line):
        words = shlex.split(line)
        return call_cvsim(
            *(re.sub("|".join(places), lambda m: str(places[m[0]]), w) for w in words)
        )

    def run(step):
        if step.startswith("$ cvsim "):
            status, out, _ = command(step.removeprefix("$ cvsim "))
            format = step.partition("--format ")[2] or "text"
            return {"status": status, "output": printed(out, format) if out else None}
        try:
            return eval(step, names)
        except (cvsim.InputError, TypeError) as error:
            return {"raises": {kind.__name__: True for kind in type(error).__mro__}}

    names = _data() | {"cvsim": cvsim, "pd": pd, "xr": xr, "Path": Path, "client": client}
    names |= {each.__name__: each for each in (describe, commands, flags_of, spec_keys, printed)}
    names |= {"briefly_run": briefly_run, "exit_status": lambda line: command(line).status}
    return [plain(run(step)) for step in steps]


def _data():
    frame = pd.read_csv(DATA / "nelson_plosser.csv", index_col="year")
    return {
        "gnp": np.log(frame["real_gnp"].dropna()),
        "frame": frame[["cpi", "interest_rate"]],
        "quarterly": pd.read_csv(DATA / "us_quarterly.csv", index_col="quarter")["real_gdp"],
        "walks": np.random.default_rng(0).standard_normal((3, 60)).cumsum(axis=1),
        "shipped": sorted(path.stem for path in (ROOT / "configs").glob("*.yaml")),
    }


def describe(thing):
    """A function's parameters, or a class's bases and methods."""
    if inspect.isclass(thing):
        own = [name for name in dir(thing) if not name.startswith("_")]
        own = [name for name in own if inspect.isfunction(getattr(thing, name))]
        own = [name for name in own if getattr(thing, name).__module__.startswith("cvsim")]
        public = [b for b in thing.__mro__ if b.__name__ in cvsim.__all__ or b.__module__[0] == "b"]
        # A spec's other methods come from a private base class.
        own = ["replace", "to_dict"] if thing is cvsim.Spec else own
        return {
            "bases": {base.__name__: True for base in public},
            "methods": {name: describe(getattr(thing, name)) for name in own},
        }
    described = {}
    for position, parameter in enumerate(inspect.signature(thing).parameters.values()):
        if parameter.kind == parameter.VAR_KEYWORD:
            described["**"] = True
            continue
        facts = {} if parameter.default is parameter.empty else {"default": parameter.default}
        by_position = parameter.kind == parameter.POSITIONAL_OR_KEYWORD
        described[parameter.name] = facts | ({"position": position} if by_position else {})
    return described


def commands():
    return re.findall(r"(?m)^  ([a-z]+)  ", call_cvsim("--help").out.partition("Commands:")[2])


def flags_of(command):
    options = call_cvsim(command, "--help").out.partition("Options:")[2]
    lines = re.findall(r"(?m)^  (-\S+(?: -\S+)?)", options)
    return {flag.rstrip(","): True for line in lines for flag in line.split()}


def spec_keys():
    """The defaults of every test and generator, from the schema."""

    def defaults(properties):
        return {key: about.get("default") for key, about in properties.items()}

    schema = json.loads(call_cvsim("schema").out)
    found = {"shared": defaults(schema["properties"])}
    for rule in schema["allOf"][:-1]:
        found[rule["if"]["properties"]["test"]["const"]] = defaults(rule["then"]["properties"])
    for choice in schema["properties"]["dgp"]["anyOf"]:
        if name := choice.get("properties", {}).get("name", {}).get("const"):
            found[f"dgp {name}"] = defaults(choice["properties"])
    return found


def briefly_run(name, client):
    spec = cvsim.load_spec(name)
    keys = {"T": spec.T[0], "replications": 64, "precision": None}
    keys |= {"pilot_replications": 5000} if "sig" in str(spec.to_dict().get("statistic")) else {}
    return cvsim.run(spec.replace(**keys), client=client).checksum.values.ravel()


def printed(text, format):
    """JSON and CSV whole. Of the forms for people only the figures, as words may improve."""
    if format == "json":
        return json.loads(text)
    if format == "csv":
        header, *rows = csv.reader(io.StringIO(text))
        columns = {name: [_number(row[i]) for row in rows] for i, name in enumerate(header)}
        return {"@order": header, "columns": columns}
    return {"@figures": re.findall(r"\d+\.\d+", re.sub(r"Made on.*", "", text))}


def _number(text):
    try:
        return float(text)
    except ValueError:
        return text


@functools.singledispatch
def plain(value):
    if value is None or isinstance(value, bool | int | str):
        return value
    if not type(value).__module__.startswith("cvsim"):
        return repr(value)
    attributes = [name for name in vars(value) if not name.startswith("_")]
    found = {name: getattr(value, name) for name in attributes}
    found |= {f"as {form}": printed(value.summary(form), form) for form in ("json", "csv")}
    if hasattr(value, "to_frame"):
        found["to_frame"] = value.to_frame()
    return plain(found | {"class": type(value).__name__})


@plain.register
def _(value: float):
    number = float(value) if math.isfinite(value) else repr(float(value))
    return {"value": number, **plain(vars(value))} if isinstance(value, cvsim.PValue) else number


@plain.register
def _(value: dict):
    return {str(key): plain(item) for key, item in value.items() if key not in UNSTABLE}


@plain.register
def _(value: list | tuple):
    return [plain(item) for item in value]


@plain.register
def _(value: np.ndarray | np.generic):
    return plain(value.tolist())


@plain.register
def _(value: pd.Series):
    parts = {"name": value.name, "index": list(value.index), "index name": value.index.name}
    return plain(parts | {"values": list(value), "attrs": value.attrs})


@plain.register
def _(value: pd.DataFrame):
    columns = {name: list(column) for name, column in value.items()}
    index = {"index": list(value.index), "index name": value.index.name}
    return plain({"@order": list(value), "columns": columns, "attrs": value.attrs} | index)


@plain.register
def _(value: xr.Dataset):
    arrays = {
        name: {
            "dims": array.dims,
            "values": array.values[..., :5] if name == "draws" else array.values,
        }
        for name, array in value.variables.items()
    }
    return plain({"variables": arrays, "attrs": value.attrs})
