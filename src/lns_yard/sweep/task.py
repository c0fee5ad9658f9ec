"""One run of a sweep, in a form that travels: it needs no file of the machine that it came from."""

import gc
import pickle
import platform
import tempfile
import traceback
import zlib
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

from lns_yard.config.settings import SEARCH, Config
from lns_yard.errors import LnsYardError
from lns_yard.problems.registry import problem_named
from lns_yard.run.documents import result_document
from lns_yard.run.instance import Instance
from lns_yard.run.solve import Run
from lns_yard.version import __version__


@dataclass(frozen=True)
class PackedInstance:
    """An instance that has been read, small enough to hold thousands."""

    content: bytes
    fingerprint: str
    source: str
    warnings: tuple[str, ...]

    @classmethod
    def of(cls, instance: Instance) -> "PackedInstance":
        # The problem is looked up by name on arrival.
        parts = instance.kind.name, replace(instance, kind=None)  # type: ignore[arg-type]
        content = zlib.compress(pickle.dumps(parts), 1)
        return cls(content, instance.fingerprint(), str(instance.source), instance.warnings)


class Task(NamedTuple):
    """Its parts stay bytes until the worker knows that they are of its own release."""

    release: str
    instance: bytes
    config: bytes

    @classmethod
    def of(cls, instance: PackedInstance, config: Config) -> "Task":
        return cls(__version__, instance.content, pickle.dumps(config))


class Outcome(NamedTuple):
    """A run's result as plain data and the text of its plan, or why it failed."""

    document: dict[str, Any] | None = None
    plan: str | None = None
    error: str | None = None


def perform(task: Task) -> Outcome:
    """Solve in this process. Any error is an outcome too."""
    if task.release != __version__:
        return Outcome(error=f"{platform.node()} has lns-yard {__version__}, and the sweep {task.release}")
    try:
        name, instance = pickle.loads(zlib.decompress(task.instance))
        return _solve(replace(instance, kind=problem_named(name)), pickle.loads(task.config))
    except LnsYardError as error:
        return Outcome(error=str(error))
    except Exception as error:
        return Outcome(error=f"{error!r}\n{traceback.format_exc()}")


def _solve(instance: Instance, config: Config) -> Outcome:
    problem = instance.kind
    # Before the clock starts, so that a worker's first run has as much time as its later ones.
    if config.method == SEARCH:
        problem.kernels().load()
    gc.collect()
    result = Run(instance, config).solve()
    document = result_document(result, instance_warnings=instance.warnings)
    if not result.feasible:
        return Outcome(document)
    with tempfile.TemporaryDirectory(prefix="lns-yard-") as folder:
        path = Path(folder, f"plan{problem.plan_suffix}")
        problem.write_plan(instance.data, result.plan, path)
        return Outcome(document, path.read_bytes().decode())
