"""Follows which trains are coupled and in what order, and checks that they all tell the same story."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import zip_longest

from lns_yard.problems.roadef.check.rules import Findings, Rule, spell
from lns_yard.problems.roadef.check.schedules import Convoy, Task, Train, Trains, Visit
from lns_yard.problems.roadef.instance import Arrival, Instance, ResourceKind
from lns_yard.problems.roadef.plan import Event, EventKind


@dataclass(slots=True, eq=False)
class Operation:
    """One junction or disjunction, gathered from the schedules of the trains in it."""

    is_junction: bool
    resource: str
    time: int
    whole: Convoy
    """The trains after a junction, or before a disjunction."""
    parts: dict[str, Convoy] = field(default_factory=dict)
    """Each train's own convoy before a junction, or after a disjunction."""
    visits: dict[str, Visit] = field(default_factory=dict)
    halves: tuple[Sequence[Visit], Sequence[Visit]] = ((), ())
    """The visits of the part on side A and of the part on side B. Empty if the trains disagree."""

    @property
    def noun(self) -> str:
        """What messages call it."""
        return "coupling" if self.is_junction else "uncoupling"


def follow_convoys(instance: Instance, trains: Trains, findings: Findings) -> list[Operation]:
    """Sections 4.1.6, 4.4.1 and 4.4.3. Fills in the convoys of each visit, and returns the operations."""
    follower = _Follower(instance, trains, findings)
    for train in trains.values():
        if train.visits:
            follower.follow(train)
    for operation in follower.operations.values():
        _find_halves(operation, trains, findings)
    for (convoy, _), stories in follower.periods.items():
        _compare_stories(convoy, stories, findings)
    return list(follower.operations.values())


class _Follower:
    """Walks each schedule alone. What needs two schedules is gathered, to be compared afterwards."""

    def __init__(self, instance: Instance, trains: Trains, findings: Findings) -> None:
        self.instance = instance
        self.trains = trains
        self.findings = findings
        self.operations: dict[tuple[bool, str, int, Convoy], Operation] = {}
        self.periods: dict[tuple[Convoy, int], list[tuple[str, Sequence[Event]]]] = defaultdict(list)
        """Each train's events while a convoy lasts, by its sorted members and how often they met before."""

    def follow(self, train: Train) -> None:
        convoy = self._arriving_convoy(train)
        train.coupled_since = dict.fromkeys(convoy, train.events[0].time)
        met: list[Convoy] = []
        first_row = 0
        # A joint arrival's order is given on its platform, so nothing turns it round before that.
        on_approach = train.arrival_visit is not None
        way_out = None
        for visit in train.visits:
            if not on_approach and way_out and visit.entry and way_out.side == visit.entry.side:
                convoy = convoy[::-1]
            on_approach = on_approach and visit is not train.arrival_visit
            visit.entering = convoy
            for task in visit.tasks:
                if task.begin.kind is not EventKind.BEGIN_MAINTENANCE:
                    self._note_period(train, convoy, train.events[first_row : task.row], met)
                    first_row = task.row + 2
                    convoy = self._operate(train, visit, task, convoy)
                    since = train.coupled_since
                    train.coupled_since = {name: since.get(name, task.end.time) for name in convoy}
            visit.leaving = convoy
            way_out = visit.exit
        self._note_period(train, convoy, train.events[first_row:], met)

    def _arriving_convoy(self, train: Train) -> Convoy:
        if not isinstance(train.origin, Arrival) or train.origin.joint is None:
            return (train.name,)
        members = (self.instance.arrivals[name] for name in self.instance.joint_arrivals[train.origin.joint])
        return tuple(arrival.train for arrival in members if arrival.train in self.trains)

    def _note_period(self, train: Train, convoy: Convoy, events: Sequence[Event], met: list[Convoy]) -> None:
        if len(convoy) > 1:
            members = tuple(sorted(convoy))
            self.periods[members, met.count(members)].append((train.name, events))
            met.append(members)

    def _operate(self, train: Train, visit: Visit, task: Task, before: Convoy) -> Convoy:
        """Check one train's account of a junction or disjunction, and return its convoy afterwards."""
        place = visit.resource
        time = task.begin.time
        parameters = self.instance.parameters
        is_junction = task.begin.kind is EventKind.BEGIN_JUNCTION

        def report(rule: Rule, text: str) -> None:
            self.findings.violation(
                rule, f"{task.begin.kind} of {train.name} {text}", before, place.name, time
            )

        if place.kind is ResourceKind.TRACK_GROUP:
            report(Rule.COUPLING, "is on a track group")
        needed = parameters.junction_time if is_junction else parameters.disjunction_time
        if task.end.time - time != needed:
            report(Rule.COUPLING, f"ends after {task.end.time - time} s, but it takes {needed} s")
        stated = _split_names(task.begin.complement)
        if stated != before:
            rule = Rule.CONVOY_ORDER if sorted(stated) == sorted(before) else Rule.COUPLING
            report(rule, f"lists {task.begin.complement!r}, but from side A the trains are {spell(before)}")

        after = _split_names(task.end.complement)
        if (
            train.name not in after
            or len(set(after)) < len(after)
            or any(n not in self.trains for n in after)
        ):
            text = f"ends with {task.end.complement!r}, which must list it and other used trains, once each"
            report(Rule.COUPLING, text)
            return before
        whole, part = (after, before) if is_junction else (before, after)
        operation = self.operations.setdefault(
            (is_junction, place.name, time, whole), Operation(is_junction, place.name, time, whole)
        )
        if train.name in operation.parts:
            report(Rule.COUPLING, "repeats an operation of the same second")
        operation.parts[train.name] = part
        operation.visits[train.name] = visit
        return after


