"""The settings files, sweeps and instances that come with the package, and how a name finds them."""

import os
from os import PathLike
from pathlib import Path

from lns_yard.errors import Fault, InputError
from lns_yard.files.own_formats import MAIN_FILE, declared_problem
from lns_yard.problems.registry import problem_named, problem_names

_PACKAGE = Path(__file__).parents[1]
# A wheel holds them in the package, and a source tree at its top.
_ROOT = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parents[1]


def bundled_configs() -> dict[str, Path]:
    """The settings files by name."""
    return {path.stem: path for path in sorted(_ROOT.glob("configs/*.yaml"))}


def bundled_sweeps() -> dict[str, Path]:
    """The sweep files by name."""
    return {path.stem: path for path in sorted(_ROOT.glob("configs/sweeps/*.yaml"))}


def bundled_tunings() -> dict[str, Path]:
    """The tuning studies by name."""
    return {path.stem: path for path in sorted(_ROOT.glob("configs/tuning/*.yaml"))}


def bundled_instances() -> dict[str, Path]:
    """The instances by names such as `roadef/week`."""
    return {f"{path.parent.name}/{path.stem}": path for path in sorted(_ROOT.glob("instances/*/[!.]*"))}


def find_config(name: str | PathLike[str], folder: Path = Path()) -> Path:
    """The file at this path from `folder` or, failing that, the bundled file of this name."""
    return _find_file(name, folder, bundled_configs(), "settings")


def find_sweep(name: str) -> Path:
    """The file at this path or, failing that, the bundled sweep of this name."""
    return _find_file(name, Path(), bundled_sweeps(), "sweep")


def find_tuning(name: str) -> Path:
    """The file at this path or, failing that, the bundled tuning study of this name."""
    return _find_file(name, Path(), bundled_tunings(), "study")


def find_instance(name: str | PathLike[str], folder: Path = Path()) -> Path:
    """This path from `folder`, unless nothing is there and a bundled instance has this name.

    A folder that `new` has written stands for its main file.
    """
    path = folder / name
    if not os.path.lexists(path):
        path = bundled_instances().get(Path(name).as_posix()) or _of_a_plug_in(Path(name)) or path
    return path / MAIN_FILE if declared_problem(path / MAIN_FILE) else path


def _of_a_plug_in(name: Path) -> Path | None:
    if len(name.parts) != 2 or name.parts[0] not in problem_names():
        return None
    folder = problem_named(name.parts[0]).instances
    return (
        next((path for path in sorted(folder.iterdir()) if path.stem == name.name), None) if folder else None
    )


def _find_file(name: str | PathLike[str], folder: Path, bundled: dict[str, Path], kind: str) -> Path:
    path = folder / name
    if str(name) in bundled and not path.is_file():
        return bundled[str(name)]
    if not os.path.exists(path):  # noqa: PTH110  (Path.exists raises on a name that is too long)
        fix = f"Give the path of a YAML file, or one of these names: {', '.join(bundled)}"
        raise InputError(Fault(f"no such {kind} file", str(name), fix=fix))
    return path
