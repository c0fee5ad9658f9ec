"""Diverts a train that is on its way, at the pinned time, to a place that is about to close."""

import heapq
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count

from lns_yard.problems.roadef.instance import Arrival, Gate, Instance, Resource, ResourceKind
from lns_yard.problems.roadef.plan import Event, EventKind, Plan
from lns_yard.problems.roadef.schedules import Schedule, Visit, VisitReader, departure_of, origins_of
from lns_yard.problems.roadef.search.warm.pins import Pinning

NEAR = 3600
"""Seconds from the pinned time, within which other trains count."""
IN_THE_WAY, NOT_PREFERRED, PER_GROUP = 4, 2, 1
"""What a diversion pays for each planned train that it meets, for its platform, and for its length."""


@dataclass(frozen=True)
class _Pass:
    group: str
    time: int
    entry: Gate
    exit: Gate


def divert(instance: Instance, plan: Plan, pinning: Pinning) -> dict[str, Schedule]:
    """New schedules for the trains that have to turn off. They hold as far as the new place."""
    diverted: dict[str, Schedule] = {}
    for train, cut in pinning.cuts.items():
        if train not in diverted and cut.visit.begin >= pinning.now:
            diversion = _Diversion(instance, Plan({**plan.schedules, **diverted}), pinning, train)
            if diversion.is_closed(cut.visit.resource, cut.visit.begin):
                diverted |= diversion.schedules()
    return diverted


