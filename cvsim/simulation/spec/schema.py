"""The JSON Schema of a spec, for editors. It describes the canonical spellings."""

import re
from typing import Any

from cvsim.dgp import GENERATORS
from cvsim.dgp.base import SERIES_KEY
from cvsim.dgp.normals import StreamKey
from cvsim.fields import Keys, Options
from cvsim.methods.registry import all_procedures
from cvsim.simulation.spec.model import RunKeys

# Pydantic leaves a bound under its own name when a validator stands before the number.
_BOUNDS = {"ge": "minimum", "le": "maximum", "gt": "exclusiveMinimum", "lt": "exclusiveMaximum"}

_CODE = {"type": "string", "pattern": r"^[\w.]+:\w+$"}
_RANGE = {"type": "string", "pattern": r"^[-+.\d]+ ?\.\. ?[-+.\d]+(( by |:)[.\d]+)?$"}
_FILE_KEYS = {"file": {"type": "string"}, "column": {"type": "string"}, "log": {"type": "boolean"}}


def json_schema() -> Keys:
    shared = _properties(RunKeys) | _properties(StreamKey)
    del shared["name"]["default"]
    shared["test"] = _one_of(shared["test"], {"enum": list(all_procedures())}, _CODE)
    spelt = {"pattern": "^[0-9][0-9_,.eE+]*$", "type": "string"}
    shared["replications"] = _either(shared["replications"], spelt)
    for key in ("T", "probabilities"):
        item = {"anyOf": [shared[key]["items"], _RANGE]}
        shared[key] = _either(shared[key] | {"minItems": 1, "items": item}, item)
    generators = [
        {
            "type": "object",
            "required": ["name"],
            "properties": {"name": {"const": name}, **_axes(generator)}
            | (_FILE_KEYS if SERIES_KEY in generator.model_fields else {}),
            "additionalProperties": False,
        }
        for name, generator in GENERATORS.items()
    ]
    own_generator = {"type": "object", "required": ["name"], "properties": {"name": _CODE}}
    named = {"enum": list(GENERATORS)}
    shared["dgp"] = _one_of(shared["dgp"], named, *generators, _CODE, own_generator)
    rules: list[Keys] = [
        {"if": {"properties": {"test": {"const": name}}}, "then": {"properties": _axes(test)}}
        for name, test in all_procedures().items()
    ]
    rules.append({"if": {"properties": {"test": _CODE}}, "then": {"additionalProperties": True}})
    about = {"$schema": "https://json-schema.org/draft/2020-12/schema", "title": "cvsim spec"}
    keys = {"type": "object", "required": ["test", "T"], "properties": shared}
    return about | keys | {"allOf": rules, "unevaluatedProperties": False}


def _one_of(schema: Keys, *choices: Keys) -> Keys:
    return {"description": schema["description"], "anyOf": list(choices)}


def _properties(model: type[Options]) -> Keys:
    properties: Keys = _standard(model.model_json_schema()["properties"])
    return {
        key: {name: value for name, value in schema.items() if name != "title"}
        for key, schema in properties.items()
    }


def _standard(schema: Any) -> Any:
    if isinstance(schema, dict):
        return {_BOUNDS.get(key, key): _standard(value) for key, value in schema.items()}
    return [_standard(item) for item in schema] if isinstance(schema, list) else schema


def _axes(model: type[Options]) -> Keys:
    axes = {}
    for key, schema in _properties(model).items():
        numeric = re.search("integer|number", str(_bare(schema)))
        item = _either(schema, _RANGE) if numeric else schema
        items = {} if key in model.list_keys else {"items": _bare(item)}
        axes[key] = _either(item, {"type": "array", "minItems": 1} | items)
    return axes


def _bare(schema: Keys) -> Keys:
    return {key: value for key, value in schema.items() if key not in ("description", "default")}


def _either(schema: Keys, other: Keys) -> Keys:
    notes = {key: value for key, value in schema.items() if key not in _bare(schema)}
    return notes | {"anyOf": [*_bare(schema).get("anyOf", [_bare(schema)]), other]}
