import json

import pytest
import yaml
from jsonschema import Draft7Validator

from lns_yard import InputError, Settings
from lns_yard.cli.main import main
from lns_yard.config.bundled import bundled_configs
from lns_yard.config.settings import resolve, settings_layers
from lns_yard.problems.registry import BUILT_IN, problem_named


def printed(capsys, *words):
    assert main(["settings", *words]) == 0
    return json.loads(capsys.readouterr().out)


def validator(capsys, problem):
    schema = printed(capsys, problem, "--schema")
    Draft7Validator.check_schema(schema)
    return Draft7Validator(schema)


@pytest.mark.parametrize("problem", BUILT_IN)
def test_the_defaults_fit_the_schema_as_written_and_as_printed(problem, capsys):
    validator(capsys, problem).validate(printed(capsys, problem, "--json"))
    validator(capsys, problem).validate(yaml.safe_load(problem_named(problem).defaults.read_text()))


@pytest.mark.parametrize("name", bundled_configs())
def test_bundled_files_fit_the_schema(name, capsys):
    problem = "shunting" if name.startswith("s-f") else "roadef"
    validator(capsys, problem).validate(yaml.safe_load(bundled_configs()[name].read_text()))


@pytest.mark.parametrize(
    ("text", "is_sound"),
    [
        ("acceptance: descent", True),
        ("acceptance: {rule: late_acceptance, history: 50}", True),
        ("phases: {route: {selection: {rule: bandit, exploration: 1}}}", True),
        ("phases: {again: {like: route, share: 0.2}}", True),
        ("workers: auto", True),
        ("repeat: {phases: route, times: 2}", True),
        ("instance: {maxMaint: 3}", True),
        ("acceptance: decent", False),
        ("acceptance: {rule: descent, history: 50}", False),
        ("phases: {rout: {share: 1}}", False),
        ("phases: {route: {neighbourhoods: {swop: 1}}}", False),
        ("phases: {route: {neighbourhoods: {swap: -1}}}", False),
        ("phases: [{share: 1}]", False),
        ("stop: {seconds: 0}", False),
        ("workers: 1.5", False),
        ("sede: 1", False),
        ("version: 2", False),
        ("problem: station", False),
    ],
)
def test_the_schema_and_the_reader_agree(text, is_sound, capsys):
    document, problem = yaml.safe_load(text), problem_named("roadef")
    assert validator(capsys, "roadef").is_valid(document) == is_sound
    if is_sound:
        resolve(problem, settings_layers(Settings(config=document), problem))
    else:
        with pytest.raises(InputError):
            resolve(problem, settings_layers(Settings(config=document), problem))
