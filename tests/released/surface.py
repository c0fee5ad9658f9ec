"""Lists all that users may rely on, one promise a line.

`python -m tests.released.surface` adds today's lines to surface.txt. No line is ever taken out of it.
"""

import argparse
import inspect
import re
from dataclasses import asdict
from pathlib import Path

import lns_yard
from lns_yard import extend
from lns_yard.cli.main import build_parser
from lns_yard.config.bundled import bundled_configs, bundled_tunings
from lns_yard.config.documents import as_document
from lns_yard.config.settings import resolve
from lns_yard.problems.registry import BUILT_IN, problem_named

RECORD = Path(__file__).with_name("surface.txt")
ROOT = Path(__file__).parents[2]


def promises():
    yield from _api()
    yield from (f"extend {name}" for name in extend.__all__)
    yield from _commands()
    for name in BUILT_IN:
        yield from (f"{name} {line}" for line in _settings(problem_named(name)))
    yield from (f"config {name}" for name in bundled_configs())
    yield from (f"sweep {path.stem}" for path in ROOT.glob("configs/sweeps/*"))
    yield from (f"tuning {name}" for name in bundled_tunings())
    yield from (f"instance {path.parent.name}/{path.stem}" for path in ROOT.glob("instances/*/*"))


def _api():
    for name in lns_yard.__all__:
        thing = getattr(lns_yard, name)
        yield f"api {name}"
        if inspect.isclass(thing):
            members = {*dir(thing), *getattr(thing, "__dataclass_fields__", ())} - set(dir(Exception))
            members &= {"problem", "warnings"} if name == "Instance" else members
            yield from (f"api {name}.{member}" for member in members if not member.startswith("_"))
            yield from (f"api {name} is a {base.__name__}" for base in thing.__mro__[1:-1])
        if inspect.isfunction(thing) or name == "Settings":
            parameters = list(inspect.signature(thing).parameters.values())
            yield f"api {name} needs ({', '.join(p.name for p in parameters if p.default is p.empty)})"
            for place, p in enumerate(parameters):
                yield f"api {name}({p.name})" + ("" if p.kind is p.KEYWORD_ONLY else f" at {place}")


def _commands():
    (commands,) = (a for a in build_parser()._actions if isinstance(a, argparse._SubParsersAction))
    for name, parser in commands.choices.items():
        needed = [action for action in parser._actions if action.required and action.nargs not in ("?", "*")]
        yield f"command {name} needs ({', '.join(str(action.metavar) for action in needed)})"
        for action in parser._actions:
            yield from (
                f"command {name} {flag}{' VALUE' * (action.nargs != 0)}" for flag in action.option_strings
            )


def _settings(problem):
    document = as_document(resolve(problem, []), problem)
    for key in ("phases", "warm_phases"):
        for phase in document.pop(key):
            yield f"{key} {phase['name']}"
            yield from (
                f"phase setting {own}" for own in _keys(phase) if not own.startswith("neighbourhoods.")
            )
    yield from (f"setting {key}" for key in _keys(document))
    yield from (f"generator {key}" for key in asdict(problem.recipe()()))
    for choice in ("rules", "objectives", "methods", "neighbourhoods"):
        yield from (f"{choice} {name}" for name in getattr(problem, choice))


def _keys(document):
    for key, value in document.items():
        yield from (
            (f"{key}.{inner}" for inner in _keys(value)) if isinstance(value, dict) and value else [key]
        )


def recorded():
    return set(re.findall(r".+", RECORD.read_text()))


if __name__ == "__main__":
    RECORD.write_text("".join(f"{line}\n" for line in sorted(recorded() | set(promises()))))