class _Diversion:
    """A cheapest path over the gates ahead, from the track group that one convoy is on."""

    def __init__(self, instance: Instance, plan: Plan, pinning: Pinning, train: str) -> None:
        self._instance, self._plan, self._pinning = instance, plan, pinning
        self._cut = pinning.cuts[train]
        self._origins = origins_of(instance)
        origin = self._origins[train]
        arrives = isinstance(origin, Arrival) and self._cut.visit.has(EventKind.ARRIVAL)
        self._arrival = origin if isinstance(origin, Arrival) and arrives else None
        p = instance.parameters
        self._stay = max(
            p.min_resource_time, p.reversal_time, self._arrival.ideal_dwell if self._arrival else 0
        )
        self._reader = VisitReader(instance)

    def is_closed(self, place: str, time: int) -> bool:
        """Before a train that comes at this time could well be gone."""
        closures = (own for own in self._instance.closures if own.resource == place)
        capacity = self._instance.resources[place].capacity or 0
        is_yard = self._instance.resources[place].kind is ResourceKind.YARD
        return any(
            c.begin < time + self._stay and time < c.end and (not is_yard or c.places >= capacity)
            for c in closures
        )

    def schedules(self) -> dict[str, Schedule]:
        cut, now = self._cut, self._pinning.now
        visits = self._reader.visits(self._plan.schedules[cut.convoy[0]])
        ahead = [
            visit
            for visit in visits
            if now <= visit.end <= cut.visit.begin and self._is_group(visit.resource)
        ]
        if not ahead or not (way := self._cheapest_way(ahead)):
            return {}
        return {train: self._rewritten(train, way) for train in cut.convoy}

    def _is_group(self, name: str) -> bool:
        return self._instance.resources[name].kind is ResourceKind.TRACK_GROUP

    def _cheapest_way(self, ahead: Sequence[Visit]) -> tuple[_Pass, ...]:
        others = self._other_visits()
        first, order = ahead[0], count()
        assert first.entry is not None
        queue: list[tuple[int, int, str, Gate, int, tuple[_Pass, ...]]]
        queue = [(0, next(order), first.resource, first.entry, first.begin, ())]
        seen = set()
        while queue:
            cost, _, name, entry, time, way = heapq.heappop(queue)
            if not self._is_group(name):
                return way
            if (name, entry, time) in seen or not self._may_cross(name, len(way), ahead):
                continue
            seen.add((name, entry, time))
            group = self._instance.resources[name]
            for gate, target in group.gates.items():
                if gate.side == entry.side or target is None:
                    continue
                step, then = _Pass(name, time, entry, gate), time + group.travel_time
                prices = [self._price_of_pass(step, others), PER_GROUP]
                if not self._is_group(target[0]):
                    prices.append(self._price_of_stay(target[0], then, len(way) + 1 == len(ahead), others))
                if None not in prices:
                    total = cost + sum(filter(None, prices))
                    heapq.heappush(queue, (total, next(order), *target, then, (*way, step)))
        return ()

    def _may_cross(self, name: str, crossed: int, ahead: Sequence[Visit]) -> bool:
        """An arrival keeps to its sequence. Any other move may take one track group more than planned."""
        if self._arrival:
            return crossed < len(ahead) and ahead[crossed].resource == name
        return crossed <= len(ahead) and self._admits(self._instance.resources[name])

    def _other_visits(self) -> list[tuple[Visit, bool]]:
        """Those near the pinned time, and whether each can no longer change."""
        pinning = self._pinning
        visits = []
        for train, events in self._plan.schedules.items():
            is_near = events and events[0].time < pinning.now + NEAR and events[-1].time > pinning.now - NEAR
            if is_near and train not in self._cut.convoy:
                held = len(pinning.held.get(train, ()))
                visits += [(visit, visit.row < held) for visit in self._reader.visits(events)]
        imposed = (move for move in self._instance.imposed_moves if abs(move.time - pinning.now) < NEAR)
        return visits + [
            (Visit(m.resource, m.time, m.time, m.origin, m.destination, 0, ()), True) for m in imposed
        ]

    def _price_of_pass(self, step: _Pass, others: list[tuple[Visit, bool]]) -> int | None:
        group = self._instance.resources[step.group]
        met = [
            is_held
            for visit, is_held in others
            if visit.resource == step.group and _meets(group, step, visit)
        ]
        return None if any(met) else IN_THE_WAY * len(met)

    def _price_of_stay(
        self, name: str, time: int, is_last: bool, others: list[tuple[Visit, bool]]
    ) -> int | None:
        place = self._instance.resources[name]
        is_platform = place.kind is ResourceKind.PLATFORM
        if (
            self.is_closed(name, time)
            or not self._admits(place)
            or (self._arrival and not (is_platform and is_last))
        ):
            return None
        there = (pair for pair in others if pair[0].resource == name)
        met = [is_held for visit, is_held in there if visit.begin < time + self._stay and time <= visit.end]
        if place.kind is ResourceKind.YARD:
            return None if len(met) + len(self._cut.convoy) > (place.capacity or 0) else 0
        if any(met):
            return None
        planned = self._instance.resources[self._cut.visit.resource]
        is_wanted = name in self._arrival.preferred_platforms if self._arrival else place.kind is planned.kind
        return IN_THE_WAY * len(met) + (0 if is_wanted else NOT_PREFERRED)

    def _admits(self, resource: Resource) -> bool:
        categories = [self._instance.categories[self._category(train)] for train in self._cut.convoy]
        fits = resource.length is None or sum(own.length for own in categories) <= resource.length
        holds = resource.capacity is None or len(categories) <= resource.capacity
        return fits and holds and all(own.name in resource.categories for own in categories)

    def _category(self, train: str) -> str:
        origin = self._origins[train]
        if isinstance(origin, Arrival) and origin.linked_departure is not None:
            for other, events in self._plan.schedules.items():
                if other in self._origins and departure_of(events) == origin.linked_departure:
                    return self._category(other)
        return origin.category

    def _rewritten(self, train: str, way: Sequence[_Pass]) -> Schedule:
        """The rest of the old schedule follows, so that the train keeps its departure until it is routed."""
        events, visit = self._plan.schedules[train], self._pinning.cuts[train].visit
        kept = next(
            v.row for v in self._reader.visits(events) if (v.resource, v.begin) == (way[0].group, way[0].time)
        )
        last = self._instance.resources[way[-1].group]
        target = last.gates[way[-1].exit]
        assert target is not None
        place, time = target[0], way[-1].time + last.travel_time
        calls = [e for e in visit.activities if e.kind in (EventKind.ARRIVAL, EventKind.DEPARTURE)]
        return (
            *events[:kept],
            *self._events_of(way),
            Event(time, EventKind.ENTER_RESOURCE, place, str(target[1])),
            *(event._replace(resource=place) for event in calls),
            Event(max(time, visit.end), EventKind.EXIT_RESOURCE, place),
            *events[visit.row + len(visit.activities) + 2 :],
        )

    def _events_of(self, way: Sequence[_Pass]) -> Iterator[Event]:
        for step in way:
            yield Event(step.time, EventKind.ENTER_RESOURCE, step.group, str(step.entry))
            leaves = step.time + self._instance.resources[step.group].travel_time
            yield Event(leaves, EventKind.EXIT_RESOURCE, step.group, str(step.exit))


def _meets(group: Resource, step: _Pass, other: Visit) -> bool:
    """Whether two paths over a track group touch or cross within a headway."""
    if other.entry is None or other.exit is None:
        return False
    window = group.headway + (0 if other.entry.side == step.entry.side else group.travel_time)
    ours, theirs = sorted((step.entry, step.exit)), sorted((other.entry, other.exit))
    touch = (ours[0].number - theirs[0].number) * (ours[1].number - theirs[1].number) <= 0
    return touch and abs(other.begin - step.time) < window
