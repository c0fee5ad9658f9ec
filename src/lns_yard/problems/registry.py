"""Finds problems: our own, and those of plug-ins. Each is imported only when it is asked for."""

import logging
import os
from collections.abc import Iterator, Mapping
from importlib import import_module
from pathlib import Path
from typing import Any

from lns_yard.errors import Fault, InputError
from lns_yard.files.text import read_text
from lns_yard.problems.base import AnyProblem, Problem

BUILT_IN = ("roadef", "capacity", "dispatching", "station", "shunting")
"""In the order in which they are offered a file. Plug-ins come after them."""
ENTRY_POINTS = "lns_yard.problems"
_TEXT_SUFFIXES = (".yaml", ".yml", ".json", ".dzn")

logger = logging.getLogger("lns_yard")


def problem_names() -> list[str]:
    """Of all that are installed."""
    return [*BUILT_IN, *_plug_ins()]


def problem_named(name: str) -> AnyProblem:
    """The problem of this name."""
    if name in BUILT_IN:
        problem: AnyProblem = import_module(f"lns_yard.problems.{name}.problem").PROBLEM
        return problem
    if isinstance(name, str) and name in (plug_ins := _plug_ins()):
        return _load(name, plug_ins[name])
    raise InputError(Fault(f"unknown problem {name!r}", fix=f"Use one of: {', '.join(problem_names())}"))


def problem_of_contents(name: str, contents: Mapping[str, Any]) -> AnyProblem:
    """The problem to build. The arrays of a .dzn file may be given under the name `station`."""
    return problem_named("dispatching" if name == "station" and "t_routes" in contents else name)


def problem_of(path: Path) -> AnyProblem:
    """The problem that the instance at `path` belongs to."""
    if not os.path.exists(path):  # noqa: PTH110  (Path.exists raises on a name that is too long)
        fix = "Check the instance's path, or name a bundled one such as roadef/week"
        raise InputError(Fault("no such file or folder", str(path), fix=fix))
    forms = []
    for problem in all_problems():
        if problem.recognises(path):
            return problem
        forms.append(f"{problem.instance_forms} ({problem.name})")
    if path.suffix.casefold() in _TEXT_SUFFIXES and path.is_file():
        read_text(path)  # so that an unreadable encoding is named as the cause
    raise InputError(Fault("not an instance of a known problem", str(path), fix=f"Give {'; '.join(forms)}"))


def all_problems() -> Iterator[AnyProblem]:
    """A plug-in that cannot be loaded is passed over with a warning, so that it stops no other."""
    yield from map(problem_named, BUILT_IN)
    for name, entry_point in _plug_ins().items():
        try:
            yield _load(name, entry_point)
        except InputError as error:
            logger.warning("%s", error)


def _plug_ins() -> dict[str, Any]:
    """Their entry points by name. Listing them reads every installed package, so it is done late."""
    from importlib.metadata import entry_points

    found = sorted(entry_points(group=ENTRY_POINTS), key=lambda entry_point: entry_point.name)
    return {entry_point.name: entry_point for entry_point in found if entry_point.name not in BUILT_IN}


def _load(name: str, entry_point: Any) -> AnyProblem:
    where = f"the plug-in {name!r} ({entry_point.value})"
    try:
        problem = entry_point.load()
    except Exception as error:
        fix = "Install a release of it that suits this lns-yard, or uninstall it"
        raise InputError(Fault(f"{where} cannot be loaded: {error!r}", fix=fix)) from error
    if not isinstance(problem, Problem) or problem.name != name:
        fix = f"Its entry point must name an object of a subclass of Problem, with name = {name!r}"
        raise InputError(Fault(f"{where} is no problem of that name", fix=fix))
    return problem
