"""An instance of any problem, with what is needed to say where it came from."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, is_dataclass
from datetime import date
from functools import cache
from pathlib import Path
from typing import Any

from lns_yard.config.settings import Config, locate_overrides, resolve
from lns_yard.errors import InputError
from lns_yard.files.times import format_time
from lns_yard.files.yaml_file import Node
from lns_yard.problems.base import AnyProblem, Reading, Source

_SCALARS = (str, int, float, type(None))
_BUILT = Path("(built in code)")


@dataclass(frozen=True, eq=False)
class Instance:
    """What `read` and `build` return. Only `problem`, `warnings` and `start_date` are public."""

    problem: str
    warnings: tuple[str, ...] = field(repr=False)
    source: Path
    kind: AnyProblem = field(repr=False)
    data: Any = field(repr=False)
    """The problem's own instance."""
    reading: Reading = field(repr=False)

    @property
    def start_date(self) -> date | None:
        """The date of day 1, if the instance has dates."""
        return self.kind.start_date(self.data)

    def clock(self, seconds: int) -> str:
        """A time as people read it."""
        return format_time(seconds, self.start_date)

    def fingerprint(self) -> str:
        """A hash of the content, which does not depend on how the files were saved."""
        return hashlib.sha256(repr(_canonical(self.data)).encode()).hexdigest()[:16]


def load_instance(problem: AnyProblem, source: Source, layers: Sequence[Node]) -> tuple[Instance, Config]:
    """Resolve the settings, and read or build an instance under them."""
    config = resolve(problem, layers)
    try:
        data = problem.read_instance(source, config.reading)
    except InputError as error:
        raise locate_overrides(error, layers) from None
    path = source if isinstance(source, Path) else _BUILT
    return Instance(problem.known_as, problem.warnings(data), path, problem, data, config.reading), config


def _canonical(value: Any) -> Any:
    """The same data with sets in order, since their order changes from one process to the next."""
    if isinstance(value, _SCALARS):
        return value
    if is_dataclass(value) or hasattr(value, "_fields"):
        return _canonical_record(value)
    if isinstance(value, (tuple, list)):
        return [_canonical(item) for item in value]
    if isinstance(value, (frozenset, set)):
        return sorted(map(repr, value))
    if isinstance(value, Mapping):
        return [(key, _canonical(item)) for key, item in value.items()]
    return value


def _canonical_record(record: Any) -> list[Any]:
    released, added = _fields_of(type(record))  # type: ignore[arg-type]
    canonical = [_canonical(getattr(record, name)) for name in released]
    for name, default in added.items():
        if getattr(record, name) != default:
            canonical.append((name, _canonical(getattr(record, name))))
    return canonical


@cache
def _fields_of(kind: Any) -> tuple[list[str], dict[str, Any]]:
    """The fields of a dataclass or a named tuple that always count, and the `Added` ones with defaults."""
    if is_dataclass(kind):
        defaults = {own.name: own.default for own in fields(kind) if own.compare and own.name != "warnings"}
    else:
        defaults = {name: kind._field_defaults.get(name) for name in kind._fields}
    marks = {name: getattr(hint, "__metadata__", ()) for name, hint in kind.__annotations__.items()}
    added = {name: default for name, default in defaults.items() if "added" in marks.get(name, ())}
    return [name for name in defaults if name not in added], added
