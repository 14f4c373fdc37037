"""The JSON Schema of a spec, for editors. It describes the canonical spellings."""

from typing import Any

from cvsim.dgp import GENERATORS
from cvsim.fields import Options
from cvsim.procedures import PROCEDURES
from cvsim.spec.model import RunKeys

# Pydantic leaves a bound under its own name when a validator stands before the number.
_BOUNDS = {"ge": "minimum", "le": "maximum", "gt": "exclusiveMinimum", "lt": "exclusiveMaximum"}


def json_schema() -> dict[str, Any]:
    shared = _properties(RunKeys)
    del shared["name"]["default"]
    shared["test"] = {"description": shared["test"]["description"], "enum": list(PROCEDURES)}
    shared["replications"] = _either(
        shared["replications"], {"pattern": "^[0-9][0-9_,.eE+]*$", "type": "string"}
    )
    for key in ("T", "probabilities"):
        shared[key] = _either(shared[key] | {"minItems": 1}, shared[key]["items"])
    generators = [
        {
            "type": "object",
            "required": ["name"],
            "properties": {"name": {"const": name}, **_axes(generator)},
            "additionalProperties": False,
        }
        for name, generator in GENERATORS.items()
    ]
    shared["dgp"] = {
        "description": shared["dgp"]["description"],
        "anyOf": [{"enum": list(GENERATORS)}, *generators],
    }
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "cvsim spec",
        "type": "object",
        "required": ["test", "T"],
        "properties": shared,
        "allOf": [
            {"if": {"properties": {"test": {"const": name}}}, "then": {"properties": _axes(test)}}
            for name, test in PROCEDURES.items()
        ],
        "unevaluatedProperties": False,
    }


def _properties(model: type[Options]) -> dict[str, Any]:
    properties: dict[str, Any] = _standard(model.model_json_schema()["properties"])
    return {
        key: {name: value for name, value in schema.items() if name != "title"}
        for key, schema in properties.items()
    }


def _standard(schema: Any) -> Any:
    if isinstance(schema, dict):
        return {_BOUNDS.get(key, key): _standard(value) for key, value in schema.items()}
    return [_standard(item) for item in schema] if isinstance(schema, list) else schema


def _axes(model: type[Options]) -> dict[str, Any]:
    return {
        key: _either(schema, {"type": "array", "minItems": 1, "items": _bare(schema)})
        for key, schema in _properties(model).items()
    }


def _bare(schema: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in schema.items() if key not in ("description", "default")}


def _either(schema: dict[str, Any], other: dict[str, Any]) -> dict[str, Any]:
    notes = {key: value for key, value in schema.items() if key not in _bare(schema)}
    return notes | {"anyOf": [_bare(schema), other]}
