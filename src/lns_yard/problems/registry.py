"""The one list of problems. Each is imported only when it is asked for."""

import os
from importlib import import_module
from pathlib import Path

from lns_yard.errors import Fault, InputError
from lns_yard.files.text import read_text
from lns_yard.problems.base import Problem

MODULES = {
    "roadef": "lns_yard.problems.roadef.problem",
    "capacity": "lns_yard.problems.capacity.problem",
    "station": "lns_yard.problems.station.problem",
    "shunting": "lns_yard.problems.shunting.problem",
}
_TEXT_SUFFIXES = (".yaml", ".yml", ".json", ".dzn")


def problem_named(name: str) -> Problem:
    """The problem of this name."""
    if not isinstance(name, str) or name not in MODULES:
        raise InputError(Fault(f"unknown problem {name!r}", fix=f"Use one of: {', '.join(MODULES)}"))
    problem: Problem = import_module(MODULES[name]).PROBLEM
    return problem


def problem_of(path: Path) -> Problem:
    """The problem that the instance at `path` belongs to."""
    if not os.path.exists(path):  # noqa: PTH110  (Path.exists raises on a name that is too long)
        fix = "Check the instance's path, or name a bundled one such as roadef/week"
        raise InputError(Fault("no such file or folder", str(path), fix=fix))
    forms = []
    for problem in map(problem_named, MODULES):
        if problem.recognises(path):
            return problem
        forms.append(f"{problem.instance_forms} ({problem.name})")
    if path.suffix.casefold() in _TEXT_SUFFIXES and path.is_file():
        read_text(path)  # so that an unreadable encoding is named as the cause
    raise InputError(Fault("not an instance of a known problem", str(path), fix=f"Give {'; '.join(forms)}"))
