"""Trains cannot pass each other on a track: Tables 1 to 3 of the problem description.

The three tables say one thing. A train that enters takes the outermost place on its side and keeps it, and it
can leave by a side only strictly after every train between it and that side has left.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product

from lns_yard.problems.roadef.check.convoys import Operation
from lns_yard.problems.roadef.check.rules import Findings, Rule, spell
from lns_yard.problems.roadef.check.schedules import Visit, Visits
from lns_yard.problems.roadef.instance import Instance, ResourceKind

_TRACKS = (ResourceKind.PLATFORM, ResourceKind.SINGLE_TRACK, ResourceKind.FACILITY)


def check_order(
    instance: Instance, visits: Visits, operations: Sequence[Operation], findings: Findings
) -> None:
    """Sections 4.3.8 to 4.3.10, and the adjacency of section 4.1.6."""
    places = _Places(instance)
    # In a yard, two trains are known to share a track only if they are coupled or uncoupled there.
    same_track: dict[Visit, dict[Visit, None]] = defaultdict(dict)
    uncoupled = set()
    for operation in operations:
        for left, right in product(*operation.halves):
            same_track[left][right] = same_track[right][left] = None
            if not operation.is_junction:
                uncoupled.add((left, right))
                _check_exits(left, right, Rule.DISJUNCTION_ORDER, findings)

    for name, stays in visits.items():
        if instance.resources[name].kind not in _TRACKS:
            continue
        for earlier, later in _meetings(stays):
            same_track[earlier][later] = same_track[later][earlier] = None
            if earlier.begin == later.begin and later.train not in earlier.entering:
                _check_same_second(earlier, later, findings)
            for left, right in ((earlier, later), (later, earlier)):
                if places.is_left(left, right) and (left, right) not in uncoupled:
                    _check_exits(left, right, Rule.TRACK_ORDER, findings)

    for operation in operations:
        if operation.is_junction and operation.halves[0]:
            _check_junction(operation, places, same_track, findings)


class _Places:
    """The order of visits along a resource, from side A."""

    def __init__(self, instance: Instance) -> None:
        self.initial_rank = {name: rank for rank, name in enumerate(instance.initial_trains)}

    def is_known(self, visit: Visit) -> bool:
        """False if the entry gate is unknown, which is reported already."""
        return self._place(visit) is not None

    def is_left(self, one: Visit, other: Visit) -> bool:
        """Whether `one` is known to stand nearer to side A than `other`."""
        here, there = self._place(one), self._place(other)
        if here is None or there is None:
            return False
        if here != there:
            return here < there
        if one.entry is None:
            return self.initial_rank[one.train] < self.initial_rank[other.train]
        return other.train in one.entering[one.entering.index(one.train) + 1 :]

    def _place(self, visit: Visit) -> tuple[int, int] | None:
        if visit.entry is not None:
            return (-1, -visit.begin) if visit.entry.side == "A" else (1, visit.begin)
        return (0, 0) if visit.begin == 0 and visit.train in self.initial_rank else None


def _meetings(stays: Sequence[Visit]) -> Iterator[tuple[Visit, Visit]]:
    """The pairs that are on a track at once, if only for the second when one enters and the other leaves."""
    present: list[Visit] = []
    for visit in stays:
        present = [other for other in present if other.end >= visit.begin]
        for other in present:
            if other.train != visit.train:
                yield other, visit
        present.append(visit)


def _check_same_second(one: Visit, other: Visit, findings: Findings) -> None:
    if one.entry is None and other.entry is None:
        return  # Initial trains have their order from the file.
    track = one.resource.name
    text = f"{spell(one.entering)} and {spell(other.entering)} enter {track} at the same second"
    findings.violation(Rule.TRACK_ORDER, text, one.entering + other.entering, track, one.begin)


def _check_exits(left: Visit, right: Visit, rule: Rule, findings: Findings) -> None:
    """Check that neither of two trains leaves through the other. `left` is the nearer to side A."""
    if right.train in left.leaving:
        return
    for mover, blocker, side in ((left, right, "B"), (right, left, "A")):
        if mover.exit is not None and mover.exit.side == side and blocker.end >= mover.end:
            track = mover.resource.name
            text = (
                f"{spell(mover.leaving)} cannot leave {track} by side {side}: "
                f"{spell(blocker.leaving)} is in the way"
            )
            findings.violation(rule, text, mover.leaving + blocker.leaving, track, mover.end)


def _check_junction(
    operation: Operation, places: _Places, same_track: dict[Visit, dict[Visit, None]], findings: Findings
) -> None:
    side_a, side_b = operation.halves
    whole = operation.whole
    where = (operation.resource, operation.time)
    if not all(places.is_known(visit) for visit in operation.visits.values()):
        return
    # Table 2 gives no order to two trains that enter a yard by one side at the same second.
    if not all(places.is_left(left, right) for left, right in product(side_a, side_b)):
        text = (
            f"The times and sides by which they entered do not put {spell(whole)} in that order from side A"
        )
        findings.violation(Rule.JUNCTION_ORDER, text, whole, *where)
        return
    left = side_a[-1]
    right = side_b[0]
    for other in same_track[left] | same_track[right]:
        if (
            other.begin <= operation.time < other.end
            and places.is_left(left, other)
            and places.is_left(other, right)
        ):
            text = f"{left.train} and {right.train} cannot be coupled: {other.train} stands between them"
            findings.violation(Rule.ADJACENCY, text, (*whole, other.train), *where)
