"""Where `solve` writes its plan."""

import os
from itertools import count
from pathlib import Path

from lns_yard.errors import Fault, InputError
from lns_yard.files.atomic import ensure_writable, make_folder
from lns_yard.files.file_names import RUNS
from lns_yard.run.instance import Instance
from lns_yard.run.protection import is_mentioned, is_one_of


def plan_path(given: Path | None, instance: Instance, config: str | None) -> Path:
    """The path given, unless the plan would replace an input; without one, a new name in `runs/`."""
    if given is None:
        make_folder(RUNS)
        name, suffix = instance.source.resolve().stem, instance.kind.plan_suffix
        return next(path for n in count(1) if not (path := RUNS / f"{name}-{n}{suffix}").exists())
    ensure_writable(given)
    if given.is_file() and _is_input(given, instance, config):
        raise InputError(Fault("the plan would replace an input file", str(given), fix="Choose another path"))
    return given


def _is_input(path: Path, instance: Instance, config: str | None) -> bool:
    if is_one_of(path, (instance.source, config)):
        return True
    in_folder = Path(os.path.realpath(path)).parent == instance.source.resolve()
    if not (in_folder or is_mentioned(path, instance)) or path.stat().st_size == 0:
        return False
    # Among the instance's files, only an earlier plan may be replaced.
    try:
        instance.kind.read_plan(instance.data, path)
    except InputError:
        return True
    return False
