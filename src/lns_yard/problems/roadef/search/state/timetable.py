"""Packs the timetable: arrivals, initial trains and departures, numbered as calls."""

from bisect import bisect_left, bisect_right
from itertools import groupby
from typing import Any

from lns_yard.kernels.bits import EVERY
from lns_yard.kernels.tables import flag, i32, i64, new_table, table_of
from lns_yard.problems.roadef.instance import DAY, Arrival, Departure, InitialTrain, Instance
from lns_yard.problems.roadef.search.state import records as r
from lns_yard.problems.roadef.search.state.background import Background
from lns_yard.problems.roadef.search.state.network import SERVICES, Arrays, Network, side_number
from lns_yard.problems.roadef.search.state.records import FREE, NEVER, NONE

Source = Arrival | InitialTrain
NEAR_PARTNERS = 8  # at least; otherwise those within half a day


class Timetable:
    """The calls in the order of their numbers."""

    def __init__(self, instance: Instance, network: Network, background: Background) -> None:
        self.instance = instance
        self.network = network
        self._background = background
        self.initial_depths = background.depths or {name: n for n, name in enumerate(instance.initial_trains)}
        self.category_numbers = {name: number for number, name in enumerate(instance.categories)}
        self._fleets = _fleets(instance, background)
        self.sources: list[Source] = [*instance.initial_trains.values(), *instance.arrivals.values()]
        self.sources.sort(key=self._order)
        self.departures = sorted(instance.departures.values(), key=self._order)
        self.calls: list[Source | Departure] = [*self.sources, *self.departures]
        self.arrival_numbers = {c.name: n for n, c in enumerate(self.calls) if isinstance(c, Arrival)}
        self.departure_numbers = {c.name: n for n, c in enumerate(self.calls) if isinstance(c, Departure)}
        self._approaches: list[int] = []
        self._sequences: dict[tuple[tuple[str, ...], bool], tuple[int, int]] = {}

    def number_of(self, call: Arrival | Departure) -> int:
        return (self.arrival_numbers if isinstance(call, Arrival) else self.departure_numbers)[call.name]

    def _joint(self, call: Source | Departure) -> tuple[str, ...]:
        if isinstance(call, InitialTrain):
            handover = self._background.handovers.get(call.name)
            return handover.convoy.trains if handover else (call.name,)
        if call.joint is None:
            return (call.name,)
        arrives = isinstance(call, Arrival)
        return (self.instance.joint_arrivals if arrives else self.instance.joint_departures)[call.joint]

    def _fleet(self, call: Source | Departure) -> int:
        if not isinstance(call, Departure):
            return self._fleets[call.category]
        members = (self.instance.departures[name] for name in self._joint(call))
        return max((self._fleets[name] for member in members for name in member.categories), default=NONE)

    def _order(self, call: Source | Departure) -> tuple[int, int, str, int]:
        if isinstance(call, InitialTrain):
            handover = self._background.handovers.get(call.name)
            if handover is None:
                return self._fleet(call), -1, "", 0
            # No joint's name has this mark, so nothing comes between the trains of a convoy.
            trains = handover.convoy.trains
            return self._fleet(call), handover.convoy.time, f"\0{trains[0]}", trains.index(call.name)
        return self._fleet(call), call.time, call.joint or "", self._joint(call).index(call.name)

    def arrays(self) -> Arrays:
        """The tables of calls. This registers the corridors of their sequences with the network."""
        calls = table_of(r.Call, [self._row(number, call) for number, call in enumerate(self.calls)])
        self._link(calls)
        self._link_track_mates(calls)
        self._find_partners(calls)
        serves = new_table(flag, len(calls), len(self.category_numbers))
        banks = self.network.layout.banks
        fronts = []
        preferred = new_table(i64, len(calls), sum(bank.kind == "platform" for bank in banks))
        for number, call in enumerate(self.calls):
            if isinstance(call, Departure):
                serves[number, [self.category_numbers[name] for name in call.categories]] = True
            masks = [0] * preferred.shape[1]
            numbers = []
            if isinstance(call, InitialTrain):
                masks = [EVERY] * len(masks)  # what its arrival cost is past
            else:
                for name in call.preferred_platforms:
                    bank, bit = self.network.layout.seats.get(name, (NEVER, 0))
                    if bank < len(masks):
                        masks[bank] |= 1 << bit
                        numbers.append(self.network.place_numbers[name])
            preferred[number] = masks
            fronts.append([min(numbers, default=0), max(numbers, default=NEVER)])
        calls["front"] = fronts or 0
        defaults = [
            {"category": self.category_numbers[s.category], "reserve": [s.dbm, s.tbm]} for s in self.sources
        ]
        return {
            "calls": calls,
            "calls_by_time": new_table(i32, len(calls), fill=calls["time"].argsort(kind="stable")),
            "defaults": table_of(r.Condition, defaults),
            "serves": serves,
            "preferred": preferred,
            "approaches": new_table(i32, len(self._approaches), fill=self._approaches),
        }

    def _row(self, number: int, call: Source | Departure) -> dict[str, Any]:
        members = self._joint(call)
        joint = number - members.index(call.name)
        row: dict[str, Any] = dict.fromkeys(
            ("time", "ideal_dwell", "max_dwell", "first_approach", "end_approach"), 0
        )
        row |= dict.fromkeys(
            (
                "depth",
                "since",
                "entered",
                "coupled",
                "served",
                "served_here",
                "rivals_allowed",
                "bound_units",
            ),
            0,
        )
        row |= dict.fromkeys(("link", "rival", "reuse", "place", "max_length", "side", "track_mate"), NONE)
        row |= dict.fromkeys(("arrives", "is_flipped", "is_pinned"), False)
        train = call.train if isinstance(call, Arrival) else call.name
        is_needed = not isinstance(call, Departure) and train in self._background.needed
        row |= {
            "penalty": self._background.penalty if is_needed else 0.0,
            "bound_departure": FREE,
            "joint": joint,
            "joint_end": joint + len(members),
            "fleet": self._fleet(call),
            "needs": [0, 0],
        }
        if isinstance(call, InitialTrain):
            return row | self._standing(call)
        departs = isinstance(call, Departure)
        row["first_approach"], row["end_approach"] = self._approach_rows(call.sequence, departs)
        row |= dict.fromkeys(("time", "since", "entered"), min(call.time, NEVER))
        row |= {"arrives": not departs, "needs": [call.dbm, call.tbm] if departs else [0, 0]}
        return row | {"ideal_dwell": call.ideal_dwell, "max_dwell": call.max_dwell}

    def _standing(self, train: InitialTrain) -> dict[str, Any]:
        row: dict[str, Any] = {"depth": self.initial_depths.get(train.name, 0)}
        if train.resource in self.network.place_numbers:
            row |= {"place": self.network.place_numbers[train.resource], "max_length": NEVER}
        if handover := self._background.handovers.get(train.name):
            convoy = handover.convoy
            ideal, most = handover.arrival_dwells or (0, self.instance.parameters.max_dwell_time)
            row |= {
                "time": convoy.time,
                "since": convoy.since,
                "entered": handover.entered,
                "side": side_number(convoy.side),
                "coupled": convoy.coupled,
                "is_flipped": convoy.is_flipped,
                "arrives": handover.arrival_dwells is not None,
                "ideal_dwell": ideal,
                "max_dwell": most,
                "served": sum(1 << SERVICES.index(kind) for kind in handover.served),
                "served_here": sum(1 << SERVICES.index(kind) for kind in handover.served_here),
                "reuse": NONE if handover.reuse is None else self.departure_numbers[handover.reuse],
            }
        return row

    def _approach_rows(self, sequence: tuple[str, ...], departs: bool) -> tuple[int, int]:
        if (sequence, departs) not in self._sequences:
            layout = self.network.layout
            first = len(self._approaches)
            for corridor in layout.approaches(sequence[::-1] if departs else sequence):
                self._approaches.append(
                    self.network.number(layout.reverse(corridor) if departs else corridor)
                )
            self._sequences[sequence, departs] = first, len(self._approaches)
        return self._sequences[sequence, departs]

    def _link(self, calls: Any) -> None:
        for number, source in enumerate(self.sources):
            if isinstance(source, InitialTrain):
                continue
            if source.linked_departure is not None:
                departure = self.departure_numbers[source.linked_departure]
                calls[number].link = departure
                calls[departure].link = number
            if source.name in self.instance.reuses:
                departure = self.departure_numbers[self.instance.reuses[source.name]]
                calls[number].reuse = departure
                calls[departure].reuse = number

    def _link_track_mates(self, calls: Any) -> None:
        handovers = self._background.handovers
        numbers = {own.name: n for n, own in enumerate(self.sources) if isinstance(own, InitialTrain)}
        for train, own in handovers.items():
            if own.track_mates and calls["track_mate"][numbers[train]] == NONE:
                ring = [train]
                for member in ring:
                    beside = (*handovers[member].track_mates, *handovers[member].convoy.trains)
                    ring += [other for other in beside if other not in ring]
                members = [numbers[member] for member in ring]
                calls["track_mate"][members] = members[1:] + members[:1]

    def _find_partners(self, calls: Any) -> None:
        times = calls["time"].tolist()
        fleets = calls["fleet"].tolist()
        count = len(self.sources)
        spans = [
            {
                fleet: (numbers[0], numbers[-1] + 1)
                for fleet, group in groupby(part, fleets.__getitem__)
                if (numbers := list(group))
            }
            for part in (range(count), range(count, len(calls)))
        ]
        rows = []
        for number, time in enumerate(times):
            first, end = spans[number < count].get(fleets[number], (0, 0))
            if number < count:
                nearest = bisect_right(times, time, first, end)
                partners = end - nearest
                near = bisect_right(times, time + DAY // 2, first, end) - nearest
            else:
                nearest = bisect_left(times, time, first, end) - 1
                partners = nearest + 1 - first
                near = nearest + 1 - bisect_left(times, time - DAY // 2, first, end)
            rows.append((nearest, partners, min(partners, max(near, NEAR_PARTNERS))))
        for column, name in enumerate(("nearest", "partners", "near_partners")):
            calls[name] = [row[column] for row in rows]


def _fleets(instance: Instance, background: Background) -> dict[str, int]:
    """Groups the categories that some departure, joint or link lets stand in for each other."""
    fleets = {name: number for number, name in enumerate(instance.categories)}
    ties = {departure.categories for departure in instance.departures.values()}
    for members in instance.joint_departures.values():
        ties.add(frozenset().union(*(instance.departures[name].categories for name in members)))
    for members in instance.joint_arrivals.values():
        ties.add(frozenset(instance.arrivals[name].category for name in members))
    for handover in background.handovers.values():
        ties.add(frozenset(instance.initial_trains[name].category for name in handover.convoy.trains))
    for arrival in instance.arrivals.values():
        if arrival.linked_departure is not None:
            ties.add(instance.departures[arrival.linked_departure].categories | {arrival.category})
    for tie in ties:
        merged = {fleets[name] for name in tie}
        fleets = {name: min(merged) if fleet in merged else fleet for name, fleet in fleets.items()}
    return fleets
