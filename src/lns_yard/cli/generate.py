"""Write a seeded instance."""

import json
from argparse import ArgumentParser, Namespace
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

import yaml

from lns_yard.cli import console
from lns_yard.cli.inputs import add_settings, layers_of
from lns_yard.config.fields import build
from lns_yard.config.layers import FORMAT_VERSION, merge, value_layer
from lns_yard.config.settings import SEED_LIMITS
from lns_yard.errors import Fault, InputError
from lns_yard.files.atomic import write_atomically
from lns_yard.files.text import read_text
from lns_yard.problems.registry import MODULES, problem_named

RECIPE_FILE = "recipe.yaml"
"""Says how a folder was made, and so that it may be replaced."""
MARK = "# lns-yard generate"
"""The same for a YAML file, as its first line."""


@dataclass(frozen=True)
class _Flags:
    seed: int = field(metadata=SEED_LIMITS)


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("problem", metavar="PROBLEM", choices=MODULES, help=", ".join(MODULES))
    parser.add_argument("-o", "--output", metavar="PATH", type=Path, required=True, help="where to write it")
    parser.add_argument("-s", "--seed", default="1", help="seed of the random numbers (default: 1)")
    add_settings(parser, f"a file of the generator's settings, such as the {RECIPE_FILE} that it writes")


def run(arguments: Namespace) -> int:
    problem, path = problem_named(arguments.problem), arguments.output
    seed = build(_Flags, value_layer("seed", arguments.seed, "-s")).seed
    recipe: Any = build(problem.recipe(), merge(layers_of(arguments, problem)))
    if problem.recognises(path) and not _is_generated(path):
        message = "holds an instance that this command did not write"
        raise InputError(Fault(message, str(path), fix="Choose another path, or delete it first"))
    problem.write_instance(problem.generate(recipe, seed), path)
    if path.is_dir():
        document = {"version": FORMAT_VERSION, "problem": problem.name, **asdict(recipe)}
        command = f"lns-yard generate {problem.name} -c {RECIPE_FILE} -s {seed} -o PATH"
        write_atomically(path / RECIPE_FILE, f"# {command}\n{yaml.safe_dump(document, sort_keys=False)}")
    elif path.is_file() and path.suffix.casefold() in (".yaml", ".yml"):
        usual = asdict(problem.recipe()())
        changes = "".join(f" --set {k}={json.dumps(v)}" for k, v in asdict(recipe).items() if v != usual[k])
        write_atomically(path, f"{MARK} {problem.name} -s {seed}{changes}\n{read_text(path)}")
    print(f"The instance is in {path}")
    return console.SUCCESS


def _is_generated(path: Path) -> bool:
    return (path / RECIPE_FILE).exists() if path.is_dir() else read_text(path).startswith(MARK)