def _split_names(text: str) -> Convoy:
    return tuple(name.strip() for name in text.split("+"))


def _find_halves(operation: Operation, trains: Trains, findings: Findings) -> None:
    """Check that every train takes part, and that the whole is two convoys end to end."""
    whole, parts = operation.whole, operation.parts
    absent = [name for name in whole if name not in parts]
    if absent:
        # A train without visits is reported already, and nothing is known of what it does.
        if any(trains[name].visits for name in absent):
            text = f"The {operation.noun} of {spell(whole)} is not in the schedule of {', '.join(absent)}"
            findings.violation(Rule.COUPLING, text, whole, operation.resource, operation.time)
        return
    side_a = parts[whole[0]]
    side_b = parts[whole[-1]]
    if side_a + side_b != whole or any(parts[name] != half for half in (side_a, side_b) for name in half):
        found = ", ".join(dict.fromkeys(spell(parts[name]) for name in whole))
        text = f"The {operation.noun} of {spell(whole)} needs two parts that stand end to end, not {found}"
        findings.violation(Rule.COUPLING, text, whole, operation.resource, operation.time)
        return
    visits = operation.visits
    operation.halves = [visits[name] for name in side_a], [visits[name] for name in side_b]


def _compare_stories(
    convoy: Convoy, stories: Sequence[tuple[str, Sequence[Event]]], findings: Findings
) -> None:
    """Report the first event at which each train parts from the first train of its convoy."""
    leader, expected = stories[0]
    for name, events in stories[1:]:
        for ours, theirs in zip_longest(expected, events):
            if ours != theirs and not (ours and theirs and _same_movement(ours, theirs)):
                event = ours or theirs
                text = f"{leader} and {name} are coupled, but their events differ from {event.kind} on"
                findings.violation(Rule.COUPLED_EVENTS, text, convoy, event.resource, event.time)
                break


def _same_movement(ours: Event, theirs: Event) -> bool:
    """Whether two events differ only in the arrival or departure named, or in text that is ignored."""
    if (ours.time, ours.kind, ours.resource) != (theirs.time, theirs.kind, theirs.resource):
        return False
    if ours.kind in (EventKind.BEGIN_MAINTENANCE, EventKind.END_MAINTENANCE):
        return ours.complement == theirs.complement
    if ours.kind in (EventKind.ENTER_RESOURCE, EventKind.EXIT_RESOURCE):
        # A blank gate is either right, at the end of the horizon, or reported already.
        return ours.gate == theirs.gate or not ours.gate or not theirs.gate
    return True
