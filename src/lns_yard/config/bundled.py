"""The settings files that come with the package."""

from os import PathLike
from pathlib import Path

from lns_yard.errors import Fault, InputError

_PACKAGE = Path(__file__).parents[1]


def bundled_configs() -> dict[str, Path]:
    """The files by name. A wheel holds them in the package, a source tree in `configs/`."""
    folder = _PACKAGE / "bundled" / "configs"
    if not folder.is_dir():
        folder = _PACKAGE.parents[1] / "configs"
    return {path.stem: path for path in sorted(folder.glob("*.yaml"))}


def find_config(name: str | PathLike[str]) -> Path:
    """The file at this path or, failing that, the bundled file of this name."""
    path, bundled = Path(name), bundled_configs()
    if str(name) in bundled and not path.is_file():
        return bundled[str(name)]
    if not path.exists():
        fix = f"Give the path of a YAML file, or one of these names: {', '.join(bundled)}"
        raise InputError(Fault("no such settings file", str(name), fix=fix))
    return path
