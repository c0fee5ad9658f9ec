"""Moves that cross a track group on intersecting paths, too close in time."""

from collections import defaultdict, deque
from collections.abc import Sequence
from operator import itemgetter

from lns_yard.problems.roadef.check.rules import Findings, Rule, spell
from lns_yard.problems.roadef.check.schedules import Convoy, Visits
from lns_yard.problems.roadef.instance import Gate, Instance, Resource, ResourceKind

_Move = tuple[int, Gate, Gate, Convoy]
"""Time of entry, origin, destination and trains. An imposed move has no trains."""


def check_conflicts(instance: Instance, visits: Visits, findings: Findings) -> None:
    """Section 4.3.11."""
    imposed: dict[str, list[_Move]] = defaultdict(list)
    for move in instance.imposed_moves:
        imposed[move.resource].append((move.time, move.origin, move.destination, ()))
    for name, crossings in visits.items():
        group = instance.resources[name]
        if group.kind is ResourceKind.TRACK_GROUP:
            # Coupled trains have equal moves, which count as one.
            own = dict.fromkeys(
                (visit.begin, visit.entry, visit.exit, visit.entering)
                for visit in crossings
                if visit.entry and visit.exit
            )
            _check_group(group, sorted([*own, *imposed[name]], key=itemgetter(0)), findings)


def _check_group(group: Resource, moves: Sequence[_Move], findings: Findings) -> None:
    following = group.headway
    opposing = group.travel_time + group.headway
    recent: deque[_Move] = deque()
    for move in moves:
        time, origin, destination, trains = move
        while recent and recent[0][0] <= time - opposing:
            recent.popleft()
        for other in recent:
            other_time, start, finish, other_trains = other
            if start.side == origin.side:
                needed = following
            else:
                needed, start, finish = opposing, finish, start
            intersect = (origin.number - start.number) * (destination.number - finish.number) <= 0
            if intersect and time - other_time < needed and (trains or other_trains):
                text = (
                    f"The paths of {_describe(other)} and {_describe(move)} intersect: "
                    f"they enter {group.name} {time - other_time} s apart, but the least is {needed} s"
                )
                findings.violation(
                    Rule.CONFLICT, text, dict.fromkeys(other_trains + trains), group.name, time
                )
        recent.append(move)


def _describe(move: _Move) -> str:
    _, origin, destination, trains = move
    return f"{spell(trains) or 'an imposed move'} ({origin} to {destination})"
