"""A `Config` as the content of a settings file."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import yaml

from lns_yard.config.layers import FORMAT_VERSION, PHASE_KEYS, RULE_KEYS
from lns_yard.config.settings import Config, resolve
from lns_yard.problems.base import AnyProblem


def as_document(config: Config, problem: AnyProblem) -> dict[str, Any]:
    """Plain data that, as a settings file, gives `config` again whatever the defaults are."""
    document = {"version": FORMAT_VERSION, "problem": problem.known_as, **asdict(config)}
    document["pin"]["trains"] = list(config.pin.trains)
    document["repeat"]["phases"] = list(config.repeat.phases)
    document["objective"] = list(config.objective)
    _drop_unused_parameters(document)
    for key in PHASE_KEYS:
        document[key] = [{"name": name, **phase} for name, phase in document[key].items()]
        for phase in document[key]:
            _drop_unused_parameters(phase)
    return document


def _drop_unused_parameters(holder: dict[str, Any]) -> None:
    for key in RULE_KEYS:
        if holder[key] is not None:
            holder[key] = {name: value for name, value in holder[key].items() if value is not None}


def as_changes(config: Config, problem: AnyProblem) -> dict[str, Any]:
    """The same with only what differs from today's defaults."""
    ours, usual = as_document(config, problem), as_document(resolve(problem, []), problem)
    for key in PHASE_KEYS:
        # A mapping adjusts the usual phases, so it serves only if those are the ones that run.
        if list(map(_outline, ours[key])) == list(map(_outline, usual[key])):
            for document in (ours, usual):
                document[key] = {phase.pop("name"): phase for phase in document[key]}
    return {"version": FORMAT_VERSION, "problem": problem.known_as, **_changes(ours, usual)}


def _outline(phase: Mapping[str, Any]) -> tuple[str, set[str]]:
    return phase["name"], set(phase["neighbourhoods"])


def _changes(ours: Mapping[str, Any], usual: Mapping[str, Any]) -> dict[str, Any]:
    changes = {}
    for key, value in ours.items():
        if value == usual.get(key):
            continue
        is_section = isinstance(value, Mapping) and isinstance(usual.get(key), Mapping)
        changes[key] = _changes(value, usual[key]) if is_section and key not in RULE_KEYS else value
    return changes


def as_yaml(document: Mapping[str, Any]) -> str:
    return yaml.safe_dump(document, sort_keys=False, allow_unicode=True)
