"""Write a seeded instance."""

import codecs
import io
import json
import os
import zipfile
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
from lns_yard.files.archives import ZIP_SIGNATURE, open_zip
from lns_yard.files.atomic import write_atomically
from lns_yard.files.text import read_bytes
from lns_yard.problems.registry import BUILT_IN, all_problems, problem_named

RECIPE_FILE = "recipe.yaml"
"""Says how a folder was made, and so that it may be replaced."""
MARK = "lns-yard generate"
"""The same for a file: a comment in the first line of a text, or the comment of a zip or a workbook."""


@dataclass(frozen=True)
class _Flags:
    seed: int = field(metadata=SEED_LIMITS)


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("problem", metavar="PROBLEM", help=f"{', '.join(BUILT_IN)}, or a plug-in")
    parser.add_argument("-o", "--output", metavar="PATH", type=Path, required=True, help="where to write it")
    parser.add_argument("-s", "--seed", default="1", help="seed of the random numbers (default: 1)")
    add_settings(parser, f"a file of the generator's settings, such as the {RECIPE_FILE} that it writes")


def run(arguments: Namespace) -> int:
    problem, path = problem_named(arguments.problem), arguments.output
    seed = build(_Flags, value_layer("seed", arguments.seed, "-s")).seed
    recipe: Any = build(problem.recipe(), merge(layers_of(arguments, problem)))
    if _holds_an_instance(path) and not _is_generated(path):
        message = "holds an instance that is not marked as generated"
        raise InputError(Fault(message, str(path), fix="Choose another path, or delete it first"))
    problem.write_instance(problem.generate(recipe, seed), path)
    if path.is_dir():
        document = {"version": FORMAT_VERSION, "problem": problem.name, **asdict(recipe)}
        command = f"lns-yard generate {problem.name} -c {RECIPE_FILE} -s {seed} -o PATH"
        write_atomically(path / RECIPE_FILE, f"# {command}\n{yaml.safe_dump(document, sort_keys=False)}")
    elif path.is_file() and problem.comment_mark and path.suffix.casefold() != ".json":
        usual = asdict(problem.recipe()())
        changes = "".join(f" --set {k}={json.dumps(v)}" for k, v in asdict(recipe).items() if v != usual[k])
        _mark(path, f"{problem.comment_mark} {MARK} {problem.name} -s {seed}{changes}")
    print(f"The instance is in {path}")
    return console.SUCCESS


def _mark(path: Path, command: str) -> None:
    data = read_bytes(path)
    if data.startswith(ZIP_SIGNATURE):
        marked = io.BytesIO(data)
        with zipfile.ZipFile(marked, "a") as archive:
            archive.comment = command.encode()
        write_atomically(path, marked.getvalue())
    else:
        write_atomically(path, f"{command}\n".encode() + data)


def _holds_an_instance(path: Path) -> bool:
    return os.path.lexists(path) and any(problem.recognises(path) for problem in all_problems())


def _is_generated(path: Path) -> bool:
    if path.is_dir():
        return (path / RECIPE_FILE).exists()
    data = read_bytes(path)
    if data.startswith(ZIP_SIGNATURE):
        with open_zip(data, str(path)) as archive:
            data = archive.comment
    return data.removeprefix(codecs.BOM_UTF8).lstrip(b"#% ").startswith(MARK.encode())
