"""The instance that is left to search once the pinned schedules are taken out."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TypeVar

from lns_yard.core.verdict import Verdict
from lns_yard.problems.roadef.costs import dearest_maintenance
from lns_yard.problems.roadef.instance import (
    DAY,
    Arrival,
    ImposedMove,
    InitialTrain,
    Instance,
    ResourceKind,
)
from lns_yard.problems.roadef.narrowing import without_calls
from lns_yard.problems.roadef.plan import Event, EventKind, Plan
from lns_yard.problems.roadef.schedules import (
    Origin,
    Visit,
    VisitReader,
    departure_of,
    maintenances_of,
    origins_of,
)
from lns_yard.problems.roadef.search.state.background import Background, Convoy, Handover, PinnedStay
from lns_yard.problems.roadef.search.warm.past import check_held, closed_schedule
from lns_yard.problems.roadef.search.warm.pins import Pinning

Unit = TypeVar("Unit", bound=Origin)

_OPENING_ROWS = 2  # of an initial train: EnterSystem and EnterResource


class Remainder:
    """A smaller instance with its background, and the way between its plans and those of the whole."""

    def __init__(self, whole: Instance, pinning: Pinning, check: Callable[[Plan], Verdict]) -> None:
        self._whole = whole
        self.pinning = pinning
        self._origins = origins_of(whole)
        self._order = [*(own.train for own in whole.arrivals.values()), *whole.initial_trains]
        verdict = check_held(whole, pinning, check)
        reader = VisitReader(whole)
        # What is over by this time is in nobody's way.
        self._recent = pinning.now - max(
            (own.travel_time + own.headway for own in whole.resources.values()), default=0
        )
        closed = {train: closed_schedule(whole, pinning, train) for train in pinning.held}
        self._visits = {
            train: reader.visits(own) for train, own in closed.items() if own[-1].time >= self._recent
        }
        self.opening_rows = dict.fromkeys(pinning.cuts, _OPENING_ROWS)
        self._leaving: dict[str, Origin] = {}
        """By departure: the unit that a pinned train takes there."""
        self._units = {train: self._follow_unit(train) for train in sorted(pinning.held, key=self._entry)}
        self.instance = self._build_instance()
        self.background = self._build_background()
        self.pinned_cost = self._beyond_idle(verdict)
        """What a plan of the whole costs more than its part in the remainder."""

    def part_of(self, plan: Plan) -> Plan:
        """What is not pinned. A train that is handed over begins as an initial train does."""
        held, cuts = self.pinning.held, self.pinning.cuts
        schedules = {train: events for train, events in plan.schedules.items() if train not in held}
        for train, (visit, _, rows, *_) in cuts.items():
            kinds = EventKind.ENTER_SYSTEM, EventKind.ENTER_RESOURCE
            opening = (Event(visit.begin, kind, visit.resource) for kind in kinds)
            schedules[train] = (*opening, *plan.schedules[train][rows:])
        return Plan(schedules)

    def whole_of(self, plan: Plan) -> Plan:
        """Put the pins back into a plan that uses every train that was handed over."""
        held = self.pinning.held
        joined = {train: held[train] + plan.schedules[train][_OPENING_ROWS:] for train in self.pinning.cuts}
        schedules = {**held, **plan.schedules, **joined}
        return Plan({train: schedules[train] for train in self._order if train in schedules})

    def _entry(self, train: str) -> int:
        origin = self._origins[train]
        return origin.time if isinstance(origin, Arrival) else -1

    def _as_inherited(self, origin: Unit) -> Unit:
        """An arrival with the unit that a pinned train gives it."""
        if not isinstance(origin, Arrival) or origin.linked_departure not in self._leaving:
            return origin
        unit = self._leaving[origin.linked_departure]
        journey = self._whole.departures[origin.linked_departure]
        return replace(origin, category=unit.category, dbm=unit.dbm - journey.dbm, tbm=unit.tbm - journey.tbm)

    def _follow_unit(self, train: str) -> Origin:
        """A held train's origin, with the category and reserves that it has after its held events."""
        events = self.pinning.held[train]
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
        whole, pinning = self._whole, self.pinning
        gone = pinning.idle_trains | pinning.held.keys()
        closed = pinning.closed_departures
        arrivals = {name: self._as_inherited(own) for name, own in whole.arrivals.items()}
        rest = without_calls(
            replace(whole, arrivals=arrivals),
            closed | {name for name, own in arrivals.items() if own.train in gone},
        )
        standing = {name: train for name, train in whole.initial_trains.items() if name not in gone}
        for name, cut in pinning.cuts.items():
            unit = self._units[name]
            standing[name] = InitialTrain(name, unit.category, cut.visit.resource, unit.dbm, unit.tbm)
        imposed_moves = (*whole.imposed_moves, *dict.fromkeys(self._pinned_moves()))
        return replace(rest, initial_trains=standing, imposed_moves=imposed_moves)

    def _crosses(self, visit: Visit) -> bool:
        return self._whole.resources[visit.resource].kind is ResourceKind.TRACK_GROUP

    def _pinned_moves(self) -> Iterator[ImposedMove]:
        for visits in self._visits.values():
            for visit in filter(self._crosses, visits):
                assert visit.entry and visit.exit, "the pins have been checked"
                if visit.begin >= self._recent:
                    yield ImposedMove(visit.resource, visit.begin, visit.entry, visit.exit)

    def _pinned_stays(self) -> Iterator[PinnedStay]:
        for train, visits in self._visits.items():
            length = self._whole.categories[self._units[train].category].length
            for visit in visits[:-1] if train in self.pinning.cuts else visits:
                if not self._crosses(visit) and visit.end >= self.pinning.now:
                    sides = (gate.side if gate else None for gate in (visit.entry, visit.exit))
                    yield PinnedStay(train, length, visit.resource, visit.begin, visit.end, *sides)

    def _convoy(self, trains: tuple[str, ...]) -> Convoy:
        """`trains` are from side A of their place."""
        cuts = [self.pinning.cuts[train] for train in trains]
        last = max((cut.visit for cut in cuts), key=lambda visit: visit.begin)
        side = last.entry.side if last.entry else None
        # The search knows only the last one's entry, so any other is given its time to reverse here.
        others = (cut.visit for cut in cuts if cut.visit.entry and cut.visit.entry.side != side)
        time = max([cuts[0].time, *(visit.begin + self._whole.parameters.reversal_time for visit in others)])
        # Their order matters to those that stay coupled, and those turn alike.
        turns = Counter(cut.turns for cut in cuts).most_common(1)[0][0]
        return Convoy(
            trains[::-1] if turns else trains, turns, time, last.begin, side, max(c.coupled for c in cuts)
        )

    def _handover(self, train: str) -> Handover:
        cut, origin = self.pinning.cuts[train], self._origins[train]
        arrival = origin if isinstance(origin, Arrival) else None
        reuse = self._whole.reuses.get(origin.name) if arrival else None
        is_in_yard = self._whole.resources[cut.visit.resource].kind is ResourceKind.YARD
        served = maintenances_of(self.pinning.held[train])
        return Handover(
            self._convoy(cut.convoy),
            cut.visit.begin,
            (arrival.ideal_dwell, arrival.max_dwell)
            if arrival and cut.visit.has(EventKind.ARRIVAL)
            else None,
            frozenset(served),
            frozenset(kind for kind, time in served.items() if time >= cut.visit.begin),
            reuse if reuse in self.instance.departures else None,
            tuple(self.pinning.track_mates(train)) if is_in_yard else (),
        )

    def _depths(self) -> dict[str, int]:
        """A train takes the outermost place on its side. Those that come together keep their order."""
        keys = {train: (0, rank) for rank, train in enumerate(self._whole.initial_trains)}
        for train, own in self.pinning.standing.items():
            if own.visit.entry is not None:
                outwards = (own.visit.begin + 1) * (-1 if own.visit.entry.side == "A" else 1)
                keys[train] = outwards, own.entering.index(train)
        ranks = {key: rank for rank, key in enumerate(sorted(set(keys.values())))}
        return {train: ranks[key] for train, key in keys.items()}

    def _build_background(self) -> Background:
        p = self._whole.parameters
        held = self.pinning.held
        fixed = p.uncovered_cost + p.reuse_cost + p.platform_cost + p.junction_cost + p.disjunction_cost
        service = dearest_maintenance(self._whole)
        return Background(
            now=self.pinning.now,
            stays=tuple(self._pinned_stays()),
            maintenances=Counter(
                t // DAY for events in held.values() for t in maintenances_of(events).values()
            ),
            handovers={train: self._handover(train) for train in self.pinning.cuts},
            depths=self._depths(),
            needed=frozenset((*self.pinning.cuts, *self.pinning.partners, *self.pinning.pinned)),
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
        # The search charges the whole dwell of an arrival that is still on its platform.
        stays = ((self._visits[train][-1], own.arrival_dwells) for train, own in handovers.items())
        idle["dwell"] = p.dwell_cost * sum(abs(v.end - v.begin - dwells[0]) for v, dwells in stays if dwells)
        return sum(cost - idle.get(term, 0.0) for term, cost in verdict.terms.items())
