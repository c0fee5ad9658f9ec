"""What follows for a train or a piece from the units in it."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from lns_yard.problems.shunting.courses import Course, course_of, passing_course
from lns_yard.problems.shunting.instance import Instance, Path, Task
from lns_yard.problems.shunting.paths import Limits, limits_of, traced
from lns_yard.problems.shunting.plan import Job, Movement, Piece


class Formation(NamedTuple):
    types: frozenset[str]
    centimetres: int
    pace: float
    reversal: int


def make_of(instance: Instance, types: Iterable[str]) -> Formation:
    names = list(types)
    kinds = [instance.types[name] for name in names]
    reversal = max(kind.reversal for kind in kinds) + sum(kind.reversal_extra for kind in kinds)
    length = sum(round(100 * kind.length) for kind in kinds)
    pace = max(kind.pace for kind in kinds)
    return Formation(frozenset(names), length, pace, reversal if instance.rules != "lenient" else 0)


def formation_of(instance: Instance, units: Sequence[str]) -> Formation:
    return make_of(instance, (instance.units[unit].type for unit in units))


def tasks_of(instance: Instance, piece: Piece) -> dict[str, Task]:
    """In the order of the operations, each added up over the units."""
    tasks = {}
    for operation in instance.operations:
        if own := [task for unit in piece if (task := instance.units[unit].tasks.get(operation))]:
            tasks[operation] = Task(sum(task.duration for task in own), sum(task.cancel_cost for task in own))
    return tasks


def end_of(instance: Instance, job: Job) -> int:
    return job.start + tasks_of(instance, job.units)[job.operation].duration


def admits(instance: Instance, name: str, formation: Formation) -> bool:
    track = instance.layout.tracks[name]
    return formation.centimetres <= round(100 * track.length) and formation.types.issubset(track.types)


def crews_for(instance: Instance, operation: str, track: str) -> list[str]:
    if operation not in instance.layout.tracks[track].operations:
        return []
    return [
        name for name, crew in instance.crews.items() if operation in crew.skills and track in crew.tracks
    ]


def may_take(instance: Instance, path: Path, formation: Formation) -> bool:
    return limits_of(instance, path).cover(Limits(formation.centimetres, formation.types))


def path_of(instance: Instance, m: Movement) -> Path:
    path = Path(m.origin or m.path[0], m.leaves, m.path, m.target or m.path[-1], m.enters)
    return traced(instance.layout, path)


def course_taken(instance: Instance, m: Movement) -> tuple[Course, int]:
    """The course of a valid movement, and its train's time for reversing or dwelling."""
    if not m.units:
        train = instance.passing[m.train or ""]
        route = next(name for name in train.routes if instance.layout.routes[name] == m.path)
        return passing_course(instance, route), train.dwell
    formation = formation_of(instance, m.units)
    return course_of(instance, path_of(instance, m), formation.pace), formation.reversal
