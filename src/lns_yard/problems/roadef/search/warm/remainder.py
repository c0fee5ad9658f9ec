"""The instance that is left to search once the pinned schedules are taken out."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import TypeVar

from lns_yard.core.verdict import Verdict
from lns_yard.errors import Fault, InputError
from lns_yard.problems.roadef.costs import dearest_maintenance
from lns_yard.problems.roadef.instance import (
    DAY,
    Arrival,
    Departure,
    ImposedMove,
    InitialTrain,
    Instance,
    ResourceKind,
)
from lns_yard.problems.roadef.plan import Event, EventKind, Plan
from lns_yard.problems.roadef.schedules import (
    Origin,
    Schedule,
    Visit,
    VisitReader,
    departure_of,
    maintenances_of,
    origins_of,
)
from lns_yard.problems.roadef.search.state.background import Background, Handover, PinnedStay
from lns_yard.problems.roadef.search.warm.pins import Pinning

Call = TypeVar("Call", Arrival, Departure)
Unit = TypeVar("Unit", bound=Origin)

BREACHES_SHOWN = 10
_OPENING_ROWS = 2  # of an initial train: EnterSystem and EnterResource


class Remainder:
    """A smaller instance with its background, and the way between its plans and those of the whole."""

    def __init__(self, whole: Instance, pinning: Pinning, check: Callable[[Plan], Verdict]) -> None:
        self._whole = whole
        self._pinning = pinning
        self._origins = origins_of(whole)
        verdict = self._check_pins(check)
        reader = VisitReader(whole)
        self._visits = {train: reader.visits(self._closed(train)) for train in pinning.held}
        self._leaving: dict[str, Origin] = {}
        """By departure: the unit that a pinned train takes there."""
        self._units = {train: self._follow_unit(train) for train in sorted(pinning.held, key=self._entry)}
        self.instance = self._build_instance()
        self.background = self._build_background()
        self.pinned_cost = self._beyond_idle(verdict)
        """What a plan of the whole costs more than its part in the remainder."""

    def part_of(self, plan: Plan) -> Plan:
        """What is not pinned. A train that is handed over begins as an initial train does."""
        held, cuts = self._pinning.held, self._pinning.cuts
        schedules = {train: events for train, events in plan.schedules.items() if train not in held}
        for train, (visit, _, rows) in cuts.items():
            kinds = EventKind.ENTER_SYSTEM, EventKind.ENTER_RESOURCE
            opening = (Event(visit.begin, kind, visit.resource) for kind in kinds)
            schedules[train] = (*opening, *plan.schedules[train][rows:])
        return Plan(schedules)

    def whole_of(self, plan: Plan) -> Plan:
        """Put the pins back into a plan that uses every train that was handed over."""
        held = self._pinning.held
        joined = {train: held[train] + plan.schedules[train][_OPENING_ROWS:] for train in self._pinning.cuts}
        return Plan({**held, **plan.schedules, **joined})

    def _entry(self, train: str) -> int:
        origin = self._origins[train]
        return origin.time if isinstance(origin, Arrival) else -1

    def _closed(self, train: str) -> Schedule:
        """The held events. A train that is handed over vanishes as soon as it could leave."""
        events = self._pinning.held[train]
        cut = self._pinning.cuts.get(train)
        if cut is None:
            return events
        time = max(cut.time, cut.visit.begin + self._whole.parameters.min_resource_time)
        kinds = EventKind.EXIT_RESOURCE, EventKind.EXIT_SYSTEM
        return (*events, *(Event(time, kind, cut.visit.resource) for kind in kinds))

    def _check_pins(self, check: Callable[[Plan], Verdict]) -> Verdict:
        verdict = check(Plan({train: self._closed(train) for train in self._pinning.held}))
        violations = [
            v for v in verdict.violations if v.rule != "exit" or v.trains[0] not in self._pinning.cuts
        ]
        if not violations:
            return verdict
        reasons = {note.train: note.reason for note in reversed(self._pinning.notes)}
        faults = []
        for violation in violations[:BREACHES_SHOWN]:
            why = next((f" ({t} is pinned: {reasons[t]})" for t in violation.trains if t in reasons), "")
            fix = "Pin less, or correct the start plan"
            faults.append(Fault(f"a pinned schedule breaks a rule: {violation.message}{why}", fix=fix))
        if len(violations) > BREACHES_SHOWN:
            faults.append(
                Fault(f"and {len(violations) - BREACHES_SHOWN:,} more breaches of pinned schedules")
            )
        raise InputError(*faults)

    def _as_inherited(self, origin: Unit) -> Unit:
        """An arrival with the unit that a pinned train gives it."""
        if not isinstance(origin, Arrival) or origin.linked_departure not in self._leaving:
            return origin
        unit = self._leaving[origin.linked_departure]
        journey = self._whole.departures[origin.linked_departure]
        return replace(origin, category=unit.category, dbm=unit.dbm - journey.dbm, tbm=unit.tbm - journey.tbm)

    def _follow_unit(self, train: str) -> Origin:
        """A held train's origin, with the category and reserves that it has after its held events."""
        events = self._pinning.held[train]
        unit = self._as_inherited(self._origins[train])
        done = maintenances_of(events)
        category = self._whole.categories[unit.category]
        dbm = category.max_dbm if "D" in done else unit.dbm
        tbm = category.max_tbm if "T" in done else unit.tbm
        unit = replace(unit, dbm=dbm, tbm=tbm)
        if departure := departure_of(events):
            self._leaving[departure] = unit
        return unit

    def _build_instance(self) -> Instance:
        whole, pinning = self._whole, self._pinning
        gone = pinning.idle_trains | pinning.held.keys()
        closed = pinning.closed_departures
        arrivals = {
            name: replace(self._as_inherited(a), linked_departure=None) if a.linked_departure in closed else a
            for name, a in whole.arrivals.items()
            if a.train not in gone
        }
        departures = {name: departure for name, departure in whole.departures.items() if name not in closed}
        standing = {name: train for name, train in whole.initial_trains.items() if name not in gone}
        for name, cut in pinning.cuts.items():
            unit = self._units[name]
            standing[name] = InitialTrain(name, unit.category, cut.visit.resource, unit.dbm, unit.tbm)
        arrivals, joint_arrivals = _with_joints(arrivals, whole.joint_arrivals)
        departures, joint_departures = _with_joints(departures, whole.joint_departures)
        return replace(
            whole,
            arrivals=arrivals,
            departures=departures,
            initial_trains=standing,
            joint_arrivals=joint_arrivals,
            joint_departures=joint_departures,
            reuses={a: d for a, d in whole.reuses.items() if a in arrivals and d in departures},
            imposed_moves=(*whole.imposed_moves, *dict.fromkeys(self._pinned_moves())),
        )

    def _crosses(self, visit: Visit) -> bool:
        return self._whole.resources[visit.resource].kind is ResourceKind.TRACK_GROUP

    def _pinned_moves(self) -> Iterator[ImposedMove]:
        for visits in self._visits.values():
            for visit in filter(self._crosses, visits):
                assert visit.entry and visit.exit, "the pins have been checked"
                yield ImposedMove(visit.resource, visit.begin, visit.entry, visit.exit)

    def _pinned_stays(self) -> Iterator[PinnedStay]:
        for train, visits in self._visits.items():
            length = self._whole.categories[self._units[train].category].length
            for visit in visits[:-1] if train in self._pinning.cuts else visits:
                if not self._crosses(visit):
                    sides = (gate.side if gate else None for gate in (visit.entry, visit.exit))
                    yield PinnedStay(train, length, visit.resource, visit.begin, visit.end, *sides)

    def _handover(self, train: str) -> Handover:
        (visit, time, _), origin = self._pinning.cuts[train], self._origins[train]
        reuse = self._whole.reuses.get(origin.name) if isinstance(origin, Arrival) else None
        return Handover(
            time,
            visit.begin,
            visit.entry.side if visit.entry else None,
            frozenset(maintenances_of(self._pinning.held[train])),
            reuse if reuse in self.instance.departures else None,
        )

    def _build_background(self) -> Background:
        p = self._whole.parameters
        held = self._pinning.held
        fixed = p.uncovered_cost + p.reuse_cost + p.platform_cost + p.junction_cost + p.disjunction_cost
        service = dearest_maintenance(self._whole)
        return Background(
            stays=tuple(self._pinned_stays()),
            maintenances=Counter(
                t // DAY for events in held.values() for t in maintenances_of(events).values()
            ),
            handovers={train: self._handover(train) for train in self._pinning.cuts},
            initial_order=tuple(self._whole.initial_trains),
            # More than any plan worth having costs, so that no saving makes up for a train left out.
            penalty=round((self._count_calls() + 25) * (1 + fixed + service + 3600 * p.dwell_cost)),
        )

    def _count_calls(self) -> int:
        return len(self.instance.arrivals) + len(self.instance.initial_trains) + len(self.instance.departures)

    def _beyond_idle(self, verdict: Verdict) -> float:
        """What the pins cost beyond a remainder in which the trains that are handed over do nothing.

        Term by term, so that a large cost which cancels out takes no small one with it.
        """
        p = self._whole.parameters
        handovers = self.background.handovers
        reuses = len(self.instance.reuses) + sum(
            handover.reuse is not None for handover in handovers.values()
        )
        uncovered = self._count_calls() - len(handovers)
        idle = {"uncovered": p.uncovered_cost * uncovered, "reuse": p.reuse_cost * reuses}
        return sum(cost - idle.get(term, 0.0) for term, cost in verdict.terms.items())


def _with_joints(
    calls: Mapping[str, Call], joints: Mapping[str, tuple[str, ...]]
) -> tuple[dict[str, Call], dict[str, tuple[str, ...]]]:
    """These calls and the joints among them. The last member of a joint runs alone."""
    left = {name: tuple(filter(calls.__contains__, members)) for name, members in joints.items()}
    left = {name: members for name, members in left.items() if len(members) > 1}
    alone = {name: replace(c, joint=None) for name, c in calls.items() if c.joint and c.joint not in left}
    return {**calls, **alone}, left
