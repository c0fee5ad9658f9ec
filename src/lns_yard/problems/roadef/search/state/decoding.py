"""Writes a solution's tables out as the events of a plan."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from lns_yard.problems.roadef.instance import DAY, Arrival
from lns_yard.problems.roadef.plan import Event, EventKind, Plan
from lns_yard.problems.roadef.search.state.network import SERVICES, Arrays
from lns_yard.problems.roadef.search.state.packing import Packed
from lns_yard.problems.roadef.search.state.records import INBOUND, NONE, OUTBOUND
from lns_yard.problems.roadef.search.state.tables import State

_ENTER, _EXIT = EventKind.ENTER_RESOURCE, EventKind.EXIT_RESOURCE


def snapshot(s: State) -> Arrays:
    """A copy of what a plan is written from."""
    slots = s.rules.arrivals
    rows = s.rules.arrivals * s.rules.legs
    sizes = {
        "itineraries": slots,
        "assumed": slots,
        "holders": None,
        "stays": rows,
        "moves": rows,
        "links": rows,
    }
    # numpy copies records field by field, and plain bytes many times faster.
    return {
        name: s.arrays[name][:size].view("u1").copy().view(s.arrays[name].dtype)
        for name, size in sizes.items()
    }


class _Path(NamedTuple):
    """A corridor by name: its track groups with their travel times, and the two gates of each link."""

    groups: list[tuple[str, int]]
    gates: list[dict[int, tuple[str, str]]]
    flips: bool


class _Itinerary(NamedTuple):
    """The fields that a schedule needs, as plain numbers, which are many times quicker to read."""

    departure: int
    units: int
    stays: int
    split: int
    join: int
    services: int
    service_stay: Any
    service_day: Any


class Decoder:
    """Turns snapshots of one packed instance into plans."""

    def __init__(self, packed: Packed) -> None:
        self.packed = packed
        self.parameters = packed.instance.parameters
        self.trains = [s.train if isinstance(s, Arrival) else s.name for s in packed.timetable.sources]
        self.times: list[int] = packed.model["calls"]["time"].tolist()
        self.is_flipped: list[bool] = packed.model["calls"]["is_flipped"].tolist()
        self.joints: list[tuple[int, int]] = packed.model["calls"][["joint", "joint_end"]].tolist()
        self.paths = [
            _Path(
                [(name, packed.instance.resources[name].travel_time) for name in corridor.groups],
                [
                    {link.bit: (str(link.start), str(link.finish)) for link in b.links}
                    for b in corridor.bundles
                ],
                corridor.flips,
            )
            for corridor in packed.network.corridor_numbers
        ]

    def plan(self, tables: Arrays) -> Plan:
        """The plan of a snapshot in which every itinerary is routed."""
        holders = enumerate(tables["holders"][: len(self.trains)].tolist())
        schedules = self.schedules(tables, [slot for slot, holder in holders if holder == slot])
        instance = self.packed.instance
        order = [*(arrival.train for arrival in instance.arrivals.values()), *instance.initial_trains]
        return Plan({train: schedules[train] for train in order if train in schedules})

    def schedules(self, tables: Arrays, slots: Iterable[int]) -> dict[str, tuple[Event, ...]]:
        """Of the trains in these slots, which are routed."""
        schedules: dict[str, tuple[Event, ...]] = {}
        for slot in slots:
            schedules |= _Schedule(self, tables, slot).of_each_unit()
        return schedules


class _Schedule:
    """The events of one itinerary."""

    def __init__(self, decoder: Decoder, tables: Arrays, slot: int) -> None:
        self.decoder = decoder
        self.tables = tables
        self.itinerary = _Itinerary(*tables["itineraries"][list(_Itinerary._fields)].item(slot))
        self.slot = slot
        self.departure = self.itinerary.departure
        self.units = self.itinerary.units
        self.last = self.itinerary.stays - 1
        first = slot * decoder.packed.legs
        rows = slice(first, first + self.last + 2)
        self.stays = tables["stays"][rows][["begin", "end", "place"]].tolist()
        self.moves: list[tuple[int, int]] = tables["moves"][rows].tolist()
        self.links: list[list[int]] = tables["links"][rows].tolist()
        self.parts = [self._parts(slot), self._parts(self.departure) if self.departure != NONE else [slot]]

    def _parts(self, call: int) -> list[int]:
        holders = self.tables["holders"][slice(*self.decoder.joints[call])].tolist()
        return [slot for slot in dict.fromkeys(holders) if slot != NONE]

    def of_each_unit(self) -> dict[str, tuple[Event, ...]]:
        """Units differ only in the names of their arrival and their departure."""
        events = self._events()
        calls = self.decoder.packed.timetable.calls
        firsts = {EventKind.ARRIVAL: self.slot, EventKind.DEPARTURE: self.departure}
        named = [(index, firsts[event.kind]) for index, event in enumerate(events) if event.kind in firsts]
        schedules = {}
        for unit in range(self.units):
            for index, first in named:
                events[index] = events[index]._replace(complement=calls[first + unit].name)
            schedules[self.decoder.trains[self.slot + unit]] = tuple(events)
        return schedules

    def _events(self) -> list[Event]:
        events = list(self._crossing(0))
        for index, (begin, end, number) in enumerate(self.stays[: self.last + 1]):
            place = self.decoder.packed.network.places[number].name
            events.append(Event(begin, _ENTER, place, self._gate(index, -1)))
            if index == 0 and self.moves[0][1] != NONE:
                events.append(Event(begin, EventKind.ARRIVAL, place))
            events += self._operations(index, place, begin, end)
            if index == self.last and self.departure != NONE:
                events.append(Event(end, EventKind.DEPARTURE, place))
            events.append(Event(end, _EXIT, place, self._gate(index + 1, 0)))
            events += self._crossing(index + 1)
        entering = Event(events[0].time, EventKind.ENTER_SYSTEM, events[0].resource)
        return [entering, *events, Event(events[-1].time, EventKind.EXIT_SYSTEM, events[-1].resource)]

    def _gate(self, move: int, end: int) -> str:
        """The gate of the place that a move leaves (0) or enters (-1)."""
        if self.moves[move][1] == NONE:
            return ""
        path = self.decoder.paths[self.moves[move][1]]
        return path.gates[end][self.links[move][len(path.groups) if end else 0]][end]

    def _crossing(self, move: int) -> Iterator[Event]:
        (time, corridor), links = self.moves[move], self.links[move]
        if corridor != NONE:
            path = self.decoder.paths[corridor]
            for step, (group, travel) in enumerate(path.groups):
                yield Event(time, _ENTER, group, path.gates[step][links[step]][1])
                time += travel
                yield Event(time, _EXIT, group, path.gates[step + 1][links[step + 1]][0])

    def _operations(self, index: int, place: str, ready: int, end: int) -> Iterator[Event]:
        """The splits of a stay, then its maintenance, then its junctions."""
        itinerary = self.itinerary
        parameters = self.decoder.parameters
        splits, joins = len(self.parts[INBOUND]) - 1, len(self.parts[OUTBOUND]) - 1
        ready = max(ready, self.decoder.times[self.slot])  # a pinned past may reach into the first stay
        if splits and index == itinerary.split:
            for step in range(splits):
                time = ready + step * parameters.disjunction_time
                yield from self._coupling(INBOUND, index, place, time, splits - step)
            ready += splits * parameters.disjunction_time
        for kind in range(2):
            if itinerary.services >> kind & 1 and itinerary.service_stay[kind] == index:
                category = self.decoder.packed.model["categories"][self.tables["assumed"][self.slot].category]
                begin = max(ready, int(itinerary.service_day[kind]) * DAY)
                yield Event(begin, EventKind.BEGIN_MAINTENANCE, place, "", SERVICES[kind])
                yield Event(
                    begin + int(category.service_time[kind]),
                    EventKind.END_MAINTENANCE,
                    place,
                    "",
                    SERVICES[kind],
                )
        if joins and index == self.last - itinerary.join:
            done = min(end, self.moves[self.last + 1][0] - parameters.min_assembled_time)
            for step in range(joins):
                time = done - (joins - step) * parameters.junction_time
                yield from self._coupling(OUTBOUND, index, place, time, step + 1)

    def _coupling(self, half: int, index: int, place: str, time: int, outer: int) -> Iterator[Event]:
        """The operation between part number `outer` of a joint and the parts before it."""
        parts = self.parts[half]
        parameters = self.decoder.parameters
        own = parts.index(self.slot)
        if own > outer:
            return
        moves = self.moves[index + 1 : self.last + 1] if half else self.moves[1 : index + 1]
        flipped = sum(self.decoder.paths[corridor].flips for _, corridor in moves) % 2 == 1
        flipped ^= half == INBOUND and self.decoder.is_flipped[self.slot]
        whole = self._convoy(parts[: outer + 1], flipped)
        piece = self._convoy([self.slot] if own == outer else parts[:outer], flipped)
        if half:
            yield Event(time, EventKind.BEGIN_JUNCTION, place, "", piece)
            yield Event(time + parameters.junction_time, EventKind.END_JUNCTION, place, "", whole)
        else:
            yield Event(time, EventKind.BEGIN_DISJUNCTION, place, "", whole)
            yield Event(time + parameters.disjunction_time, EventKind.END_DISJUNCTION, place, "", piece)

    def _convoy(self, slots: list[int], flipped: bool) -> str:
        sizes: Any = self.tables["itineraries"]["units"]
        names = [self.decoder.trains[unit] for slot in slots for unit in range(slot, slot + int(sizes[slot]))]
        return "+".join(reversed(names) if flipped else names)
