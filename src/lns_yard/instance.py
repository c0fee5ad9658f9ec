"""An instance of any problem, with what is needed to say where it came from."""

import hashlib
from collections.abc import Mapping, Set
from dataclasses import dataclass, field, fields, is_dataclass
from pathlib import Path
from typing import Any

from lns_yard.config.settings import Config
from lns_yard.problems.protocol import AnyProblem


@dataclass(frozen=True, eq=False)
class Instance:
    """What `read` returns. Only `problem` and `warnings` are public."""

    problem: str
    warnings: tuple[str, ...] = field(repr=False)
    source: Path
    kind: AnyProblem = field(repr=False)
    data: Any = field(repr=False)
    """The problem's own instance."""
    rules: str = field(repr=False)
    overrides: Mapping[str, str] = field(repr=False)

    def fingerprint(self) -> str:
        """A hash of the content, which does not depend on how the files were saved."""
        return hashlib.sha256(repr(_canonical(self.data)).encode()).hexdigest()[:16]


def load_instance(problem: AnyProblem, path: Path, config: Config) -> Instance:
    """Read an instance under the settings `rules` and `instance.*`."""
    data = problem.read_instance(path, config.instance, config.rules)
    return Instance(problem.name, problem.warnings(data), path, problem, data, config.rules, config.instance)


def _canonical(value: Any) -> Any:
    """The same data with sets in order, since their order changes from one process to the next."""
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, tuple | list):
        return [_canonical(item) for item in value]
    if isinstance(value, Set):
        return sorted(map(repr, value))
    if isinstance(value, Mapping):
        return [(key, _canonical(item)) for key, item in value.items()]
    if is_dataclass(value):
        return [_canonical(getattr(value, part.name)) for part in fields(value) if part.name != "warnings"]
    return value
