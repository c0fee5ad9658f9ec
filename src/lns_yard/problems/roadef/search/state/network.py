"""Packs the station: its places, track groups, corridors and ways."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lns_yard.kernels.tables import flag, i16, i32, i64, new_table, table_of
from lns_yard.problems.roadef.instance import Gate, Instance, Resource, ResourceKind, Side
from lns_yard.problems.roadef.search.state import records as r
from lns_yard.problems.roadef.search.state.layout import SIDES, Bundle, Corridor, End, Layout
from lns_yard.problems.roadef.search.state.records import NEVER, NONE
from lns_yard.problems.roadef.search.state.ways import Way, find_ways

Arrays = dict[str, NDArray[Any]]
SERVICES = "DT"
WAYS_IN_A_ROUTE = 3  # to a parking place, to a second one, and back
WAYS_WITH_A_DETOUR = 5  # the same, by way of two facilities


def millimetres(metres: float | None, *, train: bool) -> int:
    """Rounded so that what fits in millimetres fits in fact."""
    if metres is None:
        return NEVER
    return min(NEVER, math.ceil(metres * 1000 - 1e-7) if train else math.floor(metres * 1000 + 1e-7))


def side_number(side: Side | None) -> int:
    """0 for A, 1 for B, and NONE at the edge of the horizon."""
    return NONE if side is None else SIDES.index(side)


class Network:
    """Numbers the places, track groups, corridors and ways of a layout, and packs them."""

    def __init__(self, instance: Instance, layout: Layout) -> None:
        self.instance = instance
        self.layout = layout
        self.min_stay = max(1, instance.parameters.min_resource_time)
        self.places = [place for bank in layout.banks for place in bank.places]
        self.place_numbers = {place.name: number for number, place in enumerate(self.places)}
        self.groups = [g for g in instance.resources.values() if g.kind is ResourceKind.TRACK_GROUP]
        self.group_numbers = {group.name: number for number, group in enumerate(self.groups)}
        self.gate_ranks = _gate_ranks(instance, self.groups)
        self.corridor_numbers: dict[Corridor, int] = {}
        self.ways = find_ways(instance, layout)
        longest = max((len(way.corridors) for ways in self.ways.values() for way in ways), default=0)
        self.bars_parking = not all(place.parking for place in self.places)
        self.most_stays = (WAYS_WITH_A_DETOUR if self.bars_parking else WAYS_IN_A_ROUTE) * longest + 1
        for ways in self.ways.values():
            for way in ways:
                for corridor in way.corridors:
                    self.number(corridor)

    def number(self, corridor: Corridor) -> int:
        """A corridor's number. It is registered, with its reverse, if it is new."""
        if corridor not in self.corridor_numbers:
            for each in (corridor, self.layout.reverse(corridor)):
                self.corridor_numbers.setdefault(each, len(self.corridor_numbers))
        return self.corridor_numbers[corridor]

    def arrays(self) -> Arrays:
        """The tables, once every corridor has been registered."""
        arrays = self._bank_arrays() | self._corridor_arrays()
        return arrays | self._way_arrays(arrays)

    def _turn_time(self, bank: int, side: int) -> int:
        bundles = self.layout.bundles[End(bank, side)]
        least = max(self.min_stay, self.instance.parameters.reversal_time)
        if len(bundles) != 1 or (self.layout.banks[bank].pooled and len(bundles[0].links) > 1):
            return least if bundles else NEVER
        node = bundles[0].finish.node
        return max(least, self.instance.resources[node].headway if isinstance(node, str) else 0)

    def _bank_arrays(self) -> Arrays:
        kinds = {ResourceKind.PLATFORM: r.PLATFORMS, ResourceKind.YARD: r.YARD, None: r.OUTSIDE}
        banks = self.layout.banks
        categories = self.instance.categories.values()
        rows = [
            {
                "kind": kinds.get(bank.kind, r.TRACKS),
                "first_place": self.place_numbers[bank.places[0].name] if bank.places else 0,
                "places": max(1, len(bank.places)),
                "shortest": min((millimetres(place.length, train=False) for place in bank.places), default=0),
                "turn_time": [self._turn_time(number, side) for side in (0, 1)],
                "parking": _mask(place.parking for place in bank.places),
            }
            for number, bank in enumerate(banks)
        ]
        places = [
            {
                "bank": self.layout.seats[place.name][0],
                "length": millimetres(place.length, train=False),
                "capacity": NEVER if place.capacity is None else min(NEVER, place.capacity),
                "service": SERVICES.index(place.maintenance) if place.maintenance else NONE,
            }
            for place in self.places
        ]
        admits = [
            [_mask(_admits(p, c.name, c.length) for p in bank.places) for bank in banks] for c in categories
        ]
        offers = [
            [_mask(wanted in ("", place.maintenance) for place in bank.places) for bank in banks]
            for wanted in ("", *SERVICES, SERVICES)
        ]
        return {
            "banks": table_of(r.Bank, rows),
            "places": table_of(r.Place, places),
            "admits": new_table(i64, len(categories), len(banks), fill=admits or None),
            "facilities": new_table(i64, 4, len(banks), fill=offers),
        }

    def _corridor_arrays(self) -> Arrays:
        fans: dict[tuple[Bundle, bool], int] = {}
        corridors = []
        hops = list[dict[str, Any]]()
        for corridor in self.corridor_numbers:
            corridors.append(
                {
                    "bank": [corridor.origin, corridor.target],
                    "side": [corridor.origin_side, corridor.target_side],
                    "first_hop": len(hops),
                    "hops": len(corridor.groups),
                    "duration": self.layout.duration(corridor),
                    "reverse": self.corridor_numbers[self.layout.reverse(corridor)],
                    "flips": corridor.flips,
                    "front": self._front(corridor),
                }
            )
            hops += self._hops(corridor, fans)
        is_open = [
            [
                all(name in self.instance.resources[g].categories for g in c.groups)
                for c in self.corridor_numbers
            ]
            for name in self.instance.categories
        ]
        return self._fan_arrays(list(fans)) | {
            "corridors": table_of(r.Corridor, corridors),
            "hops": table_of(r.Hop, hops),
            "corridor_open": new_table(flag, len(is_open), len(corridors), fill=is_open or None),
        }

    def _hops(self, corridor: Corridor, fans: dict[tuple[Bundle, bool], int]) -> Iterator[dict[str, Any]]:
        """Numbers the fans that it meets."""
        offset = 0
        for name, entry, leave in zip(corridor.groups, corridor.bundles, corridor.bundles[1:], strict=False):
            yield {
                "group": self.group_numbers[name],
                "offset": offset,
                "heading": entry.finish.side,
                "entry_fan": fans.setdefault((entry, True), len(fans)),
                "exit_fan": fans.setdefault((leave, False), len(fans)),
                "mirrors": _descends(self._gates(entry, True)) != _descends(self._gates(leave, False)),
            }
            offset += self.instance.resources[name].travel_time

    def _front(self, corridor: Corridor) -> list[int]:
        """The platforms that lie straight across the first track group from where a corridor leaves it."""
        if not corridor.groups or self.layout.banks[corridor.origin].kind is not ResourceKind.PLATFORM:
            return [0, NEVER]
        group, (entry, leave) = self.instance.resources[corridor.groups[0]], corridor.bundles[:2]
        ranks = self.gate_ranks[group.name]
        exits = self._gates(leave, False).values()
        widths = Counter(SIDES.index(gate.side) for gate in ranks)
        scale = widths[entry.finish.side] / widths[leave.start.side]
        platforms = {
            ranks[gate]: self.place_numbers[to[0]]
            for gate, to in group.gates.items()
            if gate.side == SIDES[entry.finish.side] and to
            if self.instance.resources[to[0]].kind is ResourceKind.PLATFORM
        }
        edges = (min(exits) * scale, (max(exits) + 1) * scale)
        return sorted(platforms[min(platforms, key=lambda rank: abs(rank - edge))] for edge in edges)

    def _gates(self, bundle: Bundle, entering: bool) -> dict[int, int]:
        """The rank of each link's gate on the track group that a bundle enters, or leaves."""
        ranks = self.gate_ranks[str(bundle.finish.node if entering else bundle.start.node)]
        return {link.bit: ranks[link.finish if entering else link.start] for link in sorted(bundle.links)}

    def _fan_arrays(self, fans: Sequence[tuple[Bundle, bool]]) -> Arrays:
        rows = []
        lanes = list[dict[str, Any]]()
        fan_gates = new_table(i16, len(fans), 64)
        for number, (bundle, entering) in enumerate(fans):
            gates = self._gates(bundle, entering)
            end = bundle.finish if entering else bundle.start
            rows.append({"links": sum(1 << bit for bit in gates), "first_lane": len(lanes)})
            fan_gates[number, list(gates)] = list(gates.values())
            at_rank = {rank: 1 << bit for bit, rank in gates.items()}
            below = 0
            for rank in range(sum(gate.side == SIDES[end.side] for gate in self.gate_ranks[str(end.node)])):
                lanes.append({"below": below, "above": rows[-1]["links"] - below - at_rank.get(rank, 0)})
                below += at_rank.get(rank, 0)
        return {"fans": table_of(r.Fan, rows), "lanes": table_of(r.Lane, lanes), "fan_gates": fan_gates}

    def _way_arrays(self, arrays: Arrays) -> Arrays:
        between = new_table(r.Span, len(self.layout.banks), len(self.layout.banks))
        rows = list[dict[str, Any]]()
        listed = list[int]()
        is_open = []
        for pair, ways in self.ways.items():
            between[pair] = len(rows), len(rows) + len(ways)
            for way in ways:
                numbers = [self.corridor_numbers[corridor] for corridor in way.corridors]
                rows.append(
                    {
                        "first": len(listed),
                        "corridors": len(numbers),
                        "effort": way.effort,
                        "duration": self._duration(way),
                    }
                )
                listed += numbers
                stops = [corridor.target for corridor in way.corridors]
                is_open.append(arrays["corridor_open"][:, numbers].all(1) & arrays["admits"][:, stops].all(1))
        return {
            "ways": table_of(r.Way, rows),
            "way_corridors": new_table(i32, len(listed), fill=listed),
            "way_open": new_table(flag, len(self.instance.categories), len(rows), fill=np.transpose(is_open)),
            "ways_between": between,
        }

    def _duration(self, way: Way) -> int:
        seconds = sum(map(self.layout.duration, way.corridors))
        for before, onward in zip(way.corridors, way.corridors[1:], strict=False):
            turns = before.target_side == onward.origin_side
            seconds += self._turn_time(before.target, before.target_side) if turns else self.min_stay
        return seconds


def _gate_ranks(instance: Instance, groups: Iterable[Resource]) -> dict[str, dict[Gate, int]]:
    """Counts each side's gates from 0. Imposed moves may use gates that lead nowhere."""
    gates = {group.name: set(group.gates) for group in groups}
    for move in instance.imposed_moves:
        gates[move.resource] |= {move.origin, move.destination}
    return {
        name: {
            gate: rank
            for side in SIDES
            for rank, gate in enumerate(sorted(g for g in some if g.side == side))
        }
        for name, some in gates.items()
    }


def _admits(place: Resource, category: str, length: float) -> bool:
    fits = millimetres(length, train=True) <= millimetres(place.length, train=False)
    return category in place.categories and fits and place.capacity != 0


def _mask(members: Iterable[bool]) -> int:
    return sum(present << bit for bit, present in enumerate(members))


def _descends(gates: dict[int, int]) -> bool:
    ranks = list(gates.values())
    return ranks[0] > ranks[-1]
