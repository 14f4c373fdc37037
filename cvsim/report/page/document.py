"""A catalogue as one HTML file. Whatever a user wrote travels as data, and is shown as text."""

import base64
import gzip
import hashlib
import html
import json
from pathlib import Path
from string import Template

import numpy as np

from cvsim.report.page.catalogue import Catalogue, Menu
from cvsim.simulation.surfaces.curve import PROBABILITIES, SCORES
from cvsim.version import __version__

_FILES = Path(__file__).parent
_NO_REQUESTS = "default-src 'none'; img-src data:"


def as_html(catalogue: Catalogue) -> str:
    script = "".join(_read(name) for name in ("curves.js", "choices.js", "density.js", "page.js"))
    style = _read("page.css")
    data = {
        "source": catalogue.source,
        "probabilities": PROBABILITIES.tolist(),
        "scores": SCORES.tolist(),
        "tests": [_listed(menu) for menu in catalogue.menus],
    }
    return Template(_read("page.html")).substitute(
        title=html.escape(catalogue.title),
        version=__version__,
        policy=f"{_NO_REQUESTS}; script-src {_hash(script)}; style-src {_hash(style)}",
        style=style,
        script=script,
        data=json.dumps(data).replace("<", r"\u003c"),  # so that no text can close the element
    )


def _read(name: str) -> str:
    return (_FILES / name).read_text(encoding="utf-8")


def _hash(text: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"


def _packed(content: bytes) -> str:
    return base64.b64encode(gzip.compress(content, 6, mtime=0)).decode()


def _listed(menu: Menu) -> dict[str, object]:
    """The page unpacks a test when it is first chosen."""
    roundings = list(dict.fromkeys(map(tuple, menu.roundings.values())))
    charts = [
        {name: value for name, value in entry.items() if name != "options"}
        | {
            "rounding": roundings.index(tuple(menu.roundings[place]))
            if place in menu.roundings
            else None,
            "order": menu.orders.get(place),
        }
        for place, entry in enumerate(menu.volume.index["charts"])
    ]
    choices = [
        {"labels": [each.labels[key] for key in menu.keys], "tail": each.tail, "ties": each.ties}
        | {"words": each.words._asdict(), "spans": each.route.spans, "limit": each.route.limit}
        for each in menu.choices
    ]
    index = {"choices": choices, "charts": charts, "roundings": roundings}
    index |= {"spreads": menu.volume.index["spreads"]}
    return {
        "name": menu.name,
        "citation": menu.citation,
        "command": menu.command,
        "fixed": menu.fixed,
        "keys": [{"name": name} | about for name, about in menu.keys.items()],
        "index": _packed(json.dumps(index, separators=(",", ":")).encode()),
        "values": _packed(np.asarray(menu.volume.values, "<f4").tobytes()),
    }
