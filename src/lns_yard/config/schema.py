"""A JSON Schema of a problem's settings files, made from the same types that validate them."""

from collections.abc import Mapping
from dataclasses import MISSING, fields, is_dataclass
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin

from lns_yard.config.fields import RULE, Kinds, field_types
from lns_yard.config.layers import FORMAT_VERSION, PHASE_KEYS
from lns_yard.config.phase_lists import PLACING_KEYS
from lns_yard.config.settings import Config, kinds_of
from lns_yard.files.scalars import UNSET
from lns_yard.problems.base import AnyProblem
from lns_yard.search.phases import Phase

Schema = dict[str, Any]

DIALECT = "http://json-schema.org/draft-07/schema#"
"""The one that all editors know."""
_LIMITS = {"min": "minimum", "max": "maximum", "above": "exclusiveMinimum"}
_SCALARS: dict[Any, object] = {bool: "boolean", int: "integer", float: "number", str: ["string", "number"]}


def schema_of(config: Config, problem: AnyProblem) -> Schema:
    """`config` gives the phases that a file may adjust. No key is required, since defaults lie below."""
    kinds = kinds_of(problem)
    top, phase = _record(Config, kinds), _record(Phase, kinds)
    for retired in problem.retired:
        section, _, name = retired.partition(".")
        holder = top if section in top["properties"] else phase
        holder["properties"][section]["properties"][name] = {"deprecationMessage": "This has no effect."}
    names = sorted({problem.name, problem.known_as})
    top["properties"] = {
        "version": {"const": FORMAT_VERSION},
        "problem": {"enum": names},
        **top["properties"],
        "instance": {"type": ["object", "null"]},
        **{key: _phases(list(getattr(config, key))) for key in PHASE_KEYS},
    }
    text = {"type": _SCALARS[str]}
    definitions = {
        "listed_phase": _with_keys(phase, {"name": text}) | {"required": ["name"]},
        "phase": _with_keys(phase, dict.fromkeys(PLACING_KEYS, text)),
    }
    title = f"lns-yard settings for {problem.name}"
    return {"$schema": DIALECT, "title": title, **top, "definitions": definitions}


def _phases(names: list[str]) -> Schema:
    phase = {"$ref": "#/definitions/phase"}
    placed = {"allOf": [phase, {"anyOf": [{"required": [key]} for key in PLACING_KEYS]}]}
    return {
        "type": ["object", "array", "null"],
        "properties": dict.fromkeys(names, phase),
        "additionalProperties": placed if names else phase,
        "items": {"$ref": "#/definitions/listed_phase"},
    }


def _with_keys(record: Schema, keys: Schema) -> Schema:
    return record | {"properties": keys | record["properties"]}


def _record(cls: Any, kinds: Kinds) -> Schema:
    types = field_types(cls, kinds)
    properties = {}
    for field in fields(cls):
        properties[field.name] = _value(types[field.name], field.metadata, kinds)
        if field.default is not MISSING and isinstance(field.default, bool | int | float | str):
            properties[field.name]["default"] = field.default
    record = _section(properties)
    if RULE not in properties:
        return record
    # Each rule takes its own parameters only.
    record["allOf"] = [
        {
            "if": {"properties": {RULE: {"const": rule}}, "required": [RULE]},
            "then": {"propertyNames": {"enum": [RULE, *parameters]}},
        }
        for rule, parameters in cls.PARAMETERS.items()
    ]
    return {"anyOf": [properties[RULE], record]}


def _section(properties: Schema) -> Schema:
    return {"type": ["object", "null"], "properties": properties, "additionalProperties": False}


def _value(kind: Any, limits: Mapping[str, Any], kinds: Kinds) -> Schema:
    origin, arguments = get_origin(kind), get_args(kind)
    if origin in (Union, UnionType):
        (kind,) = (argument for argument in arguments if argument is not NoneType)
        return {"anyOf": [_value(kind, limits, kinds), {"enum": [None, *UNSET]}]}
    if is_dataclass(kind):
        return _record(kind, kinds)
    if origin is Mapping:
        entry = _value(arguments[1], limits, kinds)
        names = get_args(arguments[0])
        return _section(dict.fromkeys(names, entry)) | ({} if names else {"additionalProperties": entry})
    if origin is tuple:
        item = _value(arguments[0], limits, kinds)
        return {"anyOf": [{"type": "array", "items": item}, item]}
    if origin is Literal:
        return {"enum": list(arguments)}
    return {"type": _SCALARS[kind], **{_LIMITS[name]: limits[name] for name in _LIMITS if name in limits}}
